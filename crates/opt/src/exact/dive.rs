//! Turns a fractional solution into a packing: fix some loads, solve the LP again, and so on.
//!
//! A load is only fixed while its packets and a block are free, so every packing on the way is feasible.

use jamsearch_sim::Integer;

use crate::greedy::Greedy;
use crate::lp::generation::{Pool, Solution};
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

impl<'a> Dive<'a, '_> {
    /// Follows the LP, and passes over its favourite load up to `detours` times on the way.
    pub(crate) fn run(&mut self, start: &Partial, detours: usize) {
        self.descend(start, detours, &mut Vec::new(), 0);
    }

    fn descend(&mut self, at: &Partial, detours: usize, passed: &mut Vec<Column>, depth: usize) {
        let model = self.pool.model;
        let Some(solution) = self.relax(at).filter(|_| depth < MAX_DEPTH) else {
            return self.finish(at);
        };
        // Whole uses are fixed together. A few of each are held back for the detours.
        let mut next = at.clone();
        if solution.fix_whole_uses(model, &mut next, detours, passed) {
            drop(solution);
            return self.descend(&next, detours, passed, depth + 1);
        }
        let mut uses: Vec<_> = solution.lp.uses().map(|(c, used)| (c.clone(), used)).collect();
        drop(solution);
        uses.retain(|(column, _)| !passed.contains(column));
        uses.sort_by(|a, b| b.1.total_cmp(&a.1));
        if uses.is_empty() {
            return self.finish(at);
        }
        let before = passed.len();
        let basis = self.pool.basis.clone();
        for (detour, (column, _)) in uses.into_iter().enumerate().take(detours + 1) {
            if self.best.value >= self.upper || detour > 0 && self.pool.work > self.work_limit {
                break;
            }
            let mut next = at.clone();
            if next.fix(model, &column, Integer::ONE) {
                self.pool.basis = basis.clone();
                self.descend(&next, detours - detour, passed, depth + 1);
            }
            passed.push(column);
        }
        passed.truncate(before);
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
