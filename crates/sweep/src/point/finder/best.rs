//! Both sides of the best algorithm's ratio, with coins or without.

use jamsearch_check::certificate::Algorithms;
use jamsearch_check::{Certificate, Ratio, SizeClass};
use jamsearch_every::{self as every, randomised};
use jamsearch_search::{Effort, Observer};
use jamsearch_sim::Rational;

use super::Quiet;
use crate::point::claim::UpperClaim;
use crate::point::curve::Curve;
use crate::point::finding::Finding;
use crate::point::standing::Theorems;

/// With coins, Debt's bound is seldom met. So on a longer list, where it takes seconds, only `prove` seeks it.
const MAX_SIZES_FOR_DEBT_WITH_COINS: usize = 4;

/// How much an upper bound's certificate is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Upper {
    /// Only if it says more than the theorems.
    IfLower,
    /// Wherever one can be found.
    Always,
}

/// The search on a curve without a policy.
pub(super) struct Best<'a> {
    pub(super) curve: &'a Curve,
    pub(super) effort: Effort,
}

impl Best<'_> {
    /// Any certificate of a ratio above 1.
    pub(super) fn above_one(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        let upper = self.by_theorem(speed);
        if self.has_coins() {
            self.randomised(upper).above_one(speed, observer).into()
        } else {
            self.deterministic(upper).above_one(speed, observer).into()
        }
    }

    pub(super) fn both_sides(
        &self,
        speed: &Rational,
        wanted: Upper,
        observer: &dyn Observer,
    ) -> Finding {
        if self.has_coins() {
            let mut finding =
                self.randomised(self.by_theorem(speed)).search(speed, observer).into();
            self.bound_from_above(&mut finding, speed, wanted, observer);
            return finding;
        }
        // Any certificate from below comes first, so that an early stop leaves one. Debt's bound comes
        // next, so that the search for the highest ratio can end on meeting it.
        let mut finding = self.above_one(speed, observer);
        self.bound_from_above(&mut finding, speed, wanted, observer);
        let certified = finding.upper_claim().map(|claim| claim.bound().0);
        let upper = self.by_theorem(speed).into_iter().chain(certified).min();
        let highest = Finding::from(self.deterministic(upper).search(speed, observer));
        finding.converged &= highest.converged;
        if highest.claim.is_some() && highest.ratio() >= finding.ratio() {
            finding.claim = highest.claim;
            finding.limit = highest.limit;
        }
        finding
    }

    /// Adds Debt's certificate, or why there is none.
    fn bound_from_above(
        &self,
        finding: &mut Finding,
        speed: &Rational,
        wanted: Upper,
        observer: &dyn Observer,
    ) {
        let theorems = self.theorems(speed);
        let list = match &self.curve.sizes {
            SizeClass::List(sizes) => Some(sizes),
            _ => None,
        };
        let is_long = list.is_some_and(|sizes| sizes.len() > MAX_SIZES_FOR_DEBT_WITH_COINS);
        let is_worthwhile = match wanted {
            Upper::Always => list.is_some() || !theorems.are_exact(),
            Upper::IfLower => !(theorems.are_exact() || self.has_coins() && is_long),
        };
        if !is_worthwhile {
            return;
        }
        let observer = &Quiet(observer);
        let mut certificate = None;
        if let Some(sizes) = list {
            let Ratio::Finite(lower) = finding.ratio() else { return };
            let found = jamsearch_debt::on_list(sizes, speed, &lower, self.effort, observer);
            certificate = take(found, finding);
        }
        if certificate.is_none() && finding.converged && !theorems.are_exact() {
            certificate = take(jamsearch_debt::on_all_sizes(speed, self.effort, observer), finding);
        }
        let is_lower =
            |claim: &UpperClaim| theorems.upper().is_none_or(|upper| claim.bound().0 < upper.ratio);
        finding.other_upper =
            certificate.filter(|claim| wanted == Upper::Always || is_lower(claim));
    }

    fn has_coins(&self) -> bool {
        matches!(self.curve.algorithms(), Algorithms::Randomised)
    }

    fn theorems(&self, speed: &Rational) -> Theorems {
        Theorems::of(self.curve.algorithms(), &self.curve.sizes, speed)
    }

    fn by_theorem(&self, speed: &Rational) -> Option<Rational> {
        Some(self.theorems(speed).upper()?.ratio.clone())
    }

    fn deterministic(&self, upper: Option<Rational>) -> every::Searcher {
        every::Searcher::new(self.curve.sizes.clone(), self.effort)
            .stopping_at(move |_| upper.clone())
    }

    fn randomised(&self, upper: Option<Rational>) -> randomised::Searcher {
        randomised::Searcher::new(self.curve.sizes.clone(), self.effort)
            .stopping_at(move |_| upper.clone())
    }
}

/// A finder's certificate. The finding hears of a stop, and of the first reason for there being none.
fn take(
    found: jamsearch_debt::Found<impl Into<Certificate>>,
    finding: &mut Finding,
) -> Option<UpperClaim> {
    finding.converged &= found.converged;
    match found.certificate {
        Ok(certificate) => UpperClaim::new(certificate.into()),
        Err(reason) => {
            finding.no_upper.get_or_insert(reason);
            None
        }
    }
}
