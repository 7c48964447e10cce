//! Every budget and tuned value. Another value can make an interval wider or a proof slower, but
//! never false. Tolerances stand beside the floats that need them.
//!
//! `scripts/bench_peers.py` and `scripts/bench_opt.py` measure the effect of a change.

/// The order and the budgets of the methods.
pub(crate) mod solver {
    /// The steps between two questions whether to stop.
    pub(crate) const STEPS_PER_QUESTION: usize = 256;
    /// The most lots and groups together for the LP and the exact search. Beyond it, the first LP
    /// takes longer than most users wait.
    pub(crate) const MAX_EXACT_ROWS: usize = 2000;
    /// With more rows or groups than this, the coarse view goes first. It is quick even where the
    /// LP's knapsacks are not, so an early stop has a fair interval.
    pub(crate) const MANY_ROWS: usize = 300;
    pub(crate) const MANY_GROUPS: usize = 30;
    /// The blocks that the first packing fills even if the time is already up.
    pub(crate) const BLOCKS_BEFORE_STOP: usize = 1000;
    /// The first packing looks at few sizes for each block, since it is all that a very early stop has.
    pub(crate) const HASTY_BREADTH: usize = 2;
    /// The steps for all the knapsacks of one cut, and for the search that settles small instances.
    pub(crate) const CUT_STEPS: usize = 500_000;
    pub(crate) const FIRST_SEARCH_STEPS: usize = 20_000;
    /// The work of diving in the first round, about 10 ms. Each round doubles every budget.
    pub(crate) const FIRST_WORK: usize = 10_000_000;
    /// The tree gets this many times as much, since it both lowers the bound and finds packings.
    pub(crate) const TREE_FACTOR: usize = 4;
    /// The integer model sits out a round unless it has had less than one part in this many of the
    /// LPs' work. Its pivots cost far more than ours.
    pub(crate) const INTEGER_SHARE: usize = 12;
    /// Its nodes grow by this many each round. What it finds, it mostly finds in its first dive.
    pub(crate) const NODES_PER_ROUND: u64 = 32;
    /// The steps of the search and of the lattice in the first round.
    pub(crate) const FIRST_STEPS: usize = 50_000;
    /// With so few sizes, many prefixes leave the same packets. The search is then the strongest
    /// method, and gets this many times its steps.
    pub(crate) const FEW_SIZES: usize = 8;
    pub(crate) const FEW_SIZES_FACTOR: usize = 40;
    /// The search takes on the gap in up to this many parts.
    pub(crate) const QUARTERS: usize = 4;
    /// Enough rounds to run for years.
    pub(crate) const MAX_ROUNDS: usize = 32;
    /// The lattice keeps what it visits, so it sits out the long rounds.
    pub(crate) const MAX_LATTICE_ROUNDS: usize = 8;
    /// The blocks of each load that the lattice's first packing leaves to the search.
    pub(crate) const HELD_BACK: usize = 2;
}

/// Quick packings.
pub(crate) mod greedy {
    /// The steps of a block's knapsack, for each size that it may choose from.
    pub(crate) const STEPS_PER_SIZE: usize = 3;
    /// Enough sizes for a nearly full block, and few enough for a million blocks in seconds.
    pub(crate) const BREADTH: usize = 32;
}

/// What the methods for one block cost, in steps.
pub(crate) mod knapsack {
    /// About this many cells of the table, or loads of a half, take as long as a step of the search.
    pub(crate) const CELLS_PER_STEP: usize = 100;
    pub(crate) const LOADS_PER_STEP: usize = 2;
    /// A step takes as long as this many multiplications of floats, and preparing an item ten steps.
    pub(crate) const WORK_PER_STEP: usize = 100;
    pub(crate) const STEPS_PER_ITEM: usize = 10;
    /// Copying this many items of a load takes as long as a step.
    pub(crate) const COPIES_PER_STEP: usize = 8;
    /// Even single packets would make each half of more items too long to list.
    pub(crate) const MAX_ITEMS: usize = 48;
}

/// Prices for large models.
pub(crate) mod coarse {
    use crate::coarse::Pass;
    use crate::coarse::balance::Cooling;
    use crate::coarse::guide::Correction;

    /// Few windows are cheap, so they take the many hot steps that move prices far. Packings need
    /// prices that follow time, so the corrections are tried late.
    pub(crate) const PASSES: [Pass; 4] = [
        Pass { windows: 1, cooling: Cooling { hot: 0.2, cold: 0.004, steps: 200 }, corrections: 0 },
        Pass { windows: 8, cooling: Cooling { hot: 0.03, cold: 0.003, steps: 80 }, corrections: 2 },
        Pass {
            windows: 32,
            cooling: Cooling { hot: 0.015, cold: 0.003, steps: 60 },
            corrections: 5,
        },
        Pass {
            windows: 96,
            cooling: Cooling { hot: 0.008, cold: 0.002, steps: 50 },
            corrections: 0,
        },
    ];
    /// No one of these is best on all of the benchmark's shapes.
    pub(crate) const CORRECTIONS: [Correction; 5] = [
        Correction { fee: 0.03, feedback: 0.1 },
        Correction { fee: 0.01, feedback: 0.01 },
        Correction { fee: 0.0, feedback: 0.03 },
        Correction { fee: 0.07, feedback: 0.02 },
        Correction { fee: 0.02, feedback: 0.3 },
    ];
    /// The last packing is made once, with the best correction, so it can look at more sizes.
    pub(crate) const LAST_BREADTH_FACTOR: usize = 4;
    /// The classes times the length of the table, which is what one step of cooling costs a window.
    /// It grows with the groups, so that small models stay quick and large ones take seconds.
    pub(crate) const AREA_PER_GROUP: usize = 100;
    pub(crate) const LEAST_AREA: usize = 20_000;
    pub(crate) const MOST_AREA: usize = 400_000;
    /// A cell of the table costs as much as this many classes do.
    pub(crate) const CLASSES_PER_CELL: usize = 40;
    /// A room for more than this many of the largest packets wastes too little to need the table.
    pub(crate) const PACKETS_IN_REACH: u8 = 6;
    /// How much of its last move a gain keeps.
    pub(crate) const MOMENTUM: f64 = 0.85;
    /// How far the typical size moves towards the mean in one step, so that the temperature is steady.
    pub(crate) const SMOOTHING: f64 = 0.1;
}

