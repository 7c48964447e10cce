//! The pending packets, and a scan over them that can skip a range of sizes at once.
//!
//! A size's **volume** is the total size of its pending packets. Each node of the tree holds the sum
//! of the volumes under it, so a scan knows what is pending below any range without adding it up.

use std::ops::Range;

use crate::Scalar;
use crate::policy::Pick;

/// A range of sizes, with bounds on what a condition can see of any candidate in it.
pub(super) struct Span<'a, N> {
    pub(super) range: Range<usize>,
    pub(super) least_size: &'a N,
    pub(super) most_size: &'a N,
    /// The total size pending below the range, and within it.
    pub(super) below: &'a N,
    pub(super) volume: &'a N,
}

pub(super) enum Visit {
    Skip,
    Split,
    Stop,
}

/// The packet that a rule starts.
pub(super) struct Choice<N> {
    pub(super) index: usize,
    pub(super) size: N,
    pub(super) below: N,
    pub(super) volume: N,
}

impl<N: Scalar> Choice<N> {
    #[inline]
    pub(super) fn span(&self) -> Span<'_, N> {
        let Self { index, size, below, volume } = self;
        Span { range: *index..index + 1, least_size: size, most_size: size, below, volume }
    }

    /// How many packets of this size are pending, or `limit` if that is less.
    #[inline]
    pub(super) fn at_most(&self, limit: N) -> N {
        if limit == N::one() || self.volume == self.size {
            return N::one();
        }
        limit.min(self.volume.over_floor(&self.size))
    }
}

/// Pending packets that a rule can choose from.
pub(super) trait Candidates<N: Scalar> {
    /// Offers spans in the order of preference, each split until it is a single size or skipped.
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit);

    /// The preferred pending size that passes a test, which passes every span around it too.
    #[inline]
    fn find(&self, pick: Pick, possible: impl Fn(&Span<'_, N>) -> bool) -> Option<Choice<N>> {
        let mut found = None;
        self.scan(pick, &mut |span| {
            if *span.volume <= N::zero() || !possible(span) {
                return Visit::Skip;
            }
            if span.range.len() > 1 {
                return Visit::Split;
            }
            found = Some(Choice {
                index: span.range.start,
                size: span.least_size.clone(),
                below: span.below.clone(),
                volume: span.volume.clone(),
            });
            Visit::Stop
        });
        found
    }
}

/// A short list of sizes in increasing order, each with its pending count.
impl<N: Scalar> Candidates<N> for [(N, N)] {
    #[inline]
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit) {
        scan_short(self, |(size, count)| size.times(count), pick, visit);
    }
}

/// A short list of sizes in increasing order, each with its volume.
pub(super) struct Held<'a, N>(pub(super) &'a [(N, N)]);

impl<N: Scalar> Candidates<N> for Held<'_, N> {
    #[inline]
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit) {
        scan_short(self.0, |(_, volume)| volume.clone(), pick, visit);
    }
}

