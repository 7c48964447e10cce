//! Valid bids in words, and their decision tree.

use jamsearch_sim::Rational;

use super::Bids;
use crate::certificate::NoVerdict;
use crate::words::decision_tree::{self, DRAWN_NODES, MAX_DEPTH, Node, PRINTED_NODES};
use crate::words::{LISTED_SIZES, name, quotient, short, size_table};

const STRATEGY: &str = "\nAt each fault the adversary sends one packet, and then releases it again. It takes a\n\
    size during which the algorithm completes nothing as large. Read with the largest size first,\n\
    the algorithm's pending counts rise in every block, so its backlog grows without bound.\n";

impl Bids {
    /// The sizes of valid bids, what the adversary does with them, and its decision tree if that is
    /// small.
    #[doc(hidden)]
    pub fn explain(&self) -> String {
        let rows = self.sizes.iter().enumerate().map(|(i, size)| {
            let step = i.checked_sub(1).map(|before| quotient(size, &self.sizes[before]));
            [name(i), short(size), step.unwrap_or_default()]
        });
        let footnote =
            "Only records are listed: a packet no larger than an earlier one only adds work.";
        size_table(["", "size", "≈ size/previous"], rows)
            + STRATEGY
            + &decision_tree::text(self.tree(PRINTED_NODES), footnote)
    }

    /// The decision tree of valid bids for Graphviz, unless it is too large.
    #[doc(hidden)]
    pub fn dot(&self) -> Result<String, NoVerdict> {
        let listed = self.sizes.iter().enumerate().take(LISTED_SIZES);
        let legend: Vec<String> =
            listed.map(|(i, size)| format!("{} = {}", name(i), short(size))).collect();
        decision_tree::dot(self.tree(DRAWN_NODES), &self.speed, &legend)
    }

    /// The tree, unless it has more than `most` nodes.
    fn tree(&self, most: usize) -> Option<Node> {
        self.node(Rational::ZERO, 0, 0, &mut (most - 1))
    }

    /// The node at which the adversary threatens the size at `bid`, after `depth` records. A smaller
    /// packet changes nothing but to delay the next record, so it gets no node.
    fn node(
        &self,
        work: Rational,
        bid: usize,
        depth: usize,
        nodes_left: &mut usize,
    ) -> Option<Node> {
        if depth > MAX_DEPTH {
            return None;
        }
        let deadline = &self.sizes[bid] * &self.speed;
        let mut node = Node { work, load: vec![(bid, 1)], deadline, children: Vec::new() };
        for (size, next) in self.sizes.iter().enumerate().skip(bid) {
            let work = &node.work + next;
            if work > node.deadline {
                break;
            }
            *nodes_left = nodes_left.checked_sub(1)?;
            node.children.push((size, self.node(work, size + 1, depth + 1, nodes_left)?));
        }
        Some(node)
    }
}
