//! Closes in on a policy's ratio on a list: ever wider attacks, and a finer proof, until they meet.

use jamsearch_check::upper::parts::{Budget, Choices, Rules, Variable};
use jamsearch_check::upper::{Error, MAX_SIZES, Unfinished};
use jamsearch_check::{Ratio, UpperBound};
use jamsearch_sim::{Rational, sort};

use super::attack::{Attack, Leads};
use super::cutoffs;
use super::prices::{Finder, Purpose, all_sets};
use crate::family::polish::Polished;
use crate::job::Job;
use crate::standing::Standing;
use crate::tuning::{
    MOST_BINDING_BLOCKS, MOST_SIZES_FOR_ALL_LEADS, MOST_SIZES_OF_SUBLIST, MOST_SUBLISTS,
    SHARE_OF_OTHER_PARTS, STEPS_FOR_SUBLISTS, STEPS_PER_SUBLIST, WIDEST_BLOCK,
};

/// The first attack is the cheapest that usually meets the upper bound.
const FIRST: Attack =
    Attack { leads: Leads::Each, kinds: 3, stocks: 1, longest_block: 8, mixes: 4 };

/// The upper side of a result.
pub(crate) enum Upper {
    /// A certificate that has passed its check, and in words its *binding* blocks: those of the last
    /// cut, which keep it from being lower.
    Proved { bound: Box<UpperBound>, binding: Option<String> },
    /// The limit that the list is past.
    TooLarge(String),
    /// Any other reason why there is none.
    Missing(String),
}

impl Upper {
    fn ratio(&self) -> Ratio {
        match self {
            Self::Proved { bound, .. } => Ratio::Finite(bound.ratio.clone()),
            Self::TooLarge(_) | Self::Missing(_) => Ratio::Infinite,
        }
    }

    /// Whether the lower bound can be raised no further.
    pub(crate) fn meets(&self, lower: &Ratio) -> bool {
        self.ratio() <= *lower
    }
}

/// Raises the standing and returns the upper side. The first proof may take `steps`.
pub(crate) fn both_sides(
    job: &Job<'_>,
    sizes: &[Rational],
    steps: u64,
    standing: &mut Standing,
) -> Upper {
    let fewer_steps = steps / SHARE_OF_OTHER_PARTS;
    // Says whether a wider attack may end within the steps too.
    let attack = |attack: Attack, standing: &mut Standing| {
        attack.raise(job, sizes, standing, &mut job.budget(fewer_steps))
    };
    let (mut upper, mut may_widen) =
        rayon::join(|| prove(job, sizes, false, Rational::ONE, steps), || attack(FIRST, standing));
    if !may_widen {
        attack_sublists(job, sizes, &upper, standing);
    }

    if let Ratio::Finite(lower) = standing.ratio().clone()
        && !upper.meets(standing.ratio())
    {
        // Remembering what is pending at a fault takes a larger graph, so it waits for a gap.
        let may_fit = may_widen && !matches!(upper, Upper::TooLarge(_));
        let finer;
        (finer, may_widen) = rayon::join(
            || may_fit.then(|| prove(job, sizes, true, lower, fewer_steps)),
            || may_widen && attack(Attack { stocks: 2, ..FIRST }, standing),
        );
        upper = finer.filter(|finer| finer.ratio() < upper.ratio()).unwrap_or(upper);
    }
    let leads = if sizes.len() <= MOST_SIZES_FOR_ALL_LEADS { Leads::All } else { Leads::Each };
    let widest = Attack {
        leads,
        kinds: sizes.len(),
        stocks: sizes.len(),
        longest_block: WIDEST_BLOCK,
        ..FIRST
    };
    for wider in [Attack { leads, stocks: 2, ..FIRST }, widest] {
        may_widen = may_widen && !upper.meets(standing.ratio()) && attack(wider, standing);
    }
    match standing.ratio() {
        Ratio::Infinite => Upper::Missing("the ratio is infinite".into()),
        Ratio::Finite(_) => upper,
    }
}

impl Attack {
    /// Raises the standing as far as this attack can. Says whether it ran to its end.
    fn raise(
        self,
        job: &Job<'_>,
        sizes: &[Rational],
        standing: &mut Standing,
        budget: &mut Budget<'_>,
    ) -> bool {
        // The replay may not bear out a mix that makes the policy idle, so the others get a turn too.
        for uses_idling in [true, false] {
            let Ratio::Finite(floor) = standing.ratio().clone() else { break };
            let outcome = self.outcome(job, sizes, &floor, uses_idling, budget);
            for mix in outcome.mixes {
                standing.consider(job, Polished::as_it_is(job, mix));
            }
            if !outcome.has_idled {
                return outcome.ended.is_ok();
            }
        }
        false
    }
}

