//! The limits and tuned values of this crate. Lengths, colours and other matters of looks stay with the
//! code that draws them.

/// How much of a replay is told.
pub(crate) mod story {
    /// The most behaviours of the policy that are described for one block.
    pub(crate) const MAX_BEHAVIOURS: usize = 3;
    /// The most releases of a set-up stage, which is told in a few words.
    pub(crate) const MAX_SET_UP: usize = 12;
    /// The most entries of a list of packets, phases or releases that are written out.
    pub(crate) const MAX_LISTED: usize = 30;
}

/// When a pattern in the limit is shown.
pub(crate) mod limit {
    /// With a lead of fewer grains, the file's own numbers are as easy to read.
    pub(crate) const MIN_LEAD: u32 = 10_000;
    /// "Just above" a number is within one part in this many of it, and "tiny" of the lead.
    pub(crate) const CLOSENESS: u32 = 500;
    /// A file with more numbers, or a replay with more decisions, has no pattern that a reader could follow.
    pub(crate) const MAX_NUMBERS: usize = 1_000;
    pub(crate) const MAX_STEPS: u64 = 100_000;
    /// A fraction is evident if a random number would be so near one so simple with at most this chance.
    pub(crate) const MAX_CHANCE: f64 = 0.01;
}

/// How large a timeline may be.
pub(crate) mod timeline {
    /// The most rows. More would pass the largest page that TeX can make.
    pub(crate) const MAX_ROWS: usize = 80;
    /// The most blocks in a row, and the most bars and releases, which must fit in TeX's memory.
    pub(crate) const MAX_BLOCKS: usize = 24;
    pub(crate) const MAX_ITEMS: usize = 2_000;
    /// A longer run of packets is drawn as one bar.
    pub(crate) const MAX_DIVIDED: usize = 24;
    /// The most blocks side by side, and the most bars and releases that they may share.
    pub(crate) const SIDE_BY_SIDE: usize = 4;
    pub(crate) const ITEMS_IN_ROW: usize = 40;
    /// Blocks share a scale only if the longest is at most this many times the shortest.
    pub(crate) const LENGTH_FACTOR: u8 = 6;
}

/// Which points of a chart are kept.
pub(crate) mod thinning {
    /// The most points in a chart. With TeX's default memory, pgfplots gives up at several times as many.
    pub(crate) const MAX_POINTS: usize = 3_000;
    /// Markers closer than this many pixels are drawn as one, and a line may be off by a tenth of it.
    pub(crate) const RESOLUTION: f64 = 3.0;
    /// Each attempt doubles the resolution. The last leaves a few points of each plot.
    pub(crate) const ATTEMPTS: i32 = 8;
}

/// Where the name of a curve goes. Lengths and costs are in pixels.
pub(crate) mod labels {
    /// With more names than this, labels would crowd the curves out.
    pub(crate) const MAX_LABELS: usize = 9;
    /// The widths at which a name is wrapped. Each further line costs as much as this much more pointer.
    pub(crate) const WIDTHS: [f64; 3] = [200.0, 130.0, 100.0];
    pub(crate) const MAX_LINES: usize = 3;
    pub(crate) const FURTHER_LINE: f64 = 4.0;
    /// What it costs to stand in a panel other than the first.
    pub(crate) const LOWER_PANEL: f64 = 10.0;
    /// The most points of a curve that are tried, and the lengths of the pointers.
    pub(crate) const MAX_TARGETS: usize = 32;
    pub(crate) const LENGTHS: [f64; 6] = [10.0, 16.0, 26.0, 40.0, 56.0, 76.0];
    /// A label and its pointer stay this far from other ink. More than `OPEN` counts for nothing.
    pub(crate) const CLEAR: f64 = 5.0;
    pub(crate) const OPEN: f64 = 16.0;
    /// A pointer that crosses another curve costs as much as this much more length.
    pub(crate) const CROSSING: f64 = 30.0;
}
