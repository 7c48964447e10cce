//! Which of the paper's steps are tested for a policy, and which of them the paper proves for it.
//! A policy is known by its rules, never by its name.

use jamsearch_check::{SizeClass, bounds};
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::Condition;
use jamsearch_sim::{Policy, Rational};

pub(crate) struct Scope {
    /// PG, on any sizes.
    pub(crate) pg: bool,
    /// PG-DIV on divisible sizes.
    pub(crate) div: bool,
    /// Whether the policy is held against the lemmas for PG, and against those for PG-DIV.
    pub(crate) try_pg: bool,
    pub(crate) try_div: bool,
    /// The R for which inequality (1) of the Master Theorem is proved.
    pub(crate) ratio: Option<Rational>,
}

impl Scope {
    /// For a policy of two rules, whose constants are fixed.
    pub(crate) fn of(policy: &Policy, sizes: &[Rational], speed: &Rational) -> Self {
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
