//! All that the graphs know of a policy's rules: what they may pick, and the state that they keep.
//!
//! Counts and work are cut off, so that there are finitely many cases. Whatever the policy really
//! does is among the choices given for the cut-off case: where that leaves a condition undecided,
//! both outcomes are followed.

use std::collections::BTreeSet;

use dashu::base::Gcd;
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::policy::{Condition, Form, Pick, Rule};
use jamsearch_sim::{Integer, Policy, Rational};

use super::budget::{Budget, Unfinished};

/// Whole sizes and the top stay below this, and caps below [`MAX_CAP`], so that totals fit an `i64`.
const MAX_SIZE: i64 = 1 << 36;
/// The highest cap on a count.
const MAX_CAP: u32 = 1 << 19;
/// A set of sizes is a mask of this many bits.
const MAX_SIZES: usize = 64;

/// What the rules remember besides the pending packets: the work in the phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The cap on the count of each size; by default above every threshold on `smaller_pending`.
    pub caps: Option<Vec<u32>>,
    /// The top on phase work; by default above every threshold on `phase_work`.
    pub top: Option<Rational>,
}

/// A policy on a list of sizes, which are scaled to the smallest whole numbers.
pub struct Choices {
    sizes: Vec<i64>,
    /// What stands for size 1 among the whole sizes.
    unit: Rational,
    caps: Vec<u32>,
    top: i64,
    /// Work from the top on is kept modulo this, which is 1 without `divides`.
    period: i64,
    /// Whether work at the top is taken as just that, rather than "this or more".
    literal: bool,
    first: Chooser,
    next: Chooser,
}

/// One rule, with its constant terms scaled like the sizes.
struct Chooser {
    pick: Pick,
    forms: Vec<Form<i64>>,
    divides: bool,
}

/// What a condition sees of one candidate.
struct Candidate {
    size: i64,
    smaller: i64,
    smaller_or_more: bool,
    smaller_endless: bool,
    work: i64,
    work_or_more: bool,
}

fn too_large(what: &str) -> Unfinished {
    Unfinished::TooLarge(what.to_owned())
}

fn whole(value: Integer, what: &str) -> Result<i64, Unfinished> {
    let fits = i64::try_from(value).ok().filter(|value| *value < MAX_SIZE);
    fits.ok_or_else(|| too_large(&format!("in whole numbers, {what} is above 2^36")))
}

impl Choices {
    /// For positive, increasing `sizes`, and cutoffs that are positive where they are given.
    pub fn new(
        policy: &Policy,
        speed: &Rational,
        sizes: &[Rational],
        cutoffs: &Cutoffs,
    ) -> Result<Self, Unfinished> {
        if sizes.len() > MAX_SIZES {
            return Err(too_large(&format!("there are more than {MAX_SIZES} sizes")));
        }
        let policy = policy.ready_for(speed, sizes).map_err(Unfinished::TooLarge)?;
        let (first, next) =
            policy.two_rules().ok_or_else(|| too_large("the policy is a list of rules"))?;
        let wholes = smallest_integers(sizes);
        let unit = Rational::from(wholes[0].clone()) / &sizes[0];
        let mut choices = Self {
            sizes: wholes
                .into_iter()
                .map(|size| whole(size, "a size"))
                .collect::<Result<_, _>>()?,
            caps: Vec::new(),
            top: 1,
            period: 1,
            literal: false,
            first: Chooser::new(first, &unit)?,
            next: Chooser::new(next, &unit)?,
            unit,
        };
        let top = cutoffs.top.as_ref().map(|top| (top * &choices.unit).ceil());
        choices.top = whole(top.unwrap_or_else(|| choices.default_top().into()), "the top")?;
        choices.caps = cutoffs.caps.clone().unwrap_or_else(|| choices.default_caps());
        if choices.caps.iter().any(|cap| *cap > MAX_CAP) {
            return Err(too_large(&format!("a count would have to be followed past {MAX_CAP}")));
        }
        if choices.next.divides {
            choices.period = common_multiple(&choices.sizes);
        }
        Ok(choices)
    }

    /// The same with work at the top taken as just that, so that exact counts give one choice. It
    /// suits an attack, whose result is replayed, and proves nothing.
    #[must_use]
    pub fn literal(self) -> Self {
        Self { literal: true, ..self }
    }

    /// Above every threshold on the work, with none or two of the largest packets as smaller ones.
    fn default_top(&self) -> i128 {
        let largest = self.sizes[self.sizes.len() - 1];
        let mut top = 1;
        for form in self.next.forms.iter().filter(|form| form.work != 0) {
            for (size, smaller) in self.sizes.iter().flat_map(|&x| [(x, 0), (x, 2 * largest)]) {
                top = top.max(above_root(value(form, size, smaller, 0), form.work.into()));
            }
        }
        top
    }

    /// Enough of each size to pass every threshold that a larger candidate has up to the top.
    fn default_caps(&self) -> Vec<u32> {
        let cap = |(i, &size): (usize, &i64)| {
            let mut cap = 1;
            for (rule, work) in [(&self.first, 0), (&self.next, 0), (&self.next, self.top)] {
                for form in rule.forms.iter().filter(|form| form.smaller != 0) {
                    let each = i128::from(form.smaller) * i128::from(size);
                    for &larger in &self.sizes[i + 1..] {
                        cap = cap.max(above_root(value(form, larger, 0, work), each));
                    }
                }
            }
            u32::try_from(cap).unwrap_or(u32::MAX)
        };
        self.sizes.iter().enumerate().map(cap).collect()
    }

    /// The whole sizes.
    pub fn sizes(&self) -> &[i64] {
        &self.sizes
    }

