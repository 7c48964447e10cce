//! The crate's budgets and tuned values. Changing one changes what is found, never what is true.
//! Tolerances for floating point stay beside the code that needs them.
//!
//! A *step* is about a nanosecond of arithmetic. Budgets count steps, and never time. The weights by
//! which the code counts them decide where budgets end, so changing one changes the results too.

use jamsearch_search::Effort;

/// The multiple of the usual steps that an effort takes.
pub(crate) fn multiple(effort: Effort) -> usize {
    if effort == Effort::High { 10 } else { 1 }
}

/// The search for bids.
pub(crate) mod bids {
    /// The doublings on divisible sizes. Each one halves the distance to the highest speed that they beat.
    pub(crate) const DOUBLINGS: usize = 200;
    /// Even gaps are tried from 1 down to this, below which `MAX_SIZES` sizes span too little to close.
    pub(crate) const NARROWEST_GAP: f64 = 2e-4;
    pub(crate) const GAP_SHRINKS_BY: f64 = 0.95;
    /// Each beam search extends about this many lists in all, which takes some 20 ms.
    pub(crate) const BEAM_EXTENSIONS: usize = 20_000;
    /// A narrower beam does no better than even gaps.
    pub(crate) const NARROWEST_BEAM: usize = 50;
    /// The beams' gaps, as multiples of the best even gap.
    pub(crate) const BEAM_GAPS: [f64; 6] = [0.7, 0.85, 1.0, 1.15, 1.3, 1.6];
    /// A size just beyond a reach is near if it follows the last by between these multiples of the gap.
    pub(crate) const NEAREST: f64 = 0.1;
    pub(crate) const FURTHEST: f64 = 1.5;
    /// A beam extends a list by this many such sizes, and by these multiples of its gap.
    pub(crate) const REACHES_TRIED: usize = 2;
    pub(crate) const STEPS_TRIED: [f64; 3] = [0.7, 1.0, 1.4];
    /// A list asks for the stop whenever it has grown by this many sizes.
    pub(crate) const SIZES_BETWEEN_STOPS: usize = 4096;
}

/// The rounds of the search for a restock certificate.
pub(crate) mod restock {
    /// Fixed, so that the result is the same on any number of cores.
    pub(crate) const WALKS: u64 = 4;
    /// The walks are compared, and the best is proved, after each.
    pub(crate) const ROUNDS: usize = 10;
    /// The steps of one walk in one round. All of them take about a second.
    pub(crate) const STEPS_IN_A_ROUND: usize = 20_000_000;
    /// After each round from this one on, the last walk joins the first.
    pub(crate) const FIRST_JOINING: usize = 2;
    /// After round r, the walks are not expected to pass loss·(1 + `HOPE`/(r + 1)).
    pub(crate) const HOPE: f64 = 1.5;
}

/// Its first leaves.
pub(crate) mod start {
    /// The steps for all pairs of a list. The closest go first, as they have the fewest states.
    pub(crate) const LISTED_PAIR_STEPS: usize = 1_000_000_000;
    /// Other pairs go up to this quotient, in this many steps. Each is this factor wider than the last.
    pub(crate) const WIDEST_PAIR: f64 = 20_000.0;
    pub(crate) const PAIR_STEPS: usize = 20_000_000;
    pub(crate) const PAIR_WIDENING: f64 = 1.2;
    /// It is also this much wider, which is more than a half, so that a whole quotient moves on.
    pub(crate) const LEAST_WIDENING: f64 = 0.6;
    /// The rise of a pair's first prices.
    pub(crate) const PAIR_RISE: f64 = 4.0;
    /// The steps and the trials for one price curve, of which the first `BLIND_TRIALS` ignore the best so far.
    pub(crate) const CURVE_STEPS: usize = 30_000_000;
    pub(crate) const CURVE_TRIALS: usize = 2000;
    pub(crate) const BLIND_TRIALS: usize = 100;
    /// A start with more sizes leaves too few steps for the walk.
    pub(crate) const MAX_SIZES: usize = 40;
    /// The factors by which the price of a unit of size may rise from one size to the next.
    pub(crate) const RISES: [f64; 6] = [1.5, 2.0, 3.0, 4.0, 16.0, 256.0];
    /// The losses that are tried with such prices, as shares of the most that the smallest size allows.
    pub(crate) const LOSS_SHARES: [f64; 4] = [1e-5, 1e-3, 0.1, 0.9];
    /// Their span, which lets two of the largest size be one load.
    pub(crate) const PRICED_SPAN: f64 = 2.0;
    /// A price curve's first loss is this share of that most, or this factor above the best so far.
    pub(crate) const FIRST_LOSS_SHARE: f64 = 0.01;
    pub(crate) const LEAST_GAIN: f64 = 1.01;
    /// While it holds, the loss is raised by this factor, then by its square, and so on.
    pub(crate) const FIRST_RAISE: f64 = 1.03;
    /// The widest range, as a share, within which a curve's numbers change from one trial to the next.
    pub(crate) const WIDEST_CHANGE: f64 = 0.6;
    /// A start is far from its best, so its climb aims high.
    pub(crate) const FIRST_AIM: f64 = 0.2;
}

