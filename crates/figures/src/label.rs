//! Numbers and names, short enough for a picture. A number that is rounded is marked `≈`.

use jamsearch_check::{Counterexample, Linear, Ratio};
use jamsearch_sim::number::{decimal, plain, ratio};
use jamsearch_sim::{Integer, Rational};

use crate::escape;

/// The longest number that is written exactly, and the longest name.
const MAX_DIGITS: usize = 13;
const MAX_NAME: usize = 40;
/// The digits of a rounded number, and its decimals if it has an exponent or is a ratio.
const ROUNDED_DIGITS: usize = 7;
const PLACES: usize = 4;

/// A number of at least 0: exact if that is short, and otherwise rounded and marked so.
pub(crate) fn number(value: &Rational) -> String {
    let exact = plain(value);
    if exact.len() <= MAX_DIGITS {
        return exact;
    }
    let digits = |whole: Integer| whole.to_string().len();
    let power = |exponent| Rational::from(Integer::from(10).pow(exponent));
    if *value < ratio(1, 1000) {
        let exponent = digits((Rational::ONE / value).floor());
        return format!("≈{}e-{exponent}", decimal(&(value * power(exponent)), PLACES));
    }
    match digits(value.floor()) {
        length if length < MAX_DIGITS => {
            format!("≈{}", decimal(value, ROUNDED_DIGITS.saturating_sub(length)))
        }
        length => format!("≈{}e{}", decimal(&(value / power(length - 1)), PLACES), length - 1),
    }
}

pub(crate) fn linear(value: &Linear) -> String {
    let slope = match &value.slope {
        slope if slope.is_zero() => return number(&value.offset),
        slope if slope.is_one() => "n".into(),
        slope if slope.is_int() => format!("{}n", number(slope)),
        slope => format!("({})n", number(slope)),
    };
    match &value.offset {
        offset if offset.is_zero() => slope,
        offset if *offset > Rational::ZERO => format!("{slope} + {}", number(offset)),
        offset => format!("{slope} − {}", number(&-offset)),
    }
}

/// `3 × 5` for three packets of size 5, and `5` for one.
pub(crate) fn packets(count: &Integer, size: &Rational) -> String {
    if count.is_one() {
        return number(size);
    }
    format!("{} × {}", number(&count.clone().into()), number(size))
}

/// A policy's label as papers write it: `PG` for `pg`. No other rules can have a built-in label.
pub fn paper_name(label: &str) -> &str {
    let acronyms = ["PG", "PG-DIV", "LAF", "LPT", "SPT", "SL-Preamble"];
    acronyms.into_iter().find(|name| name.to_lowercase() == label).unwrap_or(label)
}

/// A name is a user's text: one line of it, with nothing invisible.
pub(crate) fn name(text: &str) -> String {
    escape::one_line(text, MAX_NAME)
}

/// A policy and its speed.
pub(crate) fn policy(label: &str, speed: &Rational) -> String {
    format!("{} at speed {}", name(label), number(speed))
}

/// A ratio, with a decimal beside it if it is short.
pub(crate) fn quotient(value: &Ratio) -> String {
    match value {
        Ratio::Finite(value) if value.is_int() => number(value),
        Ratio::Finite(value) if value.to_string().len() <= 2 * MAX_DIGITS => {
            format!("{value} ≈ {}", decimal(value, PLACES))
        }
        Ratio::Finite(value) => number(value),
        Ratio::Infinite => "infinity".into(),
    }
}

/// What a picture of a counterexample may say of its ratio.
pub(crate) fn verdict(claim: &Counterexample, proved: &Ratio) -> String {
    let short = if *proved < claim.ratio { ", below the claimed one" } else { "" };
    format!("The ratio tends to {}{short}", quotient(proved))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_are_rounded_and_marked() {
        let shown = |text| number(&jamsearch_sim::number::parse(text).unwrap());
        assert_eq!(shown("1234567890123"), "1234567890123");
        assert_eq!(shown("198/5"), "39.6");
        assert_eq!(shown("123456789012/39"), "≈3165558693");
        assert_eq!(shown("25e30"), "≈2.5000e31");
        assert_eq!(shown("1/3e20"), "≈3.3333e-21");
    }
}
