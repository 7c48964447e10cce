//! What a simulation gives: totals, and a schedule that is written out only on request.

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
                    let (fault, first) = (&*now + length, list.len());
                    for phase in phases {
                        let mut start = &*now + &phase.start;
                        rounds(&phase.repeat)
                            .for_each(|_| self.unfold_phase(phase, &mut start, &fault, list));
                    }
                    if self.is_list {
                        for i in first + 1..list.len() {
                            list[i].opens_phase = list[i].start != list[i - 1].end;
                        }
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
