//! Tells the kinds of certificate apart by their format tag.

use jamsearch_sim::input::{Document, InputError, Source};

use crate::Counterexample;

/// A file that `check` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certificate {
    /// A lower bound on one policy's ratio.
    Counterexample(Counterexample),
}

impl Certificate {
    /// Reads a certificate without checking its claim.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let document = Document::json(source)?;
        let root = document.root();
        let Some(format) = root.peek("format")? else {
            return Err(root.error("the key `format` is missing, so this is not a certificate"));
        };
        Counterexample::read(root, format).map(Self::Counterexample)
    }
}
