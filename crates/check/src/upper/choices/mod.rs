//! All that the graphs know of a policy's rules: what they may pick, and the state that they keep.
//!
//! Counts and work are cut off, so that there are finitely many cases. Whatever the policy really
//! does is among the choices given for the cut-off case: where that leaves a condition undecided,
//! both outcomes are followed.

mod list;
mod sums;
mod two_rules;

use std::collections::BTreeSet;

use dashu_base::Gcd;
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Policy, Rational};

use self::list::ListRules;
use self::two_rules::TwoRules;
use super::budget::{Budget, Unfinished};

/// Whole sizes and the top stay below this, and caps below [`MAX_CAP`], so that totals fit an `i64`.
const MAX_SIZE: i64 = 1 << 36;
/// The highest cap on a count.
const MAX_CAP: u32 = 1 << 19;
/// A set of sizes is a mask of this many bits.
const MASK_BITS: usize = 64;

/// What the rules remember besides the pending packets, as one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(i64);

/// The position of the size that the policy starts, and its state once that is complete. `None`
/// if it idles.
pub type Choice = Option<(usize, State)>;

/// What is known of the pending packets. Bit i of a mask stands for the i-th size.
#[derive(Clone, Copy)]
pub struct Pending<'a> {
    /// The count of each size.
    pub counts: &'a [u32],
    /// The sizes whose count means "this or more".
    pub or_more: u64,
    /// The sizes with so many packets that they outweigh all else in a condition. Only an attack,
    /// which chooses the backlog itself, has any.
    pub endless: u64,
}

/// Where counts and work are cut off. Any choice is sound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cutoffs {
    /// The cap on the count of each size; by default above every threshold on pending packets.
    pub caps: Option<Vec<u32>>,
    /// The top on work and on registers; by default above every threshold on them.
    pub top: Option<Rational>,
}

/// A policy on a list of sizes, which are scaled to the smallest whole numbers.
pub struct Choices {
    grid: Grid,
    caps: Vec<u32>,
    rules: Rules,
}

enum Rules {
    Two(TwoRules),
    List(ListRules),
}

/// The whole sizes, and the values that work can take.
struct Grid {
    sizes: Vec<i64>,
    /// What stands for size 1 among the whole sizes.
    unit: Rational,
    top: i64,
    /// Work from the top on is kept modulo this, which is 1 without `divides`.
    period: i64,
    /// Whether a value at the top is taken as just that, rather than "this or more".
    literal: bool,
}

impl Grid {
    fn reduced(&self, work: i64) -> i64 {
        if work <= self.top { work } else { self.top + (work - self.top) % self.period }
    }
}

fn too_large(what: &str) -> Unfinished {
    Unfinished::TooLarge(what.to_owned())
}

fn whole(value: Integer, what: &str) -> Result<i64, Unfinished> {
    let fits = i64::try_from(value).ok().filter(|value| *value < MAX_SIZE);
    fits.ok_or_else(|| too_large(&format!("in whole numbers, {what} is above 2^36")))
}

/// A term of a condition, small enough that a sum of its products fits an `i128`.
fn narrow(value: Integer) -> Result<i64, Unfinished> {
    let fits = i64::try_from(value).ok().filter(|value| value.unsigned_abs() < 1 << 60);
    fits.ok_or_else(|| too_large("in whole numbers, a condition has a term above 2^60"))
}

/// The least whole x above the root of `offset + slope·x`.
fn above_root(offset: i128, slope: i128) -> i128 {
    (-offset * slope.signum()).div_euclid(slope.abs()) + 1
}

