//! Diving turns a fractional solution into a packing: fix some loads, solve the LP again, and so on.
//! A **detour** passes over the most used load for the next, as in limited discrepancy search.
//!
//! A load is only fixed while its packets and a block are free, so every packing on the way is feasible.

use std::rc::Rc;

use jamsearch_sim::{Integer, sort};

use crate::greedy::Greedy;
use crate::lp::generation::{Pool, Solution};
use crate::lp::master::Variable;
use crate::model::packing::{Column, Packing, Partial};
use crate::tuning::dive::MAX_DEPTH;

pub(crate) struct Dive<'a, 'b> {
    pub(crate) pool: &'b mut Pool<'a>,
    pub(crate) best: &'b mut Packing,
    /// Only packings from `aim` to `upper` are sought, though any better packing is kept.
    pub(crate) aim: Integer,
    pub(crate) upper: Integer,
    /// The pool's work at which no more detours are taken.
    pub(crate) work_limit: usize,
}

/// A point of a dive at which no use is whole, so that one load is chosen.
struct Fork {
    at: Partial,
    detours: usize,
    /// The LPs solved on the way here, and the basis of the last.
    depth: usize,
    basis: Rc<[Variable]>,
    /// The loads to try, most used first, and how many of them were tried.
    choices: Vec<Column>,
    tried: usize,
    /// How many loads had been passed over on the way here.
    passed_before: usize,
}

impl<'a> Dive<'a, '_> {
    /// Follows the LP, and passes over its favourite load up to `detours` times on the way.
    pub(crate) fn run(&mut self, start: &Partial, detours: usize) {
        let mut passed = Vec::new();
        let mut forks = Vec::from_iter(self.descend(start.clone(), detours, &passed, 0));
        while let Some(fork) = forks.last_mut() {
            let detour = fork.tried;
            if detour == fork.choices.len()
                || self.best.value >= self.upper
                || detour > 0 && self.pool.work > self.work_limit
                || (self.pool.stop)()
            {
                forks.pop();
                continue;
            }
            fork.tried += 1;
            passed.truncate(fork.passed_before);
            passed.extend_from_slice(&fork.choices[..detour]);
            let mut next = fork.at.clone();
            if next.fix(self.pool.model, &fork.choices[detour], Integer::ONE) {
                self.pool.basis = fork.basis.clone();
                let deeper = self.descend(next, fork.detours - detour, &passed, fork.depth);
                forks.extend(deeper);
            }
        }
    }

    /// Fixes whole uses up to the next fork. If there is none, it finishes the packing.
    fn descend(
        &mut self,
        mut at: Partial,
        detours: usize,
        passed: &[Column],
        mut depth: usize,
    ) -> Option<Fork> {
        while let Some(solution) = self.relax(&at)
            && depth < MAX_DEPTH
        {
            depth += 1;
            // Whole uses are fixed together. A few of each are held back for the detours.
            if solution.fix_whole_uses(self.pool.model, &mut at, detours, passed) {
                continue;
            }
            let mut uses: Vec<_> =
                solution.lp.uses().filter(|(column, _)| !passed.contains(column)).collect();
            if uses.is_empty() {
                break;
            }
            sort::by(&mut uses, |a, b| b.1.total_cmp(&a.1));
            let choices =
                uses.into_iter().take(detours + 1).map(|(column, _)| column.clone()).collect();
            let basis = self.pool.basis.clone();
            return Some(Fork {
                at,
                detours,
                depth,
                basis,
                choices,
                tried: 0,
                passed_before: passed.len(),
            });
        }
        self.finish(&at);
        None
    }

    /// The LP's solution for what is free, unless that cannot lead to a packing that is sought.
    fn relax(&mut self, at: &Partial) -> Option<Solution<'a>> {
        let cutoff = (&self.aim - Integer::ONE).max(self.best.value.clone()) - &at.packing.value;
        self.pool.relax(&at.rest, &cutoff, Some(&(&self.upper - &at.packing.value)))?.solution
    }

    fn finish(&mut self, at: &Partial) {
        let filled =
            Greedy::new(self.pool.model, self.pool.stop).fill(&at.rest, at.packing.clone());
        self.best.keep_better(filled);
    }
}
