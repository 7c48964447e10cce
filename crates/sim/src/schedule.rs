//! What a simulation gives: totals, and a schedule that is written out only on request.

use std::ops::Range;

use crate::engine::{Phase, Piece};
use crate::{Integer, Rational};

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
    /// Whether the policy is a list of rules, whose phases end only at a fault or in idling.
    pub(crate) is_list: bool,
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

impl Schedule {
    /// The schedule of an algorithm that is no policy. Each of its phases is shown as one.
    #[doc(hidden)]
    pub fn of_pieces(
        sizes: Vec<Rational>,
        packets: Vec<Integer>,
        speed: Rational,
        pieces: Vec<Piece<Rational>>,
    ) -> Self {
        let completed = sizes
            .iter()
            .zip(&packets)
            .fold(Rational::ZERO, |sum, (size, count)| sum + size * count);
        Self { outcome: Outcome { completed, sizes, packets }, speed, pieces, is_list: false }
    }

    /// The schedule written out in order of time, or `None` if it has more than `limit`
    /// transmissions and blocks together.
    pub fn transmissions(&self, limit: usize) -> Option<Vec<Transmission>> {
        let mut list = Vec::new();
        (entries(&self.pieces) <= Integer::from(limit)).then(|| {
            self.unfold(&self.pieces, &mut Rational::default(), &mut list);
            list
        })
    }

    fn unfold(&self, pieces: &[Piece<Rational>], now: &mut Rational, list: &mut Vec<Transmission>) {
        let transmission = |Run { start, end, size, count, opens_phase, jammed }| {
            let size = Rational::clone(&self.outcome.sizes[size]);
            Transmission { start, end, size, count, opens_phase, jammed }
        };
        for piece in pieces {
            match piece {
                Piece::Repeat { times, pieces } => {
                    for _ in rounds(times) {
                        self.unfold(pieces, now, list);
                    }
                }
                Piece::Block { length, phases } => {
                    let fault = &*now + length;
                    list.extend(self.runs(phases, now, &fault).into_iter().map(transmission));
                    *now = fault;
                }
            }
        }
    }

    /// The phases of the block from `start` to `fault`, written out. The caller has bounded
    /// their [`run_count`].
    pub(crate) fn runs(
        &self,
        phases: &[Phase<Rational>],
        start: &Rational,
        fault: &Rational,
    ) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for phase in phases {
            let completed = phase.runs.iter().map(|run| (run.size, run.count.floor(), false));
            let packets = completed.chain(phase.jammed.map(|size| (size, Integer::ONE, true)));
            let mut now = start + &phase.start;
            for (i, (size, count, jammed)) in
                rounds(&phase.repeat).flat_map(|_| packets.clone().enumerate())
            {
                // A list's phases are cut wherever a cycle was folded, which the policy never saw.
                let opens_phase = if self.is_list {
                    runs.last().is_none_or(|last| last.end != now)
                } else {
                    i == 0
                };
                let work = &self.outcome.sizes[size] * &count;
                let end = if jammed { fault.clone() } else { &now + work / &self.speed };
                let start = std::mem::replace(&mut now, end.clone());
                runs.push(Run { start, end, size, count, opens_phase, jammed });
            }
        }
        runs
    }
}

fn rounds(times: &Rational) -> Range<usize> {
    0..usize::try_from(times.floor()).unwrap_or(usize::MAX)
}

/// How many runs the phases of one block stand for.
pub(crate) fn run_count(phases: &[Phase<Rational>]) -> Integer {
    let each = |phase: &Phase<_>| phase.runs.len() + usize::from(phase.jammed.is_some());
    phases.iter().map(|phase| phase.repeat.floor() * each(phase)).sum()
}

/// How many transmissions and blocks the pieces stand for.
fn entries(pieces: &[Piece<Rational>]) -> Integer {
    let of_piece = |piece: &Piece<Rational>| match piece {
        Piece::Repeat { times, pieces } => times.floor() * entries(pieces),
        Piece::Block { phases, .. } => run_count(phases) + Integer::ONE,
    };
    pieces.iter().map(of_piece).sum()
}
