//! Reading and printing exact numbers. A decimal means exactly what is written.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;

/// An exact integer of any size.
pub type Integer = dashu_int::IBig;
/// An exact fraction of any size.
pub type Rational = dashu_ratio::RBig;

/// The longest number that is read, in characters.
pub const MAX_DIGITS: usize = 5000;
/// The largest decimal exponent that is read.
pub const MAX_EXPONENT: usize = 400;

/// Reads `3`, `2.618`, `5/2` or `1e6`.
///
/// # Errors
///
/// The cause, ready to show, if the text is no number, divides by zero, is too long or has too
/// large an exponent.
pub fn parse(text: &str) -> Result<Rational, String> {
    let text = text.trim();
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    if let Some((integral, fraction)) = text.split_once('.')
        && (2..=19).contains(&text.len())
        && let digits = integral.bytes().chain(fraction.bytes())
        && digits.clone().all(|digit| digit.is_ascii_digit())
    {
        let mantissa = digits.fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'));
        return Ok(Rational::from_parts(mantissa.into(), 10u64.pow(fraction.len() as u32).into()));
    }
    if text.len() > MAX_DIGITS {
        return Err(format!("a number may have at most {MAX_DIGITS} digits"));
    }
    let Some((numerator, denominator)) = text.split_once('/') else {
        return parse_decimal(text, text);
    };
    let numerator = parse_decimal(numerator.trim(), text)?;
    let denominator = parse_decimal(denominator.trim(), text)?;
    if denominator.is_zero() {
        return Err(format!("`{text}` divides by zero"));
    }
    Ok(numerator / denominator)
}

fn parse_decimal(text: &str, whole: &str) -> Result<Rational, String> {
    let not_a_number = || {
        let shown = crate::message::quote(whole);
        format!("{shown} is not a number; write it like 3, 2.618, 5/2 or 1e6")
    };
    let digits = |s: &str| !s.is_empty() && s.bytes().all(|b| b.is_ascii_digit());
    let (negative, text) = split_sign(text);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (integral, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let mantissa = format!("{integral}{fraction}");
    if !digits(&mantissa) || !digits(exponent) {
        return Err(not_a_number());
    }
    let exponent = exponent
        .parse::<usize>()
        .ok()
        .filter(|&e| e <= MAX_EXPONENT)
        .ok_or_else(|| format!("an exponent may be at most {MAX_EXPONENT}"))?;
    let mantissa: Integer = mantissa.parse().map_err(|_| not_a_number())?;
    let ten = UBig::from(10u8);
    let value = if shrinks {
        Rational::from_parts(mantissa, ten.pow(fraction.len() + exponent))
    } else {
        Rational::from_parts(mantissa * ten.pow(exponent), ten.pow(fraction.len()))
    };
    Ok(if negative { -value } else { value })
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The fraction `numerator / denominator`. Panics if the denominator is 0.
pub fn ratio(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Rational {
    Rational::from_parts_signed(numerator.into(), denominator.into())
}

/// The value rounded to the nearest with `places` decimals. For a bound, write ≈ before it.
pub fn decimal(value: &Rational, places: usize) -> String {
    rounded(value, places, Rational::round)
}

/// The value rounded down to `places` decimals, so that a lower bound stays one.
pub fn decimal_down(value: &Rational, places: usize) -> String {
    rounded(value, places, Rational::floor)
}

/// The value rounded up to `places` decimals, so that an upper bound stays one.
pub fn decimal_up(value: &Rational, places: usize) -> String {
    rounded(value, places, Rational::ceil)
}

fn rounded(value: &Rational, places: usize, round: fn(&Rational) -> Integer) -> String {
    let scaled = round(&(value * Rational::from(UBig::from(10u8).pow(places))));
    let sign = if scaled < Integer::ZERO { "-" } else { "" };
    let digits = format!("{:0>1$}", scaled.unsigned_abs().to_string(), places + 1);
    let (integral, fraction) = digits.split_at(digits.len() - places);
    let point = if places == 0 { "" } else { "." };
    format!("{sign}{integral}{point}{fraction}")
}

/// The value as a decimal where a short one is exact (`2.5`), and as a fraction otherwise.
pub fn plain(value: &Rational) -> String {
    let exact = |&places: &usize| (UBig::from(10u8).pow(places) % value.denominator()).is_zero();
    match (0..=12).find(exact) {
        Some(places) => decimal(value, places),
        None => value.to_string(),
    }
}

/// The value for a report: exact, with a decimal beside it unless it is an integer.
pub fn both(value: &Rational) -> String {
    if value.is_int() {
        return value.to_string();
    }
    let rounded = decimal(value, 6);
    if parse(&rounded).as_ref() == Ok(value) {
        format!("{value} = {}", plain(value))
    } else {
        format!("{value} ≈ {rounded}")
    }
}

/// The nearest float, for proposals and pictures. It never decides a result.
pub fn approximate(value: &Rational) -> f64 {
    value.to_f64().value()
}

/// The least common multiple of `multiple` and the denominator of `value`.
pub fn widen(multiple: Integer, value: &Rational) -> Integer {
    if value.is_int() {
        return multiple;
    }
    let denominator = Integer::from(value.denominator().clone());
    if (&multiple % &denominator).is_zero() {
        return multiple;
    }
    let shared = (&multiple).gcd(&denominator);
    multiple / shared * denominator
}

/// The smallest integers in the same proportions and with the same signs as `values`.
pub fn smallest_integers(values: &[Rational]) -> Vec<Integer> {
    let scale = Rational::from(values.iter().fold(Integer::ONE, widen));
    let scaled: Vec<Integer> = values.iter().map(|v| (v * &scale).floor()).collect();
    let nonzero = scaled.iter().filter(|v| !v.is_zero());
    let shared = nonzero.fold(Integer::ZERO, |shared, v| (&shared).gcd(v).into());
    if shared.is_zero() {
        return scaled;
    }
    scaled.into_iter().map(|v| v / &shared).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_means_what_is_written() {
        assert_eq!(parse("2.618"), Ok(ratio(1309, 500)));
        assert_eq!(parse(" 5 / 2 "), Ok(ratio(5, 2)));
        assert_eq!(parse("1E6"), Ok(ratio(1_000_000, 1)));
        assert_eq!(parse("-.5e-1"), Ok(ratio(-1, 20)));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "NaN", "inf", "1/0", "1e", ".", "1/2/3", "--1", "1e999999999"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn numbers_print_for_people() {
        assert_eq!(decimal(&ratio(-1, 300), 3), "-0.003");
        assert_eq!(decimal_down(&ratio(5, 3), 3), "1.666");
        assert_eq!(decimal_up(&ratio(4, 3), 3), "1.334");
        assert_eq!(plain(&ratio(5, 2)), "2.5");
        assert_eq!(plain(&ratio(7, 3)), "7/3");
        assert_eq!(both(&ratio(13, 9)), "13/9 ≈ 1.444444");
        assert_eq!(both(&ratio(9, 5)), "9/5 = 1.8");
    }
}
