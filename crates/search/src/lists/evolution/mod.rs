//! An evolutionary search over short lists, which carries their complete adversary to a class of sizes.
//!
//! Lists are attacked a generation at a time, and each mix is polished to its pattern's limit. The
//! next generation is drawn near the lists and the patterns that have done best. A generation is
//! drawn before any of it is attacked, and its results are taken in order, so threads change nothing.

mod draw;

use jamsearch_check::Ratio;
use jamsearch_sim::number::{approximate, ratio, smallest_integers};
use jamsearch_sim::{Integer, Rational, sort};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(crate) use self::draw::Outline;
use self::draw::{Drawer, DrawnList};
use crate::family::mix::{Mix, share};
use crate::family::polish::{Polished, mend, polish};
use crate::job::Job;
use crate::lists::{Attack, Leads};
use crate::rules::lead_scales;
use crate::standing::Standing;
use crate::tuning::{
    DRAWS_PER_LIST, FIRST_GENERATION, FIRST_OTHERS, GENERATION, LARGE_LIST_LEAD, LARGE_OTHERS,
    MOST_FILLERS, OUTLINE_SHARPNESS, POPULATION, SLOWER_GENERATION, SMALL_LIST_LEAD, SMALL_OTHERS,
    STEPS_PER_DRAW, STEPS_PER_FIRST_LIST, STEPS_PER_LIST, STEPS_PER_POLISH, TENTHS_TO_FOLLOW,
};

/// What one list gave.
#[derive(Default)]
struct ListResult {
    steps: u64,
    /// Each pattern, with the sizes of the list that it uses.
    patterns: Vec<(DrawnList, Polished)>,
}

/// The search among lists, which can be continued with more steps.
pub(crate) struct Evolution<'a> {
    job: Job<'a>,
    drawer: Drawer<'a>,
    tried: FxHashSet<DrawnList>,
    /// The best lists by their own ratio, and the best patterns by their limit.
    lists: Vec<(Ratio, DrawnList)>,
    outlines: Vec<(Ratio, Outline)>,
    steps: u64,
}

impl<'a> Evolution<'a> {
    pub(crate) fn new(job: Job<'a>) -> Self {
        let drawer = Drawer::new(job.class, Vec::from_iter(lead_scales(job.constants)));
        let (tried, lists, outlines, steps) = Default::default();
        Self { job, drawer, tried, lists, outlines, steps }
    }

    /// Draws further lists near a pattern from elsewhere.
    pub(crate) fn start_from(&mut self, limit: &Ratio, outline: Outline) {
        let place = self.outlines.partition_point(|(other, _)| other >= limit);
        self.outlines.insert(place, (limit.clone(), outline));
    }

    /// Attacks a few small lists, unless that has been done.
    pub(crate) fn first_generation(&mut self, standing: &mut Standing) {
        if self.steps > 0 || standing.meets_goal() {
            return;
        }
        let generation = self.draw(FIRST_GENERATION, Self::draw_small);
        self.attack_all(&generation, STEPS_PER_FIRST_LIST, standing);
        standing.next_method();
    }

    /// Attacks small lists at a lower speed, for the patterns that their coarse sizes hide at this
    /// one. It has its own draws, so no other list depends on whether it has run.
    pub(crate) fn slower_generation(job: Job<'a>, standing: &mut Standing) {
        let Ratio::Finite(best) = standing.limit() else { return };
        if standing.meets_goal() {
            return;
        }
        let floor = floor_below(best);
        let lists = Self::new(job).draw(SLOWER_GENERATION, Self::draw_small);
        let mut found: Vec<Polished> =
            lists.par_iter().flat_map_iter(|list| attack_slower(&job, list, &floor)).collect();
        sort::by(&mut found, |a, b| b.limit.cmp(&a.limit));
        found.retain(|pattern| pattern.limit > *standing.limit());
        for pattern in found {
            standing.consider(&job, pattern);
        }
        standing.next_method();
    }

