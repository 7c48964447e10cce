//! `report.html`: a sweep as one page that needs no other file and no network.
//!
//! Every point has a section, to which the chart and the table link. So the page works without
//! JavaScript, and its script holds no data: a user's text is only ever escaped HTML.

mod formula;
mod section;
mod table;

use jamsearch_check::certificate::Algorithms;
use jamsearch_figures::chart::{Chart, Link};
use jamsearch_figures::escape::xml;
use jamsearch_sim::number::{decimal_up, plain};
use rayon::prelude::*;

use crate::pieces::Piece;
use crate::point::{Point, by_curve};

/// Only this many points are explained and drawn, which keeps a page to a few megabytes.
const MAX_EXPLAINED: usize = 250;
/// A limit longer than this is shown in the table as a decimal.
const MAX_FRACTION: usize = 13;
const COLUMNS: [&str; 6] = ["speed", "policy", "sizes", "at least", "at most", "limit"];

/// The page for these points, which have these places in the chart.
pub(crate) fn html(
    points: &[Point],
    pieces: &[Piece],
    chart: &Chart,
    places: &[Option<(f64, f64)>],
) -> String {
    let link = |(i, (point, place)): (usize, (&Point, &Option<_>))| {
        Some(Link { at: (*place)?, href: format!("#{}", id(i)), title: section::heading(point) })
    };
    let links: Vec<Link> = points.iter().zip(places).enumerate().filter_map(link).collect();
    let chosen = opening_point(points);
    let sections = points.par_iter().enumerate().map(|(i, point)| {
        let class = if i == chosen { "point chosen" } else { "point" };
        let body = section::html(point, i < MAX_EXPLAINED);
        format!("<section class=\"{class}\" id=\"{}\" tabindex=\"-1\">\n{body}</section>\n", id(i))
    });
    let rows: Vec<_> = points.iter().enumerate().map(row).collect();
    format!(
        include_str!("page.html"),
        title = xml(&chart.title),
        style = include_str!("page.css"),
        chart = chart.to_linked_svg(&links),
        sections = sections.collect::<String>(),
        formulas = formulas(pieces),
        caveats = caveats(points),
        points = table::html("points", &COLUMNS, 1, &rows),
        script = include_str!("page.js"),
    )
}

fn id(position: usize) -> String {
    format!("point-{}", position + 1)
}

/// The position of the point that the page opens on: the middle one of the first curve's certificates.
fn opening_point(points: &[Point]) -> usize {
    let mut start = 0;
    for curve in by_curve(points) {
        let explained = start..(start + curve.len()).min(MAX_EXPLAINED);
        let found: Vec<usize> = explained.filter(|i| points[*i].finding.claim.is_some()).collect();
        if !found.is_empty() {
            return found[found.len() / 2];
        }
        start += curve.len();
    }
    0
}

fn formulas(pieces: &[Piece]) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    let row = |piece: &Piece| {
        let [policy, sizes, from, to, _, speeds] = piece.cells().map(|cell| xml(&cell));
        vec![from, to, formula::mathml(&piece.formula()), policy, sizes, speeds]
    };
    let columns = ["from speed", "to", "ratio", "policy", "sizes", "speeds searched"];
    let table = table::html("formulas", &columns, 3, &pieces.iter().map(row).collect::<Vec<_>>());
    format!("<h2>Formulas</h2>\n<p>{}</p>\n{table}", Piece::CAVEAT)
}

/// What the table's words mean, for those that it has.
fn caveats(points: &[Point]) -> String {
    let has = |wanted: fn(&Point) -> bool| points.iter().any(wanted);
    let mut html = String::new();
    if has(|point| point.upper_side().is_some_and(|upper| upper.as_limit)) {
        html += "<p>“As a limit” means that every ratio above the bound is attained, but maybe not \
                 the bound itself. So 1 as a limit does not show 1-competitiveness.</p>\n";
    }
    if has(|point| point.curve.policy().is_none()) {
        html += "<p>For “every”, the bounds are on the best deterministic algorithm, and for \
                 “randomised” on the best randomised one against an oblivious adversary.</p>\n";
    }
    html
}

fn row((position, point): (usize, &Point)) -> Vec<String> {
    let Point { curve, speed, finding, .. } = point;
    let speed = speed.as_ref().map_or("none".into(), plain);
    let name = xml(&section::heading(point));
    let mut policy = xml(&curve.label);
    if matches!(curve.algorithms(), Algorithms::Randomised) {
        policy += " <small>oblivious adversary</small>";
    }
    let lower = if finding.is_only_above_one() {
        "above 1".into()
    } else {
        finding.ratio().decimal_down(6)
    };
    let limit = match finding.limit.to_string() {
        _ if finding.is_only_above_one() => "unknown".into(),
        fraction if fraction.len() <= MAX_FRACTION => fraction,
        _ => format!("≈&nbsp;{}", finding.limit.decimal(8)),
    };
    let upper = point.upper_side().map_or("unknown".into(), |upper| {
        decimal_up(&upper.ratio, 6) + if upper.as_limit { " <small>as a limit</small>" } else { "" }
    });
    vec![
        format!("<a href=\"#{}\" aria-label=\"{name}\">{speed}</a>", id(position)),
        policy,
        xml(&curve.sizes.to_string()),
        lower,
        upper,
        limit,
    ]
}
