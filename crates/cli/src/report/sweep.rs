//! A sweep's results as tables. A lower bound in them is rounded down, and an upper bound up.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal, decimal_down, decimal_up, plain};
use jamsearch_sweep::{Outcome, Piece, Point, Standing, by_curve};
use serde_json::{Value, json};

use super::found::{DEBT_KNOWS_THE_SIZES, NO_PROOF};
use super::{answer, table};
use crate::{Report, Swept};

/// A limit longer than this is shown as a decimal.
const MAX_FRACTION: usize = 19;
const COLUMNS: [&str; 8] = [
    "checked ratio",
    "pattern's limit",
    "upper bound",
    "as limit",
    "known lower",
    "paper: lower",
    "upper",
    "",
];
/// The cell of a bound that is not there.
const NONE: &str = "-";
/// Follows a checked ratio that is above the paper's lower bound.
const BEATS_PAPER: &str = "*";

pub(crate) fn report(swept: &Swept) -> Report {
    let Outcome { points, pieces, total, set_aside, threshold, .. } = &swept.outcome;
    let folder = swept.options.out.as_deref().unwrap_or(Path::new(""));
    let mut text = if *threshold {
        thresholds(points)
    } else {
        by_curve(points).map(curve).collect::<String>() + &comparison(points)
    };
    text += &footnotes(points, *threshold);
    text += &formulas(pieces);
    text += &earlier_work(&swept.outcome, folder);
    text += &ending(swept);
    let set_aside = set_aside.iter().map(|copy| folder.join(copy).display().to_string());
    let json = json!({
        "points": points.iter().map(|point| point.to_json(folder)).collect::<Value>(),
        "pieces": pieces.iter().map(Piece::to_json).collect::<Value>(),
        "stop": swept.stop.as_str(),
        "reused": count(points, |point| point.reused),
        "finished": count(points, |point| point.finding.converged),
        "total": total,
        "earlier": set_aside.collect::<Value>(),
    });
    let holds = points.iter().all(|point| point.standing() != Standing::AboveUpperBound);
    Report { text, json, holds }
}

fn count(points: &[Point], is: impl Fn(&Point) -> bool) -> usize {
    points.iter().filter(|point| is(point)).count()
}

/// Whether the true ratio may be higher than the point's limit.
fn is_open(point: &Point) -> bool {
    !point.meets_upper() && point.finding.limit != Ratio::Infinite
}

fn lacks_upper(point: &Point) -> bool {
    is_open(point) && point.upper().is_none()
}

/// How far a curve is settled, and its table.
fn curve(points: &[Point]) -> String {
    let curve = &points[0].curve;
    let share = |count: usize| match points.len() {
        1 => "At this speed".to_owned(),
        all if all == count => format!("At all {all} speeds"),
        all => format!("At {count} of {all} speeds"),
    };
    let missing = count(points, lacks_upper);
    let open = count(points, is_open);
    let by_theorem = count(points, |point| {
        is_open(point) && point.theorems().is_some_and(|theorems| theorems.are_exact())
    });
    let states = [
        (points.len() - open, "the search's limit meets the exact ratio"),
        (by_theorem, "theorems give the exact ratio, and the search has found less"),
        (open - by_theorem - missing, "a gap is left between the two sides"),
        (missing, "the upper bound is missing, so the true ratio may be higher"),
    ];
    let mut text =
        format!("The ratio of {} on {}\n", answer::subject(curve), answer::sizes(&curve.sizes));
    for (count, state) in states {
        if count > 0 {
            text += &format!("{} {state}.\n", share(count));
        }
    }
    text + "\n" + &with_heading(&[&["speed"], &COLUMNS[..]].concat(), points.iter().map(cells))
}

/// What the tables' columns and marks mean.
fn footnotes(points: &[Point], threshold: bool) -> String {
    let any = |is: fn(&Point) -> bool| points.iter().any(is);
    let mut text = String::from(
        "Each checked ratio above 1 is proved by its certificate, which approaches the limit but does not prove it.\n",
    );
    if let beaten @ 1.. = count(points, |point| point.standing() == Standing::BeatsPaper) {
        let mark = Standing::BeatsPaper.mark();
        text += &format!("{BEATS_PAPER} {mark}, at {beaten} of {} points.\n", points.len());
    }
    let mut sources: Vec<String> =
        points.iter().filter_map(|point| Some(point.upper_side()?.source)).collect();
    sources.sort();
    sources.dedup();
    if !sources.is_empty() {
        text += &format!("The upper bounds rest on {}.\n", sources.join("; "));
    }
    if any(|point| point.upper_side().is_some_and(|upper| upper.as_limit)) {
        text += "As a limit, an upper bound means that every ratio above it is attained; so 1 is not 1-competitive.\n";
    }
    if any(|point| point.curve.policy().is_none() && point.certified_upper().is_some()) {
        text += DEBT_KNOWS_THE_SIZES;
    }
    if any(|point| point.theorems().is_some_and(|theorems| theorems.adds_to_the_paper())) {
        text += "This project's theorems are not peer reviewed.\n";
    }
    if threshold && any(lacks_upper) {
        text += "Where the upper bound is missing, the true ratio may be higher.\n";
    }
    if threshold || any(|point| is_open(point) && point.finding.claim.is_none()) {
        text += NO_PROOF;
    }
    let mut out_of_reach: Vec<&str> =
        points.iter().filter_map(|point| point.finding.out_of_reach.as_deref()).collect();
    out_of_reach.sort_unstable();
    out_of_reach.dedup();
    for what in out_of_reach {
        text += &format!("{}.\n", what.trim_end_matches('.'));
    }
    text
}

