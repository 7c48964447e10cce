//! The stages of one search. Each ends by proving its best candidates, so a stop loses little.
//!
//! Work is split in a fixed way, each part has its own random numbers and its own count of steps, and
//! results are merged in order. So the result does not depend on the number of threads.

use jamsearch_check::random::Random;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Rational, sort};
use rayon::prelude::*;

use super::candidate::Candidate;
use super::exact::Prover;
use super::gradient::Climber;
use super::walk::Walk;
use super::{programme, start};
use crate::Observer;
use crate::floats::{AllowedSizes, Space};
use crate::stop::Stop;
use crate::tuning::randomised::{
    FINALISTS, FIRST_POLISH, FREE_POLISH, GAIN_OF_SUBDIVIDING, HOPELESS, LEAST_GAIN, LONG_POLISH,
    LONG_TRIAL, MAX_SUBDIVIDED, NARROW_LAWS, POLISH, PROMISING, SECOND_ROUND, SMALL_LOSS, Schedule,
    WALK_STEPS, WALK_STEPS_ON_A_LIST, WALKS, WIDE_LAWS,
};

/// The starts, two rounds of the walks, and the candidates with many sizes.
const STAGES: usize = 4;

/// One search.
pub(super) struct Search<'a> {
    pub(super) class: &'a SizeClass,
    pub(super) speed: &'a Rational,
    pub(super) space: &'a Space,
    /// The multiple of the walks' usual budget.
    pub(super) effort: usize,
    /// A proved upper bound, at which the search ends.
    pub(super) upper: Option<Rational>,
    /// Whether it ends with its first certificate.
    pub(super) takes_any: bool,
    pub(super) stop: &'a Stop<'a>,
    pub(super) observer: &'a dyn Observer,
}

/// The best certificate so far.
#[derive(Default)]
struct Best {
    claim: Option<Random>,
    /// The loss of the candidate that it was made from, which a later one must beat.
    loss: f64,
}

impl Best {
    fn ratio(&self) -> Rational {
        self.claim.as_ref().map_or(Rational::ONE, |claim| claim.ratio.clone())
    }
}

impl<'a> Search<'a> {
    pub(super) fn run(&self) -> Option<Random> {
        let mut best = Best::default();
        if self.has_enough(&best) {
            return None;
        }
        let (counts, steps) = match &self.space.sizes {
            AllowedSizes::Listed(list) => {
                (2..(2 + WALKS).min(list.len() + 1), WALK_STEPS_ON_A_LIST)
            }
            _ => (2..2 + WALKS, WALK_STEPS),
        };
        let steps = steps * self.effort;
        let polish = if self.space.allows_any() { &FREE_POLISH } else { &POLISH };
        let mut walks: Vec<Walk> = counts
            .into_par_iter()
            .filter_map(|count| Walk::new(self.climber(), count, steps))
            .collect();
        self.finish(leaders(&mut walks, 1), &FIRST_POLISH, &mut best);
        if self.ends_after(1, &best) {
            return best.claim;
        }

        walks.par_iter_mut().for_each(|walk| walk.run(steps));
        let mut candidates = leaders(&mut walks, 2 * FINALISTS);
        candidates.extend(start::exponential(self.space));
        self.finish(candidates, polish, &mut best);
        if self.ends_after(2, &best) {
            return best.claim;
        }

        walks.truncate(FINALISTS);
        walks.par_iter_mut().for_each(|walk| walk.run(SECOND_ROUND * steps));
        let leader = self.finish(leaders(&mut walks, FINALISTS), polish, &mut best);
        if self.ends_after(3, &best) {
            return best.claim;
        }

        if self.space.sizes_move() {
            if let Some(leader) = leader {
                self.subdivide(leader, &mut best);
            }
            self.try_power_laws(&mut best);
        }
        self.observer.progress(STAGES, STAGES, &Ratio::Finite(best.ratio()));
        best.claim
    }

