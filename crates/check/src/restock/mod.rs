//! Restocking: sizes and prices that bound the ratio of every deterministic algorithm from below.
//!
//! The claim is that every plan is answered by a load: one whose value is at least the price of what the
//! plan completes meanwhile. `docs/results/every-algorithm.md` has the proof that the ratio follows.

mod explain;
mod proof;

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::{both, plain};
use serde_json::{Value, json};

pub use self::proof::{Load, MAX_STATES, MAX_STEPS, Proof};
use crate::Ratio;
use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};
use crate::plan::{Rejection, check_order};
pub use crate::priced::Priced;
use crate::words::short;

const KIND: &str = "jamsearch-restock";
/// The most sizes in a file.
pub const MAX_SIZES: usize = 10_000;

/// The claim that no deterministic algorithm at `speed` has a ratio below `ratio` on these sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Restock {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The lower bound, which is above 1.
    pub ratio: Rational,
    /// No load has a larger total size.
    pub longest: Rational,
    /// The sizes, in increasing order.
    pub sizes: Vec<Priced>,
}

/// Why a restock certificate was not proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not valid.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// There is no verdict.
    #[error(
        "the check has reached its limit of {limit} {what}; it keeps at most {MAX_STATES} states \
         and as many loads, and fewer with many sizes or long numbers"
    )]
    TooLarge {
        /// `states` or `loads`.
        what: &'static str,
        /// The limit for this certificate.
        limit: usize,
    },
}

impl Restock {
    /// Proves the claim.
    ///
    /// # Errors
    ///
    /// If some plan has no answer, a number is out of range, or there are too many states to decide.
    pub fn check(&self) -> Result<Proof, Error> {
        self.check_ranges()?;
        proof::prove(self)
    }

    fn check_ranges(&self) -> Result<(), Rejection> {
        if self.ratio <= Rational::ONE {
            let ratio = plain(&self.ratio);
            return Err(Rejection::defect(format!("the ratio must be above 1, not {ratio}")));
        }
        check_order(self.sizes.iter().map(|one| &one.size))?;
        self.sizes.iter().try_for_each(Priced::check_range)
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
            "longest": self.longest.to_string(),
            "sizes": self.sizes.iter().map(Priced::to_json).collect::<Value>(),
        })
    }
}

impl Kind for Restock {
    fn format() -> Format {
        Format { tag: KIND, keys: &["ratio", "longest", "sizes"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        tag.format_version(KIND, 1)?;
        let table = root.table(&["format", "speed", "ratio", "longest", "sizes"])?;
        let speed = table.require("speed")?.speed()?;
        let ratio = table.require("ratio")?.number()?;
        let longest = table.require("longest")?.positive("the longest load")?;
        let nodes = table.require("sizes")?.items_up_to(MAX_SIZES, "sizes")?;
        Ok(Self { speed, ratio, longest, sizes: Priced::read_all(&nodes)? })
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            algorithms: Algorithms::Deterministic,
            speed: &self.speed,
            sizes: Some(self.sizes.iter().map(|one| one.size.clone()).collect()),
            side: Side::AtLeast(Ratio::Finite(self.ratio.clone())),
        }
    }

    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict> {
        let proof = match self.check() {
            Ok(proof) => proof,
            Err(Error::Rejected(rejection)) => return Ok(rejection.into()),
            Err(limit) => return Err(NoVerdict(limit.to_string())),
        };
        let sentence = format!(
            "every deterministic algorithm at speed {} has ratio at least {}",
            short(&self.speed),
            both(&self.ratio)
        );
        Ok(Verdict {
            explanation: if explain { self.explain(&proof) } else { String::new() },
            details: json!({"states": proof.states()}),
            ..Verdict::proved(self.statement().side, sentence)
        })
    }
}