    /// Attacks lists until it has taken this many steps in all. Tells `done` the steps so far.
    pub(crate) fn advance(
        &mut self,
        steps: u64,
        standing: &mut Standing,
        done: &dyn Fn(u64, &Standing),
    ) {
        while self.steps < steps
            && *standing.limit() != Ratio::Infinite
            && !standing.meets_goal()
            && !self.job.must_stop()
        {
            let generation = self.draw(GENERATION, Self::draw_one);
            self.attack_all(&generation, STEPS_PER_LIST, standing);
            done(self.steps.min(steps), standing);
        }
    }

    fn attack_all(&mut self, generation: &[DrawnList], steps: u64, standing: &mut Standing) {
        let (job, Ratio::Finite(best)) = (self.job, standing.limit()) else { return };
        let floor = floor_below(best);
        let outcomes: Vec<ListResult> = generation
            .par_iter()
            .with_max_len(1)
            .map(|list| attack(&job, list, &floor, steps))
            .collect();
        self.steps += outcomes.iter().map(|outcome| outcome.steps).sum::<u64>();
        let mut found: Vec<_> = outcomes.into_iter().flat_map(|outcome| outcome.patterns).collect();
        sort::by(&mut found, |(_, a), (_, b)| b.limit.cmp(&a.limit));
        for (list, pattern) in found {
            self.learn(list, pattern, standing);
        }
    }

    /// Up to this many lists that have not been tried. A narrow class may have few left.
    fn draw(
        &mut self,
        wanted: usize,
        draw_one: fn(&mut Self) -> Option<DrawnList>,
    ) -> Vec<DrawnList> {
        let is_new = |_| {
            self.steps += STEPS_PER_DRAW;
            draw_one(self).filter(|list| self.tried.insert(list.clone()))
        };
        (0..DRAWS_PER_LIST * wanted).filter_map(is_new).take(wanted).collect()
    }

    fn draw_small(&mut self) -> Option<DrawnList> {
        self.drawer.fresh(SMALL_LIST_LEAD, FIRST_OTHERS)
    }

    /// A third of the lists are near a good list, a third near a good pattern, and the rest fresh.
    fn draw_one(&mut self) -> Option<DrawnList> {
        let drawer = &mut self.drawer;
        match (drawer.early(&self.lists), drawer.early(&self.outlines)) {
            (Some((_, list)), _) if drawer.one_in(3) => drawer.near(list),
            (_, Some((_, outline))) if drawer.one_in(2) => drawer.rounded(outline),
            _ if drawer.one_in(3) => drawer.fresh(LARGE_LIST_LEAD, LARGE_OTHERS),
            _ => drawer.fresh(SMALL_LIST_LEAD, SMALL_OTHERS),
        }
    }

    fn learn(&mut self, list: DrawnList, pattern: Polished, standing: &mut Standing) {
        let job = self.job;
        let is_kept =
            self.outlines.get(POPULATION - 1).is_none_or(|(least, _)| pattern.limit > *least);
        if let Some(outline) = is_kept.then(|| outline(&job, &pattern)).flatten() {
            keep_best(&mut self.outlines, pattern.limit.clone(), outline);
        }
        keep_best(&mut self.lists, pattern.mix.ratio(job.speed), list.only(&pattern.mix));
        standing.consider(&job, pattern);
    }
}

/// Adds an entry to a short list in decreasing order of ratio, unless its ratio is there already.
fn keep_best<T>(kept: &mut Vec<(Ratio, T)>, ratio: Ratio, entry: T) {
    if let Err(place) = kept.binary_search_by(|(other, _)| ratio.cmp(other)) {
        kept.insert(place, (ratio, entry));
        kept.truncate(POPULATION);
    }
}

/// The ratio from which a list is followed, as a short fraction.
fn floor_below(best: &Rational) -> Rational {
    let gain = (best - Rational::ONE) * ratio(TENTHS_TO_FOLLOW, 10);
    Rational::ONE + Rational::simplest_in(&gain * ratio(9, 10), gain)
}

