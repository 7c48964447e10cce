//! A policy's rules on one list of sizes: a [`Case`] for each rule and candidate size.
//!
//! All numbers here are fractions of the sizes' greatest common divisor, so 3, 4, 6 and 30, 40, 60
//! give the same cases. Two rules are read as the list that they are short for.

use std::collections::BTreeMap;

use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::policy::Pick;
use jamsearch_sim::policy::list::{self, Line, List, Quantity, Sum, Test};
use jamsearch_sim::{Integer, Policy, Rational};

use super::simplify::Signs;
use crate::upper::budget::{Budget, Unfinished};
use crate::upper::tuning::MAX_TERMS;

/// The variable that stands for `work`.
pub(super) const WORK: usize = 0;
/// The variable that stands for `total_work`.
pub(super) const TOTAL_WORK: usize = 1;
/// The variable that stands for the first register. The other registers follow it.
pub const FIRST_REGISTER: usize = 2;

/// Whole sizes stay below this, so that the work of a path fits an `i64`.
const MAX_SIZE: i64 = 1 << 36;
/// A set of sizes is a mask of this many bits.
const MASK_BITS: usize = 64;

/// What the value of an expression depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    /// The number of pending packets of the size at this position.
    Count(usize),
    /// The work, the total work or a register.
    Variable(usize),
}

/// A linear expression with its like terms collected. No weight is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// The weight of each unknown.
    pub weights: BTreeMap<Unknown, Rational>,
    /// The constant term.
    pub constant: Rational,
}

impl Form {
    pub(super) fn add(&mut self, unknown: Unknown, weight: Rational) {
        let sum = self.weights.remove(&unknown).unwrap_or_default() + weight;
        if !sum.is_zero() {
            self.weights.insert(unknown, sum);
        }
    }

    /// The variables in it, each with its weight.
    pub fn variables(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.weights.iter().filter_map(|(unknown, weight)| match unknown {
            Unknown::Variable(variable) => Some((*variable, weight)),
            Unknown::Count(_) => None,
        })
    }

    /// The sizes whose counts are in it, each with its weight.
    pub(super) fn counts(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.weights.iter().filter_map(|(unknown, weight)| match unknown {
            Unknown::Count(size) => Some((*size, weight)),
            Unknown::Variable(_) => None,
        })
    }

    /// Whether it has a term for this variable.
    pub fn reads(&self, variable: usize) -> bool {
        self.weights.contains_key(&Unknown::Variable(variable))
    }

    /// Whether it depends on nothing but this variable, if on that.
    pub fn reads_only(&self, variable: usize) -> bool {
        self.weights.keys().all(|unknown| *unknown == Unknown::Variable(variable))
    }

    /// Whether it depends on a pending total or on the total work.
    pub(super) fn reads_totals(&self) -> bool {
        self.reads(TOTAL_WORK) || self.counts().next().is_some()
    }
}

/// What a case does once it has set its registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Starts the size at this position, of which a packet must be pending.
    Start(usize),
    Wait,
    Note,
}

/// A rule for one candidate size.
pub struct Case {
    pub(super) action: Action,
    /// What must hold for it to fire.
    pub tests: Vec<Test<Form>>,
    /// The variables that it sets, in order, each with its new value.
    pub sets: Vec<(usize, Form)>,
}

/// A policy on a list of sizes. The first case that fires decides, unless it is a note.
pub struct Rules {
    pub(super) sizes: Vec<i64>,
    /// What stands for size 1 among the whole sizes.
    pub(super) unit: Rational,
    pub(super) cases: Vec<Case>,
    /// For each variable, whether it is a *relative* register: one that is set from `work`. Its
    /// variable is the register less the work. After `until = work + 8` that is 8, and after one more
    /// packet of size 3 it is 5, however long the block has been.
    pub(super) is_relative: Vec<bool>,
    pub(super) signs: Vec<Signs>,
    pub(super) is_two_rules: bool,
}

