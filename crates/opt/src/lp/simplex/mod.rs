//! The revised simplex method in floats: maximise c·x with Ax ≤ b and x ≥ 0.
//!
//! It only proposes, so it may end anywhere: nothing relies on its answer being feasible or best.
//! Entries and costs should be near 1.
//!
//! It is written here because column generation adds columns to a solved LP, and branching starts
//! from any basis with a budget in pivots. microlp offers none of these. `benches/simplex.rs`
//! measures what that is worth.

mod inverse;
mod sparse;
#[cfg(test)]
mod tests;

use self::inverse::Inverse;
use self::sparse::{Entries, Vectors, dot};
use crate::Stop;
use crate::tuning::lp::{PASSES_PER_COPY, PASSES_PER_FACTORISATION, PIVOTS_PER_FACTORISATION};

/// A value or a reduced cost may be this far on the wrong side of 0.
pub(crate) const TOLERANCE: f64 = 1e-9;
/// Smaller pivots would make the basis nearly singular.
const LEAST_PIVOT: f64 = 1e-7;
/// Ties make the method stall, so each pass shifts costs or values by about this much. The next
/// pass repairs what that has broken.
const SHIFTS: [f64; 5] = [1e-6, 1e-8, 1e-10, 0.0, 0.0];

/// Why a phase ended before its goal.
enum Unfinished {
    /// No column or row can take part in the pivot that is needed.
    NoPivot,
    /// The pivots are spent, or the caller has asked to stop.
    Spent,
}

/// An LP with its basis. It is public for the benchmark only.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Simplex {
    columns: Vectors,
    costs: Vec<f64>,
    /// For each row: its right-hand side, its slack column and its basic column.
    sides: Vec<f64>,
    slacks: Vec<usize>,
    basis: Vec<usize>,
    inverse: Inverse,
    /// For each column, its value and its reduced cost.
    values: Vec<f64>,
    reduced: Vec<f64>,
    duals: Vec<f64>,
    pivots_left: usize,
    pivots_since_factorisation: usize,
    /// About how many multiplications were made.
    pub(crate) work: usize,
}

/// A number from 1 to 2 that looks random.
fn scatter(column: usize) -> f64 {
    1.0 + (column as f64 * 0.618_033_988_749_895).fract()
}

/// Harris's ratio test on (index, distance, speed): of those that reach 0 about first, the fastest.
fn first_to_zero(moving: impl Iterator<Item = (usize, f64, f64)>) -> Result<usize, Unfinished> {
    let moving: Vec<_> = moving.filter(|(.., speed)| *speed > LEAST_PIVOT).collect();
    let times = moving.iter().map(|(_, distance, speed)| (distance.max(0.0) + TOLERANCE) / speed);
    let latest = times.fold(f64::INFINITY, f64::min);
    let in_time = moving.iter().filter(|(_, distance, speed)| *distance <= latest * speed);
    in_time.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(index, ..)| *index).ok_or(Unfinished::NoPivot)
}