/// Its continuation in the speed.
pub(crate) mod continuation {
    /// The steps for the random search among lists, and the most sizes in one.
    pub(crate) const LIST_STEPS: usize = 20_000_000;
    pub(crate) const MOST_SIZES: usize = 12;
    /// What trying one list costs beside its plans, so that lists which fail at once use steps too.
    pub(crate) const STEPS_FOR_A_LIST: usize = 1000;
    /// A list's second size lies within this many doublings of the least that the class allows.
    pub(crate) const DOUBLINGS: usize = 6;
    /// So steep a rise in price that larger sizes hardly care for smaller ones.
    pub(crate) const RISE: f64 = 16.0;
    /// The speed rises by this much at first. The continuation ends when it cannot rise by the least.
    pub(crate) const FIRST_STRIDE: f64 = 0.04;
    pub(crate) const LEAST_STRIDE: f64 = 0.001;
    /// A success lengthens the stride by this factor, and a failure halves it.
    pub(crate) const STRIDE_GROWTH: f64 = 1.5;
    /// The most attempts to rise, and the steps for each.
    pub(crate) const ATTEMPTS: usize = 40;
    pub(crate) const STEPS_IN_AN_ATTEMPT: usize = 5_000_000;
}

/// Its iterated local search. Halving or doubling a value moved the loss by 2% or less, on speeds from 2 to 3.
pub(crate) mod walk {
    /// The most sizes. Each move takes time cubic in their number.
    pub(crate) const MAX_SIZES: usize = 60;
    /// The most that one move widens the span by, and the widest span.
    pub(crate) const WIDENING: f64 = 0.2;
    pub(crate) const MAX_SPAN: f64 = 4.0;
    /// The least and the most relative gain that a move aims for.
    pub(crate) const LEAST_AIM: f64 = 0.001;
    pub(crate) const MOST_AIM: f64 = 0.1;
    /// A move may lose this share of the merit.
    pub(crate) const LOSS_IN_A_MOVE: f64 = 0.01;
    /// A leaf is better than the best only by more than this share.
    pub(crate) const LEAST_GAIN: f64 = 1e-6;
    /// A move's `root_share` is min(1, `LEAST_ROOT_SHARE` + u·`ROOT_SHARE_RANGE`), for a uniform u in [0, 1).
    pub(crate) const LEAST_ROOT_SHARE: f64 = 0.2;
    pub(crate) const ROOT_SHARE_RANGE: f64 = 1.2;
    /// The share of the answers that a change of the last kind forgets.
    pub(crate) const FORGOTTEN: f64 = 0.25;
    /// A walk that has not gained this share in so many moves for each size goes back to its best leaf.
    pub(crate) const PROGRESS: f64 = 0.002;
    pub(crate) const PATIENCE: usize = 20;
    /// It then makes this many moves that may go this share below the best.
    pub(crate) const ESCAPE_MOVES: usize = 15;
    pub(crate) const LOSS_IN_AN_ESCAPE: f64 = 0.06;
    /// After this many escapes in a row that lead to nothing better, the walk is over.
    pub(crate) const ESCAPES: usize = 12;
    /// A repair must keep this share of the loss.
    pub(crate) const LEFT_BY_A_REPAIR: f64 = 0.1;
    /// A plan is answered otherwise by one of this many nearest answers.
    pub(crate) const OTHER_ANSWERS: usize = 3;
    /// A new size is tried unless it would need a price this far above itself.
    pub(crate) const DEAREST: f64 = 1.5;
}

