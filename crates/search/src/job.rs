//! What every part of one search needs to know. Its counters serve benchmarks, and steer nothing.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use jamsearch_check::SizeClass;
use jamsearch_check::upper::parts::Budget;
use jamsearch_sim::{Integer, Policy, Rational};

use crate::Effort;
use crate::lp::Solver;

/// How much work a [`Searcher`](crate::Searcher) has done, for benchmarks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// Nodes priced, over all rounds.
    pub nodes: u64,
    /// Moves between them that were priced.
    pub moves: u64,
    /// The time spent on linear programmes.
    pub lp_time: Duration,
}

#[derive(Default)]
pub(crate) struct Counters {
    nodes: AtomicU64,
    moves: AtomicU64,
    lp_nanos: AtomicU64,
}

impl Counters {
    pub(crate) fn priced(&self, (nodes, moves): (usize, usize)) {
        self.nodes.fetch_add(nodes as u64, Relaxed);
        self.moves.fetch_add(moves as u64, Relaxed);
    }

    pub(crate) fn in_lp<T>(&self, solve: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let solution = solve();
        self.lp_nanos.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
        solution
    }

    pub(crate) fn read(&self) -> Statistics {
        Statistics {
            nodes: self.nodes.load(Relaxed),
            moves: self.moves.load(Relaxed),
            lp_time: Duration::from_nanos(self.lp_nanos.load(Relaxed)),
        }
    }
}

/// One search: a policy that has been told its speed, a class of sizes and that speed.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) policy: &'a Policy,
    /// The sizes that its rules name, in increasing order.
    pub(crate) constants: &'a [Rational],
    pub(crate) class: &'a SizeClass,
    pub(crate) speed: &'a Rational,
    pub(crate) counters: &'a Counters,
    /// Whether to leave the rest undone. Once it has said yes, it always does.
    pub(crate) should_stop: &'a (dyn Fn() -> bool + Sync),
    pub(crate) effort: Effort,
    pub(crate) solver: Solver,
}

impl Job<'_> {
    /// A job that is never stopped.
    #[cfg(test)]
    pub(crate) fn for_tests<'a>(policy: &'a Policy, class: &str, speed: &str) -> Job<'a> {
        Job {
            policy,
            constants: crate::rules::constant_sizes(policy).leak(),
            class: Box::leak(Box::new(class.parse().unwrap())),
            speed: Box::leak(Box::new(jamsearch_sim::number::parse(speed).unwrap())),
            counters: Box::leak(Box::default()),
            should_stop: &|| false,
            effort: Effort::Normal,
            solver: crate::lp::with_good_lp,
        }
    }

    pub(crate) fn must_stop(&self) -> bool {
        (self.should_stop)()
    }

    /// A budget of steps on graphs, which also ends if the job is stopped.
    pub(crate) fn budget(&self, steps: u64) -> Budget<'_> {
        Budget::new(steps, self.should_stop)
    }

    pub(crate) fn is_high(&self) -> bool {
        self.effort == Effort::High
    }

    /// The least room in which the adversary can send this total size.
    pub(crate) fn room_for(&self, load: &Integer) -> Integer {
        load * self.speed.numerator() / self.speed.denominator() + 1
    }

    /// The most total size that the adversary can send in this room.
    pub(crate) fn load_in(&self, room: &Integer) -> Integer {
        (room * self.speed.denominator() - 1) / self.speed.numerator()
    }
}
