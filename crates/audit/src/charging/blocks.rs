//! Processes the blocks in order: assigns, removes and reschedules the adversary's packets.
//!
//! A packet that has not been rescheduled is where the schedule has it, unless the policy's packet
//! with its number is in an earlier block, which removed it. So only rescheduled packets are stored.

use std::collections::BTreeMap;

use jamsearch_sim::stretch::{Budget, StretchError};
use jamsearch_sim::{Integer, Rational};

use super::account::{Assigned, ChargedBlocks, Unassigned};
use super::assign::{Charge, Hosts, SentPackets, assign};
use super::charges::{Boundaries, Share, Span};
use crate::schedules::Schedules;

pub(super) struct Process<'a> {
    schedules: &'a Schedules,
    boundaries: &'a [Boundaries],
    budget: Budget,
    /// Rescheduled packets, by the start of their new block. Those removed since are still listed.
    moved: BTreeMap<Rational, Vec<SentPackets>>,
    /// For each size, the rescheduled packets with a charge, by their last number, with their block.
    moved_charges: Vec<BTreeMap<Integer, (Span, Rational)>>,
    pub(super) blocks: Vec<ChargedBlocks>,
    pub(super) failure: Option<Unassigned>,
}

impl<'a> Process<'a> {
    pub(super) fn new(schedules: &'a Schedules, boundaries: &'a [Boundaries]) -> Self {
        Self {
            schedules,
            boundaries,
            budget: Budget::new(boundaries.len()),
            moved: BTreeMap::new(),
            moved_charges: vec![BTreeMap::new(); boundaries.len()],
            blocks: Vec::new(),
            failure: None,
        }
    }

