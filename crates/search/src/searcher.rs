//! The search at one speed: tables, then refinement, with each improvement checked at once.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jamsearch_check::{Counterexample, Ratio, SizeClass};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};
use rustc_hash::FxHashMap;

use crate::job::{Counters, Job, Statistics};
use crate::polish::{Polished, polish};
use crate::table::{Stops, Table};
use crate::tree::{self, Forest};
use crate::{Effort, Found, Observer, grids, mix, simplest, stages};

/// The counterexample comes within one part in this many of its pattern's limit.
const SHARPNESS: u32 = 10_000_000;
/// Refinement starts from a plan this near its limit: near enough to stand on the same side of
/// the curve's jumps, in numbers that stay small.
const REFINING_SHARPNESS: u32 = 100_000;
const MAX_REFINEMENTS: usize = 12;
/// Keeping to a class of sizes may branch for about as long as pricing this many moves takes.
const BRANCHING_MOVES: usize = 300_000_000;
/// Trees are kept for other speeds until they hold this many moves, of 8 bytes each.
const MAX_KEPT_MOVES: usize = 24_000_000;

static NOTHING: Ratio = Ratio::ONE;

/// Holds `None` if the search that was growing the trees was stopped.
type Slot = Arc<OnceLock<Option<Box<dyn Forest>>>>;

/// Searches one policy on one class of sizes. Searches at several speeds share its trees, and may
/// run at once from threads outside rayon's pool. No result depends on what ran before.
pub struct Searcher {
    policy: Policy,
    class: SizeClass,
    effort: Effort,
    forests: Mutex<FxHashMap<Table, Slot>>,
    counters: Counters,
}

/// The best checked result so far, and the patterns behind it.
#[derive(Default)]
pub(crate) struct Standing {
    best: Option<(Counterexample, Ratio)>,
    pub(crate) patterns: Vec<Polished>,
}

impl Standing {
    fn limit(&self) -> &Ratio {
        self.best.as_ref().map_or(&NOTHING, |(_, limit)| limit)
    }

    fn ratio(&self) -> &Ratio {
        self.best.as_ref().map_or(&NOTHING, |(claim, _)| &claim.ratio)
    }

    /// Checks a pattern that promises more than the best, and keeps it.
    fn consider(&mut self, job: &Job<'_>, pattern: Polished) {
        // A ratio that is infinite outranks one that only tends to infinity.
        let infinite = pattern.plan.ratio(job.speed) == Ratio::Infinite;
        if pattern.limit > *self.limit() || infinite {
            let grown = pattern.within(job.speed, &ratio(1, SHARPNESS));
            let claim = match stages::counterexample(job, &grown) {
                Some(claim) if claim.ratio >= grown.ratio(job.speed) => {
                    Some((pattern.limit.clone().max(claim.ratio.clone()), claim))
                }
                // The replay has left the pattern, so the pattern's limit says nothing of it.
                short => {
                    let claims =
                        short.into_iter().chain(stages::counterexample(job, &pattern.plan));
                    claims.map(|claim| (claim.ratio.clone(), claim)).max_by(|a, b| a.0.cmp(&b.0))
                }
            };
            if let Some((limit, claim)) = claim
                && (limit > *self.limit() || claim.ratio == Ratio::Infinite)
            {
                self.best = Some((claim, limit));
            }
        }
        self.patterns.push(pattern);
    }
}

impl Searcher {
    /// A searcher that has done nothing yet.
    pub fn new(policy: Policy, class: SizeClass, effort: Effort) -> Self {
        Self { policy, class, effort, forests: Mutex::default(), counters: Counters::default() }
    }

    /// The work done by all of its searches so far.
    pub fn statistics(&self) -> Statistics {
        self.counters.read()
    }

