//! The check of a list's certificate: every row has a follower, and no descent ends in a leaf.

use jamsearch_sim::number::{self, plain};
use jamsearch_sim::{Integer, Rational};

use super::rows::Rows;
use super::{Case, Debt, MAX_DEPTH, MAX_ROWS, MAX_SIZES, Tree, listed};
use crate::debt::steps::{MAX_LIST_STEPS, Steps, bits, cost};
use crate::debt::{Error, reject};
use crate::plan::check_order;

/// What a valid certificate gives to those who run or explain it.
#[derive(Clone, Debug)]
pub struct Proof {
    rows: Rows,
    plans: usize,
}

impl Proof {
    /// The number of nodes in all trees.
    pub fn plans(&self) -> usize {
        self.plans
    }

    /// The tests of a plan in the certificate, all times one positive number.
    #[doc(hidden)]
    pub fn tests(&mut self, plan: &[usize], case: &Case) -> Result<Vec<Vec<Integer>>, Error> {
        self.rows.tests(plan, &case.rows, &mut Steps::new(MAX_LIST_STEPS, &|| false))
    }
}

impl Debt {
    /// For each row, where its first follower stands in the case's `rows`. It is `None` for a row
    /// that is 0 on the full sizes, and in a certificate that is not valid.
    #[doc(hidden)]
    pub fn followers(&self, case: &Case) -> Vec<Option<usize>> {
        let is_full: Vec<bool> = self.sizes.iter().map(|size| case.full.contains(size)).collect();
        let follower = |row: &Vec<Rational>| {
            if row.iter().zip(&is_full).all(|(price, is_full)| !is_full || price.is_zero()) {
                return None;
            }
            case.rows.iter().position(|&other| {
                let mut prices = self.prices[other].iter().zip(row).zip(&is_full);
                prices.all(|((new, old), is_full)| new == old || !is_full && new < old)
            })
        };
        self.prices.iter().map(follower).collect()
    }
}

fn mask(positions: &[usize]) -> usize {
    positions.iter().fold(0, |mask, position| mask | 1 << position)
}

pub(super) fn prove(claim: &Debt, steps: &mut Steps<'_>) -> Result<Proof, Error> {
    check_ranges(claim)?;
    check_cases(claim)?;
    let mut rows = Rows::new(claim, steps)?;
    let mut plans = 0;
    for case in &claim.cases {
        let mut walk = Walk { claim, case, rows: &mut rows, steps, path: Vec::new(), plans: 0 };
        walk.check_followers().and_then(|()| walk.check_tree(&case.tree)).map_err(|error| {
            let Error::Rejected(reason) = error else { return error };
            Error::Rejected(format!(
                "with the full sizes {}{}: {reason}",
                listed(&case.full),
                walk.place()
            ))
        })?;
        plans += walk.plans;
    }
    Ok(Proof { rows, plans })
}

fn check_ranges(claim: &Debt) -> Result<(), Error> {
    if claim.sizes.len() > MAX_SIZES || claim.prices.len() > MAX_ROWS {
        let limit = format!("there may be at most {MAX_SIZES} sizes and {MAX_ROWS} rows of prices");
        return Err(Error::TooLarge(limit));
    }
    for (name, value) in [("speed", &claim.speed), ("ratio", &claim.ratio)] {
        if *value < Rational::ONE {
            reject!("the {name} must be at least 1, not {}", plain(value));
        }
    }
    check_order(&claim.sizes).map_err(|rejection| Error::Rejected(rejection.reason))?;
    if let Some(size) = claim.sizes.iter().find(|size| !size.is_int()) {
        reject!("sizes must be whole numbers, but one is {}", plain(size));
    }
    for (position, row) in claim.prices.iter().enumerate() {
        if row.len() != claim.sizes.len() {
            reject!("row {position} has {} prices for {} sizes", row.len(), claim.sizes.len());
        }
        for (price, size) in row.iter().zip(&claim.sizes) {
            if *price < Rational::ZERO || price > size {
                let [price, size] = [price, size].map(plain);
                reject!(
                    "in row {position}, the price {price} is not between 0 and its size {size}"
                );
            }
        }
    }
    if !claim.prices.contains(&claim.sizes) {
        reject!("`prices` lacks the top row, in which each price is its size");
    }
    Ok(())
}

/// Each nonempty set of sizes must have one case.
fn check_cases(claim: &Debt) -> Result<(), Error> {
    let mut has_case = vec![false; 1 << claim.sizes.len()];
    for (position, case) in claim.cases.iter().enumerate() {
        let full = claim.positions(&case.full).unwrap_or_default();
        if full.is_empty() || !full.is_sorted_by(|a, b| a < b) {
            reject!("`full` of case {position} must be some of the sizes, in increasing order");
        }
        if std::mem::replace(&mut has_case[mask(&full)], true) {
            reject!("the full sizes {} have two cases", listed(&case.full));
        }
    }
    if let Some(set) = (1..has_case.len()).find(|&set| !has_case[set]) {
        let members = claim.sizes.iter().enumerate().filter(|(i, _)| set >> i & 1 == 1);
        let full: Vec<Rational> = members.map(|(_, size)| size.clone()).collect();
        reject!("the full sizes {} have no case", listed(&full));
    }
    Ok(())
}

