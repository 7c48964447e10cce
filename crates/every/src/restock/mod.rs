//! The search for a restock certificate with a high ratio.
//!
//! A few walks run side by side, each with its own random numbers and its own count of steps. They
//! meet only between rounds, so the result does not depend on the number of threads.
//! `docs/every-algorithm.md` defines the words.

mod answer;
mod ascent;
mod exact;
mod leaf;
mod lp;
mod memory;
mod planner;
mod point;
mod programme;
mod random;
mod space;
mod start;
mod tree;
mod vertex;
mod walk;

use jamsearch_check::{Bids, Ratio, SizeClass};
use jamsearch_sim::Rational;
use jamsearch_sim::number::approximate;
use rayon::prelude::*;

pub(crate) use self::exact::Proved;
use self::exact::Prover;
use self::leaf::Leaf;
use self::random::Random;
use self::space::{Sizes, Space};
use self::tree::Tree;
use self::walk::Walk;

const WALKS: u64 = 4;
const ROUNDS: usize = 10;
/// The steps of one walk in one round. All of them take about a second.
const STEPS_IN_A_ROUND: usize = 20_000_000;
/// After each round from this one on, the last walk joins the first.
const FIRST_JOINING: usize = 2;
/// The walks are not expected to gain more than this share of the loss. After round r, it is divided by r + 1.
const HOPE: f64 = 1.5;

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

/// One search.
pub(crate) struct Search<'a> {
    pub(crate) class: &'a SizeClass,
    pub(crate) speed: &'a Rational,
    /// A certificate at the same speed, whose sizes are one place to start.
    pub(crate) bids: Option<&'a Bids>,
    /// The multiple of the usual budget.
    pub(crate) effort: usize,
    pub(crate) should_stop: &'a (dyn Fn() -> bool + Sync),
    pub(crate) progress: &'a dyn Fn(usize, usize, &Ratio),
}

impl Search<'_> {
    pub(crate) fn run(&self, goal: Goal) -> Option<Proved> {
        let space = Space::new(self.class, self.speed);
        let prover = Prover { class: self.class, speed: self.speed, space: &space };
        let mut walks = self.walks(&space);
        let mut best: Option<Proved> = None;
        let mut proved_merit = 0.0;
        for round in 0..=ROUNDS {
            walks.sort_by(|a, b| b.best.merit().total_cmp(&a.best.merit()));
            let leader = walks.first()?.best.clone();
            if matches!(goal, Goal::LossAbove(loss) if leader.point.loss * (1.0 + HOPE / (round + 1) as f64) < loss)
            {
                return None;
            }
            if leader.merit() > proved_merit {
                proved_merit = leader.merit();
                let proved = prover.prove(&Tree::new(space.clone()).polish(leader.clone()));
                best = proved.or(best);
            }
            (self.progress)(
                round,
                ROUNDS,
                &best.as_ref().map_or(Ratio::ONE, |best| Ratio::Finite(best.claim.ratio.clone())),
            );
            if round == ROUNDS
                || (matches!(goal, Goal::Any) && best.is_some())
                || (self.should_stop)()
            {
                break;
            }
            if round >= FIRST_JOINING {
                walks.last_mut()?.follow(&leader);
            }
            let (effort, should_stop) = (self.effort, self.should_stop);
            walks
                .par_iter_mut()
                .for_each(|walk| walk.run(STEPS_IN_A_ROUND * effort, effort, should_stop));
        }
        best
    }

    /// The first walk starts from the best pair and the second from the bids' sizes, unless a shape is better.
    fn walks(&self, space: &Space) -> Vec<Walk> {
        let (sizes, should_stop) = (self.sizes_to_price(space), self.should_stop);
        let start = |index: u64| {
            let (mut tree, mut random) = (Tree::new(space.clone()), Random(index));
            let special = match index {
                0 => start::pair(&mut tree, should_stop),
                1 => start::on_sizes(&mut tree, &sizes),
                _ => None,
            };
            let shaped = if should_stop() { None } else { start::shaped(&mut tree, &mut random) };
            special.into_iter().chain(shaped).reduce(Leaf::better)
        };
        let mut starts: Vec<Option<Leaf>> = (0..WALKS).into_par_iter().map(start).collect();
        // Without a least gap between sizes, bids reach further than prices that floats can hold.
        let is_separated = matches!(space.sizes, Sizes::Free(separation) if separation > 1.0);
        if is_separated && starts.iter().all(Option::is_none) {
            starts = (0..WALKS)
                .into_par_iter()
                .map(|index| ascent::ascend(space, index, should_stop))
                .collect();
        }
        let Some(spare) = starts.iter().flatten().cloned().reduce(Leaf::better) else {
            return Vec::new();
        };
        let walk = |(start, index): (Option<Leaf>, u64)| {
            Walk::new(
                Tree::new(space.clone()),
                Random(index),
                start.unwrap_or_else(|| spare.clone()),
            )
        };
        starts.into_iter().zip(WALKS..).map(walk).collect()
    }

    /// The sizes of the bids certificate in the space's units, or else the whole of a list.
    fn sizes_to_price(&self, space: &Space) -> Vec<f64> {
        match (&space.sizes, self.class, self.bids) {
            (Sizes::Listed(floats), SizeClass::List(list), bids) => {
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
