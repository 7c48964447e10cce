//! The check of a table, with the deadline scaled to 1.
//!
//! At level j the work is at most w = cⱼdⱼ and the worth at least p = dⱼ₋₁. A bundle of length z
//! whose share has level k ≥ j is worth at least z·g, where g = dₖ₋₁ + r. There must be *limits*
//! 1 ≤ eⱼ ≤ … ≤ e_m ≤ s − w such that each z in [1/2, eₖ] has a number of bundles n and a level
//! h ≥ k with
//!
//! 1. w + nz ≤ min(cₖ, …, c_h)·(p + nzg): the bound on the work returns at the next level;
//! 2. p + nzg ≤ d_h·e_{h+1}, unless h = m: the next level is at most h;
//! 3. for 2 ≤ i ≤ n, w + iz ≤ s or d_h(w + iz) ≤ s(p + (i − 1)zg): bundle i ends by the old deadline
//!    or by a new one.
//!
//! Once n, h and the alternatives in (3) are fixed, all are linear in z. The sweep covers [1/2, eₖ]
//! with intervals on which they hold. It is part of the format, so that all checkers agree.

use dashu_base::BitTest;
use jamsearch_sim::number::{self, decimal_down};
use jamsearch_sim::{Integer, Rational};

use super::DebtAll;
use crate::debt::steps::{MAX_TABLE_STEPS, Steps, bits, common_denominator, cost, scaled};
use crate::debt::{Error, reject};

/// An interval ends at a multiple of 1/`GRID`.
const GRID: u32 = 1_000_000;
/// An interval is at least 1/`STRIDES` long, unless it is the last.
const STRIDES: u32 = 10_000;

/// A table in whole numbers.
///
/// Shares (d, g) are counted in units of 1/U, bounds (c) in 1/C, lengths (z, w, e, s) in 1/(CU), and
/// worths (p) in 1/(CU²). Levels count from 1, as in the formulas.
#[derive(Clone, Debug)]
pub struct Table {
    /// The length 1, which is CU.
    one: Integer,
    grid: Integer,
    stride: Integer,
    speed: Integer,
    r: Integer,
    copies: usize,
    d: Vec<Integer>,
    c: Vec<Integer>,
    /// The steps that one operation on these numbers counts as.
    cost: usize,
}

impl Table {
    /// The claim's numbers must be in range.
    pub(super) fn new(claim: &DebtAll) -> Result<Self, Error> {
        let grid = number::ratio(1, GRID);
        let shares =
            common_denominator(claim.levels.iter().chain([&claim.ratio, &claim.speed, &grid]))?;
        let bounds = common_denominator(&claim.bounds)?;
        let one = &shares * &bounds;
        let from_one = |values: &[Rational], unit: &Integer| {
            let values = values.iter().map(|value| scaled(value, unit));
            std::iter::once(Integer::ZERO).chain(values).collect()
        };
        let given = claim.bounds.iter().chain([&claim.speed, &claim.ratio]);
        Ok(Self {
            grid: &one / GRID,
            stride: &one / STRIDES,
            speed: scaled(&claim.speed, &one),
            r: scaled(&claim.ratio, &shares) - &shares,
            copies: claim.copies,
            d: from_one(&claim.levels, &shares),
            c: from_one(&claim.bounds, &bounds),
            cost: cost(2 * one.bit_len() + given.map(bits).fold(0, Ord::max)),
            one,
        })
    }

    /// The limits eⱼ, …, e_m of the level j, which counts from 1.
    #[doc(hidden)]
    pub fn limits(&self, level: usize) -> Result<Vec<Rational>, Error> {
        let limits = self.sweep_level(level, &mut Steps::new(MAX_TABLE_STEPS, &|| false))?;
        Ok(limits[level..].iter().map(|e| number::ratio(e.clone(), self.one.clone())).collect())
    }

