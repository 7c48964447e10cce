//! Attacks a policy on one list: the cuts that raised the ratio, each as a mix.

use jamsearch_check::upper::Unfinished;
use jamsearch_check::upper::parts::{Budget, Choices, Flaw, Rules};
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational, sort};

use super::cycles::{Writer, sizes_in};
use super::prices::{Finder, Purpose, all_sets, work_of};
use super::restricted::{Limits, exact_choices};
use super::rows::{Cut, Evidence};
use crate::family::mix::{Cycle, Mix, Roles, tally_once};
use crate::family::order;
use crate::job::Job;
use crate::tuning::{MOST_DROPPED_SIZES, STEPS_TO_GATHER};

/// The sizes in which the adversary may get ahead.
#[derive(Clone, Copy)]
pub(crate) enum Leads {
    /// The size at this position.
    One(usize),
    /// Any one size.
    Each,
    /// Any sets of sizes, one after another.
    All,
}

/// How far an attack on a list goes.
#[derive(Clone, Copy)]
pub(crate) struct Attack {
    pub(crate) leads: Leads,
    /// The most sizes that are pending at once, besides the leads.
    pub(crate) kinds: usize,
    /// The most of those that have more than one packet pending.
    pub(crate) stocks: usize,
    /// The longest block, as a number of the largest size.
    pub(crate) longest_block: i64,
    /// How many of the best mixes are wanted.
    pub(crate) mixes: usize,
}

/// What an attack has found.
pub(super) struct Outcome {
    /// The best first.
    pub(super) mixes: Vec<Mix>,
    /// Whether it ran to its end.
    pub(super) ended: Result<(), Unfinished>,
    /// Whether it made the policy idle. That promises so much that it hides every other attack.
    pub(super) has_idled: bool,
}

impl Attack {
    /// Mixes that promise more than `floor`, the best first, and whether the attack ran to its end.
    /// The job's policy has been told the sizes.
    pub(crate) fn run(
        self,
        job: &Job<'_>,
        sizes: &[Rational],
        floor: &Rational,
        budget: &mut Budget<'_>,
    ) -> (Vec<Mix>, Result<(), Unfinished>) {
        let Outcome { mixes, ended, .. } = self.outcome(job, sizes, floor, true, budget);
        (mixes, ended)
    }

    /// As [`Attack::run`]. Unless it `uses_idling`, it keeps to blocks in which the policy is busy.
    pub(super) fn outcome(
        self,
        job: &Job<'_>,
        sizes: &[Rational],
        floor: &Rational,
        uses_idling: bool,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        let rules = Rules::new(job.policy, job.speed, sizes, budget);
        let choices = match rules.and_then(|rules| exact_choices(&rules)) {
            Ok(choices) => choices,
            Err(cause) => {
                return Outcome { mixes: Vec::new(), ended: Err(cause), has_idled: false };
            }
        };
        let horizon = work_of(choices.sizes(), job.speed, self.longest_block);
        let limits = Limits { kinds: self.kinds, stocks: self.stocks, horizon };
        let purpose = Purpose::Attack { limits, uses_idling };
        let mut finder = Finder::new(*job, choices, purpose, floor - Rational::ONE);
        let sets = match self.leads {
            Leads::One(lead) => vec![1 << lead],
            Leads::Each => (0..sizes.len()).rev().map(|lead| 1 << lead).collect(),
            Leads::All => all_sets(sizes.len()),
        };
        let ended = finder.settle(&sets, matches!(self.leads, Leads::All), budget).map(drop);

        let Finder { choices, evidence, mut cuts, .. } = finder;
        let floor = Ratio::Finite(floor.clone());
        cuts.retain(|cut| cut.ratio > floor);
        sort::by(&mut cuts, |a, b| b.ratio.cmp(&a.ratio));
        let mut mixer = Mixer::new(job, choices);
        let mut mixes = mixer.of_idling(&evidence, self.mixes);
        for cut in cuts.iter().take(self.mixes) {
            mixes.extend(mixer.of_cut(&evidence, cut));
        }
        let has_idled = evidence.iter().any(|x| x.full != 0 && !x.ways.is_empty());
        Outcome { mixes, ended, has_idled }
    }
}

/// Makes mixes of an attack's evidence.
struct Mixer<'a> {
    job: &'a Job<'a>,
    choices: Choices,
    /// The sizes as a mix has them, and what stands for size 1 among those.
    sizes: Vec<Integer>,
    unit: Integer,
    budget: Budget<'a>,
}

