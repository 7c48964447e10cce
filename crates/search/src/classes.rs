//! The search at one speed: which methods it uses on each class of sizes, and for how long.
//!
//! Grids are wide, but made for one kind of block. Short lists are narrow, but hold every kind. If
//! the best blocks on the first grids are of that plain kind, and a few lists find nothing better,
//! the grids *suit* the policy and the search ends. Any other policy gets more of both.

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::Rational;
use jamsearch_sim::number::ratio;

use crate::forests::{Forests, solve_once};
use crate::job::Job;
use crate::lists::{Upper, both_sides};
use crate::polish::Polished;
use crate::roam::{Outline, Roamer, outline};
use crate::standing::Standing;
use crate::table::{Table, has_divides};
use crate::{Observer, grids};

/// The steps on short lists against a policy that the grids do not suit, about a second and a half.
const FURTHER_STEPS: u64 = 100_000_000;
/// Where nothing is found, the grids are judged at a speed whose excess over 1 is this share.
const SLOWER: (u32, u32) = (2, 3);
/// That is repeated at most this often.
const MOST_SLOWINGS: usize = 4;
/// The steps of the proof on a given list, where an upper bound is not the aim.
const STEPS_ON_A_LIST: u64 = 200_000_000;
/// High effort takes this many times the steps.
const HIGH_EFFORT: u64 = 5;
/// Refinement starts from a plan this near its limit: near enough to stand on the same side of
/// the curve's jumps, in numbers that stay small.
const REFINING_SHARPNESS: u32 = 100_000;
/// How many of the best patterns are refined, and how often each.
const REFINED_PATTERNS: usize = 2;
const MAX_REFINEMENTS: usize = 12;
/// Progress is told in this many parts for the lists, and one for each table.
const PARTS_FOR_LISTS: u64 = 20;

pub(crate) struct Search<'a> {
    pub(crate) job: Job<'a>,
    pub(crate) forests: &'a Forests,
    pub(crate) observer: &'a dyn Observer,
    /// A proved upper bound.
    pub(crate) enough: Ratio,
    pub(crate) standing: Standing,
}

