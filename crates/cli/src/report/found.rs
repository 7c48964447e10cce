//! A search's result beside the proved bounds. It gives both sides, or says which one is missing.

use std::path::Path;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::number;
use jamsearch_sweep::{Claim, Point, Standing, Theorems};
use serde_json::json;

use super::counterexample::Numbers;
use super::{bounds, huge};
use crate::reply::{Failure, Report};
use crate::saving::{Saved, kind};

pub(crate) const NO_PROOF: &str = "Finding nothing is not a proof of ratio 1.\n";

/// What it means that nothing was found.
pub(crate) fn of_nothing(theorems: &Theorems) -> String {
    match theorems.upper().filter(|upper| upper.ratio.is_one()) {
        Some(upper) => format!("There is nothing to find: the ratio is 1 ({}).\n", upper.source),
        None => NO_PROOF.into(),
    }
}

pub(crate) fn report(point: &Point, saved: Saved, numbers: Numbers) -> Result<Report, Failure> {
    let Point { curve, speed, finding, .. } = point;
    let subject =
        if curve.policy().is_some() { &curve.label } else { "every deterministic algorithm" };
    let mut text = match speed.as_ref().zip(point.theorems()) {
        Some((speed, theorems)) => format!(
            "{subject} at speed {}, sizes {}\n{}{}{}",
            number::plain(speed),
            curve.sizes,
            ratios(point),
            bounds::text(&theorems),
            other_side(point, &theorems),
        ),
        None => format!("{subject}, sizes {}: no {} found\n", curve.sizes, kind(curve)),
    };
    if let Some(promised) = &finding.unconfirmed {
        text += &format!(
            "A mix of blocks promised ≈ {}, which the exact replay did not bear out.\n",
            promised.decimal(6)
        );
    }
    text += &match &finding.claim {
        Some(Claim::Counterexample(claim)) => numbers.explain(claim, &claim.check()?) + "\n",
        Some(claim) => format!("\n{}\n", jamsearch_every::explain(&claim.clone().into())?),
        None => String::new(),
    };
    let mut json = point.to_json(Path::new(""));
    json["no_upper"] = json!(finding.no_upper);
    json["stronger"] = saved.stronger;
    let holds = point.standing() != Standing::AboveUpperBound;
    Ok(Report { text: text + &saved.kept + &saved.wrote, json, holds })
}

fn ratios(point: &Point) -> String {
    let (ratio, standing) = (point.finding.ratio(), point.standing().suffix());
    let checked = match &point.finding.claim {
        Some(Claim::Bids(_)) => format!("above 1, by how much is not shown{standing}"),
        Some(_) => format!("{}{standing}", ratio.both()),
        None => format!("1 (no {} found)", kind(&point.curve)),
    };
    let mut text = format!("checked ratio:       {checked}\n");
    text += &match &point.finding.limit {
        limit if *limit == ratio => String::new(),
        Ratio::Infinite => {
            "pattern's limit:     inf (the ratio keeps growing with the scale of the sizes)\n"
                .into()
        }
        limit => {
            let when = match point.curve.policy() {
                Some(_) => "as the sizes grow",
                None => "as its strict inequalities become tight",
            };
            format!(
                "pattern's limit:     {} ({when}; the file proves the checked ratio)\n",
                limit.both()
            )
        }
    };
    let upper = point.finding.upper.as_ref();
    text.extend(
        upper.map(|upper| format!("checked upper bound: {}\n", super::upper::ratio(upper))),
    );
    text
}

/// How much higher the true ratio may be. A low ratio must not pass for a good policy.
fn other_side(point: &Point, theorems: &Theorems) -> String {
    let finding = &point.finding;
    let mut text = match point.upper() {
        _ if finding.limit == Ratio::Infinite || point.standing() == Standing::AboveUpperBound => {
            return String::new();
        }
        Some(upper) if point.meets_upper() => {
            let what = if theorems.known.exact().is_some() { "exact ratio" } else { "upper bound" };
            let how =
                if finding.limit == finding.ratio() { "" } else { ", in its pattern's limit" };
            return format!("The search has met the {what}, {}{how}.\n", huge::plain(&upper));
        }
        Some(upper) => format!("The true ratio may be higher, up to {}.\n", huge::rational(&upper)),
        None => {
            let why = match (&finding.no_upper, &point.curve.sizes) {
                (Some(why), _) => why.trim_end_matches('.'),
                (None, SizeClass::List(_)) => "`prove` looks for one",
                (None, _) => "`prove` finds one for a list of sizes",
            };
            format!("The upper bound is missing, so the true ratio may be higher: {why}.\n")
        }
    };
    if point.falls_short() {
        let lower = huge::rational(&theorems.lower().ratio);
        text += &format!("It is at least {lower}, by a theorem; the search has found less.\n");
    } else if let Some(bound) = &finding.below_every {
        let bound = if *bound == Ratio::ONE {
            "above 1".into()
        } else {
            format!("at least {}", bound.both())
        };
        text += &format!(
            "It is {bound}, as for every algorithm; `--policy every` gives that certificate.\n"
        );
    } else if finding.claim.is_none() {
        text += NO_PROOF;
    }
    let feared = finding.feared.as_ref();
    text.extend(
        feared.map(|block| format!("What keeps the upper bound from being lower: {block}.\n")),
    );
    text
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
