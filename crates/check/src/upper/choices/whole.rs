//! The cases in machine integers, for given cutoffs.
//!
//! Each register is counted in the largest unit that keeps it whole, and each condition is divided
//! by its common factor. So the unit in which the sizes are written does not matter.

use dashu_base::{Abs, BitTest};
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::policy::list::Test;
use jamsearch_sim::{Integer, Rational};

use super::cutoffs::Cutoffs;
use super::estimate::{Terms, Variable};
use super::rules::{Action, Case, FIRST_REGISTER, Form, Rules, TOTAL_WORK, Unknown};
use crate::upper::budget::Unfinished;

/// A higher top or period is lowered to this. Any is sound, and no graph has so many states.
const MAX_TOP: i64 = 1 << 56;
const WEIGHT_BITS: usize = 60;
const CONSTANT_BITS: usize = 120;

/// A [`Case`] in whole numbers.
pub(super) struct WholeCase {
    pub(super) action: Action,
    /// The conditions that the state alone decides, as far as anything does.
    pub(super) on_state: Vec<Test<Terms>>,
    pub(super) on_counts: Vec<Test<Terms>>,
    pub(super) sets: Vec<Assignment>,
}

pub(super) struct Assignment {
    pub(super) variable: usize,
    pub(super) value: Terms,
    /// Whether too little is kept of what it reads: a pending total, the total work, or for a
    /// register with a period any other variable, whose remainder would be another.
    pub(super) is_lost: bool,
}

/// The greatest number of which both are whole multiples. It is 0 only if both are.
pub fn common_divisor(a: &Rational, b: &Rational) -> Rational {
    if a.is_zero() {
        return b.clone().abs();
    }
    a / &smallest_integers(&[a.clone(), b.clone()])[0]
}

/// The least positive number that is a whole multiple of both. Neither may be 0.
pub fn common_multiple(a: &Rational, b: &Rational) -> Rational {
    (a * b).abs() / common_divisor(a, b)
}

/// The live variables, numbered from 0, and the cases over them. The last case always waits.
pub(super) fn in_whole_numbers(
    rules: &Rules,
    top: &Integer,
    cutoffs: &Cutoffs,
) -> Result<(Vec<Variable>, Vec<WholeCase>), Unfinished> {
    let scaling = Scaling::new(rules, top, cutoffs);
    let variables = scaling.live.iter().map(|variable| scaling.variable(*variable));
    let mut cases = rules.cases.iter().map(|x| scaling.case(x)).collect::<Result<Vec<_>, _>>()?;
    let (on_state, on_counts, sets) = Default::default();
    cases.push(WholeCase { action: Action::Wait, on_state, on_counts, sets });
    Ok((variables.collect::<Result<_, _>>()?, cases))
}

impl Rules {
    /// The least common multiple of the whole sizes.
    pub fn common_multiple(&self) -> Rational {
        self.sizes.iter().fold(Rational::ONE, |multiple, &x| common_multiple(&multiple, &x.into()))
    }
}

/// Its lists have an entry for each variable, live or not.
struct Scaling<'a> {
    rules: &'a Rules,
    live: Vec<usize>,
    tops: Vec<Rational>,
    periods: Vec<Option<Rational>>,
    units: Vec<Rational>,
}

impl<'a> Scaling<'a> {
    fn new(rules: &'a Rules, top: &Integer, cutoffs: &Cutoffs) -> Self {
        let count = rules.is_relative.len();
        let has_divides = rules.tests().any(|test| matches!(test, Test::Divides(..)));
        let period = if has_divides { rules.common_multiple() } else { Rational::ONE };
        let mut tops = vec![Rational::from(top.clone()); count];
        tops[TOTAL_WORK] = Rational::ZERO;
        // The register of two rules is the phase's work, negated, and is kept like the work.
        let mut periods = vec![Some(period); count - rules.registers()];
        periods.resize(count, None);
        for (variable, own) in (FIRST_REGISTER..).zip(cutoffs.registers.iter().flatten()) {
            tops[variable] = &own.top * &rules.unit;
            periods[variable] = own.period.as_ref().map(|period| period * &rules.unit);
        }
        let mut units = vec![Rational::ONE; count];
        for variable in FIRST_REGISTER..count {
            let step = Rational::from(u8::from(rules.is_relative[variable]));
            let numbers = periods[variable].iter().chain([&step]);
            units[variable] = numbers.fold(tops[variable].clone(), |x, y| common_divisor(&x, y));
        }
        let mut scaling = Self { rules, live: rules.live_variables(), tops, periods, units };
        scaling.refine_units();
        scaling
    }