/// Attacks short sub-lists of a list that is past a limit as a whole.
fn attack_sublists(job: &Job<'_>, sizes: &[Rational], upper: &Upper, standing: &mut Standing) {
    let mut spent = 0;
    // Each sub-list has increasing positions, and grows at its small end.
    let mut sublists: Vec<Vec<usize>> = (0..sizes.len()).rev().map(|size| vec![size]).collect();
    for next in 0..MOST_SUBLISTS {
        let Some(positions) = sublists.get(next).cloned() else { return };
        if spent > STEPS_FOR_SUBLISTS || job.must_stop() || upper.meets(standing.ratio()) {
            return;
        }
        if positions.len() < MOST_SIZES_OF_SUBLIST && sublists.len() < MOST_SUBLISTS {
            sublists.extend((0..positions[0]).map(|size| [&[size], &positions[..]].concat()));
        }
        if positions.len() < sizes.len() {
            let sublist: Vec<Rational> = positions.iter().map(|at| sizes[*at].clone()).collect();
            let mut budget = job.budget(STEPS_PER_SUBLIST);
            FIRST.raise(job, &sublist, standing, &mut budget);
            spent += budget.spent();
        }
    }
}

/// The least upper bound, from `floor` up, that one kind of graph gives.
fn prove(
    job: &Job<'_>,
    sizes: &[Rational],
    across_faults: bool,
    floor: Rational,
    steps: u64,
) -> Upper {
    match try_to_prove(job, sizes, across_faults, floor, &mut job.budget(steps)) {
        Ok(upper) => upper,
        Err(Unfinished::Stopped) => Upper::Missing("the proof was stopped before its end".into()),
        Err(cause) => Upper::TooLarge(cause.to_string()),
    }
}

fn try_to_prove(
    job: &Job<'_>,
    sizes: &[Rational],
    across_faults: bool,
    floor: Rational,
    budget: &mut Budget<'_>,
) -> Result<Upper, Unfinished> {
    if sizes.len() > MAX_SIZES {
        return Err(Unfinished::TooLarge(format!("it has more than {MAX_SIZES} sizes")));
    }
    let rules = Rules::new(job.policy, job.speed, sizes, budget)?;
    let cutoffs = cutoffs::for_proof(&rules);
    let mut choices = Choices::new(&rules, &cutoffs, Variable::cut)?;
    let purpose = Purpose::Proof { across_faults, states: choices.states(budget)? };
    let mut finder = Finder::new(*job, choices, purpose, floor - Rational::ONE);
    let listed = finder.settle(&all_sets(sizes.len()), true, budget)?;
    let binding = finder.cuts.iter().max_by(|a, b| a.ratio.cmp(&b.ratio)).map(|cut| {
        let evidence = cut.sources.iter().map(|source| &finder.evidence[*source]);
        let mut evidence: Vec<_> = evidence.collect();
        sort::by_key(&mut evidence, |evidence| std::cmp::Reverse(&evidence.row.work));
        let words =
            evidence.iter().take(MOST_BINDING_BLOCKS).map(|e| e.flaw.in_words(sizes, e.full));
        words.collect::<Vec<_>>().join(". And ")
    });
    let Some(listed) = listed else {
        return Ok(Upper::Missing(format!(
            "no prices pass, because {}",
            binding.unwrap_or_default()
        )));
    };

    let in_units = |row: Vec<Rational>| row.into_iter().map(|price| price / rules.unit()).collect();
    let ratio = Rational::ONE + &finder.excess;
    let prices = listed.into_iter().map(in_units).collect();
    drop(finder);
    let mut bound =
        UpperBound::new(job.policy.clone(), job.speed.clone(), ratio, sizes.to_vec(), prices);
    bound.cutoffs = cutoffs;
    bound.across_faults = across_faults;
    match bound.check_until(job.should_stop) {
        Ok(()) => Ok(Upper::Proved { bound: Box::new(bound), binding }),
        Err(Error::Unfinished(cause)) => Err(cause),
        Err(rejection) => {
            Ok(Upper::Missing(format!("the prices found failed their check: {rejection}")))
        }
    }
}
