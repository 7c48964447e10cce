//! What a stretch of a run did, and how often it would do the same again.
//!
//! Each repetition starts from a state that has moved by the same **drift**: in the pending packets,
//! the totals, the work and the registers. A repetition acts the same while every margin survives
//! the drift, and moves the state alike if the registers that it sets end with the same drift.

use std::collections::BTreeMap;

use super::Piece;
use super::margins::{Gauge, Margins, Terms};
use crate::{Scalar, sort};

/// How many of `value`, `value + slope`, … in a row are above 0 (`strict`) or at least 0, given
/// that the first is. `None` stands for all of them.
#[inline]
pub(super) fn steps_while<N: Scalar>(value: &N, slope: &N, strict: bool) -> Option<N> {
    (*slope < N::zero()).then(|| {
        let fall = slope.negated();
        if strict { value.over_ceil(&fall) } else { value.over_floor(&fall).plus(&N::one()) }
    })
}

/// The value, or with a modulus its remainder from half the modulus below 0 to just under half
/// above. A value and its negative thus never both come out above 0.
#[inline]
pub(super) fn nearest_to_zero<N: Scalar>(value: N, modulus: Option<&N>) -> N {
    let Some(modulus) = modulus else {
        return value;
    };
    let remainder = value.modulo(modulus);
    if remainder.plus(&remainder) < *modulus { remainder } else { remainder.minus(modulus) }
}

/// The packets of one size that a stretch released and completed.
#[derive(Clone, Debug)]
pub(super) struct Flow<N> {
    pub(super) released: N,
    pub(super) completed: N,
}

/// A stretch of a run, from [`Machine::record`](super::Machine::record).
#[derive(Clone, Debug)]
#[must_use = "an enclosing record or trace misses this stretch unless it is committed"]
pub struct Record<N> {
    pub(super) margins: Margins<N>,
    pub(super) flows: BTreeMap<usize, Flow<N>>,
    /// How it changed each value in the memory.
    pub(super) shift: Vec<N>,
    pub(super) pieces: Vec<Piece<N>>,
}

impl<N: Scalar> Record<N> {
    pub(super) fn new() -> Self {
        Self {
            margins: Margins::new(),
            flows: BTreeMap::new(),
            shift: Vec::new(),
            pieces: Vec::new(),
        }
    }

    pub(super) fn add_flow(&mut self, size: usize, released: &N, completed: &N) {
        let flow = self
            .flows
            .entry(size)
            .or_insert_with(|| Flow { released: N::zero(), completed: N::zero() });
        flow.released = flow.released.plus(released);
        flow.completed = flow.completed.plus(completed);
    }

    /// Adds the stretch that came straight after this one.
    #[inline(never)]
    pub fn append(&mut self, later: Self) {
        self.margins.merge(later.margins);
        for (size, flow) in &later.flows {
            self.add_flow(*size, &flow.released, &flow.completed);
        }
        add(&mut self.shift, &later.shift);
        self.pieces.extend(later.pieces);
    }

    /// Becomes the record of this stretch followed by `more` repetitions of it.
    pub(super) fn stretch(&mut self, more: &N, sizes: &[N]) {
        let drift = Drift::of([&*self], sizes);
        for (gauge, value) in &mut self.margins.lowest {
            *value = value.plus(&drift.slope(gauge).min(N::zero()).times(more));
        }
        self.margins.cover_repetitions();
        let times = more.plus(&N::one());
        for flow in self.flows.values_mut() {
            flow.released = flow.released.times(&times);
            flow.completed = flow.completed.times(&times);
        }
        for change in &mut self.shift {
            *change = change.times(&times);
        }
        if !self.pieces.is_empty() {
            self.pieces = vec![Piece::Repeat { times, pieces: std::mem::take(&mut self.pieces) }];
        }
    }
}

fn add<N: Scalar>(sums: &mut Vec<N>, values: &[N]) {
    if sums.len() < values.len() {
        sums.resize(values.len(), N::zero());
    }
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum = sum.plus(value);
    }
}

/// How one repetition changes the state.
struct Drift<N> {
    /// Each size, with the change in the total size pending up to it.
    pending: Vec<(usize, N)>,
    memory: Vec<N>,
}

impl<N: Scalar> Drift<N> {
    fn of<'a>(records: impl IntoIterator<Item = &'a Record<N>>, sizes: &[N]) -> Self
    where
        N: 'a,
    {
        let change = |(&size, flow): (&usize, &Flow<N>)| {
            (size, flow.released.minus(&flow.completed).times(&sizes[size]))
        };
        let mut pending = Vec::new();
        let mut memory = Vec::new();
        for record in records {
            pending.extend(record.flows.iter().map(change));
            add(&mut memory, &record.shift);
        }
        sort::by_key(&mut pending, |(size, _)| *size);
        for i in 1..pending.len() {
            pending[i].1 = pending[i].1.plus(&pending[i - 1].1);
        }
        Self { pending, memory }
    }

    fn below(&self, end: usize) -> N {
        let before = self.pending.partition_point(|(size, _)| *size < end).checked_sub(1);
        before.map_or_else(N::zero, |i| self.pending[i].1.clone())
    }

    fn within(&self, start: usize, end: usize) -> N {
        self.below(end).minus(&self.below(start))
    }

    fn of_terms(&self, terms: &Terms<N>) -> N {
        let pending =
            terms.pending.iter().map(|((start, end), by)| self.within(*start, *end).times(by));
        let kept = terms.kept.iter().map(|(i, weight)| self.memory[*i].times(weight));
        pending.chain(kept).fold(N::zero(), |sum, part| sum.plus(&part))
    }

    fn slope(&self, gauge: &Gauge<N>) -> N {
        let slope = self.within(gauge.start, gauge.end).times(&gauge.weight);
        let Some(reach) = &gauge.reach else {
            return slope;
        };
        nearest_to_zero(slope.plus(&self.of_terms(&reach.terms)), reach.modulus.as_ref())
    }

    /// Becomes the drift after a stretch that has set registers.
    fn follow(&mut self, margins: &Margins<N>) {
        let set: Vec<_> = margins.origins.iter().map(|(i, to)| (*i, self.of_terms(to))).collect();
        for (register, drift) in set {
            self.memory[register] = drift;
        }
    }
}

/// How many more times, up to `limit`, consecutive records that end now would repeat unchanged.
pub(super) fn repeats<'a, N: Scalar + 'a>(
    records: impl Iterator<Item = &'a Record<N>> + Clone,
    sizes: &[N],
    mut limit: N,
) -> N {
    let mut drift = Drift::of(records.clone(), sizes);
    let at_start = drift.memory.clone();
    for record in records {
        for (gauge, value) in &record.margins.lowest {
            if limit == N::zero() {
                return limit;
            }
            if let Some(steps) = steps_while(value, &drift.slope(gauge), gauge.strict) {
                limit = limit.min(steps.minus(&N::one()));
            }
        }
        drift.follow(&record.margins);
    }
    if drift.memory == at_start { limit } else { N::zero() }
}
