//! A sweep's results as tables. A lower bound in them is rounded down, and an upper bound up.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal_down, decimal_up, plain};
use jamsearch_sweep::{Outcome, Point, Shard, Standing, by_curve};
use serde_json::{Value, json};

use super::found::NO_PROOF;
use super::table;
use crate::output::Report;

/// A limit longer than this is shown as a decimal.
const MAX_FRACTION: usize = 19;
const COLUMNS: [&str; 4] = ["checked ratio", "pattern's limit", "paper: lower", "upper"];

/// A finished run, and what it was asked.
pub(crate) struct Run<'a> {
    pub(crate) outcome: Outcome,
    pub(crate) folder: &'a Path,
    pub(crate) shard: Option<Shard>,
    pub(crate) threshold: bool,
    /// The JSON field `stop`.
    pub(crate) stop: &'static str,
}

impl Run<'_> {
    pub(crate) fn report(&self) -> Report {
        let points = &self.outcome.points;
        let mut text = match self.threshold {
            true => thresholds(points),
            false => by_curve(points).map(curve).collect::<String>() + &comparison(points),
        };
        text += "Each ratio above 1 is proved by its certificate; the limit is approached as its sizes grow.\n";
        if self.threshold || points.iter().any(|point| point.finding.claim.is_none()) {
            text += NO_PROOF;
        }
        let set_aside = self.outcome.set_aside.iter().map(|copy| self.folder.join(copy));
        let json = json!({
            "points": points.iter().map(|point| point.to_json(self.folder)).collect::<Value>(),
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

    /// What was reused, kept and set aside.
    fn earlier_work(&self) -> String {
        let Outcome { points, total, set_aside, .. } = &self.outcome;
        let mut text = match self.count(|point| point.reused) {
            0 => String::new(),
            reused => format!(
                "{reused} of {total} points come from an earlier run, and were checked again.\n"
            ),
        };
        for file in points.iter().filter(|point| point.kept).filter_map(|point| point.file.as_ref())
        {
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

fn with_heading(heading: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heading = heading.iter().map(|cell| (*cell).to_owned()).collect();
    table(&[heading].into_iter().chain(rows).collect::<Vec<_>>()) + "\n"
}

fn curve(points: &[Point]) -> String {
    let curve = &points[0].curve;
    let table = with_heading(&[&["speed"], &COLUMNS[..]].concat(), points.iter().map(cells));
    format!("{}, sizes {}\n{table}", curve.label, curve.sizes)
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
    let (paper, limit) = (point.paper(), &point.finding.limit);
    let exact_limit = Some(limit.to_string()).filter(|limit| limit.len() <= MAX_FRACTION);
    vec![
        point.speed.as_ref().map_or("none".into(), plain),
        point.finding.ratio().decimal_down(6),
        exact_limit.unwrap_or_else(|| format!("≈ {}", limit.decimal(8))),
        paper.as_ref().map_or("-".into(), |paper| decimal_down(&paper.lower.ratio, 4)),
        paper.and_then(|paper| paper.upper).map_or("-".into(), |upper| decimal_up(&upper.ratio, 4)),
        point.remarks().join("; "),
    ]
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
        ]
    };
    let heading = ["policy", "sizes", "mean limit", "highest speed beaten"];
    with_heading(&heading, by_curve(points).map(row))
}
