//! One result, with the bounds that it is to be read beside. Every report takes its verdicts from
//! here, so no two disagree.

pub(crate) mod claim;
pub(crate) mod curve;
pub(crate) mod evidence;
pub(crate) mod finder;
pub(crate) mod finding;
pub(crate) mod limits;
pub(crate) mod standing;
pub(crate) mod subject;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use jamsearch_check::Ratio;
use jamsearch_check::bounds::Bounds;
use jamsearch_sim::Rational;

use crate::point::curve::Curve;
use crate::point::evidence::Evidence;
use crate::point::finding::Finding;
use crate::point::standing::{Standing, Theorems};

/// One search on a curve, and how it ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// What was searched.
    pub curve: Arc<Curve>,
    /// The speed. For a threshold it is that of the certificate, if there is one.
    pub speed: Option<Rational>,
    /// What was found.
    pub finding: Finding,
    /// Whether an earlier run's record took the place of the search.
    pub reused: bool,
    /// Those of its files that were already in the folder, and are stronger than the search's.
    pub kept: BTreeSet<PathBuf>,
    /// The certificate's file. In a sweep its path starts from the sweep's folder.
    pub file: Option<PathBuf>,
    /// The file of the upper bound's certificate, likewise.
    pub upper_file: Option<PathBuf>,
}

/// The least upper bound on a point's ratio, and whose it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpperSide {
    /// The bound.
    pub ratio: Rational,
    /// Whether only every ratio above it is proved to be attained.
    pub as_limit: bool,
    /// The theorem or the certificate that proves it, in a few words.
    pub source: String,
}

impl Point {
    /// A finding that is in no file yet. With no speed, it is a threshold's.
    pub fn new(curve: Arc<Curve>, speed: Option<&Rational>, finding: Finding) -> Self {
        let speed = speed.or(finding.claim.as_ref().map(|claim| claim.speed())).cloned();
        Self {
            curve,
            speed,
            finding,
            reused: false,
            kept: BTreeSet::new(),
            file: None,
            upper_file: None,
        }
    }

    /// What theorems say of it, if it has a speed.
    pub fn theorems(&self) -> Option<Theorems> {
        Some(Theorems::of(self.curve.algorithms(), &self.curve.sizes, self.speed.as_ref()?))
    }

    /// The paper's bounds, if it has a speed.
    pub fn paper(&self) -> Option<Bounds> {
        self.theorems().map(|theorems| theorems.paper)
    }

    /// The least upper bound that a theorem or its own certificate proves.
    pub fn upper(&self) -> Option<Rational> {
        self.upper_side().map(|upper| upper.ratio)
    }

    /// That bound with its source. Of equal bounds it is one that is attained, and then the certificate's.
    pub fn upper_side(&self) -> Option<UpperSide> {
        let sides = self.certified_upper().into_iter().chain(self.upper_by_theorem());
        sides.min_by_key(|side| (side.ratio.clone(), side.as_limit))
    }

    /// The upper bound that its own certificate proves.
    pub fn certified_upper(&self) -> Option<UpperSide> {
        let (ratio, as_limit) = self.finding.upper_claim()?.bound();
        let source = match self.curve.policy() {
            Some(_) => "a certificate",
            None => "a certificate for the algorithm Debt",
        };
        Some(UpperSide { ratio, as_limit, source: source.into() })
    }

    fn upper_by_theorem(&self) -> Option<UpperSide> {
        let theorems = self.theorems()?;
        let bound = theorems.upper()?;
        let source = theorems.cite(bound);
        Some(UpperSide { ratio: bound.ratio.clone(), as_limit: bound.as_limit, source })
    }

    /// Whether its limit is its upper bound, so that no search can find more.
    pub fn meets_upper(&self) -> bool {
        self.upper().map(Ratio::Finite).as_ref() == Some(&self.finding.limit)
    }

    /// The verdict on its ratio.
    pub fn standing(&self) -> Standing {
        let Some(claim) = &self.finding.claim else { return Standing::Within };
        if self.upper().is_some_and(|upper| self.finding.limit > Ratio::Finite(upper)) {
            return Standing::AboveUpperBound;
        }
        Standing::of_claim(claim, &self.curve.sizes)
    }

