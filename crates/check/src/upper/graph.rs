//! The graph of a policy's choices while some sizes are full.
//!
//! A node says that at least some packets are pending, and gives the state of the rules. An edge
//! releases the fewest packets that lead to one choice. Whatever the adversary releases, the
//! policy's packets within a block are a path, so the graph holds every move that it has.

use rustc_hash::FxHashMap;

use super::budget::{Budget, Unfinished};
use super::choices::{Choices, State};
use super::releases::{Adversary, Releases, Unrestricted};
use super::tuning::{MAX_EDGES, STEPS_TO_ADD_EDGE};

/// One choice of the policy, after the releases that lead to it.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The position of the size that it starts.
    pub size: u32,
    /// The node once the packet is complete.
    pub completed: u32,
    /// The node in which the next block starts if the packet is jammed.
    pub jammed: u32,
}

/// What the policy has pending when it chooses, and the position of the size that it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    /// The count of each size.
    pub pending: Vec<u32>,
    /// The size that it starts.
    pub size: usize,
}

/// The graph for one set of full sizes. Its nodes are numbered in the order in which they were found.
pub struct Graph {
    sizes: Vec<i64>,
    /// Whether what is pending at a fault is remembered in the next block.
    pub(super) remembers: bool,
    caps: Vec<u32>,
    /// The counts of each node, as the digits of one number. Those of full sizes are left out.
    nodes: Vec<u64>,
    place_values: Vec<u64>,
    /// The edges of node i are those from `first_edge[i]` to `first_edge[i + 1]`.
    first_edge: Vec<u32>,
    pub(super) edges: Vec<Edge>,
    starts: Vec<u32>,
    roots: Vec<u32>,
    /// The nodes at which the policy may idle, each with the counts for that.
    idles: Vec<(u32, u64)>,
}

/// The nodes found so far.
#[derive(Default)]
struct Numbering {
    numbers: FxHashMap<(u64, State), u32>,
    /// Each node with the work in the block by which it was first reached.
    nodes: Vec<(u64, State, i64)>,
}

impl Numbering {
    fn number(&mut self, digits: u64, state: State, work: i64) -> u32 {
        *self.numbers.entry((digits, state)).or_insert_with(|| {
            self.nodes.push((digits, state, work));
            self.nodes.len() as u32 - 1
        })
    }
}

