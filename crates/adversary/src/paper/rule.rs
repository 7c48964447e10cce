//! The cases of a strategy as data, so that the replay and the check for every algorithm read the
//! same conditions.
//!
//! Times count from the block's start, and τ_i is when the algorithm would first start size ℓ_i.

use std::fmt;
use std::ops::Range;

use crate::Surd;

/// A case of the paper's strategies, under the paper's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Case {
    D1, D2, D3, D4,
    B1, B2, B3, B4, B5, B6,
    F1, F2, F3, F4,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// One fact about the first start times.
#[derive(Clone, Debug)]
pub(super) enum Fact {
    /// τ_i < time.
    Before(usize, Surd),
    /// τ_i ≥ time.
    NotBefore(usize, Surd),
    /// τ_i < τ_j. Sizes that never start count as coming last, in increasing order.
    Precedes(usize, usize),
}

impl Fact {
    fn negated(&self) -> Self {
        match self.clone() {
            Self::Before(i, time) => Self::NotBefore(i, time),
            Self::NotBefore(i, time) => Self::Before(i, time),
            Self::Precedes(i, j) => Self::Precedes(j, i),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Condition {
    Any(Vec<Fact>),
    All(Vec<Fact>),
}

impl Condition {
    /// The first packet of these sizes starts before `time`.
    pub(super) fn early(sizes: Range<usize>, time: &Surd) -> Self {
        Self::Any(sizes.map(|i| Fact::Before(i, time.clone())).collect())
    }

    /// No packet of these sizes starts before `time`.
    pub(super) fn late(sizes: Range<usize>, time: &Surd) -> Self {
        Self::All(sizes.map(|i| Fact::NotBefore(i, time.clone())).collect())
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Any(facts) => Self::All(facts.iter().map(Fact::negated).collect()),
            Self::All(facts) => Self::Any(facts.iter().map(Fact::negated).collect()),
        }
    }
}

/// What the adversary does in a block.
#[derive(Clone, Debug)]
pub(super) enum Action {
    /// The first packet of the `watched` sizes starts at some τ below `before`. The fault comes at
    /// τ + ℓ/s − ε, where ℓ is the least of them, and the adversary fills the block with ℓ_0's.
    /// Its lemma also says that the adversary gains at least ℓ_0.
    Jam { watched: Range<usize>, before: Surd },
    /// The fault comes after ℓ_i, and the adversary sends the largest packet up to ℓ_i that it has.
    Send(usize),
}

/// A case that makes a block. A strategy takes the first of a list whose condition holds.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) case: Case,
    pub(super) condition: Condition,
    pub(super) action: Action,
    /// The case's lemma: the algorithm completes no packet of this size or a larger one.
    pub(super) blocks_from: usize,
    /// Where the paper proves it.
    pub(super) source: &'static str,
}

impl Rule {
    pub(super) fn jam(
        case: Case,
        watched: Range<usize>,
        before: Surd,
        blocks_from: usize,
        source: &'static str,
    ) -> Self {
        let condition = Condition::early(watched.clone(), &before);
        Self { case, condition, action: Action::Jam { watched, before }, blocks_from, source }
    }

    /// D2 and F2: a fault after each ℓ_0, whatever the algorithm does.
    pub(super) fn drain(case: Case, source: &'static str) -> Self {
        let condition = Condition::All(Vec::new());
        Self { case, condition, action: Action::Send(0), blocks_from: 1, source }
    }
}