impl Choices {
    /// For positive, increasing `sizes`, and cutoffs that are positive where they are given.
    pub fn new(
        policy: &Policy,
        speed: &Rational,
        sizes: &[Rational],
        cutoffs: &Cutoffs,
    ) -> Result<Self, Unfinished> {
        if sizes.len() > MASK_BITS {
            return Err(too_large(&format!("there are more than {MASK_BITS} sizes")));
        }
        let policy = policy.ready_for(speed, sizes).map_err(Unfinished::TooLarge)?;
        let wholes = smallest_integers(sizes);
        let unit = Rational::from(wholes[0].clone()) / &sizes[0];
        let sizes =
            wholes.into_iter().map(|size| whole(size, "a size")).collect::<Result<_, _>>()?;
        let mut grid = Grid { sizes, unit, top: 1, period: 1, literal: false };
        let rules = match policy.list() {
            Some(list) => Rules::List(ListRules::new(list, &grid)?),
            None => Rules::Two(TwoRules::new((policy.first(), policy.next()), &grid.unit)?),
        };
        let (divides, default_top) = match &rules {
            Rules::Two(rules) => (rules.divides(), rules.default_top(&grid)),
            Rules::List(rules) => (rules.divides(), rules.default_top()),
        };
        let top = cutoffs.top.as_ref().map(|top| (top * &grid.unit).ceil());
        grid.top = whole(top.unwrap_or_else(|| default_top.into()), "the top")?;
        if divides {
            grid.period = common_multiple(&grid.sizes);
        }
        let default_caps = match &rules {
            Rules::Two(rules) => rules.default_caps(&grid),
            Rules::List(rules) => {
                rules.require_few_states(&grid).map(|()| rules.default_caps(&grid))?
            }
        };
        let default_caps = default_caps.into_iter().map(|cap| cap.try_into().unwrap_or(u32::MAX));
        let caps = cutoffs.caps.clone().unwrap_or_else(|| default_caps.collect());
        if caps.iter().any(|cap| *cap > MAX_CAP) {
            return Err(too_large(&format!("a count would have to be followed past {MAX_CAP}")));
        }
        Ok(Self { grid, caps, rules })
    }

    /// The same with values at the top taken as just that, so that exact counts give one choice. It
    /// suits an attack, whose result is replayed, and proves nothing.
    #[must_use]
    pub fn literal(mut self) -> Self {
        self.grid.literal = true;
        self
    }

    /// The whole sizes.
    pub fn sizes(&self) -> &[i64] {
        &self.grid.sizes
    }

    /// What stands for size 1 among the whole sizes.
    pub fn unit(&self) -> &Rational {
        &self.grid.unit
    }

    /// The cap on the count of each size.
    pub fn caps(&self) -> &[u32] {
        &self.caps
    }

    /// The cutoffs in use.
    pub fn cutoffs(&self) -> Cutoffs {
        Cutoffs {
            caps: Some(self.caps.clone()),
            top: Some(Rational::from(self.grid.top) / self.unit()),
        }
    }

    /// The state at time 0.
    pub fn start(&self) -> State {
        State(0)
    }

    /// The state after a fault, given the state in which the jammed packet was chosen.
    pub fn after_fault(&self, state: &State) -> State {
        match &self.rules {
            Rules::Two(_) => State(0),
            Rules::List(rules) => rules.after_fault(&self.grid, state),
        }
    }

    /// About how many times as long as for two rules it takes to list the choices.
    pub fn cost(&self) -> usize {
        match &self.rules {
            Rules::Two(_) => 1,
            Rules::List(rules) => rules.cost(),
        }
    }

    /// Every state that the rules can be in, whatever is pending.
    pub fn states(&self, budget: &mut Budget<'_>) -> Result<Vec<State>, Unfinished> {
        /// A state that is listed becomes a node of every graph.
        const STEPS_PER_STATE: usize = 200;
        let grid = &self.grid;
        let anything =
            Pending { counts: &vec![0; grid.sizes.len()], or_more: u64::MAX, endless: 0 };
        let (mut states, mut waiting) = (BTreeSet::from([self.start()]), vec![self.start()]);
        while let Some(state) = waiting.pop() {
            budget.spend(STEPS_PER_STATE * self.cost())?;
            let mut later = vec![self.after_fault(&state)];
            match &self.rules {
                Rules::Two(_) => {
                    later.extend(grid.sizes.iter().map(|size| State(grid.reduced(state.0 + size))))
                }
                Rules::List(rules) => {
                    rules.read(grid, anything, &state, &mut |_, next| later.push(next))
                }
            }
            waiting.extend(later.into_iter().filter(|later| states.insert(*later)));
        }
        Ok(states.into_iter().collect())
    }

    /// Replaces `found` by every choice that the policy may make.
    pub fn list(&self, pending: Pending<'_>, state: &State, found: &mut Vec<Choice>) {
        found.clear();
        match &self.rules {
            Rules::Two(rules) => rules.list(&self.grid, pending, state, found),
            Rules::List(rules) => rules.read(&self.grid, pending, state, &mut |size, next| {
                let choice = size.map(|size| (size, next));
                if !found.contains(&choice) {
                    found.push(choice);
                }
            }),
        }
    }
}

/// The least common multiple, or a number that no graph's work reaches.
fn common_multiple(sizes: &[i64]) -> i64 {
    let multiple = sizes.iter().fold(Integer::ONE, |multiple, &size| {
        let size = Integer::from(size);
        &multiple * &size / (&multiple).gcd(&size)
    });
    i64::try_from(multiple).unwrap_or(i64::MAX)
}
