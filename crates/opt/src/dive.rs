//! Turns a fractional solution into a plan: fix some loads, solve the LP again, and so on.

use jamsearch_sim::{Integer, Rational, number};

use crate::Stop;
use crate::model::Model;
use crate::plan::{Column, Plan, Rest};
use crate::relax::Pool;
use crate::sweep::Sweep;

/// The most LPs on the way to one plan, which bounds the recursion.
const MAX_DEPTH: usize = 400;

pub(crate) struct Dive<'a, 'b> {
    pub(crate) model: &'a Model,
    pub(crate) pool: &'b mut Pool<'a>,
    pub(crate) best: &'b mut Plan,
    /// Only plans from `aim` to `upper` are sought, though any better plan is kept.
    pub(crate) aim: Integer,
    pub(crate) upper: Integer,
    /// The pool's work at which no more detours are taken.
    pub(crate) work_limit: usize,
    pub(crate) stop: Stop<'a>,
}

impl Dive<'_, '_> {
    /// Follows the LP, and passes over its favourite load up to `detours` times on the way.
    pub(crate) fn run(&mut self, rest: &Rest, detours: usize) {
        self.descend(rest, &Plan::default(), detours, &mut Vec::new(), 0);
    }

    fn descend(
        &mut self,
        rest: &Rest,
        plan: &Plan,
        detours: usize,
        passed: &mut Vec<Column>,
        depth: usize,
    ) {
        let filled = Sweep::new(self.model, self.stop).fill(rest, plan.clone());
        if filled.value > self.best.value {
            *self.best = filled;
        }
        if self.best.value >= self.upper || depth == MAX_DEPTH {
            return;
        }
        let cutoff = (&self.aim - Integer::ONE).max(self.best.value.clone()) - &plan.value;
        let relaxation = self.pool.relax(rest, &cutoff, &(&self.upper - &plan.value));
        let Some(relaxation) = relaxation.filter(|relaxation| relaxation.bound > cutoff) else {
            return;
        };
        let mut uses: Vec<(Column, Rational)> = relaxation.uses.into_iter().collect();
        uses.retain(|(column, _)| !passed.contains(column));
        uses.sort_by(|a, b| b.1.cmp(&a.1));

        // Whole uses are fixed together. A few of each are held back for the detours.
        let (mut fixed, mut left, mut any) = (plan.clone(), rest.clone(), false);
        for (column, used) in &uses {
            let times = (used + number::ratio(1, 100_000)).floor() - detours;
            any |= fixed.fix(self.model, &mut left, column, times);
        }
        if any {
            return self.descend(&left, &fixed, detours, passed, depth + 1);
        }
        let before = passed.len();
        for (detour, (column, _)) in uses.into_iter().enumerate().take(detours + 1) {
            if self.best.value >= self.upper || detour > 0 && self.pool.work > self.work_limit {
                break;
            }
            let (mut fixed, mut left) = (plan.clone(), rest.clone());
            if fixed.fix(self.model, &mut left, &column, Integer::ONE) {
                self.descend(&left, &fixed, detours - detour, passed, depth + 1);
            }
            passed.push(column);
        }
        passed.truncate(before);
    }
}
