//! The flags of `simulate` that audit and draw a schedule, or take it from a counterexample.
//! The audit and the picture compare the policy with the same schedule.

use std::path::{Path, PathBuf};

use jamsearch_audit::{Audit, audit};
use jamsearch_check::Counterexample;
use jamsearch_figures::{Mark, Timeline};
use jamsearch_opt::Optimum;
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Instance, Integer, Policy, Rational, Sent, number, schedule};
use serde_json::json;

use crate::args::{self, PolicyArg};
use crate::commands::export::Format;
use crate::inputs::{InstanceFile, read_counterexample};
use crate::outputs::{Output, Outputs};
use crate::reply::{Failure, Report};
use crate::report;

/// The most runs of the optimum that are written out for an audit or a picture.
const MAX_RUNS: usize = 500_000;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// Read a counterexample in place of an instance, at this n. Its policy and speed become the
    /// defaults, and its adversary takes the optimum's place in --audit and --draw
    #[arg(long, value_name = "N", value_parser = args::n)]
    n: Option<Integer>,
    /// Run the paper's upper-bound proofs on the schedule, against the optimum
    #[arg(long)]
    audit: bool,
    /// Draw the schedule as SVG, or as TikZ if the name ends in .tex or .tikz
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
}

/// What is simulated.
pub(super) struct Simulation {
    pub(super) file: InstanceFile,
    pub(super) policy: Policy,
    pub(super) speed: Rational,
    /// The counterexample that the instance comes from, and its n.
    origin: Option<(Counterexample, Integer)>,
    /// Where its schedule is to be drawn.
    picture: Option<Output>,
}

impl Flags {
    pub(super) fn read(
        &self,
        input: &Path,
        policy: &PolicyArg,
        speed: Option<Rational>,
    ) -> Result<Simulation, Failure> {
        let mut outputs = Outputs::reading([input].into_iter().chain(policy.file()));
        let endings = [Format::Svg, Format::Tikz].map(Format::endings).concat();
        let picture = outputs.reserve_if(self.draw.as_deref(), &endings)?;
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
            return Ok(Simulation {
                file: file(instance),
                policy: policy.load()?,
                speed,
                origin: None,
                picture,
            });
        };
        let claim = read_counterexample(source)?;
        Ok(Simulation {
            file: file(claim.instance(n).map_err(|error| in_file(&error))?),
            policy: policy.load_or(&claim.policy)?,
            speed: speed.unwrap_or_else(|| claim.speed.clone()),
            origin: Some((claim, n.clone())),
            picture,
        })
    }

    /// The value of `--n`, if no other of these flags is given.
    pub(super) fn only_n(&self) -> Option<&Integer> {
        self.n.as_ref().filter(|_| !self.audit && self.draw.is_none())
    }

    /// Whether [`Flags::extend`] needs the optimum.
    pub(super) fn need_optimum(&self) -> bool {
        self.audit && self.n.is_none()
    }

    /// Adds the audit to the report, and writes the picture.
    pub(super) fn extend(
        &self,
        report: &mut Report,
        simulation: &Simulation,
        optimum: Option<&Optimum>,
    ) -> Result<(), Failure> {
        if !self.audit && self.draw.is_none() {
            return Ok(());
        }
        let rival = simulation.rival(optimum)?;
        let mut marks = Vec::new();
        if self.audit {
            marks = critical_times(&simulation.audit(&rival, report)?);
        }
        if let Some(picture) = &simulation.picture {
            simulation.draw(&rival, &marks, picture)?;
            report.text += &format!("wrote {picture}\n");
        }
        Ok(())
    }
}

/// The schedule at speed 1 that the policy's is compared with.
struct Rival {
    /// A picture may do without one.
    sent: Option<Vec<Sent>>,
    /// The JSON field `against`, and the same in words.
    kind: &'static str,
    name: &'static str,
}

impl Simulation {
    fn rival(&self, optimum: Option<&Optimum>) -> Result<Rival, Failure> {
        if let Some((claim, n)) = &self.origin {
            let sent = Some(claim.adversary_schedule(n).map_err(|error| self.file.error(error))?);
            let name = "the counterexample's adversary";
            return Ok(Rival { sent, kind: "counterexample", name });
        }
        let too_long =
            format!("--audit and --draw take an optimum of at most {MAX_RUNS} runs of packets");
        let sent =
            optimum.map(|optimum| optimum.schedule.sent(MAX_RUNS).ok_or(too_long)).transpose()?;
        Ok(match optimum.is_some_and(Optimum::is_optimal) {
            true => Rival { sent, kind: "optimum", name: "the optimum" },
            false => Rival { sent, kind: "best-found", name: "the best schedule found" },
        })
    }

    /// Runs the audit, and adds it to the report.
    fn audit(&self, rival: &Rival, report: &mut Report) -> Result<Audit, Failure> {
        let Self { file, policy, speed, .. } = self;
        let audit = audit(&file.instance, policy, speed, rival.sent.as_deref().unwrap_or_default())
            .map_err(|error| file.error(error))?;
        let total = number::both(&audit.adversary);
        report.text += &format!("\naudit against {}, which completes {total}\n\n", rival.name);
        report.text += &report::audit::text(&audit);
        report.json["audit"] = report::audit::json(&audit);
        report.json["audit"]["against"] = json!(rival.kind);
        report.json["holds"] = json!(audit.holds());
        report.holds &= audit.holds();
        Ok(audit)
    }

    fn draw(&self, rival: &Rival, marks: &[Mark], picture: &Output) -> Result<(), Failure> {
        let Self { file, policy, speed, .. } = self;
        let (label, own) = (policy.label(), schedule(&file.instance, policy, speed)?);
        let timeline =
            Timeline::of_schedule(&file.instance, &label, &own, rival.sent.as_deref(), marks)
                .map_err(|error| file.error(error))?;
        let as_tikz = Format::of(picture.path()) == Some(Format::Tikz);
        picture.write(&if as_tikz { timeline.tikz() } else { timeline.svg() })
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
