//! The bounds on the competitive ratio that Böhm, Jeż, Sgall and Veselý prove.
//!
//! A policy is recognised by its rules, never by its name.

use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};

use crate::SizeClass;

/// One bound, and where the paper has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// The ratio.
    pub ratio: Rational,
    /// The theorem or instance, in a few words.
    pub source: &'static str,
    /// For an upper bound: whether only every ratio above it is proved to be attained.
    pub as_limit: bool,
}

impl Bound {
    pub(crate) const fn new(ratio: Rational, source: &'static str) -> Self {
        Self { ratio, source, as_limit: false }
    }
}

/// What the paper proves for one policy, class of sizes and speed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The best lower bound; 1 if the paper has none.
    pub lower: Bound,
    /// The best upper bound, if the paper has one.
    pub upper: Option<Bound>,
    /// Why no deterministic algorithm is 1-competitive here, if the paper shows that.
    pub none_is_one_competitive: Option<&'static str>,
}

/// S_α: the speed from which PG is 1-competitive on α-separated sizes, for α of at least 1.
pub fn separated_speed(alpha: &Rational) -> Rational {
    let int = Rational::from;
    let square = alpha * alpha;
    // The pieces meet at the roots of these quadratics, about 1.46 and 1.78.
    if int(3) * &square <= int(3) * alpha + int(2) {
        (int(4) * alpha + int(2)) / square
    } else if int(2) * square < int(3) * alpha + int(1) {
        int(3) + int(1) / alpha
    } else {
        int(2) + int(2) / alpha
    }
}

/// R_s: the ratio that the local analysis gives PG on any sizes.
pub fn local_ratio(speed: &Rational) -> Rational {
    match speed {
        s if *s < ratio(4, 1) => Rational::ONE + ratio(2, 1) / s,
        s if *s < ratio(6, 1) => ratio(2, 3) + ratio(2, 1) / s,
        _ => Rational::ONE,
    }
}

/// The paper's bounds, for a speed of at least 1.
pub fn paper(policy: &Policy, sizes: &SizeClass, speed: &Rational) -> Bounds {
    for_built_in(policy.same_as_built_in().unwrap_or_default(), sizes, speed)
}

/// The paper's bounds on the least ratio that any deterministic algorithm has. It gives no lower
/// bound above 1, and its upper bound is that of its best policy.
pub fn paper_for_every(sizes: &SizeClass, speed: &Rational) -> Bounds {
    let uppers =
        ["pg", "pg-div"].into_iter().filter_map(|name| for_built_in(name, sizes, speed).upper);
    Bounds { upper: uppers.min_by(|a, b| a.ratio.cmp(&b.ratio)), ..for_built_in("", sizes, speed) }
}

/// The bounds for the built-in policy of this name, or with an empty name for any other.
fn for_built_in(name: &str, sizes: &SizeClass, speed: &Rational) -> Bounds {
    let holding = |(holds, ratio, source): Claim| holds.then_some(Bound::new(ratio, source));
    let trivial = Bound::new(Rational::ONE, "none in the paper");
    let lower = lower_claims(name, sizes, speed).into_iter().filter_map(holding);
    let below_phi_plus_one = speed * speed + Rational::ONE < ratio(3, 1) * speed;
    Bounds {
        lower: lower
            .fold(trivial, |best, bound| if bound.ratio > best.ratio { bound } else { best }),
        upper: upper_claims(name, sizes, speed)
            .into_iter()
            .filter_map(holding)
            .min_by(|a, b| a.ratio.cmp(&b.ratio)),
        none_is_one_competitive: match sizes {
            SizeClass::List(_) => None,
            _ if *speed < ratio(2, 1) => Some("below speed 2, even on two sizes"),
            SizeClass::Any if below_phi_plus_one => Some("below speed φ+1"),
            _ => None,
        },
    }
}

/// Whether a claim applies, its ratio, and its source.
type Claim = (bool, Rational, &'static str);

fn upper_claims(name: &str, sizes: &SizeClass, speed: &Rational) -> [Claim; 6] {
    let pg = name == "pg";
    let pg_div = name == "pg-div" && sizes.is_divisible();
    [
        (pg && *speed >= ratio(4, 1), Rational::ONE, "the charging argument for speed 4"),
        (
            pg && sizes.is_divisible() && *speed >= ratio(5, 2),
            Rational::ONE,
            "divisible sizes from speed 2.5",
        ),
        (
            pg && *speed >= separated_speed(&sizes.separation()),
            Rational::ONE,
            "α-separated sizes from speed S_α",
        ),
        (pg, local_ratio(speed), "1 + 2/s, from the local analysis"),
        (pg_div && *speed >= ratio(2, 1), Rational::ONE, "PG-DIV on divisible sizes from speed 2"),
        (pg_div, ratio(2, 1), "PG-DIV on divisible sizes"),
    ]
}

fn lower_claims(name: &str, sizes: &SizeClass, speed: &Rational) -> [Claim; 4] {
    let two = ratio(2, 1);
    // An instance counts for a class that allows the least quotient of two of its sizes.
    let allows = |quotient: Rational| match sizes {
        SizeClass::Any => true,
        SizeClass::Separated(alpha) => *alpha < quotient,
        _ => false,
    };
    let allows_multiples = !matches!(sizes, SizeClass::List(_));
    let pg = name == "pg";
    let fast = *speed >= two && *speed < ratio(4, 1);
    let steps_of_four_over_s =
        if *speed > two { (speed / &two).min(&two / (speed - &two)) } else { Rational::ONE };
    [
        (
            pg && *speed < two && allows(&two / speed),
            Rational::ONE + &two / speed,
            "1 + 2/s, on sizes 1, 2 and just below 4/s",
        ),
        (
            (pg || name == "laf") && fast && allows(steps_of_four_over_s),
            ratio(4, 1) / speed,
            "4/s, on four sizes",
        ),
        (
            (pg || name == "pg-div") && *speed < two && allows_multiples,
            two.clone(),
            "two divisible sizes",
        ),
        (
            pg && *speed < ratio(5, 2) && allows_multiples && sizes.separation() <= two,
            ratio(4, 3),
            "three divisible sizes",
        ),
    ]
}
