//! A sweep's chart: the ratio against the speed, or the threshold against what the sweep varies.

use jamsearch_check::bounds::{self, Bounds};
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_figures::chart::{Chart, Series, Style};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, ratio};

use crate::config::Config;
use crate::curve::Curve;
use crate::point::{Point, by_curve};
use crate::standing::Standing;

/// Higher ratios are drawn at this height, so that they do not flatten the rest.
const CEILING: f64 = 6.0;
const SAMPLES: u32 = 300;
/// More curves than this cannot be told apart.
const MAX_CURVES: usize = 30;

pub(crate) fn draw(config: &Config, points: &[Point]) -> Chart {
    if config.threshold { thresholds(points) } else { ratios(config, points) }
}

/// Huge values would overflow the drawing's arithmetic.
fn float(value: &Rational) -> f64 {
    approximate(value).clamp(-1e15, 1e15)
}

fn sampled(
    from: &Rational,
    to: &Rational,
    y: impl Fn(&Rational) -> Option<Rational>,
) -> Vec<(f64, f64)> {
    let xs = (0..=SAMPLES).map(|i| from + (to - from) * ratio(i, SAMPLES));
    xs.filter_map(|x| Some((float(&x), float(&y(&x)?)))).collect()
}

fn name(curve: &Curve) -> String {
    format!("{}, sizes {}", curve.label, curve.sizes)
}

fn ratios(config: &Config, points: &[Point]) -> Chart {
    let mut chart = Chart::new("Worst competitive ratio found", "speed s", "competitive ratio");
    let place = |point: &Point| {
        let height = match point.finding.ratio() {
            Ratio::Finite(ratio) => float(&ratio).min(CEILING),
            Ratio::Infinite => CEILING,
        };
        Some((float(point.speed.as_ref()?), height))
    };
    let studied = by_curve(points)
        .find(|curve| curve[0].paper().is_some_and(|bounds| bounds.upper.is_some()));
    if let (Some(points), Some(from), Some(to)) =
        (studied, config.speeds.first(), config.speeds.last())
    {
        let curve = &points[0].curve;
        let bound = |pick: fn(Bounds) -> Option<Rational>| {
            sampled(from, to, |speed| pick(bounds::paper(curve.policy()?, &curve.sizes, speed)))
        };
        let lower = bound(|bounds| Some(bounds.lower.ratio));
        if points.iter().any(|point| point.standing() == Standing::BeatsPaper) {
            let outline = points.iter().filter_map(place).collect::<Vec<_>>();
            let above = |&(x, y): &(f64, f64)| (x, between(&outline, x).max(y));
            let outline = lower.iter().map(above).chain(lower.iter().rev().copied()).collect();
            chart.region = Some(("above the paper's lower bound".into(), outline));
        }
        let upper = bound(|bounds| Some(bounds.upper?.ratio));
        for (which, style, points) in
            [("upper", Style::Solid, upper), ("lower", Style::Dashed, lower)]
        {
            chart.series.push(Series {
                label: format!("paper's {which} bound: {}", name(curve)),
                style,
                points,
            });
        }
    }
    for curve in by_curve(points).take(MAX_CURVES) {
        let points: Vec<(f64, f64)> = curve.iter().filter_map(place).collect();
        if points.iter().any(|(_, height)| *height >= CEILING) {
            chart.y_label = format!("competitive ratio (at {CEILING}: that or more)");
        }
        chart.series.push(Series {
            label: format!("found and checked: {}", name(&curve[0].curve)),
            style: Style::Points,
            points,
        });
    }
    if by_curve(points).count() > MAX_CURVES {
        chart.title += &format!(", first {MAX_CURVES} curves");
    }
    chart
}

/// The height at `x` of the line through some points.
fn between(points: &[(f64, f64)], x: f64) -> f64 {
    let pair = points.windows(2).find(|pair| x <= pair[1].0 && pair[0].0 < pair[1].0);
    pair.map_or(0.0, |pair| {
        pair[0].1 + (pair[1].1 - pair[0].1) * (x - pair[0].0) / (pair[1].0 - pair[0].0)
    })
}

fn thresholds(points: &[Point]) -> Chart {
    let alpha = |point: &Point| match &point.curve.sizes {
        SizeClass::Separated(alpha) => Some(alpha.clone()),
        _ => None,
    };
    let parameter = |point: &Point| point.curve.parameters.last().map(|(_, value)| value.clone());
    let mut chart =
        Chart::new("Highest speed with a counterexample", "row of the summary", "speed s");
    // Each point's place on the horizontal axis, and the curve that it belongs to.
    let mut places: Vec<(Rational, String)> =
        (1..=points.len()).map(|row| (row.into(), "every row".into())).collect();
    if let Some(alphas) = points.iter().map(alpha).collect::<Option<Vec<_>>>() {
        chart.x_label = "separation α".into();
        if let (Some(from), Some(to)) = (alphas.iter().min(), alphas.iter().max()) {
            let label = "S_α, from which the paper's local analysis makes pg 1-competitive".into();
            chart.series.push(Series {
                label,
                style: Style::Solid,
                points: sampled(from, to, |alpha| Some(bounds::separated_speed(alpha))),
            });
            let label = "speed 4, from which the paper makes pg 1-competitive on any sizes".into();
            chart.series.push(Series {
                label,
                style: Style::Dashed,
                points: vec![(float(from), 4.0), (float(to), 4.0)],
            });
        }
        places =
            alphas.into_iter().zip(points.iter().map(|point| point.curve.label.clone())).collect();
    } else if let Some(values) = points.iter().map(parameter).collect::<Option<Vec<_>>>() {
        chart.x_label = points[0]
            .curve
            .parameters
            .last()
            .map(|(name, _)| format!("parameter {name}"))
            .unwrap_or_default();
        let others = |point: &Point| {
            format!(
                "{}, sizes {}",
                point.curve.label.rsplit_once(' ').map_or("", |(rest, _)| rest),
                point.curve.sizes
            )
        };
        places = values.into_iter().zip(points.iter().map(others)).collect();
    }
    for (point, (x, curve)) in points.iter().zip(places) {
        let label = format!("found and checked: {curve}");
        if !chart.series.iter().any(|series| series.label == label)
            && chart.series.len() < MAX_CURVES
        {
            chart.series.push(Series {
                label: label.clone(),
                style: Style::Points,
                points: Vec::new(),
            });
        }
        if let Some(series) = chart.series.iter_mut().find(|series| series.label == label) {
            series.points.extend(point.speed.as_ref().map(|speed| (float(&x), float(speed))));
            series.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    chart
}