impl Search<'_> {
    fn with_effort(&self, steps: u64) -> u64 {
        if self.job.is_high() { HIGH_EFFORT * steps } else { steps }
    }

    /// Searches a list of sizes from both sides, with `steps` for the proof or else the usual ones.
    pub(crate) fn on_list(&mut self, steps: Option<u64>) -> Option<Upper> {
        let SizeClass::List(sizes) = self.job.class else { return None };
        let steps = steps.unwrap_or(self.with_effort(STEPS_ON_A_LIST));
        let upper = both_sides(&self.job, sizes, steps, &mut self.standing);
        self.observer.progress(1, 2, self.standing.ratio());
        // Trees take runs of filler in one step, so they reach lists that are too large for a graph.
        if !upper.meets(self.standing.ratio()) {
            self.solve(&grids::rounds(&self.job).concat());
        }
        Some(upper)
    }

    /// Searches a class of sizes. `starts` are patterns from the user, which are searched in full.
    pub(crate) fn on_class(&mut self, starts: Vec<Outline>) {
        if *self.standing.ratio() >= self.enough {
            return;
        }
        let mut roamer = Roamer::new(self.job);
        let grids_suit =
            self.first_look(usize::MAX, &mut roamer).or_else(|| self.look_at_lower_speeds());
        // Grids are thin near a policy's constants, and in the ways that sizes can divide each other.
        let are_thin =
            has_divides(self.job.policy) || !grids::telling_leads(self.job.policy).is_empty();
        let grids_suit = grids_suit.unwrap_or(true) && !are_thin;
        if !grids_suit || self.job.is_high() || !starts.is_empty() {
            starts.into_iter().for_each(|start| roamer.start_from(self.standing.limit(), start));
            self.search_further(roamer);
        }
    }

    /// Searches up to this many rounds of grids, and a few lists. Says whether the grids suit the
    /// policy, if anything was found.
    fn first_look(&mut self, rounds: usize, roamer: &mut Roamer<'_>) -> Option<bool> {
        for round in grids::rounds(&self.job).into_iter().take(rounds) {
            self.solve(&round);
            if !self.standing.patterns.is_empty() {
                break;
            }
        }
        let is_plain = self.standing.patterns.first().is_some_and(|best| best.plan.is_plain());
        self.refine();
        let by_grids = self.standing.limit().clone();
        roamer.first_generation(&mut self.standing);
        // A narrow class bars many plain blocks, so the others matter more.
        if *self.job.class != SizeClass::Any {
            Roamer::slower_generation(self.job, &mut self.standing);
        }
        let lists_add_nothing =
            *self.standing.limit() == by_grids && self.standing.unconfirmed().is_none();
        (!self.standing.patterns.is_empty()).then_some(is_plain && lists_add_nothing)
    }

    /// Whether the grids suit the policy at the first lower speed where anything is found.
    fn look_at_lower_speeds(&self) -> Option<bool> {
        // A list of rules has no grids.
        if self.job.policy.two_rules().is_none() {
            return Some(false);
        }
        let slower = |speed: &Rational| {
            Some((speed - Rational::ONE) * ratio(SLOWER.0, SLOWER.1) + Rational::ONE)
        };
        let speeds = std::iter::successors(slower(self.job.speed), slower).take(MOST_SLOWINGS);
        speeds.into_iter().find_map(|speed| {
            let job = Job { speed: &speed, ..self.job };
            let mut search = Search {
                job,
                forests: self.forests,
                observer: &(),
                enough: Ratio::Infinite,
                standing: Standing::default(),
            };
            search.first_look(1, &mut Roamer::new(job))
        })
    }

    fn search_further(&mut self, mut roamer: Roamer<'_>) {
        self.solve(&grids::further(
            &self.job,
            self.standing.patterns.first().map(|best| &best.plan),
        ));
        if *self.job.class == SizeClass::Any {
            Roamer::slower_generation(self.job, &mut self.standing);
        }
        self.refine();
        let steps = self.with_effort(FURTHER_STEPS);
        let observer = self.observer;
        let tell = |done: u64, standing: &Standing| {
            observer.progress(
                (done * PARTS_FOR_LISTS / steps) as usize,
                PARTS_FOR_LISTS as usize + 1,
                standing.ratio(),
            );
        };
        // Refinement lengthens a pattern's chain of sizes, and lists then vary its blocks.
        for steps in [steps / 2, steps] {
            for pattern in self.standing.patterns.iter().take(REFINED_PATTERNS) {
                outline(&self.job, pattern)
                    .into_iter()
                    .for_each(|start| roamer.start_from(&pattern.limit, start));
            }
            roamer.roam(steps, &mut self.standing, &tell);
            self.refine();
        }
    }

    fn solve(&mut self, tables: &[Table]) {
        for (done, table) in (1..).zip(tables) {
            if *self.standing.ratio() >= self.enough {
                return;
            }
            if let Some(pattern) = self.forests.solve(&self.job, table) {
                self.standing.consider(&self.job, pattern);
            }
            // One more part stands for the rest of the search.
            self.observer.progress(done, tables.len() + 1, self.standing.ratio());
        }
    }

    /// Searches again around the best patterns' sizes, for as long as that finds a better one.
    fn refine(&mut self) {
        let job = &self.job;
        let around = |pattern: &Polished| {
            let plan = pattern.within(job.speed, &ratio(1, REFINING_SHARPNESS), 0);
            Some((grids::around(job, &plan, &pattern.main_filler()?)?, pattern.limit.clone()))
        };
        let patterns =
            self.standing.patterns.iter().take(self.with_effort(REFINED_PATTERNS as u64) as usize);
        for start in patterns.map(around).collect::<Vec<_>>() {
            let mut next = start;
            for _ in 0..MAX_REFINEMENTS {
                let Some((table, limit)) = next.take() else { break };
                if *self.standing.limit() == Ratio::Infinite {
                    break;
                }
                let Some(better) = solve_once(job, &table).filter(|found| found.limit > limit)
                else {
                    break;
                };
                let is_known =
                    self.standing.patterns.iter().any(|pattern| pattern.limit == better.limit);
                next = around(&better).filter(|_| !is_known);
                self.standing.consider(job, better);
            }
        }
    }
}