    /// Processes a block, and the alike ones after it that no rescheduling touches.
    pub(super) fn block(
        &mut self,
        (from, to): &(Rational, Rational),
        shares: &[Share<'_>],
        alike: Integer,
    ) -> Result<Option<Integer>, StretchError> {
        let sizes = &self.schedules.sizes;
        let mut record = ChargedBlocks {
            from: from.clone(),
            to: to.clone(),
            times: self.undisturbed(from, to, shares, alike),
            ..ChargedBlocks::default()
        };
        let packets = self.packets_to_assign(from, shares);
        let mut hosts = Vec::new();
        for share in shares.iter().filter(|share| share.completed.count() > Integer::ZERO) {
            self.receive(share, &mut record, &mut hosts);
        }
        self.budget.spend(1 + packets.len())?;
        let assignment = match assign(sizes, packets, hosts) {
            Ok(assignment) => assignment,
            Err(size) => {
                self.failure = Some(Unassigned {
                    from: from.clone(),
                    to: to.clone(),
                    size: sizes[size].clone(),
                });
                return Ok(None);
            }
        };
        for (packets, hosts) in assignment {
            for (packets, block) in self.destinations(packets, &hosts)? {
                record.assigned.push(Assigned {
                    size: sizes[packets.size].clone(),
                    count: packets.numbers.count(),
                    forward: packets.charged,
                    host_size: sizes[hosts.size].clone(),
                    rescheduled_to: block.clone(),
                });
                if let Some(block) = block {
                    record.times = Integer::ONE;
                    self.reschedule(packets, block);
                }
            }
        }
        let times = record.times.clone();
        if !record.completed.is_zero() {
            self.blocks.push(record);
        }
        Ok(Some(times))
    }

    /// The paper's P: the packets in the block that starts at `from`, rescheduled ones included, that
    /// have a forward charge or none.
    fn packets_to_assign(&mut self, from: &Rational, shares: &[Share<'_>]) -> Vec<SentPackets> {
        let mut packets = Vec::new();
        for mut moved in self.moved.remove(from).unwrap_or_default() {
            if moved.charged {
                moved.numbers = moved.numbers.above(&shares[moved.size].completed.last);
                if moved.numbers.count() > Integer::ZERO {
                    self.moved_charges[moved.size].remove(&moved.numbers.last);
                }
            }
            packets.push(moved);
        }
        for share in shares {
            let size = share.size;
            packets.push(SentPackets { size, numbers: share.forward(), charged: true });
            packets.push(SentPackets { size, numbers: share.uncharged(), charged: false });
        }
        packets.retain(|packets| packets.numbers.count() > Integer::ZERO);
        packets
    }

    /// How many of the alike blocks come before a rescheduled packet or its target; at least 1.
    fn undisturbed(
        &self,
        from: &Rational,
        to: &Rational,
        shares: &[Share<'_>],
        alike: Integer,
    ) -> Integer {
        let arrival = self.moved.keys().next().map(|block| ((block - from) / (to - from)).floor());
        let targets = shares.iter().filter_map(|Share { size, completed, .. }| {
            let (span, _) = self.moved_charges[*size].values().next()?;
            let each = Some(completed.count()).filter(|each| !each.is_zero())?;
            Some((&span.after - &completed.after) / each)
        });
        targets.chain(arrival).fold(alike, Integer::min).max(Integer::ONE)
    }

    /// Sorts the policy's packets of one size by the charge that they receive.
    fn receive(&mut self, share: &Share<'_>, record: &mut ChargedBlocks, hosts: &mut Vec<Hosts>) {
        let size = &self.schedules.sizes[share.size];
        let completed = &share.completed;
        let mut up = share.up().count();
        let mut charged = vec![(share.owed().count(), Charge::After(share.owed().after))];
        while let Some(mut entry) = self.moved_charges[share.size].first_entry()
            && entry.get().0.after < completed.last
        {
            let (span, block) = entry.get_mut();
            let count = span.up_to(&completed.last).count();
            if *block == record.from {
                up += count
            } else {
                charged.push((count, Charge::Block(block.clone())))
            }
            span.after = completed.last.clone();
            if span.count().is_zero() {
                entry.remove();
            }
        }
        let back: Integer = charged.iter().map(|(count, _)| count).sum();
        record.completed += size * completed.count();
        record.up += size * &up;
        record.back += size * &back;
        charged.push((completed.count() - up - back, Charge::None));
        for (count, charge) in charged.into_iter().filter(|(count, _)| !count.is_zero()) {
            hosts.push(Hosts { size: share.size, count, room: size.clone(), charge });
        }
    }

    /// Splits assigned packets by the block in which they replace a back-charged packet, if any.
    fn destinations(
        &mut self,
        mut packets: SentPackets,
        hosts: &Hosts,
    ) -> Result<Vec<(SentPackets, Option<Rational>)>, StretchError> {
        let mut number = match &hosts.charge {
            Charge::None => return Ok(vec![(packets, None)]),
            Charge::Block(block) => return Ok(vec![(packets, Some(block.clone()))]),
            Charge::After(number) => number + &self.boundaries[hosts.size].skipped,
        };
        let ledger = &self.schedules.adversary[hosts.size];
        let each = packets.numbers.count() / &hosts.count;
        let mut parts = Vec::new();
        while packets.numbers.count() > Integer::ZERO {
            self.budget.spend(1)?;
            let start =
                ledger.start_of(&(&number + Integer::ONE)).expect("a charged packet is sent");
            let (block, end) = self.schedules.block_at(&start);
            let through = ledger.completed_by(&end);
            let last = &packets.numbers.after + (&through - number) * &each;
            parts.push((
                SentPackets { numbers: packets.numbers.up_to(&last), ..packets },
                Some(block),
            ));
            (packets.numbers.after, number) = (last, through);
        }
        Ok(parts)
    }

    fn reschedule(&mut self, packets: SentPackets, block: Rational) {
        if packets.charged {
            let numbers = packets.numbers.clone();
            self.moved_charges[packets.size].insert(numbers.last.clone(), (numbers, block.clone()));
        }
        self.moved.entry(block).or_default().push(packets);
    }
}
