//! The exact search: every way to load the blocks in order, less those that cannot do better.
//!
//! Loads are tried in decreasing lexicographic order, largest size first. The first optimal packing
//! in that order has three properties, so all other packings are skipped: no further packet fits in a
//! load, the loads of a group never increase, and no earlier prefix leaves the same or fewer packets.

mod ledger;
mod loading;
mod seen;

use std::ops::RangeInclusive;

use jamsearch_sim::Integer;

pub(crate) use self::ledger::Ledger;
use self::loading::Loading;
use self::seen::Seen;
use crate::Stop;
use crate::knapsack::Load;
use crate::model::Model;
use crate::model::packing::{Packing, Partial, RepeatedLoad, Rest, Waiting, volume};
use crate::tuning::search::{MAX_DEPTH, STEPS_PER_QUESTION};

/// What a search found.
pub(crate) struct Searched {
    /// The best packing that reaches the aim.
    pub(crate) best: Option<Packing>,
    /// No completion does better. `None` if the search ended early.
    pub(crate) bound: Option<Integer>,
}

/// Completes a packing in every way that reaches the first of `aims`, for about `steps` steps or
/// until it reaches the last.
pub(crate) fn search(
    model: &Model,
    start: &Partial,
    ledgers: &[Ledger],
    aims: RangeInclusive<Integer>,
    steps: usize,
    stop: Stop,
) -> Searched {
    let (aim, upper) = aims.into_inner();
    let mut search = Search {
        model,
        rest: &start.rest,
        most_room: model.most_room_from(),
        ledgers,
        packing: start.packing.clone(),
        best: None,
        aim,
        upper,
        seen: Seen::new(model, &start.rest),
        steps,
        stop,
    };
    search.keep_if_better();
    let finished = search.group(0, Waiting::new(model), 0).is_some();
    Searched { best: search.best, bound: finished.then(|| search.aim - Integer::ONE) }
}

struct Search<'a> {
    model: &'a Model,
    rest: &'a Rest,
    most_room: Vec<Integer>,
    ledgers: &'a [Ledger],
    packing: Packing,
    best: Option<Packing>,
    /// The least value that is still of interest.
    aim: Integer,
    upper: Integer,
    seen: Seen,
    steps: usize,
    stop: Stop<'a>,
}

/// A load as sizes with counts, largest size first, which is how loads are put in order.
type Sizes = Vec<(usize, Integer)>;

/// Where the search stands before a block.
struct Position {
    group: usize,
    /// The blocks of the group that are left, this one included.
    left: Integer,
    waiting: Waiting,
    /// The load of the group's last block, unless this is its first.
    ceiling: Option<Sizes>,
}

