//! Column generation for the configuration LP. The LP proposes prices, and the exact bound of
//! those prices holds whether or not the LP was solved well.

use std::cmp::Reverse;
use std::rc::Rc;

use dashu_base::BitTest;
use jamsearch_sim::{Integer, Rational, number, sort};

use crate::Stop;
use crate::knapsack;
use crate::lp::master::{Lp, Pattern, Variable};
use crate::model::Model;
use crate::model::packing::{Column, Packing, Partial, RepeatedLoad, Rest, Waiting};
use crate::prices::{Appraisal, Prices};
use crate::tuning::lp::{
    BULK_MARGIN, EXTRA_KNAPSACK_STEPS, KNAPSACK_STEPS, PATTERNS_PER_ROW, POOL_FACTOR, SPARE_ROWS,
    WORK_PER_PATTERN,
};

/// Prices that are no simple fractions are rounded to this many binary places.
const PRICE_BITS: usize = 36;
/// Floats resolve a use of this many blocks to well within one.
const MOST_RESOLVED: f64 = 100_000.0;
/// A use or a tally this close to a whole number counts as whole.
pub(crate) const NEARLY_WHOLE: f64 = 1e-4;

pub(crate) struct Relaxation<'a> {
    /// The prices with the lowest bound.
    pub(crate) appraisal: Appraisal,
    /// `None` if the bound is down to the cutoff, or the LP was not solved.
    pub(crate) solution: Option<Solution<'a>>,
}

/// A fractional solution: the bulk, and the LP's solution for what that leaves.
pub(crate) struct Solution<'a> {
    /// Empty, unless some uses are too large for floats to resolve.
    pub(crate) bulk: Packing,
    pub(crate) lp: Lp<'a>,
}

impl Solution<'_> {
    /// Adds the bulk and the whole part of each use to a packing, but `held_back` fewer of each
    /// column, and none of those that are `passed`. Returns whether it added any.
    pub(crate) fn fix_whole_uses(
        &self,
        model: &Model,
        at: &mut Partial,
        held_back: usize,
        passed: &[Column],
    ) -> bool {
        let before = at.packing.entries.len();
        for RepeatedLoad { group, times, load } in &self.bulk.entries {
            at.fix(model, &(*group, load.clone()), times.clone());
        }
        for (column, used) in self.lp.uses().filter(|(column, _)| !passed.contains(column)) {
            at.fix(model, column, Integer::from((used + NEARLY_WHOLE) as u64) - held_back);
        }
        at.packing.entries.len() > before
    }
}

/// What one LP hands on to the next.
pub(crate) struct Pool<'a> {
    pub(crate) model: &'a Model,
    pub(crate) stop: Stop<'a>,
    patterns: Vec<Rc<Pattern>>,
    /// Where the next LP starts. By default, where the last one ended.
    pub(crate) basis: Rc<[Variable]>,
    /// Counts up with each LP, to date the patterns.
    clock: usize,
    /// About how many multiplications were made, which does not depend on the machine.
    pub(crate) work: usize,
}

impl<'a> Pool<'a> {
    pub(crate) fn new(model: &'a Model, packing: &Packing, stop: Stop<'a>) -> Self {
        let columns = packing.entries.iter().map(|entry| (entry.group, entry.load.clone()));
        let patterns = columns.map(|column| Pattern::new(model, column)).collect();
        Self { model, stop, patterns, basis: Rc::new([]), clock: 0, work: 0 }
    }

