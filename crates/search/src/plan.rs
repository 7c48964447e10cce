//! The adversary's plan: a mix of repeatable blocks, before it is written out as stages.
//!
//! Sizes are whole numbers here, and time is measured in the policy's work, so that a block does
//! not depend on the speed.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::Ratio;
use jamsearch_sim::{Integer, Rational};

/// Packets of one size that the policy starts in a row.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) size: Integer,
    pub(crate) count: Integer,
    /// Whether it is one packet, released just as the policy starts it.
    pub(crate) released: bool,
}

/// What the policy has pending at a fault, besides the leads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    pub(crate) filler: Filler,
    pub(crate) blockers: Vec<Integer>,
}

/// How much filler is pending at each fault, once it has been topped up.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Filler {
    /// This many packets, so that the policy may change its choice as they run low.
    Stock(Integer),
    /// So many that no condition can tell them from more.
    Plenty,
    #[default]
    None,
}

impl Context {
    /// The filler's size, if the context has any.
    pub(crate) fn filler<'a>(&self, roles: &'a Roles) -> Option<&'a Integer> {
        (self.filler != Filler::None).then_some(&roles.filler)
    }
}

/// The time between two faults.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub(crate) context: Context,
    /// What the policy completes.
    pub(crate) steps: Vec<Step>,
    /// The packet that it starts next, or none if it idles.
    pub(crate) jammed: Option<Step>,
    /// The sizes that the adversary sends, each with its count.
    pub(crate) sends: Vec<(Integer, Integer)>,
}

impl Block {
    /// The total size that the policy completes.
    pub(crate) fn work(&self) -> Integer {
        self.steps.iter().map(|step| &step.size * &step.count).sum()
    }

    /// The total size that the adversary sends.
    pub(crate) fn load(&self) -> Integer {
        self.sends.iter().map(|(size, count)| size * count).sum()
    }
}

/// Blocks that together leave the context as they found it. Most often there is one.
pub(crate) type Cycle = Vec<Block>;

/// How many packets of one size each side gets through.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    pub(crate) completed: Integer,
    pub(crate) sent: Integer,
}

/// The tally of each size over blocks that are each repeated some number of times.
pub(crate) fn tally<'a>(
    blocks: impl IntoIterator<Item = (&'a Block, &'a Integer)>,
) -> BTreeMap<&'a Integer, Tally> {
    let mut tallies: BTreeMap<_, Tally> = BTreeMap::new();
    for (block, times) in blocks {
        for step in &block.steps {
            tallies.entry(&step.size).or_default().completed += &step.count * times;
        }
        for (size, count) in &block.sends {
            tallies.entry(size).or_default().sent += count * times;
        }
    }
    tallies
}

/// The tally of each size in one round of some blocks.
pub(crate) fn tally_once(blocks: &[Block]) -> BTreeMap<&Integer, Tally> {
    static ONCE: Integer = Integer::ONE;
    tally(blocks.iter().map(|block| (block, &ONCE)))
}

/// The sizes with a fixed part to play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Roles {
    /// What stands for size 1 in the policy's conditions.
    pub(crate) unit: Integer,
    /// Sizes of which many are always pending, in increasing order. There is at least one.
    pub(crate) leads: Vec<Integer>,
    /// The size that some contexts keep topped up.
    pub(crate) filler: Integer,
}

impl Roles {
    /// Whether the adversary can send this size in a block too short for any lead. Once the policy
    /// has only leads left, that costs nothing, so such packets are all sent at the end.
    pub(crate) fn is_free(&self, size: &Integer, speed: &Rational) -> bool {
        size * speed.numerator() < &self.leads[0] * speed.denominator()
    }

    /// Whether the adversary sends this size only as far as the policy was fed it, and at a price.
    pub(crate) fn is_traded(&self, size: &Integer, speed: &Rational) -> bool {
        !self.leads.contains(size) && !self.is_free(size, speed)
    }
}

/// A family of instances.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) roles: Roles,
    /// Each cycle with its repetitions for each n, feeders before those that they feed.
    pub(crate) stages: Vec<(Cycle, Integer)>,
}

impl Plan {
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (&Block, &Integer)> {
        self.stages.iter().flat_map(|(cycle, times)| cycle.iter().map(move |block| (block, times)))
    }

    /// The ratio that the plan promises. Only the replay of its certificate proves it.
    pub(crate) fn ratio(&self, speed: &Rational) -> Ratio {
        let (mut adversary, mut algorithm) = (Integer::ZERO, Integer::ZERO);
        for (size, Tally { completed, sent }) in tally(self.blocks()) {
            adversary += size * if self.roles.is_free(size, speed) { &completed } else { &sent };
            algorithm += size * completed;
        }
        quotient(adversary, algorithm)
    }

    /// Every size in the instance, in increasing order.
    pub(crate) fn sizes(&self) -> Vec<Integer> {
        let mut sizes: BTreeSet<&Integer> = self.roles.leads.iter().collect();
        for (block, _) in self.blocks() {
            sizes.extend(block.context.filler(&self.roles));
            sizes.extend(&block.context.blockers);
            sizes.extend(block.steps.iter().chain(&block.jammed).map(|step| &step.size));
        }
        sizes.into_iter().cloned().collect()
    }
}

/// The adversary's total over the policy's.
pub(crate) fn quotient(adversary: Integer, algorithm: Integer) -> Ratio {
    if algorithm.is_zero() {
        Ratio::Infinite
    } else {
        Ratio::Finite(jamsearch_sim::number::ratio(adversary, algorithm))
    }
}

/// `size` over `scale` as a float, for proposals.
pub(crate) fn share(size: &Integer, scale: &Integer) -> f64 {
    let (size_float, scale_float) = (size.to_f64().value(), scale.to_f64().value());
    if size_float.is_finite() && scale_float.is_finite() {
        return size_float / scale_float;
    }
    jamsearch_sim::number::approximate(&jamsearch_sim::number::ratio(size.clone(), scale.clone()))
}
