//! Plays a construction against one algorithm, and checks the case's lemma in each distinct block.
//!
//! Each move says how much of the plan decided its case, so that it is repeated only while the same
//! case applies.

use std::collections::BTreeMap;

use jamsearch_sim::engine::Stalled;
use jamsearch_sim::{Integer, Policy, Scalar};

use super::rule::{Action, Case, Condition, Fact, Rule};
use super::{Construction, Exit};
use crate::game::{self, Move, Opponent, Simulated, Strategy};
use crate::{Error, Surd};

/// How a game against one algorithm went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replay {
    /// The number of blocks in each case that made any.
    pub blocks: BTreeMap<Case, Integer>,
    /// How many of them were run and checked. Each other block repeats the one before it.
    pub distinct_blocks: usize,
    /// The cases that ended a stage, in order: D1, D2 or B1 alone, or B2 and then F1 or F2. The
    /// last is missing if a block left the adversary no room, so that the game broke off.
    pub ending: Vec<Case>,
    /// The index i of the size that ran out first, unless the ℓ_0's ran low before.
    pub exhausted: Option<usize>,
    /// The total size that the adversary sent.
    pub adversary: Surd,
    /// The total size that the algorithm completed.
    pub algorithm: Surd,
    /// The adversary's total, less the algorithm's and the additive constant.
    pub margin: Surd,
    /// The first block that broke its case's lemma, and how.
    pub breach: Option<(Case, String)>,
}

impl Replay {
    /// Whether every lemma held and the adversary ended more than the additive constant ahead.
    pub fn holds(&self) -> bool {
        self.breach.is_none() && self.margin > Surd::zero()
    }
}

impl Construction {
    /// Plays against a policy, with the full counts.
    ///
    /// # Errors
    ///
    /// [`Error::Stalled`] at the step limit, and [`Error::BadParameter`] if the policy cannot be
    /// told this speed and these sizes.
    pub fn play(&self, policy: &Policy) -> Result<Replay, Error> {
        let policy = self.ready(policy).map_err(Error::BadParameter)?;
        self.play_against(&mut Simulated::new(&policy, &Surd::one(), &self.sizes, &self.stock()))
    }

    /// Tells a policy the speed and the sizes. Its constants are fractions, so it cannot be told φ.
    fn ready(&self, policy: &Policy) -> Result<Policy, String> {
        let fractions = self.sizes.iter().map(|size| size.b.is_zero().then(|| size.a.clone()));
        match fractions.collect::<Option<Vec<_>>>() {
            Some(sizes) => policy.ready_for(&self.speed.a, &sizes),
            None if policy.needs_sizes() => {
                Err("the policy must be told its sizes as fractions, and these are powers of φ; \
                 `ladder --play` reaches higher speeds with whole sizes"
                    .into())
            }
            None => policy.at_speed(&self.speed.a),
        }
    }

    /// The time to the fault, and the size and number of the packets that the adversary sends.
    fn block(&self, action: &Action, tau: &[Surd], stock: &[Surd]) -> (Surd, usize, Surd) {
        match action {
            Action::Jam { watched, .. } => {
                let start = tau[watched.clone()].iter().min().expect("a case watches some size");
                let (fault, fit) = self.jam(watched.start, start);
                (fault, 0, fit)
            }
            Action::Send(i) => {
                let held = (1..=*i).rfind(|j| stock[*j] > Surd::zero());
                (self.sizes[*i].clone(), held.unwrap_or(0), Surd::one())
            }
        }
    }

    pub(super) fn play_against(&self, opponent: &mut impl Opponent<Surd>) -> Result<Replay, Error> {
        let mut player = Player {
            game: self,
            stage: 0,
            rule: None,
            blocks: BTreeMap::new(),
            ending: Vec::new(),
            exhausted: None,
            breach: None,
        };
        let score = game::play(&self.sizes, &self.stock(), &mut player, opponent)?;
        let Player { blocks, ending, exhausted, breach, .. } = player;
        Ok(Replay {
            margin: &score.adversary - &score.algorithm - &self.additive,
            adversary: score.adversary,
            algorithm: score.algorithm,
            distinct_blocks: score.distinct,
            blocks,
            ending,
            exhausted,
            breach,
        })
    }
}

struct Player<'a> {
    game: &'a Construction,
    stage: usize,
    /// The case of the block being played.
    rule: Option<&'a Rule>,
    blocks: BTreeMap<Case, Integer>,
    ending: Vec<Case>,
    exhausted: Option<usize>,
    breach: Option<(Case, String)>,
}

