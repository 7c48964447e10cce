//! Cuts a policy's schedule and the adversary's into blocks, side by side.
//!
//! Equal blocks in a row with no release stay folded, except the first and the last k + 1. Each of
//! the paper's critical times is at most one such block before the previous one, so none falls
//! inside a fold, and no size runs out there.

use std::collections::BTreeMap;

use crate::engine::{Phase, Piece};
pub use crate::schedule::Run;
use crate::schedule::run_count;
use crate::{Instance, Integer, Rational, Schedule, Sent, SimulateError};

/// The most blocks and runs of packets. Equal blocks in a row with no release count only a few times.
const MAX_ENTRIES: usize = 500_000;
/// The most entries multiplied by the number of sizes, since an audit looks at each size in each.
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

    /// This block `times` in a row. All are folded into one stretch but the first and the last
    /// `unfolded`.
    fn followed_by_copies(
        self,
        times: &Integer,
        unfolded: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, StretchError> {
        let mut all = vec![self];
        let mut done = Integer::ONE;
        while done < *times {
            budget.spend(1 + all[0].policy.len() + all[0].adversary.len())?;
            let copies = (times - &done - unfolded).max(Integer::ONE);
            all.push(all[0].copy(&done, copies.clone()));
            done += copies;
        }
        Ok(all)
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
type EqualBlocks<'a> = ((&'a Rational, &'a [Phase<Rational>]), Integer);

fn flatten<'a>(
    pieces: &'a [Piece<Rational>],
    budget: &mut Budget,
) -> Result<Vec<EqualBlocks<'a>>, StretchError> {
    let mut list: Vec<EqualBlocks<'a>> = Vec::new();
    let mut push = |(block, times): EqualBlocks<'a>| match list.last_mut() {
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
                    for blocks in (0..rounds).flat_map(|_| round) {
                        push(blocks.clone());
                    }
                }
            },
        }
    }
    Ok(list)
}

/// The policy's schedule on an instance and the adversary's, block by block.
///
/// # Errors
///
/// If there are too many blocks and runs to list, or the adversary's schedule does not fit the
/// blocks.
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

    let mut stretches = Vec::new();
    let mut now = Rational::ZERO;
    for ((length, phases), mut left) in flatten(&schedule.pieces, &mut Budget::new(sizes.len()))? {
        while left > Integer::ZERO {
            let mut times = left.clone();
            if let Some(release) = releases.get(releases.partition_point(|time| **time <= now)) {
                times = times.min(((*release - &now) / length).floor().max(Integer::ONE));
            }
            let end = &now + length;
            let adversary = queue.take(&now, &end, &mut times, &mut budget)?;
            budget.spend(run_count(phases) + Integer::ONE)?;
            let policy = schedule.runs(phases, &now, &end);
            let first = Stretch { start: now.clone(), end, times: Integer::ONE, policy, adversary };
            now += length * &times;
            left -= &times;
            stretches.extend(first.followed_by_copies(&times, sizes.len() + 1, &mut budget)?);
        }
    }
    match queue.waiting.into_keys().next() {
        Some(time) => Err(StretchError::Infeasible { time, cause: "the instance has ended" }),
        None => Ok(stretches),
    }
}

/// The adversary's packets that are in no block yet, by their start.
struct Queue<'a> {
    waiting: BTreeMap<Rational, Sent>,
    sizes: &'a [Rational],
}

const OVERLAP: &str = "two packets overlap";

fn infeasible(sent: &Sent, cause: &'static str) -> StretchError {
    StretchError::Infeasible { time: sent.start.clone(), cause }
}

impl Queue<'_> {
    fn push(&mut self, sent: Sent) -> Result<(), StretchError> {
        if sent.count <= Integer::ZERO || sent.times <= Integer::ZERO {
            return Ok(());
        }
        match self.waiting.insert(sent.start.clone(), sent) {
            Some(other) => Err(infeasible(&other, OVERLAP)),
            None => Ok(()),
        }
    }

    /// Takes the packets of one block and of its equal successors, and lowers `times` to their number.
    fn take(
        &mut self,
        start: &Rational,
        end: &Rational,
        times: &mut Integer,
        budget: &mut Budget,
    ) -> Result<Vec<Run>, StretchError> {
        let mut runs = Vec::<Run>::new();
        let mut series = Vec::new();
        while let Some(entry) = self.waiting.first_entry().filter(|entry| entry.key() < end) {
            budget.spend(1)?;
            let sent = entry.remove();
            let size = (self.sizes.binary_search(&sent.size))
                .map_err(|_| infeasible(&sent, "it sends a size that is never released"))?;
            if sent.start < *runs.last().map_or(start, |run| &run.end) {
                return Err(infeasible(&sent, OVERLAP));
            }
            let sent = self.once_a_block(sent, start, end)?;
            runs.push(Run {
                start: sent.start.clone(),
                end: &sent.start + &sent.size * &sent.count,
                size,
                count: sent.count.clone(),
                opens_phase: false,
                jammed: false,
            });
            *times = times.clone().min(sent.times.clone());
            series.push(sent);
        }
        if let Some(next) = self.waiting.keys().next() {
            *times = times.clone().min(((next - start) / (end - start)).floor());
        }
        series.into_iter().try_for_each(|sent| self.push(sent.after(times)))?;
        Ok(runs)
    }

    /// The part of a series that comes alike in this block and in equal ones after it. The rest
    /// goes back to wait.
    fn once_a_block(
        &mut self,
        mut sent: Sent,
        start: &Rational,
        end: &Rational,
    ) -> Result<Sent, StretchError> {
        let length = end - start;
        let fit = ((end - &sent.start) / &sent.size).floor();
        if !sent.times.is_one() && (sent.every != length || fit < sent.count) {
            self.push(sent.after(&Integer::ONE))?;
            sent.times = Integer::ONE;
        }
        if fit >= sent.count {
            return Ok(sent);
        }
        if &sent.start + &sent.size * &fit != *end {
            return Err(infeasible(&sent, "it starts packets that a fault jams"));
        }
        // A run that goes on through faults is a series of full blocks, and a rest.
        let blocks = if sent.start == *start { &sent.count / &fit } else { Integer::ONE };
        let taken = &fit * &blocks;
        let later = &sent.start + &sent.size * &taken;
        self.push(Sent::once(later, sent.size.clone(), &sent.count - taken))?;
        Ok(Sent { count: fit, times: blocks, every: length, ..sent })
    }
}