fn attack(job: &Job<'_>, list: &DrawnList, floor: &Rational, steps: u64) -> ListResult {
    let sizes = list.real_sizes();
    let (Ok(policy), false) = (job.policy.with_sizes(&sizes), job.must_stop()) else {
        return ListResult::default();
    };
    let job = &Job { policy: &policy, ..*job };
    let mut budget = job.budget(steps);
    let (mixes, _) = attack_on(list).run(job, &sizes, floor, &mut budget);
    let steps = budget.spent() + STEPS_PER_POLISH * mixes.len() as u64;
    let polished = mixes.into_iter().map(|mix| {
        let fillers = 0..=most_fillers(&mix);
        (list.clone(), polish(job, mix, fillers))
    });
    ListResult { steps, patterns: polished.collect() }
}

/// The patterns of a list at a speed that is lower by the share that a size of 1 has in its lead.
fn attack_slower(job: &Job<'_>, list: &DrawnList, floor: &Rational) -> Vec<Polished> {
    let lead = list.sizes[list.lead];
    let speed = (job.speed * ratio(lead - 1, lead)).max(Rational::ONE);
    let (Ok(policy), false) = (job.policy.with_sizes(&list.real_sizes()), job.must_stop()) else {
        return Vec::new();
    };
    let slower = Job { policy: &policy, speed: &speed, ..*job };
    let mut budget = job.budget(STEPS_PER_FIRST_LIST);
    let (mixes, _) = attack_on(list).run(&slower, &list.real_sizes(), floor, &mut budget);
    let mended =
        |mix: &Mix, fillers| Some(polish(job, mend(job, mix, fillers)?, fillers..=fillers));
    let ways =
        mixes.iter().flat_map(|mix| (0..=most_fillers(mix)).map(move |fillers| (mix, fillers)));
    ways.filter_map(|(mix, fillers)| mended(mix, fillers)).collect()
}

/// A narrow attack, since many lists teach more than one that is searched in full.
fn attack_on(list: &DrawnList) -> Attack {
    let leads = Leads::One(list.lead);
    Attack { leads, kinds: 3, stocks: list.stocks, longest_block: 6, mixes: 2 }
}

/// How many of a mix's sizes may be fillers: those up to half its lead.
fn most_fillers(mix: &Mix) -> usize {
    let small = mix.sizes().into_iter().filter(|size| size * 2 <= mix.roles.leads[0]);
    small.count().min(MOST_FILLERS)
}

/// A pattern's sizes near its limit.
pub(crate) fn outline(job: &Job<'_>, pattern: &Polished) -> Option<Outline> {
    let mix = pattern.within(job.speed, &ratio(1, OUTLINE_SHARPNESS), 0);
    let sizes = mix.sizes();
    let lead = &mix.roles.leads[0];
    let (fillers, others) = sizes.split_at(pattern.fillers().min(sizes.len()));
    let fillers: Vec<Rational> = fillers.iter().cloned().map(Rational::from).collect();
    Some(Outline {
        fillers: whole_fillers(&fillers)?,
        shares: others.iter().filter(|size| *size != lead).map(|size| share(size, lead)).collect(),
        lead: ratio(lead.clone(), mix.roles.unit.clone()),
    })
}

fn whole_fillers(fillers: &[Rational]) -> Option<Vec<i64>> {
    let wholes = if fillers.is_empty() { Vec::new() } else { smallest_integers(fillers) };
    wholes.into_iter().map(|size: Integer| i32::try_from(size).ok().map(i64::from)).collect()
}

/// The outlines of some sizes with one of them as the lead, with each number of fillers.
pub(crate) fn outlines_of(sizes: &[Rational], lead: &Rational) -> Vec<Outline> {
    let small = sizes.iter().filter(|size| *size * Integer::from(2) <= *lead).count();
    let outline = |fillers: usize| {
        let others = sizes[fillers..].iter().filter(|size| *size != lead);
        let shares = others.map(|size| approximate(&(size / lead))).collect();
        Some(Outline { fillers: whole_fillers(&sizes[..fillers])?, shares, lead: lead.clone() })
    };
    (0..=small.min(MOST_FILLERS)).filter_map(outline).collect()
}
