//! Where everything in a chart goes, decided once for both formats. Lengths are in pixels from the top
//! left, and the whole width is that of one column of a paper.

use super::axis::{Axis, number};
use super::data::{Chart, Style, shown};
use super::labels::{self, Label};
use super::look::{self, Curve, Ink, Plot, Point};
use super::thinning;
use crate::text::{FONT, LINE, width, wrap};

pub(super) const WIDTH: f64 = 420.0;
/// The sides of the panels.
pub(super) const LEFT: f64 = 58.0;
pub(super) const RIGHT: f64 = WIDTH - 10.0;
const MARGIN: f64 = 6.0;
/// The heights of the main panel and of that for y − 1, and the gap between them.
const MAIN: f64 = 250.0;
const EXCESS: f64 = 160.0;
const BETWEEN: f64 = 10.0;
/// The room under the last panel for its ticks and its label.
const UNDER: f64 = 40.0;
/// The share of the lower panel that is added for the values that are only known to be above 1.
const ROW_ABOVE_ONE: f64 = 0.2;
/// On the logarithmic scale, a line has this many points for each factor of e.
const STEPS_IN_E: f64 = 4.0;
/// The length of a line in the legend.
const SAMPLE: f64 = 22.0;

pub(super) struct Layout {
    pub(super) height: f64,
    pub(super) title: Vec<Text>,
    pub(super) x: Axis,
    pub(super) x_ticks: Vec<f64>,
    pub(super) panels: Vec<Panel>,
    /// The legend's samples, in pixels, and its words with the notes.
    pub(super) samples: Vec<Plot>,
    pub(super) footer: Vec<Text>,
}

/// A line of text, by the left end of its baseline.
pub(super) struct Text {
    pub(super) at: Point,
    pub(super) text: String,
}

pub(super) struct Panel {
    pub(super) top: f64,
    pub(super) bottom: f64,
    x: Axis,
    pub(super) y: Axis,
    pub(super) y_label: String,
    pub(super) y_ticks: Vec<(f64, String)>,
    /// In the chart's coordinates, the lowest first.
    pub(super) plots: Vec<Plot>,
    pub(super) labels: Vec<Label>,
}

