//! The best mix of a table's blocks, by column generation.
//!
//! Let the ratio be 1 + δ, and let a packet be *worth* what it adds to the adversary's side: a lead
//! its size, a free size nothing, and a traded size something between. Feeding the policy a packet
//! *costs* δ times its size, plus its worth. δ is the least for which no block's load is worth more
//! than its steps cost.
//!
//! Only the sizes in the chosen blocks enter the LP. Any other size is worth the cost of the
//! cheapest block that sends it, its *support*, which joins the LP when the size does. This keeps
//! the LP at a few dozen rows on a table of thousands of sizes.

mod classes;
mod knapsack;
mod order;
mod prices;

use std::rc::Rc;

use jamsearch_sim::Integer;

pub(crate) use classes::best_in_class;

use self::knapsack::Knapsack;
use crate::job::Job;
use crate::plan::{Block, Cycle, Plan, share};
use crate::table::{Banned, Table};
use crate::tree::{Forest, Offer};

const MAX_ROUNDS: usize = 200;
/// The most blocks with a mixed load that one round adds.
const MIXED_PER_ROUND: usize = 6;
/// δ never counts as less, so that of two blocks the one with less work is the cheaper.
const LEAST_DELTA: f64 = 1e-6;
/// A block must gain this much, as a share of the lead, to join the LP.
const GAIN: f64 = 1e-8;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Lead,
    Free,
    Banned,
    /// Traded, and priced by its support.
    Supported,
    /// Traded, and priced by the LP.
    Listed,
}

struct Market<'a> {
    table: &'a Table,
    kinds: Vec<Kind>,
    /// Each size and its worth, as shares of the smallest lead.
    shares: Vec<f64>,
    worths: Vec<f64>,
    /// The least room in which each size can be sent.
    rooms: Vec<Integer>,
    supports: Vec<Option<Rc<Offer>>>,
    delta: f64,
    columns: Vec<Cycle>,
}

/// The best plan that avoids the banned sizes, if its ratio is above 1.
fn best_plan(job: &Job<'_>, table: &Table, forest: &dyn Forest, banned: &Banned) -> Option<Plan> {
    let mut market = Market::new(job, table, banned);
    for _ in 0..MAX_ROUNDS {
        if job.must_stop() {
            break;
        }
        let costs = market.costs();
        let offers: Vec<Rc<Offer>> =
            forest.offers(&costs, banned).into_iter().map(Rc::new).collect();
        job.counters.priced(forest.size());
        if let Some(block) = market.free_lead(&offers) {
            return Some(Plan {
                roles: table.roles.clone(),
                stages: vec![(vec![block], Integer::ONE)],
            });
        }
        let known = market.columns.len();
        let cheaper = market.update_supports(&offers);
        market.add_single_loads(&offers);
        // The costlier kinds of block wait until the plain ones have settled.
        if !cheaper && market.columns.len() == known {
            let knapsack = Knapsack::new(job, table, &market.worths, &offers);
            market.add_mixed_loads(&offers, &knapsack);
            if table.cycles && market.columns.len() == known {
                market.add_cycle(forest, &costs, &knapsack);
            }
            if market.columns.len() == known {
                break;
            }
        }
        if market.columns.len() > known && job.counters.in_lp(|| market.solve_prices()).is_none() {
            break;
        }
        market.follow_supports();
    }
    job.counters.in_lp(|| order::plan(job, &table.roles, market.columns))
}

