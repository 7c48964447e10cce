//! The instance as a packing problem in whole numbers.
//!
//! A block can send its packets in order of release. They fit exactly when their total is at most
//! the block's length and, for each release inside the block, those released then or later total
//! at most the time from there to the fault. Each of these rooms is rounded down to a multiple of
//! the sizes' greatest common divisor, which loses nothing.

pub(crate) mod layout;
pub(crate) mod lp_file;
pub(crate) mod packing;
pub(crate) mod pairs;

use std::collections::BTreeMap;
use std::ops::Range;

use dashu_base::{BitTest, Gcd};
use jamsearch_sim::faults::{self, Blocks};
use jamsearch_sim::{Instance, Integer, Rational, Release, Walker, number, sort};

use crate::OptError;

/// The most releases and stretches of equal blocks together.
const MAX_PARTS: usize = 1_000_000;
/// The most bits in the horizon, measured in the unit, times the number of those parts.
const MAX_BITS: usize = 200_000_000;

/// The packets of one size that are released at one time.
pub(crate) struct Lot {
    pub(crate) time: Rational,
    pub(crate) size: usize,
    pub(crate) count: Integer,
    /// The last lot of this size before it.
    pub(crate) earlier: Option<usize>,
    /// If it is released inside a block, the room from there to the fault.
    pub(crate) room: Integer,
}

/// Blocks of equal room that see the same lots, or one block with releases inside.
pub(crate) struct Group {
    pub(crate) room: Integer,
    pub(crate) count: Integer,
    /// The lots released inside. Those before them are released by the start.
    pub(crate) inside: Range<usize>,
}

pub(crate) struct Model {
    /// The greatest common divisor of the sizes.
    pub(crate) unit: Rational,
    /// The sizes in that unit, in increasing order.
    pub(crate) weights: Vec<Integer>,
    /// In order of time.
    pub(crate) lots: Vec<Lot>,
    /// In order of the lots that they see, and then of room.
    pub(crate) groups: Vec<Group>,
}

/// Where the groups' blocks lie: a stretch of time, straight after the one before it.
pub(crate) struct Place {
    pub(crate) length: Rational,
    pub(crate) count: Integer,
    pub(crate) round: Round,
}

/// What a place holds `count` times.
pub(crate) enum Round {
    /// A block in which nothing can be sent.
    Idle,
    /// A block of this group.
    Block(usize),
    Cycle(Vec<Place>),
}

impl Model {
    pub(crate) fn new(instance: &Instance) -> Result<(Self, Vec<Place>), OptError> {
        if !instance.is_in_range() {
            return Err(OptError::OutOfRange);
        }
        let Instance { releases, horizon, .. } = instance;
        let blocks = faults::blocks(instance)?;
        let in_time = |r: &&Release| r.count > Integer::ZERO && &r.time + &r.size <= *horizon;
        let releases: Vec<&Release> = releases.iter().filter(in_time).collect();
        let parts = releases.len() + blocks.len();
        let parts_left = MAX_PARTS.checked_sub(releases.len()).ok_or_else(too_many_parts)?;
        let (sizes, lots) = sizes_and_lots(releases);
        let unit = unit(&sizes, horizon, parts)?;
        let weights = sizes.iter().map(|&size| (size / &unit).floor()).collect();
        let mut grouper = Grouper {
            model: Self { unit, weights, lots, groups: Vec::new() },
            now: Rational::ZERO,
            released: 0,
            by_room: BTreeMap::new(),
            places: Vec::new(),
            parts_left,
        };
        blocks.into_iter().try_for_each(|blocks| blocks.walk(&mut grouper))?;
        let Grouper { mut model, mut places, .. } = grouper;
        model.sort_groups(&mut places);
        Ok((model, places))
    }

    /// The lots and groups together, which is how large the problem is.
    pub(crate) fn rows(&self) -> usize {
        self.lots.len() + self.groups.len()
    }

