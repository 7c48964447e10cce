//! Cuts a policy's schedule and the adversary's into blocks, side by side.
//!
//! Equal blocks in a row with no release stay folded, except the first and the last k + 1. Each of
//! the paper's critical times is at most one such block before the previous one, so none falls
//! inside a fold, and no size runs out there.

use std::collections::BTreeMap;

use crate::engine::{Phase, Piece};
use crate::{Instance, Integer, Rational, Schedule, Sent, SimulateError};

/// The most blocks and runs of packets. Equal blocks in a row with no release count only a few times.
const MAX_ENTRIES: usize = 500_000;
/// The most entries multiplied by the number of sizes.
const MAX_WORK: usize = 20_000_000;

/// Why two schedules could not be cut into blocks, for an audit or a picture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StretchError {
    /// The policy could not be simulated.
    #[error(transparent)]
    Simulate(#[from] SimulateError),
    /// The schedules are past the limit, which is lower for many sizes.
    #[error(
        "with this many sizes, an audit or a picture takes at most {0} blocks and runs of packets"
    )]
    TooLong(usize),
    /// The adversary's schedule breaks the model.
    #[error("the adversary's schedule is not feasible: at time {time} {cause}")]
    Infeasible {
        /// When.
        time: Rational,
        /// How.
        cause: &'static str,
    },
}

/// How many more blocks and runs of packets may be listed.
#[doc(hidden)]
pub struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub fn new(sizes: usize) -> Self {
        Self { limit: MAX_ENTRIES.min(MAX_WORK / sizes.max(1)), spent: 0 }
    }

    pub fn spend(&mut self, entries: impl Into<Integer>) -> Result<(), StretchError> {
        let spent = usize::try_from(entries.into() + self.spent).ok();
        self.spent =
            spent.filter(|spent| *spent <= self.limit).ok_or(StretchError::TooLong(self.limit))?;
        Ok(())
    }
}

/// Equal packets back to back, or one jammed packet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// When the first starts.
    pub start: Rational,
    /// When the last ends or is jammed.
    pub end: Rational,
    /// The position of their size among the instance's sizes.
    pub size: usize,
    /// How many there are.
    pub count: Integer,
    /// Whether the first opens a phase of the policy.
    pub opens_phase: bool,
    /// Whether this is a jammed packet.
    pub jammed: bool,
}

/// A block of both schedules, which may stand for several equal ones in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stretch {
    /// The first block's start.
    pub start: Rational,
    /// Its end.
    pub end: Rational,
    /// How many blocks.
    pub times: Integer,
    /// The policy's packets in the first.
    pub policy: Vec<Run>,
    /// The adversary's packets in the first.
    pub adversary: Vec<Run>,
}

impl Stretch {
    /// The start and the end of one of its blocks, counted from 0.
    pub fn block(&self, index: &Integer) -> (Rational, Rational) {
        let shift = (&self.end - &self.start) * index;
        (&self.start + &shift, &self.end + shift)
    }

    fn copy(&self, index: &Integer, times: Integer) -> Self {
        let (start, end) = self.block(index);
        let shift = &start - &self.start;
        let moved =
            |run: &Run| Run { start: &run.start + &shift, end: &run.end + &shift, ..run.clone() };
        let policy = self.policy.iter().map(moved).collect();
        Self { start, end, times, policy, adversary: self.adversary.iter().map(moved).collect() }
    }
}

/// A block's length and phases, and how many equal ones come in a row.
type Equal<'a> = ((&'a Rational, &'a [Phase<Rational>]), Integer);

fn flatten<'a>(
    pieces: &'a [Piece<Rational>],
    budget: &mut Budget,
) -> Result<Vec<Equal<'a>>, StretchError> {
    let mut list: Vec<Equal<'a>> = Vec::new();
    let mut push = |(block, times): Equal<'a>| match list.last_mut() {
        Some((last, total)) if *last == block => *total += times,
        _ => list.push((block, times)),
    };
    for piece in pieces {
        match piece {
            Piece::Block { length, phases } => push(((length, phases), Integer::ONE)),
            Piece::Repeat { times, pieces } => match &flatten(pieces, budget)?[..] {
                [] => {}
                [(block, each)] => push((*block, each * times.floor())),
                round => {
                    budget.spend(times.floor() * round.len())?;
                    let rounds = usize::try_from(times.floor()).unwrap_or(0);
                    (0..rounds).flat_map(|_| round).cloned().for_each(&mut push);
                }
            },
        }
    }
    Ok(list)
}

