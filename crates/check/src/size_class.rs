//! Which packet sizes an instance may use. A class holds every subset of the sizes that it holds.

use std::fmt;
use std::str::FromStr;

use jamsearch_sim::input::unknown;
use jamsearch_sim::{Rational, number, sort};

/// The most sizes in a list.
const MAX_LISTED: usize = 64;

/// A class of instances, by their sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeClass {
    /// Any sizes.
    Any,
    /// Each size divides the next.
    Divisible,
    /// Each size is at least α times the one before, for this α of at least 1.
    Separated(Rational),
    /// These sizes only, in increasing order.
    List(Vec<Rational>),
}

impl SizeClass {
    /// Whether an instance with these increasing sizes is in the class.
    pub fn contains(&self, sizes: &[Rational]) -> bool {
        let mut steps = sizes.windows(2).map(|pair| &pair[1] / &pair[0]);
        match self {
            Self::Any => true,
            Self::Divisible => steps.all(|step| step.is_int()),
            Self::Separated(alpha) => steps.all(|step| step >= *alpha),
            Self::List(list) => sizes.iter().all(|size| list.contains(size)),
        }
    }

    /// Whether every instance of the class has divisible sizes.
    pub fn is_divisible(&self) -> bool {
        match self {
            Self::List(sizes) => Self::Divisible.contains(sizes),
            class => *class == Self::Divisible,
        }
    }

    /// The largest α for which every instance of the class is α-separated; 1 for a single size.
    pub fn separation(&self) -> Rational {
        match self {
            Self::Any => Rational::ONE,
            Self::Divisible => Rational::from(2),
            Self::Separated(alpha) => alpha.clone(),
            Self::List(sizes) => {
                // Reducing each quotient would take seconds on a certificate's long list.
                let steps =
                    sizes.windows(2).map(|pair| pair[1].as_relaxed() / pair[0].as_relaxed());
                steps.min().map_or(Rational::ONE, |least| least.canonicalize())
            }
        }
    }
}

impl fmt::Display for SizeClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("any"),
            Self::Divisible => f.write_str("divisible"),
            Self::Separated(alpha) => write!(f, "separated:{}", number::plain(alpha)),
            Self::List(sizes) => {
                f.write_str(&sizes.iter().map(number::plain).collect::<Vec<_>>().join(","))
            }
        }
    }
}

impl FromStr for SizeClass {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        match text.split_once(':') {
            None if text == "any" => return Ok(Self::Any),
            None if text == "divisible" => return Ok(Self::Divisible),
            Some((word, alpha)) if word.trim() == "separated" => {
                let alpha = number::parse(alpha)?;
                return if alpha >= Rational::ONE {
                    Ok(Self::Separated(alpha))
                } else {
                    Err("α must be at least 1".into())
                };
            }
            _ if text.starts_with(char::is_alphabetic) => {
                return Err(unknown(
                    "size class",
                    &text,
                    &["any", "divisible", "separated:ALPHA", "1,4,10"],
                ));
            }
            _ => {}
        }
        let mut sizes = text.split(',').map(number::parse).collect::<Result<Vec<_>, _>>()?;
        sort::increasing(&mut sizes);
        sizes.dedup();
        if sizes[0] <= Rational::ZERO {
            return Err("a size must be above 0".into());
        }
        if sizes.len() > MAX_LISTED {
            return Err(format!("a list may have at most {MAX_LISTED} sizes"));
        }
        Ok(Self::List(sizes))
    }
}
