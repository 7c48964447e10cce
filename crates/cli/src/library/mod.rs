//! The library's functions, one module each, and what they share. None prints or exits.

pub(crate) mod algorithm;
pub(crate) mod check;
pub(crate) mod optimum;
pub(crate) mod search;
pub(crate) mod simulate;
pub(crate) mod sweep;
pub(crate) mod watch;

use std::fmt;
use std::path::Path;

use jamsearch_sim::Rational;
use jamsearch_sweep::Curve;
use serde_json::Value;

/// A result as a command reports it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What the command prints.
    pub text: String,
    /// What it prints with `--json`.
    pub json: Value,
    /// False if a claim does not hold, for which the command exits with code 1.
    pub holds: bool,
}

/// Bad input, or a limit that was reached. Its text is the program's message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// What the flags `--policy` and `--sizes` name, such as `curve("laf", "3,4,6,9")`.
///
/// # Errors
///
/// If the policy is neither a known name nor a file of rules, or the sizes are no class or list.
pub fn curve(policy: &str, sizes: &str) -> Result<Curve, Error> {
    Curve::load(policy, Path::new(""), sizes.parse().map_err(Error::new)?).map_err(Error::new)
}

/// The exact value of a number as a flag takes it, such as `3`, `2.618` or `5/2`.
///
/// # Errors
///
/// If the text is no number, or has too many digits.
pub fn number(text: &str) -> Result<Rational, Error> {
    jamsearch_sim::number::parse(text).map_err(Error::new)
}

pub(crate) fn admit_speed(speed: &Rational) -> Result<(), Error> {
    if *speed < Rational::ONE {
        return Err(Error::new("a speed must be at least 1"));
    }
    Ok(())
}
