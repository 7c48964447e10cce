//! The highest speed with a certificate, against what the sweep varies: the separation α, else a
//! parameter, else nothing but the row.

use jamsearch_check::certificate::Algorithms;
use jamsearch_check::{SizeClass, bounds};
use jamsearch_figures::chart::{Chart, Series, Style};
use jamsearch_sim::Rational;

use super::legend::{MAX_CURVES, owner};
use super::trace::{Coordinates, float, trace};
use crate::point::Point;

pub(super) const TITLE: &str = "Highest speed with a counterexample";

/// Each point's value on the horizontal axis, and the name of the series that it belongs to.
type Columns = Vec<(Rational, String)>;

pub(super) fn draw(points: &[Point]) -> (Chart, Vec<Option<Coordinates>>) {
    let (x_label, columns, bounds) = if let Some(columns) = by_separation(points) {
        let bounds = paper(&columns);
        ("separation α".into(), columns, bounds)
    } else if let Some((name, columns)) = by_parameter(points) {
        (format!("parameter {name}"), columns, Vec::new())
    } else {
        let rows = (1..=points.len()).map(|row| (row.into(), "each row".into()));
        ("row of the summary".into(), rows.collect(), Vec::new())
    };
    let mut chart = Chart::new(TITLE, &x_label, "speed s");
    let mut places = Vec::new();
    for (point, (x, name)) in points.iter().zip(columns) {
        let series = series(&mut chart, name);
        let place = series.zip(point.speed.as_ref()).map(|(series, speed)| {
            series.points.push((float(&x), float(speed)));
            (float(&x), float(speed))
        });
        places.push(place);
    }
    for series in &mut chart.series {
        series.points.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    chart.key.push((Style::Markers, "checked: not 1-competitive at this speed".into()));
    if points.iter().any(|point| matches!(point.curve.algorithms(), Algorithms::Randomised)) {
        chart.notes.push("Randomised algorithms face an oblivious adversary.".into());
    }
    chart.series.extend(bounds);
    (chart, places)
}

/// The series with this label, which is new if there is none yet and room for one.
fn series(chart: &mut Chart, label: String) -> Option<&mut Series> {
    let all = &mut chart.series;
    let position = all.iter().position(|series| series.label == label).unwrap_or(all.len());
    if position == all.len() && position < MAX_CURVES {
        all.push(Series { label, style: Style::Markers, points: Vec::new() });
    }
    all.get_mut(position)
}

fn by_separation(points: &[Point]) -> Option<Columns> {
    let column = |Point { curve, .. }: &Point| match &curve.sizes {
        SizeClass::Separated(alpha) => Some((alpha.clone(), owner(curve).into())),
        _ => None,
    };
    points.iter().map(column).collect()
}

/// By the last parameter, with its name, if that is the same for all.
fn by_parameter(points: &[Point]) -> Option<(&str, Columns)> {
    let (name, _) = points.first()?.curve.parameters.last()?;
    let column = |Point { curve, .. }: &Point| {
        let (_, value) = curve.parameters.last().filter(|(own, _)| own == name)?;
        let (others, _) = curve.label.rsplit_once(' ')?;
        Some((value.clone(), format!("{others}, sizes {}", curve.sizes)))
    };
    Some((name, points.iter().map(column).collect::<Option<_>>()?))
}

fn paper(columns: &Columns) -> Vec<Series> {
    let alphas = || columns.iter().map(|(alpha, _)| alpha);
    let Some((from, to)) = alphas().min().zip(alphas().max()) else { return Vec::new() };
    vec![
        Series {
            label: "the paper's S(α), from which PG is 1-competitive".into(),
            style: Style::Solid,
            points: trace(from, to, |alpha| Some(bounds::separated_speed(alpha))).concat(),
        },
        Series {
            label: "PG on any sizes".into(),
            style: Style::Dashed,
            points: trace(from, to, |_| Some(Rational::from(4))).concat(),
        },
    ]
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::{Curve, Finding, Subject};

    #[test]
    fn different_parameters_share_no_axis() {
        let point = |name: &str| {
            let mut curve = Curve::new(Subject::Every, SizeClass::Any);
            curve.label = format!("mine {name}=1");
            curve.parameters = vec![(name.into(), 1.into())];
            Point::new(Arc::new(curve), None, Finding::NOTHING)
        };
        assert_eq!(draw(&["a", "a"].map(point)).0.x_label, "parameter a");
        assert_eq!(draw(&["a", "b"].map(point)).0.x_label, "row of the summary");
    }
}
