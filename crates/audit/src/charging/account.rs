//! What the charging scheme reports. Unless it fails, each of the adversary's packets is either in
//! the set A or removed in exactly one block.

use jamsearch_sim::{Integer, Rational};

use super::charges::Charges;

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
