//! A sweep's results as tables. A lower bound in them is rounded down, and an upper bound up.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal, decimal_down, decimal_up, plain};
use jamsearch_sweep::{Claim, Outcome, Piece, Point, Shard, Standing, by_curve};
use serde_json::{Value, json};

use super::found::NO_PROOF;
use super::table;
use crate::reply::Report;

/// A limit longer than this is shown as a decimal.
const MAX_FRACTION: usize = 19;
const COLUMNS: [&str; 6] =
    ["checked ratio", "pattern's limit", "checked upper", "paper: lower", "upper", "known"];
/// The cell of a bound that is not there.
const NONE: &str = "-";

/// A finished run, and what it was asked.
pub(crate) struct SweepReport<'a> {
    pub(crate) outcome: Outcome,
    pub(crate) folder: &'a Path,
    pub(crate) shard: Option<Shard>,
    pub(crate) threshold: bool,
    /// The JSON field `stop`.
    pub(crate) stop: &'static str,
}

impl SweepReport<'_> {
    pub(crate) fn report(&self) -> Report {
        let points = &self.outcome.points;
        let mut text = match self.threshold {
            true => thresholds(points),
            false => by_curve(points).map(curve).collect::<String>() + &comparison(points),
        };
        text += "Each ratio above 1 is proved by its certificate; the limit is approached, but not proved by it.\n";
        text += &self.other_side();
        text += &formulas(&self.outcome.pieces);
        let set_aside = self.outcome.set_aside.iter().map(|copy| self.folder.join(copy));
        let json = json!({
            "points": points.iter().map(|point| point.to_json(self.folder)).collect::<Value>(),
            "pieces": self.outcome.pieces.iter().map(Piece::to_json).collect::<Value>(),
            "stop": self.stop,
            "reused": self.count(|point| point.reused),
            "finished": self.count(|point| point.finding.converged),
            "total": self.outcome.total,
            "earlier": set_aside.map(|copy| copy.display().to_string()).collect::<Value>(),
        });
        let holds = points.iter().all(|point| point.standing() != Standing::AboveUpperBound);
        Report { text: text + &self.earlier_work() + &self.ending(), json, holds }
    }

    fn count(&self, is: impl Fn(&Point) -> bool) -> usize {
        self.outcome.points.iter().filter(|point| is(point)).count()
    }

    /// How far the points are settled from above.
    fn other_side(&self) -> String {
        let all = self.outcome.points.len();
        let is_open =
            |point: &Point| !point.meets_upper() && point.finding.limit != Ratio::Infinite;
        let mut text = match self.count(Point::meets_upper) {
            0 => String::new(),
            met => format!(
                "At {met} of {all} points the limit meets a proved upper bound, so it is the exact ratio.\n"
            ),
        };
        if let missing @ 1.. = self.count(|point| is_open(point) && point.upper().is_none()) {
            text += &format!(
                "At {missing} of {all} points the upper bound is missing, so the true ratio may be higher.\n"
            );
        }
        if self.count(|point| known(point) != NONE) > 0 {
            text +=
                "What is `known` rests on this project's theorems, which are not peer reviewed.\n";
        }
        if self.threshold || self.count(|point| is_open(point) && point.finding.claim.is_none()) > 0
        {
            text += NO_PROOF;
        }
        text
    }

    /// What was reused, kept and set aside.
    fn earlier_work(&self) -> String {
        let Outcome { points, total, set_aside, .. } = &self.outcome;
        let mut text = match self.count(|point| point.reused) {
            0 => String::new(),
            reused => format!(
                "{reused} of {total} points come from an earlier run, and were checked again.\n"
            ),
        };
        for file in points.iter().flat_map(|point| &point.kept) {
            let file = self.folder.join(file);
            text += &format!("kept {}, which is stronger than this search's\n", file.display());
        }
        for copy in set_aside {
            let copy = self.folder.join(copy);
            text +=
                &format!("kept the earlier results that this run replaces in {}\n", copy.display());
        }
        text
    }

    fn ending(&self) -> String {
        let Outcome { total, converged, written, .. } = &self.outcome;
        match self.shard {
            _ if !converged => format!(
                "The sweep stopped early ({}) with {} of {total} points finished. Run it again to resume.\n",
                self.stop,
                self.count(|point| point.finding.converged)
            ),
            Some(shard) => format!(
                "Shard {shard} is done. When all are, run the sweep without --shard for the summary.\n"
            ),
            None => format!(
                "wrote {} and certificates/ in {}\n",
                written.join(", "),
                self.folder.display()
            ),
        }
    }
}

/// A table without the columns that have nothing in them.
fn with_heading(heading: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heading = heading.iter().map(|cell| (*cell).to_owned()).collect();
    let mut rows: Vec<Vec<String>> = [heading].into_iter().chain(rows).collect();
    for column in (0..rows[0].len()).rev() {
        if rows[1..].iter().all(|row| row[column] == NONE) {
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    table(&rows) + "\n"
}

fn curve(points: &[Point]) -> String {
    let curve = &points[0].curve;
    let table = with_heading(&[&["speed"], &COLUMNS[..]].concat(), points.iter().map(cells));
    format!("{}, sizes {}\n{table}", curve.label, curve.sizes)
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
        [vec![point.curve.label.clone(), point.curve.sizes.to_string()], cells(point)].concat()
    };
    with_heading(&heading, points.iter().map(row))
}

/// The speed, the [`COLUMNS`], and remarks.
fn cells(point: &Point) -> Vec<String> {
    let Point { speed, finding, .. } = point;
    let paper = point.paper();
    let or_none = |cell: Option<String>| cell.unwrap_or(NONE.into());
    vec![
        speed.as_ref().map_or("none".into(), plain),
        match &finding.claim {
            Some(Claim::Bids(_)) => "above 1".into(),
            _ => finding.ratio().decimal_down(6),
        },
        match &finding.limit {
            Ratio::Finite(limit) => fraction(limit),
            Ratio::Infinite => finding.limit.to_string(),
        },
        or_none(finding.upper.as_ref().map(|upper| fraction(&upper.ratio))),
        or_none(paper.as_ref().map(|paper| decimal_down(&paper.lower.ratio, 4))),
        or_none(paper.and_then(|paper| paper.upper).map(|upper| decimal_up(&upper.ratio, 4))),
        known(point),
        point.remarks().join("; "),
    ]
}

fn fraction(value: &Rational) -> String {
    let exact = Some(value.to_string()).filter(|text| text.len() <= MAX_FRACTION);
    exact.unwrap_or_else(|| format!("≈ {}", decimal(value, 8)))
}

/// What this project's theorems say.
fn known(point: &Point) -> String {
    let Some(known) = point.theorems().map(|theorems| theorems.known) else { return NONE.into() };
    let lower = decimal_down(&known.lower.ratio, 4);
    match (known.exact(), &known.upper) {
        (Some(exact), _) => fraction(exact),
        (None, Some(upper)) => format!("{lower} to {}", decimal_up(&upper.ratio, 4)),
        (None, None) if known.lower.ratio.is_one() => NONE.into(),
        (None, None) => format!("at least {lower}"),
    }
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
            curve[0].curve.label.clone(),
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
