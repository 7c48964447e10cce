//! Debt's plans from a list's certificate: the descent of a tree along first failed tests.

use std::rc::Rc;

use jamsearch_check::debt::{self, Case, Debt, Knapsack, Proof, Steps, Tree};
use jamsearch_sim::number::{self, plain};
use jamsearch_sim::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::Error;
use super::machine::{Guide, cost};

/// A node with the tests that lead to another plan. No descent takes the others.
struct Node {
    plan: Vec<usize>,
    branches: Vec<(Vec<Integer>, Rc<Node>)>,
}

/// A case that has been met.
struct Prepared<'a> {
    case: &'a Case,
    followers: Vec<Option<usize>>,
    root: Rc<Node>,
}

/// Followers are named by their position in the case's `rows`.
pub(super) struct Trees<'a> {
    claim: &'a Debt,
    proof: Proof,
    /// The sizes that are sent are this many times the certificate's.
    scale: Rational,
    /// For each row.
    loads: Vec<Loads>,
    prepared: FxHashMap<Vec<usize>, Rc<Prepared<'a>>>,
    /// The round under way: its case, its plan, and the packets of the plan that were handed out.
    case: Option<Rc<Prepared<'a>>>,
    plan: Vec<usize>,
    sent: usize,
}

impl<'a> Trees<'a> {
    /// The increasing sizes `given` must be on the list, or else on a multiple of it.
    pub(super) fn new(claim: &'a Debt, proof: Proof, given: &[Rational]) -> Result<Self, Error> {
        let is_listed = |size: &Rational| claim.sizes.binary_search(size).is_ok();
        let multiples = claim.sizes.iter().map(|size| &given[0] / size);
        let mut scales = [Rational::ONE].into_iter().chain(multiples);
        let Some(scale) = scales.find(|scale| given.iter().all(|size| is_listed(&(size / scale))))
        else {
            let stranger =
                given.iter().find(|size| !is_listed(size)).map(plain).unwrap_or_default();
            let listed: Vec<String> = claim.sizes.iter().map(plain).collect();
            return Err(Error::Unsuited(format!(
                "Debt must know the sizes, and {stranger} is not among its certificate's {}",
                listed.join(", ")
            )));
        };
        let loads = claim.prices.iter().map(|row| Loads::new(&claim.sizes, row)).collect();
        let prepared = FxHashMap::default();
        Ok(Self { claim, proof, scale, loads, prepared, case: None, plan: Vec::new(), sent: 0 })
    }

    pub(super) fn sizes(&self) -> Vec<Rational> {
        self.claim.sizes.iter().map(|size| size * &self.scale).collect()
    }

    /// The check has bounded the depth of this recursion, and its work.
    fn prepare(&mut self, case: &Case, tree: &Tree) -> Result<Option<Rc<Node>>, debt::Error> {
        let Tree::Node { plan, next } = tree else { return Ok(None) };
        let position = |size| self.claim.sizes.partition_point(|other| other < size);
        let plan: Vec<usize> = plan.iter().map(position).collect();
        let mut branches = Vec::new();
        for (test, child) in self.proof.tests(&plan, case)?.into_iter().zip(next) {
            if let Some(child) = self.prepare(case, child)? {
                branches.push((test, child));
            }
        }
        Ok(Some(Rc::new(Node { plan, branches })))
    }

    fn case(&self) -> &Prepared<'a> {
        self.case.as_ref().expect("a round has begun")
    }
}

