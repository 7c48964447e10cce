//! What a valid certificate tells the adversary to do. Only a certificate that holds has a strategy.

use jamsearch_check::restock::{Load, Proof};
use jamsearch_check::{Bids, Certificate, Restock};
use jamsearch_sim::Rational;

use crate::Error;

pub(crate) enum Strategy<'a> {
    /// Send a load whose value covers the price of what the plan completes meanwhile.
    Restock(&'a Restock, Box<Proof>),
    /// Send a size during which the plan completes nothing as large.
    Bids(&'a Bids),
}

impl<'a> Strategy<'a> {
    pub(crate) fn of(certificate: &'a Certificate) -> Result<Self, Error> {
        let invalid = |cause: &dyn std::error::Error| Error::Invalid(cause.to_string());
        match certificate {
            Certificate::Restock(claim) => match claim.check() {
                Ok(proof) => Ok(Self::Restock(claim, Box::new(proof))),
                Err(jamsearch_check::restock::Error::Rejected(rejection)) => {
                    Err(invalid(&rejection))
                }
                Err(refusal) => Err(Error::TooLarge(refusal.to_string())),
            },
            Certificate::Bids(claim) => {
                claim.check().map(|()| Self::Bids(claim)).map_err(|rejection| invalid(&rejection))
            }
            _ => Err(Error::WrongKind),
        }
    }

    pub(crate) fn speed(&self) -> &'a Rational {
        match self {
            Self::Restock(claim, _) => &claim.speed,
            Self::Bids(claim) => &claim.speed,
        }
    }

    pub(crate) fn longest_load(&self) -> Rational {
        match self {
            Self::Restock(_, proof) => proof.longest_load(),
            Self::Bids(claim) => claim.sizes[claim.sizes.len() - 1].clone(),
        }
    }

    pub(crate) fn sizes(&self) -> Vec<Rational> {
        match self {
            Self::Restock(claim, _) => claim.sizes.iter().map(|one| one.size.clone()).collect(),
            Self::Bids(claim) => claim.sizes.clone(),
        }
    }
}

/// The answer to a price that some plan reaches within its deadlines.
pub(crate) fn answer(proof: &Proof, price: &Rational) -> Load {
    proof.answer(price).expect("the check has found an answer to every such price")
}
