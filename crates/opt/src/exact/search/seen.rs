//! The states from which the search has already gone on. It may forget one, but never invents one.
//!
//! A state is a block and the packets that wait before it. What was sent follows from those, so
//! fewer waiting packets are never worse: the earlier prefix has sent what the later one only may.

use dashu_base::BitTest;
use jamsearch_sim::Integer;
use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::model::packing::{Rest, Waiting};
use crate::tuning::search::{MAX_BITS, MAX_BYTES};

/// Each state is one number, whose digits are the counts of the sizes and then the block's place.
pub(super) struct Seen {
    states: FxHashSet<Integer>,
    most: usize,
    /// The place value of each size's digit, and that of the block.
    of_size: Vec<Integer>,
    of_block: Integer,
    groups: usize,
}

impl Seen {
    pub(super) fn new(model: &Model, rest: &Rest) -> Self {
        let mut totals = vec![Integer::ZERO; model.weights.len()];
        for (lot, count) in model.lots.iter().zip(&rest.packets) {
            totals[lot.size] += count;
        }
        let mut of_size = Vec::new();
        let mut of_block = Integer::ONE;
        for total in totals {
            of_size.push(of_block.clone());
            if of_block.bit_len() <= MAX_BITS {
                of_block *= total + Integer::ONE;
            }
        }
        let bits = of_block.bit_len();
        let most = if bits <= MAX_BITS { MAX_BYTES / (size_of::<Integer>() + bits / 8) } else { 0 };
        Self { states: FxHashSet::default(), most, of_size, of_block, groups: model.groups.len() }
    }

    /// Notes a state, and returns whether it or one with a packet less was there before.
    pub(super) fn is_covered(&mut self, group: usize, left: &Integer, waiting: &Waiting) -> bool {
        if self.most == 0 {
            return false;
        }
        let mut state = (left * self.groups + group) * &self.of_block;
        for &size in &waiting.sizes {
            state += &waiting.count[size] * &self.of_size[size];
        }
        if self.states.contains(&state) {
            return true;
        }
        let mut with_one_less = waiting.sizes.iter().map(|&size| &state - &self.of_size[size]);
        let is_beaten = with_one_less.any(|other| self.states.contains(&other));
        if self.states.len() < self.most {
            self.states.insert(state);
        }
        is_beaten
    }
}
