//! `jamsearch export --format dot`, for a bound against every algorithm.

use jamsearch_check::Certificate;
use jamsearch_every::Error;
use serde_json::json;

use crate::output::{Failure, Report};
use crate::outputs::Output;
use crate::report::refusal::refusal;

/// Writes the adversary's decision tree. A certificate that does not hold has none.
pub(super) fn run(bound: &Certificate, name: &str, out: Option<Output>) -> Result<Report, Failure> {
    let contents = match jamsearch_every::dot(bound) {
        Ok(contents) => contents,
        Err(Error::Invalid(reason)) => return Ok(refusal(&reason)),
        Err(error) => return Err(format!("{name}: {error}").into()),
    };
    let Some(out) = out else {
        return Ok(Report { json: json!({"contents": contents}), text: contents, holds: true });
    };
    out.write(&contents)?;
    Ok(Report {
        text: format!("wrote {out}\n"),
        json: json!({"file": out.to_string()}),
        holds: true,
    })
}
