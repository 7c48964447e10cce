//! What failed tests demand of prices.
//!
//! A failed test gives a *row* a·V ≤ b·r for its set of full sizes: a counts what the adversary
//! sends less what the policy completes, and b is the policy's work. If no prices V that follow
//! some listed U obey a set's rows, a sum of them is a *cut*, which all prices must obey.

use jamsearch_check::Ratio;
use jamsearch_check::upper::parts::{Decision, Flaw, Purpose};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{ratio, smallest_integers};

/// A cycle must have something to spare, so its row asks for one part in this many more.
const CYCLE_MARGIN: u32 = 1000;
/// Against a policy that idles in mid-block, the block goes on for this many leads.
pub(super) const IDLE_LEADS: u64 = 1 << 30;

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

    /// The row that rules out a flaw of these prices.
    pub(super) fn against(
        flaw: &Flaw,
        prices: &Vector,
        sizes: &Vector,
        speed: &Rational,
        purpose: Purpose,
    ) -> Self {
        let mut row = Row { gained: vec![Rational::ZERO; sizes.len()], work: Rational::ZERO };
        let complete = |row: &mut Row, decisions: &[Decision]| {
            for Decision { size, .. } in decisions {
                row.gained[*size] -= Rational::ONE;
                row.work += &sizes[*size];
            }
        };
        let densest =
            (0..sizes.len()).max_by_key(|size| &prices[*size] / &sizes[*size]).unwrap_or(0);
        match flaw {
            Flaw::Idles { after, .. } => {
                // No prices but 0 pass, whatever it takes to get there.
                if matches!(purpose, Purpose::Attack { .. }) {
                    complete(&mut row, after);
                }
                row.gained[densest] += Rational::from(IDLE_LEADS);
            }
            Flaw::Loop(decisions) => {
                complete(&mut row, decisions);
                let sent = &row.work / speed / &sizes[densest];
                row.gained[densest] += sent * ratio(CYCLE_MARGIN + 1, CYCLE_MARGIN);
            }
            Flaw::Unpaid(cycles) => {
                for path in cycles.iter().flatten() {
                    complete(&mut row, &path.completed);
                    row.gained
                        .iter_mut()
                        .zip(&path.load)
                        .for_each(|(gained, sent)| *gained += Rational::from(*sent));
                }
            }
        }
        row
    }
}

/// A failed test.
pub(super) struct Evidence {
    pub(super) full: u64,
    /// If it is of unpaid blocks, it has one cycle of them.
    pub(super) flaw: Flaw,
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
        let (mut sum, mut sources) = (vec![Rational::ZERO; sizes.len() + 1], Vec::new());
        for ((Row { gained, work }, from), weight) in weighted {
            sum.iter_mut()
                .zip(gained.iter().chain([work]))
                .for_each(|(sum, term)| *sum += term * weight);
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
