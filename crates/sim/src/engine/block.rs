//! Runs one block, taking a run of equal packets, equal phases or a cycle of decisions at a time.
//!
//! Nothing is repeated past the next release or the fault, so every repetition sees only the changes
//! that the policy itself has made.

use super::cycles::{Skip, Windows};
use super::{Arrival, Machine, Phase, Run, Stalled};
use crate::Scalar;

/// A recorded decision costs about this many plain ones.
const RECORDED_STEP: u64 = 8;
/// The decisions in the first search for a cycle since a release. Each further search is twice as long.
const FIRST_SEARCH: u64 = 4;
/// Recording costs time, so it waits until this many phases in a row were as long as the one before.
const STREAK_TO_RECORD: u64 = 2;

/// The clock and the schedule of the block that is being run.
struct RunningBlock<'a, N> {
    length: &'a N,
    /// The releases still to come.
    arrivals: &'a [Arrival<N>],
    now: N,
    /// The schedule so far, if it is kept.
    phases: Option<Vec<Phase<N>>>,
}

impl<N: Scalar> RunningBlock<'_, N> {
    /// The next release or the fault. Decisions before it see the same packets.
    fn next_event(&self) -> &N {
        self.arrivals.first().map_or(self.length, |arrival| &arrival.at)
    }

    /// Waits for the fault or for a release of at least one packet.
    fn idle(&mut self) {
        let empty = self.arrivals.iter().take_while(|arrival| arrival.count == N::zero()).count();
        self.arrivals = &self.arrivals[empty..];
        self.now = self.next_event().clone();
    }

    /// The phase to which packets that start now are added, if the schedule is kept.
    fn phase(&mut self, opens: bool) -> Option<&mut Phase<N>> {
        let phases = self.phases.as_mut()?;
        if opens || phases.last().is_none_or(|last| last.repeat > N::one()) {
            let start = self.now.clone();
            phases.push(Phase { start, runs: Vec::new(), jammed: None, repeat: N::one() });
        }
        phases.last_mut()
    }

    /// Joins the phases from this position on to those before them, unless either is repeated.
    fn join_from(&mut self, position: usize) {
        let Some(phases) = &mut self.phases else { return };
        for phase in phases.split_off(position) {
            match phases.last_mut() {
                Some(last) if last.repeat == N::one() && phase.repeat == N::one() => {
                    for run in phase.runs {
                        add_run(&mut last.runs, run);
                    }
                    last.jammed = phase.jammed;
                }
                _ => phases.push(phase),
            }
        }
    }
}

fn add_run<N: Scalar>(runs: &mut Vec<Run<N>>, run: Run<N>) {
    match runs.last_mut() {
        Some(last) if last.size == run.size => last.count = last.count.plus(&run.count),
        _ => runs.push(run),
    }
}

/// When a list of rules is searched for a cycle of decisions. Recording costs time, so the plain
/// decisions before a search grow as the square of its length, unless the last one paid off.
struct Patience {
    plain: u64,
    search: u64,
}

impl Patience {
    fn before(search: u64) -> Self {
        Self { plain: search * search, search }
    }
}

impl<N: Scalar> Machine<N> {
    /// Runs one block. `arrivals` are in order of time, and before `length`.
    ///
    /// # Errors
    /// If the steps run out, or a register passes its limit.
    #[inline(never)]
    pub fn block(&mut self, length: &N, arrivals: &[Arrival<N>]) -> Result<(), Stalled> {
        let phases = self.phases(length, arrivals, self.is_tracing())?;
        self.trace_block(length, phases);
        Ok(())
    }

    /// What the policy would do in a block with no release, leaving the machine as it is. An open
    /// record then repeats only for as long as this plan stays the same too.
    ///
    /// # Errors
    /// As [`Machine::block`].
    pub fn look_ahead(&mut self, length: &N) -> Result<Vec<Phase<N>>, Stalled> {
        let (phases, record) = self.record(|machine| machine.phases(length, &[], true));
        self.take_back(record);
        phases
    }

    /// Runs a block and its fault. Gives its phases if they are to be kept.
    #[inline(never)]
    fn phases(
        &mut self,
        length: &N,
        arrivals: &[Arrival<N>],
        keep: bool,
    ) -> Result<Vec<Phase<N>>, Stalled> {
        let mut block =
            RunningBlock { length, arrivals, now: N::zero(), phases: keep.then(Vec::new) };
        if self.program.is_list {
            while block.now < *length {
                self.busy_time(&mut block)?;
                if block.now < *length {
                    block.idle();
                }
            }
        } else {
            self.two_rule_phases(&mut block)?;
        }
        self.admit(&mut block);
        self.memory.fault();
        if let Some(record) = self.records.last_mut() {
            record.margins.note_fault();
        }
        Ok(block.phases.unwrap_or_default())
    }

    /// Releases what is due. Returns whether there was anything.
    #[inline]
    fn admit(&mut self, block: &mut RunningBlock<'_, N>) -> bool {
        let to_come = block.arrivals.len();
        while let [arrival, rest @ ..] = block.arrivals
            && arrival.at <= block.now
        {
            self.release(arrival.size, &arrival.count);
            block.arrivals = rest;
        }
        block.arrivals.len() < to_come
    }

