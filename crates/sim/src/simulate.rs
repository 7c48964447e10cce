//! Runs a policy on an instance.

use crate::arithmetic::{Arithmetic, MAX_BITS};
use crate::engine::{Arrival, Machine, Phase, Piece, Rules, Run, Stalled};
use crate::faults::{Blocks, Tangled, scaled_blocks};
use crate::{Instance, Integer, Policy, Rational, Release, Scalar};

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
}

/// What a policy completes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The total size completed.
    pub completed: Rational,
    /// The instance's sizes, in increasing order.
    pub sizes: Vec<Rational>,
    /// How many packets of each size are completed.
    pub packets: Vec<Integer>,
}

/// Everything that a policy does on an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schedule {
    /// The totals, and the sizes that the pieces refer to.
    pub outcome: Outcome,
    /// The policy's speed.
    pub speed: Rational,
    /// The blocks in order. Starts and lengths are times, not work.
    pub pieces: Vec<Piece<Rational>>,
}

/// Equal packets sent back to back, or one packet that is jammed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmission {
    /// When the first starts.
    pub start: Rational,
    /// When the last ends or is jammed.
    pub end: Rational,
    /// The size of each.
    pub size: Rational,
    /// How many there are.
    pub count: Integer,
    /// Whether the first opens a phase.
    pub opens_phase: bool,
    /// Whether this is a jammed packet.
    pub jammed: bool,
}

/// Runs a policy at a speed and returns its totals.
pub fn simulate(
    instance: &Instance,
    policy: &Policy,
    speed: &Rational,
) -> Result<Outcome, SimulateError> {
    Ok(run(instance, policy, speed, false)?.outcome)
}

/// Runs a policy at a speed and returns its whole schedule.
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
    let job = Job { instance, policy, speed, keep };
    match Arithmetic::choose(instance, policy, speed).ok_or(SimulateError::TooManyDigits)? {
        Arithmetic::I64(unit) => job.run::<i64>(&unit.into(), whole, Rational::from),
        Arithmetic::I128(unit) => job.run::<i128>(&unit.into(), whole, Rational::from),
        Arithmetic::Integers(unit) => job.run::<Integer>(&unit.into(), whole, Rational::from),
        Arithmetic::Fractions => job.run(&Rational::ONE, |a, b| a * b, |value| value),
    }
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
            Machine::new(Rules::new(self.policy, &product(&Rational::ONE, unit)), sizes, steps);
        if self.keep {
            machine.take_trace();
        }
        let mut walk = Walk { machine, now: N::zero(), arrivals: &mut arrivals };
        for blocks in scaled_blocks(self.instance, work)? {
            walk.through(&blocks)?;
        }
        let mut machine = walk.machine;
        let outcome = Outcome {
            completed: widen(machine.total()) / unit,
            sizes: machine.sizes().iter().map(|size| widen(size.clone()) / unit).collect(),
            packets: machine.completed().iter().map(|count| widen(count.clone()).floor()).collect(),
        };
        Ok(Schedule {
            outcome,
            speed: self.speed.clone(),
            pieces: in_time(machine.take_trace(), &rate, widen),
        })
    }
}

/// The machine at a fault, with the releases still to come.
struct Walk<'a, N> {
    machine: Machine<N>,
    now: N,
    arrivals: &'a mut [Arrival<N>],
}

impl<N: Scalar> Walk<'_, N> {
    /// Takes the rounds with no release at once, and the others one by one.
    fn through(&mut self, blocks: &Blocks<N>) -> Result<(), Stalled> {
        let (Blocks::Equal { length, count } | Blocks::Cycle { length, count, .. }) = blocks;
        let mut left = count.clone();
        while left > N::zero() {
            let before_release =
                self.arrivals.first().map(|next| next.at.minus(&self.now).over_floor(length));
            let quiet = before_release.map_or(left.clone(), |rounds| rounds.min(left.clone()));
            if quiet > N::zero() {
                self.machine.repeat(&quiet, |machine| quiet_round(machine, blocks))?;
                self.now = self.now.plus(&length.times(&quiet));
                left = left.minus(&quiet);
                continue;
            }
            match blocks {
                Blocks::Equal { .. } => self.block(length)?,
                Blocks::Cycle { pattern, .. } => {
                    pattern.iter().try_for_each(|part| self.through(part))?
                }
            }
            left = left.minus(&N::one());
        }
        Ok(())
    }

    fn block(&mut self, length: &N) -> Result<(), Stalled> {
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

impl Schedule {
    /// The schedule written out in order of time, or `None` if it has more than `limit`
    /// transmissions and blocks together.
    pub fn transmissions(&self, limit: usize) -> Option<Vec<Transmission>> {
        let mut list = Vec::new();
        (entries(&self.pieces) <= Rational::from(limit)).then(|| {
            self.unfold(&self.pieces, &mut Rational::default(), &mut list);
            list
        })
    }

    fn unfold(&self, pieces: &[Piece<Rational>], now: &mut Rational, list: &mut Vec<Transmission>) {
        let rounds = |times: &Rational| 0..usize::try_from(times.floor()).unwrap_or(usize::MAX);
        for piece in pieces {
            match piece {
                Piece::Repeat { times, pieces } => {
                    rounds(times).for_each(|_| self.unfold(pieces, now, list))
                }
                Piece::Block { length, phases } => {
                    let fault = &*now + length;
                    for phase in phases {
                        let mut start = &*now + &phase.start;
                        rounds(&phase.repeat)
                            .for_each(|_| self.unfold_phase(phase, &mut start, &fault, list));
                    }
                    *now = fault;
                }
            }
        }
    }

    fn unfold_phase(
        &self,
        phase: &Phase<Rational>,
        now: &mut Rational,
        fault: &Rational,
        list: &mut Vec<Transmission>,
    ) {
        let completed = phase.runs.iter().map(|run| (run.size, run.count.floor(), false));
        for (i, (size, count, jammed)) in
            completed.chain(phase.jammed.map(|size| (size, Integer::ONE, true))).enumerate()
        {
            let size = self.outcome.sizes[size].clone();
            let end = if jammed { fault.clone() } else { &*now + &size * &count / &self.speed };
            let start = std::mem::replace(now, end.clone());
            list.push(Transmission { start, end, size, count, opens_phase: i == 0, jammed });
        }
    }
}

/// How many transmissions and blocks the pieces stand for.
fn entries(pieces: &[Piece<Rational>]) -> Rational {
    pieces.iter().fold(Rational::ZERO, |sum, piece| match piece {
        Piece::Repeat { times, pieces } => sum + times * entries(pieces),
        Piece::Block { phases, .. } => phases.iter().fold(sum + Rational::ONE, |sum, phase| {
            sum + &phase.repeat
                * Rational::from(phase.runs.len() + usize::from(phase.jammed.is_some()))
        }),
    })
}
