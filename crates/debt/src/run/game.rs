//! Debt as the opponent of a lower bound's adversary, who reads its plan at each fault.

use jamsearch_check::Certificate;
use jamsearch_check::debt::Steps;
use jamsearch_every::{Error, Opponent, Score, play_against};
use jamsearch_sim::engine::{Phase, Run, Stalled};
use jamsearch_sim::number::{self, plain};
use jamsearch_sim::{Integer, Rational};

use super::machine::Machine;
use super::{Algorithm, Summary};
use crate::tuning::{GAME_STEPS, TURNOVER};

pub(super) fn play(
    algorithm: &Algorithm<'_>,
    lower: &Certificate,
    additive: &Rational,
    should_stop: &dyn Fn() -> bool,
) -> Result<(Score, Summary), Error> {
    let played = play_against(lower, additive, |speed, sizes, unit| {
        if speed != algorithm.speed() {
            return Err(Error::Policy(format!(
                "this certificate is for speed {}, but Debt's is for speed {}",
                plain(speed),
                plain(algorithm.speed())
            )));
        }
        let machine = Machine::new(algorithm, sizes, Steps::new(GAME_STEPS, should_stop));
        let machine = machine.map_err(|error| Error::Policy(error.to_string()))?;
        Ok(Player {
            sizes: sizes.iter().map(|size| (size * unit).floor()).collect(),
            positions: sizes.iter().map(|size| machine.position(size)).collect(),
            unit: unit.clone(),
            machine,
        })
    });
    match played {
        Ok((score, player)) => Ok((score, player.machine.summary())),
        Err(Error::Stalled) => Err(Error::TooLarge(
            "the game ended before the adversary was far enough ahead, since Debt runs a round at \
             a time; a lower additive constant needs fewer blocks"
                .into(),
        )),
        Err(other) => Err(other),
    }
}

/// The machine in the game's whole numbers.
struct Player<'a> {
    machine: Machine<'a>,
    sizes: Vec<Integer>,
    /// For each of the game's sizes, its position in the machine.
    positions: Vec<usize>,
    unit: Integer,
}

impl Player<'_> {
    fn rounds(&mut self, length: &Integer) -> Result<Vec<Phase<Rational>>, Stalled> {
        let fault = number::ratio(length.clone(), self.unit.clone());
        let mut now = Rational::ZERO;
        let mut rounds = Vec::new();
        while now < fault
            && let Some(round) = self.machine.round(&mut now, &fault).map_err(|_| Stalled)?
        {
            rounds.push(round);
        }
        Ok(rounds)
    }

    fn scaled(&self, round: Phase<Rational>) -> Phase<Integer> {
        let size = |position: usize| self.positions.partition_point(|&other| other < position);
        let run = |run: &Run<Rational>| Run { size: size(run.size), count: run.count.floor() };
        Phase {
            start: (round.start * &self.unit).floor(),
            runs: round.runs.iter().map(run).collect(),
            jammed: round.jammed.map(size),
            repeat: Integer::ONE,
        }
    }
}

impl Opponent for Player<'_> {
    const TURNOVER: u32 = TURNOVER;

    fn sizes(&self) -> &[Integer] {
        &self.sizes
    }

    fn completed(&self, size: usize) -> Integer {
        self.machine.state.completed[self.positions[size]].clone()
    }

    fn pending(&self, size: usize) -> Integer {
        self.machine.state.pending[self.positions[size]].clone()
    }

    fn release(&mut self, size: usize, count: &Integer) {
        self.machine.state.pending[self.positions[size]] += count;
    }

    fn look_ahead(&mut self, length: &Integer) -> Result<Vec<Phase<Integer>>, Stalled> {
        // The copy, and the adversary's reading of the plan, take time for each size.
        self.machine.steps.spend(self.sizes.len()).map_err(|_| Stalled)?;
        let before = self.machine.state.clone();
        let rounds = self.rounds(length);
        self.machine.state = before;
        Ok(rounds?.into_iter().map(|round| self.scaled(round)).collect())
    }

    fn block(&mut self, length: &Integer) -> Result<(), Stalled> {
        self.rounds(length).map(drop)
    }

    fn repeat(
        &mut self,
        times: &Integer,
        mut turn: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        for _ in 0..u64::try_from(times).unwrap_or(u64::MAX) {
            turn(self)?;
        }
        Ok(())
    }
}
