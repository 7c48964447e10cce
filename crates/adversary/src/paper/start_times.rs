//! Decides exactly whether any algorithm's first start times τ_1, …, τ_k meet some conditions.
//!
//! Packets do not overlap, so τ_i < τ_j means τ_i + ℓ_i/s ≤ τ_j: an edge of a graph. All other
//! facts bound one τ_i by a constant. Without a cycle, longest paths give the earliest solution,
//! and if that misses an upper bound then every solution does. "Any of" is split into its facts.

use jamsearch_sim::{Integer, Scalar, sort};
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

use super::rule::{Condition, Fact};
use crate::Surd;

/// Packets of one size that an algorithm starts back to back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// When the first starts, from the start of the block.
    pub time: Surd,
    /// The index i of their size ℓ_i.
    pub size: usize,
    /// How many there are.
    pub count: Integer,
}

/// A set of behaviours.
#[derive(Clone)]
pub(super) struct StartTimes<'a> {
    /// ℓ_i/s.
    durations: &'a [Surd],
    order: DiGraph<(), ()>,
    earliest: Vec<Surd>,
    /// Upper bounds: the size, the time, and whether that time itself is allowed.
    deadlines: Vec<(usize, Surd, bool)>,
    /// Lists of facts of which one must hold.
    choices: Vec<Vec<Fact>>,
    empty: bool,
}

impl<'a> StartTimes<'a> {
    /// Every behaviour.
    pub(super) fn new(durations: &'a [Surd]) -> Self {
        let mut order = DiGraph::new();
        for _ in durations {
            order.add_node(());
        }
        let earliest = vec![Surd::zero(); durations.len()];
        Self { durations, order, earliest, deadlines: vec![], choices: vec![], empty: false }
    }

    /// Those that meet a condition.
    pub(super) fn with(&self, condition: Condition) -> Self {
        let mut narrowed = self.clone();
        match condition {
            Condition::All(facts) => narrowed.assume(facts),
            Condition::Any(facts) => narrowed.choices.push(facts),
        }
        narrowed
    }

    /// Those that complete a packet of size ℓ_i by `time`.
    pub(super) fn completing(&self, i: usize, time: &Surd) -> Self {
        let mut narrowed = self.clone();
        narrowed.deadlines.push((i, time - &self.durations[i], true));
        narrowed.empty |= narrowed.misses_a_deadline();
        narrowed
    }

    fn assume(&mut self, facts: Vec<Fact>) {
        let mut moved = vec![false; self.earliest.len()];
        for fact in facts {
            match fact {
                Fact::Before(i, time) => self.deadlines.push((i, time, false)),
                Fact::NotBefore(i, time) => moved[i] |= self.delay(i, &time),
                Fact::Precedes(i, j) => {
                    self.order.add_edge(NodeIndex::new(i), NodeIndex::new(j), ());
                    moved[j] |= self.delay(j, &self.end(i));
                }
            }
        }
        let Ok(sorted) = toposort(&self.order, None) else {
            self.empty = true;
            return;
        };
        for node in sorted {
            if moved[node.index()] {
                let end = self.end(node.index());
                let mut later = self.order.neighbors(node).detach();
                while let Some(next) = later.next_node(&self.order) {
                    moved[next.index()] |= self.delay(next.index(), &end);
                }
            }
        }
        self.empty |= self.misses_a_deadline();
    }

    fn end(&self, i: usize) -> Surd {
        &self.earliest[i] + &self.durations[i]
    }

    /// Returns whether that changed anything.
    fn delay(&mut self, i: usize, time: &Surd) -> bool {
        let later = *time > self.earliest[i];
        if later {
            self.earliest[i] = time.clone();
        }
        later
    }

    fn misses_a_deadline(&self) -> bool {
        self.deadlines.iter().any(|(i, time, allowed)| {
            if *allowed { self.earliest[*i] > *time } else { self.earliest[*i] >= *time }
        })
    }

    /// One of the behaviours, if there is any. It lists the packets that cannot be put off; the
    /// algorithm idles between them and starts the other sizes much later.
    pub(super) fn example(mut self) -> Option<Vec<Start>> {
        if self.empty {
            return None;
        }
        let facts = match self.choices.pop() {
            Some(facts) => facts,
            None => {
                let urgent = self.urgent();
                let overlaps = |pair: &&[usize]| self.end(pair[0]) > self.earliest[pair[1]];
                let Some(&[i, j]) = urgent.windows(2).find(overlaps) else {
                    let start = |size: usize| Start {
                        time: self.earliest[size].clone(),
                        size,
                        count: Integer::ONE,
                    };
                    return Some(urgent.into_iter().map(start).collect());
                };
                vec![Fact::Precedes(i, j), Fact::Precedes(j, i)]
            }
        };
        facts.into_iter().find_map(|fact| self.with(Condition::All(vec![fact])).example())
    }

    /// The sizes with an upper bound and those that must precede them, earliest first.
    fn urgent(&self) -> Vec<usize> {
        let backwards = petgraph::visit::Reversed(&self.order);
        let mut search = petgraph::visit::Dfs::empty(backwards);
        search.stack.extend(self.deadlines.iter().map(|(i, ..)| NodeIndex::new(*i)));
        let mut urgent: Vec<usize> =
            std::iter::from_fn(|| search.next(backwards)).map(NodeIndex::index).collect();
        sort::by_key(&mut urgent, |i| &self.earliest[*i]);
        urgent
    }
}
