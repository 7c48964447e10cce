//! Chooses the fastest number type in which a simulation is exact.
//!
//! A machine integer is chosen only if it holds the largest scaled value times the largest factor
//! that the engine can apply to it, so the simulation never overflows.

use dashu_base::BitTest;

use crate::policy::Condition;
use crate::policy::list::Quantity;
use crate::{Instance, Integer, Policy, Rational, number};

/// The most bits in a scaled number, times the number of releases and series of faults.
pub(crate) const MAX_BITS: usize = 300_000_000;
/// If the times add more bits than this to the common denominator, fractions are cheaper.
const MAX_TIME_BITS: usize = 256;
/// Fractions take twice the room of integers, so they are for at most this many events.
const MAX_FRACTIONS: usize = 1_000_000;
/// The engine adds at most four products, so this many bits of a machine integer stay spare.
const SPARE_BITS: usize = 4;
/// A sum in a list of rules has at most a few hundred terms, and a condition may add up sums.
const LIST_SPARE_BITS: usize = 16;
/// More than any machine integer has.
const UNBOUNDED_BITS: usize = 128;

/// A number type. The integers come with what size 1 is scaled to.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    I64(Integer),
    I128(Integer),
    Integers(Integer),
    Fractions,
}

/// The least common multiple of `unit` and the denominators, unless it has over `most` bits.
fn common<'a>(
    unit: Integer,
    mut values: impl Iterator<Item = &'a Rational>,
    most: usize,
) -> Option<Integer> {
    values.try_fold(unit, |unit, value| {
        Some(number::widen(unit, value)).filter(|unit| unit.bit_len() <= most)
    })
}

/// At least the bits of the value's whole part.
fn magnitude(value: &Rational) -> usize {
    (value.numerator().bit_len() + 1).saturating_sub(value.denominator().bit_len())
}

/// The most bits that the rules add to a value.
fn factor_bits(policy: &Policy, value_bits: usize) -> usize {
    let coefficient_bits =
        policy.coefficients().into_iter().map(BitTest::bit_len).fold(0, Ord::max);
    let Some(list) = policy.list() else {
        let mut conditions = policy.first().conditions().iter().chain(policy.next().conditions());
        // Testing whether a size divides the phase's work multiplies values by each other.
        let divides = conditions.any(|condition| *condition == Condition::Divides);
        return coefficient_bits.max(if divides { value_bits } else { 0 });
    };
    if !list.feedback().is_zero() {
        return UNBOUNDED_BITS;
    }
    let named = list.sums().flat_map(|sum| &sum.terms).map(|(quantity, _)| match quantity {
        Quantity::Pending(size) => size.numerator().bit_len() + size.denominator().bit_len(),
        _ => 0,
    });
    let listed = list.listed.last().into_iter().chain([&list.size_scale]).map(BitTest::bit_len);
    // A coefficient may multiply a register that another coefficient went into.
    2 * coefficient_bits + named.chain(listed).fold(0, Ord::max) + LIST_SPARE_BITS
}

impl Arithmetic {
    /// `None` if the numbers would pass [`MAX_BITS`].
    pub(crate) fn choose(instance: &Instance, policy: &Policy, speed: &Rational) -> Option<Self> {
        let Instance { releases, faults, horizon } = instance;
        let sizes = releases.iter().map(|release| &release.size);
        let times = releases.iter().map(|release| &release.time).chain([horizon]);
        let times = times.chain(faults.iter().flat_map(|faults| [&faults.from, &faults.every]));
        let counts = releases.iter().map(|r| &r.count).chain(faults.iter().map(|f| &f.count));
        let count_bits = counts.map(BitTest::bit_len).max().unwrap_or(0);
        let size_bits = sizes.clone().map(magnitude).max().unwrap_or(0);
        let speed_bits = speed.numerator().bit_len().max(speed.denominator().bit_len());

        let allowed = (MAX_BITS / (releases.len() + faults.len()).max(1))
            .checked_sub(speed_bits + size_bits + count_bits)?;
        // Totals of sizes have this denominator in any number type.
        let unit = common(Integer::ONE, sizes, allowed)?;
        let few = releases.len() + faults.len() <= MAX_FRACTIONS;
        let most = if few { allowed.min(2 * unit.bit_len() + MAX_TIME_BITS) } else { allowed };
        let Some(unit) = common(unit, times.clone(), most) else {
            return few.then_some(Self::Fractions);
        };
        let packets: Integer = releases.iter().map(|release| &release.count).sum();
        let time_bits = times.map(magnitude).max().unwrap_or(0);
        let value_bits = unit.bit_len() + speed_bits + time_bits.max(size_bits + packets.bit_len());
        let value_bits = value_bits.max(count_bits);
        // Finding the common period of series of faults multiplies values by each other.
        let series = faults.iter().filter(|faults| faults.count > Integer::ONE).count();
        let factor_bits =
            factor_bits(policy, value_bits).max(if series > 1 { value_bits } else { 1 });
        let kind = match value_bits + factor_bits + SPARE_BITS {
            ..=64 => Self::I64,
            65..=128 => Self::I128,
            _ => Self::Integers,
        };
        Some(kind(unit * speed.denominator()))
    }
}
