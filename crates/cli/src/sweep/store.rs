//! A sweep's folder: its certificates, and the records that let a later run resume.
//!
//! A point is finished once its record is written. The record holds the certificate too, so a run
//! that is killed between the two files loses nothing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jamsearch_check::{Certificate, Counterexample, Ratio};
use jamsearch_sim::input::Source;
use serde_json::{Value, json};

use crate::files;
use crate::output::Failure;

const CERTIFICATES: &str = "certificates";
const RECORDS: &str = ".progress";

/// What was found at one point.
pub(super) struct Finding {
    pub(super) claim: Option<Counterexample>,
    pub(super) limit: Ratio,
    pub(super) unconfirmed: Option<Ratio>,
}

impl Finding {
    pub(super) fn ratio(&self) -> Ratio {
        self.claim.as_ref().map_or(Ratio::ONE, |claim| claim.ratio.clone())
    }
}

pub(super) struct Store<'a> {
    folder: &'a Path,
}

/// A certificate's place within the folder, with the same separator on every system.
pub(super) fn certificate(stem: &str) -> String {
    format!("{CERTIFICATES}/{stem}.json")
}

impl<'a> Store<'a> {
    pub(super) fn open(folder: &'a Path) -> Result<Self, Failure> {
        files::write(&folder.join(RECORDS).join(".gitignore"), "*\n")?;
        Ok(Self { folder })
    }

    fn record(&self, stem: &str) -> PathBuf {
        self.folder.join(RECORDS).join(stem).with_added_extension("record")
    }

    fn partial(&self, stem: &str) -> PathBuf {
        self.folder.join(RECORDS).join(stem).with_added_extension("partial.json")
    }

    /// An earlier run's finding, if it answers the same question and still passes its check.
    pub(super) fn recall(&self, stem: &str, question: &Value) -> Option<Finding> {
        let record: Value =
            serde_json::from_str(Source::open(&self.record(stem)).ok()?.text()).ok()?;
        if record["question"] != *question {
            return None;
        }
        let ratio = |key: &str| record[key].as_str()?.parse().ok();
        let claim = match record.get("certificate")? {
            Value::Null => None,
            value => match Certificate::read(&Source::new(stem, value.to_string())).ok()? {
                Certificate::Counterexample(claim) if claim.check().is_ok() => Some(claim),
                _ => return None,
            },
        };
        Some(Finding { claim, limit: ratio("limit")?, unconfirmed: ratio("unconfirmed") })
    }

    pub(super) fn keep(
        &self,
        stem: &str,
        question: &Value,
        finding: &Finding,
    ) -> Result<(), Failure> {
        let certificate_json = finding.claim.as_ref().map(Counterexample::to_json);
        let record = json!({
            "question": question,
            "limit": finding.limit.to_string(),
            "unconfirmed": finding.unconfirmed.as_ref().map(Ratio::to_string),
            "certificate": certificate_json,
        });
        files::write_json(&self.record(stem), &record)?;
        let path = self.folder.join(certificate(stem));
        match &certificate_json {
            Some(value) => files::write_json(&path, value)?,
            // One from before the policy changed would pass for this point's.
            None => files::remove(&path)?,
        }
        files::remove(&self.partial(stem))
    }

    /// Removes the drafts that a killed run left of the files with these stems, or of the summary.
    pub(super) fn tidy<'s>(&self, stems: impl Iterator<Item = &'s str>) -> Result<(), Failure> {
        let stems: BTreeSet<&str> = stems.chain(["summary", "chart", ""]).collect();
        let folders = ["", CERTIFICATES, RECORDS].map(|name| self.folder.join(name));
        for entry in folders.iter().flat_map(std::fs::read_dir).flatten().flatten() {
            let name = entry.file_name();
            let target = name
                .to_str()
                .and_then(files::target_of_draft)
                .and_then(|name| name.rsplit_once('.'));
            if target.is_some_and(|(stem, _)| stems.contains(stem.trim_end_matches(".partial"))) {
                files::remove(&entry.path())?;
            }
        }
        Ok(())
    }

    /// Keeps an unfinished point's counterexample apart, where it replaces no finished one.
    pub(super) fn keep_partial(
        &self,
        stem: &str,
        claim: &Counterexample,
    ) -> Result<PathBuf, Failure> {
        files::write_json(&self.partial(stem), &claim.to_json())?;
        Ok(self.partial(stem))
    }
}
