//! What a chart calls its curves, and how many it can hold.

use jamsearch_check::certificate::Algorithms;
use jamsearch_figures::paper_name;

use crate::point::curve::Curve;

/// More curves than this cannot be told apart.
pub(super) const MAX_CURVES: usize = 30;

/// Whom a curve's adversary plays against, in words.
pub(crate) fn subject(curve: &Curve) -> &str {
    match curve.algorithms() {
        Algorithms::Policy(_) => &curve.label,
        Algorithms::Randomised => "every randomised algorithm (oblivious adversary)",
        _ => "every deterministic algorithm",
    }
}

/// Whose ratio a curve shows, in fewer words.
pub(super) fn owner(curve: &Curve) -> &str {
    match curve.algorithms() {
        Algorithms::Policy(_) => paper_name(&curve.label),
        Algorithms::Randomised => "best randomised (oblivious)",
        _ => "best deterministic",
    }
}

/// Names that leave to the title what all curves share.
pub(super) struct Names<'a> {
    first: Option<&'a Curve>,
    owners_differ: bool,
    sizes_differ: bool,
}

impl<'a> Names<'a> {
    pub(super) fn of(curves: impl Iterator<Item = &'a Curve> + Clone) -> Self {
        let pairs = || curves.clone().zip(curves.clone().skip(1));
        Self {
            first: curves.clone().next(),
            owners_differ: pairs().any(|(a, b)| owner(a) != owner(b)),
            sizes_differ: pairs().any(|(a, b)| a.sizes != b.sizes),
        }
    }

    /// What follows the title.
    pub(super) fn shared(&self) -> String {
        match self.first {
            Some(curve) if !self.sizes_differ => format!(", sizes {}", curve.sizes),
            Some(curve) if !self.owners_differ => format!(": {}", owner(curve)),
            _ => String::new(),
        }
    }

    pub(super) fn name(&self, curve: &Curve) -> String {
        if !self.sizes_differ {
            owner(curve).into()
        } else if self.owners_differ {
            format!("{}, {}", owner(curve), curve.sizes)
        } else {
            format!("sizes {}", curve.sizes)
        }
    }
}
