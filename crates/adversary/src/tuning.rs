//! Every budget and tuned value. None of them can make a reported result false.

/// The simulator's steps for a game on few sizes.
pub(crate) const STEPS: u64 = 2_000_000;
/// Steps cost more with more sizes, so with this many the allowance is halved.
pub(crate) const SIZES_TO_HALVE: u64 = 20;
/// A few blocks for each size, each with a few runs for each size, must always fit.
pub(crate) const STEPS_PER_PAIR_OF_SIZES: u64 = 60;
/// How many sizes are tried in all while looking for a ladder's least first size, one by one.
pub(crate) const FIRST_SIZE_TRIALS: usize = 200_000;
/// A look ahead that falls short is tried again with this many times as many further sizes.
pub(crate) const STRIDE_FACTOR: usize = 4;
/// The precision of the first two tables of rung widths, in bits. Only a speed very near a threshold needs more.
pub(crate) const FIRST_BITS: usize = 96;
