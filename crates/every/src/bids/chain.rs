//! A list of bids under construction, in floating point.
//!
//! The *reach* of a record is the largest size that a plan can run next and still be in time. A size
//! just beyond a reach forces the plan to come by a later record, which costs it more work.

use std::collections::VecDeque;

/// "Just beyond" is this factor. It outlasts the rounding of the sizes to `super::DIGITS`.
const BEYOND: f64 = 1.0 + 1e-6;

/// A record that reaches further than all before it.
#[derive(Clone, Copy)]
struct Record {
    reach: f64,
    work: f64,
}

/// The end of a list that starts with size 1. A plan can still reach its last size.
#[derive(Clone)]
pub(super) struct Chain {
    speed: f64,
    separation: f64,
    /// The records that reach the last size, in increasing order of both reach and work.
    records: VecDeque<Record>,
    last: f64,
    /// The least work with which a plan completes the last size.
    work: f64,
}

impl Chain {
    pub(super) fn new(speed: f64, separation: f64) -> Self {
        let records = [Record { reach: speed, work: 0.0 }].into();
        Self { speed, separation, records, last: 1.0, work: 1.0 }
    }

    /// The size that follows the last by this relative gap, or by the class's if that is wider.
    pub(super) fn after(&self, gap: f64) -> f64 {
        self.last * (1.0 + gap).max(self.separation * BEYOND)
    }

    /// The sizes from `least` up that are just beyond a reach.
    pub(super) fn beyond_reaches(&self, least: f64) -> impl Iterator<Item = f64> {
        self.records.iter().map(|record| record.reach * BEYOND).filter(move |&size| size >= least)
    }

    fn furthest(&self) -> f64 {
        self.records[self.records.len() - 1].reach
    }

    /// The largest next size that lets the last one reach no further than an earlier record.
    pub(super) fn harmless(&self) -> f64 {
        (self.furthest() + self.work) / self.speed
    }

    /// A next size that no plan reaches, which completes the certificate.
    pub(super) fn closing(&self) -> Option<f64> {
        let size = self.after(0.0).max(self.furthest() * BEYOND);
        ((self.speed * size - self.work) * BEYOND <= size).then_some(size)
    }

    pub(super) fn push(&mut self, size: f64) {
        let reach = self.speed * size - self.work;
        if reach > self.furthest() {
            self.records.push_back(Record { reach, work: self.work });
        }
        while self.records.len() > 1 && self.records[0].reach < size {
            self.records.pop_front();
        }
        (self.last, self.work) = (size, self.records[0].work + size);
    }

    /// How far behind a plan is: its earlier work over its next record, averaged on a logarithmic
    /// scale over the sizes that it can still reach.
    pub(super) fn delay(&self) -> f64 {
        let mut from = self.last;
        let mut integral = 0.0;
        for record in self.records.iter().filter(|record| record.reach > self.last) {
            integral += record.work * (1.0 / from - 1.0 / record.reach);
            from = record.reach;
        }
        // A square root in place of the logarithm rounds alike on every machine.
        integral * (from * self.last).sqrt() / (from - self.last).max(f64::MIN_POSITIVE)
    }
}
