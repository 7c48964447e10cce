//! This project's theorems on the best randomised algorithm, against an oblivious adversary.
//!
//! They are the closed forms A to F of `docs/results/randomised.md`, proved by hand and not peer
//! reviewed. An irrational bound is rounded to nine decimals, to the side on which it stays true.

use dashu_base::SquareRoot;
use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Integer, Rational};

use crate::SizeClass;
use crate::bounds::{self, Bound};
use crate::known::{Known, every_algorithm};

/// Irrational bounds are multiples of 1/`FINENESS`.
const FINENESS: u64 = 1_000_000_000;
/// Square roots are bracketed to 1/`ROOT_FINENESS`.
const ROOT_FINENESS: u64 = 1_000_000_000_000_000;
/// The terms of the series for eᶜ. For c < 3, the rest is below 10⁻¹⁸.
const TERMS: u32 = 30;
/// B: 1/(1 − z) with z·2ᶻ = 2/e, times `FINENESS` and rounded down.
const ALL_SIZES_AT_SPEED_ONE: u64 = 2_061_476_219;
/// D: √(2/κ) with κ = max (1 − 1/c)²/ln c, in thousandths and rounded down.
const SPEED_THAT_IS_TOO_LOW: u32 = 2216;
/// E: a speed s with s·(1 − 2^−λ) > 1 + λ at λ = 1.4, in thousandths.
const SPEED_THAT_IS_ENOUGH: u32 = 3865;

const TWO_SIZES: &str = "1 + c/(1 + 2√c), on two sizes whose quotient γ has c = γ/⌊γ⌋";

/// The bounds on every randomised algorithm, for a speed of at least 1: none beats `lower`, and some
/// attains `upper`. A deterministic algorithm counts as a randomised one.
pub fn known(sizes: &SizeClass, speed: &Rational) -> Known {
    let deterministic =
        [bounds::paper_for_every(sizes, speed).upper, every_algorithm(sizes, speed).upper];
    // A bound that is attained goes before an equal one that holds as a limit.
    let upper = (deterministic.into_iter().flatten().chain(upper_bounds(sizes, speed)))
        .min_by(|a, b| a.ratio.cmp(&b.ratio).then(a.as_limit.cmp(&b.as_limit)));
    Known { lower: lower_bound(sizes, speed), upper }
}

/// The best ratio as a formula, where the theorems give it exactly. If it is irrational, the two
/// sides of [`known`] differ by their rounding, and only this tells that they meet.
pub fn exact_formula(sizes: &SizeClass, speed: &Rational) -> Option<String> {
    if let Some(exact) = known(sizes, speed).exact() {
        return Some(exact.to_string());
    }
    let c = pair_at_speed_one(sizes, speed)?;
    Some(format!("1 + c/(1 + 2√c) with c = {}", plain(&c)))
}

/// Why the best ratio is above 1, where a theorem shows that without saying by how much.
pub fn exceeds_one(sizes: &SizeClass, speed: &Rational) -> Option<&'static str> {
    if matches!(sizes, SizeClass::List(_)) {
        return None;
    }
    let separation = sizes.separation();
    if separation.is_one() && *speed <= ratio(SPEED_THAT_IS_TOO_LOW, 1000) {
        Some("up to speed 2.216, by loads that follow a power law")
    } else if separation <= ratio(2, 1) && *speed < ratio(2, 1) {
        Some("below speed 2, on powers of 2")
    } else {
        None
    }
}

fn lower_bound(sizes: &SizeClass, speed: &Rational) -> Bound {
    let none = Bound::new(Rational::ONE, "none");
    if !speed.is_one() {
        return none;
    }
    // The highest c of two sizes in the class, or the least number above all of them.
    let c = match sizes {
        SizeClass::List(list) => {
            let pairs =
                (0..list.len()).flat_map(|j| (0..j).map(move |i| excess(&list[i], &list[j])));
            let Some(highest) = pairs.max() else { return none };
            highest
        }
        SizeClass::Divisible => Rational::ONE,
        _ if sizes.separation().is_one() => {
            let source = "1/(1 − z) with z·2^z = 2/e, on sizes from 1 to 2";
            return Bound::new(ratio(ALL_SIZES_AT_SPEED_ONE, FINENESS), source);
        }
        _ => Rational::ONE + ratio(1, sizes.separation().floor()),
    };
    let [lower, _] = on_two_sizes(&c);
    Bound::new(lower, TWO_SIZES)
}

fn upper_bounds(sizes: &SizeClass, speed: &Rational) -> Vec<Bound> {
    let limit = |ratio, source| Bound { as_limit: true, ..Bound::new(ratio, source) };
    if matches!(sizes, SizeClass::List(list) if list.len() == 1) {
        return vec![Bound::new(Rational::ONE, "a single size")];
    }
    if *speed >= ratio(SPEED_THAT_IS_ENOUGH, 1000) {
        return vec![limit(Rational::ONE, "random batches, from speed 3.865")];
    }
    let c = speed * ratio(speed.floor(), speed.floor() + 1);
    let mut uppers = vec![limit(by_thresholds(&c), "1/(1 − e^−c) with c = s⌊s⌋/(⌊s⌋ + 1)")];
    if sizes.is_divisible() {
        uppers.push(limit(by_thresholds(&Rational::ONE), "e/(e − 1), on divisible sizes"));
    }
    if let Some(c) = pair_at_speed_one(sizes, speed) {
        let [_, upper] = on_two_sizes(&c);
        uppers.push(limit(upper, TWO_SIZES));
    }
    uppers
}

/// The c of closed form A, where that applies.
fn pair_at_speed_one(sizes: &SizeClass, speed: &Rational) -> Option<Rational> {
    match sizes {
        SizeClass::List(list) if list.len() == 2 && speed.is_one() => {
            Some(excess(&list[0], &list[1]))
        }
        _ => None,
    }
}

/// c = γ/⌊γ⌋, for the quotient γ of two sizes.
fn excess(small: &Rational, large: &Rational) -> Rational {
    let quotient = large / small;
    &quotient / quotient.floor()
}

/// A: 1 + c/(1 + 2√c), from below and from above. Both are exact if √c is rational.
fn on_two_sizes(c: &Rational) -> [Rational; 2] {
    let value = |root: Rational| Rational::ONE + c / (Rational::ONE + root * Integer::from(2));
    let root = ratio(c.numerator().sqrt(), c.denominator().sqrt());
    if root.sqr() == *c {
        return [value(root.clone()), value(root)];
    }
    let below = Integer::from((c * Integer::from(ROOT_FINENESS).pow(2)).floor().sqrt());
    [
        rounded(&value(ratio(&below + 1, ROOT_FINENESS)), Rational::floor),
        rounded(&value(ratio(below, ROOT_FINENESS)), Rational::ceil),
    ]
}

/// C: 1/(1 − e^−c) = 1 + 1/(eᶜ − 1), from above. Rounding c down and cutting the series both raise it.
fn by_thresholds(c: &Rational) -> Rational {
    let c = ratio((c * Integer::from(ROOT_FINENESS)).floor(), ROOT_FINENESS);
    let mut term = Rational::ONE;
    let mut sum = Rational::ZERO;
    for power in 1..=TERMS {
        term = term * &c / Integer::from(power);
        sum += &term;
    }
    rounded(&(Rational::ONE + Rational::ONE / sum), Rational::ceil)
}

fn rounded(value: &Rational, round: fn(&Rational) -> Integer) -> Rational {
    ratio(round(&(value * Integer::from(FINENESS))), FINENESS)
}
