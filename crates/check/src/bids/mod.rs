//! Bids: sizes on which no deterministic algorithm at a given speed is 1-competitive.
//!
//! The claim is that for every plan there is a size x such that the plan completes nothing of size x
//! or more within work s·x. Only a plan's *records* matter: the packets larger than all before them.
//! `docs/results/every-algorithm.md` has the proof.

mod explain;

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::{Integer, Rational};
use serde_json::{Value, json};

use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};
use crate::denominator::Denominator;
use crate::plan::{Rejection, check_order};
use crate::words::short;

const KIND: &str = "jamsearch-bids";
/// The most sizes in a file.
pub const MAX_SIZES: usize = 200_000;

/// The claim that no deterministic algorithm at `speed` is 1-competitive on these sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bids {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The sizes, in increasing order.
    pub sizes: Vec<Rational>,
}

/// The quickest way to a record. Entry i is for the i-th size, and entry 0 is the empty plan.
struct Record {
    work: Integer,
    previous: usize,
}

impl Bids {
    /// Proves the claim, in time linear in the number of sizes.
    ///
    /// # Errors
    ///
    /// If the sizes do not increase, or some plan has no answer.
    pub fn check(&self) -> Result<(), Rejection> {
        check_order(&self.sizes)?;
        let denominator = Denominator::of(&self.sizes);
        let sizes: Vec<Integer> = self.sizes.iter().map(|size| denominator.scale(size)).collect();
        // After record i the adversary threatens the next larger size, which is `sizes[i]`.
        let deadline = |i: usize| &sizes[i] * self.speed.numerator() / self.speed.denominator();

        // Work grows with the record, so the first record that can go on with a size is the best
        // one. A record that cannot go on with one size cannot with a larger one.
        let mut records = vec![Record { work: Integer::ZERO, previous: 0 }];
        let mut previous = 0;
        for size in &sizes {
            while &records[previous].work + size > deadline(previous) {
                previous += 1;
                if previous == records.len() {
                    return Ok(());
                }
            }
            records.push(Record { work: &records[previous].work + size, previous });
        }

        let way_back = std::iter::successors(Some(sizes.len()), |&i| Some(records[i].previous));
        let plan: Vec<&Rational> =
            way_back.take_while(|&i| i > 0).map(|i| &self.sizes[i - 1]).collect();
        let why = "for each size x, it completes a packet of size x or more within work s·x";
        Err(Rejection::survivor(plan.into_iter().rev().collect(), why))
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "sizes": self.sizes.iter().map(Rational::to_string).collect::<Value>(),
        })
    }
}

impl Kind for Bids {
    fn format() -> Format {
        Format { tag: KIND, keys: &["sizes"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        tag.format_version(KIND, 1)?;
        let table = root.table(&["format", "speed", "sizes"])?;
        let speed = table.require("speed")?.speed()?;
        let nodes = table.require("sizes")?.items_up_to(MAX_SIZES, "sizes")?;
        let mut denominator = Denominator::of([]);
        let sizes = nodes.iter().map(|node| denominator.admit(node, node.positive("a size")?));
        Ok(Self { speed, sizes: sizes.collect::<Result<_, _>>()? })
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            algorithms: Algorithms::Deterministic,
            speed: &self.speed,
            sizes: Some(self.sizes.clone()),
            side: Side::AboveOne,
        }
    }

    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict> {
        if let Err(rejection) = self.check() {
            return Ok(rejection.into());
        }
        let sentence =
            format!("no deterministic algorithm is 1-competitive at speed {}", short(&self.speed));
        let explanation = if explain { self.explain() } else { String::new() };
        Ok(Verdict { explanation, ..Verdict::proved(Side::AboveOne, sentence) })
    }
}
