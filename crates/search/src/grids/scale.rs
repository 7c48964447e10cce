//! Stretches a table, for conditions that can tell one scale from another.

use std::collections::BTreeSet;

use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::Form;
use jamsearch_sim::{Integer, Policy, Rational};

use crate::table::{Stops, Table, forms};

/// A prime above the number of packets in any grid's block.
const PRIME: u32 = 1_000_003;

/// Far above its constants, a policy's filler is this many times the greatest of them.
const FILLER_IN_CONSTANTS: u32 = 8;

/// The sizes at which a condition's constant weighs as much as the rest of it.
fn constants(policy: &Policy) -> BTreeSet<Rational> {
    let as_size = |form: &Form<Integer>| {
        let coefficient =
            [&form.size, &form.work, &form.smaller].into_iter().find(|c| !c.is_zero())?;
        let constant = ratio(form.constant.clone(), coefficient.clone());
        Some(constant.clone().max(-constant)).filter(|constant| !constant.is_zero())
    };
    forms(policy).filter_map(as_size).collect()
}

/// The sizes to try for the lead if the policy's conditions have constants: far below those, near
/// them, and far above. There are none without constants.
pub(crate) fn telling_leads(policy: &Policy) -> BTreeSet<Rational> {
    let constants = constants(policy);
    let (Some(least), Some(most)) = (constants.first(), constants.last()) else {
        return BTreeSet::new();
    };
    let mut leads = BTreeSet::from([least / ratio(1 << 10, 1), most * ratio(1 << 10, 1)]);
    for constant in [least, most] {
        leads.extend(
            [ratio(1, 2), ratio(1, 1), ratio(2, 1), ratio(8, 1)].map(|times| constant * times),
        );
    }
    leads
}

/// Each table at each scale that the policy's constants can tell apart. None without constants.
pub(super) fn at_every_scale(policy: &Policy, tables: &[Table]) -> Vec<Table> {
    let at = |lead| tables.iter().map(move |table| with_lead(table.clone(), lead));
    telling_leads(policy).iter().flat_map(at).collect()
}

/// The tables at a scale where even the filler is larger than the policy's constants.
pub(super) fn above_constants(policy: &Policy, tables: Vec<Table>) -> Vec<Table> {
    let Some(most) = constants(policy).pop_last() else { return tables };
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
        marks.iter_mut().for_each(|mark| *mark *= factor);
    }
    table.filler *= factor;
    table.max_work = (&table.max_work + offset) * factor;
    table.max_blocker = (&table.max_blocker + offset) * factor;
    table
}
