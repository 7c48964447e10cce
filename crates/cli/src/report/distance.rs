//! How far a policy is from the best deterministic algorithm, on one list of sizes.

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal_down, decimal_up};
use jamsearch_sweep::{Point, UpperSide};
use serde_json::{Value, json};

use super::answer::rounded;

/// Checked bounds on two ratios. No pattern's limit enters them.
pub(crate) struct Distance {
    label: String,
    policy: Sides,
    best: Sides,
    /// Whether the best algorithm's upper bound is Debt's.
    is_by_debt: bool,
}

struct Sides {
    lower: Rational,
    upper: UpperSide,
}

impl Sides {
    fn of(point: &Point) -> Option<Self> {
        let Ratio::Finite(lower) = point.finding.ratio() else { return None };
        Some(Self { lower, upper: point.upper_side()? })
    }
}

impl Distance {
    /// `None` unless both ratios have an upper bound.
    pub(crate) fn of(policy: &Point, best: &Point) -> Option<Self> {
        let label = policy.curve.label.clone();
        let debts = best.certified_upper();
        let policy = Sides::of(policy)?;
        let mut best = Sides::of(best)?;
        // The policy is one of the algorithms.
        if policy.upper.ratio < best.upper.ratio {
            best.upper = policy.upper.clone();
        }
        Some(Self { label, policy, is_by_debt: debts.as_ref() == Some(&best.upper), best })
    }

    /// Whether the bound for every algorithm is above an upper bound, which no sound check allows.
    pub(crate) fn is_contradictory(&self) -> bool {
        self.best.lower > self.best.upper.ratio
    }

    /// The least that the policy's ratio may exceed the best by.
    fn least(&self) -> Rational {
        (&self.policy.lower - &self.best.upper.ratio).max(Rational::ZERO)
    }

    fn most(&self) -> Rational {
        &self.policy.upper.ratio - &self.best.lower
    }

    /// `None` if the bounds leave it open.
    fn is_optimal(&self) -> Option<bool> {
        if self.most().is_zero() {
            return Some(true);
        }
        (!self.least().is_zero()).then_some(false)
    }

    pub(crate) fn text(&self) -> String {
        let Self { label, best, .. } = self;
        if self.is_contradictory() {
            return "THE BOUND FOR EVERY ALGORITHM IS ABOVE AN UPPER BOUND: a proof or jamsearch is wrong; please report this.\n".into();
        }
        let distance = interval(&self.least(), &self.most());
        let verdict = match self.is_optimal() {
            Some(true) if best.lower.is_one() => {
                return format!("So {label} is optimal on these sizes.\n");
            }
            Some(true) => format!(
                "{label} is optimal on these sizes: no deterministic algorithm has a lower ratio"
            ),
            Some(false) => format!(
                "{label} is not optimal on these sizes: its ratio exceeds the best by {distance}.\n\
                 The best is {}{}, by {}{}",
                interval(&best.lower, &best.upper.ratio),
                if best.upper.as_limit { " as a limit" } else { "" },
                best.upper.source,
                if self.is_by_debt { ", which must know the sizes" } else { "" }
            ),
            None => format!(
                "Whether {label} is optimal on these sizes is open: its ratio exceeds the best by at most {}",
                rounded(&self.most(), decimal_up)
            ),
        };
        format!(
            "{verdict}.\n`prove --policy every` writes the certificates for the best algorithm.\n"
        )
    }

    pub(crate) fn json(&self) -> Value {
        json!({
            "lower": self.best.lower.to_string(),
            "upper": self.best.upper.ratio.to_string(),
            "as_limit": self.best.upper.as_limit,
            "optimal": self.is_optimal(),
            "distance": {"lower": self.least().to_string(), "upper": self.most().to_string()},
        })
    }
}

fn interval(lower: &Rational, upper: &Rational) -> String {
    if lower == upper {
        return super::huge::rational(lower);
    }
    format!("between {} and {}", rounded(lower, decimal_down), rounded(upper, decimal_up))
}
