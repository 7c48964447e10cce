//! Linear expressions, and what the names in them stand for.
//!
//! A file is read before its speed and sizes are known. Stand-ins take their place then, and only
//! those mistakes are reported that no speed or sizes could mend.

use std::collections::BTreeMap;

use super::advice;
use crate::Rational;
use crate::input::{quote, unknown};

static TWO_RULE_QUANTITIES: [(&str, Quantity); 3] = [
    ("size", Quantity::Size),
    ("smaller_pending", Quantity::SmallerPending),
    ("phase_work", Quantity::Work),
];
static LIST_QUANTITIES: [(&str, Quantity); 5] = [
    ("size", Quantity::Size),
    ("smaller_pending", Quantity::SmallerPending),
    ("all_pending", Quantity::AllPending),
    ("work", Quantity::Work),
    ("total_work", Quantity::TotalWork),
];
const SHARED_WORDS: [&str; 5] = ["speed", "floor", "ceil", "min", "max"];
pub(super) const LIST_WORDS: [&str; 4] = ["lo", "hi", "above", "pending"];

/// Something that a rule can see.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    /// `size`.
    Size,
    /// `smaller_pending`.
    SmallerPending,
    /// `pending(size)`.
    OwnPending,
    /// `above(size)`.
    Above,
    /// `pending(x)` for a constant x.
    Pending(Rational),
    /// `all_pending`.
    AllPending,
    /// `work`.
    Work,
    /// `total_work`.
    TotalWork,
    /// The register at this position.
    Register(usize),
}

impl Quantity {
    pub(super) fn needs_candidate(&self) -> bool {
        matches!(self, Self::Size | Self::SmallerPending | Self::OwnPending | Self::Above)
    }
}

/// A linear expression.
#[derive(Clone, Debug, Default)]
pub(super) struct Expression {
    pub(super) terms: BTreeMap<Quantity, Rational>,
    pub(super) constant: Rational,
    /// Whether a stand-in went into it, so that its numbers mean nothing.
    pub(super) is_draft: bool,
}

impl From<Rational> for Expression {
    fn from(constant: Rational) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<Quantity> for Expression {
    fn from(quantity: Quantity) -> Self {
        Self { terms: [(quantity, Rational::ONE)].into(), ..Self::default() }
    }
}

impl Expression {
    /// This expression plus `factor` times another.
    pub(super) fn plus(mut self, factor: &Rational, other: Self) -> Self {
        for (quantity, coefficient) in other.terms {
            *self.terms.entry(quantity).or_default() += coefficient * factor;
        }
        self.constant += other.constant * factor;
        self.is_draft |= other.is_draft;
        self.terms.retain(|_, coefficient| self.is_draft || !coefficient.is_zero());
        self
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(&Rational::NEG_ONE, other)
    }

    pub(super) fn times(self, constant: &Self) -> Self {
        Self { is_draft: constant.is_draft, ..Self::default() }.plus(&constant.constant, self)
    }

    pub(super) fn is_constant(&self) -> bool {
        self.terms.is_empty()
    }
}

/// What a policy must be told before it can run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Needs {
    pub(super) speed: bool,
    pub(super) sizes: bool,
}

/// What the names in a policy's texts stand for.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) is_list: bool,
    pub(super) speed: Option<&'a Rational>,
    pub(super) sizes: Option<&'a [Rational]>,
    pub(super) parameters: Vec<(&'a str, Expression)>,
    pub(super) registers: &'a [String],
    /// The parameters' names while their own formulas are read, which may use none of them.
    pub(super) being_defined: Vec<&'a str>,
    /// What the texts read so far have used.
    pub(super) needs: Needs,
}

impl Scope<'_> {
    pub(super) fn quantities(&self) -> &'static [(&'static str, Quantity)] {
        if self.is_list { &LIST_QUANTITIES } else { &TWO_RULE_QUANTITIES }
    }

    pub(super) fn words(&self) -> Vec<&'static str> {
        [&SHARED_WORDS[..], if self.is_list { &LIST_WORDS } else { &[] }].concat()
    }

    /// Whether a parameter or a register may be called this.
    pub(super) fn is_free(&self, name: &str) -> bool {
        // Two-rule files had parameters before the language had constants, so those may hide these.
        let taken = self.quantities().iter().any(|(known, _)| *known == name)
            || self.is_list && self.words().contains(&name);
        let is_plain = name.starts_with(char::is_alphabetic) && name.chars().all(is_word);
        is_plain && !taken && name != "divides"
    }

    /// A listed size, or a stand-in while the list is unknown.
    pub(super) fn listed(
        &mut self,
        pick: impl FnOnce(&[Rational]) -> Option<&Rational>,
    ) -> Expression {
        self.needs.sizes = true;
        known_or_stand_in(self.sizes.and_then(pick))
    }

    pub(super) fn unknown(&self, word: &str) -> String {
        let name = word.to_lowercase();
        let mut list_names = LIST_QUANTITIES.iter().map(|(name, _)| *name).chain(LIST_WORDS);
        if self.is_list && name == "phase_work" {
            return "a list of rules has no phases; use `work`, less a register if need be".into();
        }
        if self.being_defined.contains(&name.as_str()) {
            return format!("a parameter cannot use the parameter {}", quote(word));
        }
        if let Some(advice) = advice::on_name(&name) {
            return format!("unknown name {}: {advice}", quote(word));
        }
        let mut known: Vec<&str> = self.quantities().iter().map(|(name, _)| *name).collect();
        known.extend(self.parameters.iter().map(|(name, _)| *name));
        known.extend(self.registers.iter().map(String::as_str));
        known.extend(self.words());
        let message = unknown("name", word, &known);
        if list_names.any(|known| known == name) {
            return format!("{message} (only a list of `rules` has {})", quote(&name));
        }
        message
    }
}

pub(super) fn known_or_stand_in(value: Option<&Rational>) -> Expression {
    let stand_in = Expression { is_draft: true, ..Rational::ONE.into() };
    value.map_or(stand_in, |value| value.clone().into())
}

/// The least listed size above a value, or else the greatest.
pub(super) fn above<'a, N: Ord>(sizes: &'a [N], value: &N) -> Option<&'a N> {
    sizes.get(sizes.partition_point(|size| size <= value)).or(sizes.last())
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
