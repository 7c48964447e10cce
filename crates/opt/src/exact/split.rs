//! Chooses the tally on which a leaf is split. Any choice is sound; a good one lowers both sides.
//!
//! A few tallies are tried on the LP's present loads: those that did best before, and some new
//! ones. Fractions in different stretches of time hardly interact, so the record stays useful.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_sim::{Integer, sort};

use crate::Stop;
use crate::lp::generation::{NEARLY_WHOLE, Solution};
use crate::lp::limit::{Counted, Limit, Tally};
use crate::model::Model;
use crate::tuning::branch::{
    BASE_LOSS, KNOWN_TRIALS, LEAST_TRIALS, MOST_BLOCK_LIMITS, ROOT_TRIALS,
};

pub(crate) struct Split {
    pub(crate) sides: [Limit; 2],
    /// Its score on the LP's present loads. New loads can make it much lower.
    pub(crate) estimate: f64,
    balance: f64,
}

#[derive(Default)]
pub(crate) struct Splitter {
    /// For each tally that was tried, a running mean of its scores.
    record: BTreeMap<Tally, f64>,
}

fn is_fractional(count: f64) -> bool {
    (count - count.round()).abs() > NEARLY_WHOLE
}

/// The tallies around each group and size with a fractional count, with their values if those
/// are fractional too.
fn fractional_tallies(model: &Model, solution: &Solution) -> Vec<(Tally, f64)> {
    let mut counts = BTreeMap::<(usize, usize), f64>::new();
    for ((group, load), used) in solution.lp.uses() {
        for (lot, count) in load {
            let cell = (*group, model.lots[*lot].size);
            *counts.entry(cell).or_default() += used * count.to_f64().value();
        }
    }
    let last_group = model.groups.len() - 1;
    let last_size = model.weights.len() - 1;
    let mut tallies = BTreeSet::new();
    for (&(group, size), _) in counts.iter().filter(|(_, count)| is_fractional(**count)) {
        for groups in [(group, group), (0, group), (0, last_group)] {
            for sizes in [(size, size), (size, last_size), (0, last_size)] {
                tallies.insert(Tally { groups, sizes, counted: Counted::Packets });
            }
        }
    }
    let value = |tally: Tally| {
        let in_groups = counts.range((tally.groups.0, 0)..=(tally.groups.1, last_size));
        let counted = in_groups.filter(|((_, size), _)| tally.has_size(*size));
        (tally, counted.map(|(_, count)| count).sum::<f64>())
    };
    tallies.into_iter().map(value).filter(|(_, value)| is_fractional(*value)).collect()
}

/// The fractional tallies of blocks that hold at least some number of packets of a size.
fn fractional_block_tallies(model: &Model, solution: &Solution) -> Vec<(Tally, f64)> {
    let mut blocks = BTreeMap::<Tally, f64>::new();
    for ((group, load), used) in solution.lp.uses() {
        if !model.groups[*group].inside.is_empty() {
            continue;
        }
        for size in load.iter().map(|(lot, _)| model.lots[*lot].size).collect::<BTreeSet<_>>() {
            let packets =
                Tally { groups: (*group, *group), sizes: (size, size), counted: Counted::Packets };
            let held = u8::try_from(packets.count(model, *group, load)).unwrap_or(u8::MAX);
            for least in 1..=held {
                *blocks
                    .entry(Tally { counted: Counted::BlocksWith(least), ..packets })
                    .or_default() += used;
            }
        }
    }
    blocks.into_iter().filter(|(_, value)| is_fractional(*value)).collect()
}

/// How good a split is whose sides lose this much, if `gap` is enough to close one.
pub(crate) fn score(losses: [f64; 2], gap: f64) -> f64 {
    losses.iter().map(|loss| (loss.min(gap).max(0.0) + BASE_LOSS).sqrt()).product()
}

/// Largest for a value halfway between whole numbers, where both sides move it far.
fn balance(value: f64) -> f64 {
    value.fract() * (1.0 - value.fract())
}

impl Splitter {
    /// Some splits, best estimate first. There are none if every tally is whole.
    pub(crate) fn propose(
        &mut self,
        model: &Model,
        solution: &mut Solution,
        limits: &[Limit],
        gap: f64,
        stop: Stop,
    ) -> Vec<Split> {
        let mut splits = Vec::new();
        for (tally, value) in self.shortlist(model, solution, limits) {
            let count = Integer::from(value as u128);
            let sides = Limit::split(tally, count.clone());
            let losses = sides.map(|side| if stop() { 0.0 } else { solution.lp.loss_under(&side) });
            let in_bulk = (solution.bulk.entries.iter())
                .map(|entry| tally.count(model, entry.group, &entry.load) * &entry.times);
            let sides = Limit::split(tally, count + in_bulk.sum::<Integer>());
            let split = Split { sides, estimate: score(losses, gap), balance: balance(value) };
            self.note(&split, split.estimate);
            splits.push(split);
        }
        sort::by(&mut splits, |a, b| b.estimate.total_cmp(&a.estimate));
        splits
    }

    pub(crate) fn note(&mut self, split: &Split, score: f64) {
        let score = score / split.balance;
        let mean = self.record.entry(split.sides[0].tally).or_insert(score);
        *mean = (*mean * score).sqrt();
    }

    fn shortlist(&self, model: &Model, solution: &Solution, limits: &[Limit]) -> Vec<(Tally, f64)> {
        let mut tallies = fractional_tallies(model, solution);
        let on_blocks = limits.iter().filter(|limit| limit.tally.counted != Counted::Packets);
        if tallies.is_empty() && on_blocks.count() < MOST_BLOCK_LIMITS {
            tallies = fractional_block_tallies(model, solution);
        }
        let everything = Tally::everything(model);
        let promise = |(tally, value): &(Tally, f64)| match self.record.get(tally) {
            // On equal blocks, the number of all packets is often the only tally that helps.
            _ if *tally == everything => f64::INFINITY,
            mean => mean.unwrap_or(&1.0) * balance(*value),
        };
        sort::by(&mut tallies, |a, b| promise(b).total_cmp(&promise(a)));
        let (mut known, new): (Vec<_>, Vec<_>) =
            tallies.into_iter().partition(|(tally, _)| self.record.contains_key(tally));
        known.truncate(KNOWN_TRIALS);
        let new_trials = ROOT_TRIALS.unbounded_shr(limits.len() as u32).max(LEAST_TRIALS);
        known.extend(new.into_iter().take(new_trials));
        known
    }
}
