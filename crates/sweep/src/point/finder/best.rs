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
use crate::tuning::MAX_SIZES_FOR_DEBT_WITH_COINS;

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
        let mut finding = if self.has_coins() {
            self.randomised(self.by_theorem(speed)).search(speed, observer).into()
        } else {
            // Any certificate comes first, so that an early stop leaves one.
            self.above_one(speed, observer)
        };
        let seeks_debt = self.seeks_debt(speed, wanted);
        if seeks_debt {
            self.first_from_above(&mut finding, speed, &Quiet(observer));
        }
        if !self.has_coins() {
            self.highest_from_below(&mut finding, speed, observer);
            if seeks_debt {
                self.lowest_from_above(&mut finding, speed, &Quiet(observer));
            }
        }
        if wanted == Upper::IfLower {
            let by_theorem = self.by_theorem(speed);
            finding
                .other_upper
                .take_if(|claim| by_theorem.is_some_and(|upper| upper <= claim.bound().0));
        }
        finding
    }

    fn seeks_debt(&self, speed: &Rational, wanted: Upper) -> bool {
        let is_open = !self.theorems(speed).are_exact();
        match (wanted, self.list()) {
            (_, None) => is_open,
            (Upper::Always, Some(_)) => true,
            (Upper::IfLower, Some(sizes)) => {
                is_open && (!self.has_coins() || sizes.len() <= MAX_SIZES_FOR_DEBT_WITH_COINS)
            }
        }
    }

    /// Adds a quick certificate for Debt, or why there is none. A list that is too large gets that of
    /// all sizes.
    fn first_from_above(&self, finding: &mut Finding, speed: &Rational, observer: &Quiet<'_>) {
        if let Some(sizes) = self.list() {
            adopt(jamsearch_debt::first_on_list(sizes, speed, observer), finding);
        }
        if finding.other_upper.is_none() && finding.converged && !self.theorems(speed).are_exact() {
            adopt(jamsearch_debt::on_all_sizes(speed, self.effort, observer), finding);
        }
    }

    /// Raises the lower bound, until it meets the upper one or the search ends.
    fn highest_from_below(&self, finding: &mut Finding, speed: &Rational, observer: &dyn Observer) {
        let upper = self.by_theorem(speed).into_iter().chain(certified(finding)).min();
        let highest = Finding::from(self.deterministic(upper).search(speed, observer));
        finding.converged &= highest.converged;
        if highest.claim.is_some() && highest.ratio() >= finding.ratio() {
            finding.claim = highest.claim;
            finding.limit = highest.limit;
        }
    }

    /// Where a list is left with a gap, tries all of Debt's families, from the lower bound up.
    fn lowest_from_above(&self, finding: &mut Finding, speed: &Rational, observer: &Quiet<'_>) {
        let (Some(sizes), Ratio::Finite(lower)) = (self.list(), finding.ratio()) else { return };
        let has_gap = certified(finding).is_some_and(|upper| upper > lower);
        if has_gap && finding.converged && finding.no_upper.is_none() {
            adopt(jamsearch_debt::on_list(sizes, speed, &lower, self.effort, observer), finding);
            finding.no_upper = None;
        }
    }

    fn list(&self) -> Option<&[Rational]> {
        match &self.curve.sizes {
            SizeClass::List(sizes) => Some(sizes),
            _ => None,
        }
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

fn certified(finding: &Finding) -> Option<Rational> {
    Some(finding.other_upper.as_ref()?.bound().0)
}

/// Takes a finder's certificate if it is lower, and otherwise the first reason for there being none.
fn adopt(found: jamsearch_debt::Found<impl Into<Certificate>>, finding: &mut Finding) {
    finding.converged &= found.converged;
    match found.certificate {
        Ok(certificate) => {
            let claims =
                finding.other_upper.take().into_iter().chain(UpperClaim::new(certificate.into()));
            finding.other_upper = claims.min_by_key(UpperClaim::bound);
        }
        Err(reason) => {
            finding.no_upper.get_or_insert(reason);
        }
    }
}