    pub(crate) fn weight(&self, lot: usize) -> &Integer {
        &self.weights[self.lots[lot].size]
    }

    /// A lot and the earlier ones of its size, latest first.
    pub(crate) fn back_from(&self, lot: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(lot), |&lot| self.lots[lot].earlier)
    }

    /// For each group, the most room in it or in a later one; then 0.
    pub(crate) fn most_room_from(&self) -> Vec<Integer> {
        let mut most = vec![Integer::ZERO; self.groups.len() + 1];
        for (g, group) in self.groups.iter().enumerate().rev() {
            most[g] = (&group.room).max(&most[g + 1]).clone();
        }
        most
    }

    fn sort_groups(&mut self, places: &mut [Place]) {
        fn rename(places: &mut [Place], names: &[usize]) {
            for place in places {
                match &mut place.round {
                    Round::Idle => {}
                    Round::Block(group) => *group = names[*group],
                    Round::Cycle(pattern) => rename(pattern, names),
                }
            }
        }
        // A block with releases inside goes before the quiet ones that see the same lots.
        fn rank(group: &Group) -> (usize, bool, &Integer) {
            (group.inside.end, group.inside.is_empty(), &group.room)
        }
        let key = |a: &Group, b: &Group| rank(a).cmp(&rank(b));
        let mut order: Vec<usize> = (0..self.groups.len()).collect();
        sort::by(&mut order, |&a, &b| key(&self.groups[a], &self.groups[b]));
        sort::by(&mut self.groups, key);
        let mut names = vec![0; order.len()];
        for (new, &old) in order.iter().enumerate() {
            names[old] = new;
        }
        rename(places, &names);
    }
}

/// The distinct sizes in increasing order, and the lots, which have no room yet.
fn sizes_and_lots(mut releases: Vec<&Release>) -> (Vec<&Rational>, Vec<Lot>) {
    sort_by_number(&mut releases, |release| &release.size);
    let mut sizes = Vec::new();
    let mut sized = Vec::with_capacity(releases.len());
    for release in releases {
        if sizes.last() != Some(&&release.size) {
            sizes.push(&release.size);
        }
        sized.push((release, sizes.len() - 1));
    }
    sort_by_number(&mut sized, |(release, _)| &release.time);
    let mut lots = Vec::new();
    let mut last = vec![None; sizes.len()];
    for equal in sized.chunk_by(|a, b| a.1 == b.1 && a.0.time == b.0.time) {
        let time = equal[0].0.time.clone();
        let size = equal[0].1;
        let earlier = last[size].replace(lots.len());
        let count = equal.iter().map(|(release, _)| &release.count).sum();
        lots.push(Lot { time, size, count, earlier, room: Integer::ZERO });
    }
    (sizes, lots)
}

/// The quotient as a float, for numbers of any length.
pub(crate) fn share(part: &Integer, whole: &Integer) -> f64 {
    // About half of what a float's exponent holds, which leaves the other half to a larger part.
    const KEPT_BITS: usize = 500;
    let excess = whole.bit_len().saturating_sub(KEPT_BITS);
    (part >> excess).to_f64().value() / (whole >> excess).to_f64().value()
}

/// A stable sort. Floats do most of the work, which leaves few fractions to compare.
pub(crate) fn sort_by_number<'a, T>(items: &mut [T], key: impl Fn(&T) -> &'a Rational) {
    items.sort_by_cached_key(|item| key(item).to_f64_fast().to_bits());
    items.sort_by_key(key);
}

fn too_many_parts() -> OptError {
    OptError::TooLarge(format!(
        "the optimum takes at most {MAX_PARTS} releases and stretches of equal blocks together"
    ))
}