/// What was reused, kept and set aside.
fn earlier_work(outcome: &Outcome, folder: &Path) -> String {
    let Outcome { points, total, set_aside, .. } = outcome;
    let mut text = match count(points, |point| point.reused) {
        0 => String::new(),
        reused => format!(
            "{reused} of {total} points come from an earlier run, and were checked again.\n"
        ),
    };
    for file in points.iter().flat_map(|point| &point.kept) {
        let file = folder.join(file);
        text += &format!("kept {}, which is stronger than this search's\n", file.display());
    }
    for copy in set_aside {
        let copy = folder.join(copy);
        text += &format!("kept the earlier results that this run replaces in {}\n", copy.display());
    }
    text
}

fn ending(swept: &Swept) -> String {
    let Outcome { points, total, converged, written, .. } = &swept.outcome;
    if !converged {
        return format!(
            "The sweep stopped early ({}) with {} of {total} points finished.{}\n",
            swept.stop.as_str(),
            count(points, |point| point.finding.converged),
            if swept.options.out.is_some() { " Run it again to resume." } else { "" }
        );
    }
    match (&swept.options.out, swept.options.shard) {
        (_, Some(shard)) => format!(
            "Shard {shard} is done. When all are, run the sweep without --shard for the summary.\n"
        ),
        (Some(folder), None) => {
            format!("wrote {} and certificates/ in {}\n", written.join(", "), folder.display())
        }
        (None, None) => String::new(),
    }
}

/// A table without the columns that have nothing in them.
fn with_heading(heading: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heading = heading.iter().map(|cell| (*cell).to_owned()).collect();
    let mut rows: Vec<Vec<String>> = [heading].into_iter().chain(rows).collect();
    for column in (0..rows[0].len()).rev() {
        if rows[1..].iter().all(|row| row[column] == NONE) {
            for row in &mut rows {
                row.remove(column);
            }
        }
    }
    table(&rows) + "\n"
}

fn formulas(pieces: &[Piece]) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    let rows = pieces.iter().map(|piece| piece.cells().into());
    format!("\n{}\n{}", Piece::CAVEAT, with_heading(&Piece::COLUMNS, rows))
}

fn thresholds(points: &[Point]) -> String {
    let heading = [&["policy", "sizes", "highest speed beaten"], &COLUMNS[..]].concat();
    let row = |point: &Point| {
        [vec![answer::label(&point.curve), point.curve.sizes.to_string()], cells(point)].concat()
    };
    with_heading(&heading, points.iter().map(row))
}

/// The speed, and the [`COLUMNS`].
fn cells(point: &Point) -> Vec<String> {
    let Point { speed, finding, .. } = point;
    let theorems = point.theorems();
    let paper = theorems.as_ref().map(|theorems| &theorems.paper);
    let upper = point.upper_side();
    let mut checked = if finding.is_only_above_one() {
        "above 1".into()
    } else {
        finding.ratio().decimal_down(6)
    };
    if point.standing() == Standing::BeatsPaper {
        checked += BEATS_PAPER;
    }
    // A theorem's lower bound is of interest only where the search has found less.
    let known_lower = theorems.as_ref().and_then(|theorems| {
        let lower = &theorems.known.lower.ratio;
        (Ratio::Finite(lower.clone()) > finding.limit).then(|| decimal_down(lower, 6))
    });
    let cells = [
        Some(speed.as_ref().map_or("none".into(), plain)),
        Some(checked),
        Some(match &finding.limit {
            // A long fraction that is only the checked ratio again says less than its decimals.
            Ratio::Finite(limit) if finding.limit == finding.ratio() => {
                fraction(limit, answer::LONGEST_FRACTION)
            }
            Ratio::Finite(limit) => fraction(limit, MAX_FRACTION),
            Ratio::Infinite => finding.limit.to_string(),
        }),
        upper.as_ref().map(|upper| {
            if point.meets_upper() { "= limit".into() } else { decimal_up(&upper.ratio, 6) }
        }),
        upper.is_some_and(|upper| upper.as_limit).then(|| "yes".into()),
        known_lower,
        paper.map(|paper| decimal_down(&paper.lower.ratio, 4)),
        paper.and_then(|paper| Some(decimal_up(&paper.upper.as_ref()?.ratio, 4))),
        Some(point.warnings().join("; ")),
    ];
    cells.into_iter().map(|cell| cell.unwrap_or(NONE.into())).collect()
}

fn fraction(value: &Rational, longest: usize) -> String {
    let exact = value.to_string();
    if exact.len() <= longest { exact } else { format!("≈ {}", decimal(value, 8)) }
}

/// The curves side by side, if there are several.
fn comparison(points: &[Point]) -> String {
    if by_curve(points).count() < 2 {
        return String::new();
    }
    let row = |curve: &[Point]| {
        let sum = curve.iter().try_fold(Rational::ZERO, |sum, point| match &point.finding.limit {
            Ratio::Finite(limit) => Some(sum + limit),
            Ratio::Infinite => None,
        });
        let beaten = curve.iter().rfind(|point| point.finding.claim.is_some());
        vec![
            answer::label(&curve[0].curve),
            curve[0].curve.sizes.to_string(),
            sum.map_or("inf".into(), |sum| decimal_down(&(sum / Rational::from(curve.len())), 4)),
            beaten.and_then(|point| point.speed.as_ref()).map_or("none".into(), plain),
            format!(
                "{} of {}",
                curve.iter().filter(|point| point.meets_upper()).count(),
                curve.len()
            ),
        ]
    };
    let heading = ["policy", "sizes", "mean limit", "highest speed beaten", "meets an upper bound"];
    with_heading(&heading, by_curve(points).map(row))
}
