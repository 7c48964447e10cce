//! Branch and bound over answers, depth first and with few retreats.
//!
//! A node is a set of answers. Its LP gives the best point for them, and a plan that survives there
//! is branched on: each child answers it in another way. More answers only lower the loss, so a node
//! whose LP falls to the floor is cut off. A leaf is a point at which no plan survives.

use super::answer::{self, Answer};
use super::leaf::{KeptAnswer, Leaf};
use super::memory::PastSurvivors;
use super::planner::{Planner, Verdict};
use super::programme::{Programme, Pull};
use super::projection::Projection;
use crate::floats::{PricePoint, Runs, Space};
use crate::stop::Stop;
use crate::tuning::tree::{
    CHILDREN, CLIMB_ROOT_SHARE, CLIMBS, LEAST_AIM, MAX_IDLE, MOST_AIM, NODES, RETREATS,
};

/// Plans are run against a loss that is lower by this share, so that tight answers hold.
const SLACK: f64 = 1e-9;
/// Loads may be longer than the span by this share, so that the longest is not lost to rounding.
const SPAN_SLACK: f64 = 1e-4;

pub(super) struct TreeSearch<'a> {
    /// Once it is due, no further leaf is found.
    pub(super) stop: &'a Stop<'a>,
    pub(super) space: Space,
    pub(super) planner: Planner,
    memory: PastSurvivors,
    /// The arithmetic outside the planner.
    steps: usize,
}

/// A node with children that are still to be tried.
struct Fork {
    solved: Projection,
    depth: usize,
    children: std::vec::IntoIter<Answer>,
}

impl<'a> TreeSearch<'a> {
    pub(super) fn new(space: Space, stop: &'a Stop<'a>) -> Self {
        Self {
            planner: Planner::new(space.planning_speed()),
            space,
            stop,
            memory: PastSurvivors::default(),
            steps: 0,
        }
    }

