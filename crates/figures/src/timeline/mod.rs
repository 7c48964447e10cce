//! Timelines: rows of blocks, with the policy above the adversary.
//!
//! A timeline is laid out once, as plain shapes, and those are written as SVG or as TikZ.

mod callouts;
mod counterexample;
mod layout;
mod scene;
mod schedule;
mod svg;
mod tikz;

use jamsearch_check::counterexample::{ExpandError, Rejection};
use jamsearch_sim::stretch::StretchError;
use jamsearch_sim::{Integer, Rational};

/// The most rows. More would pass the largest page that TeX can make.
const MAX_ROWS: usize = 80;
/// The most blocks in a row, and the most bars and releases, which must fit in TeX's memory.
const MAX_BLOCKS: usize = 24;
const MAX_ITEMS: usize = 2_000;
/// A longer run of packets is drawn as one bar.
const MAX_DIVIDED: usize = 24;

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
    title: String,
    subtitle: String,
    /// What to say of the units, if anything.
    units: String,
    rows: Vec<Row>,
    with_adversary: bool,
}

/// Blocks side by side, on one scale.
#[derive(Clone, Debug)]
struct Row {
    heading: String,
    note: String,
    /// The time at the left end, and at each block's fault.
    times: Vec<String>,
    blocks: Vec<Block>,
}

/// Times in a block are from its start.
#[derive(Clone, Debug, Default, PartialEq)]
struct Block {
    length: Rational,
    releases: Vec<(Rational, String)>,
    policy: Vec<Bar>,
    adversary: Vec<Bar>,
    marks: Vec<Mark>,
}

/// A run of packets, or a jammed one.
#[derive(Clone, Debug, PartialEq)]
struct Bar {
    start: Rational,
    end: Rational,
    count: Integer,
    label: String,
    jammed: bool,
}

impl Bar {
    /// The packets that are drawn one by one if there is room.
    fn parts(&self) -> usize {
        usize::try_from(&self.count).ok().filter(|count| *count <= MAX_DIVIDED).unwrap_or(1)
    }
}

impl Block {
    fn items(&self) -> usize {
        let bars = self.policy.iter().chain(&self.adversary);
        self.releases.len() + bars.map(Bar::parts).sum::<usize>()
    }
}

impl Timeline {
    fn within_limits(self) -> Result<Self, TimelineError> {
        let items: usize = self.rows.iter().flat_map(|row| &row.blocks).map(Block::items).sum();
        let fits = self.rows.len() <= MAX_ROWS
            && self.rows.iter().all(|row| row.blocks.len() <= MAX_BLOCKS)
            && items <= MAX_ITEMS;
        if fits { Ok(self) } else { Err(TimelineError::TooLarge) }
    }

    /// The picture as an SVG file.
    pub fn svg(&self) -> String {
        svg::write(&layout::scene(self))
    }

    /// The picture as a LaTeX document that needs only TikZ.
    pub fn tikz(&self) -> String {
        tikz::write(&layout::scene(self))
    }
}
