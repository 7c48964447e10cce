//! Stretches a table, for conditions that can tell one scale from another.

use std::collections::BTreeSet;

use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::Form;
use jamsearch_sim::{Integer, Policy, Rational};

use crate::table::{Stops, Table, forms};

/// A prime above the number of packets in any grid's block.
const PRIME: u32 = 1_000_003;

/// The tables as they are, or if the policy's conditions have constants, with the lead far below
/// those, near them, and so far above that even the filler is larger.
pub(super) fn around_constants(policy: &Policy, tables: Vec<Table>) -> Vec<Table> {
    let as_size = |form: &Form<Integer>| {
        let coefficient =
            [&form.size, &form.work, &form.smaller].into_iter().find(|c| !c.is_zero())?;
        let constant = ratio(form.constant.clone(), coefficient.clone());
        Some(constant.clone().max(-constant)).filter(|constant| !constant.is_zero())
    };
    let constants: BTreeSet<Rational> = forms(policy).filter_map(as_size).collect();
    let (Some(least), Some(most)) = (constants.first(), constants.last()) else {
        return tables;
    };
    let mut leads = BTreeSet::from([least / ratio(1 << 10, 1), most * ratio(1_i64 << 34, 1)]);
    for constant in [least, most] {
        leads.extend(
            [ratio(1, 2), ratio(1, 1), ratio(2, 1), ratio(8, 1)].map(|times| constant * times),
        );
    }
    leads
        .iter()
        .flat_map(|lead| tables.iter().map(|table| with_lead(table.clone(), lead)))
        .collect()
}

/// The same table, standing for an instance whose first lead has this size.
fn with_lead(table: Table, lead: &Rational) -> Table {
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
    let filler = table.roles.filler.clone();
    for size in table.sizes.iter_mut().chain(&mut table.blockers).chain(&mut table.roles.leads) {
        *size = if *size == filler { &filler * factor } else { &*size * factor + offset };
    }
    if let Stops::Marks(marks) = &mut table.stops {
        marks.iter_mut().for_each(|mark| *mark *= factor);
    }
    table.roles.filler *= factor;
    table.max_work = (&table.max_work + offset) * factor;
    table.max_blocker = (&table.max_blocker + offset) * factor;
    table
}
