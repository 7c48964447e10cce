//! Plays a certificate against a policy. Every total is the simulator's.

mod adversary;
mod attack;
mod game;
mod opponent;

use jamsearch_check::Certificate;
use jamsearch_sim::{Integer, Policy, Rational};

pub use self::attack::{attack, attack_observed};
use self::game::Game;
pub use self::opponent::Opponent;
use crate::Error;
use crate::strategy::Strategy;
use crate::tuning::play::{GROWTH, STEPS};

/// How a game went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The total size released at time 0.
    pub stock: Rational,
    /// The number of blocks.
    pub blocks: Integer,
    /// The number of different loads that the adversary sent.
    pub loads: usize,
    /// The total size that the adversary sent.
    pub adversary: Rational,
    /// The total size that the policy completed.
    pub algorithm: Rational,
    /// The most that a restock certificate lets it complete: the adversary's total over the ratio, plus the stock.
    pub allowed: Option<Rational>,
    /// The adversary's total, less the policy's and the additive constant.
    pub margin: Rational,
}

impl Score {
    /// Whether the policy completed no more than allowed, and ended more than the additive constant behind.
    pub fn holds(&self) -> bool {
        self.margin > Rational::ZERO && !self.breaks_the_proof()
    }

    fn breaks_the_proof(&self) -> bool {
        self.allowed.as_ref().is_some_and(|allowed| self.algorithm > *allowed)
    }
}

/// Plays a restock or bids certificate against a policy, until the adversary is more than `additive` ahead.
///
/// # Errors
///
/// If the certificate is of another kind, does not hold or is too large to check; if the policy cannot
/// run at its speed or on its sizes; or if the steps run out before the adversary is that far ahead.
pub fn play(
    certificate: &Certificate,
    additive: &Rational,
    policy: &Policy,
) -> Result<Score, Error> {
    let strategy = Strategy::of(certificate)?;
    play_out(&strategy, &mut Game::new(&strategy, policy, 1, STEPS)?, additive)
}

/// As [`play`], against an algorithm that is no policy, which is handed back. `opponent` is told the
/// speed, the sizes, and what size 1 is scaled to.
///
/// # Errors
///
/// As for [`play`], and if `opponent` fails.
pub fn play_against<O: Opponent>(
    certificate: &Certificate,
    additive: &Rational,
    opponent: impl FnOnce(&Rational, &[Rational], &Integer) -> Result<O, Error>,
) -> Result<(Score, O), Error> {
    let strategy = Strategy::of(certificate)?;
    let mut game = Game::against(&strategy, 1, opponent)?;
    Ok((play_out(&strategy, &mut game, additive)?, game.machine))
}

fn play_out<O: Opponent>(
    strategy: &Strategy<'_>,
    game: &mut Game<'_, O>,
    additive: &Rational,
) -> Result<Score, Error> {
    let stock = game.stock_total();
    // The last score that held stands if the steps run out.
    let mut ahead = None;
    let mut blocks = Integer::ZERO;
    loop {
        let more = (&blocks * GROWTH).max(Integer::ONE);
        if game.play(&more, &()).is_err() {
            return ahead.ok_or(Error::Stalled);
        }
        blocks += more;
        let adversary = game.adversary_total();
        let algorithm = game.algorithm_total();
        let allowed = match strategy {
            Strategy::Restock(claim, _) => Some(&adversary / &claim.ratio + &stock),
            Strategy::Bids(_) => None,
        };
        let margin = &adversary - &algorithm - additive;
        let score = Score {
            stock: stock.clone(),
            blocks: blocks.clone(),
            loads: game.loads(),
            adversary,
            algorithm,
            allowed,
            margin,
        };
        let is_long_enough = score.adversary >= &stock * Rational::from(O::TURNOVER);
        if score.breaks_the_proof() || score.holds() && is_long_enough {
            return Ok(score);
        }
        if score.holds() {
            ahead = Some(score);
        }
    }
}
