//! Drops from the cases what changes no choice on this list of sizes, so that a vacuous condition or
//! an unused register adds nothing to a graph.
//!
//! `size <= 20` always holds on the sizes 3 and 4, and so does `work + size > 0`, as the work is
//! never negative.

use dashu_base::Abs;
use jamsearch_sim::Rational;
use jamsearch_sim::policy::list::Test;

use super::rules::{Action, Case, FIRST_REGISTER, Form, Rules, Unknown};
use crate::upper::budget::{Budget, Unfinished};

/// The signs that a value may have. With neither, it is always 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Signs {
    pub(super) positive: bool,
    pub(super) negative: bool,
}

impl Signs {
    const POSITIVE: Self = Self { positive: true, negative: false };
    const BOTH: Self = Self { positive: true, negative: true };

    /// Allows for `weight` times a value with the signs `other` to be added.
    fn add(&mut self, weight: &Rational, other: Self) {
        let (keeps, turns) = (*weight > Rational::ZERO, *weight < Rational::ZERO);
        self.positive |= keeps && other.positive || turns && other.negative;
        self.negative |= keeps && other.negative || turns && other.positive;
    }
}

impl Rules {
    pub(super) fn simplify(&mut self, budget: &Budget<'_>) -> Result<(), Unfinished> {
        self.find_signs(budget)?;
        for mut case in std::mem::take(&mut self.cases) {
            budget.ask()?;
            self.drop_zeros(&mut case);
            if case.tests.iter().any(|test| self.outcome(test, case.action) == Some(false)) {
                continue;
            }
            let mut needed: Vec<Test<Form>> = Vec::new();
            for test in case.tests {
                let is_implied = needed.iter().any(|other| self.implies(other, &test, case.action));
                if !is_implied && self.outcome(&test, case.action).is_none() {
                    needed.retain(|other| !self.implies(&test, other, case.action));
                    needed.push(test);
                }
            }
            self.cases.push(Case { tests: needed, ..case });
        }
        let live = self.live_variables();
        for case in &mut self.cases {
            case.sets.retain(|(variable, _)| live.contains(variable));
        }
        self.cases.retain(|case| case.action != Action::Note || !case.sets.is_empty());
        Ok(())
    }

    /// The variables on which some choice depends, in increasing order.
    pub fn live_variables(&self) -> Vec<usize> {
        let mut is_live = vec![false; self.is_relative.len()];
        loop {
            let before = is_live.clone();
            for case in &self.cases {
                let live_sets = || case.sets.iter().filter(|(variable, _)| before[*variable]);
                if case.action == Action::Note && live_sets().next().is_none() {
                    continue;
                }
                let tested = case.tests.iter().flat_map(Test::sums);
                let forms = tested.chain(live_sets().map(|(_, value)| value));
                for (variable, _) in forms.flat_map(Form::variables) {
                    is_live[variable] = true;
                }
            }
            if is_live == before {
                return (0..is_live.len()).filter(|variable| is_live[*variable]).collect();
            }
        }
    }

    /// The least signs that every completion and every entry of `set` keeps to.
    fn find_signs(&mut self, budget: &Budget<'_>) -> Result<(), Unfinished> {
        let by_completions =
            |(variable, &negative)| Signs { positive: variable < FIRST_REGISTER, negative };
        self.signs = self.is_relative.iter().enumerate().map(by_completions).collect();
        loop {
            budget.ask()?;
            let before = self.signs.clone();
            for (variable, value) in self.cases.iter().flat_map(|case| &case.sets) {
                // Once it is cut off, such a value is known to have no sign.
                let is_lost = value.reads_totals() || value.variables().any(|(_, w)| !w.is_int());
                let mut signs = if is_lost { Signs::BOTH } else { self.signs_of_terms(value) };
                signs.add(&value.constant, Signs::POSITIVE);
                self.signs[*variable].add(&Rational::ONE, signs);
            }
            if self.signs == before {
                return Ok(());
            }
        }
    }

    /// The signs of an expression less its constant.
    fn signs_of_terms(&self, form: &Form) -> Signs {
        let mut signs = Signs::default();
        for (unknown, weight) in &form.weights {
            match unknown {
                Unknown::Count(_) => signs.add(weight, Signs::POSITIVE),
                Unknown::Variable(variable) => signs.add(weight, self.signs[*variable]),
            }
        }
        signs
    }

    /// Drops the terms of registers that are always 0.
    fn drop_zeros(&self, case: &mut Case) {
        let mut forms: Vec<&mut Form> = case.sets.iter_mut().map(|(_, value)| value).collect();
        for test in &mut case.tests {
            match test {
                Test::Positive(form) | Test::NotNegative(form) => forms.push(form),
                Test::Divides(divisor, dividend) => forms.extend([divisor, dividend]),
            }
        }
        for form in forms {
            form.weights.retain(|unknown, _| match unknown {
                Unknown::Count(_) => true,
                Unknown::Variable(variable) => self.signs[*variable] != Signs::default(),
            });
        }
    }

    /// Whether a condition holds, if that is the same whenever its case has a candidate.
    fn outcome(&self, test: &Test<Form>, action: Action) -> Option<bool> {
        match test {
            Test::Positive(form) => self.comparison_outcome(form, true, action),
            Test::NotNegative(form) => self.comparison_outcome(form, false, action),
            Test::Divides(divisor, dividend) => divides_outcome(divisor, dividend),
        }
    }

    fn comparison_outcome(&self, form: &Form, is_strict: bool, action: Action) -> Option<bool> {
        // The value with nothing but the candidate pending, and every variable at 0.
        let mut value = form.constant.clone();
        if let Action::Start(size) = action
            && let Some(weight) = form.weights.get(&Unknown::Count(size))
        {
            value += weight;
        }
        let holds = if is_strict { value > Rational::ZERO } else { value >= Rational::ZERO };
        let signs = self.signs_of_terms(form);
        let may_turn = if holds { signs.negative } else { signs.positive };
        if may_turn { None } else { Some(holds) }
    }

    /// Whether `weaker` is a positive multiple of `stronger`, plus something that is never negative.
    fn implies(&self, stronger: &Test<Form>, weaker: &Test<Form>, action: Action) -> bool {
        let (Some((strong, strong_is_strict)), Some((weak, weak_is_strict))) =
            (stronger.as_comparison(), weaker.as_comparison())
        else {
            return false;
        };
        let shared = strong.weights.iter().find_map(|(x, w)| Some((weak.weights.get(x)?, w)));
        let Some((in_weak, in_strong)) = shared else { return false };
        let factor = (in_weak / in_strong).abs();
        let mut rest = weak.clone();
        rest.constant -= &factor * &strong.constant;
        for (unknown, weight) in &strong.weights {
            rest.add(*unknown, -(&factor * weight));
        }
        self.comparison_outcome(&rest, weak_is_strict && !strong_is_strict, action) == Some(true)
    }
}

/// Whether a constant divides an expression, if it divides each of its terms. The counts and the
/// work are whole numbers; a register need not be.
fn divides_outcome(divisor: &Form, dividend: &Form) -> Option<bool> {
    if !divisor.weights.is_empty() || dividend.variables().any(|(x, _)| x >= FIRST_REGISTER) {
        return None;
    }
    let divisor = &divisor.constant;
    let divides = |x: &Rational| x.is_zero() || !divisor.is_zero() && (x / divisor).is_int();
    dividend.weights.values().all(divides).then(|| divides(&dividend.constant))
}
