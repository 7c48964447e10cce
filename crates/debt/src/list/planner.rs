//! The dynamic programme: a plan whose tests all pass for given weights.
//!
//! A *state* is the work and the weighted price of a plan's beginning. States are taken in order of
//! work, and one is dropped if an earlier one is worth as much.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use jamsearch_check::debt::{Error, Knapsack, Steps};
use jamsearch_sim::{Integer, Rational, number};
use rustc_hash::FxHashMap;

use super::game::Test;
use super::{List, dot};
use crate::tuning::MAX_KEPT;

/// What one state costs beyond its products, in steps.
const STEPS_PER_STATE: usize = 12;

/// Positions in [`Planner::sizes`].
pub(super) type Plan = Vec<usize>;

/// The plans and tests for one set of full sizes. Prices are counted in units of 1/`unit`.
pub(super) struct Planner<'a> {
    list: &'a List,
    /// The full sizes.
    pub(super) sizes: Vec<Integer>,
    unit: Integer,
    /// For each full size, its price in each row.
    prices: Vec<Vec<Integer>>,
    /// ρ/s for each row.
    rates: Vec<Integer>,
    loads: Vec<Knapsack>,
    /// For a work W, each row's K_V(⌈W/s⌉ − 1).
    best_loads: FxHashMap<Integer, Vec<Integer>>,
}

/// What the weighted tests are held to.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    AtMost(&'a Rational),
    Below(&'a Rational),
}

