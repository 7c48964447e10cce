//! Why a construction was not built or not played. A value that is out of a theorem's reach is told
//! apart from one that makes no sense, since only the first says something about the model.

use jamsearch_sim::Rational;
use jamsearch_sim::engine::Stalled;

/// Why a construction was not built or not played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The construction proves nothing for these values.
    #[error("{0}")]
    OutOfReach(String),
    /// A value makes no sense, or is past a limit of this program.
    #[error("{0}")]
    BadParameter(String),
    /// The step limit ran out.
    #[error(
        "the game was given up at the step limit: the policy's plan keeps changing, so its blocks \
         cannot be repeated in one step; a lower speed needs fewer packets"
    )]
    Stalled,
}

impl From<Stalled> for Error {
    fn from(_: Stalled) -> Self {
        Self::Stalled
    }
}

/// Refuses a parameter unless it meets a rule.
pub(crate) fn require(holds: bool, rule: impl Into<String>) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::BadParameter(rule.into())) }
}

pub(crate) fn require_speed(speed: &Rational) -> Result<(), Error> {
    require(*speed >= crate::int(1), "a speed must be at least 1")
}

pub(crate) fn require_additive(additive: &Rational) -> Result<(), Error> {
    require(*additive >= crate::int(0), "the additive constant cannot be negative")
}
