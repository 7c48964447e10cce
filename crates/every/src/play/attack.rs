//! A counterexample to one policy, from a bound against all.
//!
//! The game is played until it falls into a cycle that never ends. The blocks up to there become stages
//! of fixed length, and the cycle is repeated n times. The certificate bounds that cycle's ratio.

use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::{Certificate, Counterexample, Linear, Ratio};
use jamsearch_search::Observer;
use jamsearch_sim::engine::Piece;
use jamsearch_sim::{Integer, Policy, Rational};

use super::game::Game;
use crate::strategy::Strategy;
use crate::tuning::attack::{BLOCK_BITS, MAX_BLOCKS, PLENTY, REPEATED_BITS, STEPS};

/// A checked counterexample with at least a restock certificate's ratio, or above 1 for a bids
/// certificate. There is none if the certificate is not valid, or if the game falls into no short cycle.
pub fn attack(certificate: &Certificate, policy: &Policy) -> Option<Counterexample> {
    attack_observed(certificate, policy, &())
}

/// As [`attack`], but there is none either if the observer stops the game.
#[doc(hidden)]
pub fn attack_observed(
    certificate: &Certificate,
    policy: &Policy,
    observer: &dyn Observer,
) -> Option<Counterexample> {
    let strategy = Strategy::of(certificate).ok()?;
    PLENTY.into_iter().find_map(|plenty| {
        let mut game = Game::new(&strategy, policy, plenty, STEPS).ok()?;
        game.take_trace();
        game.play(&(Integer::ONE << BLOCK_BITS), observer).ok()?;
        let trace = game.take_trace();
        let stages = Transcript::new(&game).stages(&trace)?;
        let mut claim = Counterexample {
            policy: policy.clone(),
            speed: strategy.speed().clone(),
            ratio: Ratio::ONE,
            stages,
        };
        claim.ratio = claim.replay().ok()?.ratio;
        Some(claim).filter(|claim| match strategy {
            Strategy::Restock(bound, _) => claim.ratio >= Ratio::Finite(bound.ratio.clone()),
            Strategy::Bids(_) => claim.ratio > Ratio::ONE,
        })
    })
}

/// Writes a game's blocks down. A load is released again at the start of the next block.
struct Transcript<'a> {
    game: &'a Game<'a>,
    due: Vec<(usize, Integer)>,
    blocks_left: usize,
}

impl<'a> Transcript<'a> {
    fn new(game: &'a Game<'a>) -> Self {
        Self {
            game,
            due: game.stock.iter().cloned().enumerate().collect(),
            blocks_left: MAX_BLOCKS,
        }
    }

    fn stages(&mut self, trace: &[Piece<Integer>]) -> Option<Vec<Stage>> {
        let mut stages = Vec::new();
        let mut once = Vec::new();
        for piece in trace {
            let Piece::Repeat { times, pieces } = piece else {
                self.write(std::slice::from_ref(piece), &mut once)?;
                continue;
            };
            // The first turn of a cycle opens with another release than the rest.
            let mut cycle = Vec::new();
            self.write(pieces, &mut once)?;
            self.write(pieces, &mut cycle)?;
            stages.push(Stage { repeat: Rational::ONE.into(), blocks: std::mem::take(&mut once) });
            if *times > Integer::ONE << REPEATED_BITS {
                stages.push(Stage {
                    repeat: Linear { slope: Rational::ONE, offset: Rational::ZERO },
                    blocks: cycle,
                });
                return Some(stages);
            }
            stages.push(Stage { repeat: Rational::from(times - 1).into(), blocks: cycle });
        }
        None
    }

    /// Writes the pieces out in full.
    fn write(&mut self, pieces: &[Piece<Integer>], blocks: &mut Vec<Block>) -> Option<()> {
        for piece in pieces {
            match piece {
                Piece::Block { length, .. } => blocks.push(self.block(length)?),
                Piece::Repeat { times, pieces } => {
                    for _ in 0..usize::try_from(times).ok()? {
                        self.write(pieces, blocks)?;
                    }
                }
            }
        }
        Some(())
    }

    fn block(&mut self, length: &Integer) -> Option<Block> {
        self.blocks_left = self.blocks_left.checked_sub(1)?;
        let sizes = self.game.sizes();
        let load = self.game.load(length);
        let release = |(size, count): (usize, Integer)| Release {
            at: Rational::ZERO,
            size: sizes[size].clone(),
            count,
        };
        let packets = |(size, count): &(usize, Integer)| Packets {
            size: sizes[*size].clone(),
            count: count.clone(),
        };
        Some(Block {
            length: load
                .iter()
                .fold(Rational::ZERO, |sum, (size, count)| sum + &sizes[*size] * count),
            releases: std::mem::replace(&mut self.due, load.clone())
                .into_iter()
                .map(release)
                .collect(),
            adversary: load.iter().map(packets).collect(),
        })
    }
}
