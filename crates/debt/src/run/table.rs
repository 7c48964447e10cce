//! Debt's plans from a table: step by step, bundles of the largest size that the deadline allows.
//!
//! The names are those of the check. Levels count from 0 here, so that level j has `levels[j]`.

use jamsearch_check::debt::{self, DebtAll, Steps, Table};
use jamsearch_sim::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::machine::{Guide, cost};

/// The steps for the limits of one level, for each level of the table.
const STEPS_PER_LIMIT: usize = 20;

/// Row i is the threshold at the i-th size. Follower i is that at the i-th full size.
pub(super) struct Thresholds<'a> {
    claim: &'a DebtAll,
    table: &'a Table,
    sizes: Vec<Rational>,
    /// For the levels j that were met, eⱼ, …, e_m.
    limits: FxHashMap<usize, Vec<Rational>>,
    /// The round under way: its full sizes, f at each of them, and P.
    full: Vec<usize>,
    shares: Vec<Rational>,
    worth: Rational,
}

impl<'a> Thresholds<'a> {
    pub(super) fn new(claim: &'a DebtAll, table: &'a Table, sizes: &[Rational]) -> Self {
        Self {
            claim,
            table,
            sizes: sizes.to_vec(),
            limits: FxHashMap::default(),
            full: Vec::new(),
            shares: Vec::new(),
            worth: Rational::ZERO,
        }
    }

    fn level(&self, share: &Rational) -> usize {
        self.claim.levels.partition_point(|level| level < share)
    }

    /// The lower end of a level.
    fn below(&self, level: usize) -> Rational {
        level.checked_sub(1).map_or(Rational::ZERO, |lower| self.claim.levels[lower].clone())
    }

    /// τ(P), the least of max(y, P/f(y)) over the full sizes.
    fn deadline(&self) -> Rational {
        let each = |(&size, share): (&usize, &Rational)| {
            (&self.worth / share).max(self.sizes[size].clone())
        };
        self.full.iter().zip(&self.shares).map(each).min().expect("some size is full")
    }

    /// The least n for which some h meets the conditions, and p + nzg.
    fn bundles(
        &self,
        j: usize,
        k: usize,
        z: &Rational,
        steps: &mut Steps<'_>,
    ) -> Result<(usize, Rational), debt::Error> {
        let DebtAll { speed, levels, bounds, .. } = self.claim;
        let gain = z * (self.below(k) + &self.claim.ratio - Rational::ONE);
        let mut work = &bounds[j] * &levels[j];
        let mut worth = self.below(j);
        // The most that condition (3) allows for d_h.
        let mut share = Rational::ONE;
        for n in 1..=self.claim.copies {
            work += z;
            if n > 1 && work > *speed {
                share = share.min(speed * &worth / &work);
            }
            worth += &gain;
            let needed = &work / &worth;
            let allowed =
                (k..levels.len()).take_while(|&h| bounds[h] >= needed && levels[h] <= share);
            // Condition (2) is easiest for the largest h.
            let h = allowed.last();
            steps.spend((8 + h.map_or(0, |h| h - k) / 4) * cost(&needed))?;
            let next_limit = |h: usize| self.limits[&j].get(h + 1 - j);
            if h.is_some_and(|h| next_limit(h).is_none_or(|limit| worth <= &levels[h] * limit)) {
                return Ok((n, worth));
            }
        }
        unreachable!("the check has found n and h for every z up to the limit")
    }
}

impl Guide for Thresholds<'_> {
    fn rows(&self) -> usize {
        self.sizes.len()
    }

    fn followers(
        &mut self,
        full: &[usize],
        _: &mut Steps<'_>,
    ) -> Result<Vec<Option<usize>>, debt::Error> {
        self.full = full.to_vec();
        let follower = |row: usize| {
            Some(full.partition_point(|&size| size < row)).filter(|&follower| follower < full.len())
        };
        Ok((0..self.sizes.len()).map(follower).collect())
    }

    fn start(&mut self, weights: &[Rational], steps: &mut Steps<'_>) -> Result<(), debt::Error> {
        self.shares.clear();
        let mut total = Rational::ZERO;
        for weight in weights {
            total += weight;
            steps.spend(2 * cost(&total))?;
            self.shares.push(total.clone());
        }
        for share in &mut self.shares {
            *share /= &total;
        }
        self.worth = Rational::ZERO;
        Ok(())
    }

    fn next(&mut self, steps: &mut Steps<'_>) -> Result<(usize, Option<Integer>), debt::Error> {
        steps
            .spend((10 + 4 * self.full.len()) * (cost(&self.worth) + cost(&self.shares[0])) / 2)?;
        let deadline = self.deadline();
        let j = self.level(&(&self.worth / &deadline));
        if !self.limits.contains_key(&j) {
            steps.spend(STEPS_PER_LIMIT * self.claim.levels.len())?;
            self.limits.insert(j, self.table.limits(j + 1)?);
        }
        let mut candidates =
            self.full.iter().zip(&self.shares).map(|(&size, f)| (size, self.level(f)));
        let qualifies = |&(size, k): &(usize, usize)| {
            k >= j && self.sizes[size] <= &self.limits[&j][k - j] * &deadline
        };
        let (size, k) =
            candidates.rfind(qualifies).expect("the largest size up to the deadline qualifies");
        let part = &self.sizes[size] / &deadline;
        let bundle = (Rational::ONE / (&part + &part)).ceil();
        let (n, worth) = self.bundles(j, k, &(part * &bundle), steps)?;
        self.worth = worth * deadline;
        Ok((size, Some(bundle * n)))
    }

    fn price(&self, follower: usize, size: usize) -> Rational {
        if size >= self.full[follower] { self.sizes[size].clone() } else { Rational::ZERO }
    }

    /// The table's plans cover the bound T from the threshold on, which needs no knapsack.
    fn best_load(
        &mut self,
        follower: usize,
        time: &Rational,
        _: &mut Steps<'_>,
    ) -> Result<Rational, debt::Error> {
        Ok(if *time >= self.sizes[self.full[follower]] { time.clone() } else { Rational::ZERO })
    }
}
