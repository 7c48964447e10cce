//! The provisional assignment of one block, a group of equal packets at a time.
//!
//! As in the paper, P is the adversary's packets to assign and Q the policy's. A packet of Q that
//! takes some is their **host**, and never takes more than its own size.
//!
//! The paper leaves the choice of q open. Here it is the smallest packet that is large enough,
//! first among those that receive no charge, and it is used until it is occupied.

use jamsearch_sim::{Integer, Rational};

use super::charges::Span;

/// Packets of one size in the adversary's schedule.
#[derive(Clone)]
pub(super) struct SentPackets {
    pub(super) size: usize,
    pub(super) numbers: Span,
    /// Whether they have a 1-to-1 charge, to the policy's packets with these numbers.
    pub(super) charged: bool,
}

/// Equal packets of Q that are not occupied.
#[derive(Clone)]
pub(super) struct Hosts {
    pub(super) size: usize,
    pub(super) count: Integer,
    /// What each can still take.
    pub(super) room: Rational,
    pub(super) charge: Charge,
}

/// Where the back charges to some packets of Q come from.
#[derive(Clone)]
pub(super) enum Charge {
    None,
    /// From the adversary's packets numbered above this, which have not been rescheduled.
    After(Integer),
    /// From packets rescheduled to the block with this start.
    Block(Rational),
}

impl Hosts {
    /// Takes the first `count` away.
    fn split_off(&mut self, count: Integer) -> Self {
        self.count -= &count;
        let first = Self { count, ..self.clone() };
        if let Charge::After(number) = &mut self.charge {
            *number += &first.count;
        }
        first
    }
}

/// Assigns P to Q, in equal parts to each host of a group. The error is a size that finds no room.
pub(super) fn assign(
    sizes: &[Rational],
    mut packets: Vec<SentPackets>,
    mut hosts: Vec<Hosts>,
) -> Result<Vec<(SentPackets, Hosts)>, usize> {
    packets.sort_by_key(|packets| std::cmp::Reverse(packets.size));
    hosts.sort_by_key(|hosts| (!matches!(hosts.charge, Charge::None), hosts.size));
    let mut assignment = Vec::new();
    for mut packets in packets {
        let size = &sizes[packets.size];
        while packets.numbers.count() > Integer::ZERO {
            let at =
                hosts.iter().position(|hosts| hosts.size >= packets.size).ok_or(packets.size)?;
            let left = packets.numbers.count();
            let fit = (&hosts[at].room / size).floor();
            // The hosts that become occupied. If there are none, one takes all and keeps some room.
            let filled = (&left / &fit).min(hosts[at].count.clone());
            let taken = if filled.is_zero() { left } else { &filled * fit };
            let chosen = hosts[at].split_off((&filled).max(&Integer::ONE).clone());
            if hosts[at].count.is_zero() {
                hosts.remove(at);
            }
            if filled.is_zero() {
                hosts.insert(at, Hosts { room: &chosen.room - size * &taken, ..chosen.clone() });
            }
            let last = &packets.numbers.after + taken;
            assignment
                .push((SentPackets { numbers: packets.numbers.up_to(&last), ..packets }, chosen));
            packets.numbers.after = last;
        }
    }
    Ok(assignment)
}
