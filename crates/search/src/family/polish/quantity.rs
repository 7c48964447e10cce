//! A number in a mix, together with how it grows when the mix's variables do.
//!
//! The engine can compute with it, which is concolic execution: a comparison is answered from the
//! values, and leaves a row that keeps the answer. If x is 3 and y is 5, then `x < y` is true and
//! leaves y − x > 0.

use std::cell::RefCell;
use std::cmp::Ordering;

use jamsearch_sim::{Integer, Scalar};

/// The variable for how often a period of decisions has been repeated, while a run is traced.
pub(super) const REPEATS: usize = usize::MAX / 2;
/// The variables from this one on stand for totals so large that no row with one ever binds.
pub(super) const PLENTY: usize = REPEATS + 1;

#[derive(Clone, Debug, Default)]
pub(super) struct Quantity {
    /// What it is in the mix.
    pub(super) value: Integer,
    /// Variables in increasing order, each with a coefficient other than 0.
    terms: Vec<(usize, Integer)>,
}

/// What must stay true for the engine to take the same path.
#[derive(Clone, Default)]
pub(super) struct Trace {
    /// Quantities that are at least 0, each with whether it must stay above 0.
    pub(super) rows: Vec<(Quantity, bool)>,
    /// Quantities, each with a fixed number by which its remainder must stay the same.
    pub(super) remainders: Vec<(Quantity, Integer)>,
}

thread_local! {
    static TRACE: RefCell<Trace> = RefCell::default();
}

/// Runs a computation, and gives what keeps its comparisons as they were.
pub(super) fn traced<T>(compute: impl FnOnce() -> T) -> (T, Trace) {
    let outer = TRACE.take();
    (compute(), TRACE.replace(outer))
}

fn keep(row: Quantity, strict: bool) {
    if row.terms.last().is_some_and(|(last, _)| *last < PLENTY) {
        TRACE.with_borrow_mut(|trace| trace.rows.push((row, strict)));
    }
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
    pub(super) fn with(mut self, factor: impl Into<Integer>, other: &Self) -> Self {
        self.add(&factor.into(), other);
        self
    }

    pub(super) fn scaled(&self, factor: impl Into<Integer>) -> Self {
        Self::default().with(factor, self)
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

    /// The coefficient of [`REPEATS`].
    pub(super) fn slope(&self) -> Integer {
        let term = self.terms.iter().find(|(variable, _)| *variable == REPEATS);
        term.map(|(_, c)| c.clone()).unwrap_or_default()
    }

    /// This quantity with `repeats` put in for [`REPEATS`], whose value is 0.
    pub(super) fn after(&self, repeats: &Self) -> Self {
        let change = repeats.minus(&Self::variable(Integer::ZERO, REPEATS));
        self.clone().with(self.slope(), &change)
    }

    /// Whether some growth of the variables lowers it.
    pub(super) fn can_fall(&self) -> bool {
        self.terms.iter().any(|(_, c)| *c < Integer::ZERO)
    }

    /// The coefficient of each of the first `n` variables.
    pub(super) fn dense(&self, n: usize) -> Vec<Integer> {
        let mut row = vec![Integer::ZERO; n];
        for (variable, c) in &self.terms {
            row[*variable] += c;
        }
        row
    }

    /// How much it grows when the variables grow by `shift`.
    pub(super) fn growth(&self, shift: &[Integer]) -> Integer {
        self.terms.iter().map(|(variable, c)| c * &shift[*variable]).sum()
    }

    pub(super) fn moved(&self, shift: &[Integer]) -> Integer {
        &self.value + self.growth(shift)
    }

    fn is_above(&self, other: &Self) -> bool {
        let is_above = self.value > other.value;
        if self.terms != other.terms {
            keep(if is_above { self.minus(other) } else { other.minus(self) }, is_above);
        }
        is_above
    }
}

impl Ord for Quantity {
    fn cmp(&self, other: &Self) -> Ordering {
        self.is_above(other).cmp(&other.is_above(self))
    }
}

/// At a tie each of these leaves one row. `cmp` leaves two, which would pin the sizes.
impl PartialOrd for Quantity {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
    fn gt(&self, other: &Self) -> bool {
        self.is_above(other)
    }
    fn lt(&self, other: &Self) -> bool {
        other.is_above(self)
    }
    fn ge(&self, other: &Self) -> bool {
        !other.is_above(self)
    }
    fn le(&self, other: &Self) -> bool {
        !self.is_above(other)
    }
}

impl PartialEq for Quantity {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Quantity {}

impl Scalar for Quantity {
    fn int(value: i32) -> Self {
        Self::fixed(value.into())
    }
    fn from_integer(value: &Integer) -> Self {
        Self::fixed(value.clone())
    }
    fn plus(&self, other: &Self) -> Self {
        self.clone().with(1, other)
    }
    fn minus(&self, other: &Self) -> Self {
        self.clone().with(-1, other)
    }
    fn times(&self, other: &Self) -> Self {
        let (factor, rest) = if self.is_fixed() { (self, other) } else { (other, self) };
        assert!(factor.is_fixed(), "a single reading of the rules is linear");
        rest.scaled(factor.value.clone())
    }

    /// The quotient stays the same.
    fn over_floor(&self, other: &Self) -> Self {
        let quotient = self.value.over_floor(&other.value);
        let rest = self.clone().with(-&quotient, other);
        keep(other.minus(&rest), true);
        keep(rest, false);
        Self::fixed(quotient)
    }

    /// By a fixed number, the remainder stays the same and the quotient is free.
    fn modulo(&self, other: &Self) -> Self {
        if !other.is_fixed() {
            return self.minus(&self.over_floor(other).times(other));
        }
        TRACE.with_borrow_mut(|trace| trace.remainders.push((self.clone(), other.value.clone())));
        Self::fixed(self.value.modulo(&other.value))
    }

    /// One failing test is reason enough. The firmest is kept: one that needs no row, else one that
    /// lasts through a run, else the one that fails by most.
    fn all_hold<T>(tests: &[T], holds: impl Fn(&T) -> bool) -> bool {
        let (passed, failed): (Vec<_>, Vec<_>) =
            tests.iter().map(|test| traced(|| holds(test))).partition(|(holds, _)| *holds);
        let firmness = |(_, trace): &(bool, Trace)| match trace.rows.first() {
            None => (true, true, Integer::ZERO),
            Some((row, _)) => (false, row.slope() >= Integer::ZERO, row.value.clone()),
        };
        let reason = failed.into_iter().max_by_key(firmness);
        let all_hold = reason.is_none();
        let kept = reason.map_or(passed, |reason| vec![reason]);
        TRACE.with_borrow_mut(|all| all.rows.extend(kept.into_iter().flat_map(|(_, t)| t.rows)));
        all_hold
    }
}
