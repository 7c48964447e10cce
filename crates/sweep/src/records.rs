//! The record of a finished search, by which a later run resumes.
//!
//! A record is believed only if it answers the very same question, the same program wrote it, and
//! its certificate passes the check again. It holds that certificate, so a run that is killed
//! between the record and the certificate's own file loses nothing.

use std::sync::LazyLock;

use jamsearch_check::Ratio;
use jamsearch_search::Effort;
use jamsearch_sim::Rational;
use serde_json::{Value, json};

use crate::claim::Claim;
use crate::curve::Curve;
use crate::files;
use crate::finder::{MAX_SPEED, THRESHOLD_STEP};
use crate::finding::Finding;

/// "Nothing found" cannot be checked, and depends on the simulator and on every dependency as much
/// as on the search. Only the executable covers them all.
static PROGRAM: LazyLock<String> =
    LazyLock::new(|| match std::env::current_exe().and_then(std::fs::read) {
        Ok(program) => files::checksum(&program),
        Err(_) => format!("{} {}", env!("CARGO_PKG_VERSION"), jamsearch_search::FINGERPRINT),
    });

/// All that a finding depends on. With no speed, it is a threshold's.
pub(crate) fn question(curve: &Curve, speed: Option<&Rational>, effort: Effort) -> Value {
    let threshold = format!("threshold by {THRESHOLD_STEP} to {MAX_SPEED}");
    json!({
        "program": *PROGRAM,
        "policy": curve.subject.to_json(),
        "sizes": curve.sizes.to_string(),
        "speed": speed.map_or(threshold, Rational::to_string),
        "effort": format!("{effort:?}"),
    })
}

pub(crate) fn write(question: &Value, finding: &Finding) -> String {
    files::json_text(&json!({
        "question": question,
        "limit": finding.limit.to_string(),
        "unconfirmed": finding.unconfirmed.as_ref().map(Ratio::to_string),
        "certificate": finding.claim.as_ref().map(Claim::to_json),
    }))
}

/// The finding in a record, if it is to be believed.
pub(crate) fn read(question: &Value, record: &str) -> Option<Finding> {
    let record: Value = serde_json::from_str(record).ok()?;
    if record["question"] != *question {
        return None;
    }
    let ratio = |key: &str| record[key].as_str()?.parse().ok();
    let claim = match record.get("certificate")? {
        Value::Null => None,
        value => Some(Claim::read_checked(&value.to_string())?),
    };
    Some(Finding {
        claim,
        limit: ratio("limit")?,
        unconfirmed: ratio("unconfirmed"),
        converged: true,
    })
}
