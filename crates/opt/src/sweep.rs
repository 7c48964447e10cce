//! Builds a plan in one pass, giving each block in turn the best load of what waits.

use jamsearch_sim::Integer;

use crate::model::Model;
use crate::plan::{Entry, Plan, Rest, Stock};
use crate::{Stop, knapsack};

/// With more sizes than this waiting, a block is offered a sample of them.
const OFFERED: usize = 32;

/// Adds loads for the free blocks to a plan, each as full as `nodes` steps can make it.
pub(crate) fn fill(model: &Model, rest: &Rest, mut plan: Plan, nodes: usize, stop: Stop) -> Plan {
    let mut stock = Stock::new(model);
    for (g, group) in model.groups.iter().enumerate() {
        stock.admit(model, rest, group.inside.start);
        let mut left = rest.blocks[g].clone();
        while left > Integer::ZERO {
            if stop() {
                return plan;
            }
            let sizes = offer(model, &stock, &group.room).into_iter();
            let items = stock.items(model, rest, group, sizes, |lot| model.weight(lot).clone());
            let load = knapsack::pack(items, nodes).load;
            stock.admit(model, rest, group.inside.end);
            let lasts = load.iter().map(|(lot, count)| &stock.count[model.lots[*lot].size] / count);
            let Some(times) = lasts.min().map(|times| times.min(left.clone())) else {
                break;
            };
            load.iter().for_each(|(lot, n)| stock.add(model.lots[*lot].size, &-(n * &times)));
            left -= &times;
            plan.push(model, Entry { group: g, times, load });
        }
    }
    plan
}

/// The waiting sizes that fit. Of many, those that fill the room largest first, from several
/// choices of the first packet.
fn offer(model: &Model, stock: &Stock, room: &Integer) -> Vec<usize> {
    let mut sizes: Vec<usize> = stock.fitting(model, room).take(OFFERED + 1).collect();
    if sizes.len() <= OFFERED {
        return sizes;
    }
    let largest = &model.weights[sizes[0]];
    sizes.clear();
    for share in (1..=OFFERED / 2).rev() {
        let (mut free, mut most) = (room.clone(), largest * share / (OFFERED / 2));
        while let Some(size) = stock.fitting(model, (&most).min(&free)).next() {
            let weight = &model.weights[size];
            free -= (&free / weight).min(stock.count[size].clone()) * weight;
            most = weight - Integer::ONE;
            sizes.push(size);
        }
        if sizes.len() > 2 * OFFERED {
            break;
        }
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}
