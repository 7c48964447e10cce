//! The ways to ask for a search, and what each returns. A result never depends on earlier searches.

use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use jamsearch_check::{Counterexample, Ratio, SizeClass};
use jamsearch_sim::number::plain;
use jamsearch_sim::{Policy, Rational, sort};

use crate::family::simplest;
use crate::grid::choice;
use crate::grid::forests::{Forests, solve_once};
use crate::job::{Counters, Job, Statistics};
use crate::lists::Upper;
use crate::lists::evolution::{Outline, outlines_of};
use crate::methods::Search;
use crate::standing::{Goal, Standing};
use crate::tuning::STEPS_TO_PROVE;
use crate::{Effort, Found, Observer, lp, rules};

/// Searches one policy on one class of sizes. Searches at several speeds share its trees, and may
/// run at once from threads outside rayon's pool. No result depends on what ran before.
pub struct Searcher {
    policy: Policy,
    class: SizeClass,
    effort: Effort,
    forests: Forests,
    counters: Counters,
    /// A searcher is released as unwind-safe, and stays so: it only reads this.
    upper: AssertUnwindSafe<Box<UpperAtSpeed>>,
    solver: lp::Solver,
}

type UpperAtSpeed = dyn Fn(&Rational) -> Option<Rational> + Send + Sync;

/// What is asked besides the worst ratio.
#[derive(Clone, Copy, Default)]
struct Request<'a> {
    /// The simplest counterexample within this distance of it.
    simplest: Option<&'a Rational>,
    /// That the search start from these stages.
    start: Option<&'a Counterexample>,
    /// That a list get this many steps for its proof.
    steps: Option<u64>,
    /// That any counterexample will do.
    is_quick: bool,
}

/// Bounds a policy's ratio on some sizes from both sides, at a speed of at least 1. It is a search
/// on that list which may take several times as long for the sake of the upper bound. The sizes
/// are positive, in any order, and there is at least one.
pub fn prove(
    policy: &Policy,
    sizes: &[Rational],
    speed: &Rational,
    observer: &dyn Observer,
) -> Found {
    let mut sizes = sizes.to_vec();
    sort::increasing(&mut sizes);
    sizes.dedup();
    assert!(sizes.first().is_some_and(|size| *size > Rational::ZERO), "sizes must be above 0");
    let searcher = Searcher::new(policy.clone(), SizeClass::List(sizes), Effort::Normal);
    searcher.run(speed, Request { steps: Some(STEPS_TO_PROVE), ..Request::default() }, observer)
}

impl Searcher {
    /// A searcher that has done nothing yet.
    pub fn new(policy: Policy, class: SizeClass, effort: Effort) -> Self {
        let (forests, counters) = Default::default();
        Self {
            policy,
            class,
            effort,
            forests,
            counters,
            upper: AssertUnwindSafe(Box::new(|_| None)),
            solver: lp::with_good_lp,
        }
    }

    /// The same searcher, told a proved upper bound on the ratio at each speed that has one. A
    /// search ends once its limit meets that bound. The bound steers nothing else.
    #[must_use]
    pub fn stopping_at(
        self,
        upper: impl Fn(&Rational) -> Option<Rational> + Send + Sync + 'static,
    ) -> Self {
        Self { upper: AssertUnwindSafe(Box::new(upper)), ..self }
    }

    /// The same searcher with another solver of linear programmes, for the tests of a faulty one.
    #[doc(hidden)]
    #[must_use]
    pub fn with_solver(self, solver: lp::Solver) -> Self {
        Self { solver, ..self }
    }

    /// The work done by all of its searches so far.
    pub fn statistics(&self) -> Statistics {
        self.counters.read()
    }

