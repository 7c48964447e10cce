//! Why a certificate was not explained or not played.

/// Why a certificate was not explained or not played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is of another kind.
    #[error("this is neither a restock nor a bids certificate")]
    WrongKind,
    /// The check rejects it, for this reason.
    #[error("the certificate does not hold: {0}")]
    Invalid(String),
    /// It is past this limit.
    #[error("{0}")]
    TooLarge(String),
    /// The policy cannot run at the certificate's speed or on its sizes, for this reason.
    #[error("{0}")]
    Policy(String),
    /// The step limit ran out before the adversary was far enough ahead.
    #[error(
        "the game was given up at the step limit: the policy's plan keeps changing, so its blocks \
         cannot be repeated in one step; a certificate with fewer sizes needs fewer blocks"
    )]
    Stalled,
}
