//! Tells the kinds of certificate apart by their format tag.

use jamsearch_sim::input::{Document, InputError, Source};

use crate::{Counterexample, Ladder, ladder};

/// A file that `check` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a file holds one, and callers match on it")]
pub enum Certificate {
    /// A lower bound on one policy's ratio.
    Counterexample(Counterexample),
    /// A speed at which no deterministic algorithm is 1-competitive.
    Ladder(Ladder),
}

impl Certificate {
    /// Reads a certificate without checking its claim.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let document = Document::json(source)?;
        let root = document.root();
        let Some(format) = root.peek("format")? else {
            return Err(root.error("the key `format` is missing, so this is not a certificate"));
        };
        // A misspelt tag is reported against the kind that the file looks like.
        let tag = format.text()?.trim().to_lowercase();
        if tag.starts_with(ladder::KIND) || root.peek("rungs")?.is_some() {
            return Ladder::read(root, format).map(Self::Ladder);
        }
        Counterexample::read(root, format).map(Self::Counterexample)
    }
}
