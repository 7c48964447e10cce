//! The values of n for which a proof's numbers are those of the true run.
//!
//! The replay's log gives a number whose multiples n must be, and an n from which every comparison
//! holds. Most comparisons do not matter to the schedule, so that n is often far too large. It is
//! lowered by replays for smaller n, each of which may confirm a whole range.

use std::fmt;

use jamsearch_sim::{Integer, Scalar};

use super::symbolic::Log;
use super::tally::Counts;
use super::{Counterexample, Proof};

/// The most values of n that are replayed to lower the least one. The k-th replay may make 1/k of
/// `STEPS` decisions, so all together take about as long as the longest replay of a check.
const MAX_TRIES: u64 = 40;
const STEPS: u64 = 1_000_000;

/// The multiples of one number, from a least one on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValidN {
    /// What n must be a multiple of.
    pub multiple_of: Integer,
    /// The least n. It is such a multiple, and at least 1.
    pub least: Integer,
}

impl ValidN {
    /// Whether n is one of them.
    pub fn contains(&self, n: &Integer) -> bool {
        *n >= self.least && (n % &self.multiple_of).is_zero()
    }

    /// The first of them that is at least n.
    pub fn first_from(&self, n: &Integer) -> Integer {
        (n.over_ceil(&self.multiple_of) * &self.multiple_of).max(self.least.clone())
    }
}

impl fmt::Display for ValidN {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { multiple_of, least } = self;
        match u8::try_from(multiple_of) {
            Ok(1) => write!(f, "every n ≥ {least}"),
            Ok(2) => write!(f, "every even n ≥ {least}"),
            _ => write!(f, "every n ≥ {least} that is a multiple of {multiple_of}"),
        }
    }
}

impl Counterexample {
    /// Values of n for which every number in this claim's proof is exact: the adversary's schedule is
    /// feasible, and the totals and the counts of the policy's [behaviours](Self::behaviours) are as
    /// given. The multiple below the least one fails that, unless the search for it ran out of steps.
    pub fn valid_n(&self, proof: &Proof) -> ValidN {
        let mut valid = proof.assumed.clone();
        for tries in 1..=MAX_TRIES {
            let n = &valid.least - &valid.multiple_of;
            if n.is_zero() {
                break;
            }
            match self.confirm_down_from(&n, &valid.multiple_of, proof, STEPS / tries) {
                Some(least) => valid.least = least,
                None => break,
            }
        }
        valid
    }

    /// The start of a range of multiples of `period`, up to `n`, for which the counts are as proved.
    fn confirm_down_from(
        &self,
        n: &Integer,
        period: &Integer,
        proof: &Proof,
        steps: u64,
    ) -> Option<Integer> {
        let log = Log::new(Some(n.clone()));
        let replay = self.run(steps, &log, |repeat| log.number(repeat.clone())).ok()?;
        let assumed = log.valid_n();
        let agrees = |n| Counts::of(self, &replay, n) == Counts::of(self, &proof.stages, n);
        if assumed.least < *n && (period % &assumed.multiple_of).is_zero() && agrees(None) {
            return Some(assumed.least.over_ceil(period) * period);
        }
        agrees(Some(n)).then(|| n.clone())
    }
}
