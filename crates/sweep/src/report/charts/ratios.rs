//! The ratio against the speed: what was found, its formulas, and what is proved around it.

use std::sync::Arc;

use jamsearch_check::Ratio;
use jamsearch_check::certificate::Algorithms;
use jamsearch_figures::chart::{Chart, Series, Style};
use jamsearch_sim::Rational;
use jamsearch_sim::number::plain;

use super::gap;
use super::legend::{MAX_CURVES, Names, owner};
use super::trace::{Coordinates, float, trace};
use crate::pieces::Piece;
use crate::point::standing::Theorems;
use crate::point::{Point, by_curve};

pub(super) const TITLE: &str = "Worst competitive ratio found";
/// Higher ratios are drawn at this height, so that they do not flatten the rest.
const CEILING: f64 = 6.0;

/// What each style means. The key has those that are drawn.
const KEY: [(Style, &str); 5] = [
    (Style::Markers, "checked lower bound"),
    (Style::Crosses, "checked upper bound"),
    (Style::Theorem, "this project's theorem"),
    (Style::Line, "fitted formula"),
    (Style::Gap, "between proved bounds"),
];

pub(super) fn draw(points: &[Point], pieces: &[Piece]) -> (Chart, Vec<Option<Coordinates>>) {
    let curves: Vec<&[Point]> = by_curve(points).take(MAX_CURVES).collect();
    let drawn = &points[..curves.iter().map(|curve| curve.len()).sum()];
    let names = Names::of(curves.iter().map(|curve| &*curve[0].curve));
    let mut chart =
        Chart::new(&format!("{TITLE}{}", names.shared()), "speed s", "competitive ratio");
    chart.excess_label = Some("ratio − 1, log scale".into());
    if drawn.len() < points.len() {
        chart.notes.push(format!("Only the first {MAX_CURVES} curves are drawn."));
    }
    let is_studied = |point: &Point| {
        point.curve.policy().is_some() && point.paper().is_some_and(|paper| paper.upper.is_some())
    };
    let studied = curves.iter().copied().find(|curve| curve.iter().any(is_studied));
    for curve in &curves {
        let name = names.name(&curve[0].curve);
        match curve[0].curve.algorithms() {
            Algorithms::Policy(_) => {
                add_policy(&mut chart, &name, curve, pieces);
                add_theorem(&mut chart, curve, studied);
            }
            _ => add_best(&mut chart, &name, curve, &curves),
        }
    }
    if let Some(curve) = studied {
        let mut whose = String::new();
        if curves.len() > 1 {
            whose = format!(" ({})", names.name(&curve[0].curve));
        }
        add_paper(&mut chart, &whose, curve);
    }
    add_caveats(&mut chart, drawn);
    chart.series.retain(|series| series.style == Style::Markers || !series.points.is_empty());
    let is_drawn = |style| {
        let has = |style| chart.series.iter().any(|s| s.style == style && !s.points.is_empty());
        has(style) || (style == Style::Markers && has(Style::AboveOne))
    };
    let key = KEY.into_iter().filter(|(style, _)| is_drawn(*style));
    chart.key = key.map(|(style, meaning)| (style, meaning.into())).collect();

    let mut places: Vec<_> = drawn.iter().map(place).collect();
    places.resize(points.len(), None);
    (chart, places)
}

fn place(point: &Point) -> Option<Coordinates> {
    let height = match point.finding.ratio() {
        Ratio::Finite(ratio) => float(&ratio).min(CEILING),
        Ratio::Infinite => CEILING,
    };
    Some((float(point.speed.as_ref()?), height))
}

fn add(chart: &mut Chart, label: &str, style: Style, lines: Vec<Vec<Coordinates>>) {
    chart.series.extend(lines.into_iter().map(|points| Series {
        label: label.into(),
        style,
        points,
    }));
}

/// The lines of a function over a curve's speeds.
fn across(
    points: &[Point],
    height: impl Fn(&Rational) -> Option<Rational>,
) -> Vec<Vec<Coordinates>> {
    let speeds = || points.iter().filter_map(|point| point.speed.as_ref());
    speeds().min().zip(speeds().max()).map_or(Vec::new(), |(from, to)| trace(from, to, height))
}