/// Its branch and bound.
pub(crate) mod tree {
    /// The answers that are tried for one plan, and the nodes that one search may have cut off. A search
    /// that starts from another root is worth more than a thorough one.
    pub(crate) const CHILDREN: usize = 2;
    pub(crate) const RETREATS: usize = 3;
    /// A search ends after `NODES`·(1 + sizes/5) nodes, as a longer one seldom gains.
    pub(crate) const NODES: usize = 20;
    /// An answer is dropped when it has not held the loss down at this many leaves in a row.
    pub(crate) const MAX_IDLE: usize = 2;
    /// A climb ends after this many searches. Each may gain a half, so that is far more than it needs.
    pub(crate) const CLIMBS: usize = 60;
    /// A climb doubles its aim up to the most, and after a failure quarters it while it is above the least.
    pub(crate) const MOST_AIM: f64 = 0.5;
    pub(crate) const LEAST_AIM: f64 = 0.02;
    /// The `root_share` of a climb's searches.
    pub(crate) const CLIMB_ROOT_SHARE: f64 = 0.6;
}

/// One node of that tree.
pub(crate) mod node {
    /// Moving sizes by some share counts as this much of moving prices by that share.
    pub(crate) const WEIGHT_OF_SIZES: f64 = 0.4;
    /// A size must raise the loss by this share to be worth having.
    pub(crate) const COST_OF_A_SIZE: f64 = 2e-4;
    /// Trying more plans than this takes as long as trying all.
    pub(crate) const PLANS: usize = 200;
    /// A run of more packets takes far longer to try than asking for the stop.
    pub(crate) const LONG_RUN: u32 = 1000;
    /// On three sizes or more, the most states times the number of sizes. It keeps the walk quick, and the
    /// certificates small enough for a proof assistant. Two sizes may use all that the check allows.
    pub(crate) const MAX_STATES_TIMES_SIZES: usize = 100_000;
    /// A size may shrink to this share of itself in one step.
    pub(crate) const SMALLEST_SHARE: f64 = 0.4;
    /// A price moves this many times as freely as a size, since fewer plans change with it.
    pub(crate) const PRICE_FREEDOM: f64 = 6.0;
}

/// A game against a policy.
pub(crate) mod play {
    /// The simulator's steps for one game, which take a few seconds.
    pub(crate) const STEPS: u64 = 20_000_000;
    /// Each stretch of the game has this many times the blocks of all before it.
    pub(crate) const GROWTH: u32 = 9;
    /// The runs of packets that the adversary may read in one game, which take a few seconds.
    pub(crate) const READINGS: usize = 40_000_000;
}

/// A game that becomes a counterexample.
pub(crate) mod attack {
    /// The simulator's steps for one game. The check of a counterexample allows no more.
    pub(crate) const STEPS: u64 = 4_000_000;
    /// The stocks that are tried, as multiples of the least. Another may give a shorter cycle.
    pub(crate) const PLENTY: [u32; 3] = [1, 16, 4096];
    /// The game has 2^`BLOCK_BITS` blocks, and a cycle of more than 2^`REPEATED_BITS` turns is the one to repeat n times.
    pub(crate) const BLOCK_BITS: usize = 512;
    pub(crate) const REPEATED_BITS: usize = BLOCK_BITS - 64;
    /// The most blocks that a counterexample lists.
    pub(crate) const MAX_BLOCKS: usize = 20_000;
}

