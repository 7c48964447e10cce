//! What the check for every algorithm reports. A claim that fails says why, and where one block is
//! enough it comes with a schedule that a replay confirms.

use super::rule::Case;
use super::start_times::Start;
use crate::Surd;

/// One claim about every deterministic algorithm, and whether it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The case whose lemma it is; `None` for a claim about the whole strategy.
    pub case: Option<Case>,
    /// The claim, in words.
    pub claim: String,
    /// Where the paper has it.
    pub source: &'static str,
    /// Why it does not hold, if it does not.
    pub failure: Option<Failure>,
}

/// Why a claim does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The reason, in words.
    pub reason: String,
    /// A schedule that shows it, if the claim is about one block.
    pub escape: Option<Escape>,
}

/// What an algorithm can do in one block to escape a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Escape {
    /// What it starts, in order. It idles in between.
    pub starts: Vec<Start>,
    /// When the strategy puts the fault, unless no case applies.
    pub fault: Option<Surd>,
}

impl Failure {
    pub(super) fn plain(reason: String) -> Self {
        Self { reason, escape: None }
    }

    pub(super) fn shown(reason: String, starts: Vec<Start>, fault: Option<Surd>) -> Self {
        Self { reason, escape: Some(Escape { starts, fault }) }
    }
}
