//! `jamsearch export --format dot`, for a bound against every algorithm.

use jamsearch_check::Certificate;
use jamsearch_every::Error;

use super::Export;
use crate::reply::{Failure, Report};
use crate::report::refusal::refusal;

/// Writes the adversary's decision tree. A certificate that does not hold has none.
pub(super) fn run(bound: &Certificate, export: Export<'_>) -> Result<Report, Failure> {
    match jamsearch_every::dot(bound) {
        Ok(contents) => export.deliver(contents),
        Err(Error::Invalid(reason)) => Ok(refusal(&reason)),
        Err(error) => Err(format!("{}: {error}", export.source.name()).into()),
    }
}
