//! The crate's budgets and tuned values. Changing one changes what is found, never what is true.
//! Tolerances for floating point stay beside the code that needs them.
//!
//! A *step* is about a nanosecond of arithmetic. Budgets count steps, and never time.

use jamsearch_search::Effort;

/// The multiple of the usual steps that an effort takes.
pub(crate) fn multiple(effort: Effort) -> usize {
    if effort == Effort::High { 10 } else { 1 }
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
