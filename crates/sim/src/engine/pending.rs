//! The pending packets, and a scan over them that can skip a range of sizes at once.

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

/// Pending packets that a rule can choose from.
pub(super) trait Stock<N> {
    /// Offers spans in the order of preference, each split until it is a single size or skipped.
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit);
}

/// A short list of sizes in increasing order, each with its pending count.
impl<N: Scalar> Stock<N> for [(N, N)] {
    #[inline]
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit) {
        let mut offer = |i: usize, below: &N, volume: &N| {
            let size = &self[i].0;
            let span = Span { range: i..i + 1, least_size: size, most_size: size, below, volume };
            matches!(visit(&span), Visit::Stop)
        };
        let volumes = self.iter().map(|(size, count)| size.times(count));
        let mut below = N::zero();
        if pick == Pick::Smallest {
            for (i, volume) in volumes.enumerate() {
                if offer(i, &below, &volume) {
                    return;
                }
                below = below.plus(&volume);
            }
        } else {
            below = volumes.clone().fold(below, |sum, volume| sum.plus(&volume));
            for (i, volume) in volumes.enumerate().rev() {
                below = below.minus(&volume);
                if offer(i, &below, &volume) {
                    return;
                }
            }
        }
    }
}

/// Pending packets of any number of sizes, in a tree of totals.
#[derive(Clone, Debug)]
pub(super) struct Pending<N> {
    pub(super) sizes: Vec<N>,
    /// The total size under each node. A node's left child follows it, and then its right child's
    /// subtree follows the left one's.
    volumes: Vec<N>,
}

/// A node of the tree and the sizes under it.
type Node = (usize, Range<usize>);

fn children((node, range): &Node) -> [Node; 2] {
    let middle = range.start.midpoint(range.end);
    [(node + 1, range.start..middle), (node + 2 * (middle - range.start), middle..range.end)]
}

impl<N: Scalar> Pending<N> {
    pub(super) fn new(sizes: Vec<N>) -> Self {
        Self { volumes: vec![N::zero(); 2 * sizes.len()], sizes }
    }

    /// The nodes from the root down to one size.
    fn path(&self, size: usize) -> impl Iterator<Item = usize> + use<N> {
        let down = move |node: &Node| {
            let mut below = children(node).into_iter().filter(|_| node.1.len() > 1);
            below.find(|(_, range)| range.contains(&size))
        };
        std::iter::successors(Some((0, 0..self.sizes.len())), down).map(|(node, _)| node)
    }

    /// The total size of the pending packets of one size.
    pub(super) fn volume(&self, size: usize) -> &N {
        &self.volumes[self.path(size).last().unwrap_or_default()]
    }

    /// Adds packets, or takes them away if `count` is negative.
    pub(super) fn add(&mut self, size: usize, count: &N) {
        let volume = self.sizes[size].times(count);
        for node in self.path(size) {
            self.volumes[node] = self.volumes[node].plus(&volume);
        }
    }

    /// Returns whether the scan was stopped.
    fn descend(
        &self,
        node: &Node,
        below: &N,
        pick: Pick,
        visit: &mut impl FnMut(&Span<'_, N>) -> Visit,
    ) -> bool {
        let range = node.1.clone();
        let (least_size, most_size) = (&self.sizes[range.start], &self.sizes[range.end - 1]);
        match visit(&Span { range, least_size, most_size, below, volume: &self.volumes[node.0] }) {
            Visit::Stop => true,
            Visit::Split if node.1.len() > 1 => {
                let [left, right] = children(node);
                let middle = below.plus(&self.volumes[left.0]);
                let mut halves = [(left, below), (right, &middle)];
                if pick == Pick::Largest {
                    halves.reverse();
                }
                halves.iter().any(|(half, below)| self.descend(half, below, pick, visit))
            }
            _ => false,
        }
    }
}

impl<N: Scalar> Stock<N> for Pending<N> {
    fn scan(&self, pick: Pick, visit: &mut impl FnMut(&Span<'_, N>) -> Visit) {
        if !self.sizes.is_empty() {
            self.descend(&(0, 0..self.sizes.len()), &N::zero(), pick, visit);
        }
    }
}
