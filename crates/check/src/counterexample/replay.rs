//! Proves a counterexample's claim by running the policy on counts of the form a·n + b.
//!
//! Both totals come from this run and none from the file. A run that exceeds its steps proves nothing.

use std::fmt;

use jamsearch_sim::engine::{Arrival, Machine, Phase, Piece, Run};
use jamsearch_sim::{Integer, Rational, Scalar, sort};

use super::adversary::Unsent;
use super::symbolic::{Log, Symbolic};
use super::{Block, Counterexample, Stage, ValidN};
use crate::{Linear, Ratio};

/// The decisions allowed for one replay, so that rules which fall into no pattern cause no hang.
const MAX_STEPS: u64 = 4_000_000;

/// Why a claim does not hold, or could not be proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Rejection {
    /// The stage at fault, counted from 1, unless it is the claim as a whole.
    pub stage: Option<usize>,
    /// The reason.
    pub reason: String,
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stage {
            Some(stage) => write!(f, "stage {stage}: {}", self.reason),
            None => f.write_str(&self.reason),
        }
    }
}

/// What a replay shows. Its numbers hold for the n that [`Counterexample::valid_n`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The limit of `adversary` over `algorithm`.
    pub ratio: Ratio,
    /// The adversary's total.
    pub adversary: Linear,
    /// The policy's total.
    pub algorithm: Linear,
    /// The sizes that the stages' pieces refer to.
    pub sizes: Vec<Rational>,
    /// Each stage's share.
    pub stages: Vec<StageReplay>,
    /// The n for which every comparison and remainder in the replay holds.
    pub(super) assumed: ValidN,
}

/// What happens in one stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StageReplay {
    /// The adversary's total in it.
    pub adversary: Linear,
    /// The policy's total in it.
    pub algorithm: Linear,
    /// The policy's schedule. Starts and lengths are work: time multiplied by the speed.
    pub pieces: Vec<Piece<Linear>>,
}

impl Counterexample {
    /// Proves the claim.
    ///
    /// # Errors
    /// As [`Counterexample::replay`], or if the ratio is below the claimed one.
    pub fn check(&self) -> Result<Proof, Rejection> {
        let proof = self.replay()?;
        if proof.ratio >= self.ratio {
            return Ok(proof);
        }
        let shares =
            proof.stages.iter().enumerate().filter(|(_, stage)| !stage.algorithm.slope.is_zero());
        let shares: Vec<String> = shares
            .map(|(i, stage)| format!("{} in stage {}", stage.algorithm.slope, i + 1))
            .collect();
        let reason = format!(
            "the ratio tends to {}, below the claimed {}: for each n the adversary sends {} and the policy completes {}",
            proof.ratio,
            self.ratio,
            proof.adversary.slope,
            shares.join(", "),
        );
        Err(Rejection { stage: None, reason })
    }

    /// Finds the ratio that the stages really have, whatever is claimed.
    ///
    /// # Errors
    /// If a number is out of range, the adversary's schedule is not feasible for large n, its total
    /// does not grow with n, or the policy falls into no pattern within the step limit.
    pub fn replay(&self) -> Result<Proof, Rejection> {
        self.replay_within(MAX_STEPS)
    }

    /// As [`Counterexample::replay`], but gives up after about this many of the policy's decisions.
    ///
    /// # Errors
    /// As [`Counterexample::replay`].
    pub fn replay_within(&self, steps: u64) -> Result<Proof, Rejection> {
        let log = Log::new(None);
        let stages = self.run(steps, &log, |repeat| log.number(repeat.clone()))?;
        let total = |share: fn(&StageReplay) -> &Linear| {
            stages.iter().map(share).fold(Linear::zero(), |sum, share| sum.plus(share))
        };
        let adversary = total(|stage| &stage.adversary);
        let algorithm = total(|stage| &stage.algorithm);
        if adversary.slope.is_zero() {
            let reason =
                "the adversary's total does not grow with n, so an additive constant covers it";
            return Err(Rejection { stage: None, reason: reason.into() });
        }
        let ratio = match &algorithm.slope {
            slope if slope.is_zero() => Ratio::Infinite,
            slope => Ratio::Finite(&adversary.slope / slope),
        };
        Ok(Proof {
            ratio,
            adversary,
            algorithm,
            sizes: self.sizes(),
            stages,
            assumed: log.valid_n(),
        })
    }

    /// Replays the instance for one n of at least 0. Every number in the result is constant.
    ///
    /// # Errors
    /// If a number is out of range, the adversary's schedule is not feasible at this n, or the step
    /// limit runs out.
    pub fn replay_at(&self, n: &Integer) -> Result<Vec<StageReplay>, Rejection> {
        self.run(MAX_STEPS, &Log::new(None), |repeat| repeat.at(n).into())
    }

