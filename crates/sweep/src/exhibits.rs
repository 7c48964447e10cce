//! The files of a sweep that are made to be looked at. They depend on nothing but its points.

use crate::charts;
use crate::config::Config;
use crate::point::Point;

/// Each file's name, with texts of which it holds one in every release. By these a sweep tells its
/// own file from a user's.
pub(crate) const FILES: &[(&str, &[&str])] =
    &[("chart.svg", &["Worst competitive ratio found", "Highest speed with a counterexample"])];

/// The name and contents of each of [`FILES`].
pub(crate) fn draw(config: &Config, points: &[Point]) -> Vec<(&'static str, String)> {
    vec![("chart.svg", charts::draw(config, points).to_svg())]
}
