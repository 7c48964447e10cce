//! A list of rules with its constants worked out, in whole numbers only.
//!
//! Registers and listed sizes may be fractions of the unit that packets are measured in. So each
//! stands here for its value times a scale that makes it whole.

use std::collections::BTreeMap;

use dashu_base::Abs;

use super::Pick;
pub use super::expression::Quantity;
use super::expression::{Expression, Scope};
use super::parser::{Mistake, Parser};
use crate::{Integer, Rational, Scalar, number};

/// Stands for `lo` in [`Policy::with_free_ends`](super::Policy::with_free_ends). No packet has this
/// size, so the name is free.
pub const LO: Quantity = Quantity::Pending(Rational::NEG_ONE);
/// Likewise for `hi`.
pub const HI: Quantity = Quantity::Pending(Rational::ZERO);

/// The least listed size above a value, or else the greatest.
pub fn above<'a, N: Ord>(listed: &'a [N], value: &N) -> Option<&'a N> {
    super::expression::above(listed, value)
}

/// A linear expression.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum {
    /// Each quantity that it depends on, with its coefficient.
    pub terms: Vec<(Quantity, Integer)>,
    /// The constant term.
    pub constant: Integer,
}

/// A linear expression as it was written, before it is scaled to whole numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Linear {
    pub(super) terms: BTreeMap<Quantity, Rational>,
    pub(super) constant: Rational,
}

/// A condition. An equation is two comparisons.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test<S = Sum> {
    /// The sum is above 0.
    Positive(S),
    /// The sum is at least 0.
    NotNegative(S),
    /// The second sum is a whole multiple of the first.
    Divides(S, S),
}

/// What a rule does after it has set its registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Starts a packet.
    Start(Pick),
    /// Idles.
    Wait,
    /// Lets the reading go on.
    Note,
}

/// One rule of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line<S = Sum> {
    /// What it does if it fires.
    pub action: Action,
    /// What must hold for it to fire.
    pub tests: Vec<Test<S>>,
    /// The registers that it sets, in order, each with its new value.
    pub sets: Vec<(usize, S)>,
}

/// The rules of a policy that has a list of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// The rules, from the top.
    pub lines: Vec<Line>,
    /// How many registers there are.
    pub registers: usize,
    /// What [`Quantity::Register`] is multiplied by.
    pub register_scale: Integer,
    /// What the listed sizes, and so [`Quantity::Above`], are multiplied by.
    pub(crate) size_scale: Integer,
    /// The listed sizes so multiplied, if a rule uses `above(size)`.
    pub(crate) listed: Vec<Integer>,
    /// The rules before they were scaled.
    pub(super) unscaled: Vec<Line<Linear>>,
}

impl Linear {
    pub(super) fn of(quantity: Quantity) -> Self {
        Self { terms: [(quantity, Rational::ONE)].into(), constant: Rational::ZERO }
    }

    /// This expression plus `factor` times another.
    pub(super) fn plus(mut self, factor: impl Into<Rational>, other: &Self) -> Self {
        let factor = factor.into();
        for (quantity, coefficient) in &other.terms {
            *self.terms.entry(quantity.clone()).or_default() += coefficient * &factor;
        }
        self.constant += &other.constant * factor;
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
        self
    }
}

impl<S> Test<S> {
    /// The one or two expressions in the condition.
    pub fn sums(&self) -> impl Iterator<Item = &S> {
        let sums = match self {
            Self::Positive(sum) | Self::NotNegative(sum) => [Some(sum), None],
            Self::Divides(divisor, dividend) => [Some(divisor), Some(dividend)],
        };
        sums.into_iter().flatten()
    }

    /// The sum that is compared with 0, and whether it must be above 0.
    pub fn as_comparison(&self) -> Option<(&S, bool)> {
        match self {
            Self::Positive(sum) => Some((sum, true)),
            Self::NotNegative(sum) => Some((sum, false)),
            Self::Divides(..) => None,
        }
    }

