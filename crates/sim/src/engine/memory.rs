//! What a list of rules sees besides the candidate packet: totals, work and registers.
//!
//! Only the quantities that the rules use are kept, so a two-rule policy keeps none.

use std::collections::BTreeSet;

use super::State;
use crate::Scalar;
use crate::policy::list::{List, Quantity};

/// How a kept quantity changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Work,
    TotalWork,
    AllPending,
    /// The total pending of the size at this position, if there is such a size.
    Pending(Option<usize>),
    Register,
}

impl Slot {
    pub(super) fn counts_packets(self) -> bool {
        matches!(self, Self::AllPending | Self::Pending(_))
    }

    fn is_pending(self, size: usize) -> bool {
        self == Self::AllPending || self == Self::Pending(Some(size))
    }

    /// The change for each unit of work that is completed in packets of one size.
    pub(super) fn rate(self, size: usize) -> i32 {
        i32::from(matches!(self, Self::Work | Self::TotalWork)) - i32::from(self.is_pending(size))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Memory<N> {
    /// The kept quantities, in increasing order.
    slots: Vec<(Quantity, Slot)>,
    pub(super) values: Vec<N>,
    /// `above(size)` for each size, if the rules use it.
    pub(super) above: Vec<N>,
}

/// What a rule is read with.
#[derive(Clone, Copy)]
pub(super) struct View<'a, N> {
    pub(super) phase_work: &'a N,
    pub(super) values: &'a [N],
    pub(super) above: &'a [N],
}

impl<'a, N> View<'a, N> {
    pub(super) fn of_two_rules(phase_work: &'a N) -> Self {
        Self { phase_work, values: &[], above: &[] }
    }
}

impl<N: Scalar> Memory<N> {
    pub(super) fn empty() -> Self {
        Self { slots: Vec::new(), values: Vec::new(), above: Vec::new() }
    }

    /// The memory at time 0, for sizes scaled so that the policy's size 1 is `unit`.
    pub(super) fn new(list: &List, unit: &N, sizes: &[N]) -> Self {
        let mut memory = Self { above: list.above(unit, sizes), ..Self::without_sizes(list) };
        for (quantity, slot) in &mut memory.slots {
            if let Quantity::Pending(x) = quantity {
                let scaled = N::from_integer(x.numerator()).times(unit);
                let denominator = N::from_integer(&x.denominator().clone().into());
                let position = sizes.binary_search_by(|size| size.times(&denominator).cmp(&scaled));
                *slot = Slot::Pending(position.ok());
            }
        }
        memory
    }

    /// The same before any size is known.
    pub(super) fn without_sizes(list: &List) -> Self {
        let used = list.sums().flat_map(|sum| &sum.terms).map(|(quantity, _)| quantity.clone());
        let used: BTreeSet<_> = used.chain((0..list.registers).map(Quantity::Register)).collect();
        let slot = |quantity: &Quantity| match quantity {
            Quantity::Size | Quantity::SmallerPending | Quantity::OwnPending | Quantity::Above => {
                None
            }
            Quantity::Work => Some(Slot::Work),
            Quantity::TotalWork => Some(Slot::TotalWork),
            Quantity::AllPending => Some(Slot::AllPending),
            Quantity::Register(_) => Some(Slot::Register),
            Quantity::Pending(_) => Some(Slot::Pending(None)),
        };
        let slots: Vec<_> =
            used.into_iter().filter_map(|q| slot(&q).map(|slot| (q, slot))).collect();
        Self { values: vec![N::zero(); slots.len()], slots, above: Vec::new() }
    }

    /// The kept quantities, in the order of their values.
    pub(super) fn quantities(&self) -> impl Iterator<Item = &Quantity> {
        self.slots.iter().map(|(quantity, _)| quantity)
    }

    /// Sets every value but each `pending(x)`, for these sizes and volumes.
    #[inline]
    pub(super) fn load(&mut self, held: &[(N, N)], state: &State<N>, earlier_work: &N) {
        for ((quantity, _), value) in self.slots.iter().zip(&mut self.values) {
            *value = match quantity {
                Quantity::Work => state.work.clone(),
                Quantity::Register(register) => state.registers[*register].clone(),
                Quantity::TotalWork => earlier_work.plus(&state.work),
                Quantity::AllPending => held.iter().fold(N::zero(), |sum, (_, v)| sum.plus(v)),
                _ => continue,
            };
        }
    }

    /// Where a quantity is kept, and how it changes.
    pub(super) fn find(&self, quantity: &Quantity) -> (usize, Slot) {
        let position = self.slots.partition_point(|(known, _)| known < quantity);
        (position, self.slots[position].1)
    }

    /// The registers' values, in the policy's order.
    pub(super) fn registers(&self) -> &[N] {
        &self.values[self.slots.partition_point(|(_, slot)| *slot != Slot::Register)..]
    }

    pub(super) fn view<'a>(&'a self, phase_work: &'a N) -> View<'a, N> {
        View { phase_work, values: &self.values, above: &self.above }
    }

    /// Follows the release and the completion of some packets of the size at `position`.
    #[inline]
    pub(super) fn flow(&mut self, position: usize, size: &N, released: &N, completed: &N) {
        for ((_, slot), value) in self.slots.iter().zip(&mut self.values) {
            let packets = match slot {
                Slot::Work | Slot::TotalWork => completed.clone(),
                _ if slot.is_pending(position) => released.minus(completed),
                _ => continue,
            };
            *value = value.plus(&size.times(&packets));
        }
    }

    /// Adds a change of every value, some number of times.
    pub(super) fn shift(&mut self, change: &[N], times: &N) {
        for (value, change) in self.values.iter_mut().zip(change) {
            *value = value.plus(&change.times(times));
        }
    }

    pub(super) fn fault(&mut self) {
        for ((_, slot), value) in self.slots.iter().zip(&mut self.values) {
            if matches!(slot, Slot::Work | Slot::Register) {
                *value = N::zero();
            }
        }
    }
}