    /// What stands for size 1 among the whole sizes.
    pub fn unit(&self) -> &Rational {
        &self.unit
    }

    /// The cap on the count of each size.
    pub fn caps(&self) -> &[u32] {
        &self.caps
    }

    /// The cutoffs in use.
    pub fn cutoffs(&self) -> Cutoffs {
        Cutoffs { caps: Some(self.caps.clone()), top: Some(Rational::from(self.top) / &self.unit) }
    }

    /// The state at time 0.
    pub fn start(&self) -> State {
        State(0)
    }

    /// The state after a fault, given the state in which the jammed packet was chosen.
    pub fn after_fault(&self, _state: &State) -> State {
        State(0)
    }

    /// Every state that the rules can be in: the work in a phase is a sum of sizes.
    pub fn states(&self, budget: &mut Budget<'_>) -> Result<Vec<State>, Unfinished> {
        /// A state that is listed becomes a node of every graph.
        const STEPS_PER_STATE: usize = 200;
        let (mut works, mut waiting) = (BTreeSet::from([0]), vec![0]);
        while let Some(work) = waiting.pop() {
            budget.spend(STEPS_PER_STATE)?;
            let later = self.sizes.iter().map(|size| self.reduced(work + size));
            waiting.extend(later.filter(|later| works.insert(*later)));
        }
        Ok(works.into_iter().map(State).collect())
    }

    fn reduced(&self, work: i64) -> i64 {
        if work <= self.top { work } else { self.top + (work - self.top) % self.period }
    }

    /// Replaces `found` by every choice that the policy may make.
    pub fn list(&self, pending: Pending<'_>, state: &State, found: &mut Vec<Choice>) {
        found.clear();
        let may_open = state.0 == 0 || self.apply(&self.next, pending, state.0, found);
        if may_open && self.apply(&self.first, pending, 0, found) {
            found.push(None);
        }
    }

    /// Adds what a rule may pick. Returns whether it may pick nothing.
    #[inline]
    fn apply(
        &self,
        rule: &Chooser,
        pending: Pending<'_>,
        work: i64,
        found: &mut Vec<Choice>,
    ) -> bool {
        let volume = |i: usize| self.sizes[i] * i64::from(pending.counts[i]);
        let (count, downwards) = (self.sizes.len(), rule.pick == Pick::Largest);
        let mut smaller = if downwards { (0..count).map(volume).sum() } else { 0 };
        for turn in 0..count {
            let i = if downwards { count - 1 - turn } else { turn };
            smaller -= if downwards { volume(i) } else { 0 };
            let is_pending = pending.counts[i] > 0;
            if is_pending || pending.or_more >> i & 1 == 1 {
                let below = (1 << i) - 1;
                let (may, must) = rule.accepts(&Candidate {
                    size: self.sizes[i],
                    smaller,
                    smaller_or_more: pending.or_more & below != 0,
                    smaller_endless: pending.endless & below != 0,
                    work,
                    work_or_more: work >= self.top && !self.literal,
                });
                if may {
                    found.push(Some((i, State(self.reduced(work + self.sizes[i])))));
                }
                if must && is_pending {
                    return false;
                }
            }
            smaller += if downwards { 0 } else { volume(i) };
        }
        true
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

#[inline]
fn value(form: &Form<i64>, size: i64, smaller: i64, work: i64) -> i128 {
    let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
    times(form.size, size)
        + times(form.smaller, smaller)
        + times(form.work, work)
        + i128::from(form.constant)
}

/// The least whole x above the root of `offset + slope·x`.
fn above_root(offset: i128, slope: i128) -> i128 {
    (-offset * slope.signum()).div_euclid(slope.abs()) + 1
}

impl Chooser {
    fn new(rule: &Rule, unit: &Rational) -> Result<Self, Unfinished> {
        let narrow = |value: Integer| {
            let fits = i64::try_from(value).ok().filter(|value| value.unsigned_abs() < 1 << 60);
            fits.ok_or_else(|| too_large("in whole numbers, a condition has a term above 2^60"))
        };
        let mut forms = Vec::new();
        for condition in rule.conditions() {
            if let Condition::Linear(form) = condition {
                let constant = unit * &form.constant;
                let widened = |term: &Integer| narrow(term * constant.denominator());
                forms.push(Form {
                    size: widened(&form.size)?,
                    smaller: widened(&form.smaller)?,
                    work: widened(&form.work)?,
                    constant: narrow(constant.numerator().clone())?,
                    strict: form.strict,
                });
            }
        }
        let divides = rule.conditions().contains(&Condition::Divides);
        Ok(Self { pick: rule.pick(), forms, divides })
    }

    /// Whether the candidate may meet every condition, and whether it must.
    #[inline]
    fn accepts(&self, candidate: &Candidate) -> (bool, bool) {
        let mut must = true;
        for form in &self.forms {
            if candidate.smaller_endless && form.smaller != 0 {
                if form.smaller < 0 {
                    return (false, false);
                }
                continue;
            }
            let least = value(form, candidate.size, candidate.smaller, candidate.work);
            let holds = if form.strict { least > 0 } else { least >= 0 };
            // Whether more pending packets or more work could turn the outcome.
            let turns = |slope: i64| if holds { slope < 0 } else { slope > 0 };
            let undecided = candidate.smaller_or_more && turns(form.smaller)
                || candidate.work_or_more && turns(form.work);
            if !holds && !undecided {
                return (false, false);
            }
            must &= !undecided;
        }
        let may = !self.divides || candidate.work % candidate.size == 0;
        (may, may && must)
    }
}
