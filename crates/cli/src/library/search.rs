//! Searching one speed: for the worst ratio, or for both sides.

use std::sync::Arc;

use jamsearch_check::{Certificate, Counterexample, SizeClass};
use jamsearch_search::Effort;
use jamsearch_sim::Rational;
use jamsearch_sweep::{Curve, Finder, Point, Subject};

use super::watch::{Stop, Watch};
use super::{Error, Report, admit_speed};
use crate::report::counterexample::Numbers;
use crate::report::found;

/// The further flags of `jamsearch search`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchOptions {
    /// How wide an adversary is tried.
    pub effort: Effort,
    /// A counterexample to start from. The search never returns less.
    pub from: Option<Counterexample>,
    /// Asks for the simplest counterexample within this distance of the best ratio.
    pub simplest: Option<Rational>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { effort: Effort::Normal, from: None, simplest: None }
    }
}

/// What [`search`] or [`prove`] has found. Its certificates have passed the exact check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The certificates, the ratios and the theorems that apply.
    pub point: Point,
    /// Why the search ended.
    pub stop: Stop,
    /// After [`prove`] has bounded a policy from above: the best deterministic algorithm's bounds on the same sizes.
    pub best: Option<Point>,
    /// Whether it comes from [`prove`], whose JSON has further fields.
    pub(crate) is_proof: bool,
}

/// Finds the worst ratio at one speed. On a list of sizes, and for the best algorithm, it also
/// proves an upper bound where that is cheap.
///
/// # Errors
///
/// If the speed is below 1, a number is too long, or the policy cannot run at this speed; or if
/// `options.from` or `options.simplest` does not fit the curve.
pub fn search(
    curve: &Curve,
    speed: &Rational,
    options: &SearchOptions,
    watch: Watch<'_>,
) -> Result<Found, Error> {
    admit(curve, speed)?;
    let clock = watch.start();
    let finder = Finder::new(curve, options.effort);
    let searcher = |flag: &str| {
        let cause = || Error::new(format!("{flag} needs one policy, not `{}`", curve.label));
        finder.searcher().ok_or_else(cause)
    };
    let finding = match (&options.from, &options.simplest) {
        (None, None) => finder.search(speed, &clock),
        (Some(start), None) => {
            let found = searcher("--from")?.search_from(speed, start, &clock);
            finder.raise(found.map_err(Error::new)?.into(), speed, &clock)
        }
        (None, Some(distance)) if *distance > Rational::ZERO => {
            searcher("--simplest")?.simplest(speed, distance, &clock).into()
        }
        (None, Some(_)) => return Err(Error::new("--simplest must be above 0")),
        (Some(_), Some(_)) => return Err(Error::new("--from cannot be used with --simplest")),
    };
    let stop = clock.stop(finding.converged);
    Ok(Found::new(Point::new(Arc::new(curve.clone()), Some(speed), finding), stop))
}

/// Bounds a ratio from both sides, and spends more on the upper one than [`search`] does. It takes a
/// policy on a list of sizes, or the best algorithm on any class. A policy is then compared with
/// the best algorithm on its list.
///
/// # Errors
///
/// If a policy comes without a list of sizes, the speed is below 1, a number is too long, or the
/// policy cannot run at this speed.
pub fn prove(curve: &Curve, speed: &Rational, watch: Watch<'_>) -> Result<Found, Error> {
    admit_proof(curve, speed)?;
    let clock = watch.start();
    let finding = Finder::new(curve, Effort::Normal).prove(speed, &clock);
    let point = Point::new(Arc::new(curve.clone()), Some(speed), finding);
    let best = (point.finding.upper.is_some() && point.finding.converged).then(|| {
        let every = Curve::new(Subject::Every, curve.sizes.clone());
        let finding = Finder::new(&every, Effort::Normal).search(speed, &clock);
        Point::new(Arc::new(every), Some(speed), finding)
    });
    let converged =
        point.finding.converged && best.as_ref().is_none_or(|best| best.finding.converged);
    Ok(Found { point, stop: clock.stop(converged), best, is_proof: true })
}

pub(crate) fn admit(curve: &Curve, speed: &Rational) -> Result<(), Error> {
    admit_speed(speed)?;
    curve.admit(std::slice::from_ref(speed)).map_err(Error::new)
}

pub(crate) fn admit_proof(curve: &Curve, speed: &Rational) -> Result<(), Error> {
    if curve.policy().is_some() && !matches!(curve.sizes, SizeClass::List(_)) {
        return Err(Error::new(
            "for one policy, `prove` needs a list of sizes, such as --sizes 1,4,10; `search` takes a class",
        ));
    }
    admit(curve, speed)
}

impl Found {
    pub(crate) fn new(point: Point, stop: Stop) -> Self {
        Self { point, stop, best: None, is_proof: false }
    }

    /// The certificate of the lower bound, if a ratio above 1 was found.
    pub fn lower_certificate(&self) -> Option<Certificate> {
        self.point.finding.claim.clone().map(Certificate::from)
    }

    /// The certificate of the upper bound, if one was found.
    pub fn upper_certificate(&self) -> Option<Certificate> {
        self.point.finding.upper_claim().map(Certificate::from)
    }

    /// The answer, both sides, and how the lower one comes about.
    pub fn report(&self) -> Report {
        found::report(self, Numbers::default())
    }
}