impl Player<'_> {
    /// Applies the cases that look only at the adversary's packets. Returns how many ℓ_0's the
    /// stage needs to go on, or `None` at the end of the schedule.
    fn advance(&mut self, stock: &[Surd]) -> Option<Surd> {
        let sent = |i: usize| stock[i] == Surd::zero();
        loop {
            let stage = &self.game.stages[self.stage];
            let reserve = stage.out_of_small.map_or(Integer::ONE, |_| self.game.reserve.clone());
            let reserve = Surd::from_integer(&reserve);
            if stock[0] < reserve {
                self.ending.extend(stage.out_of_small);
                return None;
            }
            let (case, next) = match stage.exit {
                Exit::SomeSizeSent(case) => {
                    let Some(i) = (1..stock.len()).find(|i| sent(*i)) else {
                        return Some(reserve);
                    };
                    self.exhausted = Some(i);
                    (case, i)
                }
                Exit::AllSentBelow(case, i) if (1..i).all(sent) => {
                    (case, self.game.stages.len() - 1)
                }
                _ => return Some(reserve),
            };
            self.ending.push(case);
            self.stage = next;
        }
    }
}

impl Strategy<Surd> for Player<'_> {
    fn next(
        &mut self,
        stock: &[Surd],
        opponent: &mut impl Opponent<Surd>,
    ) -> Result<Option<Move<Surd>>, Stalled> {
        let Some(reserve) = self.advance(stock) else {
            return Ok(None);
        };
        let game = self.game;
        let s = &self.game.speed;
        let stage = &game.stages[self.stage];
        let horizon = if stage.out_of_small.is_some() { &game.longest } else { &game.sizes[0] };
        let plan = opponent.plan(&(horizon * s))?;
        let first = |i| plan.first(i).map_or_else(|| horizon.clone(), |work| work / s);
        let tau: Vec<Surd> = (0..stock.len()).map(first).collect();

        let mut known = Surd::zero();
        let rule = stage.rules.iter().find(|rule| holds(&rule.condition, &tau, &mut known));
        let rule = rule.expect("the cases leave no behaviour out");
        let (length, size, count) = game.block(&rule.action, &tau, stock);
        if count == Surd::zero() {
            let reason = "the fault comes too early for the adversary to send a packet";
            self.breach.get_or_insert((rule.case, reason.into()));
            return Ok(None);
        }
        self.rule = Some(rule);
        // A packet that starts exactly when the case becomes known must be seen too.
        let seen = (known + game.duration(0)).min(horizon.clone()) * s;
        let reserve = if size == 0 { reserve } else { Surd::one() };
        Ok(Some(Move { length: length * s, size, count, reserve, seen }))
    }

    fn played(&mut self, block: &Move<Surd>, times: &Surd, completed: &[Surd]) {
        let Some(rule) = self.rule else { return };
        *self.blocks.entry(rule.case).or_default() += times.floor();
        let sizes = &self.game.sizes;
        let sent = &sizes[block.size] * &block.count;
        let done = game::volume(sizes, completed);
        let through = (rule.blocks_from..sizes.len()).find(|i| completed[*i] > Surd::zero());
        let reason = match through {
            Some(i) => format!("the algorithm completes a packet of size ℓ_{i}"),
            None if matches!(rule.action, Action::Jam { .. }) && sent < &done + &sizes[0] => {
                format!("the adversary sends {sent} and the algorithm completes {done}")
            }
            None => return,
        };
        self.breach.get_or_insert((rule.case, reason));
    }
}

/// Whether a condition holds for the first start times `tau`. Raises `known` to the time up to
/// which the plan settles that.
fn holds(condition: &Condition, tau: &[Surd], known: &mut Surd) -> bool {
    let (facts, deciding) = match condition {
        Condition::Any(facts) => (facts, true),
        Condition::All(facts) => (facts, false),
    };
    let verdicts = facts.iter().map(|fact| match fact {
        Fact::Before(i, time) => (tau[*i] < *time, time.min(&tau[*i])),
        Fact::NotBefore(i, time) => (tau[*i] >= *time, time.min(&tau[*i])),
        Fact::Precedes(i, j) if (&tau[*i], i) < (&tau[*j], j) => (true, &tau[*i]),
        Fact::Precedes(_, j) => (false, &tau[*j]),
    });
    // One deciding fact is enough; without one, all of them must be known.
    let (decided, others): (Vec<_>, Vec<_>) = verdicts.partition(|(truth, _)| *truth == deciding);
    let soonest = decided.iter().map(|(_, time)| *time).min();
    if let Some(time) = soonest.or_else(|| others.iter().map(|(_, time)| *time).max()) {
        *known = time.max(known).clone();
    }
    soonest.is_some() == deciding
}
