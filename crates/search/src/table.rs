//! A table of sizes, with the limits within which its blocks are explored.
//!
//! A table and the policy fix the trees, so equal tables can share them.

use jamsearch_sim::policy::{Condition, Form};
use jamsearch_sim::{Integer, Policy};

use crate::plan::Roles;

/// Where a run of filler may be interrupted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stops {
    /// After every packet, which suits a grid.
    Everywhere,
    /// Where a choice changes, and on reaching these increasing totals.
    Marks(Vec<Integer>),
}

/// What one tree search may use.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    pub(crate) roles: Roles,
    /// The size that some contexts keep topped up.
    pub(crate) filler: Integer,
    /// The sizes that may be released, in increasing order, the leads and the filler among them.
    pub(crate) sizes: Vec<Integer>,
    /// The sizes that each get contexts as the blocker.
    pub(crate) blockers: Vec<Integer>,
    /// The stocks of filler that each get contexts. They need stops everywhere.
    pub(crate) stocks: Vec<Integer>,
    /// Whether a block may end on one more blocker, of any size that leaves its steps unchanged.
    pub(crate) late_blocker: bool,
    pub(crate) stops: Stops,
    /// Every block with at most this many releases is explored, as far as `max_moves` allows.
    pub(crate) releases: u8,
    /// The policy's work after which a block must end.
    pub(crate) max_work: Integer,
    /// The largest late blocker.
    pub(crate) max_blocker: Integer,
    /// The most nodes and moves in one context's tree.
    pub(crate) max_moves: usize,
}

impl Table {
    /// The largest size that a block can involve.
    pub(crate) fn largest(&self) -> Integer {
        let stocks = self.stocks.iter().map(|count| count * &self.filler);
        self.sizes
            .iter()
            .chain([&self.max_work, &self.max_blocker])
            .cloned()
            .chain(stocks)
            .max()
            .unwrap_or_default()
    }
}

/// The linear conditions of a policy of two rules.
pub(crate) fn forms(policy: &Policy) -> impl Iterator<Item = &Form<Integer>> {
    conditions(policy).filter_map(|condition| match condition {
        Condition::Linear(form) => Some(form),
        Condition::Divides => None,
    })
}

pub(crate) fn has_divides(policy: &Policy) -> bool {
    conditions(policy).any(|condition| *condition == Condition::Divides)
}

fn conditions(policy: &Policy) -> impl Iterator<Item = &Condition> {
    let rules = policy.two_rules().into_iter().flat_map(|(first, next)| [first, next]);
    rules.flat_map(|rule| rule.conditions())
}

/// The sum of the magnitudes of all coefficients, and 1.
pub(crate) fn weight(policy: &Policy) -> Integer {
    let coefficients =
        forms(policy).flat_map(|form| [&form.size, &form.smaller, &form.work, &form.constant]);
    coefficients.fold(Integer::ONE, |sum, c| sum + c.clone().max(-c))
}

/// A pending total so large that no condition can tell it from a larger one, while no size and no
/// block's work exceeds `largest`.
pub(crate) fn plenty(policy: &Policy, unit: &Integer, largest: &Integer) -> Integer {
    weight(policy) * (largest * 2 + unit)
}

/// Sizes that a search within a class may not use: closed intervals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Banned(pub(crate) Vec<(Integer, Integer)>);

impl Banned {
    pub(crate) fn contains(&self, size: &Integer) -> bool {
        self.0.iter().any(|(least, most)| least <= size && size <= most)
    }

    /// The largest number up to `size` that is not banned.
    pub(crate) fn at_most(&self, mut size: Integer) -> Integer {
        while let Some((least, _)) =
            self.0.iter().find(|(least, most)| *least <= size && size <= *most)
        {
            size = least - 1;
        }
        size
    }
}
