//! Plans, and why a bound against every algorithm is rejected.
//!
//! An algorithm's *plan* at a fault is the list of packets that it would run if nothing more happened.
//! A certificate claims that the adversary has an answer to every plan, so one plan refutes it.

use std::fmt;

use jamsearch_sim::Rational;
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

use crate::certificate::Verdict;

/// The most runs that are printed. A plan may have a million.
const SHOWN_RUNS: usize = 60;

/// Packets in order, with equal neighbours counted together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Packets {
    runs: Vec<(Rational, usize)>,
}

impl Packets {
    /// Each size in turn, with the number of packets of it.
    pub fn runs(&self) -> &[(Rational, usize)] {
        &self.runs
    }
}

impl<'a> FromIterator<&'a Rational> for Packets {
    fn from_iter<I: IntoIterator<Item = &'a Rational>>(sizes: I) -> Self {
        let mut runs: Vec<(Rational, usize)> = Vec::new();
        for size in sizes {
            match runs.last_mut() {
                Some((last, count)) if last == size => *count += 1,
                _ => runs.push((size.clone(), 1)),
            }
        }
        Self { runs }
    }
}

impl fmt::Display for Packets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.runs.is_empty() {
            return f.write_str("nothing");
        }
        let run = |(size, count): &(Rational, usize)| match count {
            1 => plain(size),
            _ => format!("{count} × {}", plain(size)),
        };
        let mut shown: Vec<String> = self.runs.iter().take(SHOWN_RUNS).map(run).collect();
        if self.runs.len() > SHOWN_RUNS {
            let rest: usize = self.runs[SHOWN_RUNS..].iter().map(|(_, count)| count).sum();
            shown.push(format!("and {rest} more"));
        }
        f.write_str(&shown.join(", "))
    }
}

/// Why a restock or bids certificate is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// The defect, with its numbers.
    pub reason: String,
    /// A plan that the adversary cannot answer. There is none if the defect is in the sizes, the
    /// prices or the ratio themselves.
    pub plan: Option<Packets>,
}

impl Rejection {
    pub(crate) fn defect(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), plan: None }
    }

    pub(crate) fn survivor(plan: Packets, why: &str) -> Self {
        let reason = match plan.runs() {
            [] => format!("every plan survives: {why}"),
            _ => format!("the plan {plan} survives: {why}"),
        };
        Self { reason, plan: Some(plan) }
    }
}

impl From<Rejection> for Verdict {
    fn from(rejection: Rejection) -> Self {
        let run = |(size, count): &(Rational, usize)| json!({"size": size.to_string(), "count": count.to_string()});
        let plan = rejection.plan.map(|plan| plan.runs().iter().map(run).collect::<Value>());
        Self { details: json!({"plan": plan}), ..Self::rejected(rejection.reason) }
    }
}

/// Rejects sizes that are missing, not positive or not increasing.
pub(crate) fn check_order<'a>(
    sizes: impl IntoIterator<Item = &'a Rational>,
) -> Result<(), Rejection> {
    let mut previous = &Rational::ZERO;
    for size in sizes {
        if size <= previous {
            let [size, previous] = [size, previous].map(plain);
            let reason = format!("sizes must increase, but {size} is not above {previous}");
            return Err(Rejection::defect(reason));
        }
        previous = size;
    }
    if previous.is_zero() { Err(Rejection::defect("there are no sizes")) } else { Ok(()) }
}
