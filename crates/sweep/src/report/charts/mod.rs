//! A sweep's chart: the ratio against the speed, or the threshold against what the sweep varies.
//!
//! A line is drawn only where a formula or a theorem gives one, so no line crosses a jump.

mod gap;
mod legend;
mod ratios;
mod thresholds;
mod trace;

use jamsearch_figures::chart::Chart;

use crate::pieces::Piece;
use crate::point::Point;
pub(crate) use legend::subject;
use trace::Coordinates;

/// One of these is in every chart.
pub(crate) const TITLES: &[&str] = &[ratios::TITLE, thresholds::TITLE];

/// A chart, and where each point is in it, if it is.
pub(crate) fn draw(
    points: &[Point],
    pieces: &[Piece],
    threshold: bool,
) -> (Chart, Vec<Option<Coordinates>>) {
    if threshold { thresholds::draw(points) } else { ratios::draw(points, pieces) }
}
