//! The flags of `simulate` that audit and draw a schedule, or take it from a counterexample.
//! The audit and the picture compare the policy with the same schedule.

use std::path::PathBuf;

use jamsearch_audit::{Audit, audit};
use jamsearch_check::Counterexample;
use jamsearch_figures::Mark;
use jamsearch_sim::input::Source;
use jamsearch_sim::{Integer, Sent, number};
use serde_json::json;

use crate::commands::export::Format;
use crate::inputs::{InstanceFile, read_counterexample};
use crate::outputs::{Output, Outputs};
use crate::reply::{Failure, Report};
use crate::{Algorithm, Simulated, args, report};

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

/// What has been simulated.
pub(super) struct Simulation {
    pub(super) file: InstanceFile,
    pub(super) algorithm: Algorithm,
    pub(super) run: Simulated,
    /// The counterexample that the instance comes from, and its n.
    pub(super) origin: Option<(Counterexample, Integer)>,
    /// Where its schedule is to be drawn.
    pub(super) picture: Option<Output>,
}

impl Flags {
    /// The place for the picture, if one is asked for.
    pub(super) fn reserve(&self, mut outputs: Outputs) -> Result<Option<Output>, Failure> {
        let endings = [Format::Svg, Format::Tikz].map(Format::endings).concat();
        outputs.reserve_if(self.draw.as_deref(), &endings)
    }

    /// With `--n`, the file's counterexample and that n.
    pub(super) fn origin(
        &self,
        source: &Source,
    ) -> Result<Option<(Counterexample, Integer)>, Failure> {
        let Some(n) = &self.n else { return Ok(None) };
        Ok(Some((read_counterexample(source)?, n.clone())))
    }

    pub(super) fn is_on(&self) -> bool {
        self.audit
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
    ) -> Result<(), Failure> {
        if !self.audit && self.draw.is_none() {
            return Ok(());
        }
        let rival = simulation.rival()?;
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
    fn rival(&self) -> Result<Rival, Failure> {
        if let Some((claim, n)) = &self.origin {
            let sent = Some(claim.adversary_schedule(n).map_err(|error| self.file.error(error))?);
            let name = "the counterexample's adversary";
            return Ok(Rival { sent, kind: "counterexample", name });
        }
        let sent = self.run.sent_by_optimum()?;
        if self.run.opt.as_ref().is_some_and(|solved| solved.optimum.is_optimal()) {
            return Ok(Rival { sent, kind: "optimum", name: "the optimum" });
        }
        Ok(Rival { sent, kind: "best-found", name: "the best schedule found" })
    }

    /// Runs the audit, and adds it to the report.
    fn audit(&self, rival: &Rival, report: &mut Report) -> Result<Audit, Failure> {
        let Self { file, algorithm: Algorithm::Policy(policy), run, .. } = self else {
            return Err(
                "--audit runs the paper's proofs, which are about a policy and not about Debt"
                    .into(),
            );
        };
        let speed = &run.speed;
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
        let Self { file, run, .. } = self;
        let timeline = run.timeline_with(&file.instance, rival.sent.as_deref(), marks);
        let timeline = timeline.map_err(|error| file.error(error))?;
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