    pub(super) fn map<T>(&self, mut change: impl FnMut(&S) -> T) -> Test<T> {
        match self {
            Self::Positive(sum) => Test::Positive(change(sum)),
            Self::NotNegative(sum) => Test::NotNegative(change(sum)),
            Self::Divides(divisor, dividend) => Test::Divides(change(divisor), change(dividend)),
        }
    }
}

impl<S> Line<S> {
    /// Every expression in the rule.
    pub fn sums(&self) -> impl Iterator<Item = &S> {
        self.tests.iter().flat_map(Test::sums).chain(self.sets.iter().map(|(_, value)| value))
    }

    /// Changes the expressions, in the order of [`Line::sums`].
    pub(super) fn map<T>(&self, mut change: impl FnMut(&S) -> T) -> Line<T> {
        Line {
            action: self.action,
            tests: self.tests.iter().map(|test| test.map(&mut change)).collect(),
            sets: self.sets.iter().map(|(register, value)| (*register, change(value))).collect(),
        }
    }
}

impl List {
    pub(super) fn new(lines: &[Line<Expression>], scope: &Scope<'_>) -> Self {
        let linear =
            |sum: &Expression| Linear { terms: sum.terms.clone(), constant: sum.constant.clone() };
        let lines = lines.iter().map(|line| line.map(linear)).collect();
        Self::scaled(lines, scope.registers.len(), scope.sizes)
    }

    /// The list of these rules, with this many registers and these listed sizes.
    pub(super) fn scaled(
        lines: Vec<Line<Linear>>,
        registers: usize,
        sizes: Option<&[Rational]>,
    ) -> Self {
        let looks_above =
            lines.iter().flat_map(Line::sums).any(|sum| sum.terms.contains_key(&Quantity::Above));
        let listed = if looks_above { sizes.unwrap_or_default() } else { &[] };
        let size_scale = listed.iter().fold(Integer::ONE, number::widen);
        let mut list = Self {
            lines: Vec::new(),
            registers,
            register_scale: Integer::ONE,
            listed: listed.iter().map(|size| (size * &size_scale).floor()).collect(),
            size_scale,
            unscaled: Vec::new(),
        };
        let set = lines.iter().flat_map(|line| &line.sets);
        let numbers: Vec<Rational> = set.flat_map(|(_, value)| list.numbers(value)).collect();
        list.register_scale = numbers.iter().fold(Integer::ONE, number::widen);
        list.lines = lines.iter().map(|line| list.in_whole_numbers(line)).collect();
        Self { unscaled: lines, ..list }
    }

    /// Every expression in the rules.
    pub fn sums(&self) -> impl Iterator<Item = &Sum> {
        self.lines.iter().flat_map(Line::sums)
    }

    /// Whether some rule reads a quantity.
    pub fn uses(&self, quantity: &Quantity) -> bool {
        self.sums().any(|sum| sum.terms.iter().any(|(known, _)| known == quantity))
    }

    /// [`Quantity::Above`] for each of some sizes, which are scaled so that size 1 is `unit`. Empty
    /// if no rule uses it.
    pub fn above<N: Scalar>(&self, unit: &N, sizes: &[N]) -> Vec<N> {
        let listed: Vec<N> = self.listed.iter().map(|x| N::from_integer(x).times(unit)).collect();
        let scale = N::from_integer(&self.size_scale);
        sizes.iter().filter_map(|size| above(&listed, &size.times(&scale)).cloned()).collect()
    }

    /// The most by which one entry of `set` can multiply the largest register: 0 if none reads one.
    pub fn feedback(&self) -> Integer {
        let of_value = |value: &Sum| -> Integer {
            let registers =
                value.terms.iter().filter(|term| matches!(term.0, Quantity::Register(_)));
            registers.map(|(_, coefficient)| coefficient.abs()).sum()
        };
        let sets = self.lines.iter().flat_map(|line| &line.sets);
        sets.map(|(_, value)| of_value(value)).max().unwrap_or_default()
    }