/// The search for a random certificate.
pub(crate) mod randomised {
    /// How one gradient ascent runs. Each pair is a first and a last value, between which it falls
    /// geometrically.
    #[derive(Clone, Copy)]
    pub(crate) struct Schedule {
        pub(crate) iterations: usize,
        /// The temperature of the soft maximum over plans, where E[p(L)] = 1.
        pub(crate) temperature: [f64; 2],
        /// The change of a price's or a weight's logarithm in one iteration.
        pub(crate) rate: [f64; 2],
        /// The relative width of a cell of work.
        pub(crate) width: f64,
        /// Whether plans may repeat a size that is narrower than a cell. Under a power law such sizes
        /// are worth nothing there, and their many plans would distort the soft maximum.
        pub(crate) has_runs: bool,
        /// The best load of every length is taken until there are this many.
        pub(crate) shortest_loads: usize,
        /// From there on, each load is longer than the last by this share.
        pub(crate) load_gap: f64,
        /// The longest load, as a multiple of the largest size.
        pub(crate) span: f64,
    }

    /// Judges a start, whose prices and weights are far from their best.
    pub(crate) const FIRST_TRIAL: Schedule = Schedule {
        iterations: 150,
        temperature: [0.02, 0.0005],
        rate: [0.3, 0.005],
        width: 0.02,
        has_runs: true,
        shortest_loads: 30,
        load_gap: 0.2,
        span: 2.0,
    };
    /// Judges a move of the local search.
    pub(crate) const TRIAL: Schedule = Schedule {
        iterations: 100,
        temperature: [0.005, 0.0003],
        rate: [0.1, 0.002],
        ..FIRST_TRIAL
    };
    /// Judges a start with many sizes.
    pub(crate) const LONG_TRIAL: Schedule = Schedule {
        iterations: 300,
        temperature: [0.0004, 0.00005],
        rate: [0.05, 0.002],
        width: 0.01,
        has_runs: false,
        ..FIRST_TRIAL
    };
    /// Finishes a candidate. A higher temperature would favour the loads that allow many plans, and
    /// end at a lower optimum.
    pub(crate) const POLISH: Schedule = Schedule {
        iterations: 3000,
        temperature: [0.000_03, 0.000_001],
        rate: [0.05, 0.000_05],
        width: 0.002,
        has_runs: true,
        shortest_loads: 1024,
        load_gap: 0.05,
        span: 4.0,
    };
    /// Finishes the first candidate, with few loads, so that its certificate is short.
    pub(crate) const FIRST_POLISH: Schedule =
        Schedule { iterations: 2000, shortest_loads: 12, load_gap: 0.5, span: 1.0, ..POLISH };
    /// Finishes free sizes, among which many plans are about equally good.
    pub(crate) const FREE_POLISH: Schedule = Schedule {
        iterations: 4000,
        temperature: [0.001, 0.000_001],
        rate: [0.02, 0.000_01],
        ..POLISH
    };
    /// Finishes a start with many sizes.
    pub(crate) const LONG_POLISH: Schedule = Schedule {
        iterations: 1500,
        temperature: [0.0004, 0.000_02],
        rate: [0.03, 0.0005],
        width: 0.006,
        has_runs: false,
        ..FIRST_TRIAL
    };
    /// An ascent has fewer iterations if it would take more steps than these, on a list and otherwise.
    pub(crate) const ASCENT_STEPS_ON_A_LIST: usize = 200_000_000;
    pub(crate) const ASCENT_STEPS: usize = 6_000_000_000;
    /// Adam's decay rates for the gradient and for its square.
    pub(crate) const DECAY: [f64; 2] = [0.85, 0.98];
    /// The share of E[p(L)] that all new loads get between them, so that the ascent can raise them.
    pub(crate) const NEW_LOADS_SHARE: f64 = 0.003;

