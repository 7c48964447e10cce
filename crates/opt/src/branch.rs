//! Lowers the LP's bound by branching on how many packets of each size are sent.
//!
//! Those totals fix the value, and whole totals that the LP can pack can nearly always be packed.
//! The tree's size does not grow with the number of equal blocks.

use std::collections::BTreeMap;

use jamsearch_sim::{Integer, Rational, number};

use crate::Stop;
use crate::dive::Dive;
use crate::model::Model;
use crate::plan::{Plan, Rest};
use crate::relax::Pool;

/// The tree stops growing at this many open branches.
const MAX_OPEN: usize = 100_000;

/// A limit on the total of one size.
#[derive(Clone)]
enum Limit {
    Least(usize, Integer),
    Most(usize, Integer),
}

pub(crate) struct Tree {
    /// By bound, and then by age.
    open: BTreeMap<(Integer, usize), Vec<Limit>>,
    made: usize,
    /// The highest bound of a branch that could be neither split nor closed.
    stuck: Integer,
}

/// The packets that a branch may send.
fn within(model: &Model, limits: &[Limit]) -> Rest {
    let mut rest = Rest::all(model);
    rest.least = vec![Integer::ZERO; model.weights.len()];
    for limit in limits {
        match limit {
            Limit::Least(size, least) => rest.least[*size] = least.max(&rest.least[*size]).clone(),
            Limit::Most(size, most) => {
                let last = model.lots.iter().rposition(|lot| lot.size == *size).unwrap_or_default();
                let total: Integer = model.back_from(last).map(|lot| &rest.packets[lot]).sum();
                rest.remove(model, last, (total - most).max(Integer::ZERO));
            }
        }
    }
    rest
}

impl Tree {
    pub(crate) fn new(upper: Integer) -> Self {
        Self { open: BTreeMap::from([((upper, 0), Vec::new())]), made: 1, stuck: Integer::ZERO }
    }

    /// No plan completes more than this or than the best plan.
    pub(crate) fn bound(&self) -> Integer {
        let open = self.open.last_key_value().map(|((bound, _), _)| bound);
        open.map_or(&self.stuck, |bound| bound.max(&self.stuck)).clone()
    }

    /// Splits the branches with the highest bounds, until the pool's work reaches a limit.
    pub(crate) fn grow<'a>(
        &mut self,
        model: &'a Model,
        pool: &mut Pool<'a>,
        best: &mut Plan,
        work_limit: usize,
        stop: Stop<'a>,
    ) {
        while pool.work < work_limit && self.open.len() < MAX_OPEN && !stop() {
            let Some(((parent, _), mut limits)) =
                self.open.pop_last().filter(|((bound, _), _)| *bound > best.value)
            else {
                return;
            };
            let rest = within(model, &limits);
            let Some(relaxation) = pool.relax(&rest, &best.value, &parent) else {
                self.stuck = parent.max(self.stuck.clone());
                continue;
            };
            let bound = relaxation.bound.min(parent);
            if bound <= best.value {
                continue;
            }
            let mut totals = vec![Rational::ZERO; model.weights.len()];
            for ((_, load), used) in &relaxation.uses {
                load.iter().for_each(|(lot, n)| totals[model.lots[*lot].size] += used * n);
            }
            let is_open = |(size, total): &(usize, &Rational)| {
                let (part, near) = (total.fract(), number::ratio(1, 10_000));
                part > near && Rational::ONE - part > near && total.floor() >= rest.least[*size]
            };
            if let Some((size, total)) = totals.iter().enumerate().rfind(is_open) {
                for limit in [Limit::Most(size, total.floor()), Limit::Least(size, total.ceil())] {
                    let limits = limits.iter().cloned().chain([limit]).collect();
                    self.open.insert((bound.clone(), self.made), limits);
                    self.made += 1;
                }
                continue;
            }
            limits =
                totals.iter().enumerate().map(|(size, n)| Limit::Most(size, n.round())).collect();
            let (rest, aim, upper) = (within(model, &limits), bound.clone(), bound.clone());
            let mut dive = Dive { model, pool, best, aim, upper, work_limit, stop };
            (0..2).for_each(|detours| dive.run(&rest, detours));
            self.stuck = bound.max(self.stuck.clone());
        }
    }
}
