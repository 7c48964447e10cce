//! The best result so far. Its limit only ever rises, and holds nothing that a replay has not proved.

use jamsearch_check::{Counterexample, Ratio};
use jamsearch_sim::Rational;
use jamsearch_sim::number::ratio;

use crate::family::one_filler::with_one_filler;
use crate::family::polish::Polished;
use crate::family::stages;
use crate::job::Job;
use crate::tuning::{LEAST_POWER, MOST_PATTERNS, SHARPNESS};

static NOTHING: Ratio = Ratio::ONE;

/// What ends a search before its last method, besides an infinite ratio.
#[derive(Default)]
pub(crate) enum Goal {
    #[default]
    None,
    /// A limit that meets this proved upper bound.
    Meet(Rational),
    /// Any counterexample, unless this proved upper bound says that there is none.
    Beat(Option<Rational>),
}

#[derive(Default)]
pub(crate) struct Standing {
    goal: Goal,
    /// The best counterexample, with its pattern's limit.
    pub(crate) best: Option<(Counterexample, Ratio)>,
    /// Patterns in decreasing order of their limits, of which no two are equal.
    pub(crate) patterns: Vec<Polished>,
    /// The pattern that last improved on the best. Another of the same limit may stand for it above.
    pub(crate) best_pattern: Option<Polished>,
    /// The limits that patterns have promised and their replays have not reached.
    broken_promises: Vec<Ratio>,
    /// How many of those came from earlier methods.
    earlier_promises: usize,
}

impl Standing {
    pub(crate) fn new(goal: Goal) -> Self {
        Self { goal, ..Self::default() }
    }

    pub(crate) fn meets_goal(&self) -> bool {
        match (&self.goal, self.limit()) {
            (Goal::Beat(upper), _) => self.best.is_some() || *upper == Some(Rational::ONE),
            (Goal::Meet(upper), Ratio::Finite(limit)) => limit >= upper,
            _ => *self.ratio() == Ratio::Infinite,
        }
    }

    /// Lets the next method try the promises that this one has broken.
    pub(crate) fn next_method(&mut self) {
        self.earlier_promises = self.broken_promises.len();
    }

    pub(crate) fn limit(&self) -> &Ratio {
        self.best.as_ref().map_or(&NOTHING, |(_, limit)| limit)
    }

    pub(crate) fn ratio(&self) -> &Ratio {
        self.best.as_ref().map_or(&NOTHING, |(claim, _)| &claim.ratio)
    }

    /// The highest promise that no counterexample has kept.
    pub(crate) fn unconfirmed(&self) -> Option<Ratio> {
        self.broken_promises.iter().max().filter(|promised| *promised > self.limit()).cloned()
    }

    /// Keeps a checked counterexample if its limit is the best. An infinite ratio outranks one that
    /// only tends to infinity.
    pub(crate) fn offer(&mut self, claim: Counterexample, limit: Ratio) {
        if limit > *self.limit()
            || self.is_simpler(&limit, claim.sizes().len())
            || claim.ratio == Ratio::Infinite && *self.ratio() != Ratio::Infinite
        {
            self.best = Some((claim, limit));
        }
    }

    /// Whether a pattern with this limit and this many sizes tends to the best one's limit with fewer
    /// sizes, and so reads better. A counterexample that attains its limit is never given up for that.
    fn is_simpler(&self, limit: &Ratio, sizes: usize) -> bool {
        self.best.as_ref().is_some_and(|(best, best_limit)| {
            limit == best_limit && best.ratio != *limit && sizes < best.sizes().len()
        })
    }

    /// Checks a pattern that promises more than the best, or as much with fewer sizes, and keeps it.
    pub(crate) fn consider(&mut self, job: &Job<'_>, pattern: Polished) {
        /// A promise that this many patterns of one method have broken is not tried again.
        const MOST_TRIES: usize = 3;
        let is_infinite = pattern.mix.ratio(job.speed) == Ratio::Infinite;
        let promises_more =
            pattern.limit > *self.limit() || is_infinite && *self.ratio() != Ratio::Infinite;
        let tries = self.broken_promises[self.earlier_promises..]
            .iter()
            .filter(|promised| **promised == pattern.limit)
            .count();
        let is_simpler = self.is_simpler(&pattern.limit, pattern.mix.sizes().len());
        if (promises_more || is_simpler) && tries < MOST_TRIES {
            self.replay(job, &pattern);
        }
        match self.patterns.binary_search_by(|other| pattern.limit.cmp(&other.limit)) {
            Ok(place) if !self.patterns[place].mix.is_plain() && pattern.mix.is_plain() => {
                self.patterns[place] = pattern
            }
            Ok(_) => {}
            Err(place) => self.patterns.insert(place, pattern),
        }
        self.patterns.truncate(MOST_PATTERNS);
    }

    /// Takes needless tiny sizes out of the best counterexample, if its checked ratio does not fall.
    pub(crate) fn tidy(&mut self, job: &Job<'_>) {
        let (Ratio::Finite(limit), Ratio::Finite(checked)) = (self.limit(), self.ratio()) else {
            return;
        };
        let Some(best) = &self.best_pattern else { return };
        if checked == limit || best.limit != *self.limit() || job.must_stop() {
            return;
        }
        let Some(tidy) = with_one_filler(job, best) else { return };
        let grown = tidy.within(job.speed, &(limit - checked), LEAST_POWER);
        if let Some(claim) = stages::counterexample(job, &grown, self.broken_promises.len())
            && claim.ratio >= *self.ratio()
        {
            self.offer(claim, tidy.limit);
        }
    }

    fn replay(&mut self, job: &Job<'_>, pattern: &Polished) {
        let grown = pattern.within(job.speed, &ratio(1, SHARPNESS), LEAST_POWER);
        let broken = self.broken_promises.len();
        match stages::counterexample(job, &grown, broken) {
            Some(claim) if claim.ratio >= grown.ratio(job.speed) => {
                let limit = pattern.limit.clone().max(claim.ratio.clone());
                self.offer(claim, limit);
                self.best_pattern = Some(pattern.clone());
            }
            // The replay has left the pattern, so the pattern's limit says nothing of it.
            short => {
                self.broken_promises.push(pattern.limit.clone());
                let as_found = (grown != pattern.mix)
                    .then(|| stages::counterexample(job, &pattern.mix, broken));
                for claim in short.into_iter().chain(as_found.flatten()) {
                    let ratio = claim.ratio.clone();
                    self.offer(claim, ratio);
                }
            }
        }
    }
}
