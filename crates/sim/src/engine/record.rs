//! What a stretch of a run did, and how often it would do the same again.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Piece;
use crate::Scalar;

/// How many of `value`, `value + slope`, … in a row are above 0 (`strict`) or at least 0, given
/// that the first is. `None` stands for all of them.
#[inline]
pub(super) fn steps_while<N: Scalar>(value: &N, slope: &N, strict: bool) -> Option<N> {
    (*slope < N::zero()).then(|| match strict {
        true => value.over_ceil(&slope.negated()),
        false => value.over_floor(&slope.negated()).plus(&N::one()),
    })
}

/// A quantity that moves by `weight` with each unit of total size pending in a range of sizes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Gauge<N> {
    start: usize,
    end: usize,
    weight: N,
    strict: bool,
}

/// The lowest reading of each gauge. Every decision stays the same while all stay above 0, or at
/// least 0 for those that are not strict.
#[derive(Clone, Debug)]
pub(super) struct Margins<N>(BTreeMap<Gauge<N>, N>);

impl<N: Scalar> Margins<N> {
    pub(super) fn note(&mut self, range: Range<usize>, weight: N, strict: bool, value: N) {
        if !range.is_empty() && weight != N::zero() {
            self.lower(Gauge { start: range.start, end: range.end, weight, strict }, value);
        }
    }

    fn lower(&mut self, gauge: Gauge<N>, value: N) {
        let lowest = self.0.entry(gauge).or_insert_with(|| value.clone());
        if value < *lowest {
            *lowest = value;
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        for (gauge, value) in other.0 {
            self.lower(gauge, value);
        }
    }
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
    pub(super) pieces: Vec<Piece<N>>,
}

impl<N: Scalar> Record<N> {
    pub(super) fn new() -> Self {
        Self { margins: Margins(BTreeMap::new()), flows: BTreeMap::new(), pieces: Vec::new() }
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
    pub fn append(&mut self, later: Self) {
        self.margins.merge(later.margins);
        for (size, flow) in &later.flows {
            self.add_flow(*size, &flow.released, &flow.completed);
        }
        self.pieces.extend(later.pieces);
    }

    /// Becomes the record of this stretch followed by `more` repetitions of it.
    pub(super) fn stretch(&mut self, more: &N, sizes: &[N]) {
        let drift = Drift::of([&*self], sizes);
        for (gauge, value) in &mut self.margins.0 {
            *value = value.plus(&drift.slope(gauge).min(N::zero()).times(more));
        }
        let times = more.plus(&N::one());
        for flow in self.flows.values_mut() {
            flow.released = flow.released.times(&times);
            flow.completed = flow.completed.times(&times);
        }
        if !self.pieces.is_empty() {
            self.pieces = vec![Piece::Repeat { times, pieces: std::mem::take(&mut self.pieces) }];
        }
    }
}

/// How one repetition changes the total size pending: each size with the sum up to it.
struct Drift<N>(Vec<(usize, N)>);

impl<N: Scalar> Drift<N> {
    fn of<'a>(records: impl IntoIterator<Item = &'a Record<N>>, sizes: &[N]) -> Self
    where
        N: 'a,
    {
        let flows = records.into_iter().flat_map(|record| &record.flows);
        let change = |(&size, flow): (&usize, &Flow<N>)| {
            (size, flow.released.minus(&flow.completed).times(&sizes[size]))
        };
        let mut sums: Vec<(usize, N)> = flows.map(change).collect();
        sums.sort_by_key(|(size, _)| *size);
        for i in 1..sums.len() {
            sums[i].1 = sums[i].1.plus(&sums[i - 1].1);
        }
        Self(sums)
    }

    fn below(&self, end: usize) -> N {
        let before = self.0.partition_point(|(size, _)| *size < end).checked_sub(1);
        before.map_or_else(N::zero, |i| self.0[i].1.clone())
    }

    fn slope(&self, gauge: &Gauge<N>) -> N {
        self.below(gauge.end).minus(&self.below(gauge.start)).times(&gauge.weight)
    }
}

/// How many more times, up to `limit`, consecutive records that end now would repeat unchanged.
pub(super) fn repeats<'a, N: Scalar + 'a>(
    records: impl Iterator<Item = &'a Record<N>> + Clone,
    sizes: &[N],
    mut limit: N,
) -> N {
    let drift = Drift::of(records.clone(), sizes);
    for (gauge, value) in records.flat_map(|record| &record.margins.0) {
        if limit == N::zero() {
            break;
        }
        if let Some(steps) = steps_while(value, &drift.slope(gauge), gauge.strict) {
            limit = limit.min(steps.minus(&N::one()));
        }
    }
    limit
}
