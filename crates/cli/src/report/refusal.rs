//! Claims that fail before there is anything to show.

use jamsearch_adversary::Error;

use crate::reply::{Failure, Report};

pub(crate) fn refusal(reason: &str) -> Report {
    let json = serde_json::json!({"holds": false, "reason": reason});
    Report { text: format!("DOES NOT HOLD: {reason}\n"), json, holds: false }
}

/// A construction that proves nothing for some values is an answer; any other error is bad input.
pub(crate) fn out_of_reach(error: Error) -> Result<Report, Failure> {
    match error {
        Error::OutOfReach(reason) => Ok(refusal(&reason)),
        other => Err(other.into()),
    }
}