    /// The limits of level j, with eₖ at position k.
    pub(super) fn sweep_level(
        &self,
        j: usize,
        steps: &mut Steps<'_>,
    ) -> Result<Vec<Integer>, Error> {
        let m = self.d.len() - 1;
        let mut sweep = Sweep {
            table: self,
            w: &self.c[j] * &self.d[j],
            p: &self.d[j - 1] * &self.one,
            k: m,
            g: Integer::ZERO,
            least: self.c.iter().collect(),
            e: vec![Integer::ZERO; m + 1],
        };
        let mut top = &self.speed - &sweep.w;
        for k in (j..=m).rev() {
            steps.spend(self.cost + sweep.descend_to(k) * self.cost / 32)?;
            top = sweep.reach(&top, steps)?.min(top);
            if top < self.one {
                let limit = decimal_down(&number::ratio(top, self.one.clone()), 6);
                reject!(
                    "at level {j}, the limit for packets of level {k} is {limit}, which is below 1"
                );
            }
            sweep.e[k] = top.clone();
        }
        Ok(sweep.e)
    }
}

/// The sweeps of one level j, from k = m down.
struct Sweep<'a> {
    table: &'a Table,
    w: Integer,
    p: Integer,
    k: usize,
    g: Integer,
    /// min(cₖ, …, c_h) at position h ≥ k.
    least: Vec<&'a Integer>,
    /// The limits above k.
    e: Vec<Integer>,
}

impl Sweep<'_> {
    /// Moves to the next lower k, and returns how many minima that changed.
    fn descend_to(&mut self, k: usize) -> usize {
        self.k = k;
        self.g = &self.table.d[k - 1] + &self.table.r;
        let bound = &self.table.c[k];
        let changed = self.least[k + 1..].partition_point(|least| *least > bound);
        self.least[k + 1..][..changed].fill(bound);
        changed
    }

    /// Moves z from 1/2 until it is at least `top`, or stuck.
    fn reach(&self, top: &Integer, steps: &mut Steps<'_>) -> Result<Integer, Error> {
        let mut z: Integer = &self.table.one / 2;
        let mut n = 1;
        while z < *top && n <= self.table.copies {
            steps.spend(n * self.table.cost)?;
            let ahead = &z + &self.table.stride;
            match self.interval_end(n, &z, &ahead) {
                Some(end) if end >= ahead || end >= *top => {
                    z = end;
                    n = 1;
                }
                _ => n += 1,
            }
        }
        Ok(z)
    }

    /// The end of the interval from z that n bundles cover.
    fn interval_end(&self, n: usize, z: &Integer, ahead: &Integer) -> Option<Integer> {
        let Self { table, w, p, g, .. } = self;
        let Table { one, speed, d, .. } = table;
        let first_late = (2..=n).find(|&i| w + ahead * i > *speed).unwrap_or(n + 1);
        let h = self.highest_level(n, first_late, z, ahead)?;

        // Each condition is slope·z ≤ room.
        let mut end = speed.clone();
        let mut impose = |slope: Integer, room: Integer| {
            if &slope * z > room {
                return None;
            }
            if &slope * &end > room {
                end = room / slope;
            }
            Some(())
        };
        let c = self.least[h];
        impose((one - c * g) * n, c * p - w * one)?;
        if let Some(e) = self.e.get(h + 1) {
            impose(g * n, &d[h] * e - p)?;
        }
        for i in 2..first_late {
            impose(i.into(), speed - w)?;
        }
        for i in first_late..=n {
            impose(&d[h] * one * i - speed * g * (i - 1), speed * p - &d[h] * one * w)?;
        }
        Some(&end - &end % &table.grid)
    }

    /// The largest h for which (1) holds at both ends of the stride, and the late bundles of (3) meet
    /// their new deadlines all along it.
    fn highest_level(
        &self,
        n: usize,
        first_late: usize,
        z: &Integer,
        ahead: &Integer,
    ) -> Option<usize> {
        let Self { table, w, p, g, k, .. } = self;
        let mut count = self.least.len() - k;
        for length in [z * n, ahead * n] {
            let work = (w + &length) * &table.one;
            let worth = p + length * g;
            count = count_while(&self.least[*k..][..count], |c| *c * &worth >= work);
        }
        for i in first_late..=n {
            let work = (w + ahead * i) * &table.one;
            let earned = &table.speed * (p + z * g * (i - 1));
            count = count_while(&table.d[*k..][..count], |d| d * &work <= earned);
        }
        Some(k + count.checked_sub(1)?)
    }
}

/// As `partition_point`, but quick if all items pass, as they mostly do.
fn count_while<T>(items: &[T], passes: impl Fn(&T) -> bool) -> usize {
    if items.last().is_none_or(&passes) { items.len() } else { items.partition_point(passes) }
}