impl Graph {
    /// The graph of a proof, while the sizes in the mask `full` stand at their caps. `states` are all
    /// of [`Choices::states`], since a round may begin in any.
    ///
    /// # Errors
    /// If it is too large, or the budget ends.
    pub fn of_proof(
        choices: &mut Choices,
        states: &[State],
        full: u64,
        remembers: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Unfinished> {
        Self::build(choices, &Unrestricted, states, full, remembers, budget)
    }

    /// The graph of an adversary's moves, from each of these states with nothing pending but the
    /// full sizes.
    ///
    /// # Errors
    /// If it is too large, or the budget ends.
    pub fn build(
        choices: &mut Choices,
        adversary: &impl Adversary,
        states: &[State],
        full: u64,
        remembers: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Unfinished> {
        let mut graph = Self::empty(choices, full, remembers)?;
        let mut found = Numbering::default();
        graph.starts = states.iter().map(|s| found.number(0, choices.after_fault(*s), 0)).collect();
        graph.starts.sort_unstable();
        graph.starts.dedup();
        for state in states {
            budget.spend(STEPS_TO_ADD_EDGE)?;
            graph.roots.push(found.number(0, *state, 0));
        }

        let mut releases = Releases::new(choices, adversary);
        let mut pending = Vec::new();
        while let Some(&(digits, state, work)) = found.nodes.get(graph.nodes.len()) {
            graph.nodes.push(digits);
            if !adversary.goes_on(work) {
                graph.close_node(budget)?;
                continue;
            }
            graph.read_counts(digits, &mut pending);
            let after_fault = releases.choices.after_fault(state);
            for (choice, counts) in releases.minimal(&pending, state, budget)? {
                let released = graph.digits(counts);
                let Some((size, next)) = *choice else {
                    graph.idles.push((graph.nodes.len() as u32 - 1, released));
                    continue;
                };
                let jammed = found.number(if remembers { released } else { 0 }, after_fault, 0);
                let left = released - graph.place_values[size];
                let completed = found.number(left, next, work + graph.sizes[size]);
                graph.edges.push(Edge { size: size as u32, completed, jammed });
            }
            graph.close_node(budget)?;
        }
        Ok(graph)
    }

    fn empty(choices: &Choices, full: u64, remembers: bool) -> Result<Self, Unfinished> {
        let mut place_values = Vec::new();
        let mut next: u64 = 1;
        for (size, cap) in choices.caps().iter().enumerate() {
            let is_full = full >> size & 1 == 1;
            place_values.push(if is_full { 0 } else { next });
            next = next.checked_mul(if is_full { 1 } else { u64::from(*cap) + 1 }).ok_or_else(
                || Unfinished::TooLarge("the counts have more than 2^64 combinations".into()),
            )?;
        }
        Ok(Self {
            sizes: choices.sizes().to_vec(),
            remembers,
            caps: choices.caps().to_vec(),
            nodes: Vec::new(),
            place_values,
            first_edge: vec![0],
            edges: Vec::new(),
            starts: Vec::new(),
            roots: Vec::new(),
            idles: Vec::new(),
        })
    }

    /// Ends the list of the newest node's edges.
    fn close_node(&mut self, budget: &mut Budget<'_>) -> Result<(), Unfinished> {
        if self.edges.len() + self.idles.len() > MAX_EDGES {
            return Err(Unfinished::TooLarge(format!("a graph has more than {MAX_EDGES} edges")));
        }
        self.first_edge.push(self.edges.len() as u32);
        budget.spend(STEPS_TO_ADD_EDGE * self.edges_from(self.nodes.len() as u32 - 1).len())
    }

    fn digits(&self, counts: &[u32]) -> u64 {
        counts.iter().zip(&self.place_values).map(|(count, place)| u64::from(*count) * place).sum()
    }

    fn read_counts(&self, mut digits: u64, counts: &mut Vec<u32>) {
        counts.clear();
        for (&cap, &place) in self.caps.iter().zip(&self.place_values) {
            if place == 0 {
                counts.push(cap);
            } else {
                counts.push((digits % (u64::from(cap) + 1)) as u32);
                digits /= u64::from(cap) + 1;
            }
        }
    }

    /// The numbers of nodes and of edges.
    pub fn extent(&self) -> (usize, usize) {
        (self.nodes.len(), self.edges.len())
    }

    /// The whole sizes.
    pub fn sizes(&self) -> &[i64] {
        &self.sizes
    }

    /// The nodes in which a block may start with nothing pending but the full sizes.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// For each state that the graph was built from, its node with nothing pending but the full sizes.
    pub fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// Each node at which the policy may idle, with the fewest packets of each size for that.
    pub fn idles(&self) -> impl Iterator<Item = (u32, Vec<u32>)> {
        self.idles.iter().map(|&(node, digits)| (node, self.counts(digits)))
    }

    /// The edge with this number.
    pub fn edge(&self, number: usize) -> Edge {
        self.edges[number]
    }

    /// The numbers of the edges that leave a node.
    #[inline]
    pub fn edges_from(&self, node: u32) -> std::ops::Range<usize> {
        self.first_edge[node as usize] as usize..self.first_edge[node as usize + 1] as usize
    }

    /// The counts at a node.
    pub fn pending(&self, node: u32) -> Vec<u32> {
        self.counts(self.nodes[node as usize])
    }

    fn counts(&self, digits: u64) -> Vec<u32> {
        let mut counts = Vec::new();
        self.read_counts(digits, &mut counts);
        counts
    }

    /// The decision that an edge stands for.
    pub fn decision(&self, edge: usize) -> Decision {
        let Edge { size, completed, .. } = self.edges[edge];
        let mut pending = self.pending(completed);
        pending[size as usize] += u32::from(self.place_values[size as usize] > 0);
        Decision { pending, size: size as usize }
    }
}
