//! An upper bound's claim and its check. A rejected upper bound is never taken for a lower one.

use jamsearch_check::upper::Error;
use jamsearch_check::{SizeClass, UpperBound};
use jamsearch_sim::number::{both, plain};
use jamsearch_sweep::Theorems;
use serde_json::json;

use super::bounds;
use crate::reply::{Failure, Report};

const BELOW_LOWER_BOUND: &str =
    "; BELOW A PROVED LOWER BOUND: a proof or jamsearch is wrong; please report this file";

/// The ratio. A bound across faults does not make the policy competitive at that very ratio.
pub(crate) fn ratio(bound: &UpperBound) -> String {
    let limit = " (as a limit: the policy is competitive for every ratio above it)";
    both(&bound.ratio) + if bound.across_faults { limit } else { "" }
}

/// Checks an upper bound. A check that cannot be finished is no verdict, and so a failure.
pub(crate) fn verdict(bound: &UpperBound, in_full: bool) -> Result<Report, Failure> {
    let UpperBound { policy, speed, sizes, .. } = bound;
    let mut json = json!({
        "kind": "upper-bound",
        "policy": policy.label(),
        "speed": speed.to_string(),
        "claimed": bound.ratio.to_string(),
    });
    match bound.check() {
        Ok(()) => {}
        Err(Error::Rejected(reason)) => {
            let text =
                format!("REJECTED: {reason}\nThat is no lower bound: other prices may pass.\n");
            json["reason"] = json!(reason);
            return Ok(Report { text, json, holds: false });
        }
        Err(unfinished) => return Err(unfinished.into()),
    }
    let theorems = Theorems::about(Some(policy), &SizeClass::List(sizes.clone()), speed);
    let holds = bound.ratio >= theorems.lower().ratio;
    let mut text = format!(
        "holds: on these sizes, {} at speed {} has ratio at most {}{}\n",
        policy.label(),
        plain(speed),
        ratio(bound),
        if holds { "" } else { BELOW_LOWER_BOUND }
    );
    if in_full {
        text += &bounds::text(&theorems);
    }
    json["ratio"] = json!(bound.ratio.to_string());
    json["as_limit"] = json!(bound.across_faults);
    theorems.add_to(&mut json);
    Ok(Report { text, json, holds })
}
