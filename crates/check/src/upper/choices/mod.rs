//! All that the graphs know of a policy's rules: what they may pick, and the state that they keep.
//!
//! Counts, work and registers are cut off, so that there are finitely many cases. Whatever the policy
//! really does is among the choices given for the cut-off case: where that leaves a condition
//! undecided, both outcomes are followed.
//!
//! In working order: `rules` writes a case for each rule and size, `simplify` drops what changes
//! no choice, `cutoffs` has the default caps and top, `whole` turns to machine integers,
//! `estimate` decides conditions, and this module reads the cases from the top.

pub(super) mod cutoffs;
pub(super) mod estimate;
pub(super) mod rules;
mod simplify;
pub(super) mod whole;

use std::rc::Rc;

use jamsearch_sim::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use self::cutoffs::Cutoffs;
use self::estimate::{Estimate, Known, Variable};
use self::rules::{Action, Rules};
use self::whole::{WholeCase, in_whole_numbers};
use super::budget::{Budget, Unfinished};
use super::tuning::{
    MAX_CAP, MAX_READINGS, MAX_STATES, PAID_PER_SIZE, STEPS_PER_QUESTION, STEPS_PER_READING,
    STEPS_PER_STATE,
};

/// What the rules remember besides the pending packets: the number of an estimate for each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

/// The position of the size that the policy starts, and its state once that is complete. `None`
/// if it idles.
pub type Choice = Option<(usize, State)>;

/// How a variable's new value is kept. A proof needs [`Variable::cut`].
pub type Keep = fn(&Variable, Estimate<i128>, bool) -> Estimate;

type Values = Rc<[Estimate]>;

/// A case that may fire in some state, depending on what is pending.
struct Step {
    case: usize,
    /// The variables when its turn comes.
    values: Values,
    /// Whether its conditions on the state must hold.
    is_certain: bool,
    /// The state after it, unless that is worked out from the counts.
    next: Option<State>,
}

/// A policy on a list of sizes, which are scaled to the smallest whole numbers.
pub struct Choices {
    cases: Vec<WholeCase>,
    caps: Vec<u32>,
    unit: Rational,
    states: States,
    /// For a state and a first case, the cases that the state leaves open.
    readings: FxHashMap<(State, usize), Rc<[Step]>>,
    /// The states and first cases of one reading: its start, and those after each note that may fire.
    branches: Vec<(State, usize)>,
}

/// The states met so far, and how one leads to the next.
struct States {
    sizes: Vec<i64>,
    variables: Vec<Variable>,
    keep: Keep,
    numbers: FxHashMap<Values, State>,
    /// Each state's values, and the state after a fault in it.
    entries: Vec<(Values, State)>,
}

impl States {
    fn number(&mut self, values: &[Estimate]) -> State {
        if let Some(state) = self.numbers.get(values) {
            return *state;
        }
        let state = State(self.entries.len() as u32);
        let values: Values = values.into();
        self.numbers.insert(values.clone(), state);
        self.entries.push((values.clone(), state));
        let reset = |(variable, value): (&Variable, &Estimate)| {
            if variable.is_total { *value } else { Estimate::exactly(0) }
        };
        let after_fault: Vec<Estimate> = self.variables.iter().zip(&*values).map(reset).collect();
        // A second fault changes nothing, so this goes only one call deeper.
        self.entries[state.0 as usize].1 = self.number(&after_fault);
        state
    }

    fn values(&self, state: State) -> &Values {
        &self.entries[state.0 as usize].0
    }

    fn known<'a>(&'a self, values: &'a [Estimate], counts: &'a [Estimate]) -> Known<'a> {
        Known { variables: &self.variables, values, counts }
    }

    /// The state once a case has set its registers, and its packet, if any, is complete.
    fn after(&mut self, case: &WholeCase, values: &[Estimate], counts: &[Estimate]) -> State {
        let mut values = values.to_vec();
        for set in &case.sets {
            let value = self.known(&values, counts).estimate(&set.value);
            values[set.variable] = (self.keep)(&self.variables[set.variable], value, set.is_lost);
        }
        if let Action::Start(size) = case.action {
            for (variable, value) in self.variables.iter().zip(&mut values) {
                let gained = i128::from(variable.step) * i128::from(self.sizes[size]);
                *value = (self.keep)(variable, value.plus(gained), false);
            }
        }
        self.number(&values)
    }
}

impl Choices {
    /// For cutoffs that are positive where they are given, with an entry for each size and register.
    ///
    /// # Errors
    /// If a cap, or a term of a rule, is too large.
    pub fn new(rules: &Rules, cutoffs: &Cutoffs, keep: Keep) -> Result<Self, Unfinished> {
        let top = match &cutoffs.top {
            Some(top) => (top * &rules.unit).ceil(),
            None => rules.top_for(&rules.live_variables()),
        };
        let caps = cutoffs.caps.clone().unwrap_or_else(|| rules.caps_for(&top));
        if caps.iter().any(|cap| *cap > MAX_CAP) {
            let cause = format!("a count would have to be followed past {MAX_CAP}");
            return Err(Unfinished::TooLarge(cause));
        }
        let (variables, cases) = in_whole_numbers(rules, &top, cutoffs)?;
        let start: Vec<_> =
            variables.iter().map(|x| keep(x, Estimate::exactly(0), false)).collect();
        let (numbers, entries, readings, branches) = Default::default();
        let mut states = States { sizes: rules.sizes.clone(), variables, keep, numbers, entries };
        states.number(&start);
        Ok(Self { cases, caps, unit: rules.unit.clone(), states, readings, branches })
    }

