//! Attacks a policy on one list: the cuts that raised the ratio, each as a plan.

use jamsearch_check::upper::parts::{Budget, Choices, Purpose};
use jamsearch_check::upper::{Cutoffs, Unfinished};
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational};

use super::cycles::ListWithFull;
use super::prices::{Finder, all_sets, work_of};
use super::rows::Cut;
use crate::job::Job;
use crate::order;
use crate::plan::{Cycle, Plan, Roles, tally_once};

/// A cycle is also tried without each set of the sizes that it sends, for up to this many of them.
const MOST_DROPPED_SIZES: usize = 4;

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
    /// How many of the best plans are wanted.
    pub(crate) plans: usize,
}

impl Attack {
    /// Plans that promise more than `floor`, the best first, and whether the attack ran to its end.
    /// The job's policy has been told the sizes.
    pub(crate) fn run(
        self,
        job: &Job<'_>,
        sizes: &[Rational],
        floor: &Rational,
        budget: &mut Budget<'_>,
    ) -> (Vec<Plan>, Result<(), Unfinished>) {
        let choices = match Choices::new(job.policy, job.speed, sizes, &Cutoffs::default()) {
            Ok(choices) => choices.literal(),
            Err(cause) => return (Vec::new(), Err(cause)),
        };
        let horizon = work_of(&choices, job.speed, self.longest_block);
        let purpose = Purpose::Attack { kinds: self.kinds, stocks: self.stocks, horizon };
        let mut finder = Finder::new(*job, &choices, purpose, floor - Rational::ONE);
        let sets = match self.leads {
            Leads::One(lead) => vec![1 << lead],
            Leads::Each => (0..sizes.len()).rev().map(|lead| 1 << lead).collect(),
            Leads::All => all_sets(sizes.len()),
        };
        let ended = finder.settle(&sets, matches!(self.leads, Leads::All), budget).map(drop);

        let floor = Ratio::Finite(floor.clone());
        let mut cuts: Vec<&Cut> = finder.cuts.iter().filter(|cut| cut.ratio > floor).collect();
        cuts.sort_by(|a, b| b.ratio.cmp(&a.ratio));
        let plans =
            cuts.into_iter().take(self.plans).filter_map(|cut| plan(job, &choices, &finder, cut));
        (plans.collect(), ended)
    }
}

/// The best plan that a cut's blocks make.
fn plan(job: &Job<'_>, choices: &Choices, finder: &Finder<'_>, cut: &Cut) -> Option<Plan> {
    let (unit, step) = choices.unit().clone().into_parts();
    let sizes: Vec<Integer> =
        choices.sizes().iter().map(|size| Integer::from(*size) * &step).collect();
    let list = |full| ListWithFull { choices, full, sizes: &sizes };
    let evidence = cut.sources.iter().map(|source| &finder.evidence[*source]);
    // Only a plan that is polished needs spare filler.
    let spare = !matches!(job.class, SizeClass::List(_));
    let cycles: Vec<Cycle> =
        evidence.clone().filter_map(|e| list(e.full).cycle(&e.flaw, spare)).collect();
    let roles = |full: u64| {
        (full != 0).then(|| Roles { unit: unit.clone(), leads: list(full).full_sizes() })
    };

    let always = evidence.clone().fold(u64::MAX, |always, evidence| always & evidence.full);
    let with_same_leads = roles(always).and_then(|roles| {
        let columns =
            cycles.iter().flat_map(|cycle| with_fewer_sends(job, &roles, cycle)).collect();
        order::plan(job, &roles, columns)
    });
    let last = evidence.map(|evidence| evidence.full).next_back().filter(|last| *last != always);
    let with_later_leads = last.and_then(roles).and_then(|roles| {
        // Each run of cycles with the same full sizes comes often enough to hold them in any order.
        let runs = cycles.chunk_by(|a, b| a.endless == b.endless);
        let in_any_order = runs.flat_map(|run| std::iter::repeat_n(run, run.len()).flatten());
        let columns = in_any_order.flat_map(|cycle| with_fewer_sends(job, &roles, cycle)).collect();
        order::in_this_order(job, &roles, columns)
    });
    with_later_leads.into_iter().chain(with_same_leads).max_by_key(|plan| plan.ratio(job.speed))
}

/// A cycle without the free sizes, which are sent at the end, and without each set of the others
/// that it sends, since a mix may have too few of those.
fn with_fewer_sends(job: &Job<'_>, roles: &Roles, cycle: &Cycle) -> Vec<Cycle> {
    let without = |cycle: &Cycle, dropped: &dyn Fn(&Integer) -> bool| {
        let mut cycle = cycle.clone();
        cycle.blocks.iter_mut().for_each(|block| block.sends.retain(|(size, _)| !dropped(size)));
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
