//! The ratio against the speed: what was found, its formulas, and what is proved around it.

use std::sync::Arc;

use jamsearch_check::bounds::{self, Bounds};
use jamsearch_check::{Ratio, known};
use jamsearch_figures::chart::{Chart, Series, Style};
use jamsearch_sim::Rational;
use jamsearch_sim::number::plain;

use super::legend::{MAX_CURVES, subject};
use super::trace::{Coordinates, float, trace};
use crate::pieces::Piece;
use crate::point::claim::Claim;
use crate::point::curve::Curve;
use crate::point::{Point, by_curve};

pub(super) const TITLE: &str = "Worst competitive ratio found";
/// Higher ratios are drawn at this height, so that they do not flatten the rest.
const CEILING: f64 = 6.0;

pub(super) fn draw(points: &[Point], pieces: &[Piece]) -> (Chart, Vec<Option<Coordinates>>) {
    let mut chart = Chart::new(TITLE, "speed s", "competitive ratio");
    let curves: Vec<&[Point]> = by_curve(points).take(MAX_CURVES).collect();
    let drawn: usize = curves.iter().map(|curve| curve.len()).sum();
    if drawn < points.len() {
        chart.title += &format!(", first {MAX_CURVES} curves");
    }
    for curve in &curves {
        chart.series.extend(found(curve, pieces));
        chart.series.push(certified(curve));
        let is_new = |band: &Series| chart.series.iter().all(|other| other.points != band.points);
        let band = theorem(curve).filter(is_new);
        chart.series.extend(band);
    }
    let has_upper = |point: &Point| point.paper().is_some_and(|paper| paper.upper.is_some());
    let studied = curves.iter().find(|curve| curve.iter().any(has_upper));
    chart.series.extend(studied.into_iter().flat_map(|curve| paper(curve)));

    for (_, height) in chart.series.iter_mut().flat_map(|series| &mut series.points) {
        if *height >= CEILING {
            *height = CEILING;
            chart.y_label = format!("competitive ratio (at {CEILING}: that or more)");
        }
    }
    let places = points.iter().enumerate().map(|(i, point)| place(point).filter(|_| i < drawn));
    (chart, places.collect())
}

fn place(point: &Point) -> Option<Coordinates> {
    let height = match point.finding.ratio() {
        Ratio::Finite(ratio) => float(&ratio).min(CEILING),
        Ratio::Infinite => CEILING,
    };
    Some((float(point.speed.as_ref()?), height))
}

fn name(curve: &Curve) -> String {
    format!("{}, sizes {}", subject(curve), curve.sizes)
}

/// A function over a curve's speeds.
fn across(points: &[Point], height: impl Fn(&Rational) -> Option<Rational>) -> Vec<Coordinates> {
    let speeds = || points.iter().filter_map(|point| point.speed.as_ref());
    speeds().min().zip(speeds().max()).map_or(Vec::new(), |(from, to)| trace(from, to, height))
}

/// A curve's points, and the lines of its pieces.
fn found(points: &[Point], pieces: &[Piece]) -> Vec<Series> {
    let curve = &points[0].curve;
    let own: Vec<&Piece> = pieces.iter().filter(|piece| Arc::ptr_eq(&piece.curve, curve)).collect();
    // A ratio that is barely above 1 cannot be told from 1 by eye.
    let barely = points.iter().rfind(|point| matches!(point.finding.claim, Some(Claim::Bids(_))));
    let note = match barely.and_then(|point| point.speed.as_ref()) {
        Some(speed) => format!(", above 1 up to speed {}", plain(speed)),
        None if own.is_empty() => String::new(),
        None => " (line: fitted)".into(),
    };
    let label = format!("{}: checked lower bounds{note}", name(curve));
    let series = |style, points| Series { label: label.clone(), style, points };
    let lines = own.chunk_by(|a, b| a.meets(b)).map(|chain| series(Style::Line, joined(chain)));
    let markers = series(Style::Markers, points.iter().filter_map(place).collect());
    [markers].into_iter().chain(lines).collect()
}

/// The lines of pieces that meet, with a jump from each to the next.
fn joined(chain: &[&Piece]) -> Vec<Coordinates> {
    let mut line: Vec<Coordinates> = Vec::new();
    for piece in chain {
        if let Some((x, _)) = line.last_mut() {
            *x = float(&piece.from);
        }
        line.extend(trace(&piece.from, &piece.to, |speed| piece.at(speed)));
    }
    line
}

/// The upper bounds that certificates prove on a list of sizes.
fn certified(points: &[Point]) -> Series {
    let bounds = points.iter().filter_map(|point| point.finding.upper.as_ref());
    Series {
        label: format!("{}: checked upper bounds", name(&points[0].curve)),
        style: Style::Crosses,
        points: bounds.map(|bound| (float(&bound.speed), float(&bound.ratio))).collect(),
    }
}

/// The upper bound that this project's theorems give a policy, which may be its exact ratio.
fn theorem(points: &[Point]) -> Option<Series> {
    let curve = &points[0].curve;
    let policy = curve.policy()?;
    let known = |speed: &Rational| known::policy(policy, &curve.sizes, speed);
    let mut speeds = points.iter().filter_map(|point| point.speed.as_ref());
    let label = match speeds.all(|speed| known(speed).exact().is_some()) {
        true => format!("{}: exact ratio (this project's theorem)", name(curve)),
        false => format!("{}: upper bound (this project's theorem)", curve.label),
    };
    let line = across(points, |speed| Some(known(speed).upper?.ratio));
    Some(Series { label, style: Style::Band, points: line })
}

fn paper(points: &[Point]) -> [Series; 2] {
    let curve = &points[0].curve;
    let bound = |which, style, pick: fn(Bounds) -> Option<Rational>| Series {
        label: format!("{}: the paper's {which} bound", name(curve)),
        style,
        points: across(points, |speed| pick(bounds::paper(curve.policy()?, &curve.sizes, speed))),
    };
    let mut lower = bound("lower", Style::Dashed, |bounds| Some(bounds.lower.ratio));
    if lower.points.iter().all(|(_, height)| *height == 1.0) {
        lower.points.clear();
    }
    [bound("upper", Style::Solid, |bounds| Some(bounds.upper?.ratio)), lower]
}
