//! The inverse of a basis, as a product of eliminations: an LU factorisation, then one a pivot.
//!
//! Each basic column owns the row in which it was pivoted, and `solve` maps it to that row's
//! unit vector.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse::{Vectors, dot};

/// Entries below this are rounding errors.
const NEGLIGIBLE: f64 = 1e-13;
/// A column whose entries in the free rows are all below this depends on the others.
const DEPENDENT: f64 = 1e-9;
/// A pivot may be this much smaller than the largest on offer, for the sake of sparsity.
const PIVOT_THRESHOLD: f64 = 0.1;

/// Each elimination divides one row by its pivot, and subtracts multiples of it from others.
#[derive(Clone, Default)]
pub(super) struct Inverse {
    pivots: Vec<(usize, f64)>,
    multiples: Vectors,
}

impl Inverse {
    /// Factorises as many of the wanted columns as are independent, and returns the owner of each
    /// row. A row without one is left to its slack.
    pub(super) fn new(
        columns: &Vectors,
        wanted: &[usize],
        rows: usize,
    ) -> (Self, Vec<Option<usize>>) {
        let mut order = Order::new(columns, wanted, rows);
        let mut lower = Self::default();
        let mut upper = Self::default();
        let mut owners = vec![None; rows];
        let mut dense = vec![0.0; rows];
        let mut entries = Vec::new();
        while let Some(column) = order.next() {
            lower.solve_sparse(columns.get(column), &mut dense, &mut entries);
            let free = entries.iter().filter(|(row, _)| owners[*row].is_none());
            let largest = free.clone().map(|(_, value)| value.abs()).fold(DEPENDENT, f64::max);
            let stable = free.filter(|(_, value)| value.abs() >= PIVOT_THRESHOLD * largest);
            let Some(&(row, pivot)) = stable.min_by_key(|(row, _)| order.left_in_row[*row]) else {
                continue;
            };
            let others = entries.iter().copied().filter(|(other, _)| *other != row);
            let below = others.clone().filter(|(other, _)| owners[*other].is_none());
            lower.push(row, 1.0, below.map(|(other, value)| (other, value / pivot)));
            upper.push(row, pivot, others.filter(|(other, _)| owners[*other].is_some()));
            owners[row] = Some(column);
            order.close_row(row);
        }
        for (&(row, pivot), multiples) in upper.pivots.iter().zip(upper.multiples.iter()).rev() {
            lower.push(row, pivot, multiples.iter().copied());
        }
        (lower, owners)
    }

    fn push(&mut self, row: usize, pivot: f64, multiples: impl Iterator<Item = (usize, f64)>) {
        let mut multiples = multiples.peekable();
        if pivot != 1.0 || multiples.peek().is_some() {
            self.pivots.push((row, pivot));
            self.multiples.push(multiples);
        }
    }

    /// Gives a row to the column that `solve` turned into `solved`.
    pub(super) fn exchange(&mut self, row: usize, solved: &[f64]) {
        let matters = |&(other, value): &(usize, f64)| other != row && value.abs() > NEGLIGIBLE;
        self.push(row, solved[row], solved.iter().copied().enumerate().filter(matters));
    }

    /// Writes a column in terms of the basis.
    pub(super) fn solve(&self, column: &mut [f64]) {
        self.eliminate(column, |_| {});
    }

    /// `solve` from and to a list of entries. `zeros` is space to work in, and is left as it was.
    fn solve_sparse(&self, from: &[(usize, f64)], zeros: &mut [f64], to: &mut Vec<(usize, f64)>) {
        to.clear();
        to.extend(from);
        for &(row, value) in from.iter() {
            zeros[row] += value;
        }
        self.eliminate(zeros, |row| to.push((row, 0.0)));
        to.retain_mut(|(row, value)| {
            *value = std::mem::take(&mut zeros[*row]);
            value.abs() > NEGLIGIBLE
        });
    }

    fn eliminate(&self, column: &mut [f64], mut touch: impl FnMut(usize)) {
        for (index, &(row, pivot)) in self.pivots.iter().enumerate() {
            if column[row].abs() > NEGLIGIBLE {
                column[row] /= pivot;
                let value = column[row];
                for &(other, multiple) in self.multiples.get(index) {
                    column[other] -= multiple * value;
                    touch(other);
                }
            }
        }
    }

    /// Turns a cost for each row's owner into the prices of the rows at which they break even.
    pub(super) fn solve_transposed(&self, costs: &mut [f64]) {
        for (&(row, pivot), multiples) in self.pivots.iter().zip(self.multiples.iter()).rev() {
            costs[row] = (costs[row] - dot(multiples, costs)) / pivot;
        }
    }

    pub(super) fn work(&self) -> usize {
        self.multiples.work()
    }
}

/// Hands out the column with the fewest entries in free rows, which keeps the factors sparse.
struct Order<'a> {
    columns: &'a Vectors,
    wanted: &'a [usize],
    /// For each row, the places in `wanted` of its columns, and how many are not handed out.
    in_row: Vec<Vec<usize>>,
    left_in_row: Vec<usize>,
    /// For each place, its entries in free rows, until it is handed out.
    counts: Vec<Option<usize>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'a> Order<'a> {
    fn new(columns: &'a Vectors, wanted: &'a [usize], rows: usize) -> Self {
        let mut in_row = vec![Vec::new(); rows];
        for (place, &column) in wanted.iter().enumerate() {
            for &(row, _) in columns.get(column).iter() {
                in_row[row].push(place);
            }
        }
        let counts = wanted.iter().map(|&column| columns.get(column).len());
        Self {
            columns,
            wanted,
            left_in_row: in_row.iter().map(Vec::len).collect(),
            in_row,
            queue: counts.clone().zip(0..).map(Reverse).collect(),
            counts: counts.map(Some).collect(),
        }
    }

    fn next(&mut self) -> Option<usize> {
        loop {
            let Reverse((_, place)) = self.queue.pop()?;
            if self.counts[place].take().is_some() {
                let column = self.wanted[place];
                for &(row, _) in self.columns.get(column).iter() {
                    self.left_in_row[row] -= 1;
                }
                return Some(column);
            }
        }
    }

    fn close_row(&mut self, row: usize) {
        for &place in &self.in_row[row] {
            if let Some(count) = &mut self.counts[place] {
                *count -= 1;
                self.queue.push(Reverse((*count, place)));
            }
        }
    }
}
