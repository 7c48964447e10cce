//! The record of a finished search, by which a later run resumes.
//!
//! A record is believed only if it answers the very same question, the same program wrote it, and
//! its certificates pass the check again. It holds them, so a run that is killed between the
//! record and their own files loses nothing.

use std::io;
use std::path::Path;
use std::sync::OnceLock;

use jamsearch_check::Ratio;
use jamsearch_search::Effort;
use jamsearch_sim::{Policy, Rational};
use serde_json::{Value, json};

use crate::point::claim::Claim;
use crate::point::curve::Curve;
use crate::point::evidence::Evidence;
use crate::point::finding::Finding;
use crate::store::files;
use crate::tuning::{MAX_SPEED, THRESHOLD_STEP};

/// "Nothing found" cannot be checked, and depends on the simulator and on every dependency as much
/// as on the search. Only the executable covers them all.
static PROGRAM: OnceLock<String> = OnceLock::new();

/// Names the file that holds the search, where that is a library and not the running executable.
/// It has no effect once a sweep has started.
pub fn identify_program(file: &Path) {
    PROGRAM.get_or_init(|| identity(std::fs::read(file)));
}

fn identity(program: io::Result<Vec<u8>>) -> String {
    match program {
        Ok(program) => files::checksum(&program),
        Err(_) => format!("{} {}", env!("CARGO_PKG_VERSION"), jamsearch_search::FINGERPRINT),
    }
}

/// All that a finding depends on. With no speed, it is a threshold's.
pub(crate) fn question(curve: &Curve, speed: Option<&Rational>, effort: Effort) -> Value {
    let threshold = format!("threshold by {THRESHOLD_STEP} to {MAX_SPEED}");
    json!({
        "program": PROGRAM.get_or_init(|| identity(std::env::current_exe().and_then(std::fs::read))),
        "policy": curve.policy().map_or(json!(curve.label), Policy::to_json),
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
        "below_every": finding.below_every.as_ref().map(Ratio::to_string),
        "certificate": finding.claim.as_ref().map(Claim::to_json),
        "upper": finding.upper_claim().as_ref().map(Evidence::to_json),
        "out_of_reach": finding.out_of_reach,
        "no_upper": finding.no_upper,
        "feared": finding.feared,
    }))
}

/// The finding in a record, if it is to be believed.
pub(crate) fn read(
    record: &str,
    question: &Value,
    curve: &Curve,
    speed: Option<&Rational>,
) -> Option<Finding> {
    let record: Value = serde_json::from_str(record).ok()?;
    if record["question"] != *question {
        return None;
    }
    let text = |key: &str| record[key].as_str().map(String::from);
    let ratio = |key: &str| text(key)?.parse().ok();
    let mut finding = Finding {
        claim: checked(record.get("certificate")?, curve, speed)?,
        limit: ratio("limit")?,
        unconfirmed: ratio("unconfirmed"),
        below_every: ratio("below_every"),
        out_of_reach: text("out_of_reach"),
        ..Finding::NOTHING
    };
    if let Some(upper) = checked(record.get("upper")?, curve, speed)? {
        finding.adopt_upper(upper);
    }
    Some(Finding { no_upper: text("no_upper"), feared: text("feared"), ..finding })
}

/// `None` if there is a certificate, and it fails.
fn checked<E: Evidence>(
    value: &Value,
    curve: &Curve,
    speed: Option<&Rational>,
) -> Option<Option<E>> {
    match value {
        Value::Null => Some(None),
        value => E::answer_in(&value.to_string(), curve, speed).map(Some),
    }
}
