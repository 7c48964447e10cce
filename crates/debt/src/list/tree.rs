//! Branch and bound over the weights, for one set of full sizes.
//!
//! A node stands for the weights that fail every test on its path. A linear programme finds those
//! that fail them worst. If they fail none, its dual solution is a leaf. Otherwise the node branches
//! on a plan that covers them. If there is no such plan, r must rise; finished subtrees stay valid.
//!
//! As in a SAT solver, a subtree remembers which tests of its path it uses. It is reused under any
//! path that has them, and replaces a node whose test it does not use.

use std::rc::Rc;

use dashu_base::BitTest;
use jamsearch_check::debt::{MAX_DEPTH, Steps, Tree};
use jamsearch_sim::{Integer, Rational, number, sort};
use rustc_hash::FxHashMap;

use super::Interrupt;
use super::game::{self, Solution, Test};
use super::planner::{Goal, Plan, Planner};
use crate::tuning::{MAX_KEPT, MAX_PATH, QUARTERS_OF_R, SPREAD_GRID, SPREAD_PARTS};

/// The plan that repeats the smallest size needs no higher r, whatever the weights.
const ROOT_BOUND: u8 = 3;

/// The keys and brackets of a node in a file.
const NODE_BYTES: usize = 24;

/// A finished subtree. Tests are named by their position in [`Grower::tests`].
pub(super) struct Subtree {
    /// The tests of the path that it uses, in increasing order.
    uses: Vec<usize>,
    /// The most nodes on a path in it.
    height: usize,
    shape: Shape,
}

enum Shape {
    /// A multiplier for each test that it uses.
    Leaf(Vec<Integer>),
    /// A plan, as sizes, and a child for each test.
    Node(Vec<Integer>, Vec<(Edge, Rc<Subtree>)>),
}

/// A plan's test, which is `factor` times the test of that name.
struct Edge {
    name: usize,
    factor: Integer,
}

/// The growth of one tree.
pub(super) struct Grower<'a, 'b> {
    planner: Planner<'a>,
    r: &'a mut Rational,
    terms: Terms<'a>,
    steps: &'a mut Steps<'b>,
    tests: Vec<Test>,
    names: FxHashMap<Test, usize>,
    /// For each test, the subtrees that use it.
    finished: Vec<Vec<Rc<Subtree>>>,
    path: Vec<usize>,
}

/// The terms of one try at a tree.
pub(super) struct Terms<'a> {
    /// Whether plans are sought for weights nearer the middle; see [`Grower::spread`].
    pub(super) spreads: bool,
    /// Whether r may rise at all.
    pub(super) may_raise: bool,
    /// The r of the best certificate so far.
    pub(super) ceiling: Option<&'a Rational>,
    /// The count of steps at which the tree is too large.
    pub(super) last_step: u64,
}

impl<'a, 'b> Grower<'a, 'b> {
    /// Grows a tree, and raises `r` as far as that needs.
    pub(super) fn grow(
        planner: Planner<'a>,
        r: &'a mut Rational,
        terms: Terms<'a>,
        steps: &'a mut Steps<'b>,
    ) -> Result<Rc<Subtree>, Interrupt> {
        let root = Solution {
            value: ROOT_BOUND.into(),
            weights: vec![Integer::ONE; planner.rows()],
            multipliers: Vec::new(),
        };
        let mut grower = Self {
            planner,
            r,
            terms,
            steps,
            tests: Vec::new(),
            names: FxHashMap::default(),
            finished: Vec::new(),
            path: Vec::new(),
        };
        grower.split(root)
    }

    /// A subtree for the path, which ends in the test `newest`.
    fn subtree(&mut self, newest: usize) -> Result<Rc<Subtree>, Interrupt> {
        if !self.tests[newest].can_fail(self.r) {
            let shape = Shape::Leaf(vec![Integer::ONE]);
            return Ok(Rc::new(Subtree { uses: vec![newest], height: 0, shape }));
        }
        self.steps.spend(self.finished[newest].len())?;
        let fits =
            |subtree: &&Rc<Subtree>| subtree.uses.iter().all(|name| self.path.contains(name));
        if let Some(subtree) = self.finished[newest].iter().find(fits) {
            return Ok(subtree.clone());
        }
        if self.steps.spent() > self.terms.last_step || self.tests.len() > MAX_KEPT {
            return Err(Interrupt::TreeTooLarge);
        }
        let failed: Vec<&Test> = self.path.iter().map(|&name| &self.tests[name]).collect();
        let worst = game::solve(&failed, self.steps)?;
        if worst.value <= *self.r {
            return Ok(self.leaf(worst));
        }
        if self.path.len() == MAX_PATH {
            return Err(Interrupt::TreeTooLarge);
        }
        self.split(worst)
    }

