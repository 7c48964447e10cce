//! Charts of one quantity against another, as SVG.
//!
//! Each series has its own colour and its own marker or dash, so a chart also reads in grey. The
//! legend is below the plot, where it cannot cover anything.

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const SHADE: RGBColor = RGBColor(247, 220, 160);
const FONT: &str = "sans-serif";
const WIDTH: u32 = 760;
const PLOT_HEIGHT: u32 = 440;
const LEGEND_ROW: u32 = 22;
const MAX_LABEL: usize = 72;

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A solid black line, for a published bound.
    Solid,
    /// A dashed black line, for another.
    Dashed,
    /// Coloured markers joined by a thin line, for results.
    Points,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// Its points, in increasing order of x. All are finite.
    pub points: Vec<(f64, f64)>,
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
    /// The curves, the last on top.
    pub series: Vec<Series>,
    /// A shaded region: its entry in the legend, and its outline.
    pub region: Option<(String, Vec<(f64, f64)>)>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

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
        let mut svg = String::new();
        let rows = self.series.len() as u32 + u32::from(self.region.is_some());
        let size = (WIDTH, PLOT_HEIGHT + LEGEND_ROW * rows + 10);
        let drawn = self.draw(&SVGBackend::with_string(&mut svg, size).into_drawing_area());
        drawn.expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, area: &Area<'_>) -> Drawn {
        area.fill(&WHITE)?;
        let (plot, legend) = area.split_vertically(PLOT_HEIGHT);
        if self.log_x {
            let powers = self.extent(|(x, _)| x.log10());
            self.plot(&plot, (10f64.powf(powers.start)..10f64.powf(powers.end)).log_scale())?;
        } else {
            self.plot(&plot, self.extent(|(x, _)| *x))?;
        }
        self.legend(&legend)?;
        area.present()
    }

    /// The range of one coordinate, with a margin.
    fn extent(&self, coordinate: impl Fn(&(f64, f64)) -> f64) -> std::ops::Range<f64> {
        let values = self.series.iter().flat_map(|series| &series.points).map(coordinate);
        let (least, most) = values
            .map(|v| (v, v))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((1.0, 1.0));
        let margin = if most - least > 1e-6 * most.abs() {
            (most - least) * 0.04
        } else {
            0.1 * most.abs().max(1.0)
        };
        least - margin..most + margin
    }

    /// Each series, with its number among those that have markers.
    fn numbered(&self) -> impl Iterator<Item = (&Series, usize)> {
        let before = |i: usize| {
            self.series[..i].iter().filter(|series| series.style == Style::Points).count()
        };
        self.series.iter().enumerate().map(move |(i, series)| (series, before(i)))
    }

    fn plot<X>(&self, area: &Area<'_>, x_range: X) -> Drawn
    where
        X: AsRangedCoord<Value = f64>,
        X::CoordDescType: ValueFormatter<f64>,
    {
        let mut chart = ChartBuilder::on(area)
            .caption(shown(&self.title), (FONT, 21))
            .margin(12)
            .margin_right(24)
            .x_label_area_size(48)
            .y_label_area_size(68)
            .build_cartesian_2d(x_range, self.extent(|(_, y)| *y))?;
        let tick = |value: &f64| match value.abs() {
            ..1e6 => ((value * 1e6).round() / 1e6).to_string(),
            _ => format!("{value:.1e}"),
        };
        chart
            .configure_mesh()
            .x_desc(shown(&self.x_label))
            .y_desc(shown(&self.y_label))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 18))
            .max_light_lines(0)
            .bold_line_style(RGBColor(225, 225, 225))
            .draw()?;
        if let Some((_, outline)) = &self.region {
            chart.draw_series([Polygon::new(outline.clone(), SHADE)])?;
        }
        for (series, number) in self.numbered() {
            let pixels: Vec<(i32, i32)> =
                series.points.iter().map(|point| chart.backend_coord(point)).collect();
            curve(area, series.style, number, &pixels, &pixels)?;
        }
        Ok(())
    }

    fn legend(&self, area: &Area<'_>) -> Drawn {
        let middle = |row: usize| (row as u32 * LEGEND_ROW + LEGEND_ROW / 2) as i32;
        let label = |row, text: &str| {
            area.draw(&Text::new(shown(text), (130, middle(row) - 6), (FONT, 17)))
        };
        for (row, (series, number)) in self.numbered().enumerate() {
            curve(
                area,
                series.style,
                number,
                &[(80, middle(row)), (120, middle(row))],
                &[(100, middle(row))],
            )?;
            label(row, &series.label)?;
        }
        if let Some((text, _)) = &self.region {
            let row = self.series.len();
            area.draw(&Rectangle::new(
                [(80, middle(row) - 7), (120, middle(row) + 7)],
                SHADE.filled(),
            ))?;
            label(row, text)?;
        }
        Ok(())
    }
}

fn curve(
    area: &Area<'_>,
    style: Style,
    number: usize,
    line: &[(i32, i32)],
    markers: &[(i32, i32)],
) -> Drawn {
    let colour = COLOURS[number % COLOURS.len()];
    match style {
        Style::Solid => return area.draw(&PathElement::new(line, BLACK.stroke_width(2))),
        Style::Dashed => {
            return area.draw(&plotters::element::DashedPathElement::new(
                line.to_vec(),
                7,
                5,
                BLACK.stroke_width(2),
            ));
        }
        Style::Points => area.draw(&PathElement::new(line, colour))?,
    }
    // Five shapes and six colours give thirty different pairs.
    let corners: &[(i32, i32)] = match number % 5 {
        0 => {
            return markers
                .iter()
                .try_for_each(|at| area.draw(&Circle::new(*at, 4, colour.filled())));
        }
        1 => &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
        2 => &[(0, -6), (5, 4), (-5, 4)],
        3 => &[(0, -6), (5, 0), (0, 6), (-5, 0)],
        _ => &[(0, 6), (5, -4), (-5, -4)],
    };
    let shape =
        |(x, y): &(i32, i32)| corners.iter().map(|(dx, dy)| (x + dx, y + dy)).collect::<Vec<_>>();
    markers.iter().try_for_each(|at| area.draw(&Polygon::new(shape(at), colour.filled())))
}

/// Users' text, cut to fit and without the characters that XML forbids. The back end escapes it.
fn shown(text: &str) -> String {
    let allowed =
        |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    let mut shown: String = text.chars().take(MAX_LABEL).map(allowed).collect();
    shown.extend(text.chars().nth(MAX_LABEL).map(|_| '…'));
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stays_text() {
        let mut chart = Chart::new("t", "x", "y");
        let label = "<script>&\u{1}".into();
        chart.series.push(Series { label, style: Style::Points, points: vec![(1.0, 1.0)] });
        let svg = chart.to_svg();
        assert!(svg.contains("&lt;script&gt;&amp; ") && !svg.contains("<script"), "{svg}");
    }
}
