//! Writes a chart as SVG. Coordinates keep fractions of a pixel, so lines are smooth at any size.

use std::f64::consts::{SQRT_2, TAU};

use super::axis::{Axis, number};
use super::data::{Chart, Link, shown};
use super::look::{self, Colour, Curve, Marker, MarkerShape, Pen, Point, SHADE};
use crate::escape;

const WIDTH: f64 = 760.0;
/// The edges of the plot, and where the legend starts.
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 420.0;
const LEGEND: f64 = BOTTOM + 62.0;
const LEGEND_ROW: f64 = 22.0;

const GRID: Pen = Pen { colour: [230; 3], width: 1.0, dash: &[] };
const FRAME: Pen = Pen { colour: [60; 3], width: 1.0, dash: &[] };

pub(super) fn write(chart: &Chart, links: &[Link]) -> String {
    let curves = look::curves(chart);
    let (x, y) = chart.axes();
    let place = |(at, height): &Point| {
        (LEFT + (RIGHT - LEFT) * x.share(*at), BOTTOM - (BOTTOM - TOP) * y.share(*height))
    };
    let placed = |points: &[Point]| points.iter().map(place).collect::<Vec<_>>();
    let mut body = String::new();
    body.extend(chart.region.iter().map(|(_, outline)| shaded(&placed(outline))));
    body += &frame(chart, &x, &y);
    for curve in look::layered(&curves) {
        body.extend(curve.lines().into_iter().map(|(points, pen)| line(&placed(points), pen)));
        body.extend(curve.mark().map(|marker| markers(&placed(curve.points), marker)));
    }
    for Link { at, href, title } in links {
        let ((x, y), href, title) = (place(at), escape::xml(href), escape::xml(&shown(title)));
        body += &format!(
            "<a href=\"{href}\"><title>{title}</title><circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"9\" fill=\"transparent\"/></a>\n"
        );
    }
    let (legend, height) = legend(chart, &curves);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"13\" stroke-linejoin=\"round\">\n\
         <title>{}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n{body}{legend}</svg>\n",
        escape::xml(&shown(&chart.title))
    )
}

/// The grid, the axes and their texts.
fn frame(chart: &Chart, x: &Axis, y: &Axis) -> String {
    const CENTRED: &str = " text-anchor=\"middle\"";
    let mut svg = String::new();
    for tick in x.ticks() {
        let at = LEFT + (RIGHT - LEFT) * x.share(tick);
        svg += &line(&[(at, TOP), (at, BOTTOM)], GRID);
        svg += &text((at, BOTTOM + 18.0), CENTRED, &number(tick));
    }
    for tick in y.ticks() {
        let at = BOTTOM - (BOTTOM - TOP) * y.share(tick);
        svg += &line(&[(LEFT, at), (RIGHT, at)], GRID);
        svg += &text((LEFT - 7.0, at + 4.5), " text-anchor=\"end\"", &number(tick));
    }
    let middle = (LEFT + RIGHT) / 2.0;
    let upright = format!("{CENTRED} transform=\"rotate(-90)\"");
    svg + &line(&[(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], FRAME)
        + &text((middle, TOP - 14.0), &format!("{CENTRED} font-size=\"16\""), &chart.title)
        + &text((middle, BOTTOM + 39.0), CENTRED, &chart.x_label)
        + &text((-(TOP + BOTTOM) / 2.0, 20.0), &upright, &chart.y_label)
}

/// The legend, and the height at which it ends.
fn legend(chart: &Chart, curves: &[Curve<'_>]) -> (String, f64) {
    let (left, right) = (LEFT, LEFT + 40.0);
    let (mut svg, mut y) = (String::new(), LEGEND);
    for (label, pen, marker) in look::legend(curves) {
        svg.extend(pen.map(|pen| line(&[(left, y), (right, y)], pen)));
        svg.extend(marker.map(|marker| markers(&[((left + right) / 2.0, y)], marker)));
        svg += &text((right + 10.0, y + 4.5), "", label);
        y += LEGEND_ROW;
    }
    if let Some((label, _)) = &chart.region {
        svg += &shaded(&[(left, y - 7.0), (right, y - 7.0), (right, y + 7.0), (left, y + 7.0)]);
        svg += &text((right + 10.0, y + 4.5), "", label);
        y += LEGEND_ROW;
    }
    (svg, y)
}

fn text((x, y): Point, attributes: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>\n", escape::xml(&shown(text)))
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn stroke(Pen { colour, width, dash }: Pen) -> String {
    let mut stroke = format!("fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"", hex(colour));
    if !dash.is_empty() {
        let lengths: Vec<String> = dash.iter().map(f64::to_string).collect();
        stroke += &format!(" stroke-dasharray=\"{}\"", lengths.join(" "));
    }
    stroke
}

fn line(points: &[Point], pen: Pen) -> String {
    format!("<polyline points=\"{}\" {}/>\n", coordinates(points), stroke(pen))
}

fn shaded(outline: &[Point]) -> String {
    format!("<polygon points=\"{}\" fill=\"{}\"/>\n", coordinates(outline), hex(SHADE))
}

fn markers(points: &[Point], Marker { shape, radius, pen }: Marker) -> String {
    let one = |&(x, y): &Point| {
        // The first corner is a share of a turn from the top. Corners reach past a circle's radius.
        let regular = |corners: u8, first: f64| {
            let angles = (0..corners).map(|i| TAU * (first + f64::from(i) / f64::from(corners)));
            let corner = |a: f64| (x + 1.3 * radius * a.sin(), y - 1.3 * radius * a.cos());
            let corners: Vec<Point> = angles.map(corner).collect();
            format!("<polygon points=\"{}\"/>\n", coordinates(&corners))
        };
        match shape {
            MarkerShape::Circle => {
                format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.1}\"/>\n")
            }
            MarkerShape::Square => regular(4, 0.125),
            MarkerShape::Triangle => regular(3, 0.0),
            MarkerShape::Diamond => regular(4, 0.0),
            MarkerShape::Pentagon => regular(5, 0.0),
            MarkerShape::Cross => {
                let arm = radius / SQRT_2;
                line(&[(x - arm, y - arm), (x + arm, y + arm)], pen)
                    + &line(&[(x - arm, y + arm), (x + arm, y - arm)], pen)
            }
            MarkerShape::Bar => line(&[(x - radius, y), (x + radius, y)], pen),
        }
    };
    format!("<g {}>\n{}</g>\n", stroke(pen), points.iter().map(one).collect::<String>())
}
