//! Charts of one quantity against another, as SVG and for pgfplots.
//!
//! A chart is as wide as one column of a paper, and reads in grey: each curve has its own marker, and
//! its name beside it. No curve hides an equal one: wide lines lie under thin ones, solid under dashed,
//! and hollow markers of different sizes nest.
//!
//! `data` is what the caller gives. `look` chooses the pens, `layout` the panels and the legend,
//! `thinning` the points that are kept and `labels` the places of the names. `svg` and `pgfplots` only
//! write that out.

mod axis;
mod data;
mod labels;
mod layout;
mod look;
mod pgfplots;
mod svg;
mod thinning;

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
        let svg = chart.to_svg();
        let tex = chart.to_tex();
        assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains("<script"), "{svg}");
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
    fn equal_curves_differ_in_size_or_width() {
        let points: &[_] = &[(1.0, 2.0), (2.0, 1.0)];
        let styles = [Style::Points, Style::Band, Style::Points, Style::Band];
        let chart = chart(&styles.map(|style| ("equal", style, points)));
        let [a, under, b, over] = &look::curves(&chart)[..] else { panic!("four curves") };
        assert!(under.line.unwrap().width > over.line.unwrap().width);
        assert_ne!(a.marker.unwrap().radius, b.marker.unwrap().radius);
    }

    /// The texts that stand beside the curves, and those under the chart.
    fn texts(chart: &Chart) -> [Vec<String>; 2] {
        let layout = layout::Layout::of(chart);
        let beside = layout.panels[0].labels.iter().map(|label| label.lines[0].1.clone());
        [beside.collect(), layout.footer.into_iter().map(|line| line.text).collect()]
    }

    #[test]
    fn a_curve_is_named_where_it_is_alone_or_else_in_the_legend() {
        let upper: &[_] = &[(1.0, 3.0), (2.0, 2.0), (3.0, 1.8)];
        let lower: &[_] = &[(1.0, 3.0), (2.0, 1.4), (3.0, 1.0)];
        let series =
            [("a", upper), ("b", lower), ("c", lower)].map(|(l, p)| (l, Style::Markers, p));
        assert_eq!(texts(&chart(&series)), [vec!["a"], vec!["b", "c"]]);
    }

    #[test]
    fn no_name_stands_in_another_curve_s_area() {
        let everything: &[_] = &[(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)];
        let chart = chart(&[
            ("a", Style::Markers, &[(1.0, 1.0)]),
            ("a", Style::Gap, everything),
            ("b", Style::Markers, &[(2.0, 2.0)]),
        ]);
        assert_eq!(texts(&chart), [["a"], ["b"]]);
    }

    #[test]
    fn the_second_panel_parts_what_is_barely_above_1_from_1() {
        let mut chart = chart(&[
            ("a", Style::Markers, &[(1.0, 3.0), (2.0, 1.001), (4.0, 1.0)]),
            ("a", Style::AboveOne, &[(3.0, 1.0)]),
        ]);
        chart.excess_label = Some("y − 1".into());
        let layout = layout::Layout::of(&chart);
        let panel = &layout.panels[1];
        let [measured, barely] = [0, 1].map(|i| &panel.plots[i].points);
        assert_eq!(
            measured.iter().map(|(_, y)| axis::number(*y)).collect::<Vec<_>>(),
            ["2", "0.001"]
        );
        assert_eq!(panel.y_ticks[0], (barely[0].1, "> 0".into()));
        assert!(barely[0].1 < 0.0005);
    }

    #[test]
    fn many_points_are_thinned_and_the_chart_says_so() {
        let curve = |k: i32| (0..10_000).map(move |i| (f64::from(i), f64::from(i * k % 977)));
        let curves: Vec<Vec<_>> = (1..=30).map(|k| curve(k).collect()).collect();
        let series: Vec<_> =
            curves.iter().map(|points| ("a", Style::Markers, &points[..])).collect();
        let tex = chart(&series).to_tex();
        assert!(tex.matches('(').count() < 3_100 && tex.contains("are left out"));
    }
}
