//! Seeded instances with a feasible adversary.
//!
//! Each is a few stages of equal blocks that a packet of the adversary just fills, as the hard
//! instances are, and is long enough to get past the set A.

use jamsearch_audit::{Audit, Sent, audit};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Faults, Instance, Rational, Release};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) instance: Instance,
    pub(crate) adversary: Vec<Sent>,
}

impl Case {
    pub(crate) fn audit(&self, policy: &str, speed: &Rational) -> Audit {
        audit(&self.instance, &crate::policy(policy), speed, &self.adversary).unwrap()
    }
}

pub(crate) struct Random(TestRunner);

impl Random {
    pub(crate) fn new() -> Self {
        Self(TestRunner::deterministic())
    }

    pub(crate) fn below(&mut self, end: usize) -> usize {
        (0..end).new_tree(&mut self.0).unwrap().current()
    }

    fn pick(&mut self, values: &[usize]) -> usize {
        values[self.below(values.len())]
    }

    /// Two to five sizes, each made from the one before.
    pub(crate) fn sizes(&mut self, next: impl Fn(&mut Self, usize) -> usize) -> Vec<usize> {
        let mut sizes = vec![1 + self.below(6)];
        for _ in 0..1 + self.below(4) {
            sizes.push(next(self, sizes[sizes.len() - 1]));
        }
        sizes
    }

    pub(crate) fn any_case(&mut self) -> Case {
        let sizes = self.sizes(|random, size| size + 1 + random.below(size));
        self.case(&sizes)
    }

    pub(crate) fn case(&mut self, sizes: &[usize]) -> Case {
        let mut case = Case { instance: Instance::default(), adversary: Vec::new() };
        let mut now = 0;
        let mut stock = vec![0; sizes.len()];
        let release = |case: &mut Case, time: Rational, size: usize, count: usize| {
            case.instance.releases.push(Release { time, size: size.into(), count: count.into() });
        };
        for stage in 0..2 + self.below(6) {
            if stage % 3 == 0 {
                for (i, &size) in sizes.iter().enumerate() {
                    let count = self.pick(&[0, 1, 3, 30, 60, 150, 3000]);
                    release(&mut case, now.into(), size, count);
                    stock[i] += count;
                }
            }
            let sent: Vec<usize> =
                (0..self.pick(&[1, 1, 1, 2, 4])).map(|_| self.below(sizes.len())).collect();
            let length = sent.iter().map(|&i| sizes[i]).sum::<usize>() + self.pick(&[0, 0, 0, 1]);
            let fed: Vec<_> = (0..self.pick(&[0, 0, 1, 2]))
                .map(|_| {
                    (ratio(self.below(4 * length), 4), self.below(sizes.len()), 1 + self.below(3))
                })
                .collect();
            let blocks = self.pick(&[1, 5, 25, 60]);
            let from = (now + length).into();
            case.instance.faults.push(Faults { from, every: length.into(), count: blocks.into() });
            // Series let the audit fold equal blocks.
            let mut start = now;
            for &i in &sent {
                let times = blocks.min(stock[i]);
                let once = Sent::once(start.into(), sizes[i].into(), 1.into());
                case.adversary.push(Sent { times: times.into(), every: length.into(), ..once });
                stock[i] -= times;
                start += sizes[i];
            }
            for _ in 0..blocks {
                for (at, i, count) in &fed {
                    release(&mut case, at + Rational::from(now), sizes[*i], *count);
                    stock[*i] += count;
                }
                now += length;
            }
        }
        case.instance.horizon = now.into();
        case
    }
}
