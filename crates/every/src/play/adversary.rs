//! The adversary's choice at a fault. It depends on the policy's plan and on nothing else.
//!
//! Any load that answers the plan will do for the proof. The shortest makes the policy's backlog count
//! like an odometer, whose period is exponential. So the adversary prefers the answer that does the most
//! harm, and the game soon falls into a cycle.
//!
//! Sizes and prices are scaled to whole numbers, and lengths are work: time multiplied by the speed.

use std::collections::BTreeMap;

use jamsearch_check::Restock;
use jamsearch_check::restock::{Load, Proof};
use jamsearch_sim::engine::{Phase, Stalled};
use jamsearch_sim::{Integer, Rational, number};

use super::Opponent;
use crate::strategy::{Strategy, answer};
use crate::tuning::play::READINGS;

/// The packets of a load: the position of a size, and how many of it.
pub(super) type Packets = Vec<(usize, Integer)>;

/// A load in whole numbers.
#[derive(Clone)]
struct ScaledLoad {
    length: Integer,
    value: Integer,
    packets: Packets,
}

pub(super) struct Adversary<'a> {
    strategy: &'a Strategy<'a>,
    pub(super) sizes: Vec<Rational>,
    /// The scaled size 1, and the scaled price 1.
    pub(super) unit: Integer,
    price_unit: Integer,
    /// Empty for bids.
    prices: Vec<Integer>,
    /// For each size, the shortest load of at least its value.
    favourites: Vec<ScaledLoad>,
    /// The length of the longest block.
    horizon: Integer,
    /// The loads sent so far, by the length of their block. No two answers are equally long.
    pub(super) sent: BTreeMap<Integer, Packets>,
    readings_left: usize,
}

impl<'a> Adversary<'a> {
    pub(super) fn new(strategy: &'a Strategy<'a>) -> Self {
        let sizes = strategy.sizes();
        let mut adversary = Self {
            strategy,
            unit: sizes.iter().fold(Integer::ONE, number::widen) * strategy.speed().denominator(),
            sizes,
            price_unit: Integer::ONE,
            prices: Vec::new(),
            favourites: Vec::new(),
            horizon: Integer::ZERO,
            sent: BTreeMap::new(),
            readings_left: READINGS,
        };
        adversary.horizon = adversary.work_during(&strategy.longest_load());
        if let Strategy::Restock(claim, proof) = strategy {
            adversary.learn_prices(claim, proof);
        }
        adversary
    }

    fn learn_prices(&mut self, claim: &Restock, proof: &Proof) {
        let prices = || claim.sizes.iter().map(|one| &one.price);
        self.price_unit = prices().fold(Integer::ONE, number::widen);
        self.prices = prices().map(|price| (price * &self.price_unit).floor()).collect();
        let loss = Rational::ONE - Rational::ONE / &claim.ratio;
        let values = claim.sizes.iter().map(|one| &one.price - &loss * &one.size);
        let loads = values.filter_map(|value| proof.answer(&value));
        self.favourites = loads.map(|load| self.scaled(&load)).collect();
    }

    fn work_during(&self, time: &Rational) -> Integer {
        (time * self.strategy.speed() * &self.unit).floor()
    }

    fn scaled(&self, load: &Load) -> ScaledLoad {
        let position = |size: &Rational| self.sizes.partition_point(|other| other < size);
        ScaledLoad {
            length: self.work_during(&load.length),
            value: (&load.value * &self.price_unit).floor(),
            packets: load
                .packets
                .runs()
                .iter()
                .map(|(size, count)| (position(size), (*count).into()))
                .collect(),
        }
    }

