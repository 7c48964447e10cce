//! Runs Debt from either kind of certificate, a round at a time.
//!
//! Debt keeps its debts across faults, so it is no list of rules, and the simulator cannot fold its
//! blocks. A limit on the steps ends a long run.

mod game;
mod instance;
mod machine;
mod table;
mod trees;

use jamsearch_check::Certificate;
use jamsearch_check::debt::{self, Debt, DebtAll, Proof, Table};
use jamsearch_sim::number::plain;
use jamsearch_sim::{Instance, Rational, Schedule};

use crate::Observer;

/// Why Debt was not run to the end.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is of another kind.
    #[error("this is not a certificate for Debt")]
    WrongKind,
    /// The check rejects the certificate, for this reason.
    #[error("the certificate does not hold: {0}")]
    Invalid(String),
    /// The check or the run is past this limit.
    #[error("{0}")]
    TooLarge(String),
    /// ε, the sizes or the speed do not suit the certificate, for this reason.
    #[error("{0}")]
    Unsuited(String),
    /// The observer asked to stop.
    #[error("the run of Debt was stopped")]
    Stopped,
}

impl Error {
    /// `limit` says whose limit it is, if the error is one.
    fn of(error: debt::Error, limit: &str) -> Self {
        match error {
            debt::Error::Rejected(reason) => Self::Invalid(reason),
            debt::Error::Stopped => Self::Stopped,
            other => Self::TooLarge(format!("{limit}: {other}")),
        }
    }

    fn of_run(error: debt::Error) -> Self {
        Self::of(error, "Debt runs a round at a time, and this run is too long")
    }
}

/// Debt with a valid certificate and a value of ε. It has OPT ≤ (ratio + 2ε)·ALG + A.
#[derive(Clone, Debug)]
pub struct Algorithm<'a> {
    checked: Checked<'a>,
    epsilon: Rational,
}

#[derive(Clone, Debug)]
enum Checked<'a> {
    List(&'a Debt, Proof),
    AllSizes(&'a DebtAll, Box<Table>),
}

/// What a run shows of Debt itself, beside the constants of its proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// M = L/ε, where L is the largest size that Debt knows. A round ends at this work.
    pub round_work: Rational,
    /// M + L. Debt sends a size only while its pending packets total at least this.
    pub full_at: Rational,
    /// The highest debt of any row after any round.
    pub highest_debt: Rational,
    /// The proof's bound G on every debt.
    pub debt_bound: Rational,
    /// The proof's additive constant A.
    pub additive: Rational,
}

impl<'a> Algorithm<'a> {
    /// Checks the certificate.
    ///
    /// # Errors
    /// If it is not a valid certificate for Debt, or ε is not above 0.
    pub fn new(certificate: &'a Certificate, epsilon: &Rational) -> Result<Self, Error> {
        if *epsilon <= Rational::ZERO {
            return Err(Error::Unsuited(format!("ε must be above 0, not {}", plain(epsilon))));
        }
        let checked = match certificate {
            Certificate::Debt(claim) => claim.check().map(|proof| Checked::List(claim, proof)),
            Certificate::DebtAll(claim) => {
                claim.check().map(|table| Checked::AllSizes(claim, Box::new(table)))
            }
            _ => return Err(Error::WrongKind),
        };
        let checked = checked.map_err(|error| Error::of(error, "the check has reached a limit"))?;
        Ok(Self { checked, epsilon: epsilon.clone() })
    }

    /// The certificate's speed, at which Debt runs.
    pub fn speed(&self) -> &'a Rational {
        match self.checked {
            Checked::List(claim, _) => &claim.speed,
            Checked::AllSizes(claim, _) => &claim.speed,
        }
    }

    /// The certificate's ratio.
    pub fn ratio(&self) -> &'a Rational {
        match self.checked {
            Checked::List(claim, _) => &claim.ratio,
            Checked::AllSizes(claim, _) => &claim.ratio,
        }
    }

    /// Runs Debt on an instance. Each round is a phase of the schedule, which has its pieces only
    /// with `keep_pieces`.
    ///
    /// With a table, Debt is told the instance's sizes. With a list, those must be on it, or on a
    /// multiple of it.
    ///
    /// # Errors
    /// If the sizes do not suit the certificate, the steps run out, or the observer asks to stop.
    pub fn simulate(
        &self,
        instance: &Instance,
        keep_pieces: bool,
        observer: &dyn Observer,
    ) -> Result<(Schedule, Summary), Error> {
        instance::run(self, instance, keep_pieces, &|| observer.should_stop())
    }

    /// Plays a restock or bids certificate against Debt, as [`jamsearch_every::play`] does against a
    /// policy. A stop ends the game like the limit on its steps.
    ///
    /// # Errors
    /// As for that function. The speeds must be equal, and the sizes must suit Debt's certificate.
    pub fn play(
        &self,
        lower: &Certificate,
        additive: &Rational,
        observer: &dyn Observer,
    ) -> Result<(jamsearch_every::Score, Summary), jamsearch_every::Error> {
        game::play(self, lower, additive, &|| observer.should_stop())
    }
}