/// The greatest common divisor of the sizes.
fn unit(sizes: &[&Rational], horizon: &Rational, parts: usize) -> Result<Rational, OptError> {
    let mut shared = Integer::ZERO;
    let mut denominator = Integer::ONE;
    let horizon_bits = horizon.numerator().bit_len();
    for size in sizes {
        shared = shared.gcd(size.numerator()).into();
        denominator = number::widen(denominator, size);
        if (denominator.bit_len() + horizon_bits).saturating_mul(parts) > MAX_BITS {
            return Err(OptError::TooLarge(format!(
                "over the sizes' common denominator, the optimum's numbers may have at most \
                 {MAX_BITS} bits in all; round the sizes to fewer digits"
            )));
        }
    }
    Ok(number::ratio(shared.max(Integer::ONE), denominator))
}

/// Sorts the blocks into groups, in order of time.
struct Grouper {
    model: Model,
    now: Rational,
    /// How many lots are released by `now`.
    released: usize,
    /// The groups since the last release.
    by_room: BTreeMap<Integer, usize>,
    places: Vec<Place>,
    parts_left: usize,
}

impl Walker<Rational> for Grouper {
    type Error = OptError;

    fn until_release(&mut self) -> Option<Rational> {
        while self.model.lots.get(self.released).is_some_and(|lot| lot.time <= self.now) {
            self.released += 1;
            self.by_room.clear();
        }
        self.model.lots.get(self.released).map(|lot| &lot.time - &self.now)
    }

    fn quiet(&mut self, blocks: &Blocks<Rational>, rounds: &Rational) -> Result<(), OptError> {
        let place = self.place(blocks, rounds.floor(), &Integer::ONE)?;
        self.now += &place.length * rounds;
        self.places.push(place);
        Ok(())
    }

    fn busy(&mut self, length: &Rational) -> Result<(), OptError> {
        self.parts_left = self.parts_left.checked_sub(1).ok_or_else(too_many_parts)?;
        let Model { unit, lots, groups, .. } = &mut self.model;
        let first = self.released;
        self.now += length;
        for lot in lots[first..].iter_mut().take_while(|lot| lot.time < self.now) {
            lot.room = ((&self.now - &lot.time) / &*unit).floor();
            self.released += 1;
        }
        self.by_room.clear();
        let round = Round::Block(groups.len());
        self.places.push(Place { length: length.clone(), count: Integer::ONE, round });
        // Before the first release, a block has nothing to send.
        let room = if first == 0 { lots[0].room.clone() } else { (length / &*unit).floor() };
        groups.push(Group { room, count: Integer::ONE, inside: first..self.released });
        Ok(())
    }
}

impl Grouper {
    /// The place of `count` rounds with no release inside, which itself comes `outer` times.
    fn place(
        &mut self,
        blocks: &Blocks<Rational>,
        count: Integer,
        outer: &Integer,
    ) -> Result<Place, OptError> {
        self.parts_left = self.parts_left.checked_sub(1).ok_or_else(too_many_parts)?;
        let (Blocks::Equal { length, .. } | Blocks::Cycle { length, .. }) = blocks;
        let room = (length / &self.model.unit).floor();
        let all = &count * outer;
        let round = match blocks {
            _ if self.released == 0 || room < self.model.weights[0] => Round::Idle,
            Blocks::Equal { .. } => {
                let groups = &mut self.model.groups;
                let inside = self.released..self.released;
                let group = *self.by_room.entry(room.clone()).or_insert_with(|| {
                    groups.push(Group { room, count: Integer::ZERO, inside });
                    groups.len() - 1
                });
                groups[group].count += all;
                Round::Block(group)
            }
            Blocks::Cycle { pattern, .. } => {
                let parts = pattern.iter().map(|part| {
                    let (Blocks::Equal { count, .. } | Blocks::Cycle { count, .. }) = part;
                    self.place(part, count.floor(), &all)
                });
                Round::Cycle(parts.collect::<Result<_, _>>()?)
            }
        };
        Ok(Place { length: length.clone(), count, round })
    }
}
