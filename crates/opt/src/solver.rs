//! Runs the methods in turn, cheapest first, until the plan meets the bound.
//!
//! Each gets a budget of steps and not of time, so only a stop depends on the machine.

use std::cell::Cell;

use jamsearch_sim::Integer;

use crate::Stop;
use crate::balance::Balance;
use crate::branch::Tree;
use crate::dive::Dive;
use crate::grid::Grid;
use crate::guide::{Caution, Guide};
use crate::lattice::{self, Move};
use crate::model::Model;
use crate::plan::{Plan, Rest};
use crate::prices::{Appraisal, Prices, best_cut};
use crate::relax::Pool;
use crate::search::{Ledger, search};
use crate::sweep::Sweep;

/// The most lots and groups together for the LP, and for the exact search.
const MAX_LP_ROWS: usize = 300;
const MAX_SEARCH_ROWS: usize = 2000;
/// With more groups than this, the coarse view goes first: it is much faster than the LP.
const MANY_GROUPS: usize = 30;
/// The rounds on the coarse view: windows, temperatures, steps, and cautions to try.
const ROUNDS: [(usize, (f64, f64), usize, usize); 4] = [
    (1, (0.2, 0.004), 200, 0),
    (8, (0.03, 0.003), 80, 2),
    (32, (0.015, 0.003), 60, CAUTIONS.len()),
    (96, (0.008, 0.002), 50, 0),
];
const CAUTIONS: [Caution; 5] = [
    Caution { fee: 0.03, feedback: 0.1 },
    Caution { fee: 0.01, feedback: 0.01 },
    Caution { fee: 0.0, feedback: 0.03 },
    Caution { fee: 0.07, feedback: 0.02 },
    Caution { fee: 0.02, feedback: 0.3 },
];
/// Enough rounds of the exact methods to run for years.
const MAX_ROUNDS: usize = 32;
/// The lattice keeps what it visits, so it sits out the long rounds.
const MAX_LATTICE_ROUNDS: usize = 6;
/// The blocks that the first, hasty plan fills even if the time is already up.
const GRACE: usize = 1000;

struct Solver<'a> {
    model: &'a Model,
    all: Rest,
    best: Plan,
    upper: Integer,
    ledgers: Vec<Ledger>,
    stop: Stop<'a>,
}

/// The best plan found, and a bound on every plan.
pub(crate) fn solve(model: &Model, stop: Stop) -> (Plan, Integer) {
    let (all, (upper, cut), asked) = (Rest::all(model), best_cut(model), Cell::new(0));
    let late = || asked.replace(asked.get() + 1) >= GRACE && stop();
    let best = Sweep { model, breadth: 2, stop: &late }.fill(&all, Plan::default());
    let mut solver = Solver { model, all, best, upper, ledgers: Vec::new(), stop };
    solver.run(cut);
    (solver.best, solver.upper)
}

