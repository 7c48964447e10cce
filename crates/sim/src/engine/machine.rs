//! Runs a policy through blocks, a run of equal packets or of equal phases at a time.

use super::pending::Pending;
use super::record::{Record, repeats};
use super::{Phase, Piece, Rules, Run};
use crate::Scalar;

/// The step limit ran out: the policy's choices never settled into a repeating pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the policy's choices did not settle into a repeating pattern within the step limit")]
pub struct Stalled;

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
    rules: Rules<N>,
    pub(super) pending: Pending<N>,
    completed: Vec<N>,
    /// The open records, innermost last.
    records: Vec<Record<N>>,
    trace: Option<Vec<Piece<N>>>,
    steps_left: u64,
}

/// A recorded decision costs about this many plain ones.
const RECORDED_STEP: u64 = 8;

/// The state inside one block.
struct Block<'a, N> {
    length: &'a N,
    /// The releases still to come.
    arrivals: &'a [Arrival<N>],
    now: N,
}

impl<N> Block<'_, N> {
    /// The next release or the fault. Decisions before it see the same packets.
    fn next_event(&self) -> &N {
        self.arrivals.first().map_or(self.length, |arrival| &arrival.at)
    }
}

impl<N: Scalar> Machine<N> {
    /// A policy with nothing pending. `sizes` are positive and increasing. It gives up after
    /// about `steps` decisions, each of which may stand for any number of packets.
    pub fn new(rules: Rules<N>, sizes: Vec<N>, steps: u64) -> Self {
        Self {
            rules,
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

    fn flow(&mut self, size: usize, released: &N, completed: &N) {
        self.pending.add(size, &released.minus(completed));
        self.completed[size] = self.completed[size].plus(completed);
        if let Some(record) = self.records.last_mut() {
            record.add_flow(size, released, completed);
        }
    }

    /// Runs one block. `arrivals` are in order of time, and before `length`.
    pub fn block(&mut self, length: &N, arrivals: &[Arrival<N>]) -> Result<(), Stalled> {
        let phases = self.phases(length, arrivals, self.trace.is_some())?;
        if let Some(trace) = &mut self.trace {
            let pieces = self.records.last_mut().map_or(trace, |record| &mut record.pieces);
            pieces.push(Piece::Block { length: length.clone(), phases });
        }
        Ok(())
    }

    /// What the policy would do in a block with no release, leaving the machine as it is. An open
    /// record then repeats only for as long as this plan stays the same too.
    pub fn look_ahead(&mut self, length: &N) -> Result<Vec<Phase<N>>, Stalled> {
        let (phases, record) = self.record(|machine| machine.phases(length, &[], true));
        for (size, flow) in &record.flows {
            self.pending.add(*size, &flow.completed);
            self.completed[*size] = self.completed[*size].minus(&flow.completed);
        }
        if let Some(outer) = self.records.last_mut() {
            outer.margins.merge(record.margins);
        }
        phases
    }

    /// Runs `body` and records it, so that it can be repeated in one step.
    pub fn record<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, Record<N>) {
        self.records.push(Record::new());
        let result = body(self);
        (result, self.records.pop().unwrap_or_else(Record::new))
    }

    /// Repeats a stretch that has just ended as often as the policy would act the same, up to
    /// `limit` more times. Returns how often; the record then covers the repetitions too.
    pub fn replay(&mut self, record: &mut Record<N>, limit: &N) -> N {
        let more = repeats([&*record].into_iter(), self.sizes(), limit.clone());
        if more > N::zero() {
            for (size, flow) in &record.flows {
                self.pending.add(*size, &flow.released.minus(&flow.completed).times(&more));
                self.completed[*size] = self.completed[*size].plus(&flow.completed.times(&more));
            }
            record.stretch(&more, self.sizes());
        }
        more
    }

    /// Hands a finished record on to the enclosing record, or to the trace.
    pub fn commit(&mut self, record: Record<N>) {
        match (self.records.last_mut(), &mut self.trace) {
            (Some(outer), _) => outer.append(record),
            (None, Some(trace)) => trace.extend(record.pieces),
            (None, None) => {}
        }
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stalled> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Stalled)?;
        Ok(())
    }

