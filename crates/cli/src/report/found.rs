//! A search's result beside the proved bounds. It gives both sides, or says which one is missing.

use std::path::Path;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sweep::{Claim, Point, Standing, Theorems};
use serde_json::{Value, json};

use super::answer::{self, sought};
use super::counterexample::Numbers;
use super::distance::Distance;
use super::{bounds, huge};
use crate::{Found, Report, Stop};

pub(crate) const NO_PROOF: &str = "Finding nothing is not a proof of ratio 1.\n";
pub(crate) const DEBT_KNOWS_THE_SIZES: &str = "Debt must know the sizes in advance.\n";

/// What it means that nothing was found.
pub(crate) fn of_nothing(theorems: &Theorems) -> String {
    match theorems.upper().filter(|upper| upper.ratio.is_one()) {
        Some(upper) => format!("There is nothing to find: the ratio is 1 ({}).\n", upper.source),
        None => NO_PROOF.into(),
    }
}

/// The answer, and what must be read with it.
pub(crate) fn answer(found: &Found) -> String {
    let point = &found.point;
    let Point { curve, speed, .. } = point;
    let stop = early_stop(found.stop);
    match speed.as_ref().zip(point.theorems()) {
        Some((speed, theorems)) => {
            answer::sentence(point, speed, &theorems) + &stop + &caveats(point)
        }
        None => format!(
            "On {}, {} has no {} at any speed tried.\n{stop}",
            answer::sizes(&curve.sizes),
            answer::subject(curve),
            sought(curve),
        ),
    }
}

pub(crate) fn report(found: &Found, numbers: Numbers) -> Report {
    let point = &found.point;
    let finding = &point.finding;
    let distance = found.best.as_ref().and_then(|best| Distance::of(point, best));
    let mut text = answer(found);
    text.extend(distance.as_ref().map(Distance::text));
    if let Some(theorems) = point.theorems() {
        text += &format!("\n{}{}", ratios(point), bounds::text(&theorems));
    }
    if let Some(claim) = &finding.claim {
        text += &format!("{}\n", explanation(claim, numbers));
    }
    let mut json = point.to_json(Path::new(""));
    json["no_upper"] = json!(finding.no_upper);
    json["stronger"] = Value::Null;
    if found.is_proof {
        add_both_sides(point, &mut json);
        json["best"] = json!(distance.as_ref().map(Distance::json));
    }
    json["stop"] = json!(found.stop.as_str());
    let holds = point.standing() != Standing::AboveUpperBound
        && !distance.is_some_and(|distance| distance.is_contradictory());
    Report { text, json, holds }
}

/// How a checked claim's ratio comes about.
fn explanation(claim: &Claim, numbers: Numbers) -> String {
    let text = match claim {
        Claim::Counterexample(claim) => {
            claim.check().ok().map(|proof| numbers.explain(claim, &proof))
        }
        _ => claim.kind().verdict(true).ok().map(|verdict| format!("\n{}", verdict.explanation)),
    };
    text.unwrap_or_default()
}

/// The fields of `prove`. For one policy they rest on the two certificates alone, with no theorem's help.
fn add_both_sides(point: &Point, json: &mut Value) {
    let lower = point.finding.ratio();
    let upper = match point.curve.policy() {
        Some(_) => point.certified_upper(),
        None => point.upper_side(),
    };
    json["lower"] = json!(lower.to_string());
    json["upper"] = json!(upper.as_ref().map(|upper| upper.ratio.to_string()));
    json["as_limit"] = json!(upper.as_ref().map(|upper| upper.as_limit));
    json["upper_source"] = json!(upper.as_ref().map(|upper| &upper.source));
    json["exact"] =
        json!(lower == upper.map_or(Ratio::Infinite, |upper| Ratio::Finite(upper.ratio)));
}

fn early_stop(stop: Stop) -> String {
    if stop == Stop::Converged {
        return String::new();
    }
    format!(
        "The search stopped early ({}); this is the best checked result so far.\n",
        stop.as_str()
    )
}

/// What each file proves, and what its pattern tends to.
fn ratios(point: &Point) -> String {
    let finding = &point.finding;
    let ratio = finding.ratio();
    let standing = point.standing().suffix();
    let checked = match &finding.claim {
        Some(_) if finding.is_only_above_one() => {
            format!("above 1, by how much is not shown{standing}")
        }
        Some(_) => format!("{}{standing}", ratio.both()),
        None => format!("1 (no {} found)", sought(&point.curve)),
    };
    let mut text = format!("checked ratio:       {checked}\n");
    if finding.limit != ratio {
        let remark = match (&finding.limit, point.curve.policy()) {
            (Ratio::Infinite, _) => "the ratio keeps growing with the scale of the sizes",
            (_, Some(_)) => "as the sizes grow; the file proves the checked ratio",
            (_, None) => {
                "as its strict inequalities become tight; the file proves the checked ratio"
            }
        };
        text += &format!("pattern's limit:     {} ({remark})\n", finding.limit.both());
    }
    if let Some(upper) = point.certified_upper() {
        let remark = match (point.curve.policy(), upper.as_limit) {
            (None, _) => " (Debt's, as a limit; Debt must know the sizes)",
            (Some(_), true) => " (as a limit)",
            (Some(_), false) => "",
        };
        text += &format!("checked upper bound: {}{remark}\n", huge::rational(&upper.ratio));
    }
    text
}

/// What must be read with the answer. A low ratio must not pass for a good policy.
fn caveats(point: &Point) -> String {
    let finding = &point.finding;
    if finding.limit == Ratio::Infinite || point.standing() == Standing::AboveUpperBound {
        return String::new();
    }
    let mut text = upper_caveats(point);
    if point.meets_upper() {
        return text;
    }
    if point.falls_short() {
        text += "The search has found less than a theorem proves.\n";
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
    if let Some(what) = &finding.out_of_reach {
        text += &format!("{}.\n", what.trim_end_matches('.'));
    }
    if let Some(block) = &finding.feared {
        text += &format!("What keeps the upper bound from being lower: {block}.\n");
    }
    if let Some(promised) = &finding.unconfirmed {
        text += &format!(
            "A mix of blocks promised ≈ {}, which the exact replay did not bear out.\n",
            promised.decimal(6)
        );
    }
    text
}

/// Why the upper bound or its certificate is missing, or what it means that it is a limit.
fn upper_caveats(point: &Point) -> String {
    let cause = point.finding.no_upper.as_ref().map(|cause| cause.trim_end_matches('.'));
    let Some(upper) = point.upper_side() else {
        let cause = cause.unwrap_or(match point.curve.sizes {
            SizeClass::List(_) => "`prove` looks for one",
            _ => "`prove` finds one for a list of sizes",
        });
        return format!("The upper bound is missing, so the true ratio may be higher: {cause}.\n");
    };
    let mut text = String::new();
    if upper.as_limit {
        let at_one = if upper.ratio.is_one() {
            ", which is not the same as being 1-competitive"
        } else {
            ""
        };
        text += &format!("The upper bound is a limit: every ratio above it is attained{at_one}.\n");
    }
    if point.curve.policy().is_none() && point.certified_upper().as_ref() == Some(&upper) {
        text += DEBT_KNOWS_THE_SIZES;
    }
    if let Some(cause) = cause {
        let scope = if point.certified_upper().is_some() { " for just these sizes" } else { "" };
        text += &format!("There is no certificate of an upper bound{scope}: {cause}.\n");
    }
    text
}
