//! The finder on a list: it tries several families, and keeps the best certificate.
//!
//! Each attempt starts at a ratio that it hopes for, grows a tree for each set of full sizes, and
//! raises the ratio as far as the trees need.

mod family;
mod game;
mod planner;
mod tree;

use dashu_base::BitTest;
use jamsearch_check::Ratio;
use jamsearch_check::debt::{Case, Debt, Error, MAX_BYTES, Steps, Tree};
use jamsearch_sim::{Integer, Rational, number, sort};

pub(crate) use self::family::Rule;
use self::family::{Closure, Family};
use self::planner::Planner;
use self::tree::{Grower, Terms};
use crate::tuning::{self, FIRST_SLACK, MAX_BITS, MAX_SIZES, TREE_SHARES, TREE_STEPS};
use crate::{Effort, Found, Observer};

/// Bounds Debt's ratio on some sizes, which may come in any order. If they are not all whole, the
/// certificate has the smallest whole numbers in the same proportions.
///
/// `lower` is a known lower bound, or 1. The result is never below it, and the finder ends when it
/// meets it. The observer is told the best upper bound so far.
pub fn on_list(
    sizes: &[Rational],
    speed: &Rational,
    lower: &Rational,
    effort: Effort,
    observer: &dyn Observer,
) -> Found<Debt> {
    let rules = [Rule::Thresholds, Rule::Knapsacks, Rule::Lazy];
    best_of(&rules, sizes, speed, lower, effort, observer)
}

/// As [`on_list`], but with only the smallest family, for when no lower bound is known yet. It is
/// quick, and on most lists already optimal.
pub fn first_on_list(sizes: &[Rational], speed: &Rational, observer: &dyn Observer) -> Found<Debt> {
    best_of(&[Rule::Thresholds], sizes, speed, &Rational::ONE, Effort::Normal, observer)
}

fn best_of(
    rules: &[Rule],
    sizes: &[Rational],
    speed: &Rational,
    lower: &Rational,
    effort: Effort,
    observer: &dyn Observer,
) -> Found<Debt> {
    let list = match List::new(sizes, speed, tuning::horizon(effort)) {
        Ok(list) => list,
        Err(reason) => return Found::none(reason),
    };
    let least_r = (lower - Rational::ONE).max(Rational::ZERO);
    let mut best: Option<Debt> = None;
    for (number, &rule) in rules.iter().enumerate() {
        let ceiling = best.as_ref().map(|best| &best.ratio - Rational::ONE);
        if ceiling.as_ref() == Some(&least_r) {
            break;
        }
        let should_stop = || observer.should_stop();
        let attempt = Attempt::new(&list, rule, &least_r, ceiling, effort, &should_stop);
        match attempt.run() {
            Ok(claim) => {
                observer.progress(number + 1, rules.len(), &Ratio::Finite(claim.ratio.clone()));
                best = Some(claim);
            }
            Err(Interrupt::Ended(Error::Stopped)) => return Found::stopped(best),
            Err(Interrupt::Ended(Error::Rejected(defect))) => {
                return Found::none(format!(
                    "Debt's finder has a bug, since its certificate is rejected: {defect}"
                ));
            }
            // Thresholds have the fewest rows, so the other families would fail too.
            Err(Interrupt::Ended(limit)) if best.is_none() => return Found::none(too_large(limit)),
            Err(_) => {}
        }
    }
    Found { certificate: best.ok_or_else(|| too_large("no tree was found")), converged: true }
}

fn too_large(limit: impl std::fmt::Display) -> String {
    format!("the list is too large for Debt's finder: {limit}")
}

/// The problem in whole numbers.
struct List {
    sizes: Vec<Integer>,
    speed: Rational,
    /// The nonempty sets of sizes, as positions, from the smallest sets up.
    sets: Vec<Vec<usize>>,
    /// The most work before a plan's repeated packet.
    horizon: Integer,
}

