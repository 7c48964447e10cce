//! The unbounded knapsack as a Pareto frontier: the sums of packets that no other beats in both work
//! and worth. Along a frontier worth strictly increases, and work never falls.

use super::{Runs, runs_from_the_end};

/// Some packets, by their totals. They extend the sum `parent` by one packet of `size`. Their *worth*
/// is their value in a load, and their price in a plan.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    pub(crate) work: f64,
    pub(crate) worth: f64,
    /// The most work after one more packet.
    deadline: f64,
    pub(crate) parent: u32,
    pub(crate) size: u32,
}

/// The sums that no other beats in both work and worth, in increasing order. The first is empty.
#[derive(Default)]
pub(crate) struct Frontier {
    pub(crate) sums: Vec<Sum>,
    /// For each size, the next sum to extend by it.
    cursors: Vec<Cursor>,
    /// The arithmetic done so far.
    pub(crate) steps: usize,
}

struct Cursor {
    size: usize,
    packet: (f64, f64),
    parent: usize,
}

impl Frontier {
    /// Goes back to the empty sum. Each packet is a work and a worth.
    pub(crate) fn restart(&mut self, deadline: f64, packets: impl Iterator<Item = (f64, f64)>) {
        self.sums.clear();
        self.sums.push(Sum { deadline, ..Sum::default() });
        self.cursors.clear();
        let useful = packets.enumerate().filter(|(_, (_, worth))| *worth > 0.0);
        self.cursors.extend(useful.map(|(size, packet)| Cursor { size, packet, parent: 0 }));
    }

    pub(crate) fn last(&self) -> &Sum {
        &self.sums[self.sums.len() - 1]
    }

    /// The next sum, without its deadline.
    pub(crate) fn next(&mut self) -> Option<Sum> {
        let record = self.last().worth;
        let mut best = Sum { work: f64::INFINITY, ..Sum::default() };
        for Cursor { size, packet, parent } in &mut self.cursors {
            while let Some(sum) = self.sums.get(*parent) {
                let work = sum.work + packet.0;
                let worth = sum.worth + packet.1;
                if worth > record && work <= sum.deadline {
                    if work < best.work {
                        best = Sum {
                            work,
                            worth,
                            deadline: 0.0,
                            parent: *parent as u32,
                            size: *size as u32,
                        };
                    }
                    break;
                }
                *parent += 1;
            }
        }
        self.steps += 3 * self.cursors.len() + 10;
        best.work.is_finite().then_some(best)
    }

    /// Adds what [`Self::next`] gave. A packet may follow it if the work stays within `deadline`.
    pub(crate) fn push(&mut self, sum: Sum, deadline: f64) {
        self.sums.push(Sum { deadline, ..sum });
    }

    /// The packets of a sum, in the order in which they were added.
    pub(crate) fn runs(&self, index: usize) -> Runs {
        let way_back =
            std::iter::successors(Some(index), |&sum| Some(self.sums[sum].parent as usize));
        runs_from_the_end(
            way_back.take_while(|&sum| sum > 0).map(|sum| self.sums[sum].size as usize),
        )
    }
}
