//! The chart and the page of points that are made from certificates, with no search.

use std::path::Path;
use std::sync::Arc;

use jamsearch_check::{Certificate, SizeClass};
use jamsearch_figures::chart::{Chart, Style};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{approximate, parse};

use super::{charts, page};
use crate::point::claim::{Claim, UpperClaim};
use crate::{Curve, Finding, Point};

/// A curve with, for each speed, its certificates under `tests/cases`.
fn curve(policy: &str, points: &[(&str, &[&str])]) -> Vec<Point> {
    let curve = Arc::new(Curve::load(policy, Path::new("."), SizeClass::Any).unwrap());
    let point = |(speed, files): &(&str, &[&str])| {
        let mut finding = Finding::NOTHING;
        for file in *files {
            let source =
                Source::open(Path::new(&format!("../../tests/cases/{file}.json"))).unwrap();
            let certificate = Certificate::read(&source).unwrap();
            match Claim::new(certificate.clone()) {
                Some(claim) => finding.adopt(claim),
                None => finding.adopt_upper(UpperClaim::new(certificate).unwrap()),
            }
        }
        Point::new(curve.clone(), Some(&parse(speed).unwrap()), finding)
    };
    points.iter().map(point).collect()
}

fn best() -> Vec<Point> {
    let at_3: &[&str] = &["every/valid-restock-speed-3", "debt/valid-all-speed-3"];
    curve("every", &[("2", &["every/valid-restock-speed-2"]), ("3", at_3), ("3.5", &[])])
}

fn drawn(chart: &Chart, style: Style) -> Vec<(f64, f64)> {
    let series = chart.series.iter().filter(|series| series.style == style);
    series.flat_map(|series| series.points.clone()).collect()
}

#[test]
fn the_band_holds_between_the_speeds_too() {
    let points = best();
    let (chart, _) = charts::draw(&points, &[], false);
    let lower = approximate(&parse(&points[1].finding.ratio().to_string()).unwrap());
    let upper = approximate(&points[1].certified_upper().unwrap().ratio);
    assert_eq!(drawn(&chart, Style::Crosses), [(3.0, upper)]);
    // The bounds at speed 3 hold on one side of it each, and the lower one at speed 2 on neither.
    let outline = drawn(&chart, Style::Gap);
    for corner in [(2.0, lower), (3.0, lower), (3.0, 1.0), (3.5, 1.0), (3.0, upper), (3.5, upper)] {
        assert!(outline.contains(&corner), "{corner:?} in {outline:?}");
    }
    assert!(outline.iter().all(|(speed, y)| *speed >= 3.0 || *y <= lower || *y > upper));
    assert!(chart.notes.concat().contains("as a limit, for Debt"));
}

#[test]
fn the_paper_s_bounds_are_drawn_only_where_they_differ_from_the_exact_ratio() {
    let (chart, _) = charts::draw(&curve("pg", &[("1", &[]), ("3.5", &[])]), &[], false);
    let start = |style| (drawn(&chart, style)[0].0 * 1000.0).round();
    assert_eq!([Style::Theorem, Style::Dashed, Style::Solid].map(start), [1000.0, 2000.0, 2732.0]);
    assert_eq!(chart.series[0].label, "PG (exact)");
}

#[test]
fn a_chart_of_one_speed_draws_each_bound_that_it_names() {
    let tex = charts::draw(&curve("pg", &[("3", &[])]), &[], false).0.to_tex();
    for part in ["{(3,1.66666667)}", "{(3,1.44444444)}", "{(3,1.33333333)}", "upper", "lower"] {
        assert!(tex.contains(part), "{part} in {tex}");
    }
}

#[test]
fn the_page_opens_on_a_point_and_has_every_caveat() {
    let points = [best(), curve("randomised", &[("2", &["random/valid-speed-2"])])].concat();
    let (chart, places) = charts::draw(&points, &[], false);
    assert!(chart.notes.concat().contains("oblivious adversary"));
    let page = page::html(&points, &[], &chart, &places);
    for part in [
        r#"<section class="point chosen" id="point-2""#,
        "In every row: sizes <b>any</b>.",
        "<small>as a limit</small>",
        "as a limit: every ratio above it is attained",
        "randomised <small>oblivious adversary</small>",
        "<h2>every randomised algorithm (oblivious adversary) at speed 2",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(page.matches("point chosen").count(), 1);
}