    /// Runs both sides, with each stage's number of repetitions made by `count`.
    pub(super) fn run<'a>(
        &self,
        steps: u64,
        log: &'a Log,
        count: impl Fn(&Linear) -> Symbolic<'a>,
    ) -> Result<Vec<StageReplay>, Rejection> {
        let sizes = self.sizes();
        let policy = self.policy.ready_for(&self.speed, &sizes);
        let policy = policy.map_err(|reason| Rejection { stage: None, reason })?;
        let scaled = sizes.iter().cloned().map(Symbolic::from).collect();
        let mut machine = Machine::for_policy(&policy, &Symbolic::one(), scaled, steps);
        machine.take_trace();
        let mut stock = Unsent::default();
        let mut replays = Vec::new();
        let mut completed = Symbolic::zero();
        for (i, stage) in self.stages.iter().enumerate() {
            let reject = |reason| Rejection { stage: Some(i + 1), reason };
            let repeat = count(&stage.repeat);
            if self.speed <= Rational::ZERO || !is_well_formed(stage) || repeat < Symbolic::zero() {
                return Err(reject("a speed, length, time, size or count is out of range".into()));
            }
            if repeat > Symbolic::zero() {
                stock.send_stage(stage, &repeat).map_err(reject)?;
            }
            let blocks: Vec<_> =
                stage.blocks.iter().map(|block| in_work(block, &self.speed, &sizes)).collect();
            machine
                .repeat(&repeat, |machine| {
                    for (length, arrivals) in &blocks {
                        log.in_block(|| machine.block(length, arrivals))?;
                    }
                    Ok(())
                })
                .map_err(|stalled| {
                    let cause = match machine.register_past_limit() {
                        Some(i) => {
                            format!("the register `{}` passed its limit", policy.register_name(i))
                        }
                        None => stalled.to_string(),
                    };
                    reject(format!("the claim could not be proved: {cause}"))
                })?;
            // The machine's own total takes a step for each size, too many to spend on every stage.
            let (pieces, algorithm) = settle(machine.take_trace(), &sizes);
            completed = completed.plus(&algorithm);
            replays.push(StageReplay {
                adversary: repeat.times(&stage.sent().into()).into_linear(),
                algorithm: algorithm.into_linear(),
                pieces,
            });
        }
        assert!(completed == machine.total(), "the schedule holds what the policy completed");
        Ok(replays)
    }
}

/// A schedule in plain numbers, and the total size that it completes.
fn settle<'a>(
    pieces: Vec<Piece<Symbolic<'a>>>,
    sizes: &[Rational],
) -> (Vec<Piece<Linear>>, Symbolic<'a>) {
    let mut settled = Vec::with_capacity(pieces.len());
    let mut total = Symbolic::zero();
    for piece in pieces {
        match piece {
            Piece::Repeat { times, pieces } => {
                let (pieces, each) = settle(pieces, sizes);
                total = total.plus(&each.times(&times));
                settled.push(Piece::Repeat { times: times.into_count(), pieces });
            }
            Piece::Block { length, phases } => {
                let phases: Vec<_> = phases.into_iter().map(settle_phase).collect();
                for phase in &phases {
                    for run in &phase.runs {
                        let work = &sizes[run.size] * &run.count.offset * &phase.repeat.offset;
                        total = total.plus(&work.into());
                    }
                }
                settled.push(Piece::Block { length: length.into_linear(), phases });
            }
        }
    }
    (settled, total)
}

fn settle_phase(Phase { start, runs, jammed, repeat }: Phase<Symbolic<'_>>) -> Phase<Linear> {
    let constant = |number: Symbolic<'_>| Linear::from(number.into_constant());
    let runs = runs.into_iter().map(|Run { size, count }| Run { size, count: constant(count) });
    Phase { start: constant(start), runs: runs.collect(), jammed, repeat: constant(repeat) }
}

/// What the reader demands of a file, for counterexamples that a program builds.
fn is_well_formed(stage: &Stage) -> bool {
    let packets =
        |size: &Rational, count: &Integer| *size > Rational::ZERO && *count >= Integer::ZERO;
    let block = |block: &Block| {
        block.length > Rational::ZERO
            && block.releases.iter().all(|r| {
                packets(&r.size, &r.count) && r.at >= Rational::ZERO && r.at < block.length
            })
            && block.adversary.iter().all(|p| packets(&p.size, &p.count))
    };
    let whole = |value: &Rational| value.is_int() && *value >= Rational::ZERO;
    whole(&stage.repeat.slope) && whole(&stage.repeat.offset) && stage.blocks.iter().all(block)
}

fn in_work<'a>(
    block: &Block,
    speed: &Rational,
    sizes: &[Rational],
) -> (Symbolic<'a>, Vec<Arrival<Symbolic<'a>>>) {
    let mut arrivals: Vec<_> = (block.releases.iter())
        .map(|r| Arrival {
            at: (&r.at * speed).into(),
            size: sizes.partition_point(|size| *size < r.size),
            count: Symbolic::from_integer(&r.count),
        })
        .collect();
    sort::by(&mut arrivals, |a, b| a.at.cmp(&b.at));
    ((&block.length * speed).into(), arrivals)
}
