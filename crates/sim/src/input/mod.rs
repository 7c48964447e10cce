//! Reading users' files. Every error names the file, the place and the cause.

mod json;
mod kind;
mod nesting;
mod node;
mod source;
pub(crate) mod typography;

pub use crate::message::{quote, unknown};
#[doc(hidden)]
pub use kind::Kind;
pub use node::{Document, Node, Table};
pub use source::{InputError, MAX_FILE_BYTES, Source};

use crate::{Integer, Rational};

/// The most items in one list, and so the most releases, and the most faults, that a file lists.
pub(crate) const MAX_ITEMS: usize = 1_500_000;

/// FNV-1a, which is the same on every machine and in every release. A sweep takes it of the whole
/// program, so it is in a crate that is optimised.
#[doc(hidden)]
pub fn checksum(bytes: &[u8]) -> String {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// The values that a number in a file may take.
#[derive(Clone, Copy)]
pub(crate) enum Range<'a> {
    /// Above 0. The text names the number, as in "a size".
    Positive(&'a str),
    Time,
    Speed,
    Count,
}

impl Range<'_> {
    /// The value if it is in range, and otherwise the rule that it breaks.
    pub(crate) fn check(self, value: Rational) -> Result<Rational, String> {
        let sign = value.numerator().cmp(&Integer::ZERO);
        match self {
            Self::Positive(what) if sign.is_le() => Err(format!("{what} must be above 0")),
            Self::Time if sign.is_lt() => Err("a time cannot be negative".into()),
            Self::Speed if value < Rational::ONE => Err("a speed must be at least 1".into()),
            Self::Count if sign.is_lt() || !value.is_int() => {
                Err("a count must be a whole number, 0 or more".into())
            }
            _ => Ok(value),
        }
    }
}
