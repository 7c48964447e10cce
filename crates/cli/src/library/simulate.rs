//! Running a policy on one instance. A quotient on one instance is never called a competitive ratio.

use jamsearch_sim::{Instance, Policy, Rational, Transmission, schedule};

use super::optimum::{Solved, optimum};
use super::watch::Watch;
use super::{Error, Report, admit_speed};
use crate::report::optimum::MAX_LISTED;
use crate::report::simulation;

/// The further flags of `jamsearch simulate`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SimulateOptions {
    /// Whether to list the packets that are sent.
    pub schedule: bool,
    /// Whether to compare with the offline optimum.
    pub opt: bool,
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
}

/// Runs a policy on one instance. The watch is for the optimum, as the run has a limit of steps.
///
/// # Errors
///
/// If the speed is below 1, the policy cannot run on this instance, the run falls into no pattern
/// within its steps, or a schedule that is asked for is too long to list.
pub fn simulate(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
    options: SimulateOptions,
    watch: Watch<'_>,
) -> Result<Simulated, Error> {
    admit_speed(speed)?;
    let mut simulated = Simulated::new(policy.label(), speed);
    if options.schedule {
        let schedule = schedule(instance, policy, speed).map_err(Error::new)?;
        let too_long = format!("--schedule lists at most {MAX_LISTED} runs of packets and blocks");
        simulated.transmissions =
            Some(schedule.transmissions(MAX_LISTED).ok_or(Error::new(too_long))?);
        simulated.completed = schedule.outcome.completed;
    } else {
        let outcome = jamsearch_sim::simulate(instance, policy, speed).map_err(Error::new)?;
        simulated.completed = outcome.completed;
    }
    if options.opt {
        simulated.opt = Some(optimum(instance, watch)?);
    }
    Ok(simulated)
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
        }
    }

    /// What `jamsearch simulate` prints.
    pub fn report(&self) -> Report {
        simulation::report(self)
    }
}
