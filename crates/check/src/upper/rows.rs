//! Which rows of prices follow which.
//!
//! Comparing every pair of rows for every set of full sizes would be slow. So sets of rows are bit
//! sets, and a row is compared with 64 others at once, and only with those that matter.

use jamsearch_sim::{Rational, sort};

use super::budget::{Budget, Unfinished};

/// Whether `lower` follows `upper` while the sizes in the mask `full` are full.
#[doc(hidden)]
pub fn follows(lower: &[Rational], upper: &[Rational], full: u64) -> bool {
    let fits = |(size, (lower, upper))| {
        if full >> size & 1 == 1 { lower == upper } else { lower <= upper }
    };
    lower.iter().zip(upper).enumerate().all(fits)
}

/// A set of rows. Row i is bit i mod 64 of word i / 64.
#[derive(Clone)]
pub(super) struct RowSet(Vec<u64>);

impl RowSet {
    pub(super) fn none_of(rows: usize) -> Self {
        Self(vec![0; rows.div_ceil(64)])
    }

    pub(super) fn all_of(rows: usize) -> Self {
        Self(vec![u64::MAX; rows.div_ceil(64)])
    }

    pub(super) fn insert(&mut self, row: usize) {
        self.0[row / 64] |= 1 << (row % 64);
    }

    pub(super) fn remove(&mut self, row: usize) {
        self.0[row / 64] &= !(1 << (row % 64));
    }

    pub(super) fn contains(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    pub(super) fn insert_all(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }
}

/// The rows in the order of one size's price.
struct Column {
    /// For each row, how many different prices are below its own.
    ranks: Vec<usize>,
    /// For each rank, and for one more, the rows of a lower rank.
    below: Vec<RowSet>,
}

/// A certificate's rows, each with a price for every size.
pub(super) struct Rows {
    columns: Vec<Column>,
}

impl Rows {
    pub(super) fn new(
        prices: &[Vec<Rational>],
        sizes: usize,
        budget: &Budget<'_>,
    ) -> Result<Self, Unfinished> {
        let column = |size: usize| {
            budget.ask()?;
            let mut order: Vec<usize> = (0..prices.len()).collect();
            sort::by_key(&mut order, |row| &prices[*row][size]);
            let mut so_far = RowSet::none_of(prices.len());
            let mut column = Column { ranks: vec![0; prices.len()], below: vec![so_far.clone()] };
            for equal in order.chunk_by(|a, b| prices[*a][size] == prices[*b][size]) {
                for &row in equal {
                    column.ranks[row] = column.below.len() - 1;
                    so_far.insert(row);
                }
                column.below.push(so_far.clone());
            }
            Ok(column)
        };
        Ok(Self { columns: (0..sizes).map(column).collect::<Result<_, _>>()? })
    }

    /// The rows `among` some that follow row `upper` for the sizes in `full`, in increasing order.
    pub(super) fn followers(
        &self,
        upper: usize,
        full: u64,
        among: &RowSet,
    ) -> impl Iterator<Item = usize> {
        among.0.iter().enumerate().flat_map(move |(word, &(mut rows))| {
            for (size, Column { ranks, below }) in self.columns.iter().enumerate() {
                if rows == 0 {
                    break;
                }
                rows &= below[ranks[upper] + 1].0[word];
                if full >> size & 1 == 1 {
                    rows &= !below[ranks[upper]].0[word];
                }
            }
            std::iter::from_fn(move || {
                let row = (rows != 0).then(|| 64 * word + rows.trailing_zeros() as usize);
                rows &= rows.wrapping_sub(1);
                row
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bit_sets_agree_with_comparing_each_pair() {
        let row = |i: u32| [i % 3, i * i % 7, i * 5 % 11].map(Rational::from).to_vec();
        let prices: Vec<_> = (0..150).map(row).collect();
        let rows = Rows::new(&prices, 3, &Budget::new(0, &|| false)).unwrap();
        for (upper, full) in (0..150).flat_map(|upper| (0..8).map(move |full| (upper, full))) {
            let slow = (0..150).filter(|lower| follows(&prices[*lower], &prices[upper], full));
            assert!(rows.followers(upper, full, &RowSet::all_of(150)).eq(slow));
        }
    }
}