impl Solver<'_> {
    /// `None` once there is nothing more to do.
    fn go_on(&self) -> Option<()> {
        (self.best.value < self.upper && !(self.stop)()).then_some(())
    }

    fn note(&mut self, prices: Prices, appraisal: &Appraisal) {
        self.upper = prices.bound(appraisal).min(self.upper.clone());
        self.ledgers.push(Ledger::new(&self.all, prices, appraisal));
    }

    fn search(&mut self, nodes: usize) -> Option<()> {
        let start = (Plan::default(), &self.all);
        if search(self.model, start, &self.ledgers, &mut self.best, &self.upper, nodes, self.stop) {
            self.upper = self.best.value.clone();
        }
        self.go_on()
    }

    fn keep(&mut self, plan: Plan) -> bool {
        let better = plan.value > self.best.value;
        if better {
            self.best = plan;
        }
        better
    }

    fn run(&mut self, cut: usize) -> Option<()> {
        let (model, stop) = (self.model, self.stop);
        let rows = model.lots.len() + model.groups.len();
        self.go_on()?;
        self.keep(Sweep::new(model, stop).fill(&self.all, Plan::default()));
        self.go_on()?;
        if rows <= MAX_SEARCH_ROWS {
            let mut ends = vec![0, cut, model.lots.len()];
            ends.dedup();
            for end in ends {
                let prices = Prices::cut(model, end);
                let appraisal = prices.appraise(model, &self.all, 500_000 / rows, stop)?;
                self.note(prices, &appraisal);
            }
            self.search(20_000)?;
        }
        if rows > MAX_LP_ROWS || model.groups.len() > MANY_GROUPS {
            self.coarse()?;
        }
        if rows <= MAX_LP_ROWS {
            self.exact()
        } else if rows <= MAX_SEARCH_ROWS {
            self.search(usize::MAX)
        } else {
            None
        }
    }

    /// Bounds from the coarse view, and plans that follow its prices.
    fn coarse(&mut self) -> Option<()> {
        let model = self.model;
        let (grid, mut sweep) = (Grid::new(model)?, Sweep::new(model, self.stop));
        let (mut balance, mut favourite) = (Balance::new(&grid), CAUTIONS[0]);
        for (round, (count, heats, steps, tries)) in ROUNDS.into_iter().enumerate() {
            let windows = grid.windows(model, count);
            balance.cool(&grid, &windows, heats, steps, self.stop);
            self.upper = grid.bound(model, &windows, &balance.gains).min(self.upper.clone());
            let guide = Guide::new(model, &grid, &windows, &balance);
            let mut cautions = CAUTIONS[..tries].to_vec();
            if round + 1 == ROUNDS.len() {
                sweep.breadth *= 4;
                cautions.push(favourite);
            }
            for caution in cautions {
                self.go_on()?;
                let gain = |group, lot, stock: &_| guide.gain(caution, group, lot, stock);
                if self.keep(sweep.fill_by(&self.all, Plan::default(), &gain)) {
                    favourite = caution;
                }
            }
            self.go_on()?;
        }
        self.best = sweep.repack(std::mem::take(&mut self.best));
        self.go_on()
    }

    /// The lattice's bound. Then a plan that makes its moves, takes the bulk of the LP's solution,
    /// and leaves a few blocks of each load to the search.
    fn remainder(
        &mut self,
        root: &(Prices, Appraisal),
        pool: &mut Pool,
        round: usize,
    ) -> Option<()> {
        let (model, stop, steps) = (self.model, self.stop, 200_000 << round);
        let remainder = lattice::remainder(model, root, &self.best.value, steps, stop)?;
        self.upper = remainder.bound.min(self.upper.clone());
        self.go_on()?;
        let (mut plan, mut rest) = (Plan::default(), self.all.clone());
        for step in remainder.moves? {
            match step {
                Move::Send(column) => drop(plan.fix(model, &mut rest, &column, Integer::ONE)),
                Move::Wait(lot) if model.lots.iter().any(|next| next.earlier == Some(lot)) => {}
                Move::Wait(lot) => rest.remove(model, lot, Integer::ONE),
            }
        }
        let bulk =
            pool.relax(&rest, &(&self.best.value - &plan.value), &(&self.upper - &plan.value))?;
        for (column, used) in &bulk.uses {
            plan.fix(model, &mut rest, column, used.floor() - (2 << round));
        }
        let ledger = Ledger::new(&rest, root.0.clone(), &root.1);
        search(model, (plan, &rest), &[ledger], &mut self.best, &self.upper, steps, stop);
        Some(())
    }

    /// The LP's bound; then diving, the lattice, branching and the search in turn, each round
    /// twice as long.
    fn exact(&mut self) -> Option<()> {
        let (model, stop) = (self.model, self.stop);
        self.best = Sweep::new(model, stop).repack(std::mem::take(&mut self.best));
        let mut pool = Pool::new(model, &self.best, stop);
        let root = pool.relax(&self.all, &self.best.value, &self.upper).map(|root| root.proof);
        if let Some((prices, appraisal)) = &root {
            self.note(prices.clone(), appraisal);
        }
        let mut tree = Tree::new(self.upper.clone());
        for round in 0..MAX_ROUNDS {
            self.go_on()?;
            let work = 200_000 << round;
            // Every other dive gives up as soon as it cannot reach the bound.
            let aim = if round % 2 == 0 { Integer::ZERO } else { self.upper.clone() };
            let (upper, work_limit, best) = (self.upper.clone(), pool.work + work, &mut self.best);
            let mut dive = Dive { model, pool: &mut pool, best, aim, upper, work_limit, stop };
            dive.run(&self.all, round);
            self.go_on()?;
            if let Some(root) = root.as_ref().filter(|_| round < MAX_LATTICE_ROUNDS) {
                self.remainder(root, &mut pool, round);
                self.go_on()?;
            }
            let work_limit = pool.work + work;
            tree.grow(model, &mut pool, &mut self.best, work_limit, stop);
            self.upper = tree.bound().max(self.best.value.clone()).min(self.upper.clone());
            self.go_on()?;
            self.search(work)?;
        }
        None
    }
}