/// Column generation and the simplex method.
pub(crate) mod lp {
    /// The steps for one knapsack. If they run out, its bound is weaker.
    pub(crate) const KNAPSACK_STEPS: usize = 50_000;
    /// The steps for a knapsack that only suggests a further load, and gives no bound.
    pub(crate) const EXTRA_KNAPSACK_STEPS: usize = KNAPSACK_STEPS / 10;
    /// The blocks of each use that stay out of the bulk, so that the LP can still shift it.
    pub(crate) const BULK_MARGIN: u32 = 100;
    /// An LP starts with this many patterns for each row, the last to have been useful. More would
    /// slow each pivot, and fewer would need more knapsacks.
    pub(crate) const PATTERNS_PER_ROW: usize = 5;
    /// It counts this many rows more, so that a tiny model keeps a few patterns too.
    pub(crate) const SPARE_ROWS: usize = 4;
    /// The work of sorting a pattern and testing whether it is usable.
    pub(crate) const WORK_PER_PATTERN: usize = 100;
    /// The pool keeps this many times as many, since a dive makes most of them unusable for a while.
    pub(crate) const POOL_FACTOR: usize = 3;
    /// What it costs to pass a limit, for each unit of volume. The loads that keep it may not be
    /// known yet, so it cannot be forbidden.
    pub(crate) const PENALTY: f64 = 1000.0;
    /// A guard against cycling. A sound solve takes a few pivots for each row.
    pub(crate) const PIVOTS_PER_ROW: usize = 100;
    /// A trial of a limit only has to rank it among others.
    pub(crate) const PIVOTS_PER_TRIAL: usize = 30;
    /// After this many pivots, a new factorisation is cheaper to use than the old one.
    pub(crate) const PIVOTS_PER_FACTORISATION: usize = 50;
    /// The work of a factorisation in passes over its result, and of a copy in passes over the columns.
    pub(crate) const PASSES_PER_FACTORISATION: usize = 40;
    pub(crate) const PASSES_PER_COPY: usize = 4;
    /// Starting on a vector takes as long as this many entries.
    pub(crate) const WORK_PER_VECTOR: usize = 4;
}

/// Diving.
pub(crate) mod dive {
    /// The most LPs on the way to one packing. The rest is filled greedily.
    pub(crate) const MAX_DEPTH: usize = 400;
}

/// The integer model.
pub(crate) mod integer {
    /// A solver that was abandoned ends after at most this many more nodes.
    pub(crate) const NODES_PER_SLICE: u64 = 8;
    /// The work of one of microlp's pivots, for each row and each column.
    pub(crate) const WORK_PER_PIVOT: usize = 80;
    /// A solver that fails reports no pivots, and is charged this many for each row.
    pub(crate) const PIVOTS_PER_ROW: usize = 4;
}

/// The group relaxation.
pub(crate) mod lattice {
    /// The most lots and groups. Each step works on dense vectors of that length.
    pub(crate) const MAX_ROWS: usize = 300;
    /// Copying this many moves of a path takes as long as a step.
    pub(crate) const COPIES_PER_STEP: usize = 4;
}

/// Branch and price.
pub(crate) mod branch {
    /// The tree stops growing at this many open leaves, or rows in all of them: about 200 MB.
    pub(crate) const MAX_OPEN: usize = 30_000;
    pub(crate) const MAX_OPEN_ROWS: usize = 10_000_000;
    /// Dives from its leaves get one part in this many of the tree's work.
    pub(crate) const DIVE_SHARE: usize = 5;
    /// The most splits of a leaf whose sides are solved in full, to see if their estimates hold.
    pub(crate) const MOST_SOLVED_SPLITS: usize = 4;
    /// A split is taken once its true score is this share of the next one's estimate.
    pub(crate) const GOOD_ENOUGH: f64 = 0.5;
    /// The most limits of a leaf that count blocks. Each can double the knapsacks of its group.
    pub(crate) const MOST_BLOCK_LIMITS: usize = 6;
    /// How many tallies with a record are tried at a leaf.
    pub(crate) const KNOWN_TRIALS: usize = 8;
    /// How many new ones are tried at the root, and at the least. The number halves with each level.
    pub(crate) const ROOT_TRIALS: usize = 100;
    pub(crate) const LEAST_TRIALS: usize = 8;
    /// Added to the loss on each side, so that a side that loses nothing does not hide the other.
    pub(crate) const BASE_LOSS: f64 = 0.01;
}

/// The depth-first search.
pub(crate) mod search {
    /// The most blocks, counted twice, and items on the search's path. A deeper search would not end.
    pub(crate) const MAX_DEPTH: usize = 1200;
    /// The most bytes in the states. The table that holds them needs up to three times as many.
    pub(crate) const MAX_BYTES: usize = 80_000_000;
    /// Longer states cost more to look up than they save, so none is kept.
    pub(crate) const MAX_BITS: usize = 20_000;
}

/// The second computation of a bound.
pub(crate) mod recheck {
    /// The most cells in one block's table, which then takes about a millisecond.
    pub(crate) const MAX_CELLS: usize = 1_000_000;
}
