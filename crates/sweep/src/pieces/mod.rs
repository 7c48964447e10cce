//! Formulas for the stretches of a curve. They are fitted to the search's exact limits and confirmed
//! at further speeds, but not proved. Nothing here knows a formula beforehand.

mod fit;
mod formula;

use std::sync::Arc;

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

use crate::point::Point;
use crate::point::curve::Curve;
use formula::Formula;

/// A stretch of a curve on which every limit found follows one formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// The curve.
    pub curve: Arc<Curve>,
    /// The lowest speed at which the formula was seen to hold.
    pub from: Rational,
    /// The highest.
    pub to: Rational,
    /// How many speeds were searched from one to the other.
    pub speeds: usize,
    formula: Formula,
}

impl Piece {
    /// What every report says of pieces.
    #[doc(hidden)]
    pub const CAVEAT: &str = "These formulas are fitted, not proved: each equals the search's limit \
        at every speed searched in its range.";

    /// An expression in `s`, with whole numbers, `+ - * / ^` and brackets.
    pub fn formula(&self) -> String {
        self.formula.to_string()
    }

    /// The formula's value, unless the speed is at or past a pole.
    pub fn at(&self, speed: &Rational) -> Option<Rational> {
        self.formula.at(speed)
    }

    /// The piece as a summary has it.
    pub fn to_json(&self) -> Value {
        json!({
            "policy": self.curve.label,
            "sizes": self.curve.sizes.to_string(),
            "from": self.from.to_string(),
            "to": self.to.to_string(),
            "formula": self.formula(),
            "speeds": self.speeds,
        })
    }

    /// The headings of a table of pieces.
    #[doc(hidden)]
    pub const COLUMNS: [&str; 6] = ["policy", "sizes", "from", "to", "formula", "speeds searched"];

    /// Its row in that table.
    #[doc(hidden)]
    pub fn cells(&self) -> [String; 6] {
        let policy = self.curve.label.clone();
        let sizes = self.curve.sizes.to_string();
        [policy, sizes, plain(&self.from), plain(&self.to), self.formula(), self.speeds.to_string()]
    }

    /// Whether bisection has closed the gap between this piece and the next.
    pub(crate) fn meets(&self, next: &Self) -> bool {
        fit::is_closed(&self.to, &next.from)
    }
}

/// The pieces of one curve's points. `search` gives the limits at a batch of further speeds.
///
/// The bound for every algorithm gets none: its search ends at a budget, not at a pattern's limit.
pub(crate) fn fit<E>(
    points: &[Point],
    search: impl FnMut(&[Rational]) -> Result<Vec<Ratio>, E>,
) -> Result<Vec<Piece>, E> {
    let of_policy = points.iter().filter(|point| point.curve.policy().is_some());
    let limit = |point: &Point| Some((point.speed.clone()?, point.finding.limit.clone()));
    let piece = |fit::FittedRange { from, to, formula, speeds }| Piece {
        curve: points[0].curve.clone(),
        from,
        to,
        speeds,
        formula,
    };
    let stretches = fit::stretches(of_policy.filter_map(limit).collect(), search)?;
    Ok(stretches.into_iter().map(piece).collect())
}
