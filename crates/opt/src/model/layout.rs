//! Turns a packing into a schedule, by dealing each group's loads out to its blocks.
//!
//! Rounds stay folded for as long as no load runs out, so the steps are as few as the packing's loads
//! and the instance's stretches allow.

use std::collections::BTreeMap;

use jamsearch_sim::{Integer, Rational, sort};

use crate::model::packing::{Packing, RepeatedLoad};
use crate::model::{Model, Place, Round};
use crate::{Run, Schedule, Step};

pub(crate) fn schedule(model: &Model, places: &[Place], packing: Packing) -> Schedule {
    let mut entries = packing.entries;
    entries.retain(|entry| !entry.load.is_empty() && !entry.times.is_zero());
    for entry in entries.iter_mut() {
        entry.load.sort_unstable();
    }
    sort::by(&mut entries, |a, b| (a.group, &a.load).cmp(&(b.group, &b.load)));
    entries.dedup_by(|later, earlier| {
        let same = later.group == earlier.group && later.load == earlier.load;
        if same {
            earlier.times += &later.times;
        }
        same
    });
    let first = |group| entries.partition_point(|entry| entry.group < group);
    let next = (0..model.groups.len()).map(first).collect();
    let mut steps = Vec::new();
    Dealer { model, entries, next }.deal(places, Rational::ZERO, &Integer::ONE, &mut steps);
    Schedule { steps }
}

struct Dealer<'a> {
    model: &'a Model,
    /// In order of group, each with the times that it has left.
    entries: Vec<RepeatedLoad>,
    /// For each group, its first entry that is not used up.
    next: Vec<usize>,
}

/// Adds how many blocks of each group there are in `rounds` rounds.
fn demand(round: &Round, rounds: Integer, blocks: &mut BTreeMap<usize, Integer>) {
    match round {
        Round::Idle => {}
        Round::Block(group) => *blocks.entry(*group).or_default() += rounds,
        Round::Cycle(pattern) => {
            for place in pattern {
                demand(&place.round, &rounds * &place.count, blocks);
            }
        }
    }
}

impl Dealer<'_> {
    fn current(&self, group: usize) -> Option<&RepeatedLoad> {
        self.entries.get(self.next[group]).filter(|entry| entry.group == group)
    }

    /// Lays out places that come `outer` times. If that is above 1, no load runs out in them.
    fn deal(
        &mut self,
        places: &[Place],
        mut now: Rational,
        outer: &Integer,
        steps: &mut Vec<Step>,
    ) {
        for Place { length, count, round } in places {
            let mut blocks = BTreeMap::new();
            demand(round, outer.clone(), &mut blocks);
            let mut left = count.clone();
            while left > Integer::ZERO {
                let lasts = blocks.iter().filter_map(|(g, n)| Some(&self.current(*g)?.times / n));
                let times = lasts.fold(left.clone(), Ord::min).max(Integer::ONE);
                if times.is_one() {
                    self.round(round, now.clone(), outer, steps);
                } else {
                    let mut body = Vec::new();
                    self.round(round, now.clone(), &(outer * &times), &mut body);
                    if !body.is_empty() {
                        let times = times.clone();
                        let every = length.clone();
                        steps.push(Step::Repeat { times, every, steps: body });
                    }
                }
                now += length * &times;
                left -= times;
            }
        }
    }

    fn round(&mut self, round: &Round, mut now: Rational, times: &Integer, steps: &mut Vec<Step>) {
        match round {
            Round::Cycle(pattern) => self.deal(pattern, now, times, steps),
            Round::Block(group) if self.current(*group).is_some() => {
                let entry = &mut self.entries[self.next[*group]];
                for (lot, count) in &entry.load {
                    let start = now.max(self.model.lots[*lot].time.clone());
                    let size = &self.model.unit * self.model.weight(*lot);
                    let run = Run { start, size, count: count.clone() };
                    now = run.end();
                    steps.push(Step::Run(run));
                }
                entry.times -= times;
                self.next[*group] += usize::from(entry.times.is_zero());
            }
            _ => {}
        }
    }
}
