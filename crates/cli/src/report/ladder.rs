//! A ladder's claim and its check.

use jamsearch_check::Ladder;
use jamsearch_sim::{Rational, number};
use serde_json::json;

use crate::reply::Report;

/// What a valid ladder proves.
fn claim(ladder: &Ladder) -> String {
    format!(
        "no deterministic algorithm is 1-competitive at speed {} (a ladder of {} sizes in {} rungs)",
        number::plain(&ladder.speed),
        ladder.sizes().count(),
        ladder.rungs.len()
    )
}

/// Checks a ladder.
pub(crate) fn verdict(ladder: &Ladder) -> Report {
    let speed = &ladder.speed;
    let mut json = json!({
        "kind": "ladder",
        "speed": speed.to_string(),
        "sizes": ladder.sizes().count(),
    });
    if let Err(rejection) = ladder.check() {
        json["rung"] = json!(rejection.rung);
        json["inequality"] = json!(rejection.requirement.to_string());
        json["reason"] = json!(rejection.reason);
        return Report { text: format!("REJECTED: {rejection}\n"), json, holds: false };
    }
    // φ + 1 is the larger root of s² − 3s + 1.
    let beats_paper = speed.sqr() + Rational::ONE > speed * Rational::from(3);
    json["beats_paper"] = json!(beats_paper);
    let mark = if beats_paper { "; beats the paper's φ+1 ≈ 2.618" } else { "" };
    Report { text: format!("holds: {}{mark}\n", claim(ladder)), json, holds: true }
}
