//! A competitive ratio, which may be infinite. It is exact, and infinity is above every fraction.

use std::fmt;
use std::str::FromStr;

use jamsearch_sim::{Rational, number};

/// The limit of the adversary's total over the policy's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ratio {
    /// Both totals grow.
    Finite(Rational),
    /// The policy's total stays bounded. Written `inf`.
    Infinite,
}

impl Ratio {
    /// The ratio that needs no proof.
    pub const ONE: Self = Self::Finite(Rational::ONE);

    /// The value rounded to `places` decimals, or `inf`.
    pub fn decimal(&self, places: usize) -> String {
        match self {
            Self::Finite(value) => number::decimal(value, places),
            Self::Infinite => self.to_string(),
        }
    }

    /// The value rounded down to `places` decimals, so that a lower bound stays one, or `inf`.
    pub fn decimal_down(&self, places: usize) -> String {
        match self {
            Self::Finite(value) => number::decimal_down(value, places),
            Self::Infinite => self.to_string(),
        }
    }

    /// The exact value with a decimal beside it, for reports.
    pub fn both(&self) -> String {
        match self {
            Self::Finite(value) => number::both(value),
            Self::Infinite => self.to_string(),
        }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(value) => value.fmt(f),
            Self::Infinite => f.write_str("inf"),
        }
    }
}

impl FromStr for Ratio {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "inf" | "infinity" | "∞" => Ok(Self::Infinite),
            _ => number::parse(text).map(Self::Finite),
        }
    }
}
