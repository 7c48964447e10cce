//! Checking a certificate, and writing one.

use std::path::Path;

use jamsearch_check::Certificate;
use jamsearch_sweep::files;

use super::{Error, Report};
use crate::report::counterexample::Numbers;
use crate::report::verdict;

/// Checks a certificate of any kind exactly, and explains it. A rejection is a report that does not
/// hold. [`Certificate::read`] reads one from a file.
///
/// # Errors
///
/// If the check reaches one of its limits, and so has no verdict.
pub fn check(certificate: &Certificate) -> Result<Report, Error> {
    verdict::report(certificate, Some(Numbers::default()))
}

/// Writes a certificate's file, whole or not at all.
///
/// # Errors
///
/// If the system refuses the write.
pub fn save(certificate: &Certificate, path: &Path) -> Result<(), Error> {
    files::write(path, &files::json_text(&certificate.kind().to_json())).map_err(Error::new)
}
