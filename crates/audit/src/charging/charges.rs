//! The set A and the 1-to-1 charges, before any rescheduling.
//!
//! **A** holds the adversary's packets that go into the additive constant. A charge is **up**,
//! **back** or **forward** if the policy's packet is in the same block, an earlier or a later one.
//!
//! The adversary's packets of a size are numbered so that the first ones of A end at 0. Its packet
//! m, for m up to `charged`, is then charged to the policy's packet m.

use jamsearch_sim::stretch::{Budget, Run, Stretch, StretchError};
use jamsearch_sim::{Integer, Rational};

use crate::schedules::Schedules;

/// How the adversary's packets of one size are first accounted for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Charges {
    /// C′_i.
    pub critical_time: Rational,
    /// How many are in A.
    pub in_a: Integer,
    /// How many are charged to the same block.
    pub up: Integer,
    /// How many are charged to an earlier block.
    pub back: Integer,
    /// How many are charged to a later block.
    pub forward: Integer,
    /// How many are neither charged nor in A.
    pub uncharged: Integer,
}

/// The packets numbered above `after`, up to `last`.
#[derive(Clone)]
pub(super) struct Span {
    pub(super) after: Integer,
    pub(super) last: Integer,
}

impl Span {
    pub(super) fn count(&self) -> Integer {
        (&self.last - &self.after).max(Integer::ZERO)
    }

    pub(super) fn above(&self, after: &Integer) -> Self {
        Self { after: after.max(&self.after).clone(), last: self.last.clone() }
    }

    pub(super) fn up_to(&self, last: &Integer) -> Self {
        Self { after: self.after.clone(), last: last.min(&self.last).clone() }
    }
}

/// Where the numbers of one size change their meaning.
pub(super) struct Boundaries {
    pub(super) critical_time: Rational,
    /// ⌈4ℓ_k/ℓ_i⌉, the adversary's first packets, which go into A.
    pub(super) skipped: Integer,
    /// The last number with a 1-to-1 charge.
    pub(super) charged: Integer,
    /// The last number in A.
    pub(super) last_in_a: Integer,
}

impl Boundaries {
    pub(super) fn new(schedules: &Schedules, size: usize) -> Self {
        let critical_time = schedules.last_good(size, &schedules.horizon);
        let skipped = (Rational::from(4) * schedules.largest() / &schedules.sizes[size]).ceil();
        // A packet that runs at C′_i is the first one completed after it, and so is in A.
        let last_in_a = schedules.adversary[size].completed_by(&critical_time);
        let charged = (&last_in_a - &skipped).max(Integer::ZERO);
        Self { critical_time, skipped, charged, last_in_a }
    }

    /// How many of the adversary's packets are in A, if it sends this many: its first few, and as
    /// many again after C′_i.
    pub(super) fn in_a(&self, sent: &Integer) -> Integer {
        let later = sent - (&self.last_in_a).max(&self.skipped);
        let later_places = (&self.last_in_a).min(&self.skipped).clone();
        sent.min(&self.skipped) + later.clamp(Integer::ZERO, later_places)
    }
}

/// Both sides' packets of one size in one block.
pub(super) struct Share<'a> {
    pub(super) size: usize,
    boundaries: &'a Boundaries,
    pub(super) sent: Span,
    pub(super) completed: Span,
}

impl Share<'_> {
    fn charged(&self) -> Span {
        self.sent.above(&Integer::ZERO).up_to(&self.boundaries.charged)
    }

    pub(super) fn back(&self) -> Span {
        self.charged().up_to(&self.completed.after)
    }

    pub(super) fn up(&self) -> Span {
        self.charged().above(&self.completed.after).up_to(&self.completed.last)
    }

    pub(super) fn forward(&self) -> Span {
        self.charged().above(&self.completed.last)
    }

    pub(super) fn uncharged(&self) -> Span {
        self.sent.above(&self.boundaries.last_in_a)
    }

    /// The policy's packets that receive a charge from a later block.
    pub(super) fn owed(&self) -> Span {
        self.completed.above(&self.sent.last).up_to(&self.boundaries.charged)
    }

    /// In how many blocks in a row, at most `most`, each of these spans keeps its length.
    fn lasts(&self, most: Integer) -> Integer {
        let sent = self.sent.count();
        let completed = self.completed.count();
        if sent != completed && self.up().count() > Integer::ZERO {
            return Integer::ONE;
        }
        let still = &Integer::ZERO;
        let ends = [
            (&self.sent.after, &sent),
            (&self.sent.last, &sent),
            (&self.completed.after, &completed),
            (&self.completed.last, &completed),
            (still, still),
            (&self.boundaries.charged, still),
            (&self.boundaries.last_in_a, still),
        ];
        let pairs = ends.iter().flat_map(|behind| ends.iter().map(move |ahead| (behind, ahead)));
        // The lengths depend only on the order of the ends, which holds until one passes another.
        pairs
            .filter(|(behind, ahead)| behind.0 <= ahead.0 && behind.1 > ahead.1)
            .map(|(behind, ahead)| (ahead.0 - behind.0) / (behind.1 - ahead.1))
            .fold(most, Integer::min)
            .max(Integer::ONE)
    }
}

/// Walks through the blocks in order. `visit` gets a block's ends, its shares, and the number of
/// blocks from it on that are alike. It says how many of them it has dealt with, or `None` to stop.
pub(super) fn walk(
    schedules: &Schedules,
    boundaries: &[Boundaries],
    mut visit: impl FnMut(
        &(Rational, Rational),
        &[Share<'_>],
        Integer,
    ) -> Result<Option<Integer>, StretchError>,
) -> Result<(), StretchError> {
    let mut budget = Budget::new(boundaries.len());
    let empty = |at: Integer| Span { after: at.clone(), last: at };
    let mut shares: Vec<Share<'_>> = (boundaries.iter().enumerate())
        .map(|(size, boundaries)| Share {
            size,
            boundaries,
            sent: empty(-&boundaries.skipped),
            completed: empty(Integer::ZERO),
        })
        .collect();
    for stretch @ Stretch { policy, adversary, times, .. } in &schedules.stretches {
        let completed = |run: &&Run| !run.jammed;
        for run in policy.iter().filter(completed) {
            shares[run.size].completed.last += &run.count;
        }
        for run in adversary.iter() {
            shares[run.size].sent.last += &run.count;
        }
        let mut done = Integer::ZERO;
        while done < *times {
            budget.spend(1)?;
            let alike = match times - &done {
                left if left.is_one() => left,
                left => shares.iter().fold(left, |most, share| share.lasts(most)),
            };
            let Some(taken) = visit(&stretch.block(&done), &shares, alike)? else {
                return Ok(());
            };
            done += &taken;
            for span in shares.iter_mut().flat_map(|share| [&mut share.sent, &mut share.completed])
            {
                let each = span.count();
                span.after += &each * &taken;
                span.last = if done < *times { &span.after + each } else { span.after.clone() };
            }
        }
    }
    Ok(())
}
