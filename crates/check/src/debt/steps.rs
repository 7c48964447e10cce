//! The limits on a check's work. They count steps, so they strike alike on every machine.

use dashu_base::BitTest;
use jamsearch_sim::{Integer, Rational, number};

use super::Error;
use crate::denominator;

/// The most steps in the check of a list. A step is about one product.
pub const MAX_LIST_STEPS: u64 = 60_000_000;
/// The most steps in the check of a table. A step is one bundle in one try of the sweep.
pub const MAX_TABLE_STEPS: u64 = 10_000_000;
/// What a number that is kept counts as, in steps. This bounds the memory.
pub(super) const STEPS_TO_KEEP: usize = 16;
/// Numbers of up to this many bits take one step for an operation.
const BITS_PER_STEP: usize = 256;
/// The caller is asked whether to stop once in this many steps.
const STEPS_BETWEEN_ASKING: u64 = 1 << 14;

/// The steps that a check, or a finder, may still take.
pub struct Steps<'a> {
    limit: u64,
    spent: u64,
    should_stop: &'a dyn Fn() -> bool,
}

impl<'a> Steps<'a> {
    /// They also end when `should_stop` says so.
    pub fn new(limit: u64, should_stop: &'a dyn Fn() -> bool) -> Self {
        Self { limit, spent: 0, should_stop }
    }

    /// The steps taken so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Takes some steps, or fails at the limit or at a stop.
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        let before = self.spent;
        self.spent = before.saturating_add(steps as u64);
        if self.spent > self.limit {
            return Err(Error::TooLarge(format!(
                "it takes more than {} steps, where long numbers count as several",
                self.limit
            )));
        }
        let is_time_to_ask = before / STEPS_BETWEEN_ASKING != self.spent / STEPS_BETWEEN_ASKING;
        if is_time_to_ask && (self.should_stop)() { Err(Error::Stopped) } else { Ok(()) }
    }
}

/// How many steps one operation on numbers of so many bits counts as. A product takes
/// quadratic time, but the linear part dominates for short numbers.
pub(super) fn cost(bits: usize) -> usize {
    let length = bits.div_ceil(BITS_PER_STEP).max(1);
    length * (length + 7) / 8
}

/// The bits of a numerator and its denominator together.
pub(super) fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The least common denominator, unless it is too long for quick sums.
pub(super) fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Rational>,
) -> Result<Integer, Error> {
    let mut common = Integer::ONE;
    for value in values {
        common = number::widen(common, value);
        if common.bit_len() > denominator::MAX_BITS {
            let limit = "the numbers' common denominator may have at most 1000 digits";
            return Err(Error::TooLarge(limit.into()));
        }
    }
    Ok(common)
}

/// `value` times `unit`, which is a multiple of its denominator.
pub(super) fn scaled(value: &Rational, unit: &Integer) -> Integer {
    unit / value.denominator() * value.numerator()
}
