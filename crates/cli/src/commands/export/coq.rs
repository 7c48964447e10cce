//! `jamsearch export --format coq`.

use jamsearch_check::Certificate;
use jamsearch_sim::input::InputError;

use super::Export;
use crate::reply::{Failure, Report, warn};

/// An invalid certificate is exported too, with a warning: Coq then gives its own verdict.
pub(super) fn run(certificate: &Certificate, export: Export<'_>) -> Result<Report, Failure> {
    let Export { source, out, .. } = export;
    let contents = jamsearch_coq::export(certificate).ok_or_else(|| {
        let cause = "a certificate about one policy cannot be exported to Coq";
        InputError::new(source.name(), cause)
    })?;
    if let Some(objection) = objection(certificate) {
        warn(format_args!("warning: {}: `check` does not accept it: {objection}", source.name()));
    }

    let Some(out) = out else { return Ok(Report::of_contents(contents)) };
    out.write(&contents)?;
    let stem = out.path().file_stem().and_then(|stem| stem.to_str());
    if !stem.is_some_and(jamsearch_coq::is_module_name) {
        warn(format_args!(
            "warning: {out}: coqc needs a name of letters, digits and _, such as speed_3.v"
        ));
    }
    let mut report = Report::of_written(&out);
    report.text += &format!("compile it with: coqc -Q proofs Jamming {out}\n");
    Ok(report)
}

fn objection(certificate: &Certificate) -> Option<String> {
    match certificate.kind().verdict(false) {
        Ok(verdict) => verdict.outcome.err(),
        Err(limit) => Some(limit.to_string()),
    }
}