    /// The local searches. The first starts from two sizes, the next from three, and so on.
    pub(crate) const WALKS: usize = 6;
    /// The random starts of each.
    pub(crate) const STARTS: usize = 30;
    /// The steps for all pairs of a list. The closest go first.
    pub(crate) const PAIR_STEPS: usize = 200_000_000;
    /// The steps of one walk in one round, on a list and otherwise.
    pub(crate) const WALK_STEPS_ON_A_LIST: usize = 30_000_000;
    pub(crate) const WALK_STEPS: usize = 150_000_000;
    /// The best walks go on for a second round, which is this many times as long.
    pub(crate) const FINALISTS: usize = 2;
    pub(crate) const SECOND_ROUND: usize = 3;
    /// A size must raise the loss by this share to be worth having.
    pub(crate) const COST_OF_A_SIZE: f64 = 5e-4;
    /// The most sizes in a walk.
    pub(crate) const MAX_WALK_SIZES: usize = 24;
    /// The smallest free size of a start. Sizes are whole, so this sets how finely they move.
    pub(crate) const SMALLEST_FREE: f64 = 1e6;
    /// A move scales sizes by e^t, where |t| is spread over 2^`SCALE_DOUBLINGS` from `LEAST_SCALE` up.
    pub(crate) const LEAST_SCALE: f64 = 0.001;
    pub(crate) const SCALE_DOUBLINGS: usize = 9;
    /// From one size to the next, a start's price for a unit of size rises by up to e^`STEEPEST_RISE`.
    pub(crate) const STEEPEST_RISE: f64 = 4.0;
    /// A start's loads of several packets have this share of the price that single packets have.
    pub(crate) const SEVERAL_PACKETS_SHARE: f64 = 0.3;

    /// Sizes are put between neighbours for as long as that raises the loss by this share, up to so many.
    pub(crate) const GAIN_OF_SUBDIVIDING: f64 = 3e-4;
    pub(crate) const MAX_SUBDIVIDED: usize = 800;

    /// The sizes of a start that follows a power law.
    pub(crate) struct PowerLaw {
        pub(crate) smallest: f64,
        pub(crate) largest: f64,
        /// So many sizes after the smallest are each just above the speed times the one before.
        pub(crate) sparse: usize,
        /// The others grow by this factor.
        pub(crate) factor: f64,
    }

    pub(crate) const NARROW_LAWS: [PowerLaw; 2] = [
        PowerLaw { smallest: 60.0, largest: 3600.0, sparse: 1, factor: 1.025 },
        PowerLaw { smallest: 60.0, largest: 3600.0, sparse: 2, factor: 1.025 },
    ];
    pub(crate) const WIDE_LAWS: [PowerLaw; 2] = [
        PowerLaw { smallest: 20.0, largest: 20_000.0, sparse: 3, factor: 1.02 },
        PowerLaw { smallest: 20.0, largest: 100_000.0, sparse: 4, factor: 1.02 },
    ];
    /// A narrow law is polished if its trial has this share of the best loss so far.
    pub(crate) const PROMISING: f64 = 0.75;
    /// The wide laws are tried if the best loss is below the first, and a narrow law's M exceeds
    /// E[p(L)] by less than the second.
    pub(crate) const SMALL_LOSS: f64 = 0.002;
    pub(crate) const HOPELESS: f64 = 0.08;
    /// Exponential weights fall by e^`FALL` for each largest size of a load's length.
    pub(crate) const FALL: f64 = 1.5;
    /// On divisible sizes they start from the powers of 2 up to 2^`DOUBLINGS`.
    pub(crate) const DOUBLINGS: usize = 7;

    /// A candidate replaces the best only if its loss is higher by this share.
    pub(crate) const LEAST_GAIN: f64 = 1e-6;
    /// A load with less than this share of E[p(L)] is dropped from a finished candidate.
    pub(crate) const NEGLIGIBLE: f64 = 1e-6;
    /// Linear programming finishes a candidate with at most so many sizes and loads, within these steps.
    pub(crate) const MAX_LP_VARIABLES: usize = 50;
    pub(crate) const LP_STEPS: usize = 150_000_000;
    /// The first radius of its trust region, and the radius at which it ends.
    pub(crate) const FIRST_RADIUS: f64 = 0.02;
    pub(crate) const LAST_RADIUS: f64 = 1e-6;
    /// The most states times sizes in a certificate, so that its check takes a fraction of a second.
    pub(crate) const MAX_CHECK_STEPS: usize = 12_000_000;
    /// With at most so many loads, short fractions are tried for the prices and weights.
    pub(crate) const MAX_LOADS_FOR_FRACTIONS: usize = 8;
}
