//! A random load: a lower bound for every randomised algorithm, against an oblivious adversary.
//!
//! In each block the adversary draws a load L, sends it, and releases it again. A plan's *value* is the
//! expected price of its packets that end by time |L|, and M is the highest value. With the *loss*
//! ρ = (E[p(L)] − M)/E|L|, no algorithm has a ratio below 1/(1 − ρ).
//! `docs/results/randomised.md` has the proof, which is Yao's principle.
//!
//! [`known()`] gives the closed forms of that page.

mod best_plan;
mod explain;
mod format;
mod known;

use jamsearch_sim::number::{both, plain};
use jamsearch_sim::{Integer, Rational, sort};

pub use self::format::{MAX_BLOCKS, MAX_SIZES};
pub use self::known::{exact_formula, exceeds_one, known};
use crate::plan::{Packets, Rejection, check_order};
pub use crate::restock::{MAX_STATES, MAX_STEPS, Priced};

/// The claim that no randomised algorithm at `speed` has a ratio below `ratio` on these sizes, against
/// an oblivious adversary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The lower bound, which is above 1.
    pub ratio: Rational,
    /// The sizes, which are distinct, in any order.
    pub sizes: Vec<Priced>,
    /// The outcomes of the draw.
    pub blocks: Vec<Block>,
}

/// One outcome of the draw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// Above 0. The probability is proportional to it.
    pub weight: Rational,
    /// Listed sizes, each with its positive number of packets.
    pub load: Vec<(Rational, Integer)>,
}

impl Block {
    /// |L|: the total size of the load, which is the length of the block.
    pub fn length(&self) -> Rational {
        self.load.iter().fold(Rational::ZERO, |sum, (size, count)| sum + size * count)
    }
}

/// The numbers from which a certificate's ratio follows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// E|L|.
    pub mean_length: Rational,
    /// E[p(L)].
    pub mean_price: Rational,
    /// M: the highest value of a plan.
    pub best_value: Rational,
    /// A plan with that value.
    pub best_plan: Packets,
    /// The number of states that no other beats, with the empty one.
    pub states: usize,
}

impl Proof {
    /// ρ = (E[p(L)] − M)/E|L|. It is below 1, since a load with a price is a plan with a value.
    pub fn loss(&self) -> Rational {
        (&self.mean_price - &self.best_value) / &self.mean_length
    }

    /// 1/(1 − ρ): the highest ratio that these prices and loads prove, if it is above 1.
    pub fn ratio(&self) -> Rational {
        Rational::ONE / (Rational::ONE - self.loss())
    }
}

/// Why a random certificate was not proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not valid.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// There is no verdict.
    #[error(
        "the check has reached its limit of {limit} states; it keeps at most {MAX_STATES}, and \
         fewer with many sizes or long numbers"
    )]
    TooLarge {
        /// The limit for this certificate.
        limit: usize,
    },
}

impl Random {
    /// Proves the claim.
    ///
    /// # Errors
    ///
    /// If the ratio is not above 1 or is more than the loss proves, and as for [`Random::evaluate`].
    pub fn check(&self) -> Result<Proof, Error> {
        if self.ratio <= Rational::ONE {
            let reason = format!("the ratio must be above 1, not {}", plain(&self.ratio));
            return Err(Rejection::defect(reason).into());
        }
        let proof = self.evaluate()?;
        if proof.ratio() < self.ratio {
            let reason = format!(
                "the plan {} completes the expected price {}, which leaves a ratio of only {}",
                proof.best_plan,
                both(&proof.best_value),
                both(&proof.ratio().max(Rational::ONE)),
            );
            return Err(Rejection { reason, plan: Some(proof.best_plan) }.into());
        }
        Ok(proof)
    }

    /// What the prices and loads prove, whatever `ratio` claims.
    ///
    /// # Errors
    ///
    /// If a number is out of range, a load is empty or has a size that is not listed, or there are
    /// too many states to decide.
    pub fn evaluate(&self) -> Result<Proof, Error> {
        let sizes = self.increasing_sizes();
        self.check_ranges(&sizes)?;
        best_plan::evaluate(self, &sizes)
    }

    /// The sum of the weights, by which each is divided to give a probability.
    pub fn total_weight(&self) -> Rational {
        self.blocks.iter().fold(Rational::ZERO, |sum, block| sum + &block.weight)
    }

    /// The sizes with their prices, from the smallest.
    pub fn increasing_sizes(&self) -> Vec<&Priced> {
        let mut sizes: Vec<&Priced> = self.sizes.iter().collect();
        sort::by(&mut sizes, |a, b| a.size.cmp(&b.size));
        sizes
    }

    fn check_ranges(&self, sizes: &[&Priced]) -> Result<(), Rejection> {
        let defect = |reason: String| Err(Rejection::defect(reason));
        if self.speed < Rational::ONE {
            return defect(format!("the speed must be at least 1, not {}", plain(&self.speed)));
        }
        if let Some(pair) = sizes.windows(2).find(|pair| pair[0].size == pair[1].size) {
            return defect(format!("the size {} is listed twice", plain(&pair[0].size)));
        }
        check_order(sizes.iter().map(|one| &one.size))?;
        for one in sizes {
            one.check_range()?;
        }
        if self.blocks.is_empty() {
            return defect("there are no blocks".into());
        }
        for (number, Block { weight, load }) in (1..).zip(&self.blocks) {
            if *weight <= Rational::ZERO {
                return defect(format!("the weight of block {number} is not above 0"));
            }
            if load.is_empty() {
                return defect(format!("the load of block {number} is empty"));
            }
            for (size, count) in load {
                if position(sizes, size).is_none() {
                    let size = plain(size);
                    return defect(format!(
                        "block {number} has the size {size}, which is not listed"
                    ));
                }
                if *count <= Integer::ZERO {
                    return defect(format!("a count in block {number} is not above 0"));
                }
            }
        }
        Ok(())
    }
}

/// Where a size stands among increasing sizes.
fn position(sizes: &[&Priced], size: &Rational) -> Option<usize> {
    sizes.binary_search_by(|one| one.size.cmp(size)).ok()
}

/// A load of a certificate whose ranges are checked, with the position of each size.
fn placed<'a>(
    sizes: &'a [&Priced],
    block: &'a Block,
) -> impl Iterator<Item = (usize, &'a Integer)> {
    let place = |size| position(sizes, size).expect("every size of a load is listed");
    block.load.iter().map(move |(size, count)| (place(size), count))
}
