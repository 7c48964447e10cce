//! A schedule at speed 1, with repetition kept folded. Unfolded, its runs are in order of time and
//! do not overlap.

use jamsearch_sim::{Integer, Rational, Sent};

/// Packets of one size, sent back to back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// When the first starts.
    pub start: Rational,
    /// The size of each.
    pub size: Rational,
    /// How many there are.
    pub count: Integer,
}

impl Run {
    /// When the last packet ends.
    pub fn end(&self) -> Rational {
        &self.start + &self.size * &self.count
    }
}

/// A part of a schedule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// One run.
    Run(Run),
    /// The same steps several times over.
    Repeat {
        /// How many rounds, the first included.
        times: Integer,
        /// The time from one round to the next.
        every: Rational,
        /// The first round.
        steps: Vec<Step>,
    },
}

/// The packets that are completed, in order of time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schedule {
    /// The steps, which stay few however many equal blocks they cover.
    pub steps: Vec<Step>,
}

impl Schedule {
    /// Every run written out, or `None` if there are more than `limit`.
    pub fn runs(&self, limit: usize) -> Option<Vec<Run>> {
        (self.run_count() <= Integer::from(limit)).then(|| {
            let mut runs = Vec::new();
            unfold(&self.steps, &Rational::ZERO, &mut runs);
            runs
        })
    }

    /// The runs in the form that audits and pictures take, which keeps only the innermost repeats
    /// folded. `None` if that needs more than `limit` of them.
    pub fn sent(&self, limit: usize) -> Option<Vec<Sent>> {
        let mut list = Vec::new();
        let once = (&Integer::ONE, &Rational::ONE);
        unfold_outer(&self.steps, once, &Rational::ZERO, limit, &mut list)?;
        Some(list)
    }

    /// How many runs the steps stand for.
    pub fn run_count(&self) -> Integer {
        count(&self.steps)
    }
}

fn count(steps: &[Step]) -> Integer {
    steps.iter().fold(Integer::ZERO, |sum, step| match step {
        Step::Run(_) => sum + Integer::ONE,
        Step::Repeat { times, steps, .. } => sum + times * count(steps),
    })
}

fn unfold(steps: &[Step], delay: &Rational, runs: &mut Vec<Run>) {
    for step in steps {
        match step {
            Step::Run(run) => runs.push(Run { start: &run.start + delay, ..run.clone() }),
            Step::Repeat { times, every, steps } => {
                for round in 0..usize::try_from(times).unwrap_or(usize::MAX) {
                    unfold(steps, &(delay + every * Integer::from(round)), runs);
                }
            }
        }
    }
}

/// Lists steps that come `times` times, `every` apart.
fn unfold_outer(
    steps: &[Step],
    (times, every): (&Integer, &Rational),
    delay: &Rational,
    limit: usize,
    list: &mut Vec<Sent>,
) -> Option<()> {
    for step in steps {
        match step {
            Step::Run(_) if list.len() == limit => return None,
            Step::Run(run) => {
                let once = Sent::once(&run.start + delay, run.size.clone(), run.count.clone());
                list.push(Sent { times: times.clone(), every: every.clone(), ..once });
            }
            Step::Repeat { times: inner, every: period, steps } => {
                for round in 0..usize::try_from(times).ok().filter(|times| *times <= limit)? {
                    let delay = delay + every * Integer::from(round);
                    unfold_outer(steps, (inner, period), &delay, limit, list)?;
                }
            }
        }
    }
    Some(())
}