/// What the theorems say of a curve, at any speed.
fn theorems(points: &[Point], speed: &Rational) -> Theorems {
    Theorems::of(points[0].curve.algorithms(), &points[0].curve.sizes, speed)
}

/// Whether this project's theorems give a curve's ratio at all its speeds.
fn is_exact(points: &[Point]) -> bool {
    points.iter().filter_map(Point::theorems).all(|by| by.known.exact().is_some())
}

/// The upper bounds that certificates prove.
fn certified(points: &[Point]) -> Vec<Coordinates> {
    let place = |point: &Point| {
        Some((float(point.speed.as_ref()?), float(&point.certified_upper()?.ratio)))
    };
    points.iter().filter_map(place).collect()
}

/// One policy: both sides' certificates, and its exact ratio or else its formulas.
fn add_policy(chart: &mut Chart, name: &str, points: &[Point], pieces: &[Piece]) {
    let is_exact = is_exact(points);
    let name = if is_exact { format!("{name} (exact)") } else { name.into() };
    add(chart, &name, Style::Markers, vec![points.iter().filter_map(place).collect()]);
    add(chart, &name, Style::Crosses, vec![certified(points)]);
    if is_exact {
        let exact = |speed: &Rational| Some(theorems(points, speed).known.upper?.ratio);
        add(chart, &name, Style::Theorem, across(points, exact));
    } else {
        let own = pieces.iter().filter(|piece| Arc::ptr_eq(&piece.curve, &points[0].curve));
        let own: Vec<&Piece> = own.collect();
        add(chart, &name, Style::Line, own.chunk_by(|a, b| a.meets(b)).map(joined).collect());
    }
}

/// This project's upper bound for a policy, where it is below any line that the paper has for it.
fn add_theorem(chart: &mut Chart, points: &[Point], studied: Option<&[Point]>) {
    if is_exact(points) {
        return;
    }
    let policy = owner(&points[0].curve);
    let studied = studied.filter(|studied| owner(&studied[0].curve) == policy);
    let mut lines = across(points, |speed| {
        let paper = studied.and_then(|studied| theorems(studied, speed).paper.upper);
        let ours = theorems(points, speed).known.upper?.ratio;
        paper.is_none_or(|paper| ours < paper.ratio).then_some(ours)
    });
    // One policy on several classes of sizes often has the same bound on all.
    let drawn = || chart.series.iter().filter(|drawn| drawn.style == Style::Theorem);
    lines.retain(|line| drawn().all(|drawn| drawn.points != *line));
    add(chart, &format!("upper bound for {policy}"), Style::Theorem, lines);
}

/// The lines of pieces that meet, with a jump from each to the next.
fn joined(chain: &[&Piece]) -> Vec<Coordinates> {
    let mut line: Vec<Coordinates> = Vec::new();
    for piece in chain {
        if let Some((x, _)) = line.last_mut() {
            *x = float(&piece.from);
        }
        line.extend(trace(&piece.from, &piece.to, |speed| piece.at(speed)).concat());
    }
    line
}

