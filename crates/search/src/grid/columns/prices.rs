//! The dual of the offline optimum's LP: the ratio, and the worth of each listed size.

use super::market::{Kind, LEAST_DELTA, Market};
use crate::family::mix::{Tally, share, tally_once};

/// Among prices with the least δ the highest are wanted, since they tempt the fewest blocks. This
/// weight on them is too small to move δ.
const LIFT: f64 = 1e-4;

impl Market<'_> {
    /// Sets δ and the listed worths so that no chosen block gains. `None` if the solver fails.
    pub(super) fn solve_prices(&mut self) -> Option<()> {
        let listed = self.of_kind(&[Kind::Listed]);
        // The variables are each listed size's discount, as a share of the size, and then δ's
        // excess over its least.
        let delta = listed.len();
        let bound = listed.len() + 1;
        let mut costs = vec![LIFT; listed.len()];
        costs.push(1.0);
        let lead = &self.table.roles.leads[0];
        let mut rows = Vec::new();
        for cycle in &self.columns {
            let mut row = vec![0.0; bound + 1];
            for (size, Tally { completed, sent }) in tally_once(&cycle.blocks) {
                row[delta] -= share(&(size * &completed), lead);
                let fed = share(&(size * (completed - sent)), lead);
                let size = self.table.sizes.partition_point(|other| other < size);
                if let Ok(variable) = listed.binary_search(&size) {
                    row[variable] = fed;
                }
                if matches!(self.kinds[size], Kind::Lead | Kind::Listed) {
                    row[bound] += fed;
                }
            }
            row[bound] -= row[delta] * LEAST_DELTA;
            rows.push(row);
        }
        let at_most_whole = |i| (0..=bound).map(|j| f64::from(j == i || j == bound)).collect();
        rows.extend((0..listed.len()).map(at_most_whole));
        let x = self.job.propose(&costs, &rows).ok()?;
        for (size, discount) in listed.iter().zip(&x) {
            self.worths[*size] = self.shares[*size] * (1.0 - discount).clamp(0.0, 1.0);
        }
        self.delta = LEAST_DELTA + x[delta].max(0.0);
        Some(())
    }
}