    /// Branches on a plan for the worst weights, unless r has to rise so far that they fail nothing.
    fn split(&mut self, worst: Solution) -> Result<Rc<Subtree>, Interrupt> {
        let plan = loop {
            if let Some(plan) =
                self.planner.plan(&worst.weights, Goal::AtMost(self.r), self.steps)?
            {
                break plan;
            }
            self.raise(&worst.weights, &worst.value)?;
            if worst.value <= *self.r {
                return Ok(self.leaf(worst));
            }
        };
        let (plan, tests) = match self.spread(&worst.weights)? {
            Some((plan, weights)) => self.safest(plan, &weights)?,
            None => self.safest(plan, &worst.weights)?,
        };
        let mut children = Vec::with_capacity(tests.len());
        let mut uses = Vec::new();
        for test in tests {
            let edge = self.edge(test)?;
            self.path.push(edge.name);
            let child = self.subtree(edge.name)?;
            self.path.pop();
            if !child.uses.contains(&edge.name) {
                return Ok(child);
            }
            uses.extend(child.uses.iter().filter(|&&name| name != edge.name));
            children.push((edge, child));
        }
        sort::increasing(&mut uses);
        uses.dedup();
        let height = 1 + children.iter().map(|(_, child)| child.height).fold(0, Ord::max);
        if height > MAX_DEPTH {
            return Err(Interrupt::TreeTooLarge);
        }
        let sizes = plan.iter().map(|&packet| self.planner.sizes[packet].clone()).collect();
        Ok(self.keep(Subtree { uses, height, shape: Shape::Node(sizes, children) }))
    }

    /// The worst weights are often 0 on some rows, and a plan for them neglects those. This adds the
    /// same to each weight, but at most half of what would let a test on the path pass. It returns a
    /// plan for the new weights, if the try asks for that and there is one.
    fn spread(&mut self, worst: &[Integer]) -> Result<Option<(Plan, Vec<Integer>)>, Interrupt> {
        if !self.terms.spreads {
            return Ok(None);
        }
        self.steps.spend(4 * self.path.len() * worst.len())?;
        let weights: Vec<Integer> = worst.iter().map(|weight| weight * SPREAD_GRID).collect();
        let ones = vec![Integer::ONE; weights.len()];
        let mut added = weights.iter().sum::<Integer>() / SPREAD_PARTS;
        for &name in &self.path {
            let test = &self.tests[name];
            let fall = -test.excess(&ones, self.r);
            if fall > Integer::ZERO {
                added = added.min(test.excess(&weights, self.r) / (fall * 2));
            }
        }
        let weights: Vec<Integer> = weights.into_iter().map(|weight| weight + &added).collect();
        let plan = self.planner.plan(&weights, Goal::AtMost(self.r), self.steps)?;
        Ok(plan.map(|plan| (plan, weights)))
    }

    /// Raises r until some plan covers the weights, but not above `most`.
    fn raise(&mut self, weights: &[Integer], most: &Rational) -> Result<(), Interrupt> {
        if !self.terms.may_raise {
            return Err(Interrupt::NoPlan);
        }
        let Self { planner, steps, .. } = self;
        let mut too_low = self.r.clone();
        let mut enough = most.clone();
        // Long plans are slow to find. When the steps are used up, r is left a little too high.
        while (enough == *most || steps.spent() <= self.terms.last_step)
            && let Some(plan) = planner.plan(weights, Goal::Below(&enough), steps)?
        {
            enough = planner.needed_r(&plan, weights, steps)?;
            // Each plan may be only a little better than the last, so bisect as well.
            let third = (&enough - &too_low) / Rational::from(3);
            let middle = Rational::simplest_in(&too_low + &third, &enough - third);
            match planner.plan(weights, Goal::AtMost(&middle), steps)? {
                Some(better) => enough = planner.needed_r(&better, weights, steps)?,
                None => too_low = middle,
            }
        }
        if self.terms.ceiling.is_some_and(|ceiling| enough >= *ceiling) {
            return Err(Interrupt::NoBetter);
        }
        // Otherwise the planner has only run out of room.
        if enough <= *self.r {
            return Err(Interrupt::TreeTooLarge);
        }
        *self.r = enough;
        Ok(())
    }

