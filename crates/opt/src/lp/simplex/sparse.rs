//! Sparse vectors of floats, stored one after another so that a pass over all of them is quick.

use crate::tuning::lp::WORK_PER_VECTOR;

/// Positions with their values. The others are 0.
pub(crate) type Entries = [(usize, f64)];

#[derive(Clone, Default)]
pub(super) struct Vectors {
    entries: Vec<(usize, f64)>,
    ends: Vec<usize>,
}

impl Vectors {
    /// Empty, with the memory for a copy that has one more entry in each vector.
    pub(super) fn with_room_for(other: &Self) -> Self {
        let count = other.ends.len() + 1;
        let entries = Vec::with_capacity(other.entries.len() + count);
        Self { entries, ends: Vec::with_capacity(count) }
    }

    pub(super) fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
    }

    pub(super) fn get(&self, index: usize) -> &Entries {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.entries[start..self.ends[index]]
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &Entries> + ExactSizeIterator {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    /// What a pass over all of them costs.
    pub(super) fn work(&self) -> usize {
        self.entries.len() + WORK_PER_VECTOR * self.ends.len()
    }
}

pub(super) fn dot(entries: &Entries, dense: &[f64]) -> f64 {
    entries.iter().map(|&(position, value)| value * dense[position]).sum()
}
