//! Reads a policy's rules from the top, and works out for how many packets the result stays the same.
//!
//! Two rules are a list in which the phase says where the reading starts and stops: `first` is read
//! at a phase work of 0, and `next` otherwise.

use super::formula::{Formula, Sending};
use super::margins::{Gauge, Margins};
use super::memory::{Memory, View};
use super::pending::{Candidates, Choice};
use super::{Chooser, Rules, Run, Stalled};
use crate::policy::Pick;
use crate::policy::list::{Action, Line, List, Quantity, Sum};
use crate::{Integer, Scalar};

/// A register that is multiplied again and again may grow to 2 to this power. Beyond that, the
/// length of the numbers would set the time of a run, and the step limit would not.
const MAX_REGISTER_BITS: usize = 4096;
/// A decision with this many more expressions in the rules counts as one step more.
const SUMS_PER_STEP: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Program<N> {
    rules: Vec<ReadyRule<N>>,
    pub(super) is_list: bool,
    /// The steps that one decision counts as.
    pub(super) cost: u64,
    /// The most that a register may hold, if the rules multiply registers.
    ceiling: Option<N>,
}

/// One rule of the list, ready to run.
#[derive(Clone, Debug)]
struct ReadyRule<N> {
    action: Action,
    chooser: Chooser<N>,
    /// For each register that it sets, the position in the memory and the amount to add.
    changes: Vec<(usize, Formula<N>)>,
    /// Whether a record follows what the registers are set from. It does not if rules multiply
    /// registers, since the weights in an origin would grow without bound.
    is_followed: bool,
}

/// `wait` and `note` choose from this one packet, at which their conditions never look.
fn token<N: Scalar>() -> [(N, N); 1] {
    [(N::one(), N::one())]
}

impl<N: Scalar> ReadyRule<N> {
    fn new(line: &Line, unit: &N, memory: &Memory<N>, is_followed: bool) -> Self {
        let pick = if let Action::Start(pick) = line.action { pick } else { Pick::Smallest };
        let change = |(register, value): &(usize, Sum)| {
            let register = Quantity::Register(*register);
            let mut change = value.clone();
            change.terms.push((register.clone(), Integer::NEG_ONE));
            (memory.find(&register).0, Formula::of_list(&change, false, unit, memory))
        };
        Self {
            action: line.action,
            chooser: Chooser::of_list(pick, &line.tests, unit, memory),
            changes: line.sets.iter().map(change).collect(),
            is_followed,
        }
    }

    #[inline]
    fn find(&self, pending: &impl Candidates<N>, view: &View<'_, N>) -> Option<Choice<N>> {
        match self.action {
            Action::Start(_) => self.chooser.find(pending, view),
            _ => self.chooser.find(&token()[..], view),
        }
    }

    /// For how many packets, up to `limit`, the rule has this outcome and changes registers alike.
    #[inline]
    fn lasts(
        &self,
        pending: &impl Candidates<N>,
        view: &View<'_, N>,
        choice: Option<&Choice<N>>,
        sending: &Sending<N>,
        mut limit: N,
    ) -> N {
        if let Some(choice) = choice {
            for (_, change) in &self.changes {
                for guard in change.stays_fixed(None) {
                    limit = guard.lasts(&choice.span(), sending, limit);
                }
            }
        }
        match self.action {
            Action::Start(_) => self.chooser.lasts(pending, view, choice, sending, limit),
            _ => self.chooser.lasts(&token()[..], view, choice, sending, limit),
        }
    }

    fn note_margins(
        &self,
        pending: &impl Candidates<N>,
        view: &View<'_, N>,
        choice: Option<&Choice<N>>,
        run: (&Sending<N>, &N),
        margins: &mut Margins<N>,
    ) {
        // A run of packets must go on changing no register. And one that is not followed drifts
        // evenly only if every repetition changes it by the same amount here.
        if let Some(choice) = choice
            && (!self.is_followed || *run.1 > N::one())
        {
            for guard in self.changes.iter().flat_map(|(_, change)| change.stays_fixed(None)) {
                guard.note(&choice.span(), run.0, run.1, margins);
            }
        }
        match self.action {
            Action::Start(_) => self.chooser.note_margins(pending, view, choice, run, margins),
            _ => self.chooser.note_margins(&token()[..], view, choice, run, margins),
        }
    }

    fn note_changes(&self, choice: &Choice<N>, margins: &mut Margins<N>) {
        if self.is_followed {
            for (register, change) in &self.changes {
                margins.note_change(*register, change.in_state(&choice.span()));
            }
        }
    }

    #[inline]
    fn changes_nothing(&self, choice: &Choice<N>, view: &View<'_, N>) -> bool {
        self.changes.iter().all(|(_, change)| change.highest(&choice.span(), view) == N::zero())
    }
}

impl<N: Scalar> Program<N> {
    #[inline(never)]
    pub(super) fn of_two_rules(Rules { first, next }: Rules<N>) -> Self {
        let rule = |chooser: Chooser<N>| ReadyRule {
            action: Action::Start(chooser.pick),
            chooser,
            changes: Vec::new(),
            is_followed: true,
        };
        Self { rules: vec![rule(first), rule(next)], is_list: false, cost: 1, ceiling: None }
    }

    #[inline(never)]
    pub(super) fn of_list(list: &List, unit: &N, memory: &Memory<N>, is_limited: bool) -> Self {
        let ceiling = || N::from_integer(&(&list.register_scale << MAX_REGISTER_BITS)).times(unit);
        let multiplies = list.feedback() > Integer::ONE;
        let rule = |line| ReadyRule::new(line, unit, memory, !multiplies);
        Self {
            rules: list.lines.iter().map(rule).collect(),
            is_list: true,
            cost: (1 + (list.lines.len() + list.sums().count()) / SUMS_PER_STEP) as u64,
            ceiling: (multiplies && is_limited).then(ceiling),
        }
    }