impl<'a> Market<'a> {
    fn new(job: &Job<'_>, table: &'a Table, banned: &Banned) -> Self {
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

    fn costs(&self) -> Vec<f64> {
        (0..self.kinds.len()).map(|size| self.cost(size)).collect()
    }

    fn cost_of(&self, offer: &Offer) -> f64 {
        offer.completed.iter().map(|(size, count)| count * self.cost(*size)).sum()
    }

    fn of_kind(&self, wanted: &[Kind]) -> Vec<usize> {
        (0..self.kinds.len()).filter(|size| wanted.contains(&self.kinds[*size])).collect()
    }

    fn cheapest<'o>(&self, offers: &'o [Rc<Offer>], size: usize) -> Option<&'o Rc<Offer>> {
        offers.get(offers.partition_point(|offer| offer.room < self.rooms[size]))
    }

    fn sending(&self, offer: &Offer, size: usize) -> Block {
        Block { sends: vec![(self.table.sizes[size].clone(), Integer::ONE)], ..offer.block.clone() }
    }

    /// A block in which the adversary sends a lead and the policy completes nothing.
    fn free_lead(&self, offers: &[Rc<Offer>]) -> Option<Block> {
        let lead = self.of_kind(&[Kind::Lead])[0];
        self.cheapest(offers, lead)
            .filter(|offer| offer.block.steps.is_empty())
            .map(|offer| self.sending(offer, lead))
    }

    /// Returns whether some size has become cheaper to send.
    fn update_supports(&mut self, offers: &[Rc<Offer>]) -> bool {
        let mut cheaper = false;
        for size in self.of_kind(&[Kind::Supported]) {
            let Some(offer) = self.cheapest(offers, size) else { break };
            let cost = self.cost_of(offer);
            if cost < self.worths[size] * (1.0 - 1e-9) {
                (self.worths[size], self.supports[size], cheaper) =
                    (cost, Some(offer.clone()), true);
            }
        }
        cheaper
    }

    /// Reprices the supports. Most feed the policy smaller sizes only, so one pass upwards does it.
    fn follow_supports(&mut self) {
        for size in self.of_kind(&[Kind::Supported]) {
            if let Some(offer) = &self.supports[size] {
                self.worths[size] = self.cost_of(offer).min(self.shares[size]);
            }
        }
    }

    fn add_single_loads(&mut self, offers: &[Rc<Offer>]) {
        for size in self.of_kind(&[Kind::Lead, Kind::Listed]) {
            if let Some(offer) = self.cheapest(offers, size)
                && self.worths[size] > self.cost_of(offer) + GAIN
            {
                self.add(vec![self.sending(offer, size)]);
            }
        }
    }

    fn add_mixed_loads(&mut self, offers: &[Rc<Offer>], knapsack: &Knapsack<'_>) {
        // The gain is taken for each unit of room, or the longest blocks would crowd out the rest.
        let rate = |offer: &Offer| {
            (knapsack.worth(&offer.room) - offer.cost - GAIN)
                / share(&offer.room, &self.table.roles.leads[0])
        };
        let mut gaining: Vec<(f64, &Offer)> = offers
            .iter()
            .map(|offer| (rate(offer), &**offer))
            .filter(|(rate, _)| *rate > 0.0)
            .collect();
        gaining.sort_by(|a, b| b.0.total_cmp(&a.0));
        let most = self.columns.len() + MIXED_PER_ROUND;
        for (_, offer) in gaining {
            if self.columns.len() >= most {
                break;
            }
            self.add(vec![Block { sends: knapsack.load(&offer.room), ..offer.block.clone() }]);
        }
    }

    fn add_cycle(&mut self, forest: &dyn Forest, costs: &[f64], knapsack: &Knapsack<'_>) {
        if let Some((mut cycle, rooms)) = forest.cycle(costs, &|room| knapsack.worth(room)) {
            cycle
                .iter_mut()
                .zip(&rooms)
                .for_each(|(block, room)| block.sends = knapsack.load(room));
            self.add(cycle);
        }
    }

    /// Puts a cycle in the LP, with the sizes that it uses and their supports.
    fn add(&mut self, cycle: Cycle) {
        let mut waiting = vec![cycle];
        while let Some(cycle) = waiting.pop() {
            if self.columns.contains(&cycle) {
                continue;
            }
            for size in crate::plan::tally_once(&cycle).into_keys() {
                let size = self.table.sizes.partition_point(|other| other < size);
                if self.kinds[size] == Kind::Supported {
                    self.kinds[size] = Kind::Listed;
                    waiting.extend(
                        self.supports[size].take().map(|offer| vec![self.sending(&offer, size)]),
                    );
                }
            }
            self.columns.push(cycle);
        }
    }
}
