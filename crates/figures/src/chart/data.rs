//! What a chart shows, in its own coordinates. The axes hold every point of every series.

use super::axis::Axis;

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A solid grey line, for a published bound.
    Solid,
    /// A dashed black line, for another.
    Dashed,
    /// Markers joined by a thin line, in a new colour, for results.
    Points,
    /// Markers alone, in a new colour.
    Markers,
    /// A thin, dashed line in the colour of the markers before it, for a formula through them.
    Line,
    /// A wide, pale line in the colour of the markers before it, for a theorem about them.
    Band,
    /// A cross at each point, in the colour of the markers before it, for their upper bounds.
    Crosses,
    /// A solid line in the colour of the markers before it, for a theorem about them.
    Theorem,
    /// A pale area in the colour of the markers before it. The points are its outline.
    Gap,
    /// More of the markers before it, for values that are above 1 by an unknown amount.
    AboveOne,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its name, which series in a row with the same label share. It is written beside them, or in
    /// the legend if they have no place to themselves.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// Its points, in increasing order of x. All are finite. Two with the same x are a jump, at
    /// which a line breaks. A line with only one point is drawn as a short bar.
    pub points: Vec<(f64, f64)>,
}

/// A place of the SVG that can be chosen with the mouse or the keyboard.
#[derive(Clone, Debug)]
pub struct Link {
    /// Where, in the chart's coordinates.
    pub at: (f64, f64),
    /// What it leads to.
    pub href: String,
    /// Its name, as a tooltip and for screen readers.
    pub title: String,
}

/// A chart under construction.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Chart {
    /// The heading.
    pub title: String,
    /// The label of the horizontal axis.
    pub x_label: String,
    /// The label of the vertical axis.
    pub y_label: String,
    /// Whether the horizontal axis is logarithmic.
    pub log_x: bool,
    /// The curves. One with no points is left out.
    pub series: Vec<Series>,
    /// A shaded region: its entry in the legend, and its outline.
    pub region: Option<(String, Vec<(f64, f64)>)>,
    /// The vertical label of a second panel, which has y − 1 on a logarithmic scale.
    pub excess_label: Option<String>,
    /// What some styles mean, whichever curves have them.
    pub key: Vec<(Style, String)>,
    /// Sentences under the chart.
    pub notes: Vec<String>,
}

impl Chart {
    /// An empty chart.
    pub fn new(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            ..Self::default()
        }
    }

    pub(super) fn axes(&self) -> (Axis, Axis) {
        let points = || self.series.iter().flat_map(|series| &series.points);
        (
            Axis::around(points().map(|(x, _)| *x), self.log_x),
            Axis::around(points().map(|(_, y)| *y), false),
        )
    }
}

/// A user's text, cut to the width of a chart.
pub(super) fn shown(text: &str) -> String {
    const MAX_LABEL: usize = 84;
    crate::escape::one_line(text, MAX_LABEL)
}
