//! Charts of one quantity against another, as SVG and for pgfplots.
//!
//! No curve hides an equal one: wide lines lie under thin ones, solid under dashed, and hollow
//! markers of different sizes nest. Each curve has its own colour, marker and dash, so a chart also
//! reads in grey. The legend is below the plot, where it cannot cover anything.

mod axis;
mod look;
mod pgfplots;
mod svg;

use axis::Axis;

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
    /// A thin line in the colour of the markers before it, for a formula through them.
    Line,
    /// A wide, pale line in the colour of the markers before it, for a theorem about them.
    Band,
    /// A short bar at each point, in the colour of the markers before it, for their upper bounds.
    Caps,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend, which series in a row with the same label share.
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
    /// The curves, in the legend's order. One with no points is left out.
    pub series: Vec<Series>,
    /// A shaded region: its entry in the legend, and its outline.
    pub region: Option<(String, Vec<(f64, f64)>)>,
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

    /// The chart as an SVG document.
    pub fn to_svg(&self) -> String {
        self.to_linked_svg(&[])
    }

    /// The same with links, for a web page.
    pub fn to_linked_svg(&self, links: &[Link]) -> String {
        svg::write(self, links)
    }

    /// The chart as a LaTeX document that needs only pgfplots.
    pub fn to_tex(&self) -> String {
        pgfplots::write(self)
    }

    fn axes(&self) -> (Axis, Axis) {
        let points = || self.series.iter().flat_map(|series| &series.points);
        (
            Axis::around(points().map(|(x, _)| *x), self.log_x),
            Axis::around(points().map(|(_, y)| *y), false),
        )
    }
}

/// A user's text, cut to the width of a chart.
fn shown(text: &str) -> String {
    const MAX_LABEL: usize = 84;
    crate::escape::one_line(text, MAX_LABEL)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chart(series: &[(&str, Style, &[look::Point])]) -> Chart {
        let mut chart = Chart::new("t", "x", "y");
        for (label, style, points) in series {
            chart.series.push(Series {
                label: (*label).into(),
                style: *style,
                points: points.to_vec(),
            });
        }
        chart
    }

    #[test]
    fn a_label_stays_text() {
        let chart = chart(&[("<script>&\u{1}\\end{axis}%", Style::Points, &[(1.0, 1.0)])]);
        let (svg, tex) = (chart.to_svg(), chart.to_tex());
        assert!(svg.contains("&lt;script&gt;&amp; ") && !svg.contains("<script"), "{svg}");
        assert_eq!(tex.matches("\\end{axis}").count(), 1, "{tex}");
        assert!(tex.contains(r"\texttt{\char37}"), "{tex}");
    }

    #[test]
    fn a_line_breaks_at_a_jump() {
        let points = [(1.0, 3.0), (2.0, 2.5), (2.0, 1.5), (3.0, 1.0)];
        let tex = chart(&[("bound", Style::Solid, &points)]).to_tex();
        assert!(tex.contains("{(1,3) (2,2.5)}") && tex.contains("{(2,1.5) (3,1)}"), "{tex}");
    }

    #[test]
    fn the_legend_lists_what_is_drawn() {
        let chart =
            chart(&[("absent", Style::Solid, &[]), ("single", Style::Solid, &[(2.0, 3.0)])]);
        assert!(!chart.to_svg().contains("absent") && !chart.to_tex().contains("absent"));
        assert!(chart.to_svg().contains("single") && chart.to_tex().contains("mark=-"));
    }

    #[test]
    fn equal_curves_differ_in_marker_size_and_dash() {
        let points: &[_] = &[(1.0, 2.0), (2.0, 1.0)];
        let chart = chart(&[("a", Style::Points, points), ("b", Style::Points, points)]);
        let [a, b] = &look::curves(&chart)[..] else { panic!("two curves") };
        assert_ne!(a.marker.unwrap().radius, b.marker.unwrap().radius);
        assert_ne!(a.line.unwrap().dash, b.line.unwrap().dash);
    }
}
