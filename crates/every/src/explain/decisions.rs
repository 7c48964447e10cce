//! The adversary's decision tree.
//!
//! The adversary reads the plan packet by packet. At each node it has a load in mind. If the plan's next
//! packet would end after that load does, it sends the load. Otherwise it goes on to that packet's child.
//! A child is left out if the same load answers everything below it.

use jamsearch_check::restock::Proof;
use jamsearch_check::{Bids, Restock};
use jamsearch_sim::Rational;

use crate::strategy::{Strategy, answer};

/// The most beginnings that are looked at, and the most packets in one. A small tree may hide
/// exponentially many beginnings that all get the same load.
const MAX_BEGINNINGS: usize = 20_000;
const MAX_DEPTH: usize = 300;

/// The beginning of a plan.
pub(super) struct Node {
    pub(super) work: Rational,
    /// The load: the position of a size, and how many of it.
    pub(super) load: Vec<(usize, usize)>,
    /// The work done during that load.
    pub(super) deadline: Rational,
    /// Each next packet that ends by the deadline and may change the answer, with its position.
    pub(super) children: Vec<(usize, Node)>,
}

/// The tree, unless it has more than `most` nodes.
pub(super) fn tree(strategy: &Strategy<'_>, most: usize) -> Option<Node> {
    let mut grower = Grower { nodes_left: most.checked_sub(1)?, beginnings_left: MAX_BEGINNINGS };
    match strategy {
        Strategy::Restock(claim, proof) => {
            grower.by_price(claim, proof, Rational::ZERO, Rational::ZERO, 0)
        }
        Strategy::Bids(claim) => grower.by_record(claim, Rational::ZERO, 0),
    }
}

struct Grower {
    nodes_left: usize,
    beginnings_left: usize,
}

impl Grower {
    fn by_price(
        &mut self,
        claim: &Restock,
        proof: &Proof,
        work: Rational,
        price: Rational,
        depth: usize,
    ) -> Option<Node> {
        self.beginnings_left =
            self.beginnings_left.checked_sub(1).filter(|_| depth <= MAX_DEPTH)?;
        let load = answer(proof, &price);
        let position = |size: &Rational| claim.sizes.partition_point(|one| one.size < *size);
        let mut node = Node {
            work,
            load: load
                .packets
                .runs()
                .iter()
                .map(|(size, count)| (position(size), *count))
                .collect(),
            deadline: load.length * &claim.speed,
            children: Vec::new(),
        };
        for (size, next) in claim.sizes.iter().enumerate() {
            let work = &node.work + &next.size;
            if work > node.deadline {
                break;
            }
            let child = self.by_price(claim, proof, work, &price + &next.price, depth + 1)?;
            if child.load != node.load || !child.children.is_empty() {
                self.nodes_left = self.nodes_left.checked_sub(1)?;
                node.children.push((size, child));
            }
        }
        Some(node)
    }

    /// Only records are followed: a smaller packet changes nothing but to delay them.
    fn by_record(&mut self, claim: &Bids, work: Rational, bid: usize) -> Option<Node> {
        let deadline = &claim.sizes[bid] * &claim.speed;
        let mut node = Node { work, load: vec![(bid, 1)], deadline, children: Vec::new() };
        for (size, next) in claim.sizes.iter().enumerate().skip(bid) {
            let work = &node.work + next;
            if work > node.deadline {
                break;
            }
            self.nodes_left = self.nodes_left.checked_sub(1)?;
            node.children.push((size, self.by_record(claim, work, size + 1)?));
        }
        Some(node)
    }
}
