//! The check of a restock certificate: every state that a plan can reach has a deadline.
//!
//! A *state* is the work and the price of a plan's beginning. Its *answer* is the shortest load whose
//! value is at least that price, and its *deadline* is the work that the algorithm does during that load.
//! Deadlines grow with the price, so a state that another beats need not be followed.

use dashu_base::BitTest;
use jamsearch_sim::number::plain;
use jamsearch_sim::{Integer, Rational, sort};

use super::{Error, Restock};
use crate::denominator::Denominator;
use crate::frontier::{Frontier, Sum};
use crate::plan::{Packets, Rejection};

/// The most states, and the most loads, that are kept. This bounds the memory.
pub const MAX_STATES: usize = 1_000_000;
/// The most states, and the most loads, times the number of sizes. This bounds the time.
pub const MAX_STEPS: usize = 50_000_000;
/// Both limits are divided by the length of the numbers, in units of this many bits.
const BITS_PER_UNIT: usize = 256;

/// What the adversary sends in one block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// The packets, in increasing order.
    pub packets: Packets,
    /// Their total size, which is the length of the block.
    pub length: Rational,
    /// Their price, less 1 − 1/ratio times their length.
    pub value: Rational,
}

/// The adversary's answers, which a valid certificate has for every plan.
#[derive(Clone, Debug)]
pub struct Proof {
    sizes: Vec<Rational>,
    /// Work is counted in units of 1/`denominator`, and worth in units `ratio_numerator` times finer.
    denominator: Denominator,
    ratio_numerator: Integer,
    loads: Frontier,
    /// The smallest size whose value is not negative. Alone, it is the answer to the price 0.
    opening: Option<(usize, Sum)>,
    states: usize,
}

impl Proof {
    /// The number of states that no other beats, with the empty one.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The length of the longest load that the adversary sends.
    pub fn longest_load(&self) -> Rational {
        let opening = self.opening.iter().map(|(_, sum)| &sum.work);
        self.denominator.unscale(opening.fold(&self.loads.sum(self.loads.newest()).work, Ord::max))
    }

    /// The shortest load whose value is at least `price`. There is one for the price of every
    /// beginning that has met its deadlines.
    pub fn answer(&self, price: &Rational) -> Option<Load> {
        let unit = self.denominator.unscale(&Integer::ONE) / &self.ratio_numerator;
        let (mut kinds, sum) = match self.loads.first_worth(&(price / &unit).ceil())? {
            0 => self.opening.as_ref().map(|(kind, sum)| (vec![*kind], sum))?,
            entry => (self.loads.packets(entry), self.loads.sum(entry)),
        };
        sort::increasing(&mut kinds);
        Some(Load {
            packets: self.named(&kinds),
            length: self.denominator.unscale(&sum.work),
            value: unit * &sum.worth,
        })
    }

    fn named(&self, kinds: &[usize]) -> Packets {
        kinds.iter().map(|&kind| &self.sizes[kind]).collect()
    }
}

/// Follows the states in order of work, and builds the loads as far as their prices ask.
pub(super) fn prove(claim: &Restock) -> Result<Proof, Error> {
    let denominator = Denominator::of(claim.sizes.iter().flat_map(|one| [&one.size, &one.price]));
    let ratio_numerator = claim.ratio.numerator().clone();
    let loss = &ratio_numerator - claim.ratio.denominator();
    let priced: Vec<Sum> = (claim.sizes.iter())
        .map(|one| Sum {
            work: denominator.scale(&one.size),
            worth: denominator.scale(&one.price) * &ratio_numerator,
        })
        .collect();
    let valued = priced
        .iter()
        .map(|one| Sum { work: one.work.clone(), worth: &one.worth - &loss * &one.work });
    let longest = denominator.scale(&claim.longest);
    let opening = (valued.clone().enumerate())
        .find(|(_, one)| one.worth >= Integer::ZERO && one.work <= longest);
    let limit = state_limit(claim, &priced);
    let deadline = |load: &Sum| &load.work * claim.speed.numerator() / claim.speed.denominator();

    let mut proof = Proof {
        sizes: claim.sizes.iter().map(|one| one.size.clone()).collect(),
        denominator,
        ratio_numerator,
        loads: Frontier::new(valued),
        opening,
        states: 0,
    };
    let Some((_, opening)) = &proof.opening else {
        let why =
            format!("each load of length at most {} has a negative value", plain(&claim.longest));
        return Err(Rejection::survivor(Packets::default(), &why).into());
    };
    let mut deadlines = vec![deadline(opening)];
    let mut states = Frontier::new(priced.into_iter());
    while states.grow(|state| &deadlines[state]) {
        if states.newest() > limit {
            return Err(Error::TooLarge { what: "states", limit });
        }
        let price = &states.sum(states.newest()).worth;
        while proof.loads.sum(proof.loads.newest()).worth < *price {
            if !proof.loads.grow(|_| &longest) {
                return Err(survivor(claim, &proof, &states).into());
            }
            if proof.loads.newest() > limit {
                return Err(Error::TooLarge { what: "loads", limit });
            }
        }
        deadlines.push(deadline(proof.loads.sum(proof.loads.newest())));
    }
    proof.states = deadlines.len();
    Ok(proof)
}

fn state_limit(claim: &Restock, priced: &[Sum]) -> usize {
    let numbers = priced.iter().flat_map(|one| [&one.work, &one.worth]);
    let bits = numbers.chain([claim.speed.numerator()]).map(BitTest::bit_len).max().unwrap_or(1);
    MAX_STATES.min(MAX_STEPS / priced.len()) / bits.div_ceil(BITS_PER_UNIT)
}

/// The newest state has no answer. Its plan beats each load: the first packet that takes the price
/// above the load's value ends by a deadline that is no later than the load's.
fn survivor(claim: &Restock, proof: &Proof, states: &Frontier) -> Rejection {
    let why = format!(
        "during each load of length at most {}, it completes a higher price than the load's value",
        plain(&claim.longest)
    );
    Rejection::survivor(proof.named(&states.packets(states.newest())), &why)
}
