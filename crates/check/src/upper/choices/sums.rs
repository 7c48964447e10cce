//! The expressions of a list of rules, worked out from values that are cut off.
//!
//! An estimate never leaves out the true value. A relative register is kept as its distance from the
//! work, so that comparing the two stays exact however long the block is.

use jamsearch_sim::policy::list::{List, Quantity, Sum};
use jamsearch_sim::{Integer, Rational};

use super::{Grid, Pending, Unfinished, narrow};

/// The most registers that a graph follows.
pub(super) const MAX_REGISTERS: usize = 8;
/// Stands for a backlog or a total that outweighs all else, in an attack.
const ENDLESS: i128 = 1 << 120;

/// A value, and whether the true one may be above it, or below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Estimate {
    pub(super) value: i128,
    pub(super) rises: bool,
    pub(super) falls: bool,
}

impl Estimate {
    pub(super) const ANYTHING: Self = Self { value: 0, rises: true, falls: true };

    pub(super) fn at_least(value: i128, or_more: bool) -> Self {
        Self { value, rises: or_more, falls: false }
    }

    fn is_exact(self) -> bool {
        !self.rises && !self.falls
    }

    #[inline]
    fn add(&mut self, weight: i64, other: Self) {
        self.value += i128::from(weight) * other.value;
        self.rises |= weight > 0 && other.rises || weight < 0 && other.falls;
        self.falls |= weight > 0 && other.falls || weight < 0 && other.rises;
    }

    /// Whether the true value may be at least `least`, and whether it must.
    pub(super) fn reaches(self, least: i128) -> (bool, bool) {
        (self.value >= least || self.rises, self.value >= least && !self.falls)
    }
}

/// A state, taken apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Kept {
    pub(super) work: i64,
    /// The remainder of `total_work`.
    pub(super) total: i64,
    pub(super) registers: [Estimate; MAX_REGISTERS],
}

/// An expression for one candidate size, with its like terms collected.
pub(super) struct Terms {
    pub(super) constant: i64,
    /// The weight of each size's count, where it is not 0.
    pub(super) counts: Vec<(usize, i64)>,
    pub(super) work: i64,
    pub(super) total: i64,
    pub(super) registers: Vec<(usize, i64)>,
}

/// How a list's numbers are made whole on a grid.
pub(super) struct Scaling<'a> {
    grid: &'a Grid,
    /// Every term is multiplied by this, the denominator of the grid's unit.
    fineness: Integer,
    above: Vec<Integer>,
    /// One unit of the grid's work, in the units of a register.
    pub(super) register_unit: Integer,
    pub(super) is_relative: Vec<bool>,
}

pub(super) fn mentions(sum: &Sum, wanted: &Quantity) -> bool {
    sum.terms.iter().any(|(quantity, _)| quantity == wanted)
}

impl<'a> Scaling<'a> {
    pub(super) fn new(list: &List, grid: &'a Grid) -> Self {
        let fineness = Integer::from(grid.unit.denominator().clone());
        let sizes: Vec<Integer> = grid.sizes.iter().map(|size| &fineness * size).collect();
        let mut is_relative = vec![false; list.registers];
        for (register, value) in list.lines.iter().flat_map(|line| &line.sets) {
            is_relative[*register] |= mentions(value, &Quantity::Work);
        }
        let above = list.above(grid.unit.numerator(), &sizes);
        Self { grid, register_unit: &fineness * &list.register_scale, fineness, above, is_relative }
    }

