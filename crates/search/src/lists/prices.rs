//! Finds the least ratio at which a list's prices pass, by row generation.
//!
//! Each failed test adds a [row](super::rows), and rows that no prices obey add a cut. Cuts only
//! accumulate, and the ratio rises just as far as they force it to, unless the prices never settle.

use std::collections::hash_map::Entry;

use jamsearch_check::Ratio;
use jamsearch_check::upper::parts::{Budget, Choices, Flaw, Graph, Prices, State};
use jamsearch_check::upper::{MAX_ROWS, Unfinished, follows};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational, sort};
use rustc_hash::FxHashMap;

use super::restricted::{self, Limits};
use super::rows::{Cut, Evidence, Row, Vector};
use crate::job::Job;
use crate::lp::simplex::{Solution, minimise};
use crate::tuning::{
    FIRST_NUDGE, MOST_PER_SET, MOST_WAYS_TO_IDLING, SHORT_BLOCK, STEPS_PER_COMPARISON,
    STEPS_PER_ENTRY,
};

/// What prices are sought for.
pub(super) enum Purpose {
    /// An upper bound, on the graphs of the check.
    Proof { across_faults: bool, states: Vec<State> },
    /// A lower bound. Unless it `uses_idling`, idling ends a path and is no flaw.
    Attack { limits: Limits, uses_idling: bool },
}

/// How listing the prices at one ratio ended.
enum Listing {
    Complete(Vec<Vector>),
    Cut(Cut),
    TooLong,
}

/// The search for prices on one list. Whatever ends it, its cuts stay valid.
pub(super) struct Finder<'a> {
    job: Job<'a>,
    pub(super) choices: Choices,
    purpose: Purpose,
    /// The whole sizes, which are the prices of the last round.
    sizes: Vector,
    /// r: the ratio less 1.
    pub(super) excess: Rational,
    pub(super) evidence: Vec<Evidence>,
    pub(super) cuts: Vec<Cut>,
    /// For a set of full sizes, the graph within some limits, or with none that of the proof.
    graphs: FxHashMap<(u64, Option<Limits>), Graph>,
    /// The sets for which some prices have passed. They still do at a higher r, and for more sizes.
    passed: FxHashMap<Vector, Vec<u64>>,
}

impl<'a> Finder<'a> {
    /// A finder that tries no ratio below 1 + `excess`.
    pub(super) fn new(job: Job<'a>, choices: Choices, purpose: Purpose, excess: Rational) -> Self {
        let sizes = choices.sizes().iter().map(|&size| size.into()).collect();
        let (evidence, cuts, graphs, passed) = Default::default();
        Self { job, choices, purpose, sizes, excess, evidence, cuts, graphs, passed }
    }