    fn phases(
        &mut self,
        length: &N,
        arrivals: &[Arrival<N>],
        keep: bool,
    ) -> Result<Vec<Phase<N>>, Stalled> {
        let mut block = Block { length, arrivals, now: N::zero() };
        let mut phases = Vec::new();
        // Recording costs time, so it waits until phases of one length have come in a row.
        let (mut last_work, mut streak) = (N::zero(), 0);
        while block.now < *length {
            self.admit(&mut block);
            let (start, to_come) = (block.now.clone(), block.arrivals.len());
            let phase = if streak >= 2 {
                self.equal_phases(&mut block, keep)?
            } else {
                self.phase(&mut block, keep)?
            };
            let Some(phase) = phase else {
                block.now = block.next_event().clone();
                continue;
            };
            let work = block.now.minus(&start);
            streak =
                if work == last_work && to_come == block.arrivals.len() { streak + 1 } else { 0 };
            last_work = work;
            if keep {
                phases.push(phase);
            }
        }
        self.admit(&mut block);
        Ok(phases)
    }

    fn admit(&mut self, block: &mut Block<'_, N>) {
        while let [arrival, rest @ ..] = block.arrivals
            && arrival.at <= block.now
        {
            self.release(arrival.size, &arrival.count);
            block.arrivals = rest;
        }
    }

    /// Runs a phase and the equal ones that follow it.
    fn equal_phases(
        &mut self,
        block: &mut Block<'_, N>,
        keep: bool,
    ) -> Result<Option<Phase<N>>, Stalled> {
        let event = block.next_event().clone();
        let (phase, mut record) = self.record(|machine| machine.phase(block, keep));
        let mut phase = phase?;
        if let Some(phase) = &mut phase
            && block.now < event
        {
            // Each must end before the event, since a release at its end could prolong it.
            let work = block.now.minus(&phase.start);
            let room = event.minus(&block.now).over_ceil(&work).minus(&N::one());
            let more = self.replay(&mut record, &room);
            block.now = block.now.plus(&work.times(&more));
            phase.repeat = more.plus(&N::one());
        }
        self.commit(record);
        Ok(phase)
    }

    /// Runs one phase, unless `first` finds no packet.
    fn phase(&mut self, block: &mut Block<'_, N>, keep: bool) -> Result<Option<Phase<N>>, Stalled> {
        let mut phase =
            Phase { start: block.now.clone(), runs: Vec::new(), jammed: None, repeat: N::one() };
        while block.now < *block.length {
            self.admit(block);
            let work = block.now.minus(&phase.start);
            let Some(run) = self.decide(block, &work)? else {
                return Ok((work > N::zero()).then_some(phase));
            };
            let end = block.now.plus(&self.sizes()[run.size].times(&run.count));
            if end > *block.length {
                phase.jammed = Some(run.size);
                block.now = block.length.clone();
                break;
            }
            block.now = end;
            self.flow(run.size, &N::zero(), &run.count);
            match phase.runs.last_mut() {
                Some(last) if last.size == run.size => last.count = last.count.plus(&run.count),
                _ if keep => phase.runs.push(run),
                _ => {}
            }
        }
        Ok(Some(phase))
    }

    /// The packets that the policy starts now: one, or several that end by the next event.
    fn decide(&mut self, block: &Block<'_, N>, work: &N) -> Result<Option<Run<N>>, Stalled> {
        self.spend(if self.records.is_empty() { 1 } else { RECORDED_STEP })?;
        let opens = *work == N::zero();
        let rule = if opens { &self.rules.first } else { &self.rules.next };
        let choice = rule.find(&self.pending, work);
        let count = match &choice {
            Some(choice) if !opens => {
                let room = block.next_event().minus(&block.now).over_floor(&choice.size);
                rule.run_length(&self.pending, work, choice, room.max(N::one()))
            }
            _ => N::one(),
        };
        if let Some(record) = self.records.last_mut() {
            rule.note_margins(&self.pending, work, choice.as_ref(), &count, &mut record.margins);
        }
        Ok(choice.map(|choice| Run { size: choice.index, count }))
    }
}
