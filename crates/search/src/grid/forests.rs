//! Solves tables, and keeps their trees for other speeds. No result depends on what is kept.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::family::polish::{Polished, polish};
use crate::grid::columns;
use crate::grid::table::{Stops, Table};
use crate::grid::tree::{self, Forest};
use crate::job::Job;
use crate::tuning::{BRANCHING_MOVES, BRANCHING_ROUNDS, MAX_KEPT_MOVES, MOVES_PER_NODE, TINY};

/// Holds `None` if the search that was growing the trees was stopped.
type Slot = Arc<OnceLock<Option<Box<dyn Forest>>>>;

#[derive(Default)]
pub(crate) struct Forests(Mutex<FxHashMap<Table, Slot>>);

fn moves_in(forest: &dyn Forest) -> usize {
    let (nodes, moves) = forest.size();
    moves + MOVES_PER_NODE * nodes
}

impl Forests {
    /// The best pattern on a table that other speeds may use too.
    pub(crate) fn solve(&self, job: &Job<'_>, table: &Table) -> Option<Polished> {
        // Marks are set for one speed, so such trees are of no use to another.
        let is_marked = matches!(&table.stops, Stops::Marks(marks) if !marks.is_empty());
        solve_in(job, table, if is_marked { Slot::default() } else { self.slot(table) })
    }

    fn slot(&self, table: &Table) -> Slot {
        let mut forests = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(slot) = forests.get(table) {
            return slot.clone();
        }
        let kept = forests.values().filter_map(|slot| slot.get()?.as_deref());
        if kept.map(moves_in).sum::<usize>() > MAX_KEPT_MOVES {
            return Slot::default();
        }
        forests.entry(table.clone()).or_default().clone()
    }
}

/// The best pattern on a table whose trees are not kept.
pub(crate) fn solve_once(job: &Job<'_>, table: &Table) -> Option<Polished> {
    solve_in(job, table, Slot::default())
}

fn solve_in(job: &Job<'_>, table: &Table, slot: Slot) -> Option<Polished> {
    if job.must_stop() {
        return None;
    }
    let (fitted, policy) = table.with_policy(job)?;
    let told = Job { policy: &policy, ..*job };
    match slot.get_or_init(|| tree::grow(&told, &fitted)) {
        Some(forest) => best_pattern(&told, &fitted, forest.as_ref()),
        None => solve_once(job, table),
    }
}

fn best_pattern(job: &Job<'_>, table: &Table, forest: &dyn Forest) -> Option<Polished> {
    let (fewest, most) = BRANCHING_ROUNDS;
    let rounds = (BRANCHING_MOVES / (moves_in(forest) + 1)).clamp(fewest, most);
    let mix = columns::best_in_class(
        job,
        table,
        forest,
        if job.is_high() { 4 * rounds } else { rounds },
    )?;
    let tiny = (&mix.roles.leads[0] / TINY).max(table.filler.clone());
    let fillers = mix.sizes().partition_point(|size| *size <= tiny);
    // A short run of filler may be the foot of a chain of sizes, and must then grow with it.
    let fewest = if mix.is_plain() { fillers } else { 0 };
    Some(polish(job, mix, fewest..=fillers))
}
