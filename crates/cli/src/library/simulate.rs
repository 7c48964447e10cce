//! Running an algorithm on one instance. A quotient on one instance is never called a competitive ratio.

use jamsearch_figures::{Mark, Timeline};
use jamsearch_sim::number::plain;
use jamsearch_sim::{Instance, Rational, Schedule, Sent, Transmission};

use super::algorithm::Algorithm;
use super::optimum::{Solved, optimum};
use super::watch::Watch;
use super::{Error, Report, admit_speed};
use crate::report::debt::DebtRun;
use crate::report::optimum::MAX_LISTED;
use crate::report::simulation;

/// The most runs of the optimum that are written out for an audit or a picture.
const MAX_RUNS: usize = 500_000;

/// The further flags of `jamsearch simulate`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SimulateOptions {
    /// Whether to list the packets that are sent.
    pub schedule: bool,
    /// Whether to compare with the offline optimum.
    pub opt: bool,
    /// Whether to keep what [`Simulated::timeline`] needs.
    pub draw: bool,
}

/// What [`simulate`] has seen.
#[derive(Debug)]
#[non_exhaustive]
pub struct Simulated {
    /// The total size of the packets that were completed.
    pub completed: Rational,
    /// The packets that were sent, if the schedule was asked for.
    pub transmissions: Option<Vec<Transmission>>,
    /// The offline optimum, if it was asked for.
    pub opt: Option<Solved>,
    pub(crate) label: String,
    pub(crate) speed: Rational,
    pub(crate) schedule: Option<Schedule>,
    pub(crate) debt: Option<DebtRun>,
}

/// Runs a policy or Debt on one instance. The watch's time limit is for the optimum, as the run has
/// a limit of steps.
///
/// # Errors
///
/// If the speed is below 1 or is not that of Debt's certificate, the algorithm cannot run on this
/// instance, the steps run out, or a schedule that is asked for is too long to list.
pub fn simulate(
    instance: &Instance,
    algorithm: &Algorithm,
    speed: &Rational,
    options: SimulateOptions,
    watch: Watch<'_>,
) -> Result<Simulated, Error> {
    admit_speed(speed)?;
    if let Some(own) = algorithm.speed().filter(|own| *own != speed) {
        return Err(Error::new(format!(
            "Debt runs at its certificate's speed, which is {}",
            plain(own)
        )));
    }
    let mut run = Simulated::new(algorithm.label(), speed);
    let needs_schedule = options.schedule || options.draw;
    match algorithm {
        Algorithm::Policy(policy) if needs_schedule => {
            run.keep(jamsearch_sim::schedule(instance, policy, speed).map_err(Error::new)?);
        }
        Algorithm::Policy(policy) => {
            run.completed =
                jamsearch_sim::simulate(instance, policy, speed).map_err(Error::new)?.completed;
        }
        Algorithm::Debt { certificate, epsilon } => {
            let debt = jamsearch_debt::Algorithm::new(certificate, epsilon).map_err(Error::new)?;
            let (schedule, summary) =
                debt.simulate(instance, needs_schedule, watch.observer).map_err(Error::new)?;
            run.debt = Some(DebtRun::new(debt.ratio(), epsilon, summary));
            run.keep(schedule);
        }
    }
    if options.schedule {
        let too_long = format!("--schedule lists at most {MAX_LISTED} runs of packets and blocks");
        let listed = run.schedule.as_ref().and_then(|schedule| schedule.transmissions(MAX_LISTED));
        run.transmissions = Some(listed.ok_or(Error::new(too_long))?);
    }
    if !options.draw {
        run.schedule = None;
    }
    if options.opt {
        run.opt = Some(optimum(instance, watch)?);
    }
    Ok(run)
}

impl Simulated {
    /// A run that has completed nothing yet.
    pub(crate) fn new(label: String, speed: &Rational) -> Self {
        Self {
            completed: Rational::ZERO,
            transmissions: None,
            opt: None,
            label,
            speed: speed.clone(),
            schedule: None,
            debt: None,
        }
    }

    fn keep(&mut self, schedule: Schedule) {
        self.completed = schedule.outcome.completed.clone();
        self.schedule = Some(schedule);
    }

    /// What `jamsearch simulate` prints.
    pub fn report(&self) -> Report {
        simulation::report(self)
    }

    /// A picture of the run on its instance, beside the optimum if that was asked for.
    ///
    /// # Errors
    ///
    /// If the option `draw` was not set, or the schedules are too long to draw.
    pub fn timeline(&self, instance: &Instance) -> Result<Timeline, Error> {
        self.timeline_with(instance, self.sent_by_optimum()?.as_deref(), &[])
    }

    pub(crate) fn timeline_with(
        &self,
        instance: &Instance,
        rival: Option<&[Sent]>,
        marks: &[Mark],
    ) -> Result<Timeline, Error> {
        let schedule =
            self.schedule.as_ref().ok_or(Error::new("a timeline needs the option `draw`"))?;
        Timeline::of_schedule(instance, &self.label, schedule, rival, marks).map_err(Error::new)
    }

    /// The optimum's packets, if it was asked for.
    pub(crate) fn sent_by_optimum(&self) -> Result<Option<Vec<Sent>>, Error> {
        let Some(solved) = &self.opt else { return Ok(None) };
        let too_long =
            format!("--audit and --draw take an optimum of at most {MAX_RUNS} runs of packets");
        solved.optimum.schedule.sent(MAX_RUNS).ok_or(Error::new(too_long)).map(Some)
    }
}
