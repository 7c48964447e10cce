//! One result, with the bounds that it is to be read beside.

use std::path::PathBuf;
use std::sync::Arc;

use jamsearch_check::bounds::{self, Bounds};
use jamsearch_sim::Rational;

use crate::curve::Curve;
use crate::finding::Finding;
use crate::standing::Standing;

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
    /// Whether the certificate was already in the folder, and is stronger than the search's.
    pub kept: bool,
    /// The certificate's file. In a sweep its path starts from the sweep's folder.
    pub file: Option<PathBuf>,
}

impl Point {
    /// A finding that is in no file yet. With no speed, it is a threshold's.
    pub fn new(curve: Arc<Curve>, speed: Option<&Rational>, finding: Finding) -> Self {
        let speed = speed.or(finding.claim.as_ref().map(|claim| claim.speed())).cloned();
        Self { curve, speed, finding, reused: false, kept: false, file: None }
    }

    /// The paper's bounds, if the point has a speed.
    pub fn paper(&self) -> Option<Bounds> {
        let (sizes, speed) = (&self.curve.sizes, self.speed.as_ref()?);
        Some(match self.curve.policy() {
            Some(policy) => bounds::paper(policy, sizes, speed),
            None => bounds::paper_for_every(sizes, speed),
        })
    }

    /// The verdict on its ratio.
    pub fn standing(&self) -> Standing {
        let claim = self.finding.counterexample();
        claim.map_or(Standing::Within, |claim| Standing::of(claim, &claim.ratio, &self.curve.sizes))
    }

    /// What a reader should know beside its numbers.
    pub fn remarks(&self) -> Vec<String> {
        let Finding { unconfirmed, converged, .. } = &self.finding;
        let remarks = [
            Some(self.standing().mark().to_owned()).filter(|mark| !mark.is_empty()),
            unconfirmed
                .as_ref()
                .map(|promised| format!("the replay did not bear out ≈ {}", promised.decimal(6))),
            (!converged).then(|| "stopped early".into()),
        ];
        remarks.into_iter().flatten().collect()
    }
}

/// A sweep's points, a curve at a time.
pub fn by_curve(points: &[Point]) -> impl Iterator<Item = &[Point]> {
    points.chunk_by(|a, b| Arc::ptr_eq(&a.curve, &b.curve))
}
