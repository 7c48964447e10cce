//! The conditions of a two-rule policy, each in one form however it was written.

use std::fmt;

use super::expression::{Quantity, Scope};
use super::parser::{MAX_LENGTH, Mistake, Parser};
use crate::{Integer, Scalar, number};

const VARIABLES: [&str; 3] = ["size", "smaller_pending", "phase_work"];

/// A comparison with 0: `size·a + smaller_pending·b + phase_work·c + d` is above it, or at least it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form<N> {
    /// The coefficient of `size`.
    pub size: N,
    /// The coefficient of `smaller_pending`.
    pub smaller: N,
    /// The coefficient of `phase_work`.
    pub work: N,
    /// The constant term.
    pub constant: N,
    /// Whether the value 0 fails.
    pub strict: bool,
}

impl<N: Scalar> Form<N> {
    /// The left-hand side for one candidate.
    #[inline]
    pub fn value(&self, size: &N, smaller: &N, work: &N) -> N {
        let sum = self.size.times(size).plus(&self.smaller.times(smaller));
        sum.plus(&self.work.times(work)).plus(&self.constant)
    }

    /// Whether a left-hand side meets the condition.
    #[inline]
    pub fn accepts(&self, value: &N) -> bool {
        if self.strict { *value > N::zero() } else { *value >= N::zero() }
    }
}

/// What a candidate packet must meet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// A linear comparison, in the smallest integers.
    Linear(Form<Integer>),
    /// `size divides phase_work`.
    Divides,
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Linear(form) = self else {
            return f.write_str("size divides phase_work");
        };
        let side = |sign: i8| {
            let coefficients = [&form.size, &form.smaller, &form.work, &form.constant];
            let terms: Vec<String> =
                (coefficients.into_iter().map(|c| c * Integer::from(sign)).enumerate())
                    .filter(|(_, c)| *c > Integer::ZERO)
                    .map(|(i, c)| match VARIABLES.get(i) {
                        None => c.to_string(),
                        Some(name) if c.is_one() => (*name).to_owned(),
                        Some(name) => format!("{c} * {name}"),
                    })
                    .collect();
            if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
        };
        write!(f, "{} {} {}", side(-1), if form.strict { "<" } else { "<=" }, side(1))
    }
}

pub(super) fn parse(text: &str, scope: &mut Scope<'_>) -> Result<Condition, Mistake> {
    let mut parser = Parser::new(text, scope)?;
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split_whitespace().collect();
    if words == ["size", "divides", "phase_work"] {
        return Ok(Condition::Divides);
    }
    if words.contains(&"divides") {
        let cause =
            "with two rules, the only condition with `divides` is `size divides phase_work`";
        return Err((0, cause.into()));
    }
    let left = parser.expression()?;
    let (difference, strict) = parser.inequality(left, "`<`, `<=`, `>`, `>=` or an operator")?;
    let [size, smaller, work] = [Quantity::Size, Quantity::SmallerPending, Quantity::Work]
        .map(|quantity| difference.terms.get(&quantity).cloned().unwrap_or_default());
    let integers = number::smallest_integers(&[size, smaller, work, difference.constant]);
    let [size, smaller, work, constant] = std::array::from_fn(|i| integers[i].clone());
    let condition = Condition::Linear(Form { size, smaller, work, constant, strict });
    // A certificate holds this form of the condition, and must be readable again.
    if !difference.is_draft && condition.to_string().len() > MAX_LENGTH {
        let cause = format!("in whole numbers this condition has over {MAX_LENGTH} characters");
        return Err((0, cause));
    }
    Ok(condition)
}