    /// The whole sizes.
    pub fn sizes(&self) -> &[i64] {
        &self.states.sizes
    }

    /// What stands for size 1 among the whole sizes.
    pub fn unit(&self) -> &Rational {
        &self.unit
    }

    /// The cap on the count of each size.
    pub fn caps(&self) -> &[u32] {
        &self.caps
    }

    /// The state at time 0.
    pub fn start(&self) -> State {
        State(0)
    }

    /// The state after a fault, given the state in which the jammed packet was chosen.
    pub fn after_fault(&self, state: State) -> State {
        self.states.entries[state.0 as usize].1
    }

    /// Every state that the rules can be in, whatever is pending.
    ///
    /// # Errors
    /// If they are too many, or the budget ends.
    pub fn states(&mut self, budget: &mut Budget<'_>) -> Result<Vec<State>, Unfinished> {
        let anything = vec![Estimate::at_least(0, true); self.sizes().len()];
        let mut states = vec![self.start()];
        let mut seen = FxHashSet::from_iter([self.start()]);
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            budget.spend(STEPS_PER_STATE)?;
            let mut later = vec![self.after_fault(state)];
            self.read(state, &anything, budget, |_, next| later.push(next))?;
            states.extend(later.into_iter().filter(|later| seen.insert(*later)));
            done += 1;
        }
        // Work only grows, so in this order most edges lead to later nodes.
        let distances = |state: &State| self.states.values(*state).iter().map(|x| x.value.abs());
        states.sort_by_cached_key(|state| distances(state).fold(0, i64::saturating_add));
        Ok(states)
    }

    /// Replaces `found` by every choice that the policy may make with these counts.
    ///
    /// # Errors
    /// If the states are too many, or the budget ends.
    #[inline]
    pub fn list(
        &mut self,
        state: State,
        counts: &[Estimate],
        found: &mut Vec<Choice>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Unfinished> {
        found.clear();
        self.read(state, counts, budget, |size, next| {
            let choice = size.map(|size| (size, next));
            if !found.contains(&choice) {
                found.push(choice);
            }
        })
    }

    /// Gives each possible outcome of a reading: the size that is started, if any, and the state once
    /// it is complete. A case that may fire is followed, and only one that must fire ends the scan.
    ///
    /// # Errors
    /// If the states are too many, or the budget ends.
    #[inline]
    pub fn read(
        &mut self,
        state: State,
        counts: &[Estimate],
        budget: &mut Budget<'_>,
        mut outcome: impl FnMut(Option<usize>, State),
    ) -> Result<(), Unfinished> {
        self.branches.clear();
        self.branches.push((state, 0));
        let mut done = 0;
        while let Some(&(state, first)) = self.branches.get(done) {
            let mut effort = 0;
            for step in self.reading(state, first, budget)?.iter() {
                let case = &self.cases[step.case];
                let own = if let Action::Start(size) = case.action { Some(size) } else { None };
                let count = own.map_or(Estimate::exactly(1), |size| counts[size]);
                effort += 1;
                if count == Estimate::exactly(0) {
                    continue;
                }
                effort += case.on_counts.len();
                let (may, must) = self.states.known(&step.values, counts).holds(&case.on_counts);
                if !may {
                    continue;
                }
                let next = step.next.unwrap_or_else(|| {
                    effort += STEPS_PER_READING;
                    self.states.after(case, &step.values, counts)
                });
                if case.action == Action::Note {
                    effort += self.branches.len();
                    if !self.branches.contains(&(next, step.case + 1)) {
                        self.branches.push((next, step.case + 1));
                    }
                } else {
                    outcome(own, next);
                }
                if must && step.is_certain && count.value > 0 {
                    break;
                }
            }
            if self.states.entries.len() > MAX_STATES {
                let cause = format!("the work and the registers have over {MAX_STATES} values");
                return Err(Unfinished::TooLarge(cause));
            }
            budget
                .spend(STEPS_PER_QUESTION + effort.saturating_sub(PAID_PER_SIZE * counts.len()))?;
            done += 1;
        }
        Ok(())
    }

    /// The cases from `first` on that may fire in a state. A graph asks about one state many times.
    #[inline]
    fn reading(
        &mut self,
        state: State,
        first: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<[Step]>, Unfinished> {
        if let Some(steps) = self.readings.get(&(state, first)) {
            return Ok(steps.clone());
        }
        let steps = self.open_cases(state, first, budget)?;
        if self.readings.len() >= MAX_READINGS {
            self.readings.clear();
        }
        self.readings.insert((state, first), steps.clone());
        Ok(steps)
    }

    fn open_cases(
        &mut self,
        state: State,
        first: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<[Step]>, Unfinished> {
        let mut values = self.states.values(state).clone();
        let mut steps = Vec::new();
        let mut expressions = 0;
        for (position, case) in self.cases.iter().enumerate().skip(first) {
            expressions += 1 + case.on_state.len() + case.sets.len();
            let (may, is_certain) = self.states.known(&values, &[]).holds(&case.on_state);
            if !may {
                continue;
            }
            let reads_counts = case.sets.iter().any(|set| !set.value.counts.is_empty());
            let next = (!reads_counts).then(|| self.states.after(case, &values, &[]));
            let always_fires = is_certain && case.on_counts.is_empty();
            match (case.action, next) {
                (Action::Note, Some(next)) if always_fires => {
                    values = self.states.values(next).clone();
                }
                _ => steps.push(Step { case: position, values: values.clone(), is_certain, next }),
            }
        }
        budget.spend(expressions.max(STEPS_PER_READING))?;
        Ok(steps.into())
    }
}
