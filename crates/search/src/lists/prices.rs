//! Finds the least ratio at which a list's prices pass, by generating rows.
//!
//! A failed test gives a *row* a·V ≤ b·r for its set of full sizes: a counts what the adversary
//! sends less what the policy completes, and b is the policy's work. If no prices V that follow
//! some listed U obey a set's rows, a sum of them is a *cut*, which all prices must obey. Cuts only
//! accumulate, and r rises just as far as they force it to, unless the prices never settle.

use std::collections::hash_map::Entry;

use jamsearch_check::Ratio;
use jamsearch_check::upper::parts::{
    Budget, Choices, Decision, Flaw, Graph, Prices, Purpose, Scope,
};
use jamsearch_check::upper::{MAX_ROWS, Unfinished, follows};
use jamsearch_sim::number::{ratio, smallest_integers};
use jamsearch_sim::{Integer, Rational};
use rustc_hash::FxHashMap;

use crate::job::Job;
use crate::simplex::{Solution, minimise};

/// A cycle must have something to spare, so its row asks for one part in this many more.
const CYCLE_MARGIN: u32 = 1000;
/// Against a policy that idles in mid-block, the block goes on for this many leads.
pub(super) const IDLE_LEADS: u64 = 1 << 30;
/// Short blocks are tried first: up to this many of the largest size, times the speed.
const SHORT_BLOCK: i64 = 2;
/// An entry of a linear programme costs about as much as this many steps on a graph.
const STEPS_PER_ENTRY: usize = 100;
/// And comparing two rows of prices this many.
const STEPS_PER_COMPARISON: usize = 6;
/// More than this many rows of prices, or cuts, for each set of full sizes are taken for a sequence
/// that tends to a limit and never ends.
const MOST_PER_SET: usize = 6;
/// The ratio is then raised by one part in this many, and by four times as much each further time.
const FIRST_NUDGE: u32 = 1000;

/// A price for each size.
pub(super) type Vector = Vec<Rational>;

/// The inequality `gained·V ≤ work·r`.
#[derive(Clone)]
struct Row {
    gained: Vec<Rational>,
    work: Rational,
}

impl Row {
    /// What the adversary gains at some prices.
    fn gain(&self, prices: &Vector) -> Rational {
        self.gained
            .iter()
            .zip(prices)
            .fold(Rational::ZERO, |sum, (count, price)| sum + count * price)
    }
}

/// A failed test.
pub(super) struct Evidence {
    pub(super) full: u64,
    /// If it is of unpaid blocks, it has one cycle of them.
    pub(super) flaw: Flaw,
    row: Row,
}

impl Evidence {
    /// The total size that the policy completes in it.
    pub(super) fn work(&self) -> Rational {
        self.row.work.clone()
    }
}

/// A mix of blocks that all prices must pay for.
pub(super) struct Cut {
    row: Row,
    /// The positions of its evidence, in the order in which the adversary would use it.
    pub(super) sources: Vec<usize>,
    /// The least ratio at which it lets each price equal its size.
    pub(super) ratio: Ratio,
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
    choices: &'a Choices,
    purpose: Purpose,
    /// The whole sizes, which are the prices of the last round.
    sizes: Vector,
    /// r: the ratio less 1.
    pub(super) excess: Rational,
    pub(super) evidence: Vec<Evidence>,
    pub(super) cuts: Vec<Cut>,
    graphs: FxHashMap<Scope, Graph>,
    /// The sets for which some prices have passed. They still do at a higher r, and for more sizes.
    passed: FxHashMap<Vector, Vec<u64>>,
}