    /// The steps so far. Budgets count these, and never time.
    pub(super) fn steps(&self) -> usize {
        self.steps + self.planner.steps()
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    /// The answers to a plan that are nearest to a point, by loads within a span.
    pub(super) fn answers(
        &mut self,
        point: &PricePoint,
        span: f64,
        plan: &Runs,
        most: usize,
    ) -> Vec<Answer> {
        self.planner.list_loads(point, longest(point, span));
        self.steps += (self.planner.loads.sums.len() + point.sizes.len()) * (20 + 3 * plan.len());
        answer::nearest(&self.space, point, &self.planner.loads, plan, most)
    }

    /// The leaf at a point, if no plan survives there.
    pub(super) fn leaf_at(&mut self, point: &PricePoint, span: f64) -> Option<Leaf> {
        if self.stop.is_due() {
            return None;
        }
        let holds = matches!(self.planner.judge(point, longest(point, span)), Verdict::Holds);
        holds.then(|| self.leaf(point.clone(), Vec::new()))
    }

    /// A point that has just held, without the sizes that the adversary never sends.
    fn leaf(&self, point: PricePoint, kept: Vec<KeptAnswer>) -> Leaf {
        let is_sent = self.planner.sizes_sent(point.sizes.len());
        let mut leaf = Leaf { point, kept, span: 1.0 };
        for size in (0..is_sent.len()).rev().filter(|&size| !is_sent[size]) {
            leaf.remove(size);
        }
        leaf.span = self.planner.loads.last().work / leaf.point.largest();
        leaf
    }

    /// Searches depth first below the answers of `root`, for a leaf whose loss is above `floor`.
    /// Answers are ranked at (1 − `root_share`)·(the LP's point) + `root_share`·(the root's point).
    pub(super) fn search(
        &mut self,
        root: &Leaf,
        pull: Pull,
        floor: f64,
        root_share: f64,
    ) -> Option<Leaf> {
        let mut programme = Programme::new(self.space.clone(), root, pull);
        self.steps += programme.rows.len() * (60 + 2 * root.point.sizes.len());
        self.steps += self.memory.place(&root.point.sizes);
        let mut solved = programme.start();
        let mut forks = Vec::new();
        let mut retreats = RETREATS;
        for _ in 0..NODES + NODES * root.point.sizes.len() / 5 {
            if self.stop.is_due() {
                return None;
            }
            let is_solved = solved.solve(&programme.rows, &mut self.steps);
            let mut point = programme.point(&solved);
            self.steps += 500 + 30 * programme.answers.len();
            point.loss *= 1.0 - SLACK;
            if is_solved && programme.promise(&solved) > floor && point.loss > 0.0 {
                match self.judge(&point, root.span) {
                    Verdict::Holds if point.loss > floor => {
                        let multipliers = programme.multipliers(&solved);
                        let kept = worth_keeping(root, programme.answers, multipliers);
                        return Some(self.leaf(point, kept));
                    }
                    Verdict::Holds | Verdict::TooLarge => return None,
                    Verdict::Survivor(plan) => {
                        point.move_towards(&root.point, root_share);
                        let children = self.answers(&point, root.span, &plan, CHILDREN).into_iter();
                        forks.push(Fork { solved, depth: programme.answers.len(), children });
                    }
                }
            } else {
                retreats = retreats.checked_sub(1)?;
            }
            solved = next_child(&mut forks, &mut programme)?;
        }
        None
    }

    /// As the planner's, but tries remembered plans first, and a survivor outlasts the longest load.
    fn judge(&mut self, point: &PricePoint, span: f64) -> Verdict {
        let longest = longest(point, span);
        self.planner.list_loads(point, longest);
        let remembered = self.memory.take_survivor(&mut self.planner, point, self.stop);
        let mut verdict =
            remembered.map_or_else(|| self.planner.judge(point, longest), Verdict::Survivor);
        if let Verdict::Survivor(plan) = &mut verdict {
            point.fill(plan, self.space.speed * longest);
            self.memory.add(plan, &point.sizes);
        }
        verdict
    }

    /// Searches from leaf to leaf for as long as each search gains half of what it aims for.
    pub(super) fn climb(&mut self, mut leaf: Leaf, mut pull: Pull) -> Leaf {
        for _ in 0..CLIMBS {
            let loss = leaf.point.loss;
            match self.search(&leaf, pull, loss * (1.0 + SLACK), CLIMB_ROOT_SHARE) {
                Some(higher) if higher.point.loss < loss * (1.0 + pull.aim / 2.0) => return higher,
                Some(higher) => (leaf, pull.aim) = (higher, (2.0 * pull.aim).min(MOST_AIM)),
                None if pull.aim > LEAST_AIM => pull.aim /= 4.0,
                None => break,
            }
        }
        leaf
    }

    /// Goes on to the vertex at which the answers allow no more.
    pub(super) fn polish(&mut self, mut leaf: Leaf) -> Leaf {
        for _ in 0..CLIMBS {
            let loss = leaf.point.loss;
            let Some(next) = self.search(&leaf, Pull::POLISHING, loss * (1.0 - SLACK), 1.0) else {
                break;
            };
            leaf = next;
            if leaf.point.loss < loss * (1.0 + SLACK) {
                break;
            }
        }
        leaf
    }
}

/// The length up to which loads are sent.
fn longest(point: &PricePoint, span: f64) -> f64 {
    point.largest() * span * (1.0 + SPAN_SLACK)
}

/// Gives the programme the next child of the deepest fork that has one, and returns the fork's solution.
fn next_child(forks: &mut Vec<Fork>, programme: &mut Programme<'_>) -> Option<Projection> {
    loop {
        let fork = forks.last_mut()?;
        if let Some(child) = fork.children.next() {
            programme.truncate(fork.depth);
            programme.push(child);
            return Some(fork.solved.clone());
        }
        forks.pop();
    }
}

/// The answers that the next search starts from. The first of `answers` are the root's.
fn worth_keeping(root: &Leaf, answers: Vec<Answer>, multipliers: Vec<f64>) -> Vec<KeptAnswer> {
    let idle_before = root.kept.iter().map(|kept| kept.idle).chain(std::iter::repeat(0));
    (answers.into_iter().zip(multipliers).zip(idle_before))
        .map(|((answer, multiplier), idle)| KeptAnswer {
            answer,
            multiplier,
            idle: if multiplier > 0.0 { 0 } else { idle + 1 },
        })
        .filter(|kept| kept.idle <= MAX_IDLE)
        .collect()
}