    /// The coefficients of the scaled quantities, and then the constant.
    fn numbers(&self, expression: &Linear) -> Vec<Rational> {
        let coefficients = expression.terms.iter().map(|(quantity, coefficient)| match quantity {
            Quantity::Above => coefficient / &self.size_scale,
            Quantity::Register(_) => coefficient / &self.register_scale,
            _ => coefficient.clone(),
        });
        coefficients.chain([expression.constant.clone()]).collect()
    }

    fn in_whole_numbers(&self, line: &Line<Linear>) -> Line {
        let sum = |expression: &Linear, numbers: &[Integer]| Sum {
            terms: expression.terms.keys().cloned().zip(numbers.iter().cloned()).collect(),
            constant: numbers[expression.terms.len()].clone(),
        };
        let alone = |side| sum(side, &number::smallest_integers(&self.numbers(side)));
        let tests = line.tests.iter().map(|test| match test {
            Test::Positive(side) => Test::Positive(alone(side)),
            Test::NotNegative(side) => Test::NotNegative(alone(side)),
            Test::Divides(divisor, dividend) => {
                let both = [self.numbers(divisor), self.numbers(dividend)].concat();
                let both = number::smallest_integers(&both);
                let (left, right) = both.split_at(divisor.terms.len() + 1);
                Test::Divides(sum(divisor, left), sum(dividend, right))
            }
        });
        let sets = line.sets.iter().map(|(register, value)| {
            let scaled = |number: Rational| (number * &self.register_scale).floor();
            let numbers: Vec<Integer> = self.numbers(value).into_iter().map(scaled).collect();
            (*register, sum(value, &numbers))
        });
        Line { action: line.action, tests: tests.collect(), sets: sets.collect() }
    }
}

impl Line<Expression> {
    pub(super) fn new(action: Action) -> Self {
        Self { action, tests: Vec::new(), sets: Vec::new() }
    }

    /// Adds an entry of `where`.
    pub(super) fn add_test(&mut self, text: &str, scope: &mut Scope<'_>) -> Result<(), Mistake> {
        let mut parser = Parser::new(text, scope)?;
        let left = parser.expression()?;
        if parser.eat_word("divides") {
            self.tests.push(Test::Divides(left, parser.last_expression()?));
        } else if parser.eat("==") {
            let right = parser.last_expression()?;
            self.tests.push(Test::NotNegative(left.clone().minus(right.clone())));
            self.tests.push(Test::NotNegative(right.minus(left)));
        } else {
            let expected = "`<`, `<=`, `==`, `>=`, `>`, `divides` or an operator";
            self.tests.push(match parser.inequality(left, expected)? {
                (difference, true) => Test::Positive(difference),
                (difference, false) => Test::NotNegative(difference),
            });
        }
        self.require_candidate(&parser)
    }

    /// Adds an entry of `set`.
    pub(super) fn add_set(&mut self, text: &str, scope: &mut Scope<'_>) -> Result<(), Mistake> {
        let mut parser = Parser::new(text, scope)?;
        let register = parser.register()?;
        parser.require("=")?;
        let at = parser.place();
        let value = parser.last_expression()?;
        // Halving a register again and again would need ever finer units.
        let is_split = |(quantity, coefficient): (&Quantity, &Rational)| {
            matches!(quantity, Quantity::Register(_)) && !coefficient.is_int()
        };
        if !value.is_draft && value.terms.iter().any(is_split) {
            return Err((
                at,
                "in `set`, a register may be multiplied only by whole numbers".into(),
            ));
        }
        self.sets.push((register, value));
        self.require_candidate(&parser)
    }

    fn require_candidate(&self, parser: &Parser<'_, '_>) -> Result<(), Mistake> {
        match (self.action, parser.candidate_at) {
            (Action::Wait | Action::Note, Some(at)) => {
                Err((at, "`wait` and `note` have no candidate packet to look at".into()))
            }
            _ => Ok(()),
        }
    }
}
