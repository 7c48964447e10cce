//! How far the state before a stretch could move, with every decision in it staying the same.
//!
//! A **gauge** is a linear quantity that a decision compared with 0, and its **margin** is the lowest
//! value that it had. Gauges are written in the state at the start of the stretch, so a register that
//! has been set is replaced by its **origin**, the terms that it was set from. After
//! `base = total_work`, the gauge `total_work - base - size` does not move with the total work.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::{Scalar, sort};

/// A linear expression in the state, without its constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Terms<N> {
    /// The start and end of ranges of sizes, each with the weight of the total pending in it.
    pub(super) pending: Vec<((usize, usize), N)>,
    /// Positions in the memory, each with its weight.
    pub(super) kept: Vec<(usize, N)>,
}

impl<N: Scalar> Terms<N> {
    fn add(&mut self, other: &Self, factor: &N) {
        self.pending.extend(other.pending.iter().map(|(range, by)| (*range, by.times(factor))));
        self.kept.extend(other.kept.iter().map(|(position, by)| (*position, by.times(factor))));
    }

    /// Replaces each register that has an origin by it, and collects like terms.
    fn substitute(&mut self, origins: &BTreeMap<usize, Self>) {
        for (position, weight) in std::mem::take(&mut self.kept) {
            match origins.get(&position) {
                Some(origin) => self.add(origin, &weight),
                None => self.kept.push((position, weight)),
            }
        }
        collect(&mut self.pending);
        collect(&mut self.kept);
    }
}

fn collect<K: Copy + Ord, N: Scalar>(terms: &mut Vec<(K, N)>) {
    sort::by_key(terms, |(key, _)| *key);
    terms.dedup_by(|later, earlier| {
        if later.0 == earlier.0 {
            earlier.1 = earlier.1.plus(&later.1);
        }
        later.0 == earlier.0
    });
    terms.retain(|(_, weight)| *weight != N::zero());
}

/// A quantity that moves by `weight` with each unit of total size pending in a range of sizes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gauge<N> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) weight: N,
    pub(super) strict: bool,
    pub(super) reach: Option<Box<Reach<N>>>,
}

/// What else moves a gauge of a list of rules.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach<N> {
    pub(super) terms: Terms<N>,
    /// Moving by a multiple of this does not count.
    pub(super) modulus: Option<N>,
}

impl<N: Scalar> Gauge<N> {
    pub(super) fn new(
        sizes: Range<usize>,
        weight: N,
        strict: bool,
        reach: Option<Box<Reach<N>>>,
    ) -> Self {
        // Gauges that move alike are one gauge, whichever sizes they were noted for.
        let sizes = if weight == N::zero() { 0..0 } else { sizes };
        Self { start: sizes.start, end: sizes.end, weight, strict, reach }
    }

    fn can_move(&self) -> bool {
        let reaches = |Reach { terms, .. }: &Reach<N>| terms.pending.len() + terms.kept.len() > 0;
        self.start < self.end || self.reach.as_deref().is_some_and(reaches)
    }
}

/// The margins of a stretch. Every decision stays the same while all stay above 0, or at least 0 for
/// the gauges that are not strict.
#[derive(Clone, Debug)]
pub(super) struct Margins<N> {
    pub(super) lowest: BTreeMap<Gauge<N>, N>,
    /// The origin of each register that has been set, by its position in the memory.
    pub(super) origins: BTreeMap<usize, Terms<N>>,
}

impl<N: Scalar> Margins<N> {
    pub(super) fn new() -> Self {
        Self { lowest: BTreeMap::new(), origins: BTreeMap::new() }
    }

    /// Notes a reading of a gauge that is written in the present state.
    pub(super) fn note(&mut self, mut gauge: Gauge<N>, value: N) {
        if let Some(reach) = &mut gauge.reach
            && !self.origins.is_empty()
        {
            reach.terms.substitute(&self.origins);
        }
        if gauge.can_move() {
            let lowest = self.lowest.entry(gauge).or_insert_with(|| value.clone());
            if value < *lowest {
                *lowest = value;
            }
        }
    }

    /// Notes that `change`, written in the present state, is added to a register.
    pub(super) fn note_change(&mut self, register: usize, mut change: Terms<N>) {
        change.kept.push((register, N::one()));
        change.substitute(&self.origins);
        self.origins.insert(register, change);
    }

    /// Notes a fault. A stretch with a fault has started at one, so its registers are 0 again.
    pub(super) fn note_fault(&mut self) {
        self.origins.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.lowest.len()
    }

    /// Adds the margins of the stretch that came straight after this one.
    pub(super) fn merge(&mut self, mut later: Self) {
        for (gauge, value) in later.lowest {
            self.note(gauge, value);
        }
        for origin in later.origins.values_mut() {
            origin.substitute(&self.origins);
        }
        self.origins.extend(later.origins);
    }

    /// Makes the margins hold for repetitions of the stretch too. Those read the registers as the
    /// first run has set them, and all read them alike if setting them again moves them no further.
    pub(super) fn cover_repetitions(&mut self) {
        if self.origins.is_empty() {
            return;
        }
        let mut again = Self { lowest: self.lowest.clone(), origins: BTreeMap::new() };
        for (register, origin) in &self.origins {
            for sign in [N::one(), N::int(-1)] {
                let kept = vec![(*register, sign.negated())];
                let mut terms = Terms { pending: Vec::new(), kept };
                terms.add(origin, &sign);
                let reach = Some(Box::new(Reach { terms, modulus: None }));
                again.note(Gauge::new(0..0, N::zero(), false, reach), N::zero());
            }
        }
        self.merge(again);
    }
}
