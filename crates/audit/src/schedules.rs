//! The two schedules, and what is pending for the policy at each time.
//!
//! As in the paper, a packet is pending at the moment it starts, but not while it runs.

use jamsearch_sim::stretch::{self, Stretch, StretchError};
use jamsearch_sim::{Instance, Integer, Policy, Rational, Sent, schedule};

use crate::ledger::Ledger;

/// An interval of time without its ends.
pub(crate) type Open = (Rational, Rational);

pub(crate) struct Schedules {
    pub(crate) sizes: Vec<Rational>,
    pub(crate) speed: Rational,
    pub(crate) horizon: Rational,
    pub(crate) stretches: Vec<Stretch>,
    pub(crate) policy: Vec<Ledger>,
    pub(crate) adversary: Vec<Ledger>,
    /// For each size, its release times in order, each with the number released by then.
    released: Vec<Vec<(Rational, Integer)>>,
    /// For each size, the policy's jammed packets.
    jams: Vec<Vec<Open>>,
    /// For each size, when no packet of it is pending.
    absent: Vec<Vec<Open>>,
}

/// Each list opens with nothing released at time −1, so that every time has a release before it.
fn released_by_size(instance: &Instance, sizes: &[Rational]) -> Vec<Vec<(Rational, Integer)>> {
    let mut releases: Vec<_> = instance.releases.iter().collect();
    releases.sort_by_key(|release| &release.time);
    let mut released = vec![vec![(Rational::NEG_ONE, Integer::ZERO)]; sizes.len()];
    for release in releases {
        let list = &mut released[sizes.partition_point(|size| *size < release.size)];
        let total = &list[list.len() - 1].1 + &release.count;
        list.pop_if(|(time, _)| *time == release.time);
        list.push((release.time.clone(), total));
    }
    released
}

impl Schedules {
    pub(crate) fn new(
        instance: &Instance,
        policy: &Policy,
        speed: &Rational,
        adversary: &[Sent],
    ) -> Result<Self, StretchError> {
        let schedule = schedule(instance, policy, speed)?;
        let stretches = stretch::stretches(instance, &schedule, adversary)?;
        let sizes = schedule.outcome.sizes;
        let released = released_by_size(instance, &sizes);
        let mut jams = vec![Vec::new(); sizes.len()];
        for run in stretches.iter().flat_map(|stretch| &stretch.policy).filter(|run| run.jammed) {
            jams[run.size].push((run.start.clone(), run.end.clone()));
        }
        let mut schedules = Self {
            policy: Ledger::all(&stretches, |s| &s.policy, sizes.iter().map(|size| size / speed)),
            adversary: Ledger::all(&stretches, |s| &s.adversary, sizes.iter().cloned()),
            sizes,
            speed: speed.clone(),
            horizon: instance.horizon.clone(),
            stretches,
            released,
            jams,
            absent: Vec::new(),
        };
        for size in 0..schedules.sizes.len() {
            schedules.check_releases(size)?;
            schedules.absent.push(schedules.at_most_pending(size, &Integer::ZERO));
        }
        Ok(schedules)
    }

    /// The time from each release of a size to the next, with the number released so far.
    fn gaps(&self, size: usize) -> impl Iterator<Item = (&Rational, Rational, &Integer)> {
        let list = &self.released[size];
        list.iter().enumerate().map(move |(i, (time, total))| {
            let next = list.get(i + 1).map(|(next, _)| next.clone());
            (time, next.unwrap_or_else(|| time.max(&self.horizon) + Rational::ONE), total)
        })
    }

    fn check_releases(&self, size: usize) -> Result<(), StretchError> {
        let ledger = &self.adversary[size];
        let early = self.gaps(size).find(|(_, next, total)| ledger.started_before(next) > **total);
        match early.and_then(|(.., total)| ledger.start_of(&(total + Integer::ONE))) {
            Some(time) => Err(StretchError::Infeasible {
                time,
                cause: "it starts a packet that is not released",
            }),
            None => Ok(()),
        }
    }

