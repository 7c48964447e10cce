//! The files of a sweep that are made to be looked at. They depend on nothing but its points and
//! their pieces.

mod charts;
mod page;
pub(crate) mod summary;
#[cfg(test)]
mod tests;

use crate::pieces::Piece;
use crate::point::Point;

/// Each file's name, with texts of which it holds one in every release. By these a sweep tells its
/// own file from a user's.
pub(crate) const FILES: &[(&str, &[&str])] = &[
    ("chart.svg", charts::TITLES),
    ("chart.tex", charts::TITLES),
    ("report.html", charts::TITLES),
];

/// The name and contents of each of [`FILES`].
pub(crate) fn draw(
    points: &[Point],
    pieces: &[Piece],
    threshold: bool,
) -> Vec<(&'static str, String)> {
    let (chart, places) = charts::draw(points, pieces, threshold);
    let contents = [chart.to_svg(), chart.to_tex(), page::html(points, pieces, &chart, &places)];
    FILES.iter().map(|(name, _)| *name).zip(contents).collect()
}