    /// Prices that serve these sets of full sizes in the last round, and with `closed` in every
    /// round before. `None` if no ratio is enough.
    pub(super) fn settle(
        &mut self,
        sets: &[u64],
        closed: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Vector>>, Unfinished> {
        let most = (MOST_PER_SET * sets.len().max(self.sizes.len().pow(2))).min(MAX_ROWS);
        let mut nudge = ratio(1, FIRST_NUDGE);
        loop {
            let never_settles = match self.list_prices(sets, closed, most, budget)? {
                Listing::Complete(listed) => return Ok(Some(listed)),
                Listing::TooLong => true,
                Listing::Cut(cut) => {
                    let ratio = cut.ratio.clone();
                    self.cuts.push(cut);
                    let Ratio::Finite(ratio) = ratio else { return Ok(None) };
                    self.excess = (ratio - Rational::ONE).max(std::mem::take(&mut self.excess));
                    self.cuts.len().is_multiple_of(most)
                }
            };
            if never_settles {
                self.excess = Rational::simplest_in(
                    &self.excess + &nudge / Integer::from(2),
                    &self.excess + &nudge,
                );
                nudge *= Rational::from(4);
            }
        }
    }

    /// Up to `most` prices at the current ratio.
    fn list_prices(
        &mut self,
        sets: &[u64],
        closed: bool,
        most: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Listing, Unfinished> {
        let mut listed = vec![self.sizes.clone()];
        let mut next = 0;
        while next < listed.len() && (closed || next == 0) {
            let upper = listed[next].clone();
            for &full in sets {
                // Ever lower prices might never end, so those that are listed have the first try.
                if closed && self.is_served(&listed, &upper, full, budget)? {
                    continue;
                }
                match self.lowest_passing(&upper, full, budget)? {
                    Ok(lower) if listed.contains(&lower) => {}
                    Ok(lower) => listed.push(lower),
                    Err(cut) => return Ok(Listing::Cut(cut)),
                }
            }
            if listed.len() > most {
                return Ok(Listing::TooLong);
            }
            next += 1;
        }
        Ok(Listing::Complete(listed))
    }

    /// Whether some listed prices follow `upper` and pass.
    fn is_served(
        &mut self,
        listed: &[Vector],
        upper: &Vector,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Unfinished> {
        budget.spend(STEPS_PER_COMPARISON * listed.len())?;
        let followers: Vec<&Vector> =
            listed.iter().filter(|lower| follows(lower, upper, full)).collect();
        if followers.iter().any(|lower| self.has_passed(lower, full)) {
            return Ok(true);
        }
        for lower in followers.into_iter().rev() {
            let mut rows = self
                .evidence
                .iter()
                .filter(|evidence| evidence.full == full)
                .map(|evidence| &evidence.row);
            budget.spend(STEPS_PER_ENTRY * rows.clone().count())?;
            if rows.all(|row| row.gain(lower) <= &row.work * &self.excess)
                && self.passes(lower, full, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tests some prices, and keeps what that shows.
    fn passes(
        &mut self,
        prices: &Vector,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Unfinished> {
        match self.test(prices, full, budget)? {
            None => self.passed.entry(prices.clone()).or_default().push(full),
            Some(Flaw::Unpaid(cycles)) => {
                for cycle in cycles {
                    budget.ask()?;
                    self.note(Flaw::Unpaid(vec![cycle]), prices, full);
                }
            }
            Some(flaw) => self.note(flaw, prices, full),
        }
        Ok(self.has_passed(prices, full))
    }

    fn has_passed(&self, prices: &Vector, full: u64) -> bool {
        prices.iter().all(Rational::is_zero)
            || self
                .passed
                .get(prices)
                .is_some_and(|sets| sets.iter().any(|fewer| fewer & !full == 0))
    }

    /// The lowest prices that follow `upper` and pass, or the cut that shows that there are none.
    fn lowest_passing(
        &mut self,
        upper: &Vector,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Vector, Cut>, Unfinished> {
        loop {
            let prices = match self.lowest_obeying(upper, full, budget)? {
                Ok(prices) => prices,
                Err(cut) => return Ok(Err(cut)),
            };
            // A failed test adds a row, so the next prices differ.
            if self.has_passed(&prices, full) || self.passes(&prices, full, budget)? {
                return Ok(Ok(prices));
            }
        }
    }

    /// The first flaw of some prices. Narrow graphs and short blocks show most flaws, so they go first.
    fn test(
        &mut self,
        each: &Vector,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Flaw>, Unfinished> {
        let speed = self.job.speed;
        let prices = Prices { each, excess: &self.excess, speed };
        let short = work_of(self.choices.sizes(), speed, SHORT_BLOCK);
        let narrow = Limits { kinds: 2, stocks: 1, horizon: short };
        let (first, last, uses_idling) = match self.purpose {
            Purpose::Proof { .. } => (narrow, None, true),
            Purpose::Attack { limits, uses_idling } => {
                (if limits.stocks == 1 { limits } else { narrow }, Some(limits), uses_idling)
            }
        };
        for (limits, horizon) in [(Some(first), short), (last, i64::MAX)] {
            let graph = match self.graphs.entry((full, limits)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(match (limits, &self.purpose) {
                    (Some(limits), _) | (None, &Purpose::Attack { limits, .. }) => {
                        limits.graph(&mut self.choices, full, budget)?
                    }
                    (None, Purpose::Proof { across_faults, states }) => {
                        Graph::of_proof(&mut self.choices, states, full, *across_faults, budget)?
                    }
                }),
            };
            self.job.counters.priced(graph.extent());
            let flaw = match (limits, graph.idles().next()) {
                (None, _) => graph.flaw(prices, budget)?,
                // With no size full, idling is no attack, and only says that prices must be 0.
                (_, Some((_, pending))) if uses_idling || full == 0 => Some(Flaw::Idles(pending)),
                (Some(own), _) => {
                    restricted::unpaid(graph, prices, horizon.min(own.horizon), budget)?
                }
            };
            if flaw.is_some() {
                return Ok(flaw);
            }
        }
        Ok(None)
    }

    /// Keeps a flaw of these prices, with the row that rules it out.
    fn note(&mut self, flaw: Flaw, prices: &Vector, full: u64) {
        // In a proof no prices but 0 pass where the policy idles, whatever it takes to get there.
        let mut ways = Vec::new();
        if let (Flaw::Idles(_), Purpose::Attack { .. }) = (&flaw, &self.purpose) {
            let idling =
                self.graphs.iter().filter(|(key, x)| key.0 == full && x.idles().next().is_some());
            if let Some((_, graph)) = idling.min_by_key(|((_, limits), _)| limits.map(|x| x.stocks))
            {
                ways = restricted::ways_to_idling(graph, MOST_WAYS_TO_IDLING);
            }
        }
        let row = Row::against(&flaw, prices, &self.sizes, self.job.speed, ways.first());
        self.evidence.push(Evidence { full, flaw, ways, row });
    }

    /// The lowest prices that follow `upper` and obey the cuts and the set's rows so far.
    fn lowest_obeying(
        &self,
        upper: &Vector,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Vector, Cut>, Unfinished> {
        let is_full = |size: &usize| full >> size & 1 == 1;
        let (fixed, free): (Vec<usize>, Vec<usize>) = (0..upper.len()).partition(is_full);
        // Cuts come first, as they stand for earlier stages.
        let cuts = self.cuts.iter().map(|cut| (&cut.row, cut.sources.clone()));
        let own = self.evidence.iter().enumerate().filter(|(_, evidence)| evidence.full == full);
        let rows: Vec<_> = cuts.chain(own.map(|(i, evidence)| (&evidence.row, vec![i]))).collect();

        let over_free = |(Row { gained, work }, _): &(&Row, _)| {
            let bound =
                fixed.iter().fold(work * &self.excess, |bound, i| bound - &gained[*i] * &upper[*i]);
            free.iter().map(|size| gained[*size].clone()).chain([bound]).collect::<Vec<_>>()
        };
        let at_most = |size: &usize| {
            let only = free.iter().map(|other| Rational::from(u8::from(other == size)));
            only.chain([upper[*size].clone()]).collect()
        };
        let programme: Vec<_> =
            rows.iter().map(over_free).chain(free.iter().map(at_most)).collect();
        budget.spend(STEPS_PER_ENTRY * programme.len() * (free.len() + 1))?;
        let costs: Vector = free.iter().map(|size| Rational::ONE / &self.sizes[*size]).collect();
        match self.job.counters.in_lp(|| minimise(&costs, programme)) {
            Solution::Optimal { x, .. } => {
                let mut prices = upper.clone();
                for (size, price) in free.into_iter().zip(x) {
                    prices[size] = price;
                }
                Ok(Ok(prices))
            }
            Solution::Infeasible(mut weights) => {
                sort::increasing(&mut weights);
                let weighted =
                    weights.iter().filter_map(|(i, weight)| Some((rows.get(*i)?, weight)));
                Ok(Err(Cut::summing(&self.sizes, weighted, &free)))
            }
            Solution::Unsolved => {
                Err(Unfinished::TooLarge("a linear programme did not end".into()))
            }
        }
    }
}

/// The policy's work while the adversary sends this many of the largest size.
pub(super) fn work_of(sizes: &[i64], speed: &Rational, packets: i64) -> i64 {
    let largest = sizes.iter().max().copied().unwrap_or(0);
    i64::try_from((speed * Integer::from(largest * packets)).ceil()).unwrap_or(i64::MAX)
}

/// Every set of this many sizes as a mask, the smaller sets first.
pub(super) fn all_sets(sizes: usize) -> Vec<u64> {
    let mut sets: Vec<u64> = (0..1 << sizes).collect();
    sort::by_key(&mut sets, |set| set.count_ones());
    sets
}
