//! Runs a policy on an instance. Sizes and times are scaled into the engine's number type and back
//! without rounding, so the result is the same in every type.

use crate::arithmetic::{Arithmetic, MAX_BITS};
use crate::engine::{Arrival, Machine, Phase, Piece, Run, Stalled};
use crate::faults::{Blocks, Tangled, scaled_blocks};
use crate::input::quote;
use crate::{Instance, Integer, Outcome, Policy, Rational, Release, Scalar, Schedule, Walker};

/// The decisions allowed for any instance, and for each release or series of faults in it.
const BASE_STEPS: u64 = 10_000_000;
const STEPS_PER_EVENT: u64 = 400;

/// Why an instance could not be simulated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulateError {
    /// The step limit ran out.
    #[error(transparent)]
    Stalled(#[from] Stalled),
    /// The faults could not be put in order.
    #[error(transparent)]
    Tangled(#[from] Tangled),
    /// A size, time, count or speed is out of range.
    #[error(
        "sizes, the speed and gaps between faults must be above 0, and times and counts at least 0"
    )]
    OutOfRange,
    /// The numbers are too long to hold for so many releases and faults.
    #[error(
        "over a common denominator, the sizes, times and speed may have at most {MAX_BITS} bits \
         in all; round them to fewer digits"
    )]
    TooManyDigits,
    /// The policy's constants cannot be worked out for this speed and these sizes.
    #[error("{0}")]
    Policy(String),
    /// The rules multiplied the register of this name until it passed its limit.
    #[error(
        "the register {} passed its limit of 2^4096, because the rules keep multiplying it; a \
         register is cleared only by a fault or by `set`",
        quote(.0)
    )]
    RegisterTooLarge(String),
}

/// Runs a policy at a speed and returns its totals.
///
/// # Errors
///
/// If a number is out of range or too long, the faults cannot be put in order, the policy's constants
/// have no value at this speed, or the run passes the limit on steps or on a register.
pub fn simulate(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
) -> Result<Outcome, SimulateError> {
    Ok(run(instance, policy, speed, false)?.outcome)
}

/// Runs a policy at a speed and returns its whole schedule.
///
/// # Errors
///
/// As [`simulate`].
pub fn schedule(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
) -> Result<Schedule, SimulateError> {
    run(instance, policy, speed, true)
}

fn run(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
    keep: bool,
) -> Result<Schedule, SimulateError> {
    if !instance.is_in_range() || *speed <= Rational::ZERO {
        return Err(SimulateError::OutOfRange);
    }
    let policy = &ready(policy, instance, speed).map_err(SimulateError::Policy)?;
    let job = Job { instance, policy, speed, keep };
    match Arithmetic::choose(instance, policy, speed).ok_or(SimulateError::TooManyDigits)? {
        Arithmetic::I64(unit) => job.run::<i64>(&unit.into(), whole, Rational::from),
        Arithmetic::I128(unit) => job.run::<i128>(&unit.into(), whole, Rational::from),
        Arithmetic::Integers(unit) => job.run::<Integer>(&unit.into(), whole, Rational::from),
        Arithmetic::Fractions => job.run(&Rational::ONE, |a, b| a * b, |value| value),
    }
}

/// The policy, told the speed and the instance's sizes.
fn ready(policy: &Policy, instance: &Instance, speed: &Rational) -> Result<Policy, String> {
    if !policy.needs_sizes() {
        return policy.at_speed(speed);
    }
    let mut sizes: Vec<Rational> = instance.releases.iter().map(|r| r.size.clone()).collect();
    // With no packets, any list of sizes gives the same empty schedule.
    if sizes.is_empty() && policy.sizes().is_none() {
        sizes.push(Rational::ONE);
    }
    policy.ready_for(speed, &sizes)
}

/// The product with a whole multiple of the value's denominator, which needs no reducing.
fn whole<N: Scalar>(value: &Rational, factor: &Rational) -> N {
    N::from_integer(&(factor.numerator() / value.denominator() * value.numerator()))
}

struct Job<'a> {
    instance: &'a Instance,
    policy: &'a Policy,
    speed: &'a Rational,
    keep: bool,
}