impl Guide for Trees<'_> {
    fn rows(&self) -> usize {
        self.claim.prices.len()
    }

    fn followers(
        &mut self,
        full: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<Vec<Option<usize>>, debt::Error> {
        if !self.prepared.contains_key(full) {
            let claim = self.claim;
            steps.spend(claim.cases.len() / 8)?;
            let sizes: Vec<Rational> = full.iter().map(|&size| claim.sizes[size].clone()).collect();
            let case = claim.cases.iter().find(|case| case.full == sizes);
            let case = case.expect("the check has found a case for each set");
            let root =
                self.prepare(case, &case.tree)?.expect("the check rejects a leaf at the root");
            let prepared = Prepared { case, followers: claim.followers(case), root };
            self.prepared.insert(full.to_vec(), Rc::new(prepared));
        }
        self.case = Some(self.prepared[full].clone());
        Ok(self.case().followers.clone())
    }

    fn start(&mut self, weights: &[Rational], steps: &mut Steps<'_>) -> Result<(), debt::Error> {
        let cost: usize = weights.iter().map(cost).sum();
        let unit = weights.iter().fold(Integer::ONE, number::widen);
        let weights: Vec<Integer> = weights.iter().map(|weight| (weight * &unit).floor()).collect();
        let fails = |test: &[Integer]| crate::list::dot(&weights, test) > Integer::ZERO;
        let mut node = &self.case().root;
        while let Some((_, child)) = node.branches.iter().find(|(test, _)| fails(test)) {
            steps.spend(cost * node.branches.len() / 4)?;
            node = child;
        }
        steps.spend(cost * (1 + node.branches.len() / 4) + node.plan.len() / 16)?;
        self.plan = node.plan.clone();
        self.sent = 0;
        Ok(())
    }

    fn next(&mut self, _: &mut Steps<'_>) -> Result<(usize, Option<Integer>), debt::Error> {
        let size = self.plan[self.sent];
        let count = self.plan[self.sent..].iter().take_while(|other| **other == size).count();
        self.sent += count;
        Ok((size, (self.sent < self.plan.len()).then(|| count.into())))
    }

    fn price(&self, follower: usize, size: usize) -> Rational {
        &self.claim.prices[self.case().case.rows[follower]][size] * &self.scale
    }

    fn best_load(
        &mut self,
        follower: usize,
        time: &Rational,
        steps: &mut Steps<'_>,
    ) -> Result<Rational, debt::Error> {
        let row = self.case().case.rows[follower];
        Ok(self.loads[row].best(&(time / &self.scale).floor(), steps)? * &self.scale)
    }
}

/// K_V for times of any length.
///
/// Let y have the highest price for its size. Any y other packets hold some whose total is a multiple
/// of y, so a best load has fewer. Hence K(T) = K(T − y) + V(y) from T = y·L on.
struct Loads {
    knapsack: Knapsack,
    /// Prices are counted in units of 1/`unit`.
    unit: Integer,
    period: Integer,
    price: Integer,
    periodic_from: Integer,
}

impl Loads {
    fn new(sizes: &[Rational], prices: &[Rational]) -> Self {
        let densest = (0..sizes.len()).rev().max_by_key(|&i| &prices[i] / &sizes[i]).unwrap_or(0);
        let unit = prices.iter().fold(Integer::ONE, number::widen);
        let prices: Vec<Integer> = prices.iter().map(|price| (price * &unit).floor()).collect();
        let sizes: Vec<Integer> = sizes.iter().map(Rational::floor).collect();
        Self {
            knapsack: Knapsack::new(&sizes, &prices),
            unit,
            period: sizes[densest].clone(),
            price: prices[densest].clone(),
            periodic_from: &sizes[densest] * &sizes[sizes.len() - 1],
        }
    }

    fn best(&mut self, time: &Integer, steps: &mut Steps<'_>) -> Result<Rational, debt::Error> {
        let periods = (time - &self.periodic_from).max(Integer::ZERO) / &self.period;
        let rest = self.knapsack.best(&(time - &periods * &self.period), steps)?;
        Ok(number::ratio(rest + periods * &self.price, self.unit.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_period_changes_no_best_load() {
        let mut steps = Steps::new(u64::MAX, &|| false);
        for prices in [[4, 7, 9], [0, 7, 9], [3, 6, 8], [0, 0, 0]] {
            let mut loads = Loads::new(&[4, 7, 9].map(Rational::from), &prices.map(Rational::from));
            let mut plain =
                Knapsack::new(&[4, 7, 9].map(Integer::from), &prices.map(Integer::from));
            for time in (0..300).map(Integer::from) {
                let expected = Rational::from(plain.best(&time, &mut steps).unwrap().clone());
                assert_eq!(loads.best(&time, &mut steps).unwrap(), expected);
            }
        }
    }
}
