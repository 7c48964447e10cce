//! The paper's upper-bound proofs, run on a schedule.
//!
//! The numbers of lemmas are those of Böhm, Jeż, Sgall and Veselý, arXiv 1705.07018.
//!
//! ```
//! use jamsearch_audit::{Sent, audit};
//! use jamsearch_sim::{Instance, Policy, Rational, input::Source};
//!
//! let text = r#"{"releases": [{"time": 0, "size": 1, "count": 1000}],
//!                "faults": [{"from": 1, "every": 1, "count": 100}]}"#;
//! let instance = Instance::read(&Source::new("example", text))?;
//! let adversary = [Sent::once(Rational::ZERO, Rational::ONE, 100.into())];
//! let report = audit(&instance, &Policy::built_in("pg").unwrap(), &4.into(), &adversary)?;
//! assert!(report.holds() && report.charging.failure.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Words
//!
//! | word | meaning |
//! | --- | --- |
//! | step | one lemma or inequality of the paper, with the cases in which it was tested |
//! | stretch | consecutive blocks in which both schedules do the same, kept folded |
//! | ledger | the times at which one side completes its 1st, 2nd, … packet of one size |
//! | critical time, segment | the paper's C_i, and the parts into which its section 3 cuts time |
//! | charge | the paper's link from a packet of the adversary to packets of the policy |
//!
//! # Modules, in working order
//!
//! 1. `schedules` lays both schedules out in stretches, with a `ledger` for each size.
//! 2. `scope` says which steps the paper proves for this policy, speed and sizes.
//! 3. `local` runs the local analysis, and `charging` the charging scheme.
//! 4. `step` records the outcome of each step.

mod charging;
mod ledger;
mod local;
mod schedules;
mod scope;
mod step;

use jamsearch_sim::{Instance, Policy, Rational, SimulateError};

pub use charging::{Assigned, ChargedBlocks, Charges, Charging, Unassigned};
pub use jamsearch_sim::Sent;
pub use jamsearch_sim::stretch::{Run, Stretch, StretchError as AuditError, stretches};
pub use local::{Local, Segment};
pub use step::{Step, Violation};

use schedules::Schedules;
use scope::Scope;

const NO_PHASES: &str = "an audit needs a policy of two rules, `first` and `next`: the paper's proofs are about its phases";

/// Both proofs, run on one pair of schedules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// ℓ_1 < … < ℓ_k.
    pub sizes: Vec<Rational>,
    /// The total size that the policy completes.
    pub algorithm: Rational,
    /// The total size that the adversary completes.
    pub adversary: Rational,
    /// The lemmas and inequalities, in the paper's order.
    pub steps: Vec<Step>,
    /// The local analysis of section 3.
    pub local: Local,
    /// The charging scheme of section 4.
    pub charging: Charging,
}

impl Audit {
    /// Whether every step holds that the paper proves for this policy, speed and sizes.
    pub fn holds(&self) -> bool {
        self.steps.iter().all(|step| !step.proved || step.violation.is_none())
    }
}

/// Runs a policy of two rules at a speed of at least 1, and holds its schedule against the
/// adversary's. That need not be optimal: the proofs work for any feasible schedule.
///
/// # Errors
///
/// If the speed is below 1, the policy is a list of rules or cannot be simulated, the adversary's
/// schedule is not feasible, or the schedules are too long.
pub fn audit(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
    adversary: &[Sent],
) -> Result<Audit, AuditError> {
    if *speed < Rational::ONE {
        return Err(SimulateError::OutOfRange.into());
    }
    let policy = &policy.at_speed(speed).map_err(SimulateError::Policy)?;
    if policy.two_rules().is_none() {
        return Err(SimulateError::Policy(NO_PHASES.into()).into());
    }
    let schedules = Schedules::new(instance, policy, speed, adversary)?;
    let scope = Scope::of(policy, &schedules.sizes, speed);
    let mut steps = Vec::new();
    let local = local::analyse(&schedules, &scope, &mut steps);
    let charging = charging::run(&schedules, &scope, &mut steps)?;
    Ok(Audit {
        algorithm: schedules.total(&schedules.policy),
        adversary: schedules.total(&schedules.adversary),
        sizes: schedules.sizes,
        steps,
        local,
        charging,
    })
}
