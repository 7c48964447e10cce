//! A **ledger** tells when one side completes its packets of one size. They are numbered from 1, in
//! order of time, and jammed ones are left out. Equal blocks stay folded.

use jamsearch_sim::stretch::{Run, Stretch};
use jamsearch_sim::{Integer, Rational};

pub(crate) struct Ledger {
    /// The time that one packet takes.
    duration: Rational,
    groups: Vec<Group>,
    pub(crate) total: Integer,
}

/// The packets of one stretch.
struct Group {
    start: Rational,
    every: Rational,
    times: Integer,
    /// The packets of earlier groups, and those of one block.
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
        let new = |duration| Self { duration, groups: Vec::new(), total: Integer::ZERO };
        let mut ledgers: Vec<Self> = durations.map(new).collect();
        for stretch in stretches {
            for run in side(stretch).iter().filter(|run| !run.jammed) {
                ledgers[run.size].add(stretch, run);
            }
        }
        ledgers
    }

    fn add(&mut self, stretch: &Stretch, run: &Run) {
        if self.groups.last().is_none_or(|group| group.start != stretch.start) {
            self.groups.push(Group {
                start: stretch.start.clone(),
                every: &stretch.end - &stretch.start,
                times: stretch.times.clone(),
                before: self.total.clone(),
                each: Integer::ZERO,
                runs: Vec::new(),
            });
        }
        if let Some(group) = self.groups.last_mut() {
            group.runs.push((run.start.clone(), run.count.clone(), group.each.clone()));
            group.each += &run.count;
            self.total += &run.count * &stretch.times;
        }
    }

    /// Counts up to `time`; `of_run` says how many of a run count, from the durations it has had.
    fn count(&self, time: &Rational, of_run: fn(Rational) -> Integer) -> Integer {
        let groups = &self.groups[..self.groups.partition_point(|group| group.start <= *time)];
        let Some(group) = groups.last() else {
            return Integer::ZERO;
        };
        let block = ((time - &group.start) / &group.every).floor().min(&group.times - Integer::ONE);
        let time = time - &group.every * &block;
        let runs = &group.runs[..group.runs.partition_point(|(start, ..)| *start <= time)];
        let in_block = runs.last().map_or(Integer::ZERO, |(start, count, before)| {
            before + of_run((&time - start) / &self.duration).min(count.clone())
        });
        &group.before + &group.each * block + in_block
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
        let group = self.groups[..self.groups.partition_point(|g| g.before < *number)].last()?;
        let earlier = number - &group.before - Integer::ONE;
        let (block, earlier) = (&earlier / &group.each, &earlier % &group.each);
        let (start, _, before) =
            group.runs[..group.runs.partition_point(|(.., before)| *before <= earlier)].last()?;
        Some(start + &group.every * block + &self.duration * (earlier - before))
    }
}
