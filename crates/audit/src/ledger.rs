//! A **ledger** tells when one side completes its packets of one size. They are numbered from 1, in
//! order of time, and jammed ones are left out. Equal blocks stay folded.

use jamsearch_sim::stretch::{Run, Stretch};
use jamsearch_sim::{Integer, Rational};

pub(crate) struct Ledger {
    /// The time that one packet takes.
    duration: Rational,
    parts: Vec<InStretch>,
    pub(crate) total: Integer,
}

/// The packets of one stretch.
struct InStretch {
    start: Rational,
    every: Rational,
    times: Integer,
    /// The packets of earlier stretches, and those of one block.
    before: Integer,
    each: Integer,
    /// The first block's runs: start, count, and the packets before them in the block.
    runs: Vec<(Rational, Integer, Integer)>,
}

impl Ledger {
    /// One ledger for each size.
    pub(crate) fn all(
        stretches: &[Stretch],
        side: fn(&Stretch) -> &[Run],
        durations: impl Iterator<Item = Rational>,
    ) -> Vec<Self> {
        let new = |duration| Self { duration, parts: Vec::new(), total: Integer::ZERO };
        let mut ledgers: Vec<Self> = durations.map(new).collect();
        for stretch in stretches {
            for run in side(stretch).iter().filter(|run| !run.jammed) {
                ledgers[run.size].add(stretch, run);
            }
        }
        ledgers
    }

    fn add(&mut self, stretch: &Stretch, run: &Run) {
        if self.parts.last().is_none_or(|part| part.start != stretch.start) {
            self.parts.push(InStretch {
                start: stretch.start.clone(),
                every: &stretch.end - &stretch.start,
                times: stretch.times.clone(),
                before: self.total.clone(),
                each: Integer::ZERO,
                runs: Vec::new(),
            });
        }
        if let Some(part) = self.parts.last_mut() {
            part.runs.push((run.start.clone(), run.count.clone(), part.each.clone()));
            part.each += &run.count;
            self.total += &run.count * &stretch.times;
        }
    }

    /// Counts up to `time`; `of_run` says how many of a run count, from the durations it has had.
    fn count(&self, time: &Rational, of_run: fn(Rational) -> Integer) -> Integer {
        let parts = &self.parts[..self.parts.partition_point(|part| part.start <= *time)];
        let Some(part) = parts.last() else {
            return Integer::ZERO;
        };
        let block = ((time - &part.start) / &part.every).floor().min(&part.times - Integer::ONE);
        let time = time - &part.every * &block;
        let runs = &part.runs[..part.runs.partition_point(|(start, ..)| *start <= time)];
        let in_block = runs.last().map_or(Integer::ZERO, |(start, count, before)| {
            before + of_run((&time - start) / &self.duration).min(count.clone())
        });
        &part.before + &part.each * block + in_block
    }

    pub(crate) fn completed_by(&self, time: &Rational) -> Integer {
        self.count(time, |durations| durations.floor())
    }

    pub(crate) fn started_before(&self, time: &Rational) -> Integer {
        self.count(time, |durations| durations.ceil())
    }

    pub(crate) fn started_by(&self, time: &Rational) -> Integer {
        self.count(time, |durations| durations.floor() + Integer::ONE)
    }

    /// When the packet with this number starts, if there is one.
    pub(crate) fn start_of(&self, number: &Integer) -> Option<Rational> {
        if *number > self.total {
            return None;
        }
        let part = self.parts[..self.parts.partition_point(|part| part.before < *number)].last()?;
        let earlier = number - &part.before - Integer::ONE;
        let block = &earlier / &part.each;
        let earlier = &earlier % &part.each;
        let (start, _, before) =
            part.runs[..part.runs.partition_point(|(.., before)| *before <= earlier)].last()?;
        Some(start + &part.every * block + &self.duration * (earlier - before))
    }
}
