//! A number in a plan, together with how it grows when the plan's variables do.

use jamsearch_sim::Integer;

#[derive(Clone, Debug, Default)]
pub(super) struct Quantity {
    /// What it is in the plan.
    pub(super) value: Integer,
    /// Variables in increasing order, each with a coefficient other than 0.
    terms: Vec<(usize, Integer)>,
}

impl Quantity {
    pub(super) fn fixed(value: Integer) -> Self {
        Self { value, terms: Vec::new() }
    }

    pub(super) fn variable(value: Integer, variable: usize) -> Self {
        Self { value, terms: vec![(variable, Integer::ONE)] }
    }

    pub(super) fn is_fixed(&self) -> bool {
        self.terms.is_empty()
    }

    /// This quantity with `factor` times another added.
    #[must_use]
    pub(super) fn plus(mut self, factor: impl Into<Integer>, other: &Self) -> Self {
        self.add(&factor.into(), other);
        self
    }

    pub(super) fn add(&mut self, factor: &Integer, other: &Self) {
        if !factor.is_zero() {
            self.value += factor * &other.value;
            for (variable, c) in &other.terms {
                match self.terms.binary_search_by_key(variable, |(known, _)| *known) {
                    Ok(at) => self.terms[at].1 += factor * c,
                    Err(at) => self.terms.insert(at, (*variable, factor * c)),
                }
            }
            self.terms.retain(|(_, c)| !c.is_zero());
        }
    }

    /// Whether some growth of the variables lowers it.
    pub(super) fn can_fall(&self) -> bool {
        self.terms.iter().any(|(_, c)| *c < Integer::ZERO)
    }

    /// The coefficient of each of the first `n` variables.
    pub(super) fn dense(&self, n: usize) -> Vec<Integer> {
        let mut row = vec![Integer::ZERO; n];
        self.terms.iter().for_each(|(variable, c)| row[*variable] += c);
        row
    }

    /// How much it grows when the variables grow by `shift`.
    pub(super) fn growth(&self, shift: &[Integer]) -> Integer {
        self.terms.iter().map(|(variable, c)| c * &shift[*variable]).sum()
    }

    pub(super) fn moved(&self, shift: &[Integer]) -> Integer {
        &self.value + self.growth(shift)
    }
}