impl<'a> Planner<'a> {
    /// The rows' prices are counted in units of 1/`unit`.
    pub(super) fn new(list: &'a List, full: &[usize], rows: &[&[Integer]], unit: &Integer) -> Self {
        let rate = |row: &&[Integer]| {
            let shares =
                row.iter().zip(&list.sizes).map(|(p, y)| number::ratio(p.clone(), y.clone()));
            shares.fold(Rational::ZERO, Ord::max) / &list.speed
        };
        let rates: Vec<Rational> = rows.iter().map(rate).collect();
        let finer = rates.iter().fold(Integer::ONE, number::widen);
        let rows: Vec<Vec<Integer>> =
            rows.iter().map(|row| row.iter().map(|price| price * &finer).collect()).collect();
        Self {
            list,
            sizes: full.iter().map(|&i| list.sizes[i].clone()).collect(),
            unit: unit * &finer,
            prices: full.iter().map(|&i| rows.iter().map(|row| row[i].clone()).collect()).collect(),
            rates: rates.iter().map(|rate| (rate * &finer).floor()).collect(),
            loads: rows.iter().map(|row| Knapsack::new(&list.sizes, row)).collect(),
            best_loads: FxHashMap::default(),
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.rates.len()
    }

    /// Each row's best load that ends before the algorithm has done `work`.
    fn best_loads(&mut self, work: &Integer, steps: &mut Steps<'_>) -> Result<&[Integer], Error> {
        if !self.best_loads.contains_key(work) {
            steps.spend(STEPS_PER_STATE * self.rows())?;
            let speed = &self.list.speed;
            let time = (work * speed.denominator() - 1) / speed.numerator();
            let best = self.loads.iter_mut().map(|loads| loads.best(&time, steps).cloned());
            let best = best.collect::<Result<_, _>>()?;
            if self.best_loads.len() * self.rows() > MAX_KEPT {
                self.best_loads.clear();
            }
            self.best_loads.insert(work.clone(), best);
        }
        Ok(&self.best_loads[work])
    }

    /// The tests of a plan, as the check has them, times `unit`.
    pub(super) fn tests(
        &mut self,
        plan: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<Vec<Test>, Error> {
        steps.spend((plan.len() + 1) * (STEPS_PER_STATE + 4 * self.rows()))?;
        let mut tests = Vec::with_capacity(plan.len() + 1);
        let mut work = Integer::ZERO;
        let mut earned = vec![Integer::ZERO; self.rows()];
        let (&last, opening) = plan.split_last().expect("a plan is not empty");
        for &packet in opening {
            let end = &work + &self.sizes[packet];
            let losses = self.best_loads(&end, steps)?.iter().zip(&earned).map(|(k, p)| k - p);
            tests.push(Test { losses: losses.collect(), work: work * &self.unit });
            for (sum, price) in earned.iter_mut().zip(&self.prices[packet]) {
                *sum += price;
            }
            work = end;
        }
        let size = &self.sizes[last];
        let at_rate = |until: &Integer, earned: &[Integer], work: &Integer| Test {
            losses: self
                .rates
                .iter()
                .zip(earned)
                .map(|(rate, price)| rate * until - price)
                .collect(),
            work: work * &self.unit,
        };
        tests.push(at_rate(&(&work + size), &earned, &work));
        tests.push(at_rate(size, &self.prices[last], size));
        Ok(tests)
    }

    /// The least r at which a plan that [`Planner::plan`] gave passes all its tests.
    pub(super) fn needed_r(
        &mut self,
        plan: &[usize],
        weights: &[Integer],
        steps: &mut Steps<'_>,
    ) -> Result<Rational, Error> {
        let total: Integer = weights.iter().sum();
        let needed = |test: &Test| number::ratio(dot(weights, &test.losses), &total * &test.work);
        Ok(self.tests(plan, steps)?[1..].iter().map(needed).fold(Rational::ZERO, Ord::max))
    }

    /// The plan that reaches its repeated packet with the least work.
    pub(super) fn plan(
        &mut self,
        weights: &[Integer],
        goal: Goal<'_>,
        steps: &mut Steps<'_>,
    ) -> Result<Option<Plan>, Error> {
        steps.spend((self.sizes.len() + 2) * (self.rows() + STEPS_PER_STATE))?;
        // All weighted numbers are multiplied by the denominator of r. Worth includes r·work.
        let (r, margin) = match goal {
            Goal::AtMost(r) => (r, Integer::ZERO),
            Goal::Below(r) => (r, Integer::ONE),
        };
        let bonus = r.numerator() * weights.iter().sum::<Integer>() * &self.unit;
        let weighted = |entries: &[Integer]| dot(weights, entries) * r.denominator();
        let rate = weighted(&self.rates);
        let worths: Vec<Integer> = self
            .prices
            .iter()
            .zip(&self.sizes)
            .map(|(p, size)| weighted(p) + &bonus * size)
            .collect();
        // The smallest size that can repeat is the first to pass test n.
        let Some(last) = (0..worths.len()).find(|&i| &rate * &self.sizes[i] + &margin <= worths[i])
        else {
            return Ok(None);
        };

        // Each entry is a state's work, its worth, the state before it, and the packet between them.
        let mut queue = BinaryHeap::new();
        for (packet, size) in self.sizes.clone().into_iter().enumerate() {
            if self.best_loads(&size, steps)?.iter().all(Integer::is_zero) {
                queue.push((Reverse(size), worths[packet].clone(), Reverse(None), packet));
            }
        }
        let mut states: Vec<(Option<usize>, usize)> = Vec::new();
        let mut record = Integer::NEG_ONE;
        let mut threats: FxHashMap<Integer, Integer> = FxHashMap::default();
        while let Some((Reverse(work), worth, Reverse(before), packet)) = queue.pop() {
            if work > self.list.horizon || states.len() > MAX_KEPT {
                break;
            }
            if worth <= record {
                continue;
            }
            states.push((before, packet));
            let spendable = &worth - &margin;
            if &rate * (&work + &self.sizes[last]) <= spendable {
                let way_back =
                    std::iter::successors(states.last(), |state| Some(&states[state.0?]));
                let mut plan: Plan = way_back.map(|state| state.1).collect();
                plan.reverse();
                plan.push(last);
                return Ok(Some(plan));
            }
            for (packet, gain) in worths.iter().enumerate() {
                steps.spend(STEPS_PER_STATE)?;
                let end = &work + &self.sizes[packet];
                if !threats.contains_key(&end) {
                    steps.spend(self.rows())?;
                    threats.insert(end.clone(), weighted(self.best_loads(&end, steps)?));
                }
                if threats[&end] > spendable {
                    break;
                }
                queue.push((Reverse(end), &worth + gain, Reverse(Some(states.len() - 1)), packet));
            }
            record = worth;
        }
        Ok(None)
    }
}