    /// What a reader should know beside its numbers.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.standing() == Standing::BeatsPaper {
            remarks.push(Standing::BeatsPaper.mark().to_owned());
        }
        remarks.extend(self.other_side().map(String::from));
        remarks.extend(self.warnings());
        remarks
    }

    /// Those of its remarks that tell of something amiss, which most points are without.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<String> {
        let Finding { unconfirmed, below_every, converged, .. } = &self.finding;
        let mut warnings = Vec::new();
        if self.standing() == Standing::AboveUpperBound {
            warnings.push(Standing::AboveUpperBound.mark().to_owned());
        }
        if self.falls_short() {
            warnings.push("below a proved lower bound".into());
        }
        if let Some(promised) = unconfirmed {
            warnings.push(format!("the replay did not bear out ≈ {}", promised.decimal(6)));
        }
        if below_every.is_some() {
            warnings.push("below the bound for every algorithm".into());
        }
        if !converged {
            warnings.push("stopped early".into());
        }
        warnings
    }

    /// Whether a theorem gives a higher lower bound than the search has found.
    pub fn falls_short(&self) -> bool {
        let lower = self.theorems().map(|theorems| theorems.lower().ratio.clone());
        lower.is_some_and(|lower| self.finding.limit < Ratio::Finite(lower))
    }

    /// Takes the certificate and the limit of a faster point for every algorithm, where they say more.
    fn raise_to(&mut self, faster: &Finding) {
        let (Some(speed), Some(claim)) = (&self.speed, &faster.claim) else { return };
        let own = &mut self.finding;
        if own.claim.is_none() || own.ratio() < claim.ratio() {
            let Some(slowed) = claim.slowed_to(speed) else { return };
            own.adopt(slowed);
        }
        own.limit = own.limit.clone().max(faster.limit.clone());
    }

    /// How much higher the true ratio may be, where that can be said in a few words.
    fn other_side(&self) -> Option<&'static str> {
        let is_exact = self.theorems()?.known.exact().is_some();
        match self.upper() {
            _ if self.finding.limit == Ratio::Infinite => None,
            _ if self.meets_upper() && is_exact => Some("meets the exact ratio"),
            _ if self.meets_upper() => Some("meets the upper bound"),
            Some(_) => None,
            None => Some("no upper bound"),
        }
    }
}

/// A sweep's points, a curve at a time.
pub fn by_curve(points: &[Point]) -> impl Iterator<Item = &[Point]> {
    points.chunk_by(|a, b| Arc::ptr_eq(&a.curve, &b.curve))
}

/// A certificate against every algorithm holds at each lower speed, so no point of such a curve
/// needs to be weaker than the one after it.
pub(crate) fn keep_from_rising(points: &mut [Point]) {
    for i in (1..points.len()).rev() {
        let [slower, faster] = &mut points[i - 1..=i] else { continue };
        if Arc::ptr_eq(&slower.curve, &faster.curve) && faster.curve.policy().is_none() {
            slower.raise_to(&faster.finding);
        }
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_check::SizeClass;
    use jamsearch_search::Effort;
    use jamsearch_sim::number::ratio;

    use super::*;
    use crate::{Finder, Subject};

    #[test]
    fn a_point_for_every_algorithm_takes_a_faster_ones_certificate() {
        let curve = Arc::new(Curve::new(Subject::Every, "2,3".parse::<SizeClass>().unwrap()));
        let (slow, fast) = (ratio(1, 1), ratio(11, 10));
        let found = Finder::new(&curve, Effort::Normal).search(&fast, &());
        let mut points = [
            Point::new(curve.clone(), Some(&slow), Finding::NOTHING),
            Point::new(curve, Some(&fast), found.clone()),
        ];
        keep_from_rising(&mut points);
        let claim = points[0].finding.claim.as_ref().unwrap();
        assert_eq!((claim.speed(), claim.ratio()), (&slow, found.ratio()));
        assert!(claim.holds() && found.ratio() > Ratio::ONE);
    }
}
