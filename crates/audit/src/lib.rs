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

mod charging;
mod ledger;
mod local;
mod schedules;
mod step;

use jamsearch_check::{SizeClass, bounds};
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::Condition;
use jamsearch_sim::{Instance, Policy, Rational, SimulateError};

pub use charging::{Assigned, ChargedBlocks, Charges, Charging, Unassigned};
pub use jamsearch_sim::Sent;
pub use jamsearch_sim::stretch::{Run, Stretch, StretchError as AuditError, stretches};
pub use local::{Local, Segment};
pub use step::{Step, Violation};

use schedules::Schedules;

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

/// What the paper proves for a policy, which is known by its rules.
struct Scope {
    pg: bool,
    /// PG-DIV on divisible sizes.
    div: bool,
    /// Whether the policy is held against the lemmas for PG, and against those for PG-DIV.
    try_pg: bool,
    try_div: bool,
    /// The R for which inequality (1) of the Master Theorem is proved.
    ratio: Option<Rational>,
}

impl Scope {
    fn of(policy: &Policy, sizes: &[Rational], speed: &Rational) -> Self {
        let name = policy.same_as_built_in();
        let class = SizeClass::List(sizes.to_vec());
        let (pg, div) = (name == Some("pg"), name == Some("pg-div") && class.is_divisible());
        let one_competitive = class.is_divisible() && *speed >= ratio(5, 2)
            || *speed >= bounds::separated_speed(&class.separation());
        let ratio = match (pg, div) {
            (true, _) if one_competitive => Some(Rational::ONE),
            (true, _) => Some(bounds::local_ratio(speed)),
            (_, true) => Some(Rational::from(if *speed >= ratio(2, 1) { 1 } else { 2 })),
            _ => None,
        };
        let try_div = policy.next().conditions().contains(&Condition::Divides);
        Self { pg, div, try_pg: name != Some("pg-div"), try_div, ratio }
    }
}

/// Runs the policy at a speed of at least 1, and holds its schedule against the adversary's. That
/// need not be optimal: the proofs work for any feasible schedule.
pub fn audit(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
    adversary: &[Sent],
) -> Result<Audit, AuditError> {
    if *speed < Rational::ONE {
        return Err(SimulateError::OutOfRange.into());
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
