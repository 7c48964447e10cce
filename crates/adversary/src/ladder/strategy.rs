//! The ladder strategy, with steps 1 and 2 of its proof checked in each distinct block.
//!
//! **Top** is the largest size that the adversary still sends. It falls below each size that runs
//! out, so the adversary always holds the packet that it needs.

use jamsearch_check::Ladder;
use jamsearch_sim::engine::Stalled;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Rational};

use super::counts::LadderInstance;
use crate::Error;
use crate::error::{require_additive, require_speed};
use crate::game::{self, Move, Opponent, Plan, Simulated, Strategy};
use crate::tuning::STRIDE_FACTOR;

/// A rung on which the adversary got ahead for good, unless a lower one followed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lead {
    /// The rung, counted from 1.
    pub rung: usize,
    /// The size in it that ran out.
    pub size: Rational,
}

/// How a ladder's game against one algorithm went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Game {
    /// The packets of each size, all released at time 0.
    pub counts: Vec<Integer>,
    /// The leads, in the order in which they were set.
    pub leads: Vec<Lead>,
    /// The number of blocks.
    pub blocks: Integer,
    /// How many of them were run and checked. Each other block repeats the one before it.
    pub distinct_blocks: usize,
    /// The total size that the adversary sent.
    pub adversary: Rational,
    /// The total size that the algorithm completed, as the simulator counts it.
    pub algorithm: Rational,
    /// The adversary's total, less the algorithm's and the additive constant.
    pub margin: Rational,
    /// How the first block that broke a step of the proof did so.
    pub breach: Option<String>,
}

impl Game {
    /// Whether every step held and the adversary ended more than the additive constant ahead.
    pub fn holds(&self) -> bool {
        self.breach.is_none() && self.margin > Rational::ZERO
    }
}

/// Plays a valid ladder against a policy, with counts that beat the additive constant.
///
/// # Errors
///
/// [`Error::OutOfReach`] if the ladder is not valid, [`Error::Stalled`] at the step limit, and
/// [`Error::BadParameter`] if a number is out of range or the policy's constants have no value.
pub fn play(ladder: &Ladder, additive: &Rational, policy: &Policy) -> Result<Game, Error> {
    require_speed(&ladder.speed)?;
    require_additive(additive)?;
    ladder.check().map_err(|defect| Error::OutOfReach(defect.to_string()))?;
    let instance = LadderInstance::new(ladder, additive)?;
    let sizes: Vec<Rational> = ladder.sizes().cloned().collect();
    let policy = policy.ready_for(&ladder.speed, &sizes).map_err(Error::BadParameter)?;
    let mut opponent = Simulated::new(&policy, &instance.unit, &instance.sizes, &instance.counts);
    play_against(&instance, additive, &mut opponent)
}

pub(super) fn play_against(
    instance: &LadderInstance,
    additive: &Rational,
    opponent: &mut impl Opponent<Integer>,
) -> Result<Game, Error> {
    let mut player = Player::new(instance);
    let score = game::play(&instance.sizes, &instance.counts, &mut player, opponent)?;
    let [adversary, algorithm] =
        [score.adversary, score.algorithm].map(|total| ratio(total, instance.unit.clone()));
    Ok(Game {
        counts: instance.counts.clone(),
        leads: player.leads,
        blocks: player.blocks,
        distinct_blocks: score.distinct,
        margin: &adversary - &algorithm - additive,
        adversary,
        algorithm,
        breach: player.breach,
    })
}

#[derive(Clone)]
pub(super) struct Player<'a> {
    instance: &'a LadderInstance,
    /// The position of top; `None` when no size is left for it.
    pub(super) top: Option<usize>,
    /// The size sent in the last block.
    last: usize,
    leads: Vec<Lead>,
    blocks: Integer,
    breach: Option<String>,
}

impl<'a> Player<'a> {
    pub(super) fn new(instance: &'a LadderInstance) -> Self {
        let top = instance.sizes.len().checked_sub(1);
        Self { instance, top, last: 0, leads: Vec::new(), blocks: Integer::ZERO, breach: None }
    }

    fn size(&self, x: usize) -> Rational {
        ratio(self.instance.sizes[x].clone(), self.instance.unit.clone())
    }

    /// Whether the packets of x's rung that start before time x, and before any of a higher rung,
    /// total less than x.
    fn is_short(&self, plan: &Plan<Integer>, x: usize) -> bool {
        let LadderInstance { sizes, work, rung, .. } = self.instance;
        let end = plan.first_from(rung[x].end).map_or(&work[x], |higher| higher.min(&work[x]));
        rung[x].clone().map(|size| plan.started(size, end)).sum::<Integer>() < sizes[x]
    }

    /// Moves top after the adversary has sent its last packet of size x.
    pub(super) fn run_out(&mut self, x: usize) {
        let LadderInstance { sizes, rung, .. } = self.instance;
        if Some(x) == self.top && x + 1 < sizes.len() {
            self.top = x.checked_sub(1);
        } else {
            let number = (0..=x).filter(|i| rung[*i].start == *i).count();
            self.leads.push(Lead { rung: number, size: self.size(x) });
            self.top = rung[x].start.checked_sub(1);
        }
    }
}

impl Strategy<Integer> for Player<'_> {
    fn next(
        &mut self,
        stock: &[Integer],
        opponent: &mut impl Opponent<Integer>,
    ) -> Result<Option<Move<Integer>>, Stalled> {
        if stock[self.last].is_zero() {
            self.run_out(self.last);
        }
        let Some(top) = self.top else {
            return Ok(None);
        };
        // A long look costs time, so it starts at the last block's length and grows as needed.
        let mut reach = self.last.min(top);
        let mut stride = 1;
        self.last = loop {
            let plan = opponent.plan(&self.instance.work[reach])?;
            if let Some(x) = (0..=reach).find(|x| *x == top || self.is_short(&plan, *x)) {
                break x;
            }
            (reach, stride) = (top.min(reach + stride), stride * STRIDE_FACTOR);
        };
        let length = self.instance.work[self.last].clone();
        let count = Integer::ONE;
        let reserve = Integer::ONE;
        Ok(Some(Move { seen: length.clone(), length, size: self.last, count, reserve }))
    }

    fn played(&mut self, block: &Move<Integer>, times: &Integer, completed: &[Integer]) {
        self.blocks += times;
        let LadderInstance { sizes, rung, gains, .. } = self.instance;
        let x = block.size;
        let own = game::volume(&sizes[rung[x].clone()], &completed[rung[x].clone()]);
        let must_gain = Some(x) != self.top || x + 1 == sizes.len();
        let cause = if completed[rung[x].end..].iter().any(|count| !count.is_zero()) {
            "a packet of a higher rung"
        } else if must_gain && own + &gains[x] > sizes[x] {
            "too much of that size's rung"
        } else {
            return;
        };
        let length = self.size(x);
        self.breach.get_or_insert(format!(
            "in a block of length {length} the algorithm completes {cause}"
        ));
    }
}