impl Job<'_> {
    /// Runs in the number type `N`, in which size 1 is `unit`.
    fn run<N: Scalar>(
        &self,
        unit: &Rational,
        product: fn(&Rational, &Rational) -> N,
        widen: fn(N) -> Rational,
    ) -> Result<Schedule, SimulateError> {
        let Instance { releases, faults, .. } = self.instance;
        let rate = unit * self.speed;
        let work = |time: &Rational| product(time, &rate);
        let scaled =
            |r: &Release| (product(&r.size, unit), work(&r.time), N::from_integer(&r.count));
        let mut by_size: Vec<(N, N, N)> = releases.iter().map(scaled).collect();
        by_size.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut sizes = Vec::new();
        let arrival = |(size, at, count)| {
            if sizes.last() != Some(&size) {
                sizes.push(size);
            }
            Arrival { at, size: sizes.len() - 1, count }
        };
        let mut arrivals: Vec<Arrival<N>> = by_size.into_iter().map(arrival).collect();
        arrivals.sort_unstable_by(|a, b| a.at.cmp(&b.at));

        let steps = BASE_STEPS + STEPS_PER_EVENT * (releases.len() + faults.len()) as u64;
        let mut machine =
            Machine::for_policy(self.policy, &product(&Rational::ONE, unit), sizes, steps);
        if self.keep {
            machine.take_trace();
        }
        let mut simulation = Simulation { machine, now: N::zero(), arrivals: &mut arrivals };
        for blocks in scaled_blocks(self.instance, work)? {
            blocks.walk(&mut simulation).map_err(|stalled| {
                let Some(register) = simulation.machine.register_past_limit() else {
                    return SimulateError::Stalled(stalled);
                };
                SimulateError::RegisterTooLarge(self.policy.register_name(register).to_owned())
            })?;
        }
        let mut machine = simulation.machine;
        let outcome = Outcome {
            completed: widen(machine.total()) / unit,
            sizes: machine.sizes().iter().map(|size| widen(size.clone()) / unit).collect(),
            packets: machine.completed().iter().map(|count| widen(count.clone()).floor()).collect(),
        };
        Ok(Schedule {
            outcome,
            speed: self.speed.clone(),
            pieces: in_time(machine.take_trace(), &rate, widen),
            is_list: self.policy.is_list(),
        })
    }
}

/// The machine at a fault, with the releases still to come.
struct Simulation<'a, N> {
    machine: Machine<N>,
    now: N,
    arrivals: &'a mut [Arrival<N>],
}

impl<N: Scalar> Walker<N> for Simulation<'_, N> {
    type Error = Stalled;

    fn until_release(&mut self) -> Option<N> {
        self.arrivals.first().map(|next| next.at.minus(&self.now))
    }

    fn quiet(&mut self, blocks: &Blocks<N>, rounds: &N) -> Result<(), Stalled> {
        let (Blocks::Equal { length, .. } | Blocks::Cycle { length, .. }) = blocks;
        self.now = self.now.plus(&length.times(rounds));
        self.machine.repeat(rounds, |machine| quiet_round(machine, blocks))
    }

    fn busy(&mut self, length: &N) -> Result<(), Stalled> {
        let end = self.now.plus(length);
        let count = self.arrivals.iter().take_while(|arrival| arrival.at < end).count();
        let (inside, later) = std::mem::take(&mut self.arrivals).split_at_mut(count);
        for arrival in &mut *inside {
            arrival.at = arrival.at.minus(&self.now);
        }
        (self.arrivals, self.now) = (later, end);
        self.machine.block(length, inside)
    }
}

fn quiet_round<N: Scalar>(machine: &mut Machine<N>, blocks: &Blocks<N>) -> Result<(), Stalled> {
    match blocks {
        Blocks::Equal { length, .. } => machine.block(length, &[]),
        Blocks::Cycle { pattern, .. } => pattern.iter().try_for_each(|part| {
            let (Blocks::Equal { count, .. } | Blocks::Cycle { count, .. }) = part;
            machine.repeat(count, |machine| quiet_round(machine, part))
        }),
    }
}

fn in_time<N>(
    pieces: Vec<Piece<N>>,
    rate: &Rational,
    widen: fn(N) -> Rational,
) -> Vec<Piece<Rational>> {
    let phase = |phase: Phase<N>| Phase {
        start: widen(phase.start) / rate,
        runs: phase
            .runs
            .into_iter()
            .map(|run| Run { size: run.size, count: widen(run.count) })
            .collect(),
        jammed: phase.jammed,
        repeat: widen(phase.repeat),
    };
    let piece = |piece| match piece {
        Piece::Block { length, phases } => Piece::Block {
            length: widen(length) / rate,
            phases: phases.into_iter().map(phase).collect(),
        },
        Piece::Repeat { times, pieces } => {
            Piece::Repeat { times: widen(times), pieces: in_time(pieces, rate, widen) }
        }
    };
    pieces.into_iter().map(piece).collect()
}
