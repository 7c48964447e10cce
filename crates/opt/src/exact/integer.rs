//! The integer model over the loads that column generation has found: the restricted master
//! heuristic, stated in good_lp and solved by microlp.
//!
//! It maximises Σ volume(c) · x(c) over whole numbers x(c) of blocks that send the column c, within
//! each lot's packets and each group's blocks. Loads are missing, so its value bounds nothing. It
//! only proposes counts, and [`Partial::fix`] cuts each to what is free, in exact arithmetic.
//! Whatever the solver answers, the result is a feasible packing.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use jamsearch_sim::Integer;
use microlp::{Problem, SolveOptions, TerminationReason};

use crate::Stop;
use crate::greedy::Greedy;
use crate::model::Model;
use crate::model::packing::{Column, Packing, Partial, Rest, volume};
use crate::prices::Appraisal;
use crate::tuning::integer::{NODES_PER_SLICE, PIVOTS_PER_ROW, WORK_PER_PIVOT};

/// Up to this total, the solver's tolerances hardly hide a unit.
const MAX_TOTAL: u32 = 1_000_000_000;
/// How often the waiting thread asks whether to stop.
const PAUSE: Duration = Duration::from_millis(20);
/// The solver's thread has this stack, whatever the caller's is.
const STACK_BYTES: usize = 8 << 20;

/// What a solver says, none of which is trusted.
pub(crate) struct Answer {
    /// The value of each variable in its best solution. Empty if it has found none.
    pub(crate) values: Vec<f64>,
    pub(crate) pivots: usize,
}

/// Solves a problem within about so many nodes, or until the flag is set. `None` if it fails.
pub(crate) type Solver = fn(&Problem, u64, &AtomicBool) -> Option<Answer>;

/// The packings of some columns that complete at least `aim`.
pub(crate) struct RestrictedMaster<'a> {
    pub(crate) model: &'a Model,
    pub(crate) columns: Vec<Column>,
    pub(crate) aim: Integer,
}

/// Whether floats can hold the model, given a bound on its value.
pub(crate) fn suits(upper: &Integer) -> bool {
    *upper <= Integer::from(MAX_TOTAL)
}

/// Each column once, without those that reduced-cost fixing rules out: a load that gains d less than
/// its block's best is only in packings at least d below the prices' bound.
pub(crate) fn useful(
    model: &Model,
    columns: impl Iterator<Item = Column>,
    root: &Appraisal,
    aim: &Integer,
) -> Vec<Column> {
    let slack = &root.total - aim * &root.prices.scale;
    let mut useful = BTreeSet::new();
    for (group, mut load) in columns {
        let gain: Integer = load.iter().map(|(lot, n)| root.prices.gain(model, *lot) * n).sum();
        if !load.is_empty() && &root.best_loads[group].bound - gain <= slack {
            load.sort_unstable();
            useful.insert((group, load));
        }
    }
    useful.into_iter().collect()
}

impl RestrictedMaster<'_> {
    /// The packing that a solver's answer leads to, empty if there is none, and the work it took.
    pub(crate) fn propose(&self, solver: Solver, nodes: u64, stop: Stop) -> (Packing, usize) {
        let model = self.model;
        let problem = self.problem();
        let answer = on_own_thread(move |is_abandoned| solver(&problem, nodes, is_abandoned), stop);
        let Answer { values, pivots } =
            answer.unwrap_or(Answer { values: Vec::new(), pivots: PIVOTS_PER_ROW * model.rows() });
        let work = pivots.saturating_mul(WORK_PER_PIVOT * (model.rows() + self.columns.len()));
        if values.is_empty() {
            return (Packing::default(), work);
        }
        let mut at = Partial::empty(Rest::all(model));
        for (column, times) in self.columns.iter().zip(values) {
            // The cast takes NaN and every negative number to 0.
            at.fix(model, column, Integer::from(times.round() as u64));
        }
        (Greedy::new(model, stop).fill(&at.rest, at.packing), work)
    }

    /// The first variables are those of the columns. The others count the packets that wait from one
    /// lot to the next of their size.
    fn problem(&self) -> Problem {
        let model = self.model;
        let all = Rest::all(model);
        let float = |number: &Integer| number.to_f64().value().min(f64::from(MAX_TOTAL));
        let mut variables = ProblemVariables::new();
        let mut total = Expression::default();
        let mut rows = vec![Expression::default(); model.rows()];
        for column @ (group, load) in &self.columns {
            let most = float(&all.most_times(model, column));
            let times = variables.add(variable().integer().clamp(0, most));
            total.add_mul(float(&volume(model, load)), times);
            rows[model.lots.len() + group] += times;
            for (lot, count) in load {
                rows[*lot].add_mul(float(count), times);
            }
        }
        for (j, lot) in model.lots.iter().enumerate() {
            if let Some(earlier) = lot.earlier {
                let waiting = variables.add(variable().min(0));
                rows[earlier] += waiting;
                rows[j] -= waiting;
            }
        }
        let supplies = all.packets.iter().chain(&all.blocks);
        let limits = rows.into_iter().zip(supplies).map(|(row, supply)| row.leq(float(supply)));
        let problem = variables.maximise(&total).using(good_lp::microlp).with_all(limits);
        problem.with(total.geq(float(&self.aim))).as_inner().clone()
    }
}

/// The [`Solver`] in use. good_lp passes on no limit on nodes, so this calls microlp on the problem
/// that good_lp has built.
pub(crate) fn branch_and_bound(
    problem: &Problem,
    nodes: u64,
    is_abandoned: &AtomicBool,
) -> Option<Answer> {
    let mut options = SolveOptions::default();
    options.node_limit = Some(NODES_PER_SLICE);
    let mut outcome = problem.solve_with(options).ok()?;
    while outcome.termination_reason() == TerminationReason::NodeLimit
        && outcome.stats().nodes_solved < nodes
        && !is_abandoned.load(Ordering::Relaxed)
    {
        outcome = outcome.resume().ok()?;
    }
    let values = outcome.solution().into_iter().flatten().map(|(_, value)| value).collect();
    Some(Answer { values, pivots: outcome.stats().lp_iterations as usize })
}

/// Runs a solver and waits for it. `None` if it panics, or the caller asks to stop first; the flag
/// then tells it to end.
///
/// microlp can be interrupted inside a node only by the clock, which would make its answer depend on
/// the machine. So it is left to finish its slice of nodes while the caller goes on.
fn on_own_thread<T: Send + 'static>(
    solver: impl FnOnce(&AtomicBool) -> Option<T> + Send + 'static,
    stop: Stop,
) -> Option<T> {
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_abandoned);
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(move || sender.send(solver(&flag)).is_ok()).ok()?;
    while !stop() {
        match receiver.recv_timeout(PAUSE) {
            Ok(answer) => return answer,
            Err(RecvTimeoutError::Disconnected) => return None,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    is_abandoned.store(true, Ordering::Relaxed);
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_does_not_wait_for_the_solver() {
        let (release, held) = mpsc::channel();
        let (report, reported) = mpsc::channel();
        let solver = move |is_abandoned: &AtomicBool| {
            held.recv().unwrap();
            report.send(is_abandoned.load(Ordering::Relaxed)).ok()
        };
        assert_eq!(on_own_thread(solver, &|| true), None);
        release.send(()).unwrap();
        assert_eq!(reported.recv(), Ok(true));
    }
}