/// The best deterministic or randomised algorithm: both sides' certificates, and the gap between.
fn add_best(chart: &mut Chart, name: &str, points: &[Point], all: &[&[Point]]) {
    let curve = &points[0].curve;
    // Finding nothing says nothing, so such a point has no marker.
    let found = points.iter().filter(|point| point.finding.claim.is_some());
    let (barely, measured): (Vec<&Point>, _) = found.partition(|p| p.finding.is_only_above_one());
    for (style, points) in [(Style::Markers, &measured), (Style::AboveOne, &barely)] {
        add(chart, name, style, vec![points.iter().copied().filter_map(place).collect()]);
    }
    let is_randomised = matches!(curve.algorithms(), Algorithms::Randomised);
    let has_band_above = is_randomised
        && all.iter().map(|other| &other[0].curve).any(|other| {
            matches!(other.algorithms(), Algorithms::Deterministic) && other.sizes == curve.sizes
        });
    // With coins the certificates from above are Debt's too, so that band's crosses stand for both.
    if !has_band_above {
        add(chart, name, Style::Crosses, vec![certified(points)]);
    }
    // Where the theorems give the ratio, the band has no width.
    let exact = |speed: &Rational| {
        let by = theorems(points, speed);
        (by.are_exact() && !by.lower().ratio.is_one()).then(|| by.lower().ratio.clone())
    };
    let mut lines = across(points, exact);
    lines.retain(|line| line.len() > 1);
    add(chart, name, Style::Theorem, lines);
    match points {
        _ if has_band_above => {}
        [only] if only.upper_side() != only.certified_upper() => {
            let upper = only.speed.iter().zip(only.upper()).map(|(x, y)| (float(x), float(&y)));
            add(chart, "upper bound, by a theorem", Style::Solid, vec![upper.collect()]);
        }
        _ => add(chart, name, Style::Gap, vec![gap::outline(points)]),
    }

    let mut facts = Vec::new();
    if let Some(speed) = barely.iter().filter_map(|point| point.speed.as_ref()).max() {
        facts.push(format!("above 1 up to speed {}", plain(speed)));
    }
    if is_randomised {
        let top = if points.len() > 1 { "the band's top" } else { "the upper bound" };
        facts.push(format!("at most {top}"));
    }
    let optimal = points.iter().filter_map(|point| {
        let upper = point.upper_side().filter(|upper| upper.ratio.is_one())?;
        Some((point.speed.as_ref()?, upper.as_limit))
    });
    if let Some((speed, as_limit)) = optimal.min() {
        let limit = if as_limit { " as a limit" } else { "" };
        facts.push(format!("1{limit} at speed {}", plain(speed)));
    }
    if !facts.is_empty() {
        let name = name.replace("(oblivious)", "(oblivious adversary)");
        chart.notes.push(format!("{}: {}.", capitalised(&name), facts.join(", and ")));
    }
}

fn capitalised(text: &str) -> String {
    let mut rest = text.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
}

/// The paper's bounds for a policy, where no other line has the same value.
fn add_paper(chart: &mut Chart, whose: &str, points: &[Point]) {
    let is_exact = is_exact(points);
    let sides = |speed: &Rational| {
        let Theorems { paper, known, .. } = theorems(points, speed);
        let exact = if is_exact { known.exact().cloned() } else { None };
        let upper = paper.upper.map(|bound| bound.ratio);
        let lower = Some(paper.lower.ratio).filter(|lower| !lower.is_one());
        let is_hidden = [
            upper.is_some() && upper == exact,
            lower.is_some() && (lower == exact || lower == upper),
        ];
        ([upper, lower], is_hidden)
    };
    for (i, (side, style)) in [("upper", Style::Solid), ("lower", Style::Dashed)].iter().enumerate()
    {
        let lines = across(points, |speed| {
            let (mut bounds, is_hidden) = sides(speed);
            if is_hidden[i] { None } else { bounds[i].take() }
        });
        add(chart, &format!("paper's {side} bound{whose}"), *style, lines);
    }
    let mut speeds = points.iter().filter_map(|point| point.speed.as_ref());
    if speeds.any(|speed| sides(speed).1.contains(&true)) {
        chart.notes.push("The paper's bounds are hidden where they meet a line.".into());
    }
}

/// Cuts the heights at the ceiling, and says what a reader must know beside the curves.
fn add_caveats(chart: &mut Chart, points: &[Point]) {
    let mut is_cut = false;
    for (_, height) in chart.series.iter_mut().flat_map(|series| &mut series.points) {
        is_cut |= *height >= CEILING;
        *height = height.min(CEILING);
    }
    let is_limit = |point: &&Point| point.certified_upper().is_some_and(|upper| upper.as_limit);
    let limits = || points.iter().filter(is_limit);
    let notes = [
        (is_cut, format!("A ratio of {CEILING} or more is drawn at {CEILING}.")),
        (
            limits().any(|point| point.curve.policy().is_some()),
            "Some checked upper bounds hold only as limits.".into(),
        ),
        (
            limits().any(|point| point.curve.policy().is_none()),
            "× holds as a limit, for Debt, which must know the sizes.".into(),
        ),
        (
            points.iter().any(|point| point.upper().is_none()),
            "Without an upper bound, a ratio may be higher than drawn.".into(),
        ),
    ];
    chart.notes.extend(notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)));
}
