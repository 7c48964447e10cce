//! A policy's whole state, and the records through which a stretch of its run is repeated.
//!
//! Whatever changes the state also tells the innermost open record, so that a replay can make the
//! same change many times at once.

use super::memory::Memory;
use super::pending::Pending;
use super::program::Program;
use super::record::{Record, repeats};
use super::{Phase, Piece, Rules, Stalled};
use crate::{Policy, Scalar};

/// Packets released inside a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrival<N> {
    /// When, from the block's start.
    pub at: N,
    /// The position of their size in the list of sizes.
    pub size: usize,
    /// How many there are.
    pub count: N,
}

/// A policy at a fault, with its pending packets.
#[derive(Clone, Debug)]
pub struct Machine<N> {
    pub(super) program: Program<N>,
    pub(super) pending: Pending<N>,
    pub(super) memory: Memory<N>,
    completed: Vec<N>,
    /// The open records, innermost last.
    pub(super) records: Vec<Record<N>>,
    trace: Option<Vec<Piece<N>>>,
    steps_left: u64,
}

impl<N: Scalar> Machine<N> {
    /// A policy with nothing pending. `sizes` are positive and increasing. It gives up after
    /// about `steps` decisions, each of which may stand for any number of packets.
    pub fn new(rules: Rules<N>, sizes: Vec<N>, steps: u64) -> Self {
        Self::start(Program::of_two_rules(rules), Memory::empty(), sizes, steps)
    }

    /// As [`Machine::new`], for a policy of either form, with sizes scaled so that the policy's
    /// size 1 is `unit`. Panics if the policy has not been told the speed or sizes that it uses:
    /// see [`Policy::ready_for`].
    #[inline(never)]
    pub fn for_policy(policy: &Policy, unit: &N, sizes: Vec<N>, steps: u64) -> Self {
        let Some(list) = policy.list() else {
            return Self::new(Rules::new(policy, unit), sizes, steps);
        };
        let memory = Memory::new(list, unit, &sizes);
        Self::start(Program::of_list(list, unit, &memory, true), memory, sizes, steps)
    }

    fn start(program: Program<N>, memory: Memory<N>, sizes: Vec<N>, steps: u64) -> Self {
        Self {
            program,
            memory,
            completed: vec![N::zero(); sizes.len()],
            pending: Pending::new(sizes),
            records: Vec::new(),
            trace: None,
            steps_left: steps,
        }
    }

    /// The sizes, in increasing order.
    pub fn sizes(&self) -> &[N] {
        &self.pending.sizes
    }

    /// How many packets of one size are pending.
    pub fn pending(&self, size: usize) -> N {
        self.pending.volume(size).over_floor(&self.sizes()[size])
    }

    /// How many packets of each size have been completed.
    pub fn completed(&self) -> &[N] {
        &self.completed
    }

    /// The total size completed.
    pub fn total(&self) -> N {
        let volumes =
            self.sizes().iter().zip(&self.completed).map(|(size, count)| size.times(count));
        volumes.fold(N::zero(), |sum, volume| sum.plus(&volume))
    }

    /// Keeps the schedule from here on, and returns what was kept since the last call.
    pub fn take_trace(&mut self) -> Vec<Piece<N>> {
        self.trace.replace(Vec::new()).unwrap_or_default()
    }

    /// Releases packets at the current fault.
    pub fn release(&mut self, size: usize, count: &N) {
        self.flow(size, count, &N::zero());
    }

    pub(super) fn flow(&mut self, size: usize, released: &N, completed: &N) {
        self.memory.flow(size, &self.pending.sizes[size], released, completed);
        self.pending.add(size, &released.minus(completed));
        self.completed[size] = self.completed[size].plus(completed);
        if let Some(record) = self.records.last_mut() {
            record.add_flow(size, released, completed);
        }
    }

    /// Whether the schedule is being kept.
    pub(super) fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// Adds a block to the schedule, if that is being kept.
    pub(super) fn trace_block(&mut self, length: &N, phases: Vec<Phase<N>>) {
        if let Some(trace) = &mut self.trace {
            let pieces = self.records.last_mut().map_or(trace, |record| &mut record.pieces);
            pieces.push(Piece::Block { length: length.clone(), phases });
        }
    }

    /// Undoes a stretch with no release that has just ended. The enclosing record keeps its margins.
    pub(super) fn take_back(&mut self, record: Record<N>) {
        for (size, flow) in &record.flows {
            self.pending.add(*size, &flow.completed);
            self.completed[*size] = self.completed[*size].minus(&flow.completed);
        }
        self.memory.shift(&record.shift, &N::int(-1));
        if let Some(outer) = self.records.last_mut() {
            outer.margins.merge(record.margins);
        }
    }

    /// Runs `body` and records it, so that it can be repeated in one step.
    pub fn record<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, Record<N>) {
        self.records.push(Record::new());
        let before = self.memory.values.clone();
        let result = body(self);
        let mut record = self.records.pop().unwrap_or_else(Record::new);
        let changes = self.memory.values.iter().zip(&before).map(|(now, was)| now.minus(was));
        record.shift = changes.collect();
        (result, record)
    }

    /// Repeats a stretch that has just ended as often as the policy would act the same, up to
    /// `limit` more times. Returns how often; the record then covers the repetitions too.
    #[inline(never)]
    pub fn replay(&mut self, record: &mut Record<N>, limit: &N) -> N {
        let more = repeats([&*record].into_iter(), self.sizes(), limit.clone());
        if more > N::zero() {
            for (size, flow) in &record.flows {
                self.pending.add(*size, &flow.released.minus(&flow.completed).times(&more));
                self.completed[*size] = self.completed[*size].plus(&flow.completed.times(&more));
            }
            self.memory.shift(&record.shift, &more);
            record.stretch(&more, self.sizes());
        }
        more
    }

    /// Hands a finished record on to the enclosing record, or to the trace.
    #[inline(never)]
    pub fn commit(&mut self, record: Record<N>) {
        match (self.records.last_mut(), &mut self.trace) {
            (Some(outer), _) => outer.append(record),
            (None, Some(trace)) => trace.extend(record.pieces),
            (None, None) => {}
        }
    }

    /// After [`Machine::block`] has failed, the position of the register that passed its limit.
    /// `None` if it was the steps that ran out.
    #[doc(hidden)]
    pub fn register_past_limit(&self) -> Option<usize> {
        self.memory.registers().iter().position(|value| self.program.is_past_limit(value))
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stalled> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Stalled)?;
        Ok(())
    }
}
