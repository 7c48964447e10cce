//! The fewest releases that lead the policy to each of its choices.
//!
//! The adversary can always release more later, so a choice that fewer packets lead to as well is
//! never worth the extra ones. Counts are tried in lexicographic order, in which no later one is
//! below an earlier one. A whole range is skipped if it can hold no choice that is new.

use super::budget::{Budget, Unfinished};
use super::choices::{Choice, Choices, Pending, State};
use super::scope::{Purpose, Scope};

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
            while self.releasable() >> size & 1 == 1 {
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

    /// The sizes of which one more packet keeps within the caps and within an attack's limits.
    #[inline]
    fn releasable(&self) -> u64 {
        let [mut below_cap, mut one, mut several] = [0_u64; 3];
        for (size, (count, cap)) in self.counts.iter().zip(self.choices.caps()).enumerate() {
            below_cap |= u64::from(count < cap) << size;
            one |= u64::from(*count > 0) << size;
            several |= u64::from(*count > 1) << size;
        }
        let Purpose::Attack { kinds, stocks, .. } = self.scope.purpose else { return below_cap };
        let has_room = |held: u64, most| ((held & !self.scope.full).count_ones() as usize) < most;
        let first = if has_room(one, kinds) { !one } else { 0 };
        let second = if has_room(several, stocks) { one } else { 0 };
        below_cap & (first | second | several)
    }

    /// Lists the new choices that may be made if the sizes from `free` on have their counts or more.
    fn ask(
        &mut self,
        free: usize,
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        let not_fixed = u64::MAX.checked_shl(free as u32).unwrap_or(0);
        let releasable = self.releasable();
        let Self { choices, scope, counts, found, found_counts, possible } = self;
        let (or_more, endless) = match scope.purpose {
            // In a proof, only a count at its cap cannot grow, and that means "this or more" too.
            Purpose::Proof { .. } => (not_fixed | !releasable, 0),
            Purpose::Attack { .. } => (not_fixed & releasable, scope.full),
        };
        let or_more = or_more & u64::MAX >> (64 - counts.len());
        choices.list(Pending { counts, or_more, endless }, state, possible);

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
        budget.spend(STEPS_PER_QUESTION * choices.cost() + compared / 2)
    }
}