/// The Devex rule on (index, violation, weight): the largest violation for its weight.
fn steepest(violations: impl Iterator<Item = (usize, f64, f64)>) -> Option<usize> {
    let violated = violations.filter(|(_, violation, _)| *violation > TOLERANCE);
    let slopes = violated.map(|(index, violation, weight)| (index, violation * violation / weight));
    slopes.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

impl Simplex {
    /// Rows with these right-hand sides. Their slacks are the first columns.
    pub fn new(sides: Vec<f64>) -> Self {
        let mut simplex = Self { slacks: (0..sides.len()).collect(), sides, ..Self::default() };
        for row in 0..simplex.sides.len() {
            simplex.add_column(0.0, &[(row, 1.0)]);
        }
        simplex
    }

    pub fn add_column(&mut self, cost: f64, entries: &Entries) {
        self.columns.push(entries.iter().copied());
        self.costs.push(cost);
    }

    /// Makes these columns basic, as far as they are independent, and slacks for the other rows.
    pub fn start_from(&mut self, wanted: &[usize]) {
        let (inverse, owners) = Inverse::new(&self.columns, wanted, self.sides.len());
        let or_slack = |(owner, slack): (Option<usize>, &usize)| owner.unwrap_or(*slack);
        self.basis = owners.into_iter().zip(&self.slacks).map(or_slack).collect();
        self.work += PASSES_PER_FACTORISATION * inverse.work();
        (self.inverse, self.pivots_since_factorisation) = (inverse, 0);
    }

    /// Returns whether it reached an optimum within this many pivots.
    pub fn solve(&mut self, pivots: usize, stop: Stop) -> bool {
        self.pivots_left = pivots;
        self.recompute();
        for shift in SHIFTS {
            if !self.is_feasible() {
                let _ = self.dual_phase(shift, stop);
                self.recompute();
            }
            if !self.is_dual_feasible() {
                let _ = self.primal_phase(shift, stop);
                self.recompute();
            }
        }
        self.is_feasible() && self.is_dual_feasible()
    }

    /// Estimates how far the optimum falls with one more row, from a few pivots. Infinite if there
    /// is no solution then.
    pub(crate) fn loss_with_row(&mut self, row: &[f64], side: f64, pivots: usize) -> f64 {
        // Less these multiples of the other rows, it has no basic entry, so the inverse still holds.
        let mut multiples: Vec<f64> = self.basis.iter().map(|&column| row[column]).collect();
        self.inverse.solve_transposed(&mut multiples);
        let used: f64 = self.basic().map(|(column, value)| row[column] * value).sum();
        let new_row = self.sides.len();
        let slack = self.costs.len();
        let mut columns = Vectors::with_room_for(&self.columns);
        for (entries, entry) in self.columns.iter().zip(row) {
            let entry = entry - dot(entries, &multiples);
            let entry = (entry.abs() > TOLERANCE).then_some((new_row, entry));
            columns.push(entries.iter().copied().chain(entry));
        }
        columns.push([(new_row, 1.0)]);
        let mut trial = Self {
            columns,
            costs: [&self.costs[..], &[0.0]].concat(),
            sides: [&self.sides[..], &[side - used]].concat(),
            slacks: [&self.slacks[..], &[slack]].concat(),
            basis: [&self.basis[..], &[slack]].concat(),
            inverse: self.inverse.clone(),
            values: [&self.values[..], &[side - used]].concat(),
            reduced: [&self.reduced[..], &[0.0]].concat(),
            pivots_left: pivots,
            ..Self::default()
        };
        let ended = trial.dual_phase(SHIFTS[0], &|| false);
        self.work += trial.work + PASSES_PER_COPY * trial.columns.work();
        match ended {
            Err(Unfinished::NoPivot) => f64::INFINITY,
            _ => self.value() - trial.value(),
        }
    }

    pub fn value(&self) -> f64 {
        self.basic().map(|(column, value)| self.costs[column] * value).sum()
    }

    /// The basic columns with their values.
    pub(crate) fn basic(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().map(|&column| (column, self.values[column]))
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// What a column would add to the objective, at the present duals.
    pub(crate) fn reduced_cost(&self, cost: f64, entries: &Entries) -> f64 {
        cost - dot(entries, &self.duals)
    }

    fn is_feasible(&self) -> bool {
        self.basic().all(|(_, value)| value >= -TOLERANCE)
    }

    fn is_dual_feasible(&self) -> bool {
        self.reduced.iter().all(|reduced| *reduced <= TOLERANCE)
    }

    /// Computes values and reduced costs from the basis, without shifts or accumulated errors.
    fn recompute(&mut self) {
        let mut basic_values = self.sides.clone();
        self.inverse.solve(&mut basic_values);
        self.values = vec![0.0; self.costs.len()];
        for (&column, value) in self.basis.iter().zip(basic_values) {
            self.values[column] = value;
        }
        self.duals = self.basis.iter().map(|&column| self.costs[column]).collect();
        self.inverse.solve_transposed(&mut self.duals);
        let columns = self.costs.iter().zip(self.columns.iter());
        self.reduced = columns.map(|(cost, entries)| self.reduced_cost(*cost, entries)).collect();
        for &column in self.basis.iter() {
            self.reduced[column] = 0.0;
        }
        self.work += self.columns.work() + 2 * self.inverse.work();
    }

    /// Raises the objective while the values stay at 0 or more.
    fn primal_phase(&mut self, shift: f64, stop: Stop) -> Result<(), Unfinished> {
        for &column in &self.basis {
            self.values[column] = self.values[column].max(0.0) + shift * scatter(column);
        }
        let mut weights = vec![1.0; self.costs.len()];
        loop {
            let gains = self.reduced.iter().zip(&weights).enumerate();
            let Some(entering) = steepest(gains.map(|(j, (gain, weight))| (j, *gain, *weight)))
            else {
                return Ok(());
            };
            let column = self.tableau_column(entering);
            let falling = self.basic().zip(&column).enumerate();
            let leaving =
                first_to_zero(falling.map(|(i, ((_, value), speed))| (i, value, *speed)))?;
            let row = self.tableau_row(leaving);
            let reference = weights[entering] / column[leaving].powi(2);
            for (weight, entry) in weights.iter_mut().zip(&row) {
                *weight = f64::max(*weight, entry * entry * reference);
            }
            weights[self.basis[leaving]] = reference.max(1.0);
            self.values[self.basis[leaving]] = self.values[self.basis[leaving]].max(0.0);
            self.pivot((leaving, &row), (entering, &column), stop)?;
        }
    }

    /// Raises the values to 0 or more. Columns that would gain are treated as breaking even.
    fn dual_phase(&mut self, shift: f64, stop: Stop) -> Result<(), Unfinished> {
        for (column, reduced) in self.reduced.iter_mut().enumerate() {
            *reduced = reduced.min(0.0) - shift * scatter(column);
        }
        for &column in self.basis.iter() {
            self.reduced[column] = 0.0;
        }
        let mut weights = vec![1.0; self.costs.len()];
        loop {
            let deficits = self.basic().enumerate().map(|(i, (j, value))| (i, -value, weights[j]));
            let Some(leaving) = steepest(deficits) else {
                return Ok(());
            };
            let row = self.tableau_row(leaving);
            let rising = self.reduced.iter().zip(&row).enumerate();
            let entering =
                first_to_zero(rising.map(|(j, (reduced, entry))| (j, -reduced, -entry)))?;
            let column = self.tableau_column(entering);
            let reference = weights[self.basis[leaving]] / column[leaving].powi(2);
            for (&basic, entry) in self.basis.iter().zip(&column) {
                weights[basic] = f64::max(weights[basic], entry * entry * reference);
            }
            weights[entering] = reference.max(1.0);
            self.reduced[entering] = self.reduced[entering].min(0.0);
            self.pivot((leaving, &row), (entering, &column), stop)?;
        }
    }

    fn tableau_column(&self, column: usize) -> Vec<f64> {
        let mut dense = vec![0.0; self.sides.len()];
        for &(row, entry) in self.columns.get(column).iter() {
            dense[row] += entry;
        }
        self.inverse.solve(&mut dense);
        dense
    }

    fn tableau_row(&self, row: usize) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.sides.len()];
        multipliers[row] = 1.0;
        self.inverse.solve_transposed(&mut multipliers);
        let mut entries: Vec<f64> = self.columns.iter().map(|c| dot(c, &multipliers)).collect();
        for &column in self.basis.iter() {
            entries[column] = 0.0;
        }
        entries[self.basis[row]] = 1.0;
        entries
    }

    /// Puts a column into the basis in place of a row's. Each comes with its part of the tableau.
    fn pivot(
        &mut self,
        (leaving, row): (usize, &[f64]),
        (entering, column): (usize, &[f64]),
        stop: Stop,
    ) -> Result<(), Unfinished> {
        self.pivots_left = self.pivots_left.checked_sub(1).ok_or(Unfinished::Spent)?;
        self.work += 2 * (self.columns.work() + self.inverse.work());
        let step = self.values[self.basis[leaving]] / column[leaving];
        for (&basic, entry) in self.basis.iter().zip(column) {
            self.values[basic] -= step * entry;
        }
        (self.values[self.basis[leaving]], self.values[entering]) = (0.0, step);
        let dual_step = self.reduced[entering] / column[leaving];
        for (reduced, entry) in self.reduced.iter_mut().zip(row) {
            *reduced -= dual_step * entry;
        }
        self.reduced[entering] = 0.0;
        self.basis[leaving] = entering;
        self.inverse.exchange(leaving, column);
        self.pivots_since_factorisation += 1;
        if self.pivots_since_factorisation == PIVOTS_PER_FACTORISATION {
            self.start_from(&self.basis.clone());
            if stop() {
                self.pivots_left = 0;
            }
        }
        Ok(())
    }
}
