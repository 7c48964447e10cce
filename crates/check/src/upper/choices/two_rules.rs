//! The choices of a two-rule policy. Its state is the work in the phase.
//!
//! A size *may* be picked if some true counts and work behind the cut-off ones allow it, and *must*
//! be if all do. Only a must ends the scan of candidates.

use jamsearch_sim::policy::{Condition, Form, Pick, Rule};
use jamsearch_sim::{Integer, Rational};

use super::{Choice, Grid, Pending, State, Unfinished, above_root, narrow};

pub(super) struct TwoRules {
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

impl TwoRules {
    pub(super) fn new((first, next): (&Rule, &Rule), unit: &Rational) -> Result<Self, Unfinished> {
        Ok(Self { first: Chooser::new(first, unit)?, next: Chooser::new(next, unit)? })
    }

    /// Whether the remainder of the work matters.
    pub(super) fn divides(&self) -> bool {
        self.next.divides
    }

    /// Above every threshold on the work, with none or two of the largest packets as smaller ones.
    pub(super) fn default_top(&self, grid: &Grid) -> i128 {
        let largest = grid.sizes[grid.sizes.len() - 1];
        let mut top = 1;
        for form in self.next.forms.iter().filter(|form| form.work != 0) {
            for (size, smaller) in grid.sizes.iter().flat_map(|&x| [(x, 0), (x, 2 * largest)]) {
                top = top.max(above_root(value(form, size, smaller, 0), form.work.into()));
            }
        }
        top
    }

    /// Enough of each size to pass every threshold that a larger candidate has up to the top.
    pub(super) fn default_caps(&self, grid: &Grid) -> Vec<i128> {
        let cap = |(i, &size): (usize, &i64)| {
            let mut cap = 1;
            for (rule, work) in [(&self.first, 0), (&self.next, 0), (&self.next, grid.top)] {
                for form in rule.forms.iter().filter(|form| form.smaller != 0) {
                    let each = i128::from(form.smaller) * i128::from(size);
                    for &larger in &grid.sizes[i + 1..] {
                        cap = cap.max(above_root(value(form, larger, 0, work), each));
                    }
                }
            }
            cap
        };
        grid.sizes.iter().enumerate().map(cap).collect()
    }

    #[inline]
    pub(super) fn list(
        &self,
        grid: &Grid,
        pending: Pending<'_>,
        state: &State,
        found: &mut Vec<Choice>,
    ) {
        let may_open = state.0 == 0 || Self::apply(grid, &self.next, pending, state.0, found);
        if may_open && Self::apply(grid, &self.first, pending, 0, found) {
            found.push(None);
        }
    }

    /// Adds what a rule may pick. Returns whether it may pick nothing.
    #[inline]
    fn apply(
        grid: &Grid,
        rule: &Chooser,
        pending: Pending<'_>,
        work: i64,
        found: &mut Vec<Choice>,
    ) -> bool {
        let volume = |i: usize| grid.sizes[i] * i64::from(pending.counts[i]);
        let (count, downwards) = (grid.sizes.len(), rule.pick == Pick::Largest);
        let mut smaller = if downwards { (0..count).map(volume).sum() } else { 0 };
        for turn in 0..count {
            let i = if downwards { count - 1 - turn } else { turn };
            smaller -= if downwards { volume(i) } else { 0 };
            let is_pending = pending.counts[i] > 0;
            if is_pending || pending.or_more >> i & 1 == 1 {
                let below = (1 << i) - 1;
                let (may, must) = rule.accepts(&Candidate {
                    size: grid.sizes[i],
                    smaller,
                    smaller_or_more: pending.or_more & below != 0,
                    smaller_endless: pending.endless & below != 0,
                    work,
                    work_or_more: work >= grid.top && !grid.literal,
                });
                if may {
                    found.push(Some((i, State(grid.reduced(work + grid.sizes[i])))));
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

#[inline]
fn value(form: &Form<i64>, size: i64, smaller: i64, work: i64) -> i128 {
    let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
    times(form.size, size)
        + times(form.smaller, smaller)
        + times(form.work, work)
        + i128::from(form.constant)
}

impl Chooser {
    fn new(rule: &Rule, unit: &Rational) -> Result<Self, Unfinished> {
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
