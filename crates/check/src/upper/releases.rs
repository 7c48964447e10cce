//! The fewest releases that lead the policy to each of its choices.
//!
//! The adversary can always release more later, so a choice that fewer packets lead to as well is
//! never worth the extra ones. Counts are tried in lexicographic order, in which no later one is
//! below an earlier one. A whole range is skipped if it can hold no choice that is new.

use super::budget::{Budget, Unfinished};
use super::choices::{Choice, Choices, Pending, State};
use super::graph::{Purpose, Scope};

/// Asking the rules takes about as long as visiting this many edges.
const STEPS_PER_QUESTION: usize = 4;

/// Finds the minimal pending counts for each choice at one node after another.
pub(super) struct Releases<'a> {
    choices: &'a Choices,
    scope: Scope,
    /// The counts being tried.
    counts: Vec<u32>,
    /// The choices found, and beside them the counts that lead to each.
    found: Vec<Choice>,
    found_counts: Vec<u32>,
    possible: Vec<Choice>,
}

impl<'a> Releases<'a> {
    pub(super) fn new(choices: &'a Choices, scope: Scope) -> Self {
        let (counts, found_counts) = (vec![0; choices.sizes().len()], Vec::new());
        Self { choices, scope, counts, found: Vec::new(), found_counts, possible: Vec::new() }
    }

    /// Each choice with each minimal count that leads to it from at least `pending`.
    pub(super) fn minimal(
        &mut self,
        pending: &[u32],
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<impl Iterator<Item = (&Choice, &[u32])>, Unfinished> {
        self.counts.copy_from_slice(pending);
        self.found.clear();
        self.found_counts.clear();
        self.explore(0, state, budget)?;
        Ok(self.found.iter().zip(self.found_counts.chunks(self.counts.len())))
    }

    /// Tries the current counts, and all that are higher only from the size `free` on.
    fn explore(
        &mut self,
        free: usize,
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        self.ask(self.counts.len(), state, budget)?;
        for choice in self.possible.drain(..) {
            self.found.push(choice);
            self.found_counts.extend(&self.counts);
        }
        for size in (free..self.counts.len()).rev() {
            let before = self.counts[size];
            while self.counts[size] < self.choices.caps()[size] && self.may_release(size) {
                self.counts[size] += 1;
                self.ask(size, state, budget)?;
                if self.possible.is_empty() {
                    break;
                }
                self.explore(size + 1, state, budget)?;
            }
            self.counts[size] = before;
        }
        Ok(())
    }

    /// Whether one more packet keeps within an attack's limits.
    #[inline]
    fn may_release(&self, size: usize) -> bool {
        let Purpose::Attack { kinds, stocks, .. } = self.scope.purpose else { return true };
        let held = self.counts[size];
        let is_ahead =
            |(other, count): &(usize, &u32)| **count > held && self.scope.full >> other & 1 == 0;
        held > 1
            || self.counts.iter().enumerate().filter(is_ahead).count()
                < [kinds, stocks][held as usize]
    }

    /// Lists the new choices that may be made if the sizes from `free` on have their counts or more.
    fn ask(
        &mut self,
        free: usize,
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        let Self { choices, scope, counts, found, found_counts, possible } = self;
        let is_proof = matches!(scope.purpose, Purpose::Proof { .. });
        let mut or_more = 0;
        for (size, (count, cap)) in counts.iter().zip(choices.caps()).enumerate() {
            // An attack releases no more than the cap, so there the cap is an exact count.
            let is_open = if count == cap { is_proof } else { size >= free };
            or_more |= u64::from(is_open) << size;
        }
        let endless = if is_proof { 0 } else { scope.full };
        choices.list(Pending { counts, or_more, endless }, state, possible);

        let mut compared = 0;
        possible.retain(|choice| {
            let mut earlier = found.iter().zip(found_counts.chunks_exact(counts.len())).rev();
            !earlier.any(|(other, fewer)| {
                compared += 1;
                other == choice && fewer.iter().zip(&*counts).all(|(fewer, count)| fewer <= count)
            })
        });
        budget.spend(STEPS_PER_QUESTION + compared / 2)
    }
}
