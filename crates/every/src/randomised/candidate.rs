//! A random certificate in floating point, and the choice of its loads. Sizes are whole numbers.

use jamsearch_check::random::MAX_STATES;
use jamsearch_sim::sort;

use crate::floats::{Frontier, PricePoint, Runs, Space, total};
use crate::tuning::randomised::{
    COST_OF_A_SIZE, MAX_CHECK_STEPS, NEGLIGIBLE, NEW_LOADS_SHARE, Schedule,
};

/// One outcome of the draw.
#[derive(Clone, Debug)]
pub(super) struct Load {
    pub(super) packets: Runs,
    pub(super) length: f64,
    pub(super) weight: f64,
}

/// Where the loss is not positive, `point.loss` holds 1 − M/E[p(L)] instead. That has the same sign,
/// and unlike the loss it cannot be raised by lowering all prices.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    /// Every price is positive.
    pub(super) point: PricePoint,
    /// In order of length.
    pub(super) loads: Vec<Load>,
}

/// The longest load on these sizes during which the check can follow a run of the smallest.
pub(super) fn longest_checkable(space: &Space, sizes: &[f64]) -> f64 {
    sizes[0] * MAX_STATES.min(MAX_CHECK_STEPS / sizes.len().pow(2)) as f64 / space.speed
}

impl Candidate {
    /// What the local search maximises: the loss, less a little for each size.
    pub(super) fn merit(&self) -> f64 {
        self.point.loss - self.point.loss.abs() * COST_OF_A_SIZE * self.point.sizes.len() as f64
    }

    /// The first wins a tie.
    pub(super) fn better(self, other: Self) -> Self {
        if other.merit() > self.merit() { other } else { self }
    }

    pub(super) fn price(&self, load: &Load) -> f64 {
        total(&load.packets, &self.point.prices)
    }

    /// Σ weight·p(L).
    pub(super) fn weighted_price(&self) -> f64 {
        self.loads.iter().map(|load| load.weight * self.price(load)).sum()
    }

    /// Σ weight·|L|.
    pub(super) fn weighted_length(&self) -> f64 {
        self.loads.iter().map(|load| load.weight * load.length).sum()
    }

    /// Scales the weights so that Σ weight·p(L) = 1.
    pub(super) fn normalise(&mut self) {
        let sum = self.weighted_price();
        for load in &mut self.loads {
            load.weight /= sum;
        }
    }

    /// For each load, the most work that the algorithm completes meanwhile.
    pub(super) fn deadlines(&self, space: &Space) -> Vec<f64> {
        self.loads.iter().map(|load| space.whole_work_during(load.length)).collect()
    }

    /// For each load, its weight with that of all later ones; and then 0.
    pub(super) fn tails(&self) -> Vec<f64> {
        let mut tails = vec![0.0; self.loads.len() + 1];
        for (i, load) in self.loads.iter().enumerate().rev() {
            tails[i] = tails[i + 1] + load.weight;
        }
        tails
    }

    /// Takes the best loads for the present prices. Each old weight goes to the longest new load that
    /// is no longer, so the old loads need only their lengths, in any order.
    pub(super) fn choose_loads(&mut self, space: &Space, schedule: &Schedule) {
        let old = std::mem::replace(&mut self.loads, best_loads(space, &self.point, schedule));
        for Load { length, weight, .. } in old {
            let fitting = self.loads.partition_point(|load| load.length <= length);
            if let Some(load) = self.loads[..fitting].last_mut() {
                load.weight += weight;
            }
        }
        let sum = self.weighted_price();
        let least_share =
            if sum > 0.0 { NEW_LOADS_SHARE * sum / self.loads.len() as f64 } else { 1.0 };
        for load in &mut self.loads {
            load.weight = load.weight.max(least_share / total(&load.packets, &self.point.prices));
        }
    }

    /// Drops the loads that hardly count, and then the sizes that are never sent.
    pub(super) fn prune(&mut self) {
        let least = NEGLIGIBLE * self.weighted_price();
        self.loads.retain(|load| load.weight * total(&load.packets, &self.point.prices) >= least);
        let mut sent: Vec<usize> =
            self.loads.iter().flat_map(|load| &load.packets).map(|run| run.0).collect();
        sent.sort_unstable();
        sent.dedup();
        for run in self.loads.iter_mut().flat_map(|load| &mut load.packets) {
            run.0 = sent.partition_point(|size| *size < run.0);
        }
        self.point.sizes = sent.iter().map(|&size| self.point.sizes[size]).collect();
        self.point.prices = sent.iter().map(|&size| self.point.prices[size]).collect();
    }
}

/// Each single packet, and the dearest loads of several packets, without weights. Where any sizes are
/// allowed, single packets suffice: making a load a size of its own cannot raise M.
fn best_loads(space: &Space, point: &PricePoint, schedule: &Schedule) -> Vec<Load> {
    let mut chosen: Vec<Runs> = (0..point.sizes.len()).map(|size| vec![(size, 1)]).collect();
    if !space.allows_any() {
        chosen.extend(dearest_loads(space, point, schedule));
    }
    let load = |packets: Runs| Load { length: total(&packets, &point.sizes), packets, weight: 0.0 };
    let mut loads: Vec<Load> = chosen.into_iter().map(load).collect();
    let price = |load: &Load| total(&load.packets, &point.prices);
    sort::by(&mut loads, |a, b| {
        a.length.total_cmp(&b.length).then_with(|| price(a).total_cmp(&price(b)))
    });
    loads.dedup_by(|a, b| a.packets == b.packets);
    loads
}

/// The shortest are the knapsack's. Longer ones are filled greedily, to lengths that grow
/// geometrically and to just below each size.
fn dearest_loads(space: &Space, point: &PricePoint, schedule: &Schedule) -> Vec<Runs> {
    let longest = longest_checkable(space, &point.sizes).min(schedule.span * point.largest());
    let mut frontier = Frontier::default();
    frontier.restart(longest, point.sizes.iter().copied().zip(point.prices.iter().copied()));
    let mut lengths = Vec::new();
    let mut different_lengths = 0;
    while let Some(sum) = frontier.next() {
        // One length may come several times, each with a higher price.
        different_lengths += usize::from(sum.work > frontier.last().work);
        frontier.push(sum, longest);
        if different_lengths > schedule.shortest_loads {
            let grid = std::iter::successors(Some(sum.work), |length| {
                Some(length * (1.0 + schedule.load_gap))
            });
            lengths.extend(grid.take_while(|length| *length <= longest));
            lengths.extend(
                point.sizes.iter().map(|size| size - 1.0).filter(|length| *length > sum.work),
            );
            break;
        }
    }
    let is_unbeaten =
        |&i: &usize| frontier.sums.get(i + 1).is_none_or(|next| next.work > frontier.sums[i].work);
    let mut loads: Vec<Runs> =
        (1..frontier.sums.len()).filter(is_unbeaten).map(|i| frontier.runs(i)).collect();
    for length in lengths {
        let mut load = Runs::new();
        point.fill(&mut load, length);
        loads.push(load);
    }
    loads.iter().map(|load| gathered(load)).collect()
}

/// The same packets, with one run for each size, from the smallest.
fn gathered(packets: &[(usize, u32)]) -> Runs {
    let mut sorted = packets.to_vec();
    sorted.sort_unstable();
    let runs = sorted.chunk_by(|a, b| a.0 == b.0);
    runs.map(|runs| (runs[0].0, runs.iter().map(|run| run.1).sum())).collect()
}
