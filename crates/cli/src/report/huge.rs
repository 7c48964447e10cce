//! Numbers of any length, shortened for people.

use jamsearch_adversary::Surd;
use jamsearch_sim::{Integer, Rational, number};

/// The most characters of a number that are shown.
const LONGEST: usize = 40;

/// An integer, whole if it is short and otherwise as its first digits.
pub(crate) fn integer(value: &Integer) -> String {
    let text = value.to_string();
    let (sign, digits) = text.split_at(usize::from(*value < Integer::ZERO));
    if digits.len() <= LONGEST {
        return text;
    }
    format!("{sign}{}.{}…e{}", &digits[..1], &digits[1..7], digits.len() - 1)
}

/// The exact value alone if it is short.
pub(crate) fn plain(value: &Rational) -> String {
    Some(number::plain(value))
        .filter(|text| text.len() <= LONGEST)
        .unwrap_or_else(|| rational(value))
}

pub(crate) fn rational(value: &Rational) -> String {
    surd(&value.clone().into())
}

/// The exact value if it is short, with a decimal beside it.
pub(crate) fn surd(value: &Surd) -> String {
    let exact = value.to_string();
    let whole = value.floor();
    if whole.to_string().len() > LONGEST {
        integer(&whole)
    } else if exact.len() > LONGEST {
        format!("≈ {}", value.decimal(6))
    } else if value.b.is_zero() {
        number::both(&value.a)
    } else {
        let exact = exact.strip_prefix("0+").unwrap_or(&exact);
        format!("{} ≈ {}", exact.replace("*phi", "·φ"), value.decimal(6))
    }
}
