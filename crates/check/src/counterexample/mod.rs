//! Counterexamples: one file that stands for an instance for every n.
//!
//! The types hold only the claim. Nothing in them is trusted until a replay has proved it.
//!
//! `format` reads a file. `replay` runs the simulator on the numbers a·n + b of `symbolic`, while
//! `adversary` sends the other side's packets. `tally` counts what the policy did, and `valid_n` says
//! for which n those counts are exact. `concrete` writes out the instance for one n.

mod adversary;
mod concrete;
mod format;
mod kind;
mod replay;
mod symbolic;
mod tally;
mod valid_n;

use std::collections::BTreeSet;

use jamsearch_sim::{Integer, Policy, Rational};

pub use concrete::ExpandError;
pub use jamsearch_sim::Sent;
pub use replay::{Proof, Rejection, StageReplay};
pub use tally::Behaviour;
pub use valid_n::ValidN;

use crate::{Linear, Ratio};

/// The claim that a policy's competitive ratio is at least `ratio`, with the instances that show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// The policy.
    pub policy: Policy,
    /// Its speed. The adversary has speed 1.
    pub speed: Rational,
    /// The claimed limit of the adversary's total over the policy's.
    pub ratio: Ratio,
    /// The stages, in order.
    pub stages: Vec<Stage>,
}

/// The same blocks, repeated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    /// How often: a·n + b, for whole a and b of at least 0.
    pub repeat: Linear,
    /// One block, or a cycle of several, which needs version 2 of the format.
    pub blocks: Vec<Block>,
}

/// The time from one fault to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// How long it lasts.
    pub length: Rational,
    /// What is released in it.
    pub releases: Vec<Release>,
    /// What the adversary sends in it, in order, each packet as early as it is released.
    pub adversary: Vec<Packets>,
}

/// Packets released inside a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    /// When, from the block's start; less than its length.
    pub at: Rational,
    /// The size of each.
    pub size: Rational,
    /// How many.
    pub count: Integer,
}

/// Packets of one size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packets {
    /// The size of each.
    pub size: Rational,
    /// How many.
    pub count: Integer,
}

impl Counterexample {
    /// The distinct sizes that are released or sent, or that the policy has been told of, in
    /// increasing order.
    pub fn sizes(&self) -> Vec<Rational> {
        let mut sizes = self.named_sizes();
        sizes.extend(self.policy.sizes().unwrap_or_default());
        sizes.into_iter().cloned().collect()
    }

    /// The sizes that the stages name.
    fn named_sizes(&self) -> BTreeSet<&Rational> {
        let blocks = self.stages.iter().flat_map(|stage| &stage.blocks);
        let named = blocks.flat_map(|block| {
            block.releases.iter().map(|r| &r.size).chain(block.adversary.iter().map(|p| &p.size))
        });
        named.collect()
    }
}

impl Stage {
    /// The total size that the adversary sends in one repetition.
    pub fn sent(&self) -> Rational {
        let packets = self.blocks.iter().flat_map(|block| &block.adversary);
        packets.fold(Rational::ZERO, |sum, packets| sum + &packets.size * &packets.count)
    }
}
