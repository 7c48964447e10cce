//! The exact check of a schedule. It knows the instance, and nothing of the solver's model.

use std::collections::HashMap;

use jamsearch_sim::faults::Blocks;
use jamsearch_sim::{Instance, Integer, Rational, Release};

use crate::model::sort_by_number;
use crate::{Run, Schedule, Step};

/// The total size that a schedule completes, or the rule that it breaks.
pub(crate) fn total(
    instance: &Instance,
    blocks: &[Blocks<Rational>],
    schedule: &Schedule,
) -> Result<Rational, String> {
    let mut coming: Vec<&Release> = instance.releases.iter().collect();
    sort_by_number(&mut coming, |release| &release.time);
    coming.reverse();
    let mut check =
        Check { coming, pending: HashMap::new(), now: Rational::ZERO, total: Rational::ZERO };
    check.steps(&schedule.steps, &Integer::ONE, Cursor { blocks, start: Rational::ZERO })?;
    Ok(check.total)
}

struct Check<'a> {
    /// The releases after `now`, latest first.
    coming: Vec<&'a Release>,
    pending: HashMap<&'a Rational, Integer>,
    now: Rational,
    total: Rational,
}

/// The blocks from `start` on.
#[derive(Clone)]
struct Cursor<'a> {
    blocks: &'a [Blocks<Rational>],
    start: Rational,
}

/// One round of a stretch of repeating blocks.
struct PlacedRound<'a> {
    blocks: &'a Blocks<Rational>,
    start: Rational,
    length: &'a Rational,
    /// The end of the whole stretch.
    last: Rational,
}

impl<'a> Cursor<'a> {
    /// Moves on to the round that holds a time.
    fn seek(&mut self, time: &Rational) -> Result<PlacedRound<'a>, String> {
        while let [blocks, rest @ ..] = self.blocks {
            let (Blocks::Equal { length, count } | Blocks::Cycle { length, count, .. }) = blocks;
            let last = &self.start + length * count;
            if *time < last {
                let start = &self.start + length * ((time - &self.start) / length).floor();
                return Ok(PlacedRound { blocks, start, length, last });
            }
            (self.blocks, self.start) = (rest, last);
        }
        Err(format!("a packet starts at {time}, after the last block"))
    }

    /// The first fault after a time.
    fn next_fault(&mut self, time: &Rational) -> Result<Rational, String> {
        let PlacedRound { blocks, start, length, .. } = self.seek(time)?;
        match blocks {
            Blocks::Equal { .. } => Ok(start + length),
            Blocks::Cycle { pattern, .. } => Cursor { blocks: pattern, start }.next_fault(time),
        }
    }
}

fn first_run(steps: &[Step]) -> Option<&Run> {
    match steps.first()? {
        Step::Run(run) => Some(run),
        Step::Repeat { steps, .. } => first_run(steps),
    }
}

impl Check<'_> {
    /// Checks the first round of steps that are sent `rounds` times. The packets of every round
    /// must be pending in the first, which is stricter than the model.
    fn steps(&mut self, steps: &[Step], rounds: &Integer, mut at: Cursor) -> Result<(), String> {
        // The last round of a cycle that was entered, so that a long pattern is walked once.
        let mut inner: Option<(Rational, Cursor)> = None;
        for step in steps {
            let start = &first_run(std::slice::from_ref(step)).ok_or("an empty repeat")?.start;
            if *start < self.now {
                return Err(format!("two packets overlap at {start}"));
            }
            let mut round = at.seek(start)?;
            let mut within = &mut at;
            if let Blocks::Cycle { pattern, .. } = round.blocks
                && !matches!(step, Step::Repeat { every, .. } if every == round.length)
            {
                inner.take_if(|(begin, _)| *begin != round.start);
                let cursor = Cursor { blocks: pattern, start: round.start.clone() };
                within = &mut inner.get_or_insert((round.start, cursor)).1;
                round = within.seek(start)?;
            }
            match step {
                Step::Run(run) => self.run(run, rounds, &within.next_fault(start)?)?,
                Step::Repeat { times, every, steps } => {
                    let end = &round.start + every * times;
                    if every != round.length || *times < Integer::ONE || end > round.last {
                        return Err(format!("the faults do not repeat as the packets at {start}"));
                    }
                    self.steps(steps, &(rounds * times), within.clone())?;
                    if self.now > round.start + every {
                        return Err(format!("the rounds that begin at {start} overlap"));
                    }
                    self.now += every * (times - Integer::ONE);
                }
            }
        }
        Ok(())
    }

    fn run(&mut self, run: &Run, rounds: &Integer, fault: &Rational) -> Result<(), String> {
        let Run { start, size, count } = run;
        self.now = run.end();
        if *count < Integer::ONE || self.now > *fault {
            return Err(format!("the packets at {start} do not end by the fault at {fault}"));
        }
        while let Some(release) = self.coming.pop_if(|release| release.time <= *start) {
            *self.pending.entry(&release.size).or_default() += &release.count;
        }
        let sent = count * rounds;
        let Some(pending) = self.pending.get_mut(size).filter(|pending| **pending >= sent) else {
            return Err(format!("too few packets of size {size} are pending at {start}"));
        };
        *pending -= &sent;
        self.total += size * sent;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::{faults, input::Source};

    use super::*;

    fn run(start: i32, size: i32, count: i32) -> Step {
        Step::Run(Run { start: start.into(), size: size.into(), count: count.into() })
    }

    fn repeat(times: i32, every: i32, steps: Vec<Step>) -> Step {
        Step::Repeat { times: times.into(), every: every.into(), steps }
    }

    fn check(steps: Vec<Step>) -> Result<Rational, String> {
        let text = r#"{"releases": [{"time": 0, "size": 2, "count": 6}, {"time": 1, "size": 3}],
            "faults": [{"from": 4, "every": 4, "count": 4}, 17], "horizon": 20}"#;
        let instance = Instance::read(&Source::new("test", text)).unwrap();
        total(&instance, &faults::blocks(&instance).unwrap(), &Schedule { steps })
    }

    #[test]
    fn a_feasible_schedule_is_totalled() {
        assert_eq!(check(vec![run(1, 3, 1), repeat(3, 4, vec![run(4, 2, 2)])]), Ok(15.into()));
    }

    #[test]
    fn each_broken_rule_is_caught() {
        for (steps, cause) in [
            (vec![run(0, 3, 1)], "too few packets of size 3"),
            (vec![run(0, 1, 1)], "too few packets of size 1"),
            (vec![repeat(4, 4, vec![run(0, 2, 2)])], "too few packets of size 2"),
            (vec![run(2, 3, 1)], "do not end by the fault at 4"),
            (vec![run(19, 2, 1)], "do not end by the fault at 20"),
            (vec![run(20, 2, 1)], "after the last block"),
            (vec![run(0, 2, 1), run(1, 3, 1)], "overlap at 1"),
            (vec![repeat(2, 4, vec![run(0, 2, 1)]), run(5, 3, 1)], "overlap at 5"),
            (vec![repeat(2, 4, vec![run(0, 2, 1), run(4, 2, 1)])], "rounds that begin at 0"),
            (vec![repeat(2, 3, vec![run(0, 2, 1)])], "do not repeat"),
            (vec![repeat(5, 4, vec![run(0, 2, 1)])], "do not repeat"),
        ] {
            let message = check(steps).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