    /// Solves the LP, unless its bound falls to `cutoff` or its value rises to `enough` first.
    /// `None` if it is stopped before it has any bound.
    pub(crate) fn relax(
        &mut self,
        rest: &Rest,
        cutoff: &Integer,
        enough: Option<&Integer>,
    ) -> Option<Relaxation<'a>> {
        let (mut appraisal, mut lp) = self.generate(rest, cutoff, enough)?;
        let mut bulk = Partial::empty(rest.clone());
        // Fixing most of each large use leaves a smaller LP with the same optimal prices, so each
        // round gains about four digits.
        while let Some(coarse) = lp.as_ref().filter(|lp| has_large_use(lp)) {
            let before = bulk.packing.entries.len();
            for (column, times) in coarse.sure_uses() {
                bulk.fix(self.model, column, times - BULK_MARGIN);
            }
            if bulk.packing.entries.len() == before {
                break;
            }
            lp = self.generate(&bulk.rest, &Integer::NEG_ONE, None).and_then(|(_, finer)| finer);
            if let Some(finer) = &lp
                && let Some(other) = self.appraise(simple_prices(self.model, finer), rest)
                && other.bound() <= appraisal.bound()
            {
                appraisal = other;
            }
        }
        Some(Relaxation { appraisal, solution: lp.map(|lp| Solution { bulk: bulk.packing, lp }) })
    }

    /// The best prices met on the way, and the LP if it was solved with a bound above `cutoff`.
    fn generate(
        &mut self,
        rest: &Rest,
        cutoff: &Integer,
        enough: Option<&Integer>,
    ) -> Option<(Appraisal, Option<Lp<'a>>)> {
        if (self.stop)() {
            return None;
        }
        let mut lp = self.start(rest);
        let mut best = None::<Appraisal>;
        loop {
            let solved = lp.solve(self.stop);
            self.note_basis(&mut lp);
            let Some(appraisal) = self.appraise(rounded_prices(self.model, &lp), rest) else {
                return best.map(|best| (best, None));
            };
            let better = best.take().filter(|best| best.bound() < appraisal.bound());
            let bound = better.as_ref().unwrap_or(&appraisal).bound();
            let is_of_use = solved && bound > *cutoff;
            let is_high_enough = enough.is_some_and(|enough| lp.reaches(enough.min(&bound)));
            if !is_of_use || is_high_enough || !self.add_patterns(&mut lp, rest, &appraisal) {
                return Some((better.unwrap_or(appraisal), is_of_use.then_some(lp)));
            }
            best = better.or(Some(appraisal));
        }
    }

    /// An LP with the last basis, and the usable patterns that were useful most recently.
    fn start(&mut self, rest: &Rest) -> Lp<'a> {
        let model = self.model;
        let most = PATTERNS_PER_ROW * (self.model.rows() + SPARE_ROWS);
        sort::by_key(&mut self.patterns, |pattern| Reverse(pattern.last_useful.get()));
        self.patterns.truncate(POOL_FACTOR * most);
        self.clock += 1;
        let released = rest.released(model);
        let is_usable = |pattern: &Pattern| {
            let (group, load) = &pattern.column;
            !rest.blocks[*group].is_zero() && load.iter().all(|(lot, n)| *n <= released[*lot])
        };
        let mut basis = self.basis.to_vec();
        basis.retain(|variable| !matches!(variable, Variable::Use(used) if !is_usable(used)));
        self.date(&basis);
        let is_other = |pattern: &&Rc<Pattern>| pattern.last_useful.get() < self.clock;
        let others = self.patterns.iter().filter(is_other).filter(|pattern| is_usable(pattern));
        self.work += WORK_PER_PATTERN * self.patterns.len();
        Lp::new(model, rest, &basis, others.take(most).cloned())
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = &Column> {
        self.patterns.iter().map(|pattern| &pattern.column)
    }

    fn date(&self, basis: &[Variable]) {
        for variable in basis {
            if let Variable::Use(pattern) = variable {
                pattern.last_useful.set(self.clock);
            }
        }
    }

    fn note_basis(&mut self, lp: &mut Lp) {
        self.work += lp.take_work();
        self.clock += 1;
        self.basis = lp.basis().into();
        self.date(&self.basis);
    }

    pub(crate) fn appraise(&mut self, prices: Prices, rest: &Rest) -> Option<Appraisal> {
        let appraisal = prices.appraise(self.model, rest, KNAPSACK_STEPS, self.stop)?;
        self.work += appraisal.best_loads.iter().map(|best_load| best_load.work).sum::<usize>();
        Some(appraisal)
    }

    /// Adds each group's best load if it improves the LP, and returns whether any did. Then it
    /// does the same with the packets that this leaves, since loads that fit together speed up
    /// convergence.
    fn add_patterns(&mut self, lp: &mut Lp, rest: &Rest, appraisal: &Appraisal) -> bool {
        let model = self.model;
        let before = self.patterns.len();
        for (g, (group, best)) in model.groups.iter().zip(&appraisal.best_loads).enumerate() {
            let mut pattern = Pattern::new(model, (g, best.load.clone()));
            let mut left = None;
            while !pattern.column.1.is_empty() && lp.is_improved_by(&pattern) {
                pattern.last_useful.set(self.clock);
                self.patterns.push(pattern.clone());
                lp.add(pattern.clone());
                if rest.blocks[g].is_one() || (self.stop)() {
                    break;
                }
                let left = left.get_or_insert_with(|| rest.clone());
                left.take(model, &pattern.column, &left.most_times(model, &pattern.column));
                if left.blocks[g].is_zero() {
                    break;
                }
                let mut waiting = Waiting::new(model);
                waiting.admit(model, left, group.inside.start);
                let items = appraisal.prices.items(model, left, &waiting, g);
                let best_load = knapsack::pack(items, EXTRA_KNAPSACK_STEPS);
                self.work += best_load.work;
                pattern = Pattern::new(model, (g, best_load.load));
            }
        }
        self.patterns.len() > before
    }
}

fn has_large_use(lp: &Lp) -> bool {
    lp.uses().any(|(_, used)| used > MOST_RESOLVED)
}

fn rounded_prices(model: &Model, lp: &Lp) -> Prices {
    // The share keeps all the digits that a float has, and the product is cut to the scale.
    const SHARE_BITS: usize = 60;
    let round = |(share, weight): (f64, &Integer)| {
        let share = (share * (1u64 << SHARE_BITS) as f64) as i128;
        (weight * share) >> (SHARE_BITS - PRICE_BITS)
    };
    Prices::new(model, Integer::ONE << PRICE_BITS, lp.prices().map(round).collect())
}

/// The LP's prices as the simple fractions that they are near, or else rounded. On very many
/// blocks, the least rounding error would add up to more than a packet.
pub(crate) fn simple_prices(model: &Model, lp: &Lp) -> Prices {
    const FLOAT_ERROR: f64 = 1e-11;
    let exact = |share: f64| Rational::try_from(share).unwrap_or_default();
    let mut scale = Integer::ONE;
    let mut values = Vec::new();
    for (share, weight) in lp.prices() {
        let simplest =
            Rational::simplest_in(exact(share - FLOAT_ERROR), exact(share + FLOAT_ERROR));
        values.push(simplest * weight);
        scale = number::widen(scale, &values[values.len() - 1]);
        if scale.bit_len() > PRICE_BITS.max(lp.volume.bit_len()) {
            return rounded_prices(model, lp);
        }
    }
    let values = values.iter().map(|value| (value * &scale).round()).collect();
    Prices::new(model, scale, values)
}
