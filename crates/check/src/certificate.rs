//! Tells the kinds of certificate apart by their format tag. Reading one never checks its claim.

use jamsearch_sim::input::{Document, InputError, Kind, Node, Source};

use crate::{Bids, Counterexample, Ladder, Restock, UpperBound, bids, ladder, restock, upper};

/// A file that `check` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a file holds one, and callers match on it")]
pub enum Certificate {
    /// A lower bound on one policy's ratio.
    Counterexample(Counterexample),
    /// A speed at which no deterministic algorithm is 1-competitive.
    Ladder(Ladder),
    /// A lower bound on the ratio of every deterministic algorithm.
    Restock(Restock),
    /// As a ladder, with packets released over time.
    Bids(Bids),
    /// An upper bound on one policy's ratio, on a list of sizes.
    UpperBound(UpperBound),
}

impl Certificate {
    /// Reads a certificate without checking its claim.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        Self::parse(source).map_err(|error| Kind::Certificate.blame(source, error))
    }

    fn parse(source: &Source) -> Result<Self, InputError> {
        let document = Document::json(source)?;
        let root = document.root();
        let Some(format) = root.peek("format")? else {
            return Err(root.error("the key `format` is missing, so this is not a certificate"));
        };
        match kind(root, &format.text()?.trim().to_lowercase())? {
            Some(ladder::KIND) => Ladder::read(root, format).map(Self::Ladder),
            Some(restock::KIND) => Restock::read(root, format).map(Self::Restock),
            Some(upper::KIND) => UpperBound::read(root, format).map(Self::UpperBound),
            Some(bids::KIND) => Bids::read(root, format).map(Self::Bids),
            _ => Counterexample::read(root, format).map(Self::Counterexample),
        }
    }
}

/// Each kind other than a counterexample, with a key that no later kind in this list has.
const KINDS: [(&str, &str); 4] = [
    (ladder::KIND, "rungs"),
    (restock::KIND, "longest"),
    (upper::KIND, "prices"),
    (bids::KIND, "sizes"),
];

/// The kind that the tag names. A misspelt tag is reported against the kind that the file looks like.
fn kind(root: Node<'_>, tag: &str) -> Result<Option<&'static str>, InputError> {
    if let Some((kind, _)) = KINDS.iter().find(|(kind, _)| tag.starts_with(kind)) {
        return Ok(Some(kind));
    }
    if root.peek("stages")?.is_none() {
        for (kind, key) in KINDS {
            if root.peek(key)?.is_some() {
                return Ok(Some(kind));
            }
        }
    }
    Ok(None)
}