/// The check of one case.
struct Walk<'a, 'b> {
    claim: &'a Debt,
    case: &'a Case,
    rows: &'a mut Rows,
    steps: &'a mut Steps<'b>,
    /// The failed tests from the root down, each with its number in its node.
    path: Vec<(usize, Vec<Integer>)>,
    plans: usize,
}

impl Walk<'_, '_> {
    /// Where in the tree the walk stands.
    fn place(&self) -> String {
        let numbers: Vec<String> = self.path.iter().map(|(test, _)| test.to_string()).collect();
        match numbers.len() {
            0 => String::new(),
            1 => format!(", after the failed test {}", numbers[0]),
            _ => format!(", after the failed tests {}", numbers.join(", ")),
        }
    }

    fn check_followers(&mut self) -> Result<(), Error> {
        let Self { claim, case, .. } = *self;
        if let Some(row) = case.rows.iter().find(|&&row| row >= claim.prices.len()) {
            reject!("there is no row {row}; rows are counted from 0");
        }
        let comparisons = claim.prices.len().saturating_mul(case.rows.len() + claim.sizes.len());
        self.steps.spend(comparisons.saturating_mul(self.rows.cost))?;
        let full = claim.positions(&case.full).unwrap_or_default();
        for (position, follower) in claim.followers(case).into_iter().enumerate() {
            let row = &claim.prices[position];
            if follower.is_none() && full.iter().any(|&size| !row[size].is_zero()) {
                reject!("row {position}, with the prices {}, has no follower", listed(row));
            }
        }
        Ok(())
    }

    fn check_tree(&mut self, tree: &Tree) -> Result<(), Error> {
        let (plan, next) = match tree {
            Tree::Leaf(multipliers) => return self.check_leaf(multipliers),
            Tree::Node { plan, next } => (plan, next),
        };
        if self.path.len() == MAX_DEPTH {
            return Err(Error::TooLarge(format!("a tree may be at most {MAX_DEPTH} nodes deep")));
        }
        if plan.is_empty() {
            reject!("a plan is empty");
        }
        if let Some(size) = plan.iter().find(|size| !self.case.full.contains(size)) {
            reject!("a plan sends the size {}, which is not full", plain(size));
        }
        if next.len() != plan.len() + 1 {
            reject!("a plan has {} tests, but {} children", plan.len() + 1, next.len());
        }
        self.plans += 1;
        let plan = self.claim.positions(plan).expect("full sizes are on the list");
        let tests = self.rows.tests(&plan, &self.case.rows, self.steps)?;
        for (position, (test, child)) in tests.into_iter().zip(next).enumerate() {
            self.path.push((position + 1, test));
            self.check_tree(child)?;
            self.path.pop();
        }
        Ok(())
    }

    fn check_leaf(&mut self, multipliers: &[Rational]) -> Result<(), Error> {
        if multipliers.len() != self.path.len() {
            reject!("a leaf has {} multipliers for {} tests", multipliers.len(), self.path.len());
        }
        if multipliers.iter().any(|multiplier| *multiplier < Rational::ZERO) {
            reject!("a leaf has a negative multiplier");
        }
        let used = multipliers.iter().filter(|multiplier| !multiplier.is_zero());
        if used.clone().next().is_none() {
            reject!("a leaf has no multiplier above 0");
        }
        let each = cost(used.clone().map(bits).sum());
        let rows = self.case.rows.len() * self.rows.cost;
        self.steps.spend(used.count().saturating_mul(each).saturating_mul(1 + rows))?;

        let unit = multipliers.iter().fold(Integer::ONE, number::widen);
        let mut sums = vec![Integer::ZERO; self.case.rows.len()];
        for (multiplier, (_, test)) in multipliers.iter().zip(&self.path) {
            if multiplier.is_zero() {
                continue;
            }
            let multiplier = (multiplier * &unit).floor();
            for (sum, entry) in sums.iter_mut().zip(test) {
                *sum += &multiplier * entry;
            }
        }
        if let Some((sum, row)) =
            sums.iter().zip(&self.case.rows).find(|(sum, _)| **sum > Integer::ZERO)
        {
            let sum = plain(&number::ratio(sum.clone(), unit * &self.rows.unit));
            reject!("the leaf combines its tests into {sum} for row {row}, which is above 0");
        }
        Ok(())
    }
}
