//! A search's result beside the proved bounds.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_sim::number;
use jamsearch_sweep::{Point, Standing};
use serde_json::json;

use super::counterexample::Numbers;
use crate::output::{Failure, Report};
use crate::saving::Saved;

pub(crate) const NO_PROOF: &str =
    "Finding nothing is not a proof that the policy is 1-competitive.\n";

pub(crate) fn report(point: &Point, saved: Saved, numbers: Numbers) -> Result<Report, Failure> {
    let Point { curve, speed, finding, .. } = point;
    let mut text = match speed {
        Some(speed) => {
            let heading = format!("{} at speed {}", curve.label, number::plain(speed));
            format!("{heading}, sizes {}\n{}", curve.sizes, ratios(point))
        }
        None => format!("{}, sizes {}: no counterexample found\n", curve.label, curve.sizes),
    };
    text += &point.paper().as_ref().map(super::bounds::text).unwrap_or_default();
    if let Some(promised) = &finding.unconfirmed {
        text += &format!(
            "A mix of blocks promised ≈ {}, which the exact replay did not bear out.\n",
            promised.decimal(6)
        );
    }
    match finding.counterexample() {
        Some(claim) => {
            text += &format!("\n{}\n", numbers.explain(claim, &claim.check()?));
        }
        None if speed.is_some() => text += NO_PROOF,
        None => {}
    }
    let mut json = point.to_json(Path::new(""));
    json["stronger"] = saved.stronger;
    Ok(Report {
        text: text + &saved.text,
        json,
        holds: point.standing() != Standing::AboveUpperBound,
    })
}

fn ratios(point: &Point) -> String {
    let ratio = point.finding.ratio();
    let checked = match &point.finding.claim {
        Some(_) => format!("{}{}", ratio.both(), point.standing().suffix()),
        None => "1 (no counterexample found)".into(),
    };
    let limit = match &point.finding.limit {
        limit if *limit == ratio => return format!("checked ratio:       {checked}\n"),
        Ratio::Infinite => "inf (the ratio keeps growing with the scale of the sizes)".into(),
        limit => format!("{} (as the sizes grow; the file proves the checked ratio)", limit.both()),
    };
    format!("checked ratio:       {checked}\npattern's limit:     {limit}\n")
}

/// Adds why the search ended.
pub(crate) fn with_stop(mut report: Report, stop: &str) -> Report {
    report.json["stop"] = json!(stop);
    if stop != "converged" {
        report.text += &format!(
            "The search stopped early ({stop}); this is the best checked result so far.\n"
        );
    }
    report
}
