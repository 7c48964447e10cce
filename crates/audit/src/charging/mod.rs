//! The charging scheme for speed 4, as an algorithm.
//!
//! Most of the adversary's packets are first charged 1-to-1 to the policy's (`charges`). Then each
//! block in turn (`blocks`) assigns those that are left to the policy's packets in it (`assign`). No
//! block may remove more than the policy completes in it.

mod account;
mod assign;
mod blocks;
mod charges;
mod lemmas;

use jamsearch_sim::number::plain;
use jamsearch_sim::stretch::StretchError;
use jamsearch_sim::{Integer, Rational};

pub use account::{Assigned, ChargedBlocks, Charging, Unassigned};
pub use charges::Charges;

use crate::schedules::Schedules;
use crate::scope::Scope;
use crate::step::Step;
use charges::Boundaries;

pub(crate) fn run(
    schedules: &Schedules,
    scope: &Scope,
    steps: &mut Vec<Step>,
) -> Result<Charging, StretchError> {
    let boundaries: Vec<Boundaries> =
        (0..schedules.sizes.len()).map(|size| Boundaries::new(schedules, size)).collect();
    let charges = lemmas::count(schedules, &boundaries, scope, steps)?;
    let mut process = blocks::Process::new(schedules, &boundaries);
    charges::walk(schedules, &boundaries, |block, shares, alike| {
        process.block(block, shares, alike)
    })?;
    let blocks = process.blocks;
    let failure = process.failure;
    let additive = (schedules.sizes.iter().zip(&charges))
        .fold(Rational::ZERO, |sum, (size, charges)| sum + size * &charges.in_a);
    let removed =
        blocks.iter().fold(Rational::ZERO, |sum, blocks| sum + blocks.removed() * &blocks.times);

    let charging = Charging { charges, additive, removed, blocks, failure };
    steps.push(all_accounted_for(schedules, scope, &charging));
    Ok(charging)
}

fn all_accounted_for(schedules: &Schedules, scope: &Scope, charging: &Charging) -> Step {
    let claim = "each block assigns its packets, and all are accounted for";
    let proved = scope.pg && schedules.speed >= Rational::from(4);
    let mut step = Step::new("assignment", "Lemma 4.4", claim, proved);
    for block @ ChargedBlocks { from, to, times, completed, .. } in &charging.blocks {
        let removed = block.removed();
        step.test(times, (from, to), removed <= *completed, || {
            format!("{} is removed for {} completed", plain(&removed), plain(completed))
        });
    }
    if let Some(Unassigned { from, to, size }) = &charging.failure {
        step.test(&Integer::ONE, (from, to), false, || {
            format!("the policy has no packet left for the adversary's of size {}", plain(size))
        });
    }
    let accounted = &charging.additive + &charging.removed;
    let sent = schedules.total(&schedules.adversary);
    step.test(&Integer::ZERO, (&Rational::ZERO, &schedules.horizon), accounted == sent, || {
        format!("{} of the adversary's {} is accounted for", plain(&accounted), plain(&sent))
    });
    step
}
