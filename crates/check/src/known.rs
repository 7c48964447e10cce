//! This project's theorems, which reports show beside the paper's. None is peer reviewed.
//!
//! They enter only the reports, never a search. A policy is recognised by its rules, never by its
//! name. `docs/results/README.md` says what each rests on.

use dashu_base::BitTest;
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::{Condition, Pick};
use jamsearch_sim::{Integer, Policy, Rational};

use crate::SizeClass;
use crate::bounds::Bound;

/// R(s) is worked out until its terms have this many bits. That covers speeds of a few digits, and
/// those within 10⁻¹⁰⁰ of 4; past it, each term would take longer than a search.
const MAX_BITS: usize = 1 << 17;

/// What this project's theorems say of one policy, class of sizes and speed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Known {
    /// The best lower bound; 1 if there is none.
    pub lower: Bound,
    /// The best upper bound, if there is one.
    pub upper: Option<Bound>,
}

impl Known {
    /// The ratio itself, if the two bounds meet.
    pub fn exact(&self) -> Option<&Rational> {
        self.upper.as_ref().map(|upper| &upper.ratio).filter(|upper| **upper == self.lower.ratio)
    }
}

/// R(s): PG's exact ratio on any sizes, for a speed of at least 1.
///
/// With x₀ = 1 and xₜ₊₁ = s·xₜ/2 − 1, it is 1 + 2/(sσ), where σ sums the terms of at least 1/s. From
/// speed 4 on it is 1, by the paper's theorem. `None` if its fraction would be too long to work out.
pub fn pg_ratio(speed: &Rational) -> Option<Rational> {
    if *speed >= ratio(4, 1) {
        return Some(Rational::ONE);
    }
    let mut term = Rational::ONE;
    let mut sum = Rational::ZERO;
    while &term * speed >= Rational::ONE {
        if term.denominator().bit_len() > MAX_BITS {
            return None;
        }
        sum += &term;
        term = speed * term / Integer::from(2) - Rational::ONE;
    }
    Some(Rational::ONE + ratio(2, 1) / (speed * sum))
}

/// Whether the theorem that speed 4 is necessary rules out every 1-competitive algorithm here.
pub fn none_is_one_competitive(sizes: &SizeClass, speed: &Rational) -> bool {
    allows_any(sizes) && *speed < ratio(4, 1)
}

/// The bounds on every deterministic algorithm: none beats `lower`, and some attains `upper`.
pub fn every_algorithm(sizes: &SizeClass, speed: &Rational) -> Known {
    let source = "PG's exact ratio R(s)";
    let pg = pg_ratio(speed).map(|ratio| Bound::new(ratio, source));
    let batch = simple_rule_bound((speed * speed).floor().into(), speed, "Batch's bound");
    // Where these two are equal, Thrifty's is named, since Coq has checked it.
    let thrifty = simple_rule_bound(thrifty_least_backlog(speed), speed, "Thrifty's bound");
    Known {
        lower: below_every_algorithm(sizes, speed),
        upper: pg.into_iter().chain([thrifty, batch]).min_by(|a, b| a.ratio.cmp(&b.ratio)),
    }
}

/// The bounds on one policy, for a speed of at least 1.
pub fn policy(policy: &Policy, sizes: &SizeClass, speed: &Rational) -> Known {
    let name = policy.same_as_built_in().unwrap_or_default();
    let source = if *speed < ratio(4, 1) { "PG's exact ratio R(s)" } else { "the paper's speed 4" };
    let pg =
        (name == "pg").then(|| pg_ratio(speed)).flatten().map(|ratio| Bound::new(ratio, source));
    let on_divisible = (name == "pg" && *sizes == SizeClass::Divisible && *speed < ratio(3, 2))
        .then(|| {
            Bound::new(
                Rational::ONE + ratio(4, 1) / (ratio(2, 1) * speed + Rational::ONE),
                "1 + 4/(2s + 1), on three divisible sizes",
            )
        });
    let on_any = if allows_any(sizes) { pg.clone() } else { None };
    let lower = on_any.into_iter().chain(on_divisible);
    let lower = lower.chain([below_every_algorithm(sizes, speed)]);

    let least_backlog = thrifty_least_backlog(speed);
    let upper = match name {
        "batch" => Some(simple_rule_bound((speed * speed).floor().into(), speed, "Batch's bound")),
        _ if thrifty_backlog(policy, speed).is_some_and(|backlog| backlog >= least_backlog) => {
            Some(simple_rule_bound(least_backlog, speed, "Thrifty's bound"))
        }
        _ => pg,
    };
    let highest = |best: Bound, next: Bound| if next.ratio > best.ratio { next } else { best };
    Known { lower: lower.reduce(highest).unwrap_or(NO_BOUND), upper }
}

const NO_BOUND: Bound = Bound::new(Rational::ONE, "none");

fn allows_any(sizes: &SizeClass) -> bool {
    !matches!(sizes, SizeClass::List(_)) && sizes.separation().is_one()
}

fn below_every_algorithm(sizes: &SizeClass, speed: &Rational) -> Bound {
    let square = speed * speed;
    let (numerator, source) = match allows_any(sizes) {
        true if square < ratio(2, 1) => (ratio(2, 1), "1 + 2/s, against every algorithm"),
        true if square < speed + Rational::ONE => {
            (ratio(3, 2), "1 + 3/(2s), against every algorithm")
        }
        _ => return NO_BOUND,
    };
    Bound::new(Rational::ONE + numerator / speed, source)
}

/// 1 + (n + 1)/(n·s), the bound on Thrifty and on Batch, each with its own n.
fn simple_rule_bound(n: Rational, speed: &Rational, source: &'static str) -> Bound {
    Bound::new(Rational::ONE + (&n + Rational::ONE) / (n * speed), source)
}

/// The least c for which Thrifty's bound holds: max(1, s² − 1).
fn thrifty_least_backlog(speed: &Rational) -> Rational {
    (speed * speed - Rational::ONE).max(Rational::ONE)
}

/// The c for which the policy is Thrifty: it opens with the largest packet that has
/// `smaller_pending < c * size`, and goes on with the smallest.
fn thrifty_backlog(policy: &Policy, speed: &Rational) -> Option<Rational> {
    let policy = policy.at_speed(speed).ok()?;
    let (first, next) = policy.two_rules()?;
    let [Condition::Linear(form)] = first.conditions() else { return None };
    let is_thrifty = (first.pick(), next.pick()) == (Pick::Largest, Pick::Smallest)
        && next.conditions().is_empty()
        && form.strict
        && form.smaller < Integer::ZERO
        && form.constant.is_zero();
    is_thrifty.then(|| ratio(form.size.clone(), -&form.smaller))
}
