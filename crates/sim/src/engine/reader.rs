//! Single readings of the rules, for a search that keeps the policy's state itself.
//!
//! `held` is always the pending sizes in increasing order, each with its volume: `[(2, 6), (5, 5)]`
//! is three packets of size 2 and one of size 5.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Run;
use super::memory::Memory;
use super::pending::Held;
use super::program::Program;
use crate::policy::list::{List, Quantity, above};
use crate::{Rational, Scalar};

/// The longest period of decisions that is taken as one run.
pub const MAX_PERIOD: usize = 12;
/// A run is followed through this many changes in how its registers move.
const MAX_CHANGES: usize = 32;

/// What a policy carries from one decision to the next, besides its packets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State<N> {
    /// The work done in the block.
    pub work: N,
    /// The registers, in the list's order.
    pub registers: SmallVec<[N; 2]>,
}

impl<N: Scalar> State<N> {
    /// The work, and then the registers.
    pub fn values(&self) -> impl Iterator<Item = &N> {
        std::iter::once(&self.work).chain(&self.registers)
    }

    /// self + times·(next − self).
    #[must_use]
    pub fn towards(&self, next: &Self, times: &N) -> Self {
        let moved = |(from, to): (&N, &N)| from.plus(&to.minus(from).times(times));
        let registers = self.registers.iter().zip(&next.registers).map(moved).collect();
        Self { work: moved((&self.work, &next.work)), registers }
    }
}

/// A list of rules, ready to be read in any state.
#[derive(Clone, Debug)]
pub struct Reader<N> {
    rules: Arc<ReadyList<N>>,
    memory: Memory<N>,
    /// The total work before the block.
    pub earlier_work: N,
}

#[derive(Debug)]
struct ReadyList<N> {
    program: Program<N>,
    registers: usize,
    /// Each `pending(x)`, as its place in the memory and the size x.
    named: Vec<(usize, N)>,
    /// The listed sizes times `size_scale`, if a rule uses `above(size)`.
    listed: Vec<N>,
    size_scale: N,
}

impl<N: Scalar> Reader<N> {
    /// The reader for sizes scaled so that the policy's size 1 is `unit`. `size_of` scales a size
    /// that the rules name, if a packet can have it. Without `limits_registers`, the caller must
    /// keep a register that is multiplied from growing without end.
    pub fn new(
        list: &List,
        unit: &N,
        size_of: impl Fn(&Rational) -> Option<N>,
        limits_registers: bool,
    ) -> Self {
        let memory = Memory::without_sizes(list);
        let named =
            memory.quantities().enumerate().filter_map(|(place, quantity)| match quantity {
                Quantity::Pending(x) => Some((place, size_of(x)?)),
                _ => None,
            });
        let size_scale = N::from_integer(&list.size_scale);
        let listed = list.listed.iter().map(|size| Rational::from(size.clone()) / &list.size_scale);
        let rules = ReadyList {
            program: Program::of_list(list, unit, &memory, limits_registers),
            registers: list.registers,
            named: named.collect(),
            listed: listed.filter_map(|size| Some(size_of(&size)?.times(&size_scale))).collect(),
            size_scale,
        };
        Self { rules: Arc::new(rules), memory, earlier_work: N::zero() }
    }

    /// Gives a value to [`LO`](crate::policy::list::LO) or [`HI`](crate::policy::list::HI).
    pub fn set(&mut self, quantity: &Quantity, value: N) {
        let place = self.memory.quantities().position(|known| known == quantity);
        if let Some(place) = place {
            self.memory.values[place] = value;
        }
    }

    /// The state just after a fault.
    pub fn at_fault(&self) -> State<N> {
        State { work: N::zero(), registers: SmallVec::from_elem(N::zero(), self.rules.registers) }
    }

    #[inline]
    fn load(&mut self, held: &[(N, N)], state: &State<N>) {
        let ReadyList { named, listed, size_scale, .. } = &*self.rules;
        self.memory.load(held, state, &self.earlier_work);
        for (place, size) in named {
            let found = held.iter().find(|(other, _)| other == size);
            self.memory.values[*place] = found.map_or_else(N::zero, |(_, volume)| volume.clone());
        }
        if !listed.is_empty() {
            let next = held.iter().filter_map(|(size, _)| above(listed, &size.times(size_scale)));
            self.memory.above.clear();
            self.memory.above.extend(next.cloned());
        }
    }

    /// The packets that fit into `room` and that the policy starts with no register changing, or
    /// just one if there is no room. A register past its limit counts as idling.
    #[inline]
    fn read(&mut self, held: &[(N, N)], state: &State<N>, room: Option<&N>) -> Option<Run<N>> {
        self.load(held, state);
        self.rules
            .program
            .read::<false>(&Held(held), &mut self.memory, &N::zero(), room, None)
            .ok()?
    }

