//! Families of rows. They differ in the price that a follower gives to a size that is not full.
//!
//! A low price there is easy to cover now. But the size may be full later, and then the plan must also
//! cover a row that prices it below its neighbours. So no choice always wins.

use jamsearch_check::debt::{Error, Knapsack, Steps};
use jamsearch_sim::{Integer, Rational, sort};
use rustc_hash::{FxHashMap, FxHashSet};

use super::List;
use super::game::{self, Test};
use crate::tuning::{MAX_PRICE_DENOMINATOR, MAX_ROWS};

/// What one follower costs for each size, in steps.
const STEPS_PER_PRICE: usize = 20;

/// How a follower of V prices a size y that is not full. It is never above V(y).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// V(y) if some full size up to y has a price, and else 0.
    Thresholds,
    /// The highest price of full sizes that total at most y.
    Knapsacks,
    /// At first, the highest worth that a plan could earn while the adversary sends y. Where a tree
    /// finds no plan, one size after another falls to the highest worth of full sizes that total at
    /// most y, and then to their highest price.
    Lazy,
}

/// The three prices of [`Rule::Lazy`], for each size, from the highest down.
type Caps = Vec<[Integer; 3]>;

/// The rows seen so far, named by position, with prices in units of 1/`unit`.
pub(super) struct Family<'a> {
    list: &'a List,
    rule: Rule,
    pub(super) unit: Integer,
    /// r in that unit, for the worths of [`Rule::Lazy`].
    bonus: Integer,
    pub(super) rows: Vec<Vec<Integer>>,
    names: FxHashMap<Vec<Integer>, usize>,
    /// For each of the list's sets: how often it was tightened, and each row's follower since.
    tightened: Vec<usize>,
    followers: Vec<FxHashMap<usize, Option<usize>>>,
    /// By the set, and a row's prices on it.
    caps: FxHashMap<(usize, Vec<Integer>), Caps>,
}

/// The rows that the top row leads to.
pub(super) struct Closure {
    pub(super) rows: Vec<usize>,
    /// For each of the list's sets, the followers that are not 0, in increasing order.
    pub(super) followers: Vec<Vec<usize>>,
}

impl<'a> Family<'a> {
    pub(super) fn new(list: &'a List, rule: Rule, r: &Rational) -> Self {
        let mut unit = Integer::ONE;
        if rule == Rule::Lazy {
            unit = Integer::from(r.denominator().clone()).min(MAX_PRICE_DENOMINATOR.into());
        }
        let top: Vec<Integer> = list.sizes.iter().map(|size| size * &unit).collect();
        Self {
            list,
            rule,
            bonus: (r * &unit).floor(),
            unit,
            names: [(top.clone(), 0)].into_iter().collect(),
            rows: vec![top],
            tightened: vec![0; list.sets.len()],
            followers: vec![FxHashMap::default(); list.sets.len()],
            caps: FxHashMap::default(),
        }
    }

    /// Whether a set's followers can have lower prices yet.
    pub(super) fn can_tighten(&self, set: usize) -> bool {
        let not_full = self.list.sizes.len() - self.list.sets[set].len();
        self.rule == Rule::Lazy && self.tightened[set] < 2 * not_full
    }

    pub(super) fn tighten(&mut self, set: usize) {
        self.tightened[set] += 1;
        self.followers[set].clear();
    }

    pub(super) fn closure(&mut self, steps: &mut Steps<'_>) -> Result<Closure, Error> {
        let mut rows = vec![0];
        let mut seen: FxHashSet<usize> = rows.iter().copied().collect();
        let mut followers = vec![Vec::new(); self.list.sets.len()];
        let mut done = 0;
        while let Some(&row) = rows.get(done) {
            done += 1;
            steps.spend(2 * followers.len())?;
            for (set, followers) in followers.iter_mut().enumerate() {
                let Some(follower) = self.follower(row, set, steps)? else { continue };
                followers.push(follower);
                if seen.insert(follower) {
                    rows.push(follower);
                }
            }
            if rows.len() > MAX_ROWS {
                return Err(Error::TooLarge(format!(
                    "it takes more than {MAX_ROWS} rows of prices"
                )));
            }
        }
        for followers in &mut followers {
            followers.sort_unstable();
            followers.dedup();
        }
        Ok(Closure { rows, followers })
    }

    /// A row's follower for a set, unless it is 0.
    fn follower(
        &mut self,
        row: usize,
        set: usize,
        steps: &mut Steps<'_>,
    ) -> Result<Option<usize>, Error> {
        if let Some(&known) = self.followers[set].get(&row) {
            return Ok(known);
        }
        steps.spend(STEPS_PER_PRICE * self.list.sizes.len())?;
        let follower = self.follower_prices(row, set, steps)?.map(|prices| {
            *self.names.entry(prices).or_insert_with_key(|prices| {
                self.rows.push(prices.clone());
                self.rows.len() - 1
            })
        });
        self.followers[set].insert(row, follower);
        Ok(follower)
    }