impl List {
    fn new(sizes: &[Rational], speed: &Rational, horizon: u32) -> Result<Self, String> {
        let mut sizes = sizes.to_vec();
        sort::increasing(&mut sizes);
        sizes.dedup();
        if sizes.first().is_none_or(|size| *size <= Rational::ZERO) || *speed < Rational::ONE {
            return Err("Debt needs sizes above 0, and a speed of at least 1".into());
        }
        if sizes.len() > MAX_SIZES {
            return Err(too_large(format!("it has more than {MAX_SIZES} sizes")));
        }
        let sizes: Vec<Integer> = if sizes.iter().all(Rational::is_int) {
            sizes.iter().map(Rational::floor).collect()
        } else {
            number::smallest_integers(&sizes)
        };
        let largest = &sizes[sizes.len() - 1];
        if largest.bit_len() + speed.numerator().bit_len() > MAX_BITS {
            return Err(too_large(format!(
                "its sizes and the speed take more than {MAX_BITS} bits"
            )));
        }
        let members = |set: usize| (0..sizes.len()).filter(|i| set >> i & 1 == 1).collect();
        let mut sets: Vec<Vec<usize>> = (1..1 << sizes.len()).map(members).collect();
        sort::by(&mut sets, |a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
        Ok(Self { horizon: largest * horizon, sizes, speed: speed.clone(), sets })
    }
}

/// Why a tree, or an attempt, was not finished.
enum Interrupt {
    /// Some weights have no plan, and r was not to rise.
    NoPlan,
    /// The tree is too deep, or takes too many steps or bytes.
    TreeTooLarge,
    /// r has reached that of the best certificate so far.
    NoBetter,
    /// The steps have ended, or the check has failed.
    Ended(Error),
}

impl From<Error> for Interrupt {
    fn from(error: Error) -> Self {
        Self::Ended(error)
    }
}

/// A tree, with the followers that it covers and its bytes in a file.
struct Finished {
    followers: Vec<usize>,
    tree: Tree,
    bytes: usize,
}

/// The search for a certificate with one family.
struct Attempt<'a> {
    list: &'a List,
    family: Family<'a>,
    r: Rational,
    ceiling: Option<Rational>,
    /// How far r rises for the next tree that is too large.
    slack: Rational,
    effort: Effort,
    step_limit: u64,
    steps: Steps<'a>,
    should_stop: &'a dyn Fn() -> bool,
    /// For each of the list's sets.
    trees: Vec<Option<Finished>>,
    /// The bytes of them all.
    bytes: usize,
}

impl<'a> Attempt<'a> {
    fn new(
        list: &'a List,
        rule: Rule,
        r: &Rational,
        ceiling: Option<Rational>,
        effort: Effort,
        should_stop: &'a dyn Fn() -> bool,
    ) -> Self {
        let step_limit = tuning::family_steps(rule, list.sets.len(), effort);
        Self {
            list,
            family: Family::new(list, rule, r),
            r: r.clone(),
            ceiling,
            slack: number::ratio(1, FIRST_SLACK),
            effort,
            step_limit,
            steps: Steps::new(step_limit, should_stop),
            should_stop,
            trees: list.sets.iter().map(|_| None).collect(),
            bytes: 0,
        }
    }

    /// A checked certificate below the ceiling.
    fn run(mut self) -> Result<Debt, Interrupt> {
        let mut closure = self.family.closure(&mut self.steps)?;
        while !self.pass(&mut closure)? {}
        let should_stop = self.should_stop;
        let claim = self.into_claim(&closure);
        claim.check_until(should_stop)?;
        Ok(claim)
    }

    /// Gives each set a tree, and says whether that left the family as it was.
    fn pass(&mut self, closure: &mut Closure) -> Result<bool, Interrupt> {
        let mut is_settled = true;
        for set in 0..self.list.sets.len() {
            let mut tries = 0;
            loop {
                // A row that has no plan may be gone once the earlier sets are tightened too.
                let may_raise = is_settled && !self.family.can_tighten(set);
                match self.cover(set, &closure.followers[set], may_raise, tries) {
                    Ok(()) => break,
                    Err(Interrupt::NoPlan) if self.family.can_tighten(set) => {
                        self.family.tighten(set);
                        *closure = self.family.closure(&mut self.steps)?;
                        is_settled = false;
                    }
                    Err(Interrupt::NoPlan) => return Ok(false),
                    Err(Interrupt::TreeTooLarge) => {
                        tries += 1;
                        let is_pressed = self.share(set) < tuning::tree_steps(tries, self.effort);
                        if tries >= TREE_STEPS.len() || tries >= 2 && is_pressed {
                            self.give_slack()?;
                        }
                    }
                    Err(other) => return Err(other),
                }
            }
        }
        Ok(is_settled)
    }