    /// Finds the worst ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, Request::default(), observer)
    }

    /// As [`Searcher::search`], and around the sizes of `start` too. The result is at least what
    /// the stages of `start` give against this policy at this speed.
    ///
    /// # Errors
    /// If the sizes of `start` are not in the class.
    pub fn search_from(
        &self,
        speed: &Rational,
        start: &Counterexample,
        observer: &dyn Observer,
    ) -> Result<Found, String> {
        let sizes = start.sizes();
        if !self.class.contains(&sizes) {
            let sizes: Vec<String> = sizes.iter().map(plain).collect();
            return Err(format!(
                "its sizes {} are not in the class {}",
                sizes.join(", "),
                self.class
            ));
        }
        Ok(self.run(speed, Request { start: Some(start), ..Request::default() }, observer))
    }

    /// Finds the simplest counterexample whose ratio is within `distance` of the worst found: the
    /// one with the fewest sizes, then the fewest stages, then the smallest numbers.
    pub fn simplest(
        &self,
        speed: &Rational,
        distance: &Rational,
        observer: &dyn Observer,
    ) -> Found {
        self.run(speed, Request { simplest: Some(distance), ..Request::default() }, observer)
    }

    /// The first counterexample that [`Searcher::search`] would find.
    #[doc(hidden)]
    pub fn beat(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, Request { is_quick: true, ..Request::default() }, observer)
    }

    fn run(&self, speed: &Rational, request: Request<'_>, observer: &dyn Observer) -> Found {
        assert!(*speed >= Rational::ONE, "a speed must be at least 1");
        let at_speed = self.policy.at_speed(speed);
        // Trees hold the rules, so only rules that ignore the speed can share them.
        let own_forests = Forests::default();
        let forests =
            if at_speed.as_ref() == Ok(&self.policy) { &self.forests } else { &own_forests };
        let policy = match &self.class {
            SizeClass::List(sizes) => at_speed.and_then(|policy| policy.with_sizes(sizes)),
            _ => at_speed,
        };
        let policy = match policy {
            Ok(policy) => policy,
            Err(cause) => return found(Standing::default(), Some(Upper::Missing(cause)), true),
        };
        // A search that never heard yes is complete.
        let stopped = AtomicBool::new(false);
        let should_stop = || {
            if observer.should_stop() {
                stopped.store(true, Relaxed);
            }
            stopped.load(Relaxed)
        };
        let Self { class, effort, counters, .. } = self;
        let job = Job {
            policy: &policy,
            constants: &rules::constant_sizes(&policy),
            solver: self.solver,
            class,
            speed,
            counters,
            should_stop: &should_stop,
            effort: *effort,
        };
        let goal = match (self.upper.0)(speed) {
            upper if request.is_quick => Goal::Beat(upper),
            // The simplest counterexample may come from any method.
            Some(upper) if request.simplest.is_none() => Goal::Meet(upper),
            _ => Goal::None,
        };
        let mut search = Search::new(job, forests, observer, Standing::new(goal));

        let (given, outlines) =
            request.start.map(|start| replay_start(&job, start)).unwrap_or_default();
        if let Some(claim) = &given {
            search.standing.offer(claim.clone(), claim.ratio.clone());
        }
        let upper = search.on_list(request.steps);
        if upper.is_none() {
            search.on_class(outlines);
        }
        let mut standing = search.standing;
        if !request.is_quick {
            standing.tidy(&job);
        }
        // A pattern with a higher limit may have been checked a little short of the given ratio.
        if let Some(given) = given.filter(|given| given.ratio > *standing.ratio()) {
            standing.best = Some((given.clone(), given.ratio));
        }
        let unconfirmed = standing.unconfirmed();
        if let (Some(distance), Some(best)) = (request.simplest, &standing.best) {
            standing
                .patterns
                .extend(choice::small(&job).iter().filter_map(|table| solve_once(&job, table)));
            standing.best = Some(simplest::near(
                &job,
                best,
                standing.patterns.iter().chain(&standing.best_pattern),
                distance,
            ));
        }
        let is_open = upper.is_none() && !standing.meets_goal();
        let out_of_reach = if is_open { rules::out_of_reach(&policy) } else { None };
        Found { unconfirmed, out_of_reach, ..found(standing, upper, !stopped.load(Relaxed)) }
    }
}

/// What given stages prove against the job's policy, and their sizes with each likely lead.
fn replay_start(job: &Job<'_>, start: &Counterexample) -> (Option<Counterexample>, Vec<Outline>) {
    let sizes = start.sizes();
    // A policy that knows the sizes keeps the list that the file gives it, unless the class is one.
    let listed = if let SizeClass::List(listed) = job.class { listed } else { &sizes };
    let claim = job.policy.with_sizes(listed).ok().and_then(|policy| {
        let claim = Counterexample { policy, speed: job.speed.clone(), ..start.clone() };
        let ratio = claim.replay().ok()?.ratio;
        (ratio > Ratio::ONE).then_some(Counterexample { ratio, ..claim })
    });
    let blocks = start.stages.iter().flat_map(|stage| &stage.blocks);
    let largest_sent = blocks.flat_map(|block| &block.adversary).map(|packets| &packets.size).max();
    (claim, largest_sent.map(|lead| outlines_of(&sizes, lead)).unwrap_or_default())
}

fn found(standing: Standing, upper: Option<Upper>, converged: bool) -> Found {
    let is_exact = upper.as_ref().is_some_and(|upper| upper.meets(standing.ratio()));
    let (upper, binding, no_upper) = match upper {
        Some(Upper::Proved { bound, binding }) => {
            (Some(*bound), if is_exact { None } else { binding }, None)
        }
        Some(Upper::TooLarge(limit)) => {
            (None, None, Some(format!("the list is too large: {limit}")))
        }
        Some(Upper::Missing(cause)) => (None, None, Some(cause)),
        None => (None, None, None),
    };
    Found {
        ratio: standing.ratio().clone(),
        limit: standing.limit().clone(),
        counterexample: standing.best.map(|(claim, _)| claim),
        unconfirmed: None,
        out_of_reach: None,
        upper,
        no_upper,
        feared: binding,
        converged,
    }
}