impl<'a> Finder<'a> {
    /// A finder that tries no ratio below 1 + `excess`.
    pub(super) fn new(
        job: Job<'a>,
        choices: &'a Choices,
        purpose: Purpose,
        excess: Rational,
    ) -> Self {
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
            let is_endless = match self.list_prices(sets, closed, most, budget)? {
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
            if is_endless {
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
        while let Some(upper) = listed.get(next).filter(|_| closed || next == 0).cloned() {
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
                cycles
                    .into_iter()
                    .for_each(|cycle| self.note(Flaw::Unpaid(vec![cycle]), prices, full));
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
            match self.lowest_obeying(upper, full, budget)? {
                Ok(prices)
                    if !self.has_passed(&prices, full)
                        && !self.passes(&prices, full, budget)? => {}
                settled => return Ok(settled),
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
        let short = work_of(self.choices, speed, SHORT_BLOCK);
        let narrow = Purpose::Attack { kinds: 2, stocks: 1, horizon: short };
        let tests = match self.purpose {
            Purpose::Attack { stocks: 1, .. } => [(self.purpose, short), (self.purpose, i64::MAX)],
            wide => [(narrow, short), (wide, i64::MAX)],
        };
        for (purpose, horizon) in tests {
            let scope = Scope { full, purpose };
            let graph = match self.graphs.entry(scope) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(Graph::build(self.choices, scope, budget)?),
            };
            self.job.counters.priced(graph.extent());
            if let Some(flaw) = graph.flaw(prices, horizon, budget)? {
                return Ok(Some(flaw));
            }
        }
        Ok(None)
    }

    /// Keeps a flaw of these prices, with the row that rules it out.
    fn note(&mut self, flaw: Flaw, prices: &Vector, full: u64) {
        let sizes = &self.sizes;
        let mut row = Row { gained: vec![Rational::ZERO; sizes.len()], work: Rational::ZERO };
        let complete = |row: &mut Row, decisions: &[Decision]| {
            for Decision { size, .. } in decisions {
                row.gained[*size] -= Rational::ONE;
                row.work += &sizes[*size];
            }
        };
        let densest =
            (0..sizes.len()).max_by_key(|size| &prices[*size] / &sizes[*size]).unwrap_or(0);
        match &flaw {
            Flaw::Idles { after, .. } => {
                // No prices but 0 pass, whatever it takes to get there.
                if matches!(self.purpose, Purpose::Attack { .. }) {
                    complete(&mut row, after);
                }
                row.gained[densest] += Rational::from(IDLE_LEADS);
            }
            Flaw::Loop(decisions) => {
                complete(&mut row, decisions);
                let sent = &row.work / self.job.speed / &sizes[densest];
                row.gained[densest] += sent * ratio(CYCLE_MARGIN + 1, CYCLE_MARGIN);
            }
            Flaw::Unpaid(cycles) => {
                for path in cycles.iter().flatten() {
                    complete(&mut row, &path.completed);
                    row.gained
                        .iter_mut()
                        .zip(&path.load)
                        .for_each(|(gained, sent)| *gained += Rational::from(*sent));
                }
            }
        }
        self.evidence.push(Evidence { full, flaw, row });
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
                free.into_iter().zip(x).for_each(|(size, price)| prices[size] = price);
                Ok(Ok(prices))
            }
            Solution::Infeasible(mut weights) => {
                weights.sort();
                let weighted =
                    weights.iter().filter_map(|(i, weight)| Some((rows.get(*i)?, weight)));
                Ok(Err(self.cut(weighted, &free)))
            }
            Solution::Unsolved => {
                Err(Unfinished::TooLarge("a linear programme did not end".into()))
            }
        }
    }

    /// The sum of some rows, in which the adversary gains nothing on the sizes that are not full.
    fn cut<'r>(
        &self,
        weighted: impl Iterator<Item = (&'r (&'r Row, Vec<usize>), &'r Rational)>,
        not_full: &[usize],
    ) -> Cut {
        let (mut sum, mut sources) = (vec![Rational::ZERO; self.sizes.len() + 1], Vec::new());
        for ((Row { gained, work }, from), weight) in weighted {
            sum.iter_mut()
                .zip(gained.iter().chain([work]))
                .for_each(|(sum, term)| *sum += term * weight);
            sources.retain(|source| !from.contains(source));
            sources.extend(from);
        }
        for size in not_full {
            sum[*size] = std::mem::take(&mut sum[*size]).min(Rational::ZERO);
        }
        let mut gained: Vector = smallest_integers(&sum).into_iter().map(Rational::from).collect();
        let work = gained.pop().unwrap_or_default();
        let row = Row { gained, work };
        let ratio = match (row.gain(&self.sizes), &row.work) {
            (gain, work) if !work.is_zero() => Ratio::Finite(Rational::ONE + gain / work),
            (gain, _) if gain > Rational::ZERO => Ratio::Infinite,
            _ => Ratio::ONE,
        };
        Cut { row, sources, ratio }
    }
}

/// The policy's work while the adversary sends this many of the largest size.
pub(super) fn work_of(choices: &Choices, speed: &Rational, packets: i64) -> i64 {
    let largest = choices.sizes().iter().max().copied().unwrap_or(0);
    i64::try_from((speed * Integer::from(largest * packets)).ceil()).unwrap_or(i64::MAX)
}

/// Every set of this many sizes as a mask, the smaller sets first.
pub(super) fn all_sets(sizes: usize) -> Vec<u64> {
    let mut sets: Vec<u64> = (0..1 << sizes).collect();
    sets.sort_by_key(|set| set.count_ones());
    sets
}
