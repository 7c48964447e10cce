//! Writes a chart as SVG. Coordinates keep fractions of a pixel, so lines are smooth at any size.

use std::f64::consts::{SQRT_2, TAU};

use super::axis::number;
use super::data::{Chart, Link, shown};
use super::labels::{Align, Label};
use super::layout::{LEFT, Layout, Panel, RIGHT, WIDTH};
use super::look::{Colour, Ink, Marker, MarkerShape, Pen, Plot, Point};
use crate::escape;
use crate::text::FONT;

/// On a screen the chart is this much larger than in a column.
const ZOOM: f64 = 1.25;
const GRID: Pen = Pen { colour: [232; 3], width: 0.7, dash: &[] };
const FRAME: Pen = Pen { colour: [60; 3], width: 0.7, dash: &[] };
const CENTRED: &str = " text-anchor=\"middle\"";
const ENDING: &str = " text-anchor=\"end\"";

pub(super) fn write(chart: &Chart, links: &[Link]) -> String {
    let layout = Layout::of(chart);
    let mut body = String::new();
    for panel in &layout.panels {
        body += &frame(panel, &layout);
        body.extend(panel.plots.iter().map(|plot| drawn(&panel.placed(plot))));
        body.extend(panel.labels.iter().map(label));
    }
    let bottom = layout.panels[layout.panels.len() - 1].bottom;
    for tick in &layout.x_ticks {
        body += &text((across(&layout, *tick), bottom + 15.0), CENTRED, &number(*tick));
    }
    body += &text(((LEFT + RIGHT) / 2.0, bottom + 31.0), CENTRED, &shown(&chart.x_label));
    body.extend(layout.samples.iter().map(drawn));
    body.extend(
        layout.title.iter().chain(&layout.footer).map(|line| text(line.at, "", &line.text)),
    );
    for Link { at, href, title } in links {
        let (x, y) = layout.panels[0].place(*at);
        let [href, title] = [escape::xml(href), escape::xml(&shown(title))];
        body += &format!(
            "<a href=\"{href}\"><title>{title}</title><circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"6\" fill=\"transparent\"/></a>\n"
        );
    }
    let height = layout.height.ceil();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"{FONT}\" stroke-linejoin=\"round\">\n\
         <title>{}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n{body}</svg>\n",
        WIDTH * ZOOM,
        height * ZOOM,
        escape::xml(&shown(&chart.title))
    )
}

fn across(layout: &Layout, x: f64) -> f64 {
    LEFT + (RIGHT - LEFT) * layout.x.share(x)
}

/// The grid, the axes and the texts of the vertical one.
fn frame(panel: &Panel, layout: &Layout) -> String {
    let Panel { top, bottom, .. } = *panel;
    let mut svg = String::new();
    for tick in &layout.x_ticks {
        let at = across(layout, *tick);
        svg += &line(&[(at, top), (at, bottom)], GRID);
    }
    for (tick, name) in &panel.y_ticks {
        let at = bottom - (bottom - top) * panel.y.share(*tick);
        svg += &line(&[(LEFT, at), (RIGHT, at)], GRID);
        svg += &text((LEFT - 4.0, at + 4.0), ENDING, name);
    }
    let upright = format!("{CENTRED} transform=\"rotate(-90)\"");
    svg + &line(&[(LEFT, top), (LEFT, bottom), (RIGHT, bottom)], FRAME)
        + &text((-(top + bottom) / 2.0, 11.0), &upright, &panel.y_label)
}

fn label(label: &Label) -> String {
    let anchor = match label.align {
        Align::Left => "",
        Align::Centre => CENTRED,
        Align::Right => ENDING,
    };
    let attributes = format!("{anchor} fill=\"{}\"", hex(label.colour));
    let lines: String = label.lines.iter().map(|(at, line)| text(*at, &attributes, line)).collect();
    line(&label.pointer, Pen { colour: label.colour, ..FRAME }) + &lines
}

fn drawn(Plot { ink, points, .. }: &Plot) -> String {
    match *ink {
        // The edge shows an area that has no height.
        Ink::Fill(colour) => {
            format!(
                "<polygon points=\"{}\" fill=\"{1}\" stroke=\"{1}\"/>\n",
                coordinates(points),
                hex(colour)
            )
        }
        Ink::Line(pen) => line(points, pen),
        Ink::Marks(marker) => markers(points, marker),
    }
}

fn text((x, y): Point, attributes: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>\n", escape::xml(text))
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
