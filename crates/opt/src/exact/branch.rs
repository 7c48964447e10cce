//! Branch and price: lowers the LP's bound by splitting on tallies that it leaves fractional.
//!
//! Every packing keeps the limits of some leaf, open or not, and each leaf has a bound from prices
//! that were checked again. So the highest of those bounds holds for all packings. It owes nothing
//! to the best packing, which only decides what is worth splitting.

use std::collections::BTreeMap;
use std::rc::Rc;

use jamsearch_sim::Integer;

use crate::exact::dive::Dive;
use crate::exact::split::{Split, Splitter, score};
use crate::lp::generation::{Pool, Relaxation, Solution};
use crate::lp::limit::Limit;
use crate::lp::master::Variable;
use crate::model::Model;
use crate::model::packing::{Packing, Partial, Rest};
use crate::tuning::branch::{DIVE_SHARE, GOOD_ENOUGH, MAX_OPEN, MAX_OPEN_ROWS, MOST_SOLVED_SPLITS};
use crate::verify::recheck::{self, Unsound};

#[derive(Clone)]
struct Leaf {
    limits: Vec<Limit>,
    /// No packing within the limits completes more.
    bound: Integer,
    /// Where its LP starts.
    basis: Rc<[Variable]>,
}

/// What solving a leaf's LP gives.
struct Solved<'a> {
    /// How far the prices' bound lies above the best packing, before it is rounded down.
    gap: f64,
    /// `None` if the leaf cannot beat the best packing, or its LP was not solved.
    solution: Option<Solution<'a>>,
}

impl Leaf {
    fn rest(&self, model: &Model) -> Rest {
        Rest { limits: self.limits.clone(), ..Rest::all(model) }
    }

    /// Solves its LP, and updates its bound and its basis.
    fn solve<'a>(&mut self, pool: &mut Pool<'a>, best: &Packing) -> Result<Solved<'a>, Unsound> {
        let rest = self.rest(pool.model);
        pool.basis = self.basis.clone();
        let Some(Relaxation { appraisal, solution }) = pool.relax(&rest, &best.value, None) else {
            return Ok(Solved { gap: f64::INFINITY, solution: None });
        };
        self.basis = pool.basis.clone();
        if appraisal.bound() < self.bound
            && let Some(bound) = recheck::bound(pool.model, &rest, &appraisal, pool.stop)?
        {
            self.bound = bound;
        }
        Ok(Solved { gap: appraisal.excess_over(&best.value), solution })
    }
}

pub(crate) struct Tree {
    /// By bound, and then by age.
    open: BTreeMap<(Integer, usize), Leaf>,
    made: usize,
    /// The highest bound of a leaf that will not be split.
    closed: Integer,
    splitter: Splitter,
    /// The work spent on splitting leaves, and on dives from them.
    split_work: usize,
    dive_work: usize,
}

impl Tree {
    pub(crate) fn new(upper: Integer, pool: &Pool) -> Self {
        let leaf = Leaf { limits: Vec::new(), bound: upper.clone(), basis: pool.basis.clone() };
        Self {
            open: BTreeMap::from([((upper, 0), leaf)]),
            made: 1,
            closed: Integer::NEG_ONE,
            splitter: Splitter::default(),
            split_work: 0,
            dive_work: 0,
        }
    }

    pub(crate) fn bound(&self) -> &Integer {
        self.open.last_key_value().map_or(&self.closed, |((open, _), _)| open.max(&self.closed))
    }

    /// Splits the leaves with the highest bounds, for about this much work.
    pub(crate) fn grow(
        &mut self,
        pool: &mut Pool,
        best: &mut Packing,
        work: usize,
    ) -> Result<(), Unsound> {
        let work_limit = pool.work.saturating_add(work);
        let most_open = MAX_OPEN.min(MAX_OPEN_ROWS / pool.model.rows().max(1));
        while pool.work < work_limit
            && self.open.len() < most_open
            && !(pool.stop)()
            && let Some(highest) = self.open.last_entry().filter(|leaf| leaf.key().0 > best.value)
        {
            let leaf = highest.remove();
            self.visit(leaf, pool, best)?;
        }
        Ok(())
    }

    /// Replaces a leaf by its two sides, or closes it.
    fn visit(
        &mut self,
        mut leaf: Leaf,
        pool: &mut Pool,
        best: &mut Packing,
    ) -> Result<(), Unsound> {
        let work_before = pool.work;
        let mut sides = None;
        if let Solved { gap, solution: Some(mut solution) } = leaf.solve(pool, best)? {
            let splits =
                self.splitter.propose(pool.model, &mut solution, &leaf.limits, gap, pool.stop);
            pool.work += solution.lp.take_work();
            sides = self.best_sides(&leaf, gap, &splits, pool, best)?;
            self.split_work += pool.work - work_before;
            // With every tally whole, only a packing can settle the leaf.
            if splits.is_empty() || self.dive_work * DIVE_SHARE < self.split_work {
                self.dive(&leaf, pool, best);
            }
        }
        let Some(sides) = sides else {
            self.close(leaf);
            return Ok(());
        };
        for side in sides {
            if side.bound > best.value {
                self.open.insert((side.bound.clone(), self.made), side);
                self.made += 1;
            } else {
                self.close(side);
            }
        }
        Ok(())
    }

    fn close(&mut self, leaf: Leaf) {
        self.closed = leaf.bound.max(self.closed.clone());
    }

    /// Solves the sides of the first few splits, and returns the best pair, its higher side last.
    fn best_sides(
        &mut self,
        leaf: &Leaf,
        gap: f64,
        splits: &[Split],
        pool: &mut Pool,
        best: &Packing,
    ) -> Result<Option<[Leaf; 2]>, Unsound> {
        let mut chosen = None;
        let mut chosen_score = 0.0;
        for split in splits.iter().take(MOST_SOLVED_SPLITS) {
            if chosen.is_some() && chosen_score >= GOOD_ENOUGH * split.estimate || (pool.stop)() {
                break;
            }
            let mut sides = [leaf.clone(), leaf.clone()];
            let mut losses = [0.0; 2];
            for ((side, limit), loss) in sides.iter_mut().zip(&split.sides).zip(&mut losses) {
                side.limits.push(limit.clone());
                let left = side.solve(pool, best)?.gap;
                *loss = if side.bound > best.value { gap - left } else { gap };
            }
            if losses[0] < losses[1] {
                sides.reverse();
            }
            let score = score(losses, gap);
            self.splitter.note(split, score);
            if chosen.is_none() || score > chosen_score {
                (chosen, chosen_score) = (Some(sides), score);
            }
        }
        Ok(chosen)
    }

    fn dive(&mut self, leaf: &Leaf, pool: &mut Pool, best: &mut Packing) {
        if best.value < leaf.bound {
            let work_before = pool.work;
            let aim = Integer::ZERO;
            let upper = leaf.bound.clone();
            let start = Partial::empty(leaf.rest(pool.model));
            pool.basis = leaf.basis.clone();
            Dive { pool, best, aim, upper, work_limit: 0 }.run(&start, 0);
            self.dive_work += pool.work - work_before;
        }
    }
}
