//! `report.html`: a sweep as one page that needs no other file and no network.
//!
//! Every point has a section, to which the chart and the table link. So the page works without
//! JavaScript, and its script holds no data: a user's text is only ever escaped HTML.

mod section;

use jamsearch_figures::chart::{Chart, Link};
use jamsearch_figures::escape::xml;
use jamsearch_sim::number::{decimal_up, plain};
use rayon::prelude::*;

use crate::pieces::Piece;
use crate::point::Point;
use crate::point::claim::Claim;

/// Only this many points are explained and drawn, which keeps a page to a few megabytes.
const MAX_EXPLAINED: usize = 250;
/// A limit longer than this is shown in the table as a decimal.
const MAX_FRACTION: usize = 19;
const COLUMNS: [&str; 6] = ["speed", "policy", "sizes", "at least", "limit", "at most"];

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
    let sections = (points.par_iter().enumerate())
        .map(|(i, point)| section::html(&id(i), point, i < MAX_EXPLAINED));
    format!(
        include_str!("page.html"),
        title = xml(&chart.title),
        style = include_str!("page.css"),
        chart = chart.to_linked_svg(&links),
        formulas = formulas(pieces),
        points = table("points", &COLUMNS, points.iter().enumerate().map(row)),
        sections = sections.collect::<String>(),
        script = include_str!("page.js"),
    )
}

fn id(position: usize) -> String {
    format!("point-{}", position + 1)
}

/// The rows' cells are HTML.
fn table(id: &str, columns: &[&str], rows: impl Iterator<Item = [String; 6]>) -> String {
    let headings: String =
        columns.iter().map(|name| format!("<th scope=\"col\">{name}</th>")).collect();
    let rows: String =
        rows.map(|cells| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))).collect();
    format!(
        "<table id=\"{id}\">\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>"
    )
}

fn formulas(pieces: &[Piece]) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    let rows = pieces.iter().map(|piece| piece.cells().map(|cell| xml(&cell)));
    let table = table("formulas", &Piece::COLUMNS, rows);
    format!("<h2>Formulas</h2>\n<p>{}</p>\n{table}", Piece::CAVEAT)
}

fn row((position, point): (usize, &Point)) -> [String; 6] {
    let Point { curve, speed, finding, .. } = point;
    let speed = speed.as_ref().map_or("none".into(), plain);
    let name = xml(&section::heading(point));
    let limit = Some(finding.limit.to_string()).filter(|limit| limit.len() <= MAX_FRACTION);
    [
        format!("<a href=\"#{}\" aria-label=\"{name}\">{speed}</a>", id(position)),
        xml(&curve.label),
        xml(&curve.sizes.to_string()),
        match finding.claim {
            Some(Claim::Bids(_)) => "above 1".into(),
            _ => finding.ratio().decimal_down(6),
        },
        limit.unwrap_or_else(|| format!("≈ {}", finding.limit.decimal(8))),
        point.upper().map_or("unknown".into(), |upper| decimal_up(&upper, 6)),
    ]
}
