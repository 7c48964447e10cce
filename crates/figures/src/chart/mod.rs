//! Charts of one quantity against another, as SVG and for pgfplots.
//!
//! No curve hides an equal one: wide lines lie under thin ones, solid under dashed, and hollow
//! markers of different sizes nest. Each curve has its own colour, marker and dash, so a chart also
//! reads in grey. The legend is below the plot, where it cannot cover anything.

mod axis;
mod data;
mod look;
mod pgfplots;
mod svg;

pub use data::{Chart, Link, Series, Style};

impl Chart {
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
    fn equal_curves_differ_in_size_dash_or_width() {
        let points: &[_] = &[(1.0, 2.0), (2.0, 1.0)];
        let styles = [Style::Points, Style::Band, Style::Points, Style::Band];
        let chart = chart(&styles.map(|style| ("equal", style, points)));
        let [a, under, b, over] = &look::curves(&chart)[..] else { panic!("four curves") };
        assert!(under.line.unwrap().width > over.line.unwrap().width);
        assert_ne!(a.marker.unwrap().radius, b.marker.unwrap().radius);
        assert_ne!(a.line.unwrap().dash, b.line.unwrap().dash);
    }
}
