//! Debt on all sizes: a table that bounds a plan's work over its worth, level by level.
//!
//! The rows are thresholds: V(y) = y from some size on, and 0 below. Let f(T) be the share of the
//! weight whose threshold is at most T. The *deadline* of worth P is τ = inf {T : T·f(T) > P}, and a
//! plan covers if each packet ends by the deadline of the worth already earned.
//!
//! The *level* of a share x is the least j with x ≤ dⱼ. With the levels 0.2, 0.5 and 1, the share 0.3
//! has the second. The plan keeps its work below cⱼ·P, where j is the level of P/τ. A *bundle* is
//! ⌈τ/(2y)⌉ packets of size y, so that it is at least τ/2 long.

mod sweep;

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

pub use self::sweep::Table;
use super::steps::{MAX_TABLE_STEPS, Steps};
use super::{Error, reject, strings};

pub(super) const KIND: &str = "jamsearch-debt-all";
/// The most levels.
pub const MAX_LEVELS: usize = 2000;
/// The most bundles in one step of a plan.
pub const MAX_COPIES: usize = 100;

/// The claim that Debt at `speed` has `ratio`, as a limit, on every finite set of sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DebtAll {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The upper bound, which is above 1.
    pub ratio: Rational,
    /// The most bundles in one step of a plan.
    pub copies: usize,
    /// The shares 0 < d₁ < … < d_m = 1.
    pub levels: Vec<Rational>,
    /// For each level, the bound cⱼ > 0 on work over worth.
    pub bounds: Vec<Rational>,
}

impl DebtAll {
    /// Proves the claim.
    ///
    /// # Errors
    /// If the certificate is not valid, or past one of the limits of this module.
    pub fn check(&self) -> Result<Table, Error> {
        self.check_until(&|| false)
    }

    /// As [`DebtAll::check`], but it ends soon after `should_stop` says so.
    #[doc(hidden)]
    pub fn check_until(&self, should_stop: &dyn Fn() -> bool) -> Result<Table, Error> {
        self.check_ranges()?;
        let table = Table::new(self)?;
        let mut steps = Steps::new(MAX_TABLE_STEPS, should_stop);
        for level in (1..=self.levels.len()).rev() {
            table.sweep_level(level, &mut steps)?;
        }
        Ok(table)
    }

    fn check_ranges(&self) -> Result<(), Error> {
        if self.levels.len() > MAX_LEVELS || self.copies > MAX_COPIES {
            let limit = format!("there may be at most {MAX_LEVELS} levels and {MAX_COPIES} copies");
            return Err(Error::TooLarge(limit));
        }
        if self.speed < Rational::ONE {
            reject!("the speed must be at least 1, not {}", plain(&self.speed));
        }
        if self.ratio <= Rational::ONE {
            reject!("the ratio must be above 1, not {}", plain(&self.ratio));
        }
        if self.copies == 0 {
            reject!("`copies` must be at least 1");
        }
        let mut previous = &Rational::ZERO;
        for level in &self.levels {
            if level <= previous {
                reject!(
                    "levels must increase, but {} is not above {}",
                    plain(level),
                    plain(previous)
                );
            }
            previous = level;
        }
        if *previous != Rational::ONE {
            reject!("the levels must end at 1, not at {}", plain(previous));
        }
        if self.bounds.len() != self.levels.len() {
            reject!("there are {} bounds for {} levels", self.bounds.len(), self.levels.len());
        }
        if let Some(bound) = self.bounds.iter().find(|bound| **bound <= Rational::ZERO) {
            reject!("a bound must be above 0, not {}", plain(bound));
        }
        Ok(())
    }

    /// The algorithm in words.
    pub(super) fn explain(&self) -> String {
        format!(
            "Debt keeps a debt for each size, as a threshold: the row that prices only packets at least \
             as large.\n\
             It waits until much of some size is pending, and then runs rounds on such sizes.\n\
             The debts give each packet a worth, and the worth earned in a round gives a deadline.\n\
             Each step sends at most {} bundles, of the largest size that the table of {} levels allows \
             by that deadline.\n",
            self.copies,
            self.levels.len()
        )
    }

    pub(super) fn read(root: Node<'_>, format: Node<'_>) -> Result<Self, InputError> {
        format.format_version(KIND, 1)?;
        let table = root.table(&["format", "speed", "ratio", "copies", "levels", "bounds"])?;
        let speed = table.require("speed")?.speed()?;
        let ratio = table.require("ratio")?.number()?;
        let node = table.require("copies")?;
        let copies = match usize::try_from(node.count()?) {
            Ok(copies @ ..=MAX_COPIES) => copies,
            _ => return Err(node.error(format!("there may be at most {MAX_COPIES} copies"))),
        };
        let numbers = |key: &str| -> Result<Vec<Rational>, InputError> {
            table.require(key)?.items_up_to(MAX_LEVELS, key)?.iter().map(Node::number).collect()
        };
        Ok(Self { speed, ratio, copies, levels: numbers("levels")?, bounds: numbers("bounds")? })
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
            "copies": self.copies.to_string(),
            "levels": strings(&self.levels),
            "bounds": strings(&self.bounds),
        })
    }
}