    /// Reads the rules once. Gives the packets that are started: one, or several that fit into
    /// `room` and that further readings would start too. Without `MAY_NOTE`, the code for the margins
    /// is left out of the build.
    #[inline]
    pub(super) fn read<const MAY_NOTE: bool>(
        &self,
        pending: &impl Candidates<N>,
        memory: &mut Memory<N>,
        phase_work: &N,
        room: Option<&N>,
        mut margins: Option<&mut Margins<N>>,
    ) -> Result<Option<Run<N>>, Stalled> {
        // The room for a run, while the next reading would start from the same rule and registers.
        let (rules, mut room) = if self.is_list {
            (&self.rules[..], room)
        } else if *phase_work == N::zero() {
            (&self.rules[..1], None)
        } else {
            (&self.rules[1..], room)
        };
        for (i, rule) in rules.iter().enumerate() {
            let view = memory.view(phase_work);
            let choice = rule.find(pending, &view);
            if room.is_some() && choice.as_ref().is_some_and(|c| !rule.changes_nothing(c, &view)) {
                room = None;
            }
            if let (Action::Start(_), Some(choice)) = (rule.action, &choice) {
                let reading = Reading { passed: &rules[..i], rule, choice, pending, view };
                let count = room.map_or_else(N::one, |room| reading.run_length(room));
                if MAY_NOTE && let Some(margins) = &mut margins {
                    reading.note_margins(&count, margins);
                    rule.note_changes(choice, margins);
                }
                self.set_registers(rule, choice, memory)?;
                return Ok(Some(Run { size: choice.index, count }));
            }
            if MAY_NOTE && let Some(margins) = &mut margins {
                let once = (&Sending::nothing(), &N::one());
                rule.note_margins(pending, &view, choice.as_ref(), once, margins);
                if let Some(choice) = &choice {
                    rule.note_changes(choice, margins);
                }
            }
            if let Some(choice) = &choice {
                self.set_registers(rule, choice, memory)?;
                if rule.action == Action::Wait {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// The largest size, up to `most`, that a rule might start before one starts a pending packet.
    pub(super) fn size_limit(
        &self,
        pending: &impl Candidates<N>,
        memory: &mut Memory<N>,
        most: &N,
    ) -> N {
        let mut limit = N::zero();
        for rule in &self.rules {
            let no_phase = N::zero();
            let view = memory.view(&no_phase);
            let choice = rule.find(pending, &view);
            if let Action::Start(pick) = rule.action {
                let rival = if pick == Pick::Smallest { choice.as_ref() } else { None };
                let caps = rule.chooser.cap(&view).into_iter().chain(rival.map(|c| c.size.clone()));
                limit = limit.max(caps.fold(most.clone(), N::min));
            }
            match (rule.action, choice) {
                (Action::Start(_), Some(_)) => break,
                (Action::Note, Some(choice))
                    if self.set_registers(rule, &choice, memory).is_err() =>
                {
                    break;
                }
                _ => {}
            }
        }
        limit
    }

    /// The fewest packets of a size that pass every condition on their number alone.
    #[inline]
    pub(super) fn gate(&self, size: &N) -> N {
        self.rules.iter().flat_map(|rule| rule.chooser.gates(size)).fold(N::one(), N::max)
    }

    #[inline]
    fn set_registers(
        &self,
        rule: &ReadyRule<N>,
        choice: &Choice<N>,
        memory: &mut Memory<N>,
    ) -> Result<(), Stalled> {
        for (register, change) in &rule.changes {
            let change = change.highest(&choice.span(), &memory.view(&N::zero()));
            let value = memory.values[*register].plus(&change);
            memory.values[*register] = value;
            if self.is_past_limit(&memory.values[*register]) {
                return Err(Stalled);
            }
        }
        Ok(())
    }

    /// Whether a register may not hold this value.
    #[inline]
    pub(super) fn is_past_limit(&self, value: &N) -> bool {
        self.ceiling.as_ref().is_some_and(|most| value > most || value.negated() > *most)
    }
}

/// A reading that has ended in a rule that starts a packet.
struct Reading<'a, N, S> {
    /// The rules above it.
    passed: &'a [ReadyRule<N>],
    rule: &'a ReadyRule<N>,
    choice: &'a Choice<N>,
    pending: &'a S,
    view: View<'a, N>,
}

impl<N: Scalar, S: Candidates<N>> Reading<'_, N, S> {
    /// How many readings in a row end alike, given that this one changed no register.
    #[inline]
    fn run_length(&self, room: &N) -> N {
        let Self { passed, rule, choice, pending, ref view } = *self;
        let sending = Sending::of(choice);
        let limit = choice.at_most(room.over_floor(&choice.size).max(N::one()));
        let mut limit = rule.lasts(pending, view, Some(choice), &sending, limit);
        for rule in passed {
            if limit == N::one() {
                break;
            }
            limit = rule.lasts(pending, view, rule.find(pending, view).as_ref(), &sending, limit);
        }
        limit
    }

    fn note_margins(&self, count: &N, margins: &mut Margins<N>) {
        let Self { passed, rule, choice, pending, ref view } = *self;
        let run = (&Sending::of(choice), count);
        let left = choice.volume.minus(&choice.size.times(count));
        margins.note(Gauge::new(choice.span().range, N::one(), false, None), left);
        rule.note_margins(pending, view, Some(choice), run, margins);
        // The rules above have noted their margins for the first packet as they were read.
        if *count > N::one() {
            for rule in passed {
                rule.note_margins(pending, view, rule.find(pending, view).as_ref(), run, margins);
            }
        }
    }
}
