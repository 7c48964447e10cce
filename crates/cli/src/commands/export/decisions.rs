//! `jamsearch export --format dot`, for a bound against every algorithm.

use jamsearch_check::Certificate;
use jamsearch_every::Error;

use crate::outputs::Output;
use crate::reply::{Failure, Report};
use crate::report::refusal::refusal;

/// Writes the adversary's decision tree. A certificate that does not hold has none.
pub(super) fn run(bound: &Certificate, name: &str, out: Option<Output>) -> Result<Report, Failure> {
    let contents = match jamsearch_every::dot(bound) {
        Ok(contents) => contents,
        Err(Error::Invalid(reason)) => return Ok(refusal(&reason)),
        Err(error) => return Err(format!("{name}: {error}").into()),
    };
    let Some(out) = out else { return Ok(Report::of_contents(contents)) };
    out.write(&contents)?;
    Ok(Report::of_written(&out))
}