/// Offers each size of a short list by itself.
#[inline]
fn scan_short<N: Scalar>(
    entries: &[(N, N)],
    volume_of: impl Fn(&(N, N)) -> N,
    pick: Pick,
    visit: &mut impl FnMut(&Span<'_, N>) -> Visit,
) {
    let is_upwards = pick == Pick::Smallest;
    let all = || entries.iter().fold(N::zero(), |sum, entry| sum.plus(&volume_of(entry)));
    let mut below = if is_upwards { N::zero() } else { all() };
    for step in 0..entries.len() {
        let i = if is_upwards { step } else { entries.len() - 1 - step };
        let size = &entries[i].0;
        let volume = &volume_of(&entries[i]);
        if !is_upwards {
            below = below.minus(volume);
        }
        let span =
            Span { range: i..i + 1, least_size: size, most_size: size, below: &below, volume };
        if let Visit::Stop = visit(&span) {
            return;
        }
        if is_upwards {
            below = below.plus(volume);
        }
    }
}

/// Pending packets of any number of sizes, in a tree of totals.
#[derive(Clone, Debug)]
pub(super) struct Pending<N> {
    pub(super) sizes: Vec<N>,
    /// The total size under each node, a level at a time, so that the top levels stay in cache.
    volumes: Vec<N>,
}

/// A node of the tree, and the sizes under it.
#[derive(Clone, Copy)]
struct Subtree {
    at: usize,
    start: usize,
    length: usize,
}

impl Subtree {
    fn root(length: usize) -> Self {
        Self { at: 0, start: 0, length }
    }

    /// The upper or the lower half. Which it is cannot be predicted, so this does not branch.
    #[inline]
    fn half(self, upper: bool) -> Self {
        let upper = usize::from(upper);
        Self {
            at: 2 * self.at + 1 + upper,
            start: self.start + ((self.length / 2) & upper.wrapping_neg()),
            length: (self.length + upper) / 2,
        }
    }

    /// The nodes from this one down to one size.
    #[inline]
    fn path(self, size: usize) -> impl Iterator<Item = usize> {
        let down = move |node: &Self| {
            (node.length > 1).then(|| node.half(size >= node.start + node.length / 2))
        };
        std::iter::successors(Some(self), down).map(|node| node.at)
    }
}

impl<N: Scalar> Pending<N> {
    pub(super) fn new(sizes: Vec<N>) -> Self {
        Self { volumes: vec![N::zero(); 2 * sizes.len().next_power_of_two()], sizes }
    }

    /// The total size of the pending packets of one size.
    pub(super) fn volume(&self, size: usize) -> &N {
        &self.volumes[Subtree::root(self.sizes.len()).path(size).last().unwrap_or_default()]
    }

    /// Adds packets, or takes them away if `count` is negative.
    pub(super) fn add(&mut self, size: usize, count: &N) {
        let volume = self.sizes[size].times(count);
        for at in Subtree::root(self.sizes.len()).path(size) {
            self.volumes[at] = self.volumes[at].plus(&volume);
        }
    }

    #[inline]
    fn span<'a>(&'a self, node: Subtree, below: &'a N) -> Span<'a, N> {
        let range = node.start..node.start + node.length;
        let volume = &self.volumes[node.at];
        let (least_size, most_size) = (&self.sizes[range.start], &self.sizes[range.end - 1]);
        Span { range, least_size, most_size, below, volume }
    }

    /// Returns whether the scan was stopped.
    fn descend(
        &self,
        node: Subtree,
        below: &N,
        pick: Pick,
        visit: &mut impl FnMut(&Span<'_, N>) -> Visit,
    ) -> bool {
        match visit(&self.span(node, below)) {
            Visit::Stop => true,
            Visit::Split if node.length > 1 => {
                let middle = below.plus(&self.volumes[node.half(false).at]);
                [pick == Pick::Largest, pick != Pick::Largest].into_iter().any(|upper| {
                    self.descend(node.half(upper), if upper { &middle } else { below }, pick, visit)
                })
            }
            _ => false,
        }
    }

    /// [`Candidates::find`] under a node that is not empty. Among many sizes few are pending, so it
    /// tests only the nodes with packets in both halves.
    fn first(
        &self,
        mut node: Subtree,
        mut below: N,
        pick: Pick,
        possible: &impl Fn(&Span<'_, N>) -> bool,
    ) -> Option<Choice<N>> {
        loop {
            let volume = &self.volumes[node.at];
            while node.length > 1
                && let lower = &self.volumes[node.half(false).at]
                && (*lower == N::zero()) | (lower == volume)
            {
                node = node.half(lower != volume);
            }
            if !possible(&self.span(node, &below)) {
                return None;
            }
            if node.length == 1 {
                let size = self.sizes[node.start].clone();
                let volume = volume.clone();
                return Some(Choice { index: node.start, size, below, volume });
            }
            let mut preferred = below.plus(&self.volumes[node.half(false).at]);
            if pick == Pick::Smallest {
                std::mem::swap(&mut preferred, &mut below);
            }
            let found = self.first(node.half(pick == Pick::Largest), preferred, pick, possible);
            if found.is_some() {
                return found;
            }
            node = node.half(pick != Pick::Largest);
        }
    }
}

impl<N: Scalar> Candidates<N> for Pending<N> {
    fn find(&self, pick: Pick, possible: impl Fn(&Span<'_, N>) -> bool) -> Option<Choice<N>> {
        if self.volumes[0] == N::zero() {
            return None;
        }
        self.first(Subtree::root(self.sizes.len()), N::zero(), pick, &possible)
    }

    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit) {
        if !self.sizes.is_empty() {
            self.descend(Subtree::root(self.sizes.len()), &N::zero(), pick, visit);
        }
    }
}
