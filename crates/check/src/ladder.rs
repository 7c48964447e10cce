//! Ladders: sizes on which no deterministic algorithm at a given speed is 1-competitive.
//!
//! The inequalities checked here are all that the proof in `docs/results/ladders.md` uses.

use std::fmt;

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};
use crate::denominator::Denominator;

const KIND: &str = "jamsearch-ladder";
/// The most sizes in a file.
const MAX_SIZES: usize = 100_000;

/// The claim that no deterministic algorithm at `speed` is 1-competitive on these sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ladder {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The sizes in increasing order, cut into rungs. The last rung holds one size.
    pub rungs: Vec<Vec<Rational>>,
}

/// What a ladder must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// No rung is empty, and the last holds one size.
    Shape,
    /// The sizes are positive and increase.
    Order,
    /// S + x_{j−1} + y > s·x_j, for each size x_j below the last rung.
    Step,
    /// S + x > s·x, for the size x of the last rung.
    Top,
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Shape => "shape",
            Self::Order => "order",
            Self::Step => "step",
            Self::Top => "top",
        })
    }
}

/// Why a ladder is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("rung {rung}: {reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// The rung at fault, counted from 1.
    pub rung: usize,
    /// What it fails.
    pub requirement: Requirement,
    /// The failing inequality, with its numbers.
    pub reason: String,
}

fn reject(index: usize, requirement: Requirement, reason: String) -> Result<(), Rejection> {
    Err(Rejection { rung: index + 1, requirement, reason })
}

/// Whether any ladder is valid at a speed of at least 1: it must be below the real root of
/// (s − 1)³ = 4s, about 3.38298.
pub fn exists_at(speed: &Rational) -> bool {
    (speed - Rational::ONE).cubic() < Rational::from(4) * speed
}

impl Ladder {
    /// All sizes, from the first rung to the last.
    pub fn sizes(&self) -> impl Iterator<Item = &Rational> {
        self.rungs.iter().flatten()
    }

    /// Proves the claim.
    ///
    /// # Errors
    ///
    /// If a rung fails a [`Requirement`].
    pub fn check(&self) -> Result<(), Rejection> {
        self.check_layout()?;
        // S: the sum of the largest size of each lower rung.
        let mut below = Rational::ZERO;
        for (i, rung) in self.rungs.iter().enumerate() {
            let mut previous = &Rational::ZERO;
            for size in rung {
                let work = &self.speed * size;
                match self.rungs.get(i + 1).map(|next| &next[0]) {
                    Some(next) if &below + previous + next <= work => {
                        let sum = self.not_above(&[&below, previous, next], size);
                        let rule = "the step inequality S + x_(j−1) + y > s·x_j";
                        let reason = format!("{rule} fails at size {}: {sum}", plain(size));
                        return reject(i, Requirement::Step, reason);
                    }
                    None if &below + size <= work => {
                        let sum = self.not_above(&[&below, size], size);
                        let reason = format!("the top inequality S + x > s·x fails: {sum}");
                        return reject(i, Requirement::Top, reason);
                    }
                    _ => previous = size,
                }
            }
            below += previous;
        }
        Ok(())
    }

    fn not_above(&self, terms: &[&Rational], size: &Rational) -> String {
        let sum = terms.iter().fold(Rational::ZERO, |sum, term| sum + *term);
        let terms: Vec<String> = terms.iter().copied().map(plain).collect();
        let [sum, speed, work] = [&sum, &self.speed, &(&self.speed * size)].map(plain);
        format!("{} = {sum} is not above {speed} × {} = {work}", terms.join(" + "), plain(size))
    }

    fn check_layout(&self) -> Result<(), Rejection> {
        let mut previous = &Rational::ZERO;
        for (i, rung) in self.rungs.iter().enumerate() {
            if rung.is_empty() {
                return reject(i, Requirement::Shape, "it holds no size".into());
            }
            for size in rung {
                if size <= previous {
                    let [size, previous] = [size, previous].map(plain);
                    let reason = format!("sizes must increase, but {size} is not above {previous}");
                    return reject(i, Requirement::Order, reason);
                }
                previous = size;
            }
        }
        match self.rungs.last().map_or(0, Vec::len) {
            1 => Ok(()),
            sizes => {
                let reason = format!("the last rung must hold one size, not {sizes}");
                reject(self.rungs.len().saturating_sub(1), Requirement::Shape, reason)
            }
        }
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        let rung = |rung: &Vec<Rational>| rung.iter().map(Rational::to_string).collect::<Value>();
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "rungs": self.rungs.iter().map(rung).collect::<Value>(),
        })
    }
}

impl Kind for Ladder {
    fn format() -> Format {
        Format { tag: KIND, keys: &["rungs"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        tag.format_version(KIND, 1)?;
        let table = root.table(&["format", "speed", "rungs"])?;
        let speed = table.require("speed")?.speed()?;
        let mut count = 0;
        let mut denominator = Denominator::of([]);
        let mut read_size = |node: &Node<'_>| {
            count += 1;
            if count > MAX_SIZES {
                return Err(node.error(format!("a ladder may have at most {MAX_SIZES} sizes")));
            }
            denominator.admit(node, node.positive("a size")?)
        };
        let mut rungs = Vec::new();
        for rung in filled(&table.require("rungs")?, "a ladder needs at least one rung")? {
            let sizes = filled(&rung, "a rung needs at least one size")?;
            rungs.push(sizes.iter().map(&mut read_size).collect::<Result<_, _>>()?);
        }
        Ok(Self { speed, rungs })
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            algorithms: Algorithms::Deterministic,
            speed: &self.speed,
            sizes: Some(self.sizes().cloned().collect()),
            side: Side::AboveOne,
        }
    }

    fn verdict(&self, _explain: bool) -> Result<Verdict, NoVerdict> {
        let count = self.sizes().count();
        if let Err(rejection) = self.check() {
            let details = json!({
                "sizes": count,
                "rung": rejection.rung,
                "inequality": rejection.requirement.to_string(),
                "reason": rejection.reason,
            });
            return Ok(Verdict { details, ..Verdict::rejected(rejection) });
        }
        let sentence = format!(
            "no deterministic algorithm is 1-competitive at speed {} (a ladder of {count} sizes in {} rungs)",
            plain(&self.speed),
            self.rungs.len()
        );
        Ok(Verdict {
            details: json!({"sizes": count}),
            ..Verdict::proved(Side::AboveOne, sentence)
        })
    }
}

fn filled<'a>(list: &Node<'a>, cause: &str) -> Result<Vec<Node<'a>>, InputError> {
    Some(list.items()?).filter(|items| !items.is_empty()).ok_or_else(|| list.error(cause))
}
