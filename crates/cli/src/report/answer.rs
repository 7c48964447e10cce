//! The sentence with which a report opens: the ratio, whether it is exact, and on what that rests.

use jamsearch_check::certificate::Algorithms;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal, decimal_down, decimal_up, plain};
use jamsearch_sweep::{Curve, Point, Standing, Theorems, UpperSide};

use super::huge;

/// A longer fraction says less to a reader than its decimals.
pub(crate) const LONGEST_FRACTION: usize = 11;

/// What the search on a curve looks for.
pub(crate) fn sought(curve: &Curve) -> &'static str {
    if curve.policy().is_some() { "counterexample" } else { "certificate" }
}

/// The class, to follow "on".
pub(crate) fn sizes(class: &SizeClass) -> String {
    match class {
        SizeClass::Separated(alpha) => format!("{}-separated sizes", plain(alpha)),
        SizeClass::List(_) => format!("sizes {class}"),
        _ => format!("{class} sizes"),
    }
}

/// Whose ratio a curve shows.
pub(crate) fn subject(curve: &Curve) -> &str {
    match curve.algorithms() {
        Algorithms::Deterministic => "the best deterministic algorithm",
        Algorithms::Randomised => "the best randomised algorithm, against an oblivious adversary,",
        _ => &curve.label,
    }
}

/// The same in a table's cell.
pub(crate) fn label(curve: &Curve) -> String {
    match curve.algorithms() {
        Algorithms::Randomised => format!("{} (oblivious adversary)", curve.label),
        _ => curve.label.clone(),
    }
}

pub(crate) fn sentence(point: &Point, speed: &Rational, theorems: &Theorems) -> String {
    let curve = &point.curve;
    let opening =
        format!("At speed {} on {}, {}", plain(speed), sizes(&curve.sizes), subject(curve));
    if point.standing() == Standing::AboveUpperBound {
        let ratio = point.finding.limit.both();
        return format!(
            "{opening} was found to have ratio {ratio}: {}.\n",
            point.standing().mark()
        );
    }
    let rest = match point.upper_side() {
        _ if point.finding.ratio() == Ratio::Infinite => {
            "has an infinite ratio, by a counterexample".into()
        }
        _ if point.finding.limit == Ratio::Infinite => {
            "has no finite ratio: a counterexample's ratio grows without bound with its sizes"
                .into()
        }
        Some(upper) => {
            exact(point, theorems, &upper).unwrap_or_else(|| between(point, theorems, &upper))
        }
        None if point.finding.claim.is_none() && theorems.lower().ratio.is_one() => {
            format!("has an unknown ratio: no {} was found, and no upper bound", sought(curve))
        }
        None => {
            let (lower, source) = lower_side(point, theorems);
            format!("has ratio {lower}, by {source}")
        }
    };
    format!("{opening} {rest}.\n")
}

/// The rest of the sentence, if the two sides meet.
fn exact(point: &Point, theorems: &Theorems, upper: &UpperSide) -> Option<String> {
    let sought = sought(&point.curve);
    let bound = Ratio::Finite(upper.ratio.clone());
    let lower = theorems.lower();
    if let Some(formula) = &theorems.irrational {
        let value = decimal(&lower.ratio, 6);
        return Some(format!(
            "has ratio exactly {formula}, or ≈ {value}, as a limit, by this project's theorem"
        ));
    }
    let sources = if upper.ratio.is_one() {
        upper.source.clone()
    } else if point.finding.ratio() == bound {
        format!("a {sought} from below and {} from above", upper.source)
    } else if lower.ratio == upper.ratio {
        let found = if point.meets_upper() {
            format!("; the {sought} below tends to it")
        } else {
            String::new()
        };
        let below = theorems.cite(lower);
        if below == upper.source {
            format!("{below}{found}")
        } else {
            format!("{below} from below and {} from above{found}", upper.source)
        }
    } else if point.meets_upper() {
        format!("the limit of a {sought}'s pattern from below and {} from above", upper.source)
    } else {
        return None;
    };
    let limit = if upper.as_limit { " as a limit" } else { "" };
    Some(format!("has ratio exactly {}{limit}, by {sources}", huge::rational(&upper.ratio)))
}

fn between(point: &Point, theorems: &Theorems, upper: &UpperSide) -> String {
    let at_most = format!("at most {}, by {}", rounded(&upper.ratio, decimal_up), upper.source);
    if point.finding.claim.is_none() && theorems.lower().ratio.is_one() {
        return format!("has ratio {at_most}; no {} was found", sought(&point.curve));
    }
    let (lower, source) = lower_side(point, theorems);
    format!("has ratio {lower}, by {source}, and {at_most}")
}

/// The highest proved lower bound in words, and on what it rests.
fn lower_side(point: &Point, theorems: &Theorems) -> (String, String) {
    let finding = &point.finding;
    let sought = sought(&point.curve);
    match finding.ratio() {
        _ if point.falls_short() => {
            let bound = theorems.lower();
            (format!("at least {}", rounded(&bound.ratio, decimal_down)), theorems.cite(bound))
        }
        _ if finding.is_only_above_one() => ("above 1".into(), format!("a {sought}")),
        ratio => {
            let shown = match &ratio {
                Ratio::Finite(ratio) => rounded(ratio, decimal_down),
                Ratio::Infinite => ratio.to_string(),
            };
            let source = match &finding.limit {
                Ratio::Finite(limit) if finding.limit != ratio && is_short(limit) => {
                    format!("a {sought} whose pattern tends to {limit}")
                }
                _ => format!("a {sought}"),
            };
            (format!("at least {shown}"), source)
        }
    }
}

fn is_short(value: &Rational) -> bool {
    value.to_string().len() <= LONGEST_FRACTION
}

/// A short fraction as it is, and any other rounded to the safe side, with enough decimals to tell it
/// from 1.
pub(crate) fn rounded(value: &Rational, round: fn(&Rational, usize) -> String) -> String {
    if is_short(value) {
        return huge::rational(value);
    }
    let is_lost = |places: &usize| decimal_down(value, *places).trim_end_matches('0') == "1.";
    match [6, 9, 12, 15].iter().find(|places| !is_lost(places)) {
        Some(places) => round(value, *places),
        None => round(value, 6),
    }
}
