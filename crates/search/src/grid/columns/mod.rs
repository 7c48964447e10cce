//! The best mix of a table's blocks, by column generation.
//!
//! Let the ratio be 1 + δ, and let a packet be *worth* what it adds to the adversary's side: a lead
//! its size, a free size nothing, and a traded size something between. Feeding the policy a packet
//! *costs* δ times its size, plus its worth. δ is the least for which no block's load is worth more
//! than its steps cost.
//!
//! A tree *offers* its cheapest block for each amount of room. The *market* holds each size's worth
//! and the blocks chosen so far.
//!
//! Only the sizes in the chosen blocks are *listed* in the LP. Any other size is worth the most
//! that no block gains by, and the block that sets this, its *support*, joins the LP when the size
//! does. That keeps the LP at a few dozen rows on a table of thousands of sizes.

mod classes;
mod knapsack;
mod market;
mod mixed;
mod prices;

use std::cell::Cell;
use std::rc::Rc;

use jamsearch_sim::Integer;

pub(crate) use classes::best_in_class;

use self::market::Market;
use crate::family::mix::Mix;
use crate::family::order;
use crate::grid::table::{Banned, Table};
use crate::grid::tree::{Forest, Offer};
use crate::job::Job;
use crate::tuning::{FRUITLESS_ROUNDS, MAX_ROUNDS};

/// A smaller rise of δ is rounding.
const LEAST_RISE: f64 = 1e-9;

/// The best mix that avoids the banned sizes, if its ratio is above 1. Counts its `rounds`.
fn best_mix(
    job: &Job<'_>,
    table: &Table,
    forest: &dyn Forest,
    banned: &Banned,
    rounds: &Cell<usize>,
) -> Option<Mix> {
    let mut market = Market::new(job, table, banned);
    let mut fruitless = 0;
    for _ in 0..MAX_ROUNDS {
        if job.must_stop() || fruitless > FRUITLESS_ROUNDS {
            break;
        }
        let costs = market.costs();
        let offers: Vec<Rc<Offer<'_>>> =
            forest.offers(&costs, banned).into_iter().map(Rc::new).collect();
        job.counters.priced(forest.size());
        rounds.set(rounds.get() + 1);
        if let Some(cycle) = market.free_lead(&offers) {
            return Some(Mix::new(job, &table.roles, vec![(cycle, Integer::ONE)]));
        }
        let known = market.columns.len();
        let delta = market.delta;
        // The costlier kinds of block wait until the plainer ones have settled.
        let changed = market.price_single_loads(&offers) || market.price_mixed_loads(&offers);
        if !changed {
            break;
        }
        if market.columns.len() > known {
            if market.solve_prices().is_none() {
                break;
            }
            market.follow_supports();
            fruitless = if market.delta > delta + LEAST_RISE { 0 } else { fruitless + 1 };
        }
    }
    order::best_mix(job, &table.roles, market.columns)
}
