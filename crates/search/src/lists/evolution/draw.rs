//! Draws short lists of sizes: fresh ones, and variations of those that have done well.
//!
//! The draws depend only on a fixed seed and on the results so far.

use fastrand::Rng;
use jamsearch_check::SizeClass;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

use crate::family::mix::Mix;
use crate::tuning::{FINEST_LEAD, MOST_SIZES, SHARPENINGS};

/// No size is drawn above this, which keeps products of sizes within an `i64`.
const LARGEST: i64 = 1 << 35;

/// A list of sizes with one lead.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct DrawnList {
    /// Whole sizes, in increasing order.
    pub(super) sizes: Vec<i64>,
    pub(super) lead: usize,
    /// How many other sizes may have several packets pending. A second makes the graph much larger.
    pub(super) stocks: usize,
    /// What a whole 1 stands for. Only a policy with constants can tell.
    pub(super) scale: Rational,
}

/// The sizes of a pattern, as a start for lists.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// The sizes that are tiny, in the smallest whole numbers.
    pub(crate) fillers: Vec<i64>,
    /// The other sizes, as shares of the lead.
    pub(crate) shares: Vec<f64>,
    /// The lead, in the policy's units.
    pub(crate) lead: Rational,
}

impl DrawnList {
    /// The list without the sizes that a mix has no use for.
    pub(super) fn only(mut self, mix: &Mix) -> Self {
        let used: Vec<Rational> =
            mix.sizes().into_iter().map(|size| ratio(size, mix.roles.unit.clone())).collect();
        let lead = self.sizes[self.lead];
        self.sizes
            .retain(|size| *size == lead || used.contains(&(&self.scale * Integer::from(*size))));
        self.lead = self.sizes.partition_point(|size| *size < lead);
        self
    }

    pub(super) fn real_sizes(&self) -> Vec<Rational> {
        self.sizes.iter().map(|size| &self.scale * Integer::from(*size)).collect()
    }
}

pub(super) struct Drawer<'a> {
    random: Rng,
    class: &'a SizeClass,
    /// The leads that a policy with constants can tell apart.
    lead_scales: Vec<Rational>,
}

/// Sizes in any order, before they are fitted to the class.
struct Draft {
    lead: i64,
    others: Vec<i64>,
    scale: Rational,
}

impl<'a> Drawer<'a> {
    pub(super) fn new(class: &'a SizeClass, lead_scales: Vec<Rational>) -> Self {
        Self { random: Rng::with_seed(0), class, lead_scales }
    }

