//! The prices of a table's sizes, and the blocks chosen so far.
//!
//! Every size that a chosen block uses is a lead, free or listed, so the LP sees all of its terms.

use std::rc::Rc;

use jamsearch_sim::Integer;

use super::knapsack::Load;
use crate::family::mix::{Cycle, share, tally_once};
use crate::grid::table::{Banned, Table};
use crate::grid::tree::Offer;
use crate::job::Job;

/// δ never counts as less, so that of two blocks the one with less work is the cheaper.
pub(super) const LEAST_DELTA: f64 = 1e-6;
/// A block must gain this much, as a share of the lead, to change anything.
pub(super) const GAIN: f64 = 1e-8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Lead,
    Free,
    Banned,
    /// Traded, and priced by its support.
    Supported,
    /// Traded, and priced by the LP.
    Listed,
}

pub(super) struct Market<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) table: &'a Table,
    pub(super) kinds: Vec<Kind>,
    /// Each size and its worth, as shares of the smallest lead.
    pub(super) shares: Vec<f64>,
    pub(super) worths: Vec<f64>,
    /// The least room in which each size can be sent.
    rooms: Vec<Integer>,
    supports: Vec<Option<(Rc<Offer<'a>>, Load)>>,
    pub(super) delta: f64,
    pub(super) columns: Vec<Cycle>,
}

impl<'a> Market<'a> {
    pub(super) fn new(job: &'a Job<'a>, table: &'a Table, banned: &Banned) -> Self {
        let Table { roles, sizes, .. } = table;
        let kind = |size| match size {
            _ if roles.leads.contains(size) => Kind::Lead,
            _ if banned.contains(size) => Kind::Banned,
            _ if roles.is_free(size, job.speed) => Kind::Free,
            _ => Kind::Supported,
        };
        let kinds: Vec<Kind> = sizes.iter().map(kind).collect();
        let shares: Vec<f64> = sizes.iter().map(|size| share(size, &roles.leads[0])).collect();
        let worth = |(kind, share): (&Kind, &f64)| {
            if matches!(kind, Kind::Free | Kind::Banned) { 0.0 } else { *share }
        };
        Self {
            job,
            table,
            worths: kinds.iter().zip(&shares).map(worth).collect(),
            rooms: sizes.iter().map(|size| job.room_for(size)).collect(),
            supports: vec![None; sizes.len()],
            delta: LEAST_DELTA,
            columns: Vec::new(),
            kinds,
            shares,
        }
    }

    fn cost(&self, size: usize) -> f64 {
        match self.kinds[size] {
            Kind::Banned => f64::INFINITY,
            _ => self.delta * self.shares[size] + self.worths[size],
        }
    }

    pub(super) fn costs(&self) -> Vec<f64> {
        (0..self.kinds.len()).map(|size| self.cost(size)).collect()
    }

    pub(super) fn cost_of(&self, offer: &Offer<'_>) -> f64 {
        offer.completed.iter().map(|(size, count)| count * self.cost(*size)).sum()
    }

    pub(super) fn of_kind(&self, wanted: &[Kind]) -> Vec<usize> {
        (0..self.kinds.len()).filter(|size| wanted.contains(&self.kinds[*size])).collect()
    }

    fn cheapest<'o>(&self, offers: &'o [Rc<Offer<'a>>], size: usize) -> Option<&'o Rc<Offer<'a>>> {
        offers.get(offers.partition_point(|offer| offer.room < self.rooms[size]))
    }

    /// The offer's block, with the adversary sending a load.
    pub(super) fn sending(&self, offer: &Offer<'_>, load: &Load) -> Cycle {
        let packets =
            |(size, count): (&usize, &usize)| (self.table.sizes[*size].clone(), (*count).into());
        let mut cycle = (offer.cycle)();
        cycle.blocks[0].sends = load.iter().rev().map(packets).collect();
        cycle
    }

    /// A block in which the adversary sends a lead and the policy completes nothing.
    pub(super) fn free_lead(&self, offers: &[Rc<Offer<'a>>]) -> Option<Cycle> {
        let lead = self.of_kind(&[Kind::Lead])[0];
        let offer = self.cheapest(offers, lead).filter(|offer| offer.completed.is_empty())?;
        Some(self.sending(offer, &Load::from([(lead, 1)])))
    }

    /// Looks at the blocks that send one packet. Returns whether a price or the LP has changed.
    pub(super) fn price_single_loads(&mut self, offers: &[Rc<Offer<'a>>]) -> bool {
        let mut changed = false;
        for size in self.of_kind(&[Kind::Supported]) {
            if let Some(offer) = self.cheapest(offers, size)
                && self.worths[size] > self.cost_of(offer) + GAIN
            {
                self.support(size, offer.clone(), Load::from([(size, 1)]));
                changed = true;
            }
        }
        for size in self.of_kind(&[Kind::Lead, Kind::Listed]) {
            if let Some(offer) = self.cheapest(offers, size)
                && self.worths[size] > self.cost_of(offer) + GAIN
            {
                changed |= self.add(self.sending(offer, &Load::from([(size, 1)])));
            }
        }
        changed
    }

    /// Prices a size by a block that sends it.
    pub(super) fn support(&mut self, size: usize, offer: Rc<Offer<'a>>, load: Load) {
        self.supports[size] = Some((offer, load));
        self.follow_support(size);
    }

    fn follow_support(&mut self, size: usize) {
        if let Some((offer, load)) = &self.supports[size] {
            let others = load.iter().filter(|(other, _)| **other != size);
            let rest: f64 = others.map(|(other, count)| self.worths[*other] * *count as f64).sum();
            self.worths[size] =
                ((self.cost_of(offer) - rest) / load[&size] as f64).clamp(0.0, self.shares[size]);
        }
    }

    /// Reprices the supports. Most involve smaller sizes only, so one pass upwards does it.
    pub(super) fn follow_supports(&mut self) {
        for size in 0..self.supports.len() {
            self.follow_support(size);
        }
    }

    /// Puts a cycle in the LP, with the sizes that it uses and their supports. Returns whether it
    /// is new.
    pub(super) fn add(&mut self, cycle: Cycle) -> bool {
        let known = self.columns.len();
        let mut waiting = vec![cycle];
        while let Some(cycle) = waiting.pop() {
            if self.columns.contains(&cycle) {
                continue;
            }
            for size in tally_once(&cycle.blocks).into_keys() {
                let size = self.table.sizes.partition_point(|other| other < size);
                if self.kinds[size] == Kind::Supported {
                    self.kinds[size] = Kind::Listed;
                    let support = self.supports[size].take();
                    waiting.extend(support.map(|(offer, load)| self.sending(&offer, &load)));
                }
            }
            self.columns.push(cycle);
        }
        self.columns.len() > known
    }
}
