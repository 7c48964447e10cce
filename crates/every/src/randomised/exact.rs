//! From a candidate in floating point to a certificate whose ratio the exact check has worked out.

use jamsearch_check::SizeClass;
use jamsearch_check::random::{Block, Priced, Random};
use jamsearch_sim::Rational;

use super::candidate::{Candidate, Load};
use crate::floats::Space;
use crate::rounding::{short_decimal, short_ratio};
use crate::tuning::randomised::MAX_LOADS_FOR_FRACTIONS;

/// Short fractions are looked for within these shares of each number.
const NEIGHBOURHOODS: [f64; 3] = [1e-2, 1e-3, 1e-4];
/// They are tried only if the check has at most so many states, as each try is a check.
const FEW_STATES: usize = 10_000;
/// A ratio with a larger denominator is rounded down to a decimal.
const MAX_DENOMINATOR: u32 = 1_000_000;

/// Turns the candidates of one search into certificates.
pub(super) struct Prover<'a> {
    pub(super) class: &'a SizeClass,
    pub(super) speed: &'a Rational,
    pub(super) space: &'a Space,
}

impl Prover<'_> {
    /// The candidate in decimals, or in short fractions if those prove as much.
    pub(super) fn prove(&self, candidate: &Candidate) -> Option<Random> {
        let decimal = |value: f64| short_decimal(&Rational::try_from(value).ok()?);
        let (mut best, states) = self.rounded(candidate, &decimal)?;
        if candidate.loads.len() > MAX_LOADS_FOR_FRACTIONS || states > FEW_STATES {
            return Some(best);
        }
        for share in NEIGHBOURHOODS.into_iter().rev() {
            let simplest = |value: f64| {
                let [low, high] =
                    [-share, share].map(|side| Rational::try_from(value * (1.0 + side)).ok());
                Some(Rational::simplest_in(low?, high?))
            };
            if let Some((claim, _)) = self.rounded(candidate, &simplest)
                && claim.ratio >= best.ratio
            {
                best = claim;
            }
        }
        Some(best)
    }

    /// The certificate with each price's share of its size and each weight rounded, and its number of
    /// states. There is none unless its ratio is above 1.
    fn rounded(
        &self,
        candidate: &Candidate,
        round: &dyn Fn(f64) -> Option<Rational>,
    ) -> Option<(Random, usize)> {
        let point = &candidate.point;
        let sizes: Vec<Rational> =
            point.sizes.iter().map(|size| self.exact_size(*size)).collect::<Option<_>>()?;
        if !self.class.contains(&sizes) {
            return None;
        }
        let priced = |(i, size): (usize, &Rational)| {
            let share = round(point.prices[i] / point.sizes[i])?.min(Rational::ONE);
            Some(Priced { size: size.clone(), price: share * size })
        };
        let heaviest = candidate.loads.iter().map(|load| load.weight).fold(0.0, f64::max);
        let block = |load: &Load| {
            let packets =
                load.packets.iter().map(|&(size, count)| (sizes[size].clone(), count.into()));
            Some(Block { weight: round(load.weight / heaviest)?, load: packets.collect() })
        };
        let mut claim = Random {
            speed: self.speed.clone(),
            ratio: Rational::ONE,
            sizes: sizes.iter().enumerate().map(priced).collect::<Option<_>>()?,
            blocks: candidate.loads.iter().map(block).collect::<Option<_>>()?,
        };
        let proof = claim.evaluate().ok()?;
        let exact = proof.ratio();
        let short = short_ratio(&(&exact - Rational::ONE))?;
        claim.ratio = if *exact.denominator() <= MAX_DENOMINATOR.into() { exact } else { short };
        Some((claim, proof.states))
    }

    fn exact_size(&self, size: f64) -> Option<Rational> {
        self.space.listed(self.class, size).or_else(|| Rational::try_from(size).ok())
    }
}
