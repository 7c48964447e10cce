//! The search at one speed: its methods in order, the cheap ones first.
//!
//! Grids are wide, but made for one kind of block. Short lists are narrow, but hold every kind. Every
//! policy gets all of both, unless the result meets the [`Standing`]'s goal on the way.

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::number::ratio;

use crate::Observer;
use crate::family::mix::Mix;
use crate::family::polish::Polished;
use crate::grid::choice;
use crate::grid::forests::{Forests, solve_once};
use crate::grid::table::Table;
use crate::job::Job;
use crate::lists::evolution::{Evolution, Outline, outline};
use crate::lists::{Upper, both_sides};
use crate::standing::Standing;
use crate::tuning::{
    EVOLUTION_STEPS, HIGH_EFFORT, MAX_REFINEMENTS, PARTS_FOR_LISTS, REFINED_PATTERNS,
    REFINING_SHARPNESS, STEPS_ON_A_LIST,
};

pub(crate) struct Search<'a> {
    job: Job<'a>,
    forests: &'a Forests,
    observer: &'a dyn Observer,
    pub(crate) standing: Standing,
    /// The mixes that have been refined.
    refined: Vec<Mix>,
    /// The tables that have been solved, and those that are known.
    tables: (usize, usize),
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        job: Job<'a>,
        forests: &'a Forests,
        observer: &'a dyn Observer,
        standing: Standing,
    ) -> Self {
        Self { job, forests, observer, standing, refined: Vec::new(), tables: (0, 0) }
    }

    fn with_effort(&self, steps: u64) -> u64 {
        if self.job.is_high() { HIGH_EFFORT * steps } else { steps }
    }

    fn is_over(&self) -> bool {
        self.standing.meets_goal() || self.job.must_stop()
    }

    /// Searches a list of sizes from both sides, with `steps` for the proof or else the usual ones.
    pub(crate) fn on_list(&mut self, steps: Option<u64>) -> Option<Upper> {
        let SizeClass::List(sizes) = self.job.class else { return None };
        let steps = steps.unwrap_or(self.with_effort(STEPS_ON_A_LIST));
        let upper = both_sides(&self.job, sizes, steps, &mut self.standing);
        self.observer.progress(1, 2, self.standing.ratio());
        // Trees take runs of filler in one step, so they reach lists that are too large for a graph.
        if !upper.meets(self.standing.ratio()) {
            self.solve(&choice::of_list(&self.job, sizes));
        }
        Some(upper)
    }

    /// Searches a class of sizes. `starts` are patterns from the user.
    pub(crate) fn on_class(&mut self, starts: Vec<Outline>) {
        let mut evolution = Evolution::new(self.job);
        let [quick, crowded, main, finest] = choice::rounds(&self.job);
        let is_high = self.job.is_high();
        let mut has_pattern = self.solve_and_refine(&quick);
        if !has_pattern || is_high {
            has_pattern |= self.solve_and_refine(&crowded);
        }
        // Where those find nothing, lists give the first result sooner than large grids.
        if self.standing.best.is_none() {
            evolution.first_generation(&mut self.standing);
        }
        has_pattern |= self.solve_and_refine(&main);
        if !has_pattern || is_high {
            self.solve_and_refine(&finest);
        }
        evolution.first_generation(&mut self.standing);
        for start in starts {
            evolution.start_from(self.standing.limit(), start);
        }
        if !self.is_over() {
            let best = self.standing.patterns.first().map(|best| &best.mix);
            self.solve(&choice::further(&self.job, best));
        }
        Evolution::slower_generation(self.job, &mut self.standing);
        self.refine();
        self.evolve(evolution);
    }

    /// Takes turns: refinement lengthens a pattern's chain of sizes, and lists vary its blocks.
    fn evolve(&mut self, mut evolution: Evolution<'_>) {
        let steps = self.with_effort(EVOLUTION_STEPS);
        let Self { observer, tables: (tables, _), .. } = *self;
        let tell = |done: u64, standing: &Standing| {
            let parts = (done * PARTS_FOR_LISTS as u64 / steps) as usize;
            observer.progress(tables + parts, tables + PARTS_FOR_LISTS + 1, standing.ratio());
        };
        for steps in [steps / 2, steps] {
            if self.is_over() {
                return;
            }
            for pattern in self.standing.patterns.iter().take(REFINED_PATTERNS) {
                if let Some(start) = outline(&self.job, pattern) {
                    evolution.start_from(&pattern.limit, start);
                }
            }
            evolution.advance(steps, &mut self.standing, &tell);
            self.refine();
        }
    }

    fn solve_and_refine(&mut self, tables: &[Table]) -> bool {
        let has_pattern = self.solve(tables);
        self.refine();
        has_pattern
    }

    /// Says whether a table gave a pattern.
    fn solve(&mut self, tables: &[Table]) -> bool {
        let mut has_pattern = false;
        self.tables.1 += tables.len();
        for table in tables {
            if self.is_over() {
                break;
            }
            if let Some(pattern) = self.forests.solve(&self.job, table) {
                has_pattern = true;
                self.standing.consider(&self.job, pattern);
            }
            self.tables.0 += 1;
            let (done, known) = self.tables;
            self.observer.progress(done, known + PARTS_FOR_LISTS + 1, self.standing.ratio());
        }
        self.standing.next_method();
        has_pattern
    }

    /// Searches again around the best patterns' sizes, for as long as that finds a better one.
    fn refine(&mut self) {
        if self.is_over() {
            return;
        }
        let job = self.job;
        let around = |pattern: &Polished, refined: &mut Vec<_>| {
            if refined.contains(&pattern.mix) {
                return None;
            }
            refined.push(pattern.mix.clone());
            let mix = pattern.within(job.speed, &ratio(1, REFINING_SHARPNESS), 0);
            Some((choice::around(&job, &mix, &pattern.main_filler()?)?, pattern.limit.clone()))
        };
        let wanted = self.with_effort(REFINED_PATTERNS as u64) as usize;
        let best = self.standing.patterns.iter().take(wanted);
        for mut next in Vec::from_iter(best.map(|pattern| around(pattern, &mut self.refined))) {
            for _ in 0..MAX_REFINEMENTS {
                let Some((table, limit)) = next.take() else { break };
                if self.is_over() || *self.standing.limit() == Ratio::Infinite {
                    break;
                }
                let Some(better) = solve_once(&job, &table).filter(|found| found.limit > limit)
                else {
                    break;
                };
                if self.standing.patterns.iter().all(|pattern| pattern.limit != better.limit) {
                    next = around(&better, &mut self.refined);
                }
                self.standing.consider(&job, better);
            }
        }
        self.standing.next_method();
    }
}
