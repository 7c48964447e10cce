//! The fewest releases that lead the policy to each of its choices.
//!
//! The adversary can always release more later, so a choice that fewer packets lead to as well is
//! never worth the extra ones. Counts are tried in lexicographic order, in which no later one is
//! below an earlier one. A whole range is skipped if it can hold no choice that is new.

use super::budget::{Budget, Unfinished};
use super::choices::estimate::Estimate;
use super::choices::{Choice, Choices, State};

/// The adversary whose moves a graph holds. Bit i of a mask stands for the i-th size.
pub trait Adversary {
    /// The sizes of which it may release one more packet, out of those that are below their caps.
    fn releasable(&self, counts: &[u32], below_cap: u64) -> u64;

    /// What the rules are told of a size's count, which with `may_grow` stands for higher ones too.
    fn count(&self, size: usize, count: u32, may_grow: bool, is_at_cap: bool) -> Estimate;

    /// Whether it lets a block go on after this much work.
    fn goes_on(&self, work: i64) -> bool;
}

/// The adversary of a proof, which has every move.
pub(super) struct Unrestricted;

impl Adversary for Unrestricted {
    fn releasable(&self, _: &[u32], below_cap: u64) -> u64 {
        below_cap
    }

    fn count(&self, _: usize, count: u32, may_grow: bool, is_at_cap: bool) -> Estimate {
        Estimate::at_least(count.into(), may_grow || is_at_cap)
    }

    fn goes_on(&self, _: i64) -> bool {
        true
    }
}

/// Finds the minimal pending counts for each choice at one node after another.
pub(super) struct Releases<'a, A> {
    pub(super) choices: &'a mut Choices,
    adversary: &'a A,
    /// The counts being tried, and what the rules are told of them.
    counts: Vec<u32>,
    told: Vec<Estimate>,
    /// The choices found, and beside them the counts that lead to each.
    found: Vec<Choice>,
    found_counts: Vec<u32>,
    possible: Vec<Choice>,
}

impl<'a, A: Adversary> Releases<'a, A> {
    pub(super) fn new(choices: &'a mut Choices, adversary: &'a A) -> Self {
        let (counts, told, found, found_counts, possible) = Default::default();
        Self { choices, adversary, counts, told, found, found_counts, possible }
    }

    /// Each choice with each minimal count that leads to it from at least `pending`.
    pub(super) fn minimal(
        &mut self,
        pending: &[u32],
        state: State,
        budget: &mut Budget<'_>,
    ) -> Result<impl Iterator<Item = (&Choice, &[u32])>, Unfinished> {
        pending.clone_into(&mut self.counts);
        self.found.clear();
        self.found_counts.clear();
        self.explore(0, self.releasable(), state, budget)?;
        Ok(self.found.iter().zip(self.found_counts.chunks(self.counts.len())))
    }

    /// Tries the current counts, and all that are higher only from the size `free` on. It goes one
    /// call deeper for each size. `releasable` is that mask at the current counts.
    fn explore(
        &mut self,
        free: usize,
        releasable: u64,
        state: State,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        self.ask(0, state, budget)?;
        for choice in self.possible.drain(..) {
            self.found.push(choice);
            self.found_counts.extend(&self.counts);
        }
        for size in (free..self.counts.len()).rev() {
            let before = self.counts[size];
            let mut releasable = releasable;
            while releasable >> size & 1 == 1 {
                self.counts[size] += 1;
                releasable = self.releasable();
                self.ask(releasable >> size << size, state, budget)?;
                if self.possible.is_empty() {
                    break;
                }
                self.explore(size + 1, releasable, state, budget)?;
            }
            self.counts[size] = before;
        }
        Ok(())
    }

    #[inline]
    fn releasable(&self) -> u64 {
        let mut below_cap = 0;
        for (size, (count, cap)) in self.counts.iter().zip(self.choices.caps()).enumerate() {
            below_cap |= u64::from(count < cap) << size;
        }
        self.adversary.releasable(&self.counts, below_cap)
    }

    /// Lists the new choices that may be made if the sizes in the mask `growing` have their counts or more.
    fn ask(
        &mut self,
        growing: u64,
        state: State,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        let Self { choices, adversary, counts, told, found, found_counts, possible } = self;
        told.clear();
        told.extend(counts.iter().zip(choices.caps()).enumerate().map(|(size, (count, cap))| {
            adversary.count(size, *count, growing >> size & 1 == 1, count >= cap)
        }));
        choices.list(state, told, possible, budget)?;

        let mut compared = 0;
        possible.retain(|choice| {
            // The size that is picked is pending, whatever its count stands for.
            let picked = choice.as_ref().map(|(size, _)| *size);
            let least = |size: usize| counts[size].max(u32::from(picked == Some(size)));
            let mut earlier = found.iter().zip(found_counts.chunks_exact(counts.len())).rev();
            !earlier.any(|(other, fewer)| {
                compared += 1;
                other == choice && (0..fewer.len()).all(|size| fewer[size] <= least(size))
            })
        });
        budget.spend(compared / 2)
    }
}