/// The policy's schedule on an instance and the adversary's, block by block.
pub fn stretches(
    instance: &Instance,
    schedule: &Schedule,
    adversary: &[Sent],
) -> Result<Vec<Stretch>, StretchError> {
    let sizes = &schedule.outcome.sizes;
    let mut budget = Budget::new(sizes.len());
    let mut releases: Vec<&Rational> = instance.releases.iter().map(|r| &r.time).collect();
    releases.sort_unstable();
    let mut queue = Queue { waiting: BTreeMap::new(), sizes };
    adversary.iter().try_for_each(|sent| queue.push(sent.clone()))?;

    let (mut stretches, mut now) = (Vec::new(), Rational::ZERO);
    for ((length, phases), mut left) in flatten(&schedule.pieces, &mut Budget::new(sizes.len()))? {
        while left > Integer::ZERO {
            let mut times = left.clone();
            if let Some(release) = releases.get(releases.partition_point(|time| **time <= now)) {
                times = times.min(((*release - &now) / length).floor().max(Integer::ONE));
            }
            let end = &now + length;
            let adversary = queue.take(&now, &end, &mut times)?;
            let policy = policy_runs(schedule, phases, &now, &end, &mut budget)?;
            let entries = 1 + policy.len() + adversary.len();
            let block = Stretch { start: now.clone(), end, times: Integer::ONE, policy, adversary };
            now += length * &times;
            left -= &times;
            let mut done = Integer::ZERO;
            while done < times {
                let folded = &times - Integer::from(sizes.len() + 2);
                let step = if done.is_one() { folded.max(Integer::ONE) } else { Integer::ONE };
                budget.spend(if done.is_zero() {
                    entries - block.policy.len()
                } else {
                    entries
                })?;
                stretches.push(block.copy(&done, step.clone()));
                done += step;
            }
        }
    }
    match queue.waiting.into_keys().next() {
        Some(time) => Err(StretchError::Infeasible { time, cause: "the instance has ended" }),
        None => Ok(stretches),
    }
}

fn policy_runs(
    schedule: &Schedule,
    phases: &[Phase<Rational>],
    start: &Rational,
    fault: &Rational,
    budget: &mut Budget,
) -> Result<Vec<Run>, StretchError> {
    let mut runs = Vec::new();
    for phase in phases {
        let completed = phase.runs.iter().map(|run| (run.size, run.count.floor(), false));
        let packets: Vec<_> =
            completed.chain(phase.jammed.map(|size| (size, Integer::ONE, true))).collect();
        budget.spend(phase.repeat.floor() * packets.len())?;
        let mut now = start + &phase.start;
        for _ in 0..usize::try_from(phase.repeat.floor()).unwrap_or(0) {
            for (i, (size, count, jammed)) in packets.iter().cloned().enumerate() {
                let work = &schedule.outcome.sizes[size] * &count;
                let end = if jammed { fault.clone() } else { &now + work / &schedule.speed };
                let start = std::mem::replace(&mut now, end.clone());
                runs.push(Run { start, end, size, count, opens_phase: i == 0, jammed });
            }
        }
    }
    Ok(runs)
}

/// The adversary's packets that are in no block yet, by their start.
struct Queue<'a> {
    waiting: BTreeMap<Rational, Sent>,
    sizes: &'a [Rational],
}

const OVERLAP: &str = "two packets overlap";

impl Queue<'_> {
    fn push(&mut self, sent: Sent) -> Result<(), StretchError> {
        if sent.count <= Integer::ZERO || sent.times <= Integer::ZERO {
            return Ok(());
        }
        match self.waiting.insert(sent.start.clone(), sent) {
            Some(other) => Err(StretchError::Infeasible { time: other.start, cause: OVERLAP }),
            None => Ok(()),
        }
    }

    /// Takes the packets of one block and of its equal successors, and lowers `times` to their number.
    fn take(
        &mut self,
        start: &Rational,
        end: &Rational,
        times: &mut Integer,
    ) -> Result<Vec<Run>, StretchError> {
        let length = end - start;
        let (mut runs, mut series) = (Vec::new(), Vec::new());
        let mut free = start.clone();
        while let Some(entry) = self.waiting.first_entry().filter(|entry| entry.key() < end) {
            let mut sent = entry.remove();
            let time = sent.start.clone();
            let infeasible = |cause| StretchError::Infeasible { time: time.clone(), cause };
            let size = (self.sizes.binary_search(&sent.size))
                .map_err(|_| infeasible("it sends a size that is never released"))?;
            if sent.start < free {
                return Err(infeasible(OVERLAP));
            }
            let fit = ((end - &sent.start) / &sent.size).floor();
            if !sent.times.is_one() && (sent.every != length || fit < sent.count) {
                self.push(sent.after(&Integer::ONE))?;
                sent.times = Integer::ONE;
            }
            if fit < sent.count {
                if &sent.start + &sent.size * &fit != *end {
                    return Err(infeasible("it starts packets that a fault jams"));
                }
                // A run that goes on through faults is a series of full blocks, and a rest.
                let blocks = if sent.start == *start { &sent.count / &fit } else { Integer::ONE };
                let taken = &fit * &blocks;
                let later = &sent.start + &sent.size * &taken;
                self.push(Sent::once(later, sent.size.clone(), &sent.count - taken))?;
                (sent.count, sent.times, sent.every) = (fit, blocks, length.clone());
            }
            free = &sent.start + &sent.size * &sent.count;
            let count = sent.count.clone();
            runs.push(Run {
                start: time,
                end: free.clone(),
                size,
                count,
                opens_phase: false,
                jammed: false,
            });
            *times = times.clone().min(sent.times.clone());
            series.push(sent);
        }
        if let Some(next) = self.waiting.keys().next() {
            *times = times.clone().min(((next - start) / length).floor());
        }
        series.into_iter().try_for_each(|sent| self.push(sent.after(times)))?;
        Ok(runs)
    }
}
