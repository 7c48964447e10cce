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
use crate::budget::Budget;
use crate::model::Model;
use crate::model::packing::{Packing, Partial, RepeatedLoad, Rest, Waiting};
use crate::tuning::search::MAX_DEPTH;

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
        budget: Budget::new(steps, stop),
    };
    search.keep_if_better();
    let finished = search.run().is_some();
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
    budget: Budget<'a>,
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

/// A block on the search's path, and how far the listing of its loads has come.
struct Frame<'a> {
    at: Position,
    block: Loading<'a>,
    sizes: Sizes,
    /// The item of each entry of `sizes`.
    taken: Vec<usize>,
    next: Next,
    /// The depth with an empty load. Each block and each item that is taken add to it.
    depth: usize,
}

/// What the listing of a block's loads does next.
enum Next {
    /// Tries this item, or ends the load if it is past the last.
    Item(usize),
    /// Takes an item this many times.
    Count(usize, Integer),
    /// Takes the last item out again.
    BackUp,
}

impl Frame<'_> {
    /// What follows all loads that have an item this many times.
    fn after(&self, item: usize, count: Integer) -> Next {
        // With fewer of the last item, the block would not be full.
        if count.is_one() || item + 1 == self.block.items.len() {
            Next::Item(item + 1)
        } else {
            Next::Count(item, count - Integer::ONE)
        }
    }
}

/// Each step returns `None` if the search ends early.
impl<'a> Search<'a> {
    /// The path is a list and not a recursion, since it is as long as the packing.
    fn run(&mut self) -> Option<()> {
        let mut path = Vec::new();
        if let Some(first) = self.first_block(0, Waiting::new(self.model)) {
            path.extend(self.open(first, 0)?);
        }
        // The packing has a load for each frame but the last.
        while let Some(frame) = path.last_mut() {
            if self.next_load(frame)? {
                let depth = frame.depth + frame.taken.len() + 1;
                if let Some(at) = self.send(frame)
                    && let Some(next) = self.open(at, depth)?
                {
                    path.push(next);
                    continue;
                }
            } else {
                path.pop();
            }
            if !path.is_empty() {
                self.packing.pop(self.model);
            }
        }
        Some(())
    }

    fn spend(&mut self, steps: usize, depth: usize) -> Option<()> {
        self.budget.spend(steps)?;
        (depth < MAX_DEPTH && self.aim <= self.upper).then_some(())
    }

    fn keep_if_better(&mut self) {
        if self.packing.value >= self.aim {
            self.aim = &self.packing.value + Integer::ONE;
            self.best = Some(self.packing.clone());
        }
    }

    /// The first free block in the groups from `from` on, if there is one.
    fn first_block(&self, from: usize, mut waiting: Waiting) -> Option<Position> {
        let groups = &self.model.groups;
        let group = (from..groups.len()).find(|&g| !self.rest.blocks[g].is_zero())?;
        waiting.admit(self.model, self.rest, groups[group].inside.start);
        Some(Position { group, left: self.rest.blocks[group].clone(), waiting, ceiling: None })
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

    /// Starts on a block. `Some(None)` if a bound or an earlier state rules it out.
    fn open(&mut self, at: Position, depth: usize) -> Option<Option<Frame<'a>>> {
        let model = self.model;
        let group = &model.groups[at.group];
        self.spend(at.waiting.count.len() + group.inside.len(), depth)?;
        let Some(bounds) = self.bounds(&at) else { return Some(None) };
        if self.seen.is_covered(at.group, &at.left, &at.waiting) {
            return Some(None);
        }
        let sizes = at.waiting.fitting(model, &group.room);
        let items = at.waiting.items(model, self.rest, group, sizes, |_| Integer::ZERO);
        let block = Loading::new(model, items, self.ledgers.iter().zip(bounds));
        let next = Next::Item(0);
        Some(Some(Frame {
            at,
            block,
            sizes: Sizes::new(),
            taken: Vec::new(),
            next,
            depth: depth + 1,
        }))
    }

    /// Moves on to the block's next full load that may reach the aim. Returns whether there is one.
    fn next_load(&mut self, frame: &mut Frame) -> Option<bool> {
        loop {
            let depth = frame.depth + frame.taken.len();
            frame.next = match std::mem::replace(&mut frame.next, Next::BackUp) {
                Next::Item(i) if i == frame.block.items.len() => {
                    if frame.block.is_full() && frame.block.may_reach(&self.aim, i) {
                        return Some(true);
                    }
                    Next::BackUp
                }
                Next::Item(i) => {
                    self.spend(frame.block.steps(), depth)?;
                    match frame.block.most_of(i) {
                        count if count.is_zero() => Next::Item(i + 1),
                        count if frame.block.may_reach(&self.aim, i) => Next::Count(i, count),
                        _ => Next::BackUp,
                    }
                }
                Next::Count(i, count) => {
                    self.spend(frame.block.steps(), depth)?;
                    frame
                        .sizes
                        .push((self.model.lots[frame.block.items[i].lot].size, count.clone()));
                    if frame.at.ceiling.as_ref().is_none_or(|ceiling| frame.sizes <= *ceiling) {
                        frame.block.add(i, &count);
                        frame.taken.push(i);
                        Next::Item(i + 1)
                    } else {
                        frame.sizes.pop();
                        frame.after(i, count)
                    }
                }
                Next::BackUp => {
                    let Some((i, (_, count))) = frame.taken.pop().zip(frame.sizes.pop()) else {
                        return Some(false);
                    };
                    frame.block.add(i, &-&count);
                    frame.after(i, count)
                }
            };
        }
    }

    /// Puts a block's load into the packing, and gives the next block if there is one.
    fn send(&mut self, Frame { at, block, sizes, .. }: &Frame) -> Option<Position> {
        let model = self.model;
        let load = block.load();
        let mut waiting = at.waiting.clone();
        waiting.admit(model, self.rest, model.groups[at.group].inside.end);
        waiting.send(model, &load, &Integer::ONE);
        let ends_group = load.is_empty() || at.left.is_one();
        self.packing.push(model, RepeatedLoad { group: at.group, times: Integer::ONE, load });
        self.keep_if_better();
        if ends_group {
            return self.first_block(at.group + 1, waiting);
        }
        let left = &at.left - Integer::ONE;
        Some(Position { group: at.group, left, waiting, ceiling: Some(sizes.clone()) })
    }
}
