//! Runs the methods in turn, cheapest first, until the packing meets the bound.
//!
//! Each gets a budget of steps and not of time, so only a stop depends on the machine. No bound
//! is ever raised to meet a packing: one that is too low stays so, for the caller to find.

use std::cell::Cell;

use jamsearch_sim::Integer;

use crate::exact::branch::Tree;
use crate::exact::dive::Dive;
use crate::exact::search::{Ledger, search};
use crate::exact::{integer, lattice};
use crate::greedy::Greedy;
use crate::lp::generation::{Pool, simple_prices};
use crate::model::Model;
use crate::model::packing::{Packing, Partial, Rest};
use crate::prices::{Appraisal, Prices, best_cut};
use crate::tuning::solver::{
    BLOCKS_BEFORE_STOP, CUT_STEPS, FEW_SIZES, FEW_SIZES_FACTOR, FIRST_SEARCH_STEPS, FIRST_STEPS,
    FIRST_WORK, HASTY_BREADTH, HELD_BACK, INTEGER_SHARE, MANY_GROUPS, MANY_ROWS, MAX_EXACT_ROWS,
    MAX_LATTICE_ROUNDS, MAX_ROUNDS, NODES_PER_ROUND, QUARTERS, TREE_FACTOR,
};
use crate::verify::recheck::{self, Unsound};
use crate::{Stop, coarse};

/// Why the work ends before the methods do.
enum Halt {
    /// The packing meets the bound, or the caller has asked to stop.
    Done,
    Unsound(Unsound),
}

impl From<Unsound> for Halt {
    fn from(why: Unsound) -> Self {
        Self::Unsound(why)
    }
}

struct Solver<'a> {
    model: &'a Model,
    /// No load yet, and everything free.
    start: Partial,
    best: Packing,
    upper: Integer,
    ledgers: Vec<Ledger>,
    stop: Stop<'a>,
}

/// The best packing found, and a bound on every packing.
pub(crate) fn solve(model: &Model, stop: Stop) -> Result<(Packing, Integer), Unsound> {
    let start = Partial::empty(Rest::all(model));
    let (upper, cut) = best_cut(model);
    let best = hasty_packing(model, &start.rest, stop);
    let mut solver = Solver { model, start, best, upper, ledgers: Vec::new(), stop };
    match solver.run(cut) {
        Ok(()) | Err(Halt::Done) => Ok((solver.best, solver.upper)),
        Err(Halt::Unsound(why)) => Err(why),
    }
}

fn hasty_packing(model: &Model, all: &Rest, stop: Stop) -> Packing {
    let filled = Cell::new(0);
    let stop_after_the_first_blocks = || {
        filled.set(filled.get() + 1);
        filled.get() > BLOCKS_BEFORE_STOP && stop()
    };
    let greedy = Greedy { model, breadth: HASTY_BREADTH, stop: &stop_after_the_first_blocks };
    greedy.fill(all, Packing::default())
}