    /// The terms for the candidate at a position. `target` is the register that they are to set.
    pub(super) fn terms(
        &self,
        sum: &Sum,
        candidate: usize,
        target: Option<usize>,
    ) -> Result<Terms, Unfinished> {
        let Grid { sizes, unit, .. } = self.grid;
        let mut constant = &sum.constant * unit.numerator();
        let mut counts = vec![Integer::ZERO; sizes.len()];
        let (mut work, mut total, mut registers) = (Integer::ZERO, Integer::ZERO, Vec::new());
        for (quantity, coefficient) in &sum.terms {
            let weight = coefficient * &self.fineness;
            let mut count = |is_counted: &dyn Fn(usize) -> bool| {
                for i in (0..sizes.len()).filter(|i| is_counted(*i)) {
                    counts[i] += &weight * sizes[i];
                }
            };
            match quantity {
                Quantity::Size => constant += weight * sizes[candidate],
                Quantity::Above => constant += coefficient * &self.above[candidate],
                Quantity::SmallerPending => count(&|i| i < candidate),
                Quantity::OwnPending => count(&|i| i == candidate),
                Quantity::Pending(size) => count(&|i| size * unit == Rational::from(sizes[i])),
                Quantity::AllPending => count(&|_| true),
                Quantity::Work => work += weight,
                Quantity::TotalWork => total += weight,
                Quantity::Register(register) => {
                    registers.push((*register, narrow(coefficient.clone())?));
                    if self.is_relative[*register] {
                        work += coefficient * &self.register_unit;
                    }
                }
            }
        }
        if target.is_some_and(|register| self.is_relative[register]) {
            work -= &self.register_unit;
        }
        let counts = counts.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        Ok(Terms {
            constant: narrow(constant)?,
            counts: counts.map(|(i, weight)| Ok((i, narrow(weight)?))).collect::<Result<_, _>>()?,
            work: narrow(work)?,
            total: narrow(total)?,
            registers,
        })
    }
}

/// All that is known at one point of a reading.
#[derive(Clone, Copy)]
pub(super) struct Situation<'a> {
    pub(super) grid: &'a Grid,
    pub(super) pending: Pending<'a>,
    pub(super) kept: Kept,
}

impl Situation<'_> {
    /// The estimate if the work and the total were just what is kept of them.
    #[inline]
    fn by_remainders(&self, terms: &Terms) -> Estimate {
        let Pending { counts, or_more, endless } = self.pending;
        let mut sum = Estimate::at_least(terms.constant.into(), false);
        let mut backlog = 0;
        for &(size, weight) in &terms.counts {
            sum.add(weight, Estimate::at_least(counts[size].into(), or_more >> size & 1 == 1));
            backlog += if endless >> size & 1 == 1 { i128::from(weight) } else { 0 };
        }
        for &(register, weight) in &terms.registers {
            sum.add(weight, self.kept.registers[register]);
        }
        sum.add(terms.work, Estimate::at_least(self.kept.work.into(), false));
        sum.add(terms.total, Estimate::at_least(self.kept.total.into(), false));
        if backlog == 0 { sum } else { Estimate::at_least(backlog.signum() * ENDLESS, false) }
    }

    fn work_is_cut_off(&self) -> bool {
        self.kept.work >= self.grid.top && !self.grid.literal
    }

    #[inline]
    pub(super) fn estimate(&self, terms: &Terms) -> Estimate {
        let mut sum = self.by_remainders(terms);
        sum.add(terms.work, Estimate::at_least(0, self.work_is_cut_off()));
        match self.grid.literal {
            true => sum.value += i128::from(terms.total.signum()) * ENDLESS / 2,
            false => sum.add(terms.total, Estimate::at_least(0, true)),
        }
        sum
    }

    /// Whether one expression may divide another, and whether it must.
    pub(super) fn divides(&self, divisor: &Terms, dividend: &Terms) -> (bool, bool) {
        let (divisor, remainders) = (self.estimate(divisor), self.by_remainders(dividend));
        let divides = |value: i128| value.checked_rem(divisor.value).unwrap_or(value) == 0;
        // What is cut off from the work and the total is a multiple of the period.
        let is_harmless = |weight: i64| divides(i128::from(weight) * i128::from(self.grid.period));
        let is_decided = divisor.is_exact()
            && remainders.is_exact()
            && (self.grid.literal || is_harmless(dividend.total))
            && (!self.work_is_cut_off() || is_harmless(dividend.work));
        let holds = divides(remainders.value);
        (holds || !is_decided, holds && is_decided)
    }
}