impl Panel {
    fn new(top: f64, height: f64, x: Axis, y: Axis, y_label: &str) -> Self {
        let ticks = y.ticks(height / (2.0 * LINE));
        Self {
            top,
            bottom: top + height,
            x,
            y,
            y_label: shown(y_label),
            y_ticks: ticks.into_iter().map(|tick| (tick, number(tick))).collect(),
            plots: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// The pixel of a point in the chart's coordinates.
    pub(super) fn place(&self, (x, y): Point) -> Point {
        let height = self.bottom - self.top;
        (LEFT + (RIGHT - LEFT) * self.x.share(x), self.bottom - height * self.y.share(y))
    }

    pub(super) fn placed(&self, plot: &Plot) -> Plot {
        Plot { points: plot.points.iter().map(|point| self.place(*point)).collect(), ..*plot }
    }
}

impl Layout {
    pub(super) fn of(chart: &Chart) -> Self {
        let curves = look::curves(chart);
        let (x, y) = chart.axes();
        let mut title = Vec::new();
        let top = write(&mut title, (LEFT, MARGIN), &shown(&chart.title)) + MARGIN;

        let mut main = Panel::new(top, MAIN, x, y, &chart.y_label);
        main.plots.extend(chart.region.iter().map(|(_, outline)| Plot::region(outline.clone())));
        main.plots.extend(look::plots(&curves, |curve| curve.points.to_vec()));
        let excess = chart
            .excess_label
            .as_ref()
            .and_then(|label| excess_panel(&curves, main.bottom + BETWEEN, x, label));
        let mut panels: Vec<Panel> = [main].into_iter().chain(excess).collect();
        let is_thinned = thinning::thin(&mut panels);

        let names = look::names(&curves);
        let unplaced = labels::place(&mut panels, &names);

        let height = panels[panels.len() - 1].bottom + UNDER;
        let mut layout = Self {
            height,
            title,
            x,
            x_ticks: x_ticks(&x),
            panels,
            samples: vec![],
            footer: vec![],
        };
        let named = unplaced.into_iter().map(|name| (name.text.clone(), name.inks.clone()));
        let region = chart.region.iter().map(|(label, _)| (shown(label), vec![Ink::REGION]));
        layout.add_legend(named.chain(region));
        layout.add_legend(chart.key.iter().map(|(style, text)| (shown(text), look::key(*style))));
        let thinned = is_thinned.then_some("Markers that would hide each other are left out.");
        let notes: Vec<&str> = chart.notes.iter().map(String::as_str).chain(thinned).collect();
        layout.height =
            write(&mut layout.footer, (MARGIN, layout.height), &notes.join(" ")) + MARGIN;
        layout
    }

    /// Entries side by side, for as long as they fit.
    fn add_legend(&mut self, entries: impl Iterator<Item = (String, Vec<Ink>)>) {
        let mut left = WIDTH;
        let mut top = self.height;
        for (text, inks) in entries {
            let length = SAMPLE + MARGIN + width(&text);
            if left + length > WIDTH - MARGIN {
                left = MARGIN;
                top = self.height;
            }
            let middle = top + LINE / 2.0;
            self.samples.extend(inks.into_iter().map(|ink| sample(ink, left, middle)));
            self.height = write(&mut self.footer, (left + SAMPLE + MARGIN, top), &text) + 2.0;
            left += length + 2.0 * MARGIN;
        }
    }
}

/// Writes text from a top left corner to the right edge, and returns the height below it.
fn write(texts: &mut Vec<Text>, (left, mut top): Point, text: &str) -> f64 {
    for text in wrap(&crate::escape::one_line(text, usize::MAX), WIDTH - MARGIN - left) {
        texts.push(Text { at: (left, top + FONT - 0.5), text });
        top += LINE;
    }
    top
}

fn sample(ink: Ink, left: f64, y: f64) -> Plot {
    let right = left + SAMPLE;
    let points = match ink {
        Ink::Fill(_) => vec![(left, y - 5.0), (right, y - 5.0), (right, y + 5.0), (left, y + 5.0)],
        Ink::Line(_) => vec![(left, y), (right, y)],
        Ink::Marks(_) => vec![(left + SAMPLE / 2.0, y)],
    };
    Plot { ink, points, name: None }
}

/// As many ticks as leave room for their numbers.
fn x_ticks(x: &Axis) -> Vec<f64> {
    let fits = |ticks: &Vec<f64>| {
        ticks.windows(2).all(|pair| {
            let room = (x.share(pair[1]) - x.share(pair[0])) * (RIGHT - LEFT);
            (width(&number(pair[0])) + width(&number(pair[1]))) / 2.0 + MARGIN <= room
        })
    };
    [9.0, 6.0, 4.0].into_iter().map(|steps| x.ticks(steps)).find(fits).unwrap_or(x.ticks(2.5))
}

/// y − 1 on a logarithmic scale, unless no marker is above 1. Its range ends a little under the
/// lowest marker, since a line may tend to 1. Markers at 1 are left out.
fn excess_panel(curves: &[Curve<'_>], top: f64, x: Axis, label: &str) -> Option<Panel> {
    let excesses = |curve: &Curve<'_>| -> Vec<f64> {
        curve.points.iter().map(|(_, y)| y - 1.0).filter(|excess| *excess > 0.0).collect()
    };
    let marked = curves.iter().filter(|curve| curve.marker.is_some()).flat_map(excesses);
    let least = marked.reduce(f64::min)?;
    let mut y = Axis::around(curves.iter().flat_map(excesses).filter(|e| *e >= least / 2.0), true);
    let has_row = curves.iter().any(|curve| curve.style == Style::AboveOne);
    if has_row {
        y = y.lowered(ROW_ABOVE_ONE);
    }
    let mut panel = Panel::new(top, EXCESS, x, y, label);
    let row = y.at(ROW_ABOVE_ONE / 3.0);
    if has_row {
        panel.y_ticks.retain(|(tick, _)| y.share(*tick) > ROW_ABOVE_ONE * 0.8);
        panel.y_ticks.insert(0, (row, "> 0".into()));
    }
    let bottom = y.at(0.0);
    panel.plots = look::plots(curves, |curve| {
        let points = curve.points.iter().map(|(x, y)| (*x, y - 1.0));
        match curve.style {
            Style::AboveOne => points.map(|(x, _)| (x, row)).collect(),
            Style::Gap => points.map(|(x, y)| (x, y.max(bottom))).collect(),
            _ if curve.marker.is_some() => points.filter(|(_, y)| *y > 0.0).collect(),
            _ => bent(&cut_off(&points.collect::<Vec<_>>(), bottom)),
        }
    });
    Some(panel)
}

/// The part of a line above a height, with the places where it crosses that.
fn cut_off(line: &[Point], bottom: f64) -> Vec<Point> {
    let mut above = Vec::from_iter(line.first().copied().filter(|(_, y)| *y >= bottom));
    for pair in line.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        if (from.1 < bottom) != (to.1 < bottom) {
            above.push((from.0 + (to.0 - from.0) * (bottom - from.1) / (to.1 - from.1), bottom));
        }
        if to.1 >= bottom {
            above.push(to);
        }
    }
    above
}

/// A line with further points on it, so that it keeps its course on a logarithmic scale.
fn bent(line: &[Point]) -> Vec<Point> {
    let mut points = Vec::from_iter(line.first().copied());
    for pair in line.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        let factor = to.1 / from.1;
        let parts = if from.0 == to.0 { 1 } else { (factor.ln().abs() * STEPS_IN_E).ceil() as i32 };
        for part in 1..parts {
            let y = from.1 * factor.powf(f64::from(part) / f64::from(parts));
            points.push((from.0 + (to.0 - from.0) * (y - from.1) / (to.1 - from.1), y));
        }
        points.push(to);
    }
    points
}
