//! What every kind of certificate offers. Reports, sweeps and the program know a certificate only
//! through this, so a new kind needs no change in them.

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::{Policy, Rational};
use serde_json::{Value, json};

use crate::Ratio;

/// One kind of certificate: how it is read and written, what it claims, and its check.
pub trait Kind {
    /// How its files are recognised.
    fn format() -> Format
    where
        Self: Sized;

    /// Reads it from a file's root, whose key `format` holds `tag`. The claim is not checked.
    ///
    /// # Errors
    ///
    /// If the file has the wrong shape, a newer version, or more entries than the kind's limits.
    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError>
    where
        Self: Sized;

    /// The contents of its file.
    fn to_json(&self) -> Value;

    /// What it claims. That is proved only once [`Kind::verdict`] holds.
    fn statement(&self) -> Statement<'_>;

    /// Runs the exact check. With `explain`, a verdict that holds also says why.
    ///
    /// # Errors
    ///
    /// If the check reaches one of its limits, and so neither accepts nor rejects.
    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict>;
}

/// How a kind's files are recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// The tag without its version, such as `jamsearch-restock`.
    pub tag: &'static str,
    /// The keys that it requires, besides `format` and `speed`. A misspelt tag is reported against
    /// the kind whose keys fit the file best.
    pub keys: &'static [&'static str],
}

/// Whose ratio is bounded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Algorithms<'a> {
    /// One policy's.
    Policy(&'a Policy),
    /// That of the best deterministic algorithm.
    Deterministic,
    /// That of the best randomised algorithm, against an oblivious adversary.
    Randomised,
}

/// A bound on a ratio, from one side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// The ratio is at least this.
    AtLeast(Ratio),
    /// No algorithm is 1-competitive, but the bound does not say by how much.
    AboveOne,
    /// The ratio is at most this.
    AtMost {
        /// The bound.
        ratio: Rational,
        /// Whether only every ratio above it is attained, each with its own additive constant.
        as_limit: bool,
    },
}

/// What a certificate claims.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement<'a> {
    /// Whose ratio it bounds.
    pub algorithms: Algorithms<'a>,
    /// Their speed. The adversary has speed 1.
    pub speed: &'a Rational,
    /// Its sizes, or `None` if it covers all sizes. They increase if the certificate holds.
    pub sizes: Option<Vec<Rational>>,
    /// The bound.
    pub side: Side,
}

/// The outcome of a check that has run to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The bound that is proved, which may be stronger than the one claimed; or why it is rejected.
    pub outcome: Result<Side, String>,
    /// What is proved, as a clause without a full stop. It is empty after a rejection.
    pub sentence: String,
    /// Whole lines that tell why it holds, or what a rejection means.
    pub explanation: String,
    /// A JSON object with the kind's own fields of `check --json`.
    pub details: Value,
}

/// Why a check neither accepts nor rejects a certificate: the limit that it has reached.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct NoVerdict(pub String);

impl Algorithms<'_> {
    /// Whether both stand for the same algorithms. A policy is known by its rules.
    pub fn same_as(self, other: Algorithms<'_>) -> bool {
        match (self, other) {
            (Self::Policy(one), Algorithms::Policy(other)) => one.same_rules(other),
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }
}

impl Side {
    /// The bound as a number, which is 1 for [`Side::AboveOne`].
    pub fn ratio(&self) -> Ratio {
        match self {
            Self::AtLeast(ratio) => ratio.clone(),
            Self::AboveOne => Ratio::ONE,
            Self::AtMost { ratio, .. } => Ratio::Finite(ratio.clone()),
        }
    }

    /// Whether it bounds the ratio from above.
    pub fn is_upper(&self) -> bool {
        matches!(self, Self::AtMost { .. })
    }
}

impl Verdict {
    pub(crate) fn proved(side: Side, sentence: String) -> Self {
        Self { outcome: Ok(side), sentence, explanation: String::new(), details: json!({}) }
    }

    pub(crate) fn rejected(reason: impl ToString) -> Self {
        Self {
            outcome: Err(reason.to_string()),
            sentence: String::new(),
            explanation: String::new(),
            details: json!({}),
        }
    }

    /// Whether the certificate is valid.
    pub fn holds(&self) -> bool {
        self.outcome.is_ok()
    }
}
