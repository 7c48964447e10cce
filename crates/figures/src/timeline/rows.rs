//! What a timeline shows, before it is laid out. Its times are exact, and it is within the limits.

use crate::tuning::timeline::{MAX_BLOCKS, MAX_DIVIDED, MAX_ITEMS, MAX_ROWS};
use jamsearch_check::counterexample::{ExpandError, Rejection};
use jamsearch_sim::stretch::StretchError;
use jamsearch_sim::{Integer, Rational};

/// Why a timeline was not drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TimelineError {
    /// The counterexample could not be replayed.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The adversary's packets could not be placed.
    #[error(transparent)]
    Expand(#[from] ExpandError),
    /// The schedules could not be cut into blocks.
    #[error(transparent)]
    Schedules(#[from] StretchError),
    /// The picture is past a limit.
    #[error(
        "a timeline has at most {MAX_ROWS} rows of {MAX_BLOCKS} blocks, and {MAX_ITEMS} bars and releases"
    )]
    TooLarge,
}

/// A time to point out, such as a critical time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    /// When.
    pub time: Rational,
    /// Its name.
    pub name: String,
}

/// A picture of a counterexample or of a schedule.
#[derive(Clone, Debug)]
pub struct Timeline {
    pub(super) title: String,
    pub(super) subtitle: String,
    /// What to say of the units, if anything.
    pub(super) units: String,
    pub(super) rows: Vec<Row>,
    pub(super) with_adversary: bool,
}

/// Blocks side by side, on one scale.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) heading: String,
    pub(super) note: String,
    /// The time at the left end, and at each block's fault.
    pub(super) times: Vec<String>,
    pub(super) blocks: Vec<DrawnBlock>,
}

/// Times in a block are from its start.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DrawnBlock {
    pub(super) length: Rational,
    pub(super) releases: Vec<(Rational, String)>,
    pub(super) policy: Vec<Bar>,
    pub(super) adversary: Vec<Bar>,
    pub(super) marks: Vec<Mark>,
}

/// A run of packets, or a jammed one.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Bar {
    pub(super) start: Rational,
    pub(super) end: Rational,
    pub(super) count: Integer,
    pub(super) label: String,
    pub(super) jammed: bool,
}

impl Bar {
    /// The packets that are drawn one by one if there is room.
    pub(super) fn parts(&self) -> usize {
        usize::try_from(&self.count).ok().filter(|count| *count <= MAX_DIVIDED).unwrap_or(1)
    }
}

impl DrawnBlock {
    pub(super) fn items(&self) -> usize {
        let bars = self.policy.iter().chain(&self.adversary);
        self.releases.len() + bars.map(Bar::parts).sum::<usize>()
    }
}

impl Timeline {
    pub(super) fn within_limits(self) -> Result<Self, TimelineError> {
        let items: usize =
            self.rows.iter().flat_map(|row| &row.blocks).map(DrawnBlock::items).sum();
        let fits = self.rows.len() <= MAX_ROWS
            && self.rows.iter().all(|row| row.blocks.len() <= MAX_BLOCKS)
            && items <= MAX_ITEMS;
        if fits { Ok(self) } else { Err(TimelineError::TooLarge) }
    }
}
