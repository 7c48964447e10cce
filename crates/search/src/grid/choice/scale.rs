//! Stretches a table, for conditions that can tell one scale from another.

use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

use crate::grid::table::{Stops, Table};
use crate::job::Job;
use crate::rules::lead_scales;
use crate::tuning::FILLER_IN_CONSTANTS;

/// A prime above the number of packets in any grid's block.
const PRIME: u32 = 1_000_003;

/// Each table at each scale that the policy's constants can tell apart. None without constants.
pub(super) fn at_every_scale(job: &Job<'_>, tables: &[Table]) -> Vec<Table> {
    let at = |lead| tables.iter().map(move |table| with_lead(table.clone(), lead));
    lead_scales(job.constants).iter().flat_map(at).collect()
}

/// The tables at a scale where even the filler is larger than the policy's constants.
pub(super) fn above_constants(job: &Job<'_>, tables: Vec<Table>) -> Vec<Table> {
    let Some(most) = job.constants.last() else { return tables };
    let filler = most * Integer::from(FILLER_IN_CONSTANTS);
    let scaled = |table: Table| {
        let lead = (&filler * ratio(table.roles.leads[0].clone(), table.sizes[0].clone())).ceil();
        with_lead(table, &lead.into())
    };
    tables.into_iter().map(scaled).collect()
}

/// The same table, standing for an instance whose first lead has this size.
pub(super) fn with_lead(table: Table, lead: &Rational) -> Table {
    let (unit, step) = (&table.roles.leads[0] / lead).into_parts();
    let mut table = stretched(table, &step.into(), &Integer::ZERO);
    table.roles.unit = unit;
    table
}

/// The same grid, but no run of filler adds up to a multiple of another size.
pub(super) fn out_of_step(table: Table) -> Table {
    stretched(table, &PRIME.into(), &Integer::ONE)
}

/// Multiplies every size by `factor`, and adds `offset` to all but the filler.
fn stretched(mut table: Table, factor: &Integer, offset: &Integer) -> Table {
    let filler = table.filler.clone();
    for size in table.sizes.iter_mut().chain(&mut table.blockers).chain(&mut table.roles.leads) {
        *size = if *size == filler { &filler * factor } else { &*size * factor + offset };
    }
    if let Stops::Marks(marks) = &mut table.stops {
        for mark in marks {
            *mark *= factor;
        }
    }
    table.filler *= factor;
    table.max_work = (&table.max_work + offset) * factor;
    table.max_blocker = (&table.max_blocker + offset) * factor;
    table
}
