//! The search for a restock certificate with a high ratio.
//!
//! A few walks run side by side, each with its own random numbers and its own count of steps. They
//! meet only between rounds, so the result does not depend on the number of threads.
//!
//! | word | meaning | example, at speed 1 |
//! | --- | --- | --- |
//! | point | sizes, prices and a loss: a certificate in floating point | sizes 2 and 3, prices 1.2 and 3, loss 0.6 |
//! | answer | the load that is sent against one plan, and how much of the plan is completed | against the plan (3), send 2: nothing is completed |
//! | survivor | a plan that no load answers at a point | the plan (3), if the loss were 0.7 |
//! | leaf | a point without a survivor, with the answers that bind it | the point above |
//! | span | the longest load, as a multiple of the largest size | 1, if no load is longer than 3 |
//! | merit | loss/(1 + 0.0002·sizes), which the search maximises | 0.59976 |
//!
//! | module | job |
//! | --- | --- |
//! | `start`, `continuation` | the first leaves |
//! | `walk` | iterated local search, from leaf to leaf |
//! | `tree` | branch and bound over answers, which finds the next leaf |
//! | `planner`, `memory` | find a survivor |
//! | `answer` | ranks the answers to it |
//! | `programme`, `projection` | the LP of a set of answers, and its solver |
//! | `exact`, `vertex` | turn a `leaf` into a checked certificate |

mod answer;
mod continuation;
mod exact;
mod leaf;
mod memory;
mod planner;
mod programme;
mod projection;
mod start;
#[cfg(test)]
mod tests;
mod tree;
mod vertex;
mod walk;

use jamsearch_check::{Bids, Ratio, SizeClass};
use jamsearch_sim::number::approximate;
use jamsearch_sim::{Rational, sort};
use rayon::prelude::*;

pub(crate) use self::exact::Proved;
use self::exact::Prover;
use self::leaf::Leaf;
use self::tree::TreeSearch;
use self::walk::Walk;
use crate::floats::{AllowedSizes, Rng, Space};
use crate::stop::Stop;
use crate::tuning::restock::{FIRST_JOINING, HOPE, ROUNDS, STEPS_IN_A_ROUND, WALKS};

/// When a search may end.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// With its budget.
    Highest,
    /// With its first certificate.
    Any,
    /// With its budget, or once this loss is out of reach.
    LossAbove(f64),
}

impl Goal {
    /// Whether a leader with this loss after so many rounds is too far behind to go on.
    fn is_out_of_reach(self, loss: f64, round: usize) -> bool {
        let hoped = loss * (1.0 + HOPE / (round + 1) as f64);
        matches!(self, Self::LossAbove(wanted) if hoped < wanted)
    }
}

/// One search.
pub(crate) struct Search<'a> {
    pub(crate) class: &'a SizeClass,
    pub(crate) speed: &'a Rational,
    /// A certificate at the same speed, whose sizes are one place to start.
    pub(crate) bids: Option<&'a Bids>,
    /// The multiple of the usual budget.
    pub(crate) effort: usize,
    /// A proved upper bound, at which the search ends.
    pub(crate) upper: Option<Rational>,
    pub(crate) stop: &'a Stop<'a>,
    pub(crate) progress: &'a dyn Fn(usize, usize, &Ratio),
}

impl<'a> Search<'a> {
    pub(crate) fn run(&self, goal: Goal) -> Option<Proved> {
        if self.meets_upper(&Rational::ONE) {
            return None;
        }
        let space = Space::new(self.class, self.speed);
        let prover =
            Prover { class: self.class, speed: self.speed, space: &space, stop: self.stop };
        let stop = self.stop;
        let mut walks = self.walks(&space);
        let mut best: Option<Proved> = None;
        let mut proved_merit = 0.0;
        for round in 0..=ROUNDS {
            sort::by(&mut walks, |a, b| b.best.merit().total_cmp(&a.best.merit()));
            let leader = walks.first()?.best.clone();
            if goal.is_out_of_reach(leader.point.loss, round) {
                return None;
            }
            if leader.merit() > proved_merit {
                proved_merit = leader.merit();
                let proved =
                    prover.prove(&TreeSearch::new(space.clone(), stop).polish(leader.clone()));
                best = proved.or(best);
            }
            let ratio = best.as_ref().map(|best| Ratio::Finite(best.claim.ratio.clone()));
            (self.progress)(round, ROUNDS, &ratio.unwrap_or(Ratio::ONE));
            let has_enough = best
                .as_ref()
                .is_some_and(|best| matches!(goal, Goal::Any) || self.meets_upper(&best.limit));
            if round == ROUNDS || has_enough || stop.is_due() {
                break;
            }
            if round >= FIRST_JOINING {
                walks.last_mut()?.follow(&leader);
            }
            let effort = self.effort;
            walks.par_iter_mut().for_each(|walk| walk.run(STEPS_IN_A_ROUND * effort, effort));
        }
        best
    }

    fn meets_upper(&self, ratio: &Rational) -> bool {
        self.upper.as_ref().is_some_and(|upper| ratio >= upper)
    }

    /// A walk that has found no start of its own takes the best. With none at all, there are no walks.
    fn walks(&self, space: &Space) -> Vec<Walk<'a>> {
        let stop = self.stop;
        let starts = self.starts(space);
        let Some(spare) = starts.iter().flatten().cloned().reduce(Leaf::better) else {
            return Vec::new();
        };
        let walk = |(start, seed): (Option<Leaf>, u64)| {
            let start = start.unwrap_or_else(|| spare.clone());
            Walk::new(TreeSearch::new(space.clone(), stop), Rng(seed), start)
        };
        starts.into_iter().zip(WALKS..).map(walk).collect()
    }

    /// The first is the best pair and the second has the bids' sizes, unless a price curve is better.
    fn starts(&self, space: &Space) -> Vec<Option<Leaf>> {
        let sizes = self.sizes_to_price(space);
        let stop = self.stop;
        let start = |index: u64| {
            let mut tree = TreeSearch::new(space.clone(), stop);
            let mut rng = Rng(index);
            let special = match index {
                0 => start::pair(&mut tree),
                1 => start::on_sizes(&mut tree, &sizes),
                _ => None,
            };
            let curved = start::on_a_curve(&mut tree, &mut rng);
            special.into_iter().chain(curved).reduce(Leaf::better)
        };
        let starts: Vec<Option<Leaf>> = (0..WALKS).into_par_iter().map(start).collect();
        // Without a least gap between sizes, bids reach further than prices that floats can hold.
        let is_separated =
            matches!(space.sizes, AllowedSizes::Free(separation) if separation > 1.0);
        if is_separated && starts.iter().all(Option::is_none) {
            let carry_up = |index| continuation::carry_up(space, index, stop);
            return (0..WALKS).into_par_iter().map(carry_up).collect();
        }
        starts
    }

    /// The sizes of the bids certificate in the space's units, or else the whole of a list.
    fn sizes_to_price(&self, space: &Space) -> Vec<f64> {
        match (&space.sizes, self.class, self.bids) {
            (AllowedSizes::Listed(floats), SizeClass::List(list), bids) => {
                let is_bid = |size: &Rational| bids.is_none_or(|bids| bids.sizes.contains(size));
                list.iter()
                    .zip(floats)
                    .filter(|(size, _)| is_bid(size))
                    .map(|(_, float)| *float)
                    .collect()
            }
            (.., Some(bids)) => {
                bids.sizes.iter().map(|size| approximate(&(size / &bids.sizes[0]))).collect()
            }
            _ => Vec::new(),
        }
    }
}
