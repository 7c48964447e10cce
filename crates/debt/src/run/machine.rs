//! Debt's rounds. Lengths are work, which is time multiplied by the speed.

use dashu_base::BitTest;
use jamsearch_check::debt::{self, Steps};
use jamsearch_sim::engine::{Phase, Run};
use jamsearch_sim::{Integer, Rational};

use super::table::Thresholds;
use super::trees::Trees;
use super::{Algorithm, Checked, Error, Summary};

/// What a block or a round costs beyond its rows and sizes, in steps.
const STEPS_PER_ROUND: usize = 20;

/// What a certificate tells Debt. Sizes are named by position, and followers by their own numbering.
pub(super) trait Guide {
    /// The number of rows, without the row 0.
    fn rows(&self) -> usize;

    /// Starts a round with these full sizes. Returns each row's follower, unless that is 0.
    fn followers(
        &mut self,
        full: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<Vec<Option<usize>>, debt::Error>;

    /// Starts a plan that covers these weights on the followers.
    fn start(&mut self, weights: &[Rational], steps: &mut Steps<'_>) -> Result<(), debt::Error>;

    /// The plan's next size, and how many packets of it; no count means that they never end.
    fn next(&mut self, steps: &mut Steps<'_>) -> Result<(usize, Option<Integer>), debt::Error>;

    /// A follower's price of a size.
    fn price(&self, follower: usize, size: usize) -> Rational;

    /// K_V(`time`) for a follower, or a bound on it that the plans cover too.
    fn best_load(
        &mut self,
        follower: usize,
        time: &Rational,
        steps: &mut Steps<'_>,
    ) -> Result<Rational, debt::Error>;
}

/// The steps of one operation on a fraction. Reducing it takes quadratic time.
pub(super) fn cost(value: &Rational) -> usize {
    let words = 1 + (value.numerator().bit_len() + value.denominator().bit_len()) / 256;
    words * (words + 7) / 8
}

/// All that Debt carries from one round to the next.
#[derive(Clone)]
pub(super) struct State {
    pub(super) pending: Vec<Integer>,
    pub(super) completed: Vec<Integer>,
    debts: Vec<Rational>,
    highest_debt: Rational,
}

/// Debt on known sizes.
pub(super) struct Machine<'a> {
    pub(super) state: State,
    pub(super) steps: Steps<'a>,
    sizes: Vec<Rational>,
    /// For each size, the pending packets that make it full.
    full_counts: Vec<Integer>,
    guide: Box<dyn Guide + 'a>,
    algorithm: &'a Algorithm<'a>,
    r: Rational,
    round_work: Rational,
}

impl<'a> Machine<'a> {
    /// Debt for some increasing sizes, of which there is at least one. It may know more.
    pub(super) fn new(
        algorithm: &'a Algorithm<'a>,
        given: &[Rational],
        steps: Steps<'a>,
    ) -> Result<Self, Error> {
        let (sizes, guide): (Vec<Rational>, Box<dyn Guide>) = match &algorithm.checked {
            Checked::List(claim, proof) => {
                let trees = Trees::new(claim, proof.clone(), given)?;
                (trees.sizes(), Box::new(trees))
            }
            Checked::AllSizes(claim, table) => {
                (given.to_vec(), Box::new(Thresholds::new(claim, table, given)))
            }
        };
        let largest = &sizes[sizes.len() - 1];
        let round_work = largest / &algorithm.epsilon;
        let full_at = &round_work + largest;
        let state = State {
            pending: vec![Integer::ZERO; sizes.len()],
            completed: vec![Integer::ZERO; sizes.len()],
            debts: vec![Rational::ZERO; guide.rows()],
            highest_debt: Rational::ZERO,
        };
        let full_counts = sizes.iter().map(|size| (&full_at / size).ceil()).collect();
        let r = algorithm.ratio() - Rational::ONE;
        Ok(Self { state, steps, sizes, full_counts, guide, algorithm, r, round_work })
    }

    /// The position of one of the sizes that were given.
    pub(super) fn position(&self, size: &Rational) -> usize {
        self.sizes.partition_point(|other| other < size)
    }

    pub(super) fn size(&self, position: usize) -> &Rational {
        &self.sizes[position]
    }

    pub(super) fn is_full(&self, size: usize) -> bool {
        self.state.pending[size] >= self.full_counts[size]
    }

    /// Runs a round from `now` until the `fault` at the latest, and moves `now` to its end. There is
    /// none if no size is full.
    pub(super) fn round(
        &mut self,
        now: &mut Rational,
        fault: &Rational,
    ) -> Result<Option<Phase<Rational>>, debt::Error> {
        self.steps.spend(STEPS_PER_ROUND * cost(fault) + self.sizes.len() / 8)?;
        let full: Vec<usize> = (0..self.sizes.len()).filter(|&size| self.is_full(size)).collect();
        if full.is_empty() {
            return Ok(None);
        }
        let followers = self.guide.followers(&full, &mut self.steps)?;
        let mut weights =
            vec![Rational::ZERO; followers.iter().flatten().max().map_or(0, |last| last + 1)];
        for (debt, follower) in self.state.debts.iter().zip(&followers) {
            self.steps.spend(4 * cost(debt))?;
            if let Some(follower) = follower {
                weights[*follower] += debt + Rational::ONE;
            }
        }
        self.guide.start(&weights, &mut self.steps)?;

        let room = fault - &*now;
        let mut phase =
            Phase { start: now.clone(), runs: Vec::new(), jammed: None, repeat: Rational::ONE };
        let work = self.send(&room, &mut phase)?;
        let length = if phase.jammed.is_some() { room } else { work.clone() };
        let losses = self.losses(weights.len(), &phase.runs, &work, &length)?;
        debug_assert!(
            weights.iter().zip(&losses).fold(Rational::ZERO, |sum, (w, loss)| sum + w * loss)
                <= Rational::ZERO,
            "the plan covers the weights"
        );
        self.update_debts(&followers, &losses, &work);
        *now += length;
        Ok(Some(phase))
    }

    /// Follows the plan until the round has done its work, or has used up `room`. Returns the work.
    fn send(
        &mut self,
        room: &Rational,
        phase: &mut Phase<Rational>,
    ) -> Result<Rational, debt::Error> {
        let mut work = Rational::ZERO;
        while work < self.round_work && work < *room && phase.jammed.is_none() {
            self.steps.spend(8 * (cost(room) + cost(&self.round_work)))?;
            let (position, planned) = self.guide.next(&mut self.steps)?;
            let size = &self.sizes[position];
            let enough = ((&self.round_work - &work) / size).ceil();
            let wanted = planned.into_iter().fold(enough, Ord::min);
            let count = ((room - &work) / size).floor().min(wanted.clone());
            work += size * &count;
            if count < wanted && work < *room {
                phase.jammed = Some(position);
            }
            self.state.pending[position] -= &count;
            self.state.completed[position] += &count;
            match phase.runs.last_mut() {
                Some(run) if run.size == position => run.count += Rational::from(count),
                _ if count.is_zero() => {}
                _ => phase.runs.push(Run { size: position, count: count.into() }),
            }
        }
        Ok(work)
    }

    /// Each follower's loss in a round.
    fn losses(
        &mut self,
        followers: usize,
        runs: &[Run<Rational>],
        work: &Rational,
        length: &Rational,
    ) -> Result<Vec<Rational>, debt::Error> {
        let time = length / self.algorithm.speed();
        let bonus = &self.r * work;
        let mut losses = Vec::with_capacity(followers);
        for follower in 0..followers {
            self.steps.spend(3 * (1 + runs.len()) * (cost(&time) + cost(&bonus)) / 2)?;
            let mut loss = self.guide.best_load(follower, &time, &mut self.steps)? - &bonus;
            for run in runs {
                loss -= self.guide.price(follower, run.size) * &run.count;
            }
            losses.push(loss);
        }
        Ok(losses)
    }

    fn update_debts(&mut self, followers: &[Option<usize>], losses: &[Rational], work: &Rational) {
        let allowance = &self.algorithm.epsilon * work;
        let loss_of_zero = -(&self.r * work);
        let State { debts, highest_debt, .. } = &mut self.state;
        for (debt, follower) in debts.iter_mut().zip(followers) {
            let loss = follower.map_or(&loss_of_zero, |follower| &losses[follower]);
            *debt = (&*debt + loss - &allowance).max(Rational::ZERO);
            if debt > highest_debt {
                highest_debt.clone_from(debt);
            }
        }
    }

    /// The constants are those in the proof of Theorem 1, where N also counts the row 0.
    pub(super) fn summary(&self) -> Summary {
        let number = |value: usize| Rational::from(value);
        let epsilon = &self.algorithm.epsilon;
        let largest = &self.sizes[self.sizes.len() - 1];
        let n = number(self.guide.rows() + 1);
        let full_at = &self.round_work + largest;
        let b = (self.algorithm.ratio() + epsilon) * &full_at;
        let c = &n * &b * (&b + number(2)) / (number(2) * epsilon * &self.sizes[0]);
        let debt_bound = &n * (c + b);
        let backlog = number(self.sizes.len()) * (number(2) * &full_at + largest);
        Summary {
            round_work: self.round_work.clone(),
            highest_debt: self.state.highest_debt.clone(),
            additive: n * &debt_bound + largest + backlog,
            full_at,
            debt_bound,
        }
    }
}
