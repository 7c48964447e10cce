//! Closes in on a policy's ratio on a list: ever wider attacks, and a finer proof, until they meet.

use jamsearch_check::upper::parts::{Budget, Choices, Purpose};
use jamsearch_check::upper::{Cutoffs, Error, MAX_SIZES, Unfinished};
use jamsearch_check::{Ratio, UpperBound};
use jamsearch_sim::Rational;

use super::attack::{Attack, Leads};
use super::prices::{Finder, all_sets};
use crate::job::Job;
use crate::polish::Polished;
use crate::standing::Standing;

/// Up to this many sizes, the widest attack tries every set of them as leads.
const MOST_SIZES_FOR_ALL_LEADS: usize = 7;
/// The most blocks that are named as the cause of an upper bound.
const MOST_FEARED: usize = 3;
/// Each attack, and the finer proof, may take one part in this many of the first proof's steps.
const SHARE_OF_OTHER_PARTS: u64 = 5;
/// The first attack is the cheapest that usually meets the upper bound.
const FIRST: Attack =
    Attack { leads: Leads::Each, kinds: 3, stocks: 1, longest_block: 8, plans: 4 };
/// The widest attack's blocks hold up to this many of the largest size.
const WIDEST_BLOCK: i64 = 32;

/// The upper side of a result.
pub(crate) enum Upper {
    /// A certificate that has passed its check, and the blocks that keep it from being lower.
    Proved { bound: Box<UpperBound>, feared: Option<String> },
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
        let Ratio::Finite(floor) = standing.ratio().clone() else { return false };
        let (plans, ended) = attack.run(job, sizes, &floor, &mut job.budget(fewer_steps));
        plans.into_iter().for_each(|plan| standing.consider(job, Polished::as_it_is(job, plan)));
        ended.is_ok()
    };
    let (mut upper, mut may_widen) =
        rayon::join(|| prove(job, sizes, false, Rational::ONE, steps), || attack(FIRST, standing));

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
    let choices = Choices::new(job.policy, job.speed, sizes, &Cutoffs::default())?;
    let mut finder =
        Finder::new(*job, &choices, Purpose::Proof { across_faults }, floor - Rational::ONE);
    let listed = finder.settle(&all_sets(sizes.len()), true, budget)?;
    let feared = finder.cuts.iter().max_by(|a, b| a.ratio.cmp(&b.ratio)).map(|cut| {
        let evidence = cut.sources.iter().map(|source| &finder.evidence[*source]);
        let mut evidence: Vec<_> = evidence.collect();
        evidence.sort_by_key(|evidence| std::cmp::Reverse(&evidence.row.work));
        let words = evidence.iter().take(MOST_FEARED).map(|e| e.flaw.in_words(sizes, e.full));
        words.collect::<Vec<_>>().join(". And ")
    });
    let Some(listed) = listed else {
        return Ok(Upper::Missing(format!(
            "no prices pass, because {}",
            feared.unwrap_or_default()
        )));
    };

    let in_units =
        |row: Vec<Rational>| row.into_iter().map(|price| price / choices.unit()).collect();
    let (ratio, prices) =
        (Rational::ONE + &finder.excess, listed.into_iter().map(in_units).collect());
    drop(finder);
    let mut bound =
        UpperBound::new(job.policy.clone(), job.speed.clone(), ratio, sizes.to_vec(), prices);
    (bound.cutoffs, bound.across_faults) = (choices.cutoffs(), across_faults);
    match bound.check_until(job.should_stop) {
        Ok(()) => Ok(Upper::Proved { bound: Box::new(bound), feared }),
        Err(Error::Unfinished(cause)) => Err(cause),
        Err(rejection) => {
            Ok(Upper::Missing(format!("the prices found failed their check: {rejection}")))
        }
    }
}
