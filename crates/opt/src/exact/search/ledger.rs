//! A **ledger** is a bound from prices, kept so that it can be read off at any block of the search.
//!
//! It stays a bound on every completion: what is sent counts in full, and the rest at its prices.

use jamsearch_sim::Integer;

use crate::model::packing::{Rest, Waiting};
use crate::prices::{Appraisal, Prices};

pub(crate) struct Ledger {
    pub(super) prices: Prices,
    /// The most that a block of each group gains.
    pub(super) of_block: Vec<Integer>,
    /// The bound's part from each lot on, and from each group on.
    lots_from: Vec<Integer>,
    groups_from: Vec<Integer>,
}

fn suffix_sums(terms: impl DoubleEndedIterator<Item = Integer>) -> Vec<Integer> {
    let mut sums = vec![Integer::ZERO];
    for term in terms.rev() {
        sums.push(term + &sums[sums.len() - 1]);
    }
    sums.reverse();
    sums
}

impl Ledger {
    /// Takes prices without limits.
    pub(crate) fn new(rest: &Rest, Appraisal { prices, best_loads, .. }: &Appraisal) -> Self {
        let of_block: Vec<Integer> = best_loads.iter().map(|best| best.bound.clone()).collect();
        Self {
            lots_from: suffix_sums(rest.packets.iter().zip(&prices.of_lot).map(|(n, p)| n * p)),
            groups_from: suffix_sums(rest.blocks.iter().zip(&of_block).map(|(n, b)| n * b)),
            prices: prices.clone(),
            of_block,
        }
    }

    /// The price of the packets to come, and of the waiting ones of these sizes.
    pub(super) fn packets(&self, waiting: &Waiting, sizes: &[usize]) -> Integer {
        let price = |&size: &usize| &waiting.count[size] * &self.prices.of_lot[waiting.lot[size]];
        sizes.iter().map(price).sum::<Integer>() + &self.lots_from[waiting.admitted]
    }

    /// The most that `left` blocks of a group and all later groups gain.
    pub(super) fn blocks(&self, group: usize, left: &Integer) -> Integer {
        &self.of_block[group] * left + &self.groups_from[group + 1]
    }
}