    /// Of this plan and those for lower r, the one with the fewest tests that can fail.
    fn safest(&mut self, plan: Plan, weights: &[Integer]) -> Result<(Plan, Vec<Test>), Interrupt> {
        let risks = |tests: &[Test]| tests.iter().filter(|test| test.can_fail(self.r)).count();
        let mut tests = self.planner.tests(&plan, self.steps)?;
        let mut best = plan;
        for quarters in QUARTERS_OF_R {
            if self.r.is_zero() || risks(&tests) == 0 {
                break;
            }
            let lower = &*self.r * number::ratio(quarters, 4);
            let Some(plan) = self.planner.plan(weights, Goal::AtMost(&lower), self.steps)? else {
                break;
            };
            let others = self.planner.tests(&plan, self.steps)?;
            if risks(&others) <= risks(&tests) {
                best = plan;
                tests = others;
            }
        }
        Ok((best, tests))
    }

    fn edge(&mut self, mut test: Test) -> Result<Edge, Interrupt> {
        self.steps.spend(8 * test.losses.len())?;
        let factor = test.reduce();
        let name = *self.names.entry(test).or_insert_with_key(|test| {
            self.tests.push(test.clone());
            self.finished.push(Vec::new());
            self.tests.len() - 1
        });
        Ok(Edge { name, factor })
    }

    fn leaf(&mut self, solution: Solution) -> Rc<Subtree> {
        let mut used: Vec<(usize, Integer)> =
            self.path.iter().copied().zip(solution.multipliers).collect();
        used.retain(|(_, multiplier)| !multiplier.is_zero());
        sort::increasing(&mut used);
        let (uses, multipliers) = used.into_iter().unzip();
        self.keep(Subtree { uses, height: 0, shape: Shape::Leaf(multipliers) })
    }

    fn keep(&mut self, subtree: Subtree) -> Rc<Subtree> {
        let subtree = Rc::new(subtree);
        for &name in &subtree.uses {
            self.finished[name].push(subtree.clone());
        }
        subtree
    }
}

impl Subtree {
    /// The tree written out, with the bytes that it takes in a file, unless those are above `room`.
    pub(super) fn written(&self, room: usize) -> Option<(Tree, usize)> {
        let mut left = room;
        let tree = self.write(&mut Vec::new(), &mut left)?;
        Some((tree, room - left))
    }

    fn write<'a>(&'a self, path: &mut Vec<&'a Edge>, room: &mut usize) -> Option<Tree> {
        match &self.shape {
            Shape::Leaf(multipliers) => {
                let mut all = vec![Rational::ZERO; path.len()];
                for (name, multiplier) in self.uses.iter().zip(multipliers) {
                    let position = path.iter().position(|edge| edge.name == *name);
                    let position = position.expect("a subtree stands below the tests that it uses");
                    all[position] =
                        number::ratio(multiplier.clone(), path[position].factor.clone());
                }
                let all = number::smallest_integers(&all);
                *room = room.checked_sub(bytes(&all))?;
                Some(Tree::Leaf(all.into_iter().map(Rational::from).collect()))
            }
            Shape::Node(plan, children) => {
                *room = room.checked_sub(NODE_BYTES + bytes(plan))?;
                let mut next = Vec::with_capacity(children.len());
                for (edge, child) in children {
                    path.push(edge);
                    next.push(child.write(path, room)?);
                    path.pop();
                }
                Some(Tree::Node { plan: plan.iter().cloned().map(Rational::from).collect(), next })
            }
        }
    }
}

/// At least the bytes of a list of quoted numbers on one line.
fn bytes(numbers: &[Integer]) -> usize {
    4 + numbers.iter().map(|number| number.bit_len() / 3 + 5).sum::<usize>()
}
