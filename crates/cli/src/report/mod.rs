//! Parts of reports. A decimal in them is exact, has a ≈ or a …, or is rounded to the safe side.

pub(crate) mod answer;
pub(crate) mod audit;
pub(crate) mod bounds;
pub(crate) mod construction;
pub(crate) mod counterexample;
pub(crate) mod debt;
mod distance;
pub(crate) mod found;
pub(crate) mod huge;
pub(crate) mod ladder_speeds;
pub(crate) mod optimum;
pub(crate) mod refusal;
pub(crate) mod simulation;
pub(crate) mod sweep;
pub(crate) mod verdict;

pub(crate) use jamsearch_check::words::table;

/// The last line of a game against one policy.
pub(crate) fn game_verdict(holds: bool) -> &'static str {
    if holds {
        "holds: the adversary ends more than A ahead\n"
    } else {
        "DOES NOT HOLD: the game contradicts the proof; please report this\n"
    }
}