    /// Finds the worst ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, None, observer)
    }

    /// Finds the simplest counterexample whose ratio is within `distance` of the worst found: the
    /// one with the fewest sizes, then the fewest stages, then the smallest numbers.
    pub fn simplest(
        &self,
        speed: &Rational,
        distance: &Rational,
        observer: &dyn Observer,
    ) -> Found {
        self.run(speed, Some(distance), observer)
    }

    fn run(&self, speed: &Rational, distance: Option<&Rational>, observer: &dyn Observer) -> Found {
        assert!(*speed >= Rational::ONE, "a speed must be at least 1");
        let job = Job {
            policy: &self.policy,
            class: &self.class,
            speed,
            counters: &self.counters,
            should_stop: &|| observer.should_stop(),
            stopped: AtomicBool::new(false),
        };
        let mut standing = self.explore(&job, observer);
        let promised = standing.patterns.iter().map(|pattern| &pattern.limit).max();
        let unconfirmed = promised.filter(|promised| *promised > standing.limit()).cloned();
        if let (Some(distance), Some(best)) = (distance, &standing.best) {
            standing.patterns.extend(
                grids::small(&job).iter().filter_map(|table| self.solve(&job, table, false)),
            );
            standing.best = Some(simplest::near(&job, best, &standing.patterns, distance));
        }
        Found {
            ratio: standing.ratio().clone(),
            limit: standing.limit().clone(),
            counterexample: standing.best.map(|(claim, _)| claim),
            unconfirmed,
            converged: !job.stopped.into_inner(),
        }
    }

    fn explore(&self, job: &Job<'_>, observer: &dyn Observer) -> Standing {
        let mut standing = Standing::default();
        let mut done = 0;
        for round in grids::rounds(job, self.effort) {
            // One more step stands for the refinement.
            let total = done + round.len() + 1;
            for table in &round {
                if *standing.ratio() == Ratio::Infinite {
                    return standing;
                }
                // Marks are set for one speed, so such trees are of no use to another.
                let keep = !matches!(&table.stops, Stops::Marks(marks) if !marks.is_empty());
                if let Some(pattern) = self.solve(job, table, keep) {
                    standing.consider(job, pattern);
                }
                done += 1;
                observer.progress(done, total, standing.ratio());
            }
            if standing.best.is_some() {
                break;
            }
        }
        self.refine(job, &mut standing);
        standing
    }

    /// Searches again around the best patterns' sizes, for as long as that finds a better one.
    fn refine(&self, job: &Job<'_>, standing: &mut Standing) {
        let mut starts: Vec<usize> = (0..standing.patterns.len()).collect();
        starts.sort_by(|a, b| standing.patterns[*b].limit.cmp(&standing.patterns[*a].limit));
        starts.dedup_by_key(|i| &standing.patterns[*i].limit);
        for mut from in starts.into_iter().take(if self.effort == Effort::High { 6 } else { 2 }) {
            for _ in 0..MAX_REFINEMENTS {
                let start = &standing.patterns[from];
                if *standing.limit() == Ratio::Infinite {
                    return;
                }
                let table = grids::around(
                    job,
                    self.effort,
                    &start.within(job.speed, &ratio(1, REFINING_SHARPNESS)),
                );
                let found = table.and_then(|table| self.solve(job, &table, false));
                let Some(better) = found.filter(|found| found.limit > start.limit) else { break };
                let known = standing.patterns.iter().any(|pattern| pattern.limit == better.limit);
                from = standing.patterns.len();
                standing.consider(job, better);
                if known {
                    break;
                }
            }
        }
    }

    fn solve(&self, job: &Job<'_>, table: &Table, keep: bool) -> Option<Polished> {
        if job.must_stop() {
            return None;
        }
        let slot = if keep { self.slot(table) } else { Slot::default() };
        let Some(forest) = slot.get_or_init(|| tree::grow(job, table)) else {
            return self.solve(job, table, false);
        };
        let (nodes, moves) = forest.size();
        let rounds = (BRANCHING_MOVES / (moves + 16 * nodes + 1)).clamp(24, 400);
        let max_rounds = if self.effort == Effort::High { 4 * rounds } else { rounds };
        Some(polish(job, mix::best_in_class(job, table, forest.as_ref(), max_rounds)?))
    }

    fn slot(&self, table: &Table) -> Slot {
        let mut forests = self.forests.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(slot) = forests.get(table) {
            return slot.clone();
        }
        let sizes =
            forests.values().filter_map(|slot| slot.get()?.as_ref()).map(|forest| forest.size());
        if sizes.map(|(nodes, moves)| 12 * nodes + moves).sum::<usize>() > MAX_KEPT_MOVES {
            return Slot::default();
        }
        forests.entry(table.clone()).or_default().clone()
    }
}