impl Rules {
    /// The rules for positive, increasing `sizes`.
    ///
    /// # Errors
    /// If the sizes are too many or too far apart, the rules are too long or have no value on them,
    /// or the budget's caller asks to stop.
    pub fn new(
        policy: &Policy,
        speed: &Rational,
        sizes: &[Rational],
        budget: &Budget<'_>,
    ) -> Result<Self, Unfinished> {
        if sizes.len() > MASK_BITS {
            return Err(Unfinished::TooLarge(format!("there are more than {MASK_BITS} sizes")));
        }
        let policy = policy.ready_for(speed, sizes).map_err(Unfinished::TooLarge)?;
        let wholes = smallest_integers(sizes);
        if wholes[wholes.len() - 1] >= Integer::from(MAX_SIZE) {
            return Err(Unfinished::TooLarge("in whole numbers, a size is above 2^36".into()));
        }
        // A certificate numbers the registers as the file does, so a list is taken as written.
        let list = policy.list().unwrap_or(policy.as_list());
        let mut rules = Self {
            sizes: wholes.iter().filter_map(|size| size.try_into().ok()).collect(),
            unit: Rational::from(wholes[0].clone()) / &sizes[0],
            cases: Vec::new(),
            is_relative: vec![false; FIRST_REGISTER + list.registers],
            signs: Vec::new(),
            is_two_rules: policy.list().is_none(),
        };
        for (register, value) in list.lines.iter().flat_map(|line| &line.sets) {
            let reads_work = value.terms.iter().any(|(quantity, _)| *quantity == Quantity::Work);
            rules.is_relative[FIRST_REGISTER + register] |= reads_work;
        }
        let fineness = Integer::from(rules.unit.denominator().clone());
        let fine_sizes: Vec<Integer> = wholes.iter().map(|size| size * &fineness).collect();
        let above = list.above(rules.unit.numerator(), &fine_sizes);
        let above: Vec<_> = above.into_iter().map(|x| Rational::from(x) / &fineness).collect();
        let mut terms = 0;
        for line in &list.lines {
            budget.ask()?;
            let starts = (0..sizes.len()).map(Action::Start);
            let actions: Vec<Action> = match line.action {
                list::Action::Start(Pick::Smallest) => starts.collect(),
                list::Action::Start(Pick::Largest) => starts.rev().collect(),
                list::Action::Wait => vec![Action::Wait],
                list::Action::Note => vec![Action::Note],
            };
            for action in actions {
                let case = rules.case(list, &above, line, action);
                let values = case.sets.iter().map(|(_, value)| value);
                let forms = case.tests.iter().flat_map(Test::sums).chain(values);
                terms += forms.map(|form| form.weights.len() + 1).sum::<usize>();
                if terms > MAX_TERMS {
                    let cause = format!("on these sizes, the rules have over {MAX_TERMS} terms");
                    return Err(Unfinished::TooLarge(cause));
                }
                rules.cases.push(case);
            }
        }
        rules.simplify(budget)?;
        Ok(rules)
    }

    /// The whole sizes.
    pub fn sizes(&self) -> &[i64] {
        &self.sizes
    }

    /// What stands for size 1 among the whole sizes.
    pub fn unit(&self) -> &Rational {
        &self.unit
    }

    /// The cases, from the top.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// How many registers the policy's file has.
    pub fn registers(&self) -> usize {
        if self.is_two_rules { 0 } else { self.is_relative.len() - FIRST_REGISTER }
    }

    /// Whether a variable stands for a register less the work.
    pub fn is_relative(&self, variable: usize) -> bool {
        self.is_relative[variable]
    }

    /// Every condition.
    pub fn tests(&self) -> impl Iterator<Item = &Test<Form>> {
        self.cases.iter().flat_map(|case| &case.tests)
    }

    /// Every value that a variable is set to.
    pub fn values_of(&self, variable: usize) -> impl Iterator<Item = &Form> {
        let sets = self.cases.iter().flat_map(|case| &case.sets);
        sets.filter(move |(target, _)| *target == variable).map(|(_, value)| value)
    }

    fn case(&self, list: &List, above: &[Rational], line: &Line, action: Action) -> Case {
        // Only a rule that starts a packet can mention its candidate.
        let candidate = if let Action::Start(size) = action { size } else { 0 };
        let form = |sum| self.form(list, above, sum, candidate, &Integer::ONE);
        let tests = line.tests.iter().map(|test| match test {
            Test::Positive(sum) => Test::Positive(form(sum)),
            Test::NotNegative(sum) => Test::NotNegative(form(sum)),
            Test::Divides(divisor, dividend) => Test::Divides(form(divisor), form(dividend)),
        });
        let sets = line.sets.iter().map(|(register, value)| {
            let variable = FIRST_REGISTER + register;
            let mut value = self.form(list, above, value, candidate, &list.register_scale);
            if self.is_relative[variable] {
                value.add(Unknown::Variable(WORK), Rational::NEG_ONE);
            }
            (variable, value)
        });
        Case { action, tests: tests.collect(), sets: sets.collect() }
    }

    /// `sum / divisor` for one candidate.
    fn form(
        &self,
        list: &List,
        above: &[Rational],
        sum: &Sum,
        candidate: usize,
        divisor: &Integer,
    ) -> Form {
        let mut form = Form { constant: &self.unit * &sum.constant / divisor, ..Form::default() };
        for (quantity, coefficient) in &sum.terms {
            let weight = Rational::from(coefficient.clone()) / divisor;
            let times_size = |size: usize| &weight * Integer::from(self.sizes[size]);
            let mut add_pending = |sizes: std::ops::Range<usize>| {
                for size in sizes {
                    form.add(Unknown::Count(size), times_size(size));
                }
            };
            match quantity {
                Quantity::Size => form.constant += times_size(candidate),
                Quantity::Above => form.constant += &weight * &above[candidate],
                Quantity::SmallerPending => add_pending(0..candidate),
                Quantity::OwnPending => add_pending(candidate..candidate + 1),
                Quantity::AllPending => add_pending(0..self.sizes.len()),
                Quantity::Pending(size) => {
                    let size = size * &self.unit;
                    if let Some(at) = self.sizes.iter().position(|x| Rational::from(*x) == size) {
                        add_pending(at..at + 1);
                    }
                }
                Quantity::Work => form.add(Unknown::Variable(WORK), weight),
                Quantity::TotalWork => form.add(Unknown::Variable(TOTAL_WORK), weight),
                Quantity::Register(register) => {
                    let variable = FIRST_REGISTER + register;
                    let weight = weight * &list.register_scale;
                    if self.is_relative[variable] {
                        form.add(Unknown::Variable(WORK), weight.clone());
                    }
                    form.add(Unknown::Variable(variable), weight);
                }
            }
        }
        form
    }
}