    /// Gives a set a tree for these followers. A tree's size depends much on luck, so each try after
    /// one that has failed chooses its plans the other way.
    fn cover(
        &mut self,
        set: usize,
        followers: &[usize],
        may_raise: bool,
        tries: usize,
    ) -> Result<(), Interrupt> {
        self.steps.spend(followers.len())?;
        let covers =
            |old: &Finished| followers.iter().all(|row| old.followers.binary_search(row).is_ok());
        if self.trees[set].as_ref().is_some_and(covers) {
            return Ok(());
        }
        self.bytes -= self.trees[set].take().map_or(0, |old| old.bytes);
        let rows = self.family.extreme(set, followers, &mut self.steps)?;
        let rows: Vec<&[Integer]> = rows.iter().map(|&row| &self.family.rows[row][..]).collect();
        self.steps.spend(30 * rows.len() * self.list.sizes.len())?;
        let planner = Planner::new(self.list, &self.list.sets[set], &rows, &self.family.unit);
        let allowed = tuning::tree_steps(tries, self.effort).min(self.share(set));
        let terms = Terms {
            spreads: tries % 2 == 1,
            may_raise,
            ceiling: self.ceiling.as_ref(),
            last_step: self.steps.spent() + allowed,
        };
        let root = Grower::grow(planner, &mut self.r, terms, &mut self.steps)?;
        // A quarter of the file is left for all but the trees. No tree takes more than a few times
        // its share of the rest.
        let sets_left = self.list.sets.len() - set;
        let room = (MAX_BYTES / 4 * 3 - self.bytes) * TREE_SHARES / (sets_left + TREE_SHARES);
        let written = root.written(room);
        self.steps.spend(written.as_ref().map_or(room, |(_, bytes)| *bytes) / 4)?;
        let (tree, bytes) = written.ok_or(Interrupt::TreeTooLarge)?;
        self.bytes += bytes;
        self.trees[set] = Some(Finished { followers: followers.to_vec(), tree, bytes });
        Ok(())
    }

    /// The most steps for one try at a set. The first attempt paces itself, so that it ends with some
    /// certificate. A later one is of use only with a low r, and may as well run out of steps.
    fn share(&self, set: usize) -> u64 {
        if self.ceiling.is_some() {
            return u64::MAX;
        }
        let sets_left = self.list.sets.len() - set;
        let left = self.step_limit.saturating_sub(self.steps.spent());
        left * TREE_SHARES as u64 / (sets_left + 4 * TREE_SHARES) as u64
    }

    /// Raises r, since trees shrink fast as it leaves the least possible.
    fn give_slack(&mut self) -> Result<(), Interrupt> {
        self.r = &self.slack * ((&self.r / &self.slack).ceil() + Integer::ONE);
        self.slack *= Rational::from(2);
        if self.ceiling.as_ref().is_some_and(|ceiling| self.r >= *ceiling) {
            return Err(Interrupt::NoBetter);
        }
        Ok(())
    }

    fn into_claim(self, closure: &Closure) -> Debt {
        let Self { list, family, .. } = self;
        let size = |position: usize| Rational::from(list.sizes[position].clone());
        let prices = |&row: &usize| {
            let price = |price: &Integer| number::ratio(price.clone(), family.unit.clone());
            family.rows[row].iter().map(price).collect()
        };
        let mut positions = vec![0; family.rows.len()];
        for (position, &row) in closure.rows.iter().enumerate() {
            positions[row] = position;
        }
        let cases = (list.sets.iter().zip(&closure.followers).zip(self.trees)).map(
            |((full, followers), finished)| Case {
                full: full.iter().copied().map(size).collect(),
                rows: followers.iter().map(|&row| positions[row]).collect(),
                tree: finished.expect("each set has been covered").tree,
            },
        );
        Debt {
            speed: list.speed.clone(),
            ratio: self.r + Rational::ONE,
            sizes: (0..list.sizes.len()).map(size).collect(),
            prices: closure.rows.iter().map(prices).collect(),
            cases: cases.collect(),
        }
    }
}

pub(crate) fn dot(weights: &[Integer], entries: &[Integer]) -> Integer {
    let terms = weights.iter().zip(entries).filter(|(weight, _)| !weight.is_zero());
    terms.map(|(weight, entry)| weight * entry).sum()
}