    /// When at most `most` packets of a size are pending, in order. Of the jams in a folded
    /// stretch, only the first block's is listed.
    pub(crate) fn at_most_pending(&self, size: usize, most: &Integer) -> Vec<Open> {
        let ledger = &self.policy[size];
        let jams = &self.jams[size];
        // Each part says whether it includes its start.
        let mut parts: Vec<(Rational, bool, Rational)> = Vec::new();
        for (time, next, total) in self.gaps(size) {
            // So few are pending while the packet with this number is tried, and once it has gone.
            let needed = total - most;
            let first = jams.partition_point(|(_, end)| end <= time);
            let jams = jams[first..].iter().take_while(|(start, _)| *start < next);
            let jams =
                jams.filter(|(start, _)| ledger.completed_by(start) + Integer::ONE == needed);
            let for_good = if needed > Integer::ZERO {
                ledger.start_of(&needed).filter(|start| *start < next)
            } else {
                Some(time - Rational::ONE)
            };
            for (start, end) in jams.cloned().chain(for_good.map(|start| (start, next.clone()))) {
                parts.push((time.max(&start).clone(), start < *time, end.min(next.clone())));
            }
        }
        // A release only adds packets, so a part that includes its start goes on from another.
        let mut merged: Vec<Open> = Vec::new();
        for (start, closed, end) in parts {
            match merged.last_mut() {
                Some((_, last)) if closed => *last = end,
                _ => merged.push((start, end)),
            }
        }
        merged
    }

    /// If a packet of this size is pending at `time`, until when one stays so, at most `end`.
    pub(crate) fn pending_until<'a>(
        &'a self,
        size: usize,
        time: &Rational,
        end: &'a Rational,
    ) -> Option<&'a Rational> {
        let absent = &self.absent[size];
        match absent.get(absent.partition_point(|(_, end)| end <= time)) {
            Some((start, _)) if start < time => None,
            next => Some(next.map_or(end, |(start, _)| end.min(start))),
        }
    }

    /// Whether a packet of this size is pending at some time of an idle spell [from, to).
    pub(crate) fn waits(&self, size: usize, from: &Rational, to: &Rational) -> bool {
        let absent = &self.absent[size];
        let next = absent.get(absent.partition_point(|(_, end)| end < to));
        next.is_none_or(|(start, _)| start >= from)
    }

    /// The supremum of the **i-good** times up to `limit`: 0, those at which no packet of this size is
    /// pending, and those at which a phase opens with a larger one.
    pub(crate) fn last_good(&self, size: usize, limit: &Rational) -> Rational {
        let absent = &self.absent[size];
        let none_pending = absent[..absent.partition_point(|(start, _)| start < limit)].last();
        let good = &none_pending.map_or(Rational::ZERO, |(_, end)| end.min(limit).clone());
        let stretches = &self.stretches[..self.stretches.partition_point(|s| s.start <= *limit)];
        let runs = stretches.iter().flat_map(|stretch| &stretch.policy).rev();
        let larger = (runs.take_while(|run| run.start > *good))
            .find(|run| run.opens_phase && run.size > size && run.start <= *limit);
        larger.map_or(good, |run| &run.start).clone()
    }

    /// The block [start, end) that holds a time before the horizon.
    pub(crate) fn block_at(&self, time: &Rational) -> (Rational, Rational) {
        let stretch = &self.stretches[self.stretches.partition_point(|s| s.start <= *time) - 1];
        stretch.block(&((time - &stretch.start) / (&stretch.end - &stretch.start)).floor())
    }

    /// ℓ_k.
    pub(crate) fn largest(&self) -> Rational {
        self.sizes.last().cloned().unwrap_or_default()
    }

    /// ℓ_i + ℓ_(i−1).
    pub(crate) fn with_previous(&self, size: usize) -> Rational {
        self.sizes[size.saturating_sub(1)..=size]
            .iter()
            .fold(Rational::ZERO, |sum, size| sum + size)
    }

    pub(crate) fn total(&self, side: &[Ledger]) -> Rational {
        let volumes = self.sizes.iter().zip(side).map(|(size, ledger)| size * &ledger.total);
        volumes.fold(Rational::ZERO, |sum, volume| sum + volume)
    }

    /// The total size of those of the runs' packets that are completed in (from, to].
    pub(crate) fn work<'a>(
        &self,
        runs: impl IntoIterator<Item = &'a stretch::Run>,
        (from, to): (&Rational, &Rational),
    ) -> Rational {
        let completed = runs.into_iter().filter(|run| !run.jammed);
        completed.fold(Rational::ZERO, |sum, run| {
            let by = |time: &Rational| match time {
                time if *time <= run.start => Integer::ZERO,
                time if *time >= run.end => run.count.clone(),
                time => ((time - &run.start) * &run.count / (&run.end - &run.start)).floor(),
            };
            sum + &self.sizes[run.size] * (by(to) - by(from))
        })
    }
}
