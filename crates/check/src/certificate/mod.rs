//! The list of the kinds of certificate, which their format tags tell apart. Reading one never
//! checks its claim.

mod kind;

use jamsearch_sim::input::{self, Document, InputError, Node, Source};

pub use self::kind::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};
use crate::debt::{Debt, DebtAll};
use crate::random::Random;
use crate::{Bids, Counterexample, Ladder, Restock, UpperBound};

type Reader = fn(Node<'_>, Node<'_>) -> Result<Certificate, InputError>;

/// Makes [`Certificate`], with a variant for each of these types, and all that goes by the variant.
macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        /// A file that `check` reads.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a file holds one, and callers match on it")]
        pub enum Certificate {
            $($(#[$doc])* $kind($kind),)*
        }

        $(impl From<$kind> for Certificate {
            fn from(certificate: $kind) -> Self {
                Self::$kind(certificate)
            }
        })*

        impl Certificate {
            /// Its claim, its check and its file, whatever its kind.
            pub fn kind(&self) -> &dyn Kind {
                match self {
                    $(Self::$kind(certificate) => certificate,)*
                }
            }

            /// The format of its kind.
            pub fn format(&self) -> Format {
                match self {
                    $(Self::$kind(_) => $kind::format(),)*
                }
            }

            fn readers() -> Vec<(Format, Reader)> {
                vec![$((
                    $kind::format(),
                    |root, tag| <$kind as Kind>::read(root, tag).map(Self::$kind),
                )),*]
            }
        }
    };
}

kinds! {
    /// A lower bound on one policy's ratio.
    Counterexample,
    /// A speed at which no deterministic algorithm is 1-competitive.
    Ladder,
    /// A lower bound on the ratio of every deterministic algorithm.
    Restock,
    /// As a ladder, with packets released over time.
    Bids,
    /// An upper bound on one policy's ratio, on a list of sizes.
    UpperBound,
    /// An upper bound on the ratio of the best deterministic algorithm, on a list of sizes.
    Debt,
    /// The same on all sizes.
    DebtAll,
    /// A lower bound on the ratio of every randomised algorithm.
    Random,
}

impl Certificate {
    /// Reads a certificate without checking its claim.
    ///
    /// # Errors
    ///
    /// If the file is no certificate, has the wrong shape, or is past a limit of its kind.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        Self::parse(source).map_err(|error| input::Kind::Certificate.blame(source, error))
    }

    fn parse(source: &Source) -> Result<Self, InputError> {
        let document = Document::json(source)?;
        let root = document.root();
        let Some(tag) = root.peek("format")? else {
            return Err(root.error("the key `format` is missing, so this is not a certificate"));
        };
        let text = tag.text()?.trim().to_lowercase();
        let readers = Self::readers();
        // One tag may begin with another.
        let named = readers.iter().filter(|(format, _)| text.starts_with(format.tag));
        if let Some((_, read)) = named.max_by_key(|(format, _)| format.tag.len()) {
            return read(root, tag);
        }
        // The tag is misspelt. The kind that the file looks like says what it should be.
        let mut likeliest = (0, readers[0].1);
        for (format, read) in readers {
            let mut likeness = 0;
            for key in format.keys {
                likeness += if root.peek(key)?.is_some() { 1 } else { -1 };
            }
            if likeness > likeliest.0 {
                likeliest = (likeness, read);
            }
        }
        likeliest.1(root, tag)
    }
}