    /// The position in `held` of the size that the policy starts.
    #[inline]
    pub fn choose(&mut self, held: &[(N, N)], state: &State<N>) -> Option<usize> {
        self.read(held, state, None).map(|run| run.size)
    }

    /// Moves a state past the packets, of this total size, that the last reading started.
    #[inline]
    pub fn complete(&self, state: &mut State<N>, volume: &N) {
        state.work = state.work.plus(volume);
        let values = &self.memory.values;
        state.registers.clone_from_slice(&values[values.len() - self.rules.registers..]);
    }

    /// A size, up to `most`, above which the policy would not start one more packet. It may
    /// overlook that the packet itself keeps an earlier rule from firing.
    pub fn size_limit(&mut self, held: &[(N, N)], state: &State<N>, most: &N) -> N {
        self.load(held, state);
        self.rules.program.size_limit(&Held(held), &mut self.memory, most)
    }

    /// The fewest packets of a size that pass every condition on their number alone: 3 for
    /// `pending(size) >= 3 * size`.
    #[inline]
    pub fn gate(&self, size: &N) -> N {
        self.rules.program.gate(size)
    }

    /// Moves a state past as many packets of the size at `position` as the policy starts in a row,
    /// up to `limit`. Gives their number, and whether its decisions had a period above 1.
    ///
    /// Where registers move, the end is found by bisection, which can miss a change on the way.
    pub fn run(
        &mut self,
        held: &mut [(N, N)],
        position: usize,
        state: &mut State<N>,
        limit: &N,
    ) -> (N, bool) {
        let (size, volume) = held[position].clone();
        let used_up_at = state.work.plus(&volume);
        let mut run = EqualPackets { reader: self, held, position, size, used_up_at };
        let mut left = limit.clone();
        let mut is_periodic = false;
        for change in 0..MAX_CHANGES {
            let Some(count) = run.advance(state, &left) else { break };
            left = left.minus(&count);
            if count == N::one()
                && change > 0
                && let Some((count, period)) = run.leap(state, &left)
            {
                left = left.minus(&count);
                is_periodic |= period > 1;
            }
        }
        held[position].1 = volume;
        (limit.minus(&left), is_periodic)
    }
}

/// A run of one size, in which the work says how much of that size is left.
struct EqualPackets<'a, N> {
    reader: &'a mut Reader<N>,
    held: &'a mut [(N, N)],
    position: usize,
    size: N,
    used_up_at: N,
}

impl<N: Scalar> EqualPackets<'_, N> {
    /// Takes from 1 to `limit` packets in one reading, if the policy goes on with the run.
    #[inline]
    fn advance(&mut self, state: &mut State<N>, limit: &N) -> Option<N> {
        if *limit <= N::zero() {
            return None;
        }
        self.held[self.position].1 = self.used_up_at.minus(&state.work);
        // The engine cannot tell here how a `pending(x)` moves.
        let takes_many = *limit > N::one() && self.reader.rules.named.is_empty();
        let room = takes_many.then(|| self.size.times(limit));
        let run = self.reader.read(self.held, state, room.as_ref())?;
        if run.size != self.position {
            return None;
        }
        self.reader.complete(state, &self.size.times(&run.count));
        Some(run.count)
    }

    /// Takes a stretch in which each period of decisions moves the state by the same amount. Gives
    /// the number of packets and the period.
    fn leap(&mut self, state: &mut State<N>, limit: &N) -> Option<(N, usize)> {
        let mut after_one = state.clone();
        for period in 1..=MAX_PERIOD {
            let length = N::int(period as i32);
            let most = limit.over_floor(&length);
            if most < N::int(3) {
                return None;
            }
            self.advance(&mut after_one, &N::one())?;
            let at = |times: &N| state.towards(&after_one, times);
            let mut reaches = |times: &N| {
                let mut there = at(&times.minus(&N::one()));
                (0..period).all(|_| self.advance(&mut there, &N::one()).is_some())
                    && there == at(times)
            };
            // A shorter period can hold by chance for a while, but not over two of the longest.
            let mut reached = most.clone().min(N::int(2 * MAX_PERIOD as i32));
            if !(reaches(&N::int(2)) && reaches(&N::int(3)) && reaches(&reached)) {
                continue;
            }
            let mut missed = most.plus(&N::one());
            if reaches(&most) {
                reached = most;
            }
            while reached.plus(&N::one()) < missed {
                let middle = reached.plus(&missed).over_floor(&N::int(2));
                if reaches(&middle) { reached = middle } else { missed = middle }
            }
            *state = at(&reached);
            return Some((reached.times(&length), period));
        }
        None
    }
}