    fn follower_prices(
        &mut self,
        row: usize,
        set: usize,
        steps: &mut Steps<'_>,
    ) -> Result<Option<Vec<Integer>>, Error> {
        let full = &self.list.sets[set];
        let mut prices = self.rows[row].clone();
        let Some(&threshold) = full.iter().find(|&&size| !prices[size].is_zero()) else {
            return Ok(None);
        };
        if self.rule == Rule::Thresholds {
            prices[..threshold].fill(Integer::ZERO);
            return Ok(Some(prices));
        }
        let key = (set, full.iter().map(|&size| prices[size].clone()).collect::<Vec<_>>());
        if !self.caps.contains_key(&key) {
            self.caps.insert(key.clone(), self.work_out_caps(full, &key.1, steps)?);
        }
        let not_full: Vec<usize> = (0..prices.len()).filter(|size| !full.contains(size)).collect();
        let times = if self.rule == Rule::Lazy { self.tightened[set] } else { usize::MAX };
        for (i, &size) in not_full.iter().enumerate() {
            let caps = &self.caps[&key][size];
            let stage = usize::from(times > i) + usize::from(times > i + not_full.len());
            prices[size] = (&caps[stage]).max(&caps[2]).min(&prices[size]).clone();
        }
        Ok(Some(prices))
    }

    fn work_out_caps(
        &self,
        full: &[usize],
        prices: &[Integer],
        steps: &mut Steps<'_>,
    ) -> Result<Caps, Error> {
        let List { speed, .. } = self.list;
        let sizes: Vec<Integer> = full.iter().map(|&size| self.list.sizes[size].clone()).collect();
        let worths: Vec<Integer> =
            prices.iter().zip(&sizes).map(|(price, size)| price + &self.bonus * size).collect();
        let mut by_price = Knapsack::new(&sizes, prices);
        let mut by_worth = Knapsack::new(&sizes, &worths);
        let mut caps = vec![Default::default(); self.list.sizes.len()];
        for (position, size) in self.list.sizes.iter().enumerate() {
            if full.contains(&position) {
                continue;
            }
            let [in_time, in_length, price]: &mut [Integer; 3] = &mut caps[position];
            *price = by_price.best(size, steps)?.clone();
            if self.rule == Rule::Lazy {
                *in_length = by_worth.best(size, steps)?.clone();
                // A plan opens with the smallest size.
                let rest = (speed * size).floor() - &sizes[0];
                if rest >= Integer::ZERO {
                    *in_time = &worths[0] + by_worth.best(&rest, steps)?;
                }
            }
        }
        Ok(caps)
    }

    /// Whether `row` follows an average of `others` and 0. Tests are convex in the row, so a tree for
    /// the others then suits it too.
    fn is_implied(
        &self,
        set: usize,
        row: usize,
        others: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<bool, Error> {
        // No threshold follows an average of other thresholds.
        if self.rule == Rule::Thresholds {
            return Ok(others.contains(&row));
        }
        let row = &self.rows[row];
        // The question is whether an average of these has no positive entry.
        let difference = |other: &Vec<Integer>| {
            let above = row.iter().zip(other).map(|(own, other)| own - other);
            let below = self.list.sets[set].iter().map(|&size| &other[size] - &row[size]);
            Test { losses: above.chain(below).collect(), work: Integer::ONE }
        };
        let zero = vec![Integer::ZERO; row.len()];
        let others = others.iter().map(|&other| &self.rows[other]).chain([&zero]);
        let differences: Vec<Test> = others.map(difference).collect();
        Ok(game::solve(&differences.iter().collect::<Vec<_>>(), steps)?.value <= Rational::ZERO)
    }

    /// Those followers that a tree must look at, since the others do not imply them.
    pub(super) fn extreme(
        &self,
        set: usize,
        followers: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<Vec<usize>, Error> {
        // Rows that were found early are most often extreme, which keeps the programmes small.
        let mut kept = Vec::new();
        for &row in followers {
            if !self.is_implied(set, row, &kept, steps)? {
                kept.push(row);
            }
        }
        for position in (0..kept.len()).rev() {
            let row = kept.remove(position);
            if !self.is_implied(set, row, &kept, steps)? {
                kept.insert(position, row);
            }
        }
        sort::by_key(&mut kept, |&row| &self.rows[row]);
        Ok(kept)
    }
}