    /// The length of a block that answers the policy's plan. Its load is then in `sent`.
    pub(super) fn choose(&mut self, machine: &mut impl Opponent) -> Result<Integer, Stalled> {
        let phases = machine.look_ahead(&self.horizon)?;
        let mut plan = PolicyPlan { phases: &phases, sizes: machine.sizes(), readings: 0 };
        let (length, packets) = match self.strategy {
            Strategy::Restock(_, proof) => {
                let choice = self
                    .best_favourite(&mut plan)
                    .unwrap_or_else(|| self.shortest(proof, &mut plan));
                (choice.length, choice.packets)
            }
            Strategy::Bids(_) => {
                let bid = self.largest_bid(&plan);
                (self.work_during(&self.sizes[bid]), vec![(bid, Integer::ONE)])
            }
        };
        self.readings_left = self.readings_left.checked_sub(plan.readings).ok_or(Stalled)?;
        self.sent.insert(length.clone(), packets);
        Ok(length)
    }

    /// The answer with the most value to spare for its length.
    fn best_favourite(&self, plan: &mut PolicyPlan<'_>) -> Option<ScaledLoad> {
        let spare = self
            .favourites
            .iter()
            .map(|load| (&load.value - plan.price_by(&load.length, &self.prices), load));
        let answers = spare.filter(|(spare, _)| *spare >= Integer::ZERO);
        let best =
            answers.max_by(|(a, of_a), (b, of_b)| (a * &of_b.length).cmp(&(b * &of_a.length)));
        best.map(|(_, load)| load.clone())
    }

    /// A load that fails shows that all fail whose value is below the price completed during it.
    fn shortest(&self, proof: &Proof, plan: &mut PolicyPlan<'_>) -> ScaledLoad {
        let mut price = Integer::ZERO;
        loop {
            let load = self.scaled(&answer(proof, &number::ratio(price, self.price_unit.clone())));
            let counts = load.packets.iter().filter_map(|(_, count)| usize::try_from(count).ok());
            plan.readings += counts.sum::<usize>();
            price = plan.price_by(&load.length, &self.prices);
            if price <= load.value {
                return load;
            }
        }
    }

    /// The largest size during which the plan completes nothing as large.
    fn largest_bid(&self, plan: &PolicyPlan<'_>) -> usize {
        let speed = self.strategy.speed();
        let mut above_record = 0;
        let mut best = None;
        for (size, end) in plan.first_completions() {
            if size >= above_record {
                let in_time = plan
                    .sizes
                    .partition_point(|bid| bid * speed.numerator() < &end * speed.denominator());
                best = (above_record..in_time).next_back().or(best);
                above_record = size + 1;
            }
        }
        (above_record..self.sizes.len())
            .next_back()
            .or(best)
            .expect("the check has found a bid for every plan")
    }
}

/// What the policy would do if no fault came.
struct PolicyPlan<'a> {
    phases: &'a [Phase<Integer>],
    sizes: &'a [Integer],
    readings: usize,
}

impl PolicyPlan<'_> {
    /// The price of the packets that end by this work.
    fn price_by(&mut self, work: &Integer, prices: &[Integer]) -> Integer {
        let mut price = Integer::ZERO;
        for phase in self.phases.iter().take_while(|phase| phase.start < *work) {
            self.readings += 1 + phase.runs.len();
            let total = |each: &[Integer]| {
                phase.runs.iter().map(|run| &each[run.size] * &run.count).sum::<Integer>()
            };
            let mut room = work - &phase.start;
            if phase.repeat > Integer::ONE {
                let period = total(self.sizes);
                let whole = (&room / &period).min(&phase.repeat - 1);
                price += total(prices) * &whole;
                room -= period * whole;
            }
            for run in &phase.runs {
                let fitting = (&room / &self.sizes[run.size]).min(run.count.clone());
                price += &prices[run.size] * &fitting;
                if fitting < run.count {
                    break;
                }
                room -= &self.sizes[run.size] * fitting;
            }
        }
        price
    }

    /// Each run's size, and the work at which its first packet first ends.
    fn first_completions(&self) -> impl Iterator<Item = (usize, Integer)> {
        self.phases.iter().flat_map(|phase| {
            phase.runs.iter().scan(phase.start.clone(), |now, run| {
                let end = &*now + &self.sizes[run.size];
                *now += &self.sizes[run.size] * &run.count;
                Some((run.size, end))
            })
        })
    }
}
