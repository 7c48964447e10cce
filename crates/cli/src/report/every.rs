//! The verdict on a restock or bids certificate.

use jamsearch_check::plan::Rejection;
use jamsearch_check::{Bids, Certificate, Restock, restock};
use jamsearch_sim::number;
use jamsearch_sweep::{Claim, Evidence, Standing, Theorems, reference_class};
use serde_json::{Value, json};

use super::{bounds, huge};
use crate::reply::{Failure, Report};

/// Checks a restock certificate. One with too many states has no verdict, and is a failure.
pub(crate) fn restock(claim: &Restock, in_full: bool) -> Result<Report, Failure> {
    let mut json = json!({"kind": "restock", "speed": claim.speed.to_string(), "claimed": claim.ratio.to_string()});
    match claim.check() {
        Ok(proof) => json["states"] = json!(proof.states()),
        Err(restock::Error::Rejected(rejection)) => return Ok(rejected(&rejection, json)),
        Err(refusal) => return Err(refusal.into()),
    }
    let (speed, ratio) = (huge::plain(&claim.speed), number::both(&claim.ratio));
    let sentence =
        format!("every deterministic algorithm at speed {speed} has ratio at least {ratio}");
    accepted(Claim::Restock(claim.clone()), &sentence, json, in_full)
}

/// Checks a bids certificate.
pub(crate) fn bids(claim: &Bids, in_full: bool) -> Result<Report, Failure> {
    let json = json!({"kind": "bids", "speed": claim.speed.to_string()});
    if let Err(rejection) = claim.check() {
        return Ok(rejected(&rejection, json));
    }
    let sentence = format!(
        "no deterministic algorithm is 1-competitive at speed {}",
        huge::plain(&claim.speed)
    );
    accepted(Claim::Bids(claim.clone()), &sentence, json, in_full)
}

fn rejected(rejection: &Rejection, mut json: Value) -> Report {
    let run =
        |(size, count): &(_, usize)| json!({"size": format!("{size}"), "count": count.to_string()});
    json["reason"] = json!(rejection.reason);
    json["plan"] =
        json!(rejection.plan.as_ref().map(|plan| plan.runs().iter().map(run).collect::<Value>()));
    Report { text: format!("REJECTED: {rejection}\n"), json, holds: false }
}

fn accepted(
    claim: Claim,
    sentence: &str,
    mut json: Value,
    in_full: bool,
) -> Result<Report, Failure> {
    let class = reference_class(&claim.sizes());
    let theorems = Theorems::about(None, &class, claim.speed());
    let standing = Standing::of_claim(&claim, &class);
    json["ratio"] = json!(claim.ratio().to_string());
    json["above_one"] = json!(true);
    json["class"] = json!(class.to_string());
    theorems.add_to(&mut json);
    json["beats_paper"] = json!(standing == Standing::BeatsPaper);
    let mut text = format!("holds: {sentence}{}\n", standing.suffix());
    if in_full {
        let explanation = jamsearch_every::explain(&Certificate::from(claim))?;
        text += &format!("\nOn {class} sizes:\n{}\n{explanation}", bounds::text(&theorems));
    }
    Ok(Report { text, json, holds: standing != Standing::AboveUpperBound })
}
