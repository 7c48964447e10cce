//! The charging scheme for speed 4, as an algorithm.

mod assign;
mod blocks;
mod charges;
mod lemmas;

use jamsearch_sim::number::plain;
use jamsearch_sim::{Integer, Rational};

pub use charges::Charges;

use crate::schedules::Schedules;
use crate::{AuditError, Scope, Step};
use charges::Marks;

/// What the charging scheme does with the adversary's packets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Charging {
    /// For each size, C′_i and the first account of its packets.
    pub charges: Vec<Charges>,
    /// ℓ(A), the additive constant.
    pub additive: Rational,
    /// The total size removed from the adversary's schedule in the blocks.
    pub removed: Rational,
    /// The blocks in which the policy completes a packet, up to the failure.
    pub blocks: Vec<ChargedBlocks>,
    /// Where the assignment fails. If it does not, `additive + removed` is the adversary's total.
    pub failure: Option<Unassigned>,
}

/// One processed block, which may stand for several alike in a row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChargedBlocks {
    /// The first block's start.
    pub from: Rational,
    /// Its end.
    pub to: Rational,
    /// How many blocks. The other fields are for each one.
    pub times: Integer,
    /// The total size that the policy completes.
    pub completed: Rational,
    /// The part of it that receives up charges.
    pub up: Rational,
    /// The part of it that receives back charges.
    pub back: Rational,
    /// The provisional assignment.
    pub assigned: Vec<Assigned>,
}

/// Equal packets of P, assigned to packets of Q of one size.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assigned {
    /// The size of each.
    pub size: Rational,
    /// How many there are.
    pub count: Integer,
    /// Whether they have a forward charge, or none.
    pub forward: bool,
    /// The size of the policy's packets that take them.
    pub host_size: Rational,
    /// The start of the block that they move to, if those receive a back charge. Otherwise they
    /// are removed.
    pub rescheduled_to: Option<Rational>,
}

/// An adversary's packet for which the policy has no packet left in the block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unassigned {
    /// The block's start.
    pub from: Rational,
    /// Its end.
    pub to: Rational,
    /// The packet's size.
    pub size: Rational,
}

impl ChargedBlocks {
    /// The total size removed from the adversary's schedule for each of these blocks.
    pub fn removed(&self) -> Rational {
        let removed = self.assigned.iter().filter(|packets| packets.rescheduled_to.is_none());
        removed.fold(&self.up + &self.back, |sum, packets| sum + &packets.size * &packets.count)
    }
}

pub(crate) fn run(
    schedules: &Schedules,
    scope: &Scope,
    steps: &mut Vec<Step>,
) -> Result<Charging, AuditError> {
    let marks: Vec<Marks> =
        (0..schedules.sizes.len()).map(|size| Marks::new(schedules, size)).collect();
    let charges = lemmas::count(schedules, &marks, scope, steps)?;
    let mut process = blocks::Process::new(schedules, &marks);
    charges::walk(schedules, &marks, |block, shares, alike| process.block(block, shares, alike))?;
    let (blocks, failure) = (process.blocks, process.failure);
    let additive = (schedules.sizes.iter().zip(&charges))
        .fold(Rational::ZERO, |sum, (size, charges)| sum + size * &charges.in_a);
    let removed =
        blocks.iter().fold(Rational::ZERO, |sum, blocks| sum + blocks.removed() * &blocks.times);

    let claim = "each block assigns its packets, and all are accounted for";
    let proved = scope.pg && schedules.speed >= Rational::from(4);
    let mut step = Step::new("assignment", "Lemma 4.4", claim, proved);
    for block in &blocks {
        step.test(
            &block.times,
            (&block.from, &block.to),
            block.removed() <= block.completed,
            || {
                format!(
                    "{} is removed for {} completed",
                    plain(&block.removed()),
                    plain(&block.completed)
                )
            },
        );
    }
    if let Some(Unassigned { from, to, size }) = &failure {
        step.test(&Integer::ONE, (from, to), false, || {
            format!("the policy has no packet left for the adversary's of size {}", plain(size))
        });
    }
    let (accounted, sent) = (&additive + &removed, schedules.total(&schedules.adversary));
    step.test(&Integer::ZERO, (&Rational::ZERO, &schedules.horizon), accounted == sent, || {
        format!("{} of the adversary's {} is accounted for", plain(&accounted), plain(&sent))
    });
    steps.push(step);
    Ok(Charging { charges, additive, removed, blocks, failure })
}