    /// One of some things, more often an early one.
    pub(super) fn early<'t, T>(&mut self, things: &'t [T]) -> Option<&'t T> {
        let mut position = || self.random.u32(0..things.len().max(1) as u32);
        things.get(position().min(position()) as usize)
    }

    pub(super) fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(0..chances) == 0
    }

    /// A list with a lead of up to `finest`, and up to `most` other sizes.
    pub(super) fn fresh(&mut self, finest: i64, most: u32) -> Option<DrawnList> {
        let lead = self.random.i64(1..=finest).max(self.random.i64(1..=finest));
        let others = (0..self.random.u32(1..=most).max(self.random.u32(1..=most)))
            .map(|_| self.size_beside(lead));
        let others = others.collect();
        let told = self.random.u32(0..self.lead_scales.len() as u32 + 2);
        let scale = self
            .lead_scales
            .get(told as usize)
            .map_or(Rational::ONE, |size| size / Integer::from(lead));
        self.fitted(Draft { lead, others, scale })
    }

    /// Filler, a size below the lead, or one above it.
    fn size_beside(&mut self, lead: i64) -> i64 {
        match self.random.u32(0..8) {
            0..2 => self.random.i64(1..=3),
            2..5 => self.random.i64(1..=lead),
            5..7 => self.random.i64(lead..=2 * lead),
            _ => self.random.i64(lead..=4 * lead + 4),
        }
    }

    /// A list like one that has done well, with a size or two changed.
    pub(super) fn near(&mut self, parent: &DrawnList) -> Option<DrawnList> {
        let mut others = parent.sizes.clone();
        let lead = others.remove(parent.lead);
        let mut draft = Draft { lead, others, scale: parent.scale.clone() };
        if self.one_in(5) {
            self.sharpen(&mut draft);
        } else {
            for _ in 0..self.random.u32(1..=2) {
                self.change(&mut draft);
            }
        }
        self.fitted(draft)
    }

    /// A pattern rounded to a small lead, perhaps with a size changed.
    pub(super) fn rounded(&mut self, outline: &Outline) -> Option<DrawnList> {
        let lead = self.random.i64(2..=FINEST_LEAD);
        // Each size lies just above or just below its limit.
        let round = |share: &f64| {
            (share * lead as f64 + self.random.f64() * 2.4 - 0.5).min(LARGEST as f64) as i64
        };
        let others =
            outline.shares.iter().map(round).chain(outline.fillers.iter().copied()).collect();
        let scale = if self.lead_scales.is_empty() {
            Rational::ONE
        } else {
            &outline.lead / Integer::from(lead)
        };
        let mut draft = Draft { lead, others, scale };
        for _ in 0..self.random.u32(0..=2) {
            self.change(&mut draft);
        }
        self.fitted(draft)
    }

    fn change(&mut self, draft: &mut Draft) {
        let step = self.random.i64(1..=2) * if self.random.bool() { 1 } else { -1 };
        let chosen = self.random.u32(0..draft.others.len().max(1) as u32) as usize;
        match (self.random.u32(0..10), draft.others.get_mut(chosen)) {
            (0, _) => draft.lead += step,
            (1, Some(size)) => std::mem::swap(size, &mut draft.lead),
            (2..5, Some(size)) => *size += step,
            (5, _) if !self.lead_scales.is_empty() => draft.scale *= ratio(4 + step, 4),
            _ => draft.others.push(self.size_beside(draft.lead.max(1))),
        }
    }

    /// Multiplies the sizes, but keeps each as far above or below a multiple as it is.
    fn sharpen(&mut self, draft: &mut Draft) {
        let factor = SHARPENINGS[self.random.u32(0..SHARPENINGS.len() as u32) as usize];
        for size in &mut draft.others {
            let offset = self.random.i64(-1..=1);
            *size = (*size - offset) * factor + offset;
        }
        draft.lead *= factor;
        if !self.lead_scales.is_empty() {
            draft.scale /= Rational::from(factor);
        }
    }

    /// The nearest list in the class. A wide class now and then takes a divisible one, which
    /// chance alone would seldom give.
    fn fitted(&mut self, Draft { lead, mut others, scale }: Draft) -> Option<DrawnList> {
        let class = if self.one_in(8) && self.class.separation() <= ratio(2, 1) {
            &SizeClass::Divisible
        } else {
            self.class
        };
        let lead = lead.clamp(1, LARGEST);
        others.retain(|size| *size > 0 && *size != lead);
        others.sort_unstable();
        others.dedup();
        let (below, above) = others.split_at(others.partition_point(|size| *size < lead));
        let mut sizes = vec![lead];
        for &size in below.iter().rev() {
            sizes.extend(next_below(class, sizes[sizes.len() - 1], size));
        }
        sizes.reverse();
        let lead = sizes.len() - 1;
        for &size in above {
            sizes.push(next_above(class, sizes[sizes.len() - 1], size.min(LARGEST))?);
        }
        let fits = (2..=MOST_SIZES).contains(&sizes.len()) && sizes[sizes.len() - 1] <= LARGEST;
        let stocks = if lead > 1 && self.one_in(5) { 2 } else { 1 };
        fits.then_some(DrawnList { sizes, lead, stocks, scale })
    }
}

/// The size nearest to `wanted` that the class allows just below `larger`, if it allows one.
fn next_below(class: &SizeClass, larger: i64, wanted: i64) -> Option<i64> {
    /// Divisors are looked for among this many quotients.
    const QUOTIENTS: usize = 64;
    if *class == SizeClass::Divisible {
        let quotients = ((larger / wanted).max(2)..larger).take(QUOTIENTS).chain([larger]);
        return quotients
            .filter(|quotient| *quotient > 1)
            .find(|quotient| larger % quotient == 0)
            .map(|quotient| larger / quotient);
    }
    let most = i64::try_from((Rational::from(larger) / class.separation()).floor()).ok()?;
    Some(wanted.min(most)).filter(|size| *size > 0)
}

/// The size nearest to `wanted` that the class allows just above `smaller`.
fn next_above(class: &SizeClass, smaller: i64, wanted: i64) -> Option<i64> {
    if *class == SizeClass::Divisible {
        return smaller.checked_mul((wanted / smaller).max(2));
    }
    Some(wanted.max(i64::try_from((class.separation() * Integer::from(smaller)).ceil()).ok()?))
}
