//! What failed tests demand of prices.
//!
//! A failed test gives a *row* a·V ≤ b·r for its set of full sizes: a counts what the adversary
//! sends less what the policy completes, and b is the policy's work. If no prices V that follow
//! some listed U obey a set's rows, the Farkas certificate of that is a sum of them. It gives a
//! *cut*, which all prices must obey.

use jamsearch_check::Ratio;
use jamsearch_check::upper::parts::{Decision, Flaw};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{ratio, smallest_integers};

use super::restricted::WayToIdling;

use crate::tuning::{CYCLE_MARGIN, IDLE_LEADS};

/// A price for each size.
pub(super) type Vector = Vec<Rational>;

/// The inequality `gained·V ≤ work·r`.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) gained: Vec<Rational>,
    pub(super) work: Rational,
}

impl Row {
    /// What the adversary gains at some prices.
    pub(super) fn gain(&self, prices: &Vector) -> Rational {
        self.gained
            .iter()
            .zip(prices)
            .fold(Rational::ZERO, |sum, (count, price)| sum + count * price)
    }

    /// The row that rules out a flaw of these prices. It counts the work on the `way` to idling.
    pub(super) fn against(
        flaw: &Flaw,
        prices: &Vector,
        sizes: &Vector,
        speed: &Rational,
        way: Option<&WayToIdling>,
    ) -> Self {
        let mut row = Row { gained: vec![Rational::ZERO; sizes.len()], work: Rational::ZERO };
        let densest =
            (0..sizes.len()).max_by_key(|size| &prices[*size] / &sizes[*size]).unwrap_or(0);
        match flaw {
            Flaw::Idles(_) => {
                let decisions = way.iter().flat_map(|way| &way.decisions);
                row.complete(sizes, decisions.filter(|(_, is_jammed)| !is_jammed).map(|(x, _)| x));
                row.gained[densest] += Rational::from(IDLE_LEADS);
            }
            Flaw::Loop(decisions) => {
                row.complete(sizes, decisions);
                let sent = &row.work / speed / &sizes[densest];
                row.gained[densest] += sent * ratio(CYCLE_MARGIN + 1, CYCLE_MARGIN);
            }
            Flaw::Unpaid(cycles) => {
                for path in cycles.iter().flatten() {
                    row.complete(sizes, &path.completed);
                    for (gained, sent) in row.gained.iter_mut().zip(&path.load) {
                        *gained += Rational::from(*sent);
                    }
                }
            }
        }
        row
    }

    /// Counts the packets that the policy completes.
    fn complete<'a>(&mut self, sizes: &Vector, decisions: impl IntoIterator<Item = &'a Decision>) {
        let mut counts = vec![0_u64; sizes.len()];
        for decision in decisions {
            counts[decision.size] += 1;
        }
        for (size, count) in counts.into_iter().map(Rational::from).enumerate() {
            self.work += &sizes[size] * &count;
            self.gained[size] -= count;
        }
    }
}

/// A failed test.
pub(super) struct Evidence {
    pub(super) full: u64,
    /// If it is of unpaid blocks, it has one cycle of them.
    pub(super) flaw: Flaw,
    /// If the policy idles in an attack, some ways to bring that about. The row is the first one's.
    pub(super) ways: Vec<WayToIdling>,
    pub(super) row: Row,
}

/// A mix of blocks that all prices must pay for.
pub(super) struct Cut {
    pub(super) row: Row,
    /// The positions of its evidence, in the order in which the adversary would use it.
    pub(super) sources: Vec<usize>,
    /// The least ratio at which it lets each price equal its size.
    pub(super) ratio: Ratio,
}

impl Cut {
    /// The sum of some rows, in which the adversary gains nothing on the sizes that are not full.
    pub(super) fn summing<'r>(
        sizes: &Vector,
        weighted: impl Iterator<Item = (&'r (&'r Row, Vec<usize>), &'r Rational)>,
        not_full: &[usize],
    ) -> Self {
        let mut sum = vec![Rational::ZERO; sizes.len() + 1];
        let mut sources = Vec::new();
        for ((Row { gained, work }, from), weight) in weighted {
            for (sum, term) in sum.iter_mut().zip(gained.iter().chain([work])) {
                *sum += term * weight;
            }
            sources.retain(|source| !from.contains(source));
            sources.extend(from);
        }
        for size in not_full {
            sum[*size] = std::mem::take(&mut sum[*size]).min(Rational::ZERO);
        }
        let mut gained: Vector = smallest_integers(&sum).into_iter().map(Rational::from).collect();
        let work = gained.pop().unwrap_or_default();
        let row = Row { gained, work };
        let ratio = match (row.gain(sizes), &row.work) {
            (gain, work) if !work.is_zero() => Ratio::Finite(Rational::ONE + gain / work),
            (gain, _) if gain > Rational::ZERO => Ratio::Infinite,
            _ => Ratio::ONE,
        };
        Self { row, sources, ratio }
    }
}