/// Each step returns `None` if the search ends early.
impl Search<'_> {
    fn spend(&mut self, steps: usize, depth: usize) -> Option<()> {
        let before = self.steps;
        self.steps = before.checked_sub(steps)?;
        let is_time_to_ask = before / STEPS_PER_QUESTION != self.steps / STEPS_PER_QUESTION;
        let is_stopped = is_time_to_ask && (self.stop)();
        (depth < MAX_DEPTH && !is_stopped && self.aim <= self.upper).then_some(())
    }

    fn keep_if_better(&mut self) {
        if self.packing.value >= self.aim {
            self.aim = &self.packing.value + Integer::ONE;
            self.best = Some(self.packing.clone());
        }
    }

    /// Goes on with the first group from `from` on that has a free block.
    fn group(&mut self, from: usize, mut waiting: Waiting, depth: usize) -> Option<()> {
        let groups = &self.model.groups;
        let blocks = &self.rest.blocks;
        let Some(group) = (from..groups.len()).find(|&g| !blocks[g].is_zero()) else {
            return Some(());
        };
        waiting.admit(self.model, self.rest, groups[group].inside.start);
        self.block(&Position { group, left: blocks[group].clone(), waiting, ceiling: None }, depth)
    }

    /// Each ledger's bound if this block stays empty. `None` if no load lifts one to the aim.
    fn bounds(&self, at: &Position) -> Option<Vec<Integer>> {
        // Sizes above the lead of the last load are of no more use in this group.
        let model = self.model;
        let room = &self.model.groups[at.group].room;
        let lead = at.ceiling.as_ref().map_or(room, |sizes| &model.weights[sizes[0].0]);
        let largest = lead.max(&self.most_room[at.group + 1]);
        let useful: Vec<usize> = at.waiting.fitting(model, largest).collect();
        let bound = |ledger: &Ledger| {
            let to_come = ledger.packets(&at.waiting, &useful) + ledger.blocks(at.group, &at.left);
            let missing = (&self.aim - &self.packing.value) * &ledger.prices.scale;
            let sent = &self.packing.value * &ledger.prices.scale;
            (to_come >= missing).then(|| sent + to_come - &ledger.of_block[at.group])
        };
        self.ledgers.iter().map(bound).collect()
    }

    fn block(&mut self, at: &Position, depth: usize) -> Option<()> {
        let model = self.model;
        let group = &self.model.groups[at.group];
        let waiting = &at.waiting;
        self.spend(waiting.count.len() + group.inside.len(), depth)?;
        let Some(bounds) = self.bounds(at) else { return Some(()) };
        if self.seen.is_covered(at.group, &at.left, waiting) {
            return Some(());
        }
        let sizes = waiting.fitting(model, &group.room);
        let items = waiting.items(model, self.rest, group, sizes, |_| Integer::ZERO);
        let mut block = Loading::new(model, items, self.ledgers.iter().zip(bounds));
        self.extend(at, (&mut block, &mut Sizes::new()), 0, depth + 1)
    }

    /// Tries every way to go on with the items from `from` on.
    fn extend(
        &mut self,
        at: &Position,
        (block, sizes): (&mut Loading, &mut Sizes),
        from: usize,
        depth: usize,
    ) -> Option<()> {
        for i in from..block.items.len() {
            self.spend(block.steps(), depth)?;
            let mut count = block.most_of(i);
            if !count.is_zero() && !block.may_reach(&self.aim, i) {
                return Some(());
            }
            while !count.is_zero() {
                self.spend(block.steps(), depth)?;
                sizes.push((self.model.lots[block.items[i].lot].size, count.clone()));
                if at.ceiling.as_ref().is_none_or(|ceiling| *sizes <= *ceiling) {
                    block.add(i, &count);
                    self.extend(at, (block, sizes), i + 1, depth + 1)?;
                    block.add(i, &-&count);
                }
                sizes.pop();
                // With fewer of the last item, the block would not be full.
                let is_last = i + 1 == block.items.len();
                count = if is_last { Integer::ZERO } else { count - Integer::ONE };
            }
        }
        if block.is_full() && block.may_reach(&self.aim, block.items.len()) {
            self.send(at, block.load(), sizes, depth + 1)?;
        }
        Some(())
    }

    /// Puts a load into the packing while it goes on to the next block.
    fn send(&mut self, at: &Position, load: Load, sizes: &Sizes, depth: usize) -> Option<()> {
        let model = self.model;
        let mut waiting = at.waiting.clone();
        waiting.admit(model, self.rest, model.groups[at.group].inside.end);
        waiting.send(model, &load, &Integer::ONE);
        let value = volume(model, &load);
        let ends_group = load.is_empty() || at.left.is_one();
        self.packing.push(model, RepeatedLoad { group: at.group, times: Integer::ONE, load });
        self.keep_if_better();
        if ends_group {
            self.group(at.group + 1, waiting, depth)?;
        } else {
            let left = &at.left - Integer::ONE;
            let ceiling = Some(sizes.clone());
            self.block(&Position { group: at.group, left, waiting, ceiling }, depth)?;
        }
        self.packing.entries.pop();
        self.packing.value -= value;
        Some(())
    }
}
