//! A valid restock certificate in words, and its decision tree.

use jamsearch_sim::{Rational, number};

use super::{Proof, Restock};
use crate::certificate::NoVerdict;
use crate::words::decision_tree::{self, DRAWN_NODES, MAX_DEPTH, Node, PRINTED_NODES};
use crate::words::{name, quotient, short, size_table};

/// The most beginnings of plans that are looked at. A small tree may hide exponentially many that
/// all get the same load.
const MAX_BEGINNINGS: usize = 20_000;

impl Restock {
    /// Its sizes and prices, what the adversary does with them, and its decision tree if that is small.
    #[doc(hidden)]
    pub fn explain(&self, proof: &Proof) -> String {
        let footnote = "A next packet that is not listed leaves the load as it is.";
        self.prices_in_words(proof)
            + &decision_tree::text(self.tree(proof, PRINTED_NODES), footnote)
    }

    /// Its decision tree for Graphviz, unless that is too large.
    #[doc(hidden)]
    pub fn dot(&self, proof: &Proof) -> Result<String, NoVerdict> {
        let line = |(i, one): (usize, &super::Priced)| {
            format!("{} = {}, price {}", name(i), short(&one.size), short(&one.price))
        };
        let legend: Vec<String> = self.sizes.iter().enumerate().map(line).collect();
        decision_tree::dot(self.tree(proof, DRAWN_NODES), &self.speed, &legend)
    }

    fn prices_in_words(&self, proof: &Proof) -> String {
        let smallest = &self.sizes[0].size;
        let rows = self.sizes.iter().enumerate().map(|(i, one)| {
            [
                name(i),
                short(&one.size),
                quotient(&one.size, smallest),
                short(&one.price),
                quotient(&one.price, &one.size),
            ]
        });
        let loss = Rational::ONE - Rational::ONE / &self.ratio;
        format!(
            "{}\nAt each fault the adversary sends a load, and then releases the same load again. It takes a\n\
         load whose price, less ρ times its length, covers the price of what the algorithm\n\
         completes meanwhile. So the algorithm loses the share ρ = 1 − 1/ratio ≈ {} of all that is sent.\n\
         Plans reach {} unbeaten states, and no load is longer than {}.\n",
            size_table(["", "size", "≈ size/x1", "price", "≈ price/size"], rows),
            number::decimal(&loss, 6),
            proof.states(),
            short(&proof.longest_load()),
        )
    }

    /// The tree, unless it has more than `most` nodes.
    fn tree(&self, proof: &Proof, most: usize) -> Option<Node> {
        let mut tree =
            Tree { claim: self, proof, nodes_left: most - 1, beginnings_left: MAX_BEGINNINGS };
        tree.node(Rational::ZERO, Rational::ZERO, 0)
    }
}

struct Tree<'a> {
    claim: &'a Restock,
    proof: &'a Proof,
    nodes_left: usize,
    beginnings_left: usize,
}

impl Tree<'_> {
    /// The node of a beginning with this work and price, and `depth` packets.
    fn node(&mut self, work: Rational, price: Rational, depth: usize) -> Option<Node> {
        if depth > MAX_DEPTH {
            return None;
        }
        self.beginnings_left = self.beginnings_left.checked_sub(1)?;
        let Restock { sizes, speed, .. } = self.claim;
        let load = self.proof.answer(&price)?;
        let position = |size: &Rational| sizes.partition_point(|one| one.size < *size);
        let runs = load.packets.runs().iter().map(|(size, count)| (position(size), *count));
        let mut node = Node {
            work,
            load: runs.collect(),
            deadline: load.length * speed,
            children: Vec::new(),
        };
        for (size, next) in sizes.iter().enumerate() {
            let work = &node.work + &next.size;
            if work > node.deadline {
                break;
            }
            let child = self.node(work, &price + &next.price, depth + 1)?;
            if child.load != node.load || !child.children.is_empty() {
                self.nodes_left = self.nodes_left.checked_sub(1)?;
                node.children.push((size, child));
            }
        }
        Some(node)
    }
}
