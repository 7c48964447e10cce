//! Short decimals for the numbers in a certificate.

use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

/// A number is cut to a whole number from this one up, over a power of ten.
const LEAST_DIGITS: u32 = 100_000_000;

/// A positive number, rounded down to nine significant digits or more, and to at least eight decimals.
pub(crate) fn short_decimal(value: &Rational) -> Option<Rational> {
    if *value <= Rational::ZERO {
        return None;
    }
    let mut scale = Integer::from(LEAST_DIGITS);
    while (value * &scale).floor() < Integer::from(LEAST_DIGITS) {
        scale *= 10;
    }
    Some(ratio((value * &scale).floor(), scale))
}

/// 1 plus a positive `excess`, which is rounded down to a short decimal.
pub(crate) fn short_ratio(excess: &Rational) -> Option<Rational> {
    Some(Rational::ONE + short_decimal(excess)?)
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::parse;

    use super::*;

    #[test]
    fn a_ratio_keeps_nine_digits_of_its_excess() {
        assert_eq!(short_ratio(&ratio(2, 3)), parse("1.666666666").ok());
        assert_eq!(short_ratio(&ratio(2, 3000)), parse("1.000666666666").ok());
        assert_eq!(short_ratio(&Rational::ZERO), None);
    }
}
