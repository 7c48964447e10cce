//! The flags of `simulate` that audit and draw a schedule, or take it from a counterexample.

use std::path::{Path, PathBuf};

use jamsearch_audit::{Audit, audit};
use jamsearch_check::Counterexample;
use jamsearch_figures::{Mark, Timeline};
use jamsearch_opt::Optimum;
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Instance, Integer, Policy, Rational, number, schedule};
use serde_json::json;

use crate::args::PolicyArg;
use crate::commands::export::{Format, parse_n, read_counterexample};
use crate::optimum::InstanceFile;
use crate::output::{Failure, Report};
use crate::outputs::{Output, Outputs};
use crate::report;

/// The most runs of the optimum that are written out for an audit or a picture.
const MAX_RUNS: usize = 500_000;

#[derive(clap::Args)]
pub(crate) struct Flags {
    /// Read a counterexample in place of an instance, at this n. Its policy and speed become the
    /// defaults, and its adversary takes the optimum's place in --audit and --draw
    #[arg(long, value_name = "N", value_parser = parse_n)]
    n: Option<Integer>,
    /// Run the paper's upper-bound proofs on the schedule, against the optimum
    #[arg(long)]
    audit: bool,
    /// Draw the schedule as SVG, or as TikZ if the name ends in .tex or .tikz
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
}

/// What is simulated.
pub(crate) struct Subject {
    pub(crate) file: InstanceFile,
    pub(crate) policy: Policy,
    pub(crate) speed: Rational,
    /// The counterexample that the instance comes from, and its n.
    origin: Option<(Counterexample, Integer)>,
    /// Where its schedule is to be drawn.
    picture: Option<Output>,
}

impl Flags {
    pub(crate) fn read(
        &self,
        input: &Path,
        policy: &PolicyArg,
        speed: Option<Rational>,
    ) -> Result<Subject, Failure> {
        let mut outputs = Outputs::reading([input].into_iter().chain(policy.file()));
        let picture = outputs.reserve_if(self.draw.as_deref(), &["svg", "tex", "tikz"])?;
        let source = &Source::open(input)?;
        let file = |instance| InstanceFile { instance, name: source.name().into() };
        let in_file = |cause: &dyn std::fmt::Display| InputError::new(source.name(), cause);
        let Some(n) = &self.n else {
            let instance =
                Instance::read(source).map_err(|error| match read_counterexample(source) {
                    Ok(_) => {
                        in_file(&"this is a counterexample; choose one of its instances with --n")
                    }
                    Err(_) => error,
                })?;
            let speed = speed.ok_or("an instance needs --speed")?;
            return Ok(Subject {
                file: file(instance),
                policy: policy.load()?,
                speed,
                origin: None,
                picture,
            });
        };
        let claim = read_counterexample(source)?;
        Ok(Subject {
            file: file(claim.instance(n).map_err(|error| in_file(&error))?),
            policy: policy.load_or(&claim.policy)?,
            speed: speed.unwrap_or_else(|| claim.speed.clone()),
            origin: Some((claim, n.clone())),
            picture,
        })
    }

    /// The value of `--n`, if no other of these flags is given.
    pub(crate) fn only_n(&self) -> Option<&Integer> {
        self.n.as_ref().filter(|_| !self.audit && self.draw.is_none())
    }

    /// Whether [`Flags::extend`] needs the optimum.
    pub(crate) fn need_optimum(&self) -> bool {
        self.audit && self.n.is_none()
    }

    /// Adds the audit to the report, and writes the picture.
    pub(crate) fn extend(
        &self,
        report: &mut Report,
        subject: &Subject,
        optimum: Option<&Optimum>,
    ) -> Result<(), Failure> {
        if !self.audit && self.draw.is_none() {
            return Ok(());
        }
        let Subject { file: file @ InstanceFile { instance, .. }, policy, speed, origin, picture } =
            subject;
        let in_file = |cause: &dyn std::fmt::Display| file.error(cause);
        let sent = |optimum: &Optimum| {
            let limit = format!("an optimum of at most {MAX_RUNS} runs of packets");
            optimum.schedule.sent(MAX_RUNS).ok_or(format!("--audit and --draw take {limit}"))
        };
        let (adversary, kind, name) = match (origin, optimum) {
            (Some((claim, n)), _) => (
                Some(claim.adversary_schedule(n).map_err(|error| in_file(&error))?),
                "counterexample",
                "the counterexample's adversary",
            ),
            (_, Some(optimum)) if optimum.is_optimal() => {
                (Some(sent(optimum)?), "optimum", "the optimum")
            }
            (_, optimum) => {
                (optimum.map(sent).transpose()?, "best-found", "the best schedule found")
            }
        };
        let mut marks = Vec::new();
        if self.audit {
            let audit = audit(instance, policy, speed, adversary.as_deref().unwrap_or_default())
                .map_err(|error| in_file(&error))?;
            report.text += &format!(
                "\naudit against {name}, which completes {}\n\n",
                number::both(&audit.adversary)
            );
            report.text += &report::audit::text(&audit);
            report.json["audit"] = report::audit::json(&audit);
            report.json["audit"]["against"] = json!(kind);
            report.json["holds"] = json!(audit.holds());
            report.holds &= audit.holds();
            marks = critical_times(&audit);
        }
        if let Some(picture) = picture {
            let schedule = schedule(instance, policy, speed)?;
            let timeline = Timeline::of_schedule(
                instance,
                &policy.label(),
                &schedule,
                adversary.as_deref(),
                &marks,
            )
            .map_err(|error| in_file(&error))?;
            let as_tikz = Format::of(picture.path()) == Some(Format::Tikz);
            picture.write(&if as_tikz { timeline.tikz() } else { timeline.svg() })?;
            report.text += &format!("wrote {picture}\n");
        }
        Ok(())
    }
}

/// C_i and C′_i, with those of one kind that are equal under one name.
fn critical_times(audit: &Audit) -> Vec<Mark> {
    let primed: Vec<_> = audit.charging.charges.iter().map(|c| c.critical_time.clone()).collect();
    let mut marks = Vec::new();
    for (letter, times) in [("C", &audit.local.critical_times), ("C′", &primed)] {
        let mut last = 0;
        for equal in times.chunk_by(|a, b| a == b) {
            let name = match equal.len() {
                1 => format!("{letter}{}", last + 1),
                count => format!("{letter}{} to {letter}{}", last + 1, last + count),
            };
            marks.push(Mark { time: equal[0].clone(), name });
            last += equal.len();
        }
    }
    marks
}