    /// Makes one decision and sends its packets. Returns whether there were any. `opens` starts a new
    /// phase in the schedule.
    #[inline]
    fn step(
        &mut self,
        block: &mut RunningBlock<'_, N>,
        phase_work: &N,
        opens: bool,
    ) -> Result<bool, Stalled> {
        self.spend(self.program.cost * if self.records.is_empty() { 1 } else { RECORDED_STEP })?;
        let room = block.next_event().minus(&block.now);
        let margins = self.records.last_mut().map(|record| &mut record.margins);
        let Some(run) = self.program.read::<true>(
            &self.pending,
            &mut self.memory,
            phase_work,
            Some(&room),
            margins,
        )?
        else {
            return Ok(false);
        };
        let end = block.now.plus(&self.sizes()[run.size].times(&run.count));
        let is_jammed = end > *block.length;
        if !is_jammed {
            self.flow(run.size, &N::zero(), &run.count);
        }
        match block.phase(opens) {
            Some(phase) if is_jammed => phase.jammed = Some(run.size),
            Some(phase) => add_run(&mut phase.runs, run),
            None => {}
        }
        block.now = if is_jammed { block.length.clone() } else { end };
        Ok(true)
    }

    fn two_rule_phases(&mut self, block: &mut RunningBlock<'_, N>) -> Result<(), Stalled> {
        let mut last_work = N::zero();
        let mut streak = 0;
        while block.now < *block.length {
            self.admit(block);
            let start = block.now.clone();
            let to_come = block.arrivals.len();
            if streak >= STREAK_TO_RECORD {
                self.equal_phases(block)?
            } else {
                self.phase(block)?
            }
            if block.now == start {
                block.idle();
                continue;
            }
            let work = block.now.minus(&start);
            let is_alike = work == last_work && to_come == block.arrivals.len();
            (last_work, streak) = (work, if is_alike { streak + 1 } else { 0 });
        }
        Ok(())
    }

    /// Runs one phase, which is empty if `first` finds no packet.
    fn phase(&mut self, block: &mut RunningBlock<'_, N>) -> Result<(), Stalled> {
        let start = block.now.clone();
        while block.now < *block.length {
            self.admit(block);
            let work = block.now.minus(&start);
            if !self.step(block, &work, work == N::zero())? {
                break;
            }
        }
        Ok(())
    }

    /// Runs a phase and the equal ones that follow it.
    fn equal_phases(&mut self, block: &mut RunningBlock<'_, N>) -> Result<(), Stalled> {
        let start = block.now.clone();
        let event = block.next_event().clone();
        let (result, mut record) = self.record(|machine| machine.phase(block));
        result?;
        if start < block.now && block.now < event {
            // Each must end before the event, since a release at its end could prolong it.
            let work = block.now.minus(&start);
            let room = event.minus(&block.now).over_ceil(&work).minus(&N::one());
            let more = self.replay(&mut record, &room);
            if let Some(phase) = block.phase(false) {
                phase.repeat = more.plus(&N::one());
            }
            block.now = block.now.plus(&work.times(&more));
        }
        self.commit(record);
        Ok(())
    }

    /// Runs a list of rules until it idles or the fault comes.
    fn busy_time(&mut self, block: &mut RunningBlock<'_, N>) -> Result<(), Stalled> {
        let start = block.now.clone();
        let mut patience = Patience::before(FIRST_SEARCH);
        let mut is_busy = true;
        while is_busy && block.now < *block.length {
            if self.admit(block) {
                patience = Patience::before(FIRST_SEARCH);
            }
            is_busy = if patience.plain > 0 {
                patience.plain -= 1;
                self.step(block, &N::zero(), block.now == start)?
            } else {
                self.search_for_cycles(block, &mut patience)?
            };
        }
        Ok(())
    }

    /// Makes some decisions, up to the next event, and repeats every cycle among them. Returns
    /// whether the policy is still busy.
    fn search_for_cycles(
        &mut self,
        block: &mut RunningBlock<'_, N>,
        patience: &mut Patience,
    ) -> Result<bool, Stalled> {
        let event = block.next_event().clone();
        let decisions = patience.search;
        *patience = Patience::before(2 * decisions);
        let first_phase = block.phases.as_ref().map_or(0, Vec::len);
        let mut windows = Windows::new();
        let mut is_busy = true;
        for _ in 0..decisions {
            // Each decision gets a phase of its own in the schedule, so that a cycle can start at any.
            let before = block.now.clone();
            let (result, record) = self.record(|machine| machine.step(block, &N::zero(), true));
            is_busy = result?;
            windows.push(self, record, block.now.minus(&before));
            while is_busy
                && block.now < event
                && let Some(skip) = windows.skip(self, &event.minus(&block.now))?
            {
                self.fold(block, &skip)?;
                block.now = block.now.plus(&skip.length.times(&skip.more));
                patience.plain = 0;
            }
            if !is_busy || block.now >= event {
                break;
            }
        }
        windows.commit(self);
        block.join_from(first_phase);
        Ok(is_busy)
    }

    /// Makes one repeated phase of the cycle that ends now. A phase cannot hold repetitions inside
    /// it, so those are written out, at a step for each run.
    fn fold(&mut self, block: &mut RunningBlock<'_, N>, skip: &Skip<N>) -> Result<(), Stalled> {
        let Some(phases) = &mut block.phases else { return Ok(()) };
        let start = block.now.minus(&skip.length);
        let mut cycle = phases.split_off(phases.partition_point(|phase| phase.start < start));
        let mut repeat = skip.more.plus(&N::one());
        if let [only] = &mut cycle[..] {
            repeat = repeat.times(&std::mem::replace(&mut only.repeat, N::one()));
        }
        let mut runs = Vec::new();
        for mut phase in cycle {
            while phase.repeat > N::zero() {
                self.spend(RECORDED_STEP * phase.runs.len() as u64)?;
                for run in &phase.runs {
                    add_run(&mut runs, run.clone());
                }
                phase.repeat = phase.repeat.minus(&N::one());
            }
        }
        if let [run] = &mut runs[..] {
            run.count = run.count.times(&std::mem::replace(&mut repeat, N::one()));
        }
        phases.push(Phase { start, runs, jammed: None, repeat });
        Ok(())
    }
}