impl Solver<'_> {
    fn go_on(&self) -> Result<(), Halt> {
        if self.best.value < self.upper && !(self.stop)() { Ok(()) } else { Err(Halt::Done) }
    }

    fn tighten(&mut self, bound: Integer) {
        self.upper = bound.min(self.upper.clone());
    }

    /// Takes the bound of prices for the whole model, and lets the search prune with them.
    fn adopt(&mut self, appraisal: &Appraisal) -> Result<(), Halt> {
        let bound = recheck::bound(self.model, &self.start.rest, appraisal, self.stop)?;
        self.tighten(bound.ok_or(Halt::Done)?);
        self.ledgers.push(Ledger::new(&self.start.rest, appraisal));
        self.go_on()
    }

    fn run(&mut self, cut: usize) -> Result<(), Halt> {
        let model = self.model;
        let stop = self.stop;
        self.go_on()?;
        self.best.keep_better(Greedy::new(model, stop).fill(&self.start.rest, Packing::default()));
        self.go_on()?;
        if model.rows() <= MAX_EXACT_ROWS {
            self.adopt_cuts(cut)?;
            self.search(QUARTERS, FIRST_SEARCH_STEPS)?;
        }
        if model.rows() > MANY_ROWS || model.groups.len() > MANY_GROUPS {
            coarse::narrow(model, &mut self.best, &mut self.upper, stop);
            self.go_on()?;
        }
        if model.rows() <= MAX_EXACT_ROWS {
            self.exact()?;
        }
        Ok(())
    }

    /// The best cut and the two extreme ones, with each block's true best load in place of its room.
    fn adopt_cuts(&mut self, cut: usize) -> Result<(), Halt> {
        let model = self.model;
        let steps = CUT_STEPS / self.model.rows();
        let mut ends = vec![0, cut, model.lots.len()];
        ends.dedup();
        for end in ends {
            let appraisal =
                Prices::cut(model, end).appraise(model, &self.start.rest, steps, self.stop);
            self.adopt(&appraisal.ok_or(Halt::Done)?)?;
        }
        Ok(())
    }

    /// Searches the packings in some quarters of the gap, from its top. Returns whether it saw all.
    fn search(&mut self, quarters: usize, steps: usize) -> Result<bool, Halt> {
        let mut aim = &self.upper - (&self.upper - &self.best.value) * quarters / QUARTERS;
        // Finding nothing above the best packing would pass for a proof, even with faulty pruning.
        // So the last search has to find a packing as good by itself.
        if aim == &self.best.value + Integer::ONE {
            aim -= Integer::ONE;
        }
        let aims = aim..=self.upper.clone();
        let found = search(self.model, &self.start, &self.ledgers, aims, steps, self.stop);
        self.best.keep_better(found.best.unwrap_or_default());
        let finished = found.bound.is_some();
        if let Some(bound) = found.bound {
            self.tighten(bound);
        }
        self.go_on()?;
        Ok(finished)
    }

    /// A high aim prunes more, and lowers the bound if nothing reaches it.
    fn search_downwards(&mut self, steps: usize) -> Result<(), Halt> {
        let has_few_sizes = self.model.weights.len() <= FEW_SIZES;
        let steps = steps.saturating_mul(if has_few_sizes { FEW_SIZES_FACTOR } else { 1 });
        for quarters in 1..=QUARTERS {
            if !self.search(quarters, steps)? {
                break;
            }
        }
        Ok(())
    }

    /// The LP's bound, and then rounds of the methods that build on it.
    fn exact(&mut self) -> Result<(), Halt> {
        let model = self.model;
        let stop = self.stop;
        self.best = Greedy::new(model, stop).repack(std::mem::take(&mut self.best));
        let mut pool = Pool::new(model, &self.best, stop);
        let root =
            pool.relax(&self.start.rest, &self.best.value, Some(&self.upper)).ok_or(Halt::Done)?;
        // The LP's prices are the best, and each further ledger would slow the search.
        if root.solution.is_some() {
            self.ledgers.clear();
        }
        self.adopt(&root.appraisal)?;
        let simple = match root.solution {
            Some(solution) if lattice::suits(model) => {
                pool.appraise(simple_prices(model, &solution.lp), &self.start.rest)
            }
            _ => None,
        };
        let root_basis = pool.basis.clone();
        let mut tree = Tree::new(self.upper.clone(), &pool);
        let mut dives = 0;
        let mut dive_work = 0;
        let mut integer_work = 0;
        let mut work = FIRST_WORK;
        let mut steps = FIRST_STEPS;
        for round in 0..MAX_ROUNDS {
            // A dive cannot end halfway, so one that overspends sits out the next rounds.
            if dive_work < work {
                let before = pool.work;
                pool.basis = root_basis.clone();
                self.dive(&mut pool, dives, work)?;
                (dives, dive_work) = (dives + 1, dive_work + pool.work - before);
            }
            if let Some(simple) = &simple
                && round < MAX_LATTICE_ROUNDS
            {
                self.lattice(simple, &mut pool, round, steps)?;
            }
            tree.grow(&mut pool, &mut self.best, work.saturating_mul(TREE_FACTOR))?;
            self.tighten(tree.bound().clone());
            self.go_on()?;
            if integer_work < pool.work.max(work) / INTEGER_SHARE {
                integer_work += self.integer_model(&pool, &root.appraisal, round)?;
            }
            self.search_downwards(steps)?;
            (work, steps) = (work.saturating_mul(2), steps.saturating_mul(2));
        }
        Ok(())
    }

    /// Looks for a better packing among the loads met so far, and returns the work that it took.
    fn integer_model(
        &mut self,
        pool: &Pool,
        root: &Appraisal,
        round: usize,
    ) -> Result<usize, Halt> {
        if !integer::suits(&self.upper) {
            return Ok(0);
        }
        let aim = &self.best.value + Integer::ONE;
        let of_best = self.best.entries.iter().map(|entry| (entry.group, entry.load.clone()));
        let columns =
            integer::useful(self.model, pool.columns().cloned().chain(of_best), root, &aim);
        let master = integer::RestrictedMaster { model: self.model, columns, aim };
        let nodes = NODES_PER_ROUND * (round as u64 + 1);
        let (found, work) = master.propose(integer::branch_and_bound, nodes, self.stop);
        self.best.keep_better(found);
        self.go_on()?;
        Ok(work)
    }

    /// With an odd number of detours, a dive gives up as soon as it cannot reach the bound.
    fn dive(&mut self, pool: &mut Pool, detours: usize, work: usize) -> Result<(), Halt> {
        let aim = if detours.is_multiple_of(2) { Integer::ZERO } else { self.upper.clone() };
        let upper = self.upper.clone();
        let work_limit = pool.work.saturating_add(work);
        Dive { pool, best: &mut self.best, aim, upper, work_limit }.run(&self.start, detours);
        self.go_on()
    }

    /// The lattice's bound, and a packing that makes its moves.
    fn lattice(
        &mut self,
        root: &Appraisal,
        pool: &mut Pool,
        round: usize,
        steps: usize,
    ) -> Result<(), Halt> {
        let Some(remainder) =
            lattice::remainder(self.model, root, &self.best.value, steps, self.stop)
        else {
            return self.go_on();
        };
        self.tighten(remainder.bound);
        self.go_on()?;
        if let Some(start) = remainder.start {
            let packing = self.complete(start, root, pool, HELD_BACK << round, steps);
            self.best.keep_better(packing.unwrap_or_default());
        }
        self.go_on()
    }

    /// Adds the LP's solution to a packing, but leaves some blocks of each load to the search.
    fn complete(
        &self,
        mut at: Partial,
        root: &Appraisal,
        pool: &mut Pool,
        held_back: usize,
        steps: usize,
    ) -> Option<Packing> {
        let cutoff = &self.best.value - &at.packing.value;
        let enough = &self.upper - &at.packing.value;
        let solution = pool.relax(&at.rest, &cutoff, Some(&enough))?.solution?;
        solution.fix_whole_uses(self.model, &mut at, held_back, &[]);
        let ledger = Ledger::new(&at.rest, root);
        let aims = &self.best.value + Integer::ONE..=self.upper.clone();
        search(self.model, &at, &[ledger], aims, steps, self.stop).best
    }
}
