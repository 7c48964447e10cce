//! An instance: releases, faults and the horizon, and its files. One that was read from a file has
//! every number in range, and is within the limits on its size.

mod csv;
mod json;

use dashu_base::BitTest;
use serde_json::{Value, json};

use crate::input::{InputError, Kind, MAX_ITEMS, Source};
use crate::{Integer, Rational};

/// The most releases and faults together, which `simulate` holds in 1 GB.
const MAX_EVENTS: usize = 2_100_000;
/// The most bits, over a whole file, in numbers too long to be stored in place.
const MAX_LONG_BITS: usize = 100_000_000;
/// The longest integer that is stored in place.
const SHORT_BITS: usize = 128;

/// Packets of one size that are released together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    /// When they are released; not negative.
    pub time: Rational,
    /// The size of each; above 0.
    pub size: Rational,
    /// How many there are; not negative.
    pub count: Integer,
}

/// Faults at `from`, `from + every`, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Faults {
    /// The first fault; not negative.
    pub from: Rational,
    /// The time between two faults; above 0.
    pub every: Rational,
    /// How many there are; not negative.
    pub count: Integer,
}

impl Faults {
    /// A single fault.
    pub fn at(time: Rational) -> Self {
        Self { from: time, every: Rational::ONE, count: Integer::ONE }
    }

    /// The last of these faults, unless there are none.
    pub fn last(&self) -> Option<Rational> {
        (self.count > Integer::ZERO)
            .then(|| &self.from + &self.every * (&self.count - Integer::ONE))
    }
}

/// What the adversary fixes in advance. Order does not matter, and times may repeat.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instance {
    /// The packets.
    pub releases: Vec<Release>,
    /// The faults. Those after the horizon have no effect.
    pub faults: Vec<Faults>,
    /// The end of the schedule.
    pub horizon: Rational,
}

impl Instance {
    /// Reads an instance as JSON or as CSV, whichever the text is.
    ///
    /// # Errors
    ///
    /// If the text is neither, a value is missing or out of range, or the instance is past a limit.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let text = source.text().trim_start();
        let named = |ending| source.name().to_lowercase().ends_with(ending);
        let like_json =
            text.starts_with(['{', '[']) || text.starts_with("//") || text.starts_with("/*");
        let read = if text.is_empty() || text.starts_with('{') || like_json && !named(".csv") {
            json::read(source)
        } else {
            csv::read(source)
        };
        read.map_err(|error| Kind::Instance.blame(source, error))
    }

    /// Whether every size, time and count is in the range that its field states.
    pub fn is_in_range(&self) -> bool {
        let sound = |time: &Rational, length: &Rational, count: &Integer| {
            *time.numerator() >= Integer::ZERO
                && *length.numerator() > Integer::ZERO
                && *count >= Integer::ZERO
        };
        self.horizon >= Rational::ZERO
            && self.releases.iter().all(|r| sound(&r.time, &r.size, &r.count))
            && self.faults.iter().all(|f| sound(&f.from, &f.every, &f.count))
    }

    /// The JSON form, which [`Instance::read`] reads back.
    pub fn to_json(&self) -> Value {
        let release = |r: &Release| json!({"time": r.time.to_string(), "size": r.size.to_string(), "count": r.count.to_string()});
        let faults = |f: &Faults| {
            if f.count.is_one() {
                json!(f.from.to_string())
            } else {
                json!({"from": f.from.to_string(), "every": f.every.to_string(), "count": f.count.to_string()})
            }
        };
        json!({
            "format": "jamsearch-instance/1",
            "releases": self.releases.iter().map(release).collect::<Value>(),
            "faults": self.faults.iter().map(faults).collect::<Value>(),
            "horizon": self.horizon.to_string(),
        })
    }

    /// The distinct packet sizes, in increasing order.
    pub fn sizes(&self) -> Vec<Rational> {
        let mut sizes: Vec<&Rational> = self.releases.iter().map(|r| &r.size).collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes.into_iter().cloned().collect()
    }
}

/// Gathers a file's events, within the limits. Its errors are causes.
#[derive(Default)]
struct Collector {
    instance: Instance,
    long_bits: usize,
}

impl Collector {
    fn release(&mut self, release: Release) -> Result<(), String> {
        self.admit(self.instance.releases.len(), [&release.time, &release.size], &release.count)?;
        self.instance.releases.push(release);
        Ok(())
    }

    fn faults(&mut self, faults: Faults) -> Result<(), String> {
        self.admit(self.instance.faults.len(), [&faults.from, &faults.every], &faults.count)?;
        self.instance.faults.push(faults);
        Ok(())
    }

    fn admit(
        &mut self,
        listed: usize,
        numbers: [&Rational; 2],
        count: &Integer,
    ) -> Result<(), String> {
        let bits =
            numbers.iter().flat_map(|n| [n.numerator().bit_len(), n.denominator().bit_len()]);
        self.long_bits +=
            bits.chain([count.bit_len()]).filter(|&bits| bits > SHORT_BITS).sum::<usize>();
        if listed == MAX_ITEMS
            || self.instance.releases.len() + self.instance.faults.len() == MAX_EVENTS
        {
            return Err(format!(
                "an instance may list at most {MAX_ITEMS} releases, as many faults, and \
                 {MAX_EVENTS} of both; give equal packets a `count`, and regular faults an `every`"
            ));
        }
        if self.long_bits > MAX_LONG_BITS {
            return Err(format!(
                "the numbers of over {SHORT_BITS} bits in an instance may have at most \
                 {MAX_LONG_BITS} bits in all"
            ));
        }
        Ok(())
    }

    /// `None` if there is no horizon, and no fault to stand for it.
    fn finish(mut self, horizon: Option<Rational>) -> Option<Instance> {
        let last_fault = || self.instance.faults.iter().filter_map(Faults::last).max();
        self.instance.horizon = horizon.or_else(last_fault)?;
        self.instance.releases.shrink_to_fit();
        self.instance.faults.shrink_to_fit();
        Some(self.instance)
    }
}
