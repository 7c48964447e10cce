//! An instance: releases, faults and the horizon, and its JSON form.

use serde_json::{Value, json};

use crate::input::{Document, InputError, Node, Source};
use crate::{Integer, Rational};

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
    /// Reads an instance.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let document = Document::json(source)?;
        let root = document.root();
        if let Some(format) = root.peek("format")? {
            format.format_version("jamsearch-instance", 1)?;
        }
        let table = root.table(&["format", "releases", "faults", "horizon"])?;
        let releases = table.require("releases")?.items()?;
        let releases = releases.iter().map(read_release).collect::<Result<_, _>>()?;
        let faults: Vec<Faults> =
            table.list("faults")?.iter().map(read_faults).collect::<Result<_, _>>()?;
        let horizon = match table.get("horizon") {
            Some(horizon) => horizon.time()?,
            None => (faults.iter().filter_map(Faults::last).max())
                .ok_or_else(|| root.error("an instance with no fault needs a `horizon`"))?,
        };
        Ok(Self { releases, faults, horizon })
    }

    /// The JSON form, which [`Instance::read`] reads back.
    pub fn to_json(&self) -> Value {
        let release = |r: &Release| json!({"time": r.time.to_string(), "size": r.size.to_string(), "count": r.count.to_string()});
        let faults = |f: &Faults| match f.count.is_one() {
            true => json!(f.from.to_string()),
            false => {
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

fn read_release(node: &Node<'_>) -> Result<Release, InputError> {
    let table = node.table(&["time", "size", "count"])?;
    Ok(Release {
        time: table.require("time")?.time()?,
        size: table.require("size")?.positive("a size")?,
        count: table.count()?,
    })
}

fn read_faults(node: &Node<'_>) -> Result<Faults, InputError> {
    if !node.is_table() {
        return Ok(Faults::at(node.time()?));
    }
    let table = node.table(&["from", "every", "count"])?;
    Ok(Faults {
        from: table.require("from")?.time()?,
        every: table.require("every")?.positive("the time between faults")?,
        count: table.count()?,
    })
}
