//! Chooses the fastest number type in which a simulation is exact.

use dashu::base::BitTest;

use crate::policy::Condition;
use crate::{Instance, Integer, Policy, Rational, number};

/// The most bits in a scaled number, times the number of releases and series of faults.
pub(crate) const MAX_BITS: usize = 600_000_000;
/// If the times add more bits than this to the common denominator, fractions are cheaper.
const MAX_TIME_BITS: usize = 256;
/// The engine adds at most four products of two such numbers, which fits in 128 bits.
const MACHINE_BITS: usize = 62;

/// A number type. The integers come with what size 1 is scaled to.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Machine(Integer),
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
        let most = allowed.min(2 * unit.bit_len() + MAX_TIME_BITS);
        let Some(unit) = common(unit, times.clone(), most) else {
            return Some(Self::Fractions);
        };
        let unit_bits = unit.bit_len() + speed_bits;
        let is_small = || {
            let packets: Integer = releases.iter().map(|release| &release.count).sum();
            let time_bits = times.map(magnitude).max().unwrap_or(0);
            let conditions = policy.first().conditions().iter().chain(policy.next().conditions());
            let mut coefficients = conditions.flat_map(|condition| match condition {
                Condition::Linear(form) => {
                    vec![&form.size, &form.smaller, &form.work, &form.constant]
                }
                Condition::Divides => Vec::new(),
            });
            unit_bits + time_bits.max(size_bits + packets.bit_len()) <= MACHINE_BITS
                && count_bits <= MACHINE_BITS
                && coefficients.all(|coefficient| coefficient.bit_len() <= MACHINE_BITS)
        };
        let kind = if is_small() { Self::Machine } else { Self::Integers };
        Some(kind(unit * speed.denominator()))
    }
}