impl<'a> Mixer<'a> {
    fn new(job: &'a Job<'a>, choices: Choices) -> Self {
        let (unit, step) = choices.unit().clone().into_parts();
        let sizes = choices.sizes().iter().map(|size| Integer::from(*size) * &step).collect();
        Self { job, choices, sizes, unit, budget: job.budget(STEPS_TO_GATHER) }
    }

    fn writer(&mut self, full: u64) -> Writer<'_, 'a> {
        Writer { choices: &mut self.choices, full, sizes: &self.sizes, budget: &mut self.budget }
    }

    /// The roles in which the full sizes lead, if there are any.
    fn roles(&self, full: u64) -> Option<Roles> {
        (full != 0).then(|| Roles { unit: self.unit.clone(), leads: sizes_in(&self.sizes, full) })
    }

    /// Up to `most` mixes that make the policy idle, those first in which it stalls. The graph cannot
    /// tell which of the others can be repeated.
    fn of_idling(&mut self, evidence: &[Evidence], most: usize) -> Vec<Mix> {
        let mut cycles = Vec::new();
        for Evidence { full, ways, .. } in evidence.iter().filter(|evidence| evidence.full != 0) {
            for way in ways {
                cycles.extend(self.writer(*full).idling(way).map(|found| (*full, found)));
            }
        }
        sort::by_key(&mut cycles, |(_, (_, stalls))| !stalls);
        let mix = |(full, (cycle, _))| order::best_mix(self.job, &self.roles(full)?, vec![cycle]);
        cycles.into_iter().take(most).filter_map(mix).collect()
    }

    /// The best mix that a cut's unpaid blocks make.
    fn of_cut(&mut self, evidence: &[Evidence], cut: &Cut) -> Option<Mix> {
        let job = self.job;
        let evidence = cut.sources.iter().map(|source| &evidence[*source]);
        // Only a mix that is polished needs spare filler.
        let spare = !matches!(job.class, SizeClass::List(_));
        let mut cycles = Vec::new();
        for Evidence { full, flaw, .. } in evidence.clone() {
            if let Flaw::Unpaid(unpaid) = flaw {
                cycles.extend(self.writer(*full).unpaid(unpaid.first()?, spare));
            }
        }

        let always = evidence.clone().fold(u64::MAX, |always, evidence| always & evidence.full);
        let with_same_leads = self.roles(always).and_then(|roles| {
            let columns = cycles.iter().flat_map(|cycle| with_fewer_sends(job, &roles, cycle));
            order::best_mix(job, &roles, columns.collect())
        });
        let last =
            evidence.map(|evidence| evidence.full).next_back().filter(|last| *last != always);
        let with_later_leads = last.and_then(|last| self.roles(last)).and_then(|roles| {
            // Each run of cycles with the same full sizes comes often enough to hold them in any order.
            let runs = cycles.chunk_by(|a, b| a.plentiful == b.plentiful);
            let in_any_order = runs.flat_map(|run| std::iter::repeat_n(run, run.len()).flatten());
            let columns = in_any_order.flat_map(|cycle| with_fewer_sends(job, &roles, cycle));
            order::in_this_order(job, &roles, columns.collect())
        });
        with_later_leads.into_iter().chain(with_same_leads).max_by_key(|mix| mix.ratio(job.speed))
    }
}

/// A cycle without the free sizes, which are sent at the end, and without each set of the others
/// that it sends, since a mix may have too few of those.
fn with_fewer_sends(job: &Job<'_>, roles: &Roles, cycle: &Cycle) -> Vec<Cycle> {
    let without = |cycle: &Cycle, dropped: &dyn Fn(&Integer) -> bool| {
        let mut cycle = cycle.clone();
        for block in &mut cycle.blocks {
            block.sends.retain(|(size, _)| !dropped(size));
        }
        cycle
    };
    let whole = without(cycle, &|size| roles.is_free(size, job.speed));
    let sent = tally_once(&whole.blocks).into_iter().filter(|(_, tally)| !tally.sent.is_zero());
    let mut cycles = vec![whole.clone()];
    for (size, _) in sent.take(MOST_DROPPED_SIZES) {
        cycles.extend(cycles.clone().iter().map(|cycle| without(cycle, &|other| other == size)));
    }
    cycles.retain(|cycle| !tally_once(&cycle.blocks).is_empty());
    cycles
}