    fn climber(&self) -> Climber<'a> {
        Climber::new(self.space, self.stop)
    }

    /// Reports the stages that are done, and tells whether to leave out the rest.
    fn ends_after(&self, stages: usize, best: &Best) -> bool {
        self.observer.progress(stages, STAGES, &Ratio::Finite(best.ratio()));
        self.has_enough(best) || self.stop.is_due()
    }

    fn has_enough(&self, best: &Best) -> bool {
        self.takes_any && best.claim.is_some()
            || self.upper.as_ref().is_some_and(|upper| best.ratio() >= *upper)
    }

    /// Polishes the candidates, and proves the highest that gains and that the check can follow.
    /// Returns the highest.
    fn finish(
        &self,
        candidates: Vec<Candidate>,
        schedule: &Schedule,
        best: &mut Best,
    ) -> Option<Candidate> {
        let polish = |candidate: Candidate| {
            let polished = self.climber().climb(candidate.clone(), schedule);
            // An ascent begins with large steps, so one that is stopped may end below its start.
            if self.stop.was_seen() { polished.better(candidate) } else { polished }
        };
        let mut polished: Vec<Candidate> = candidates.into_par_iter().map(polish).collect();
        sort::by(&mut polished, |a, b| b.point.loss.total_cmp(&a.point.loss));
        let to_beat = best.loss * (1.0 + LEAST_GAIN);
        for candidate in polished.iter().take_while(|candidate| candidate.point.loss > to_beat) {
            if let Some((claim, loss)) = self.prove(candidate.clone()) {
                if loss > to_beat && claim.ratio > best.ratio() {
                    *best = Best { claim: Some(claim), loss };
                }
                break;
            }
            if self.stop.is_due() {
                break;
            }
        }
        polished.into_iter().next()
    }

    fn prove(&self, mut candidate: Candidate) -> Option<(Random, f64)> {
        candidate.prune();
        let refined = programme::refine(self.space, candidate, self.stop)?;
        let prover = Prover { class: self.class, speed: self.speed, space: self.space };
        Some((prover.prove(&refined)?, refined.point.loss))
    }

    /// Doubles the number of sizes for as long as that gains, since the best sizes may be a continuum.
    fn subdivide(&self, mut coarse: Candidate, best: &mut Best) {
        while coarse.point.loss > 0.0
            && 2 * coarse.point.sizes.len() <= MAX_SUBDIVIDED
            && !self.stop.is_due()
        {
            let to_beat = coarse.point.loss * (1.0 + GAIN_OF_SUBDIVIDING);
            match self.finish(vec![start::subdivided(self.space, &coarse)], &FREE_POLISH, best) {
                Some(finer) if finer.point.loss > to_beat => coarse = finer,
                _ => return,
            }
        }
    }

    /// Tries narrow power laws, and wide ones where the loss stays near 0.
    fn try_power_laws(&self, best: &mut Best) {
        if self.has_enough(best) || self.stop.is_due() {
            return;
        }
        let trial =
            |law| Some(self.climber().climb(start::power_law(self.space, law)?, &LONG_TRIAL));
        let mut narrow: Vec<Candidate> = NARROW_LAWS.par_iter().filter_map(trial).collect();
        let least = if best.loss > SMALL_LOSS { PROMISING * best.loss } else { -2.0 * HOPELESS };
        narrow.retain(|candidate| candidate.point.loss > least);
        let Some(leader) = self.finish(narrow, &LONG_POLISH, best) else { return };
        if leader.point.loss < -HOPELESS
            || best.loss > SMALL_LOSS
            || self.has_enough(best)
            || self.stop.is_due()
        {
            return;
        }
        let wide = WIDE_LAWS.iter().filter_map(|law| start::power_law(self.space, law));
        self.finish(wide.collect(), &LONG_POLISH, best);
    }
}

/// Sorts the walks from the best, and gives the candidates of the first `count`.
fn leaders(walks: &mut [Walk], count: usize) -> Vec<Candidate> {
    sort::by(walks, |a, b| b.best.merit().total_cmp(&a.best.merit()));
    walks.iter().take(count).map(|walk| walk.best.clone()).collect()
}
