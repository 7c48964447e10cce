//! Guesses the simple fraction of the lead that each number of a file is near to.
//!
//! Floats only propose here: the caller replays the pattern exactly before it shows it.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_sim::number::{approximate, ratio, widen};
use jamsearch_sim::{Integer, Rational};

use super::notation::Scale;
use crate::tuning::limit::MAX_CHANCE;

/// Floats tell no smaller distance from a fraction, and no larger denominator.
const PRECISION: f64 = 1e-15;

struct Reading {
    fraction: Rational,
    chance: f64,
}

/// Each number's limit in units of the lead, unless one has none that is evident.
///
/// A pattern's numbers are made from one another and `divisors`, so their denominators share
/// factors. The most evident number is settled first, and its denominator helps with the rest.
pub(super) fn limits(
    numbers: &BTreeSet<Rational>,
    scale: &Scale,
    divisors: &BTreeSet<Integer>,
) -> Option<BTreeMap<Rational, Rational>> {
    let epsilon = approximate(&scale.epsilon()).max(PRECISION);
    let unread = || Reading { fraction: Rational::ZERO, chance: f64::INFINITY };
    let mut open: Vec<(&Rational, f64, Reading)> = numbers
        .iter()
        .map(|value| (value, approximate(&(value / &scale.lead)), unread()))
        .collect();
    let mut settled = BTreeMap::new();
    let mut tried = BTreeSet::new();
    // The denominator of the number settled last, and a multiple of all settled ones.
    let mut latest = Integer::ONE;
    let mut common = Integer::ONE;
    while !open.is_empty() {
        let hints = divisors.iter().flat_map(|divisor| [divisor * &latest, divisor * &common]);
        for hint in hints.filter_map(|hint| u32::try_from(hint).ok()) {
            if tried.insert(hint) {
                for (_, x, best) in &mut open {
                    improve(best, *x, hint, epsilon);
                }
            }
        }
        open.sort_by(|a, b| b.2.chance.total_cmp(&a.2.chance));
        let (value, _, best) = open.pop().filter(|(.., best)| best.chance <= MAX_CHANCE)?;
        latest = best.fraction.denominator().clone().into();
        common = widen(common, &best.fraction);
        settled.insert(value.clone(), best.fraction);
    }
    Some(settled)
}

/// Tries the fractions near `x` whose denominator is a small multiple of `hint`. They come from the
/// continued fraction of `x · hint`.
fn improve(best: &mut Reading, x: f64, hint: u32, epsilon: f64) {
    let hint = f64::from(hint);
    let mut rest = x * hint;
    let (mut before, mut last) = ((0.0, 1.0), (1.0, 0.0));
    loop {
        let (p, q) = (rest.floor() * last.0 + before.0, rest.floor() * last.1 + before.1);
        // About this many fractions as simple as p/q lie in each unit of length.
        let density = q * q * hint;
        let may_be_evident = density * epsilon <= MAX_CHANCE && p * PRECISION < 1.0;
        if !may_be_evident {
            return;
        }
        let chance = density * (x - p / (q * hint)).abs().max(epsilon);
        if chance < best.chance {
            *best = Reading { fraction: ratio(p as u64, (q * hint) as u64), chance };
        }
        (before, last, rest) = (last, (p, q), rest.fract().recip());
    }
}
