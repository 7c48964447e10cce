//! The dual of the offline optimum's LP: the ratio, and the worth of each listed size.

use good_lp::{ProblemVariables, Solution, SolverModel, microlp, variable};

use super::market::{Kind, LEAST_DELTA, Market};
use crate::cone::weighted;
use crate::plan::{Tally, share, tally_once};

/// Among prices with the least δ the highest are wanted, since they tempt the fewest blocks. This
/// weight on them is too small to move δ.
const LIFT: f64 = 1e-4;

impl Market<'_> {
    /// Sets δ and the listed worths so that no chosen block gains. `None` if the solver fails.
    pub(super) fn solve_prices(&mut self) -> Option<()> {
        let listed = self.of_kind(&[Kind::Listed]);
        let mut problem = ProblemVariables::new();
        // Each listed size's worth as a share of the size, and then δ.
        let mut variables = problem.add_vector(variable().clamp(0.0, 1.0), listed.len());
        variables.push(problem.add(variable().min(LEAST_DELTA)));
        let mut objective = vec![-LIFT; listed.len()];
        objective.push(1.0);
        let mut model = problem.minimise(weighted(&objective, &variables)).using(microlp);

        let lead = &self.table.roles.leads[0];
        for cycle in &self.columns {
            let (mut row, mut leads_gained) = (vec![0.0; variables.len()], 0.0);
            for (size, Tally { completed, sent }) in tally_once(cycle) {
                row[listed.len()] += share(&(size * &completed), lead);
                let fed = share(&(size * (completed - sent)), lead);
                let size = self.table.sizes.partition_point(|other| other < size);
                match listed.binary_search(&size) {
                    Ok(variable) => row[variable] = fed,
                    Err(_) if self.kinds[size] == Kind::Lead => leads_gained -= fed,
                    Err(_) => {}
                }
            }
            if row.iter().any(|c| *c != 0.0) {
                model.add_constraint(weighted(&row, &variables).geq(leads_gained));
            }
        }
        let solution = model.solve().ok()?;
        for (size, variable) in listed.iter().zip(&variables) {
            self.worths[*size] = self.shares[*size] * solution.value(*variable).clamp(0.0, 1.0);
        }
        self.delta = solution.value(variables[listed.len()]).max(LEAST_DELTA);
        Some(())
    }
}