    /// Makes each register's unit divide every term that it is set from. That ends, because `set`
    /// multiplies a register only by whole numbers.
    fn refine_units(&mut self) {
        loop {
            let before = self.units.clone();
            for (variable, value) in self.rules.cases.iter().flat_map(|case| &case.sets) {
                let unit = self.units[*variable].clone();
                self.units[*variable] =
                    self.numbers(value).iter().fold(unit, |x, y| common_divisor(&x, y));
            }
            if self.units == before {
                return;
            }
        }
    }

    fn variable(&self, variable: usize) -> Result<Variable, Unfinished> {
        let unit = &self.units[variable];
        let lowered =
            |x: &Rational| i64::try_from((x / unit).floor()).unwrap_or(MAX_TOP).min(MAX_TOP);
        let step = if self.rules.is_relative[variable] {
            -narrow::<i64>(&(Rational::ONE / unit).floor(), WEIGHT_BITS)?
        } else {
            i64::from(variable < FIRST_REGISTER)
        };
        Ok(Variable {
            top: lowered(&self.tops[variable]),
            period: self.periods[variable].as_ref().map(lowered),
            step,
            is_total: variable == TOTAL_WORK,
        })
    }

    fn case(&self, case: &Case) -> Result<WholeCase, Unfinished> {
        let (on_state, on_counts, sets) = Default::default();
        let mut whole = WholeCase { action: case.action, on_state, on_counts, sets };
        for test in &case.tests {
            let numbers: Vec<Rational> = test.sums().flat_map(|form| self.numbers(form)).collect();
            let numbers = smallest_integers(&numbers);
            let whole_test = match test {
                Test::Positive(form) => Test::Positive(self.terms(form, &numbers)?),
                Test::NotNegative(form) => Test::NotNegative(self.terms(form, &numbers)?),
                Test::Divides(divisor, dividend) => {
                    let (left, right) = numbers.split_at(divisor.weights.len() + 1);
                    Test::Divides(self.terms(divisor, left)?, self.terms(dividend, right)?)
                }
            };
            if whole_test.sums().all(|terms| terms.counts.is_empty()) {
                whole.on_state.push(whole_test);
            } else {
                whole.on_counts.push(whole_test);
            }
        }
        for (variable, value) in &case.sets {
            let in_units = |number: Rational| (number / &self.units[*variable]).floor();
            let numbers: Vec<Integer> = self.numbers(value).into_iter().map(in_units).collect();
            let loses_remainder = self.periods[*variable].is_some() && !value.reads_only(*variable);
            whole.sets.push(Assignment {
                variable: self.position(*variable),
                value: self.terms(value, &numbers)?,
                is_lost: value.reads_totals() || loses_remainder,
            });
        }
        Ok(whole)
    }

    fn position(&self, variable: usize) -> usize {
        self.live.partition_point(|other| *other < variable)
    }

    /// The weights, with each variable in its own unit, and then the constant.
    fn numbers(&self, form: &Form) -> Vec<Rational> {
        let weights = form.weights.iter().map(|(unknown, weight)| match unknown {
            Unknown::Count(_) => weight.clone(),
            Unknown::Variable(variable) => weight * &self.units[*variable],
        });
        weights.chain([form.constant.clone()]).collect()
    }

    /// An expression with these [`numbers`](Self::numbers).
    fn terms(&self, form: &Form, numbers: &[Integer]) -> Result<Terms, Unfinished> {
        let constant = narrow(&numbers[form.weights.len()], CONSTANT_BITS)?;
        let mut terms = Terms { constant, ..Terms::default() };
        for (unknown, weight) in form.weights.keys().zip(numbers) {
            let weight = narrow(weight, WEIGHT_BITS)?;
            match *unknown {
                Unknown::Count(size) => terms.counts.push((size, weight)),
                Unknown::Variable(x) => terms.variables.push((self.position(x), weight)),
            }
        }
        Ok(terms)
    }
}

fn narrow<N: TryFrom<Integer>>(value: &Integer, bits: usize) -> Result<N, Unfinished> {
    match N::try_from(value.clone()) {
        Ok(narrow) if value.clone().abs().bit_len() <= bits => Ok(narrow),
        _ => {
            Err(Unfinished::TooLarge(format!("in whole numbers, a rule has a term above 2^{bits}")))
        }
    }
}
