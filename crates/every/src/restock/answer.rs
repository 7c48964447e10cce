//! An answer to one plan. Once it is chosen, what it asks of the sizes and prices is linear.

use crate::floats::{Frontier, PricePoint, Runs, Space, total};
use crate::tuning::node::WEIGHT_OF_SIZES;

/// The adversary sends `load`, during which the plan completes its first `done` packets.
///
/// That asks for two things. The load's value is at least the price of those packets, and the plan's
/// next packet ends after the fault.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Answer {
    pub(super) plan: Runs,
    pub(super) done: u32,
    pub(super) load: Runs,
}

/// The first `packets` of a plan.
pub(super) fn beginning(
    plan: &[(usize, u32)],
    mut packets: u32,
) -> impl Iterator<Item = (usize, u32)> {
    plan.iter().map_while(move |&(size, count)| {
        let taken = count.min(packets);
        packets -= taken;
        (taken > 0).then_some((size, taken))
    })
}

impl Answer {
    /// Whether the plan has a packet that the fault must jam.
    pub(super) fn jams(&self) -> bool {
        self.done < self.packets()
    }

    /// The number of packets in the plan.
    pub(super) fn packets(&self) -> u32 {
        self.plan.iter().map(|(_, count)| count).sum()
    }

    /// The total of `each` over the plan's first `packets`.
    pub(super) fn total_of_first(&self, packets: u32, each: &[f64]) -> f64 {
        beginning(&self.plan, packets).map(|(size, count)| each[size] * f64::from(count)).sum()
    }

    /// The highest loss for which the load's value suffices: (p(load) − p(completed))/|load|.
    pub(super) fn loss(&self, point: &PricePoint) -> f64 {
        let gain = total(&self.load, &point.prices) - self.total_of_first(self.done, &point.prices);
        gain / total(&self.load, &point.sizes)
    }

    pub(super) fn names(&self, size: usize) -> bool {
        self.load.iter().chain(&self.plan).any(|run| run.0 == size)
    }

    pub(super) fn make_room_at(&mut self, position: usize) {
        self.rename(|size| size + usize::from(size >= position));
    }

    pub(super) fn close_gap_at(&mut self, position: usize) {
        self.rename(|size| size - usize::from(size > position));
    }

    fn rename(&mut self, position: impl Fn(usize) -> usize) {
        for run in self.load.iter_mut().chain(&mut self.plan) {
            run.0 = position(run.0);
        }
    }
}

/// What a plan has completed by some work.
struct Completed {
    done: u32,
    work: f64,
    price: f64,
    /// The size of the last packet completed.
    last: Option<usize>,
}

fn completed_by(plan: &[(usize, u32)], point: &PricePoint, deadline: f64) -> Completed {
    let mut so_far = Completed { done: 0, work: 0.0, price: 0.0, last: None };
    for &(size, count) in plan {
        let room = deadline - so_far.work;
        if room < point.sizes[size] {
            break;
        }
        let fit = if count == 1 { 1 } else { count.min((room / point.sizes[size]) as u32) };
        so_far.done += fit;
        so_far.work += f64::from(fit) * point.sizes[size];
        so_far.price += f64::from(fit) * point.prices[size];
        so_far.last = Some(size);
        if fit < count {
            break;
        }
    }
    so_far
}

/// An answer before its packets are written out.
struct RankedAnswer {
    /// The relative change of the point that it needs, or less than 0 if it holds with room to spare.
    change: f64,
    /// The position of a size that is sent alone, or the number of sizes plus a position among the loads.
    load: usize,
    done: u32,
}

/// The `most` answers that need the least change of the point, nearest first. Each sends one packet
/// or one of `loads`.
pub(super) fn nearest(
    space: &Space,
    point: &PricePoint,
    loads: &Frontier,
    plan: &Runs,
    most: usize,
) -> Vec<Answer> {
    let sizes = point.sizes.len();
    let several = (loads.sums.iter().enumerate()).filter(|(_, load)| load.parent > 0);
    let several = several.map(|(index, load)| (sizes + index, (load.work, load.worth)));
    let mut ranked: Vec<RankedAnswer> = Vec::with_capacity(most + 1);
    let mut offer = |candidate: RankedAnswer| {
        let rank = ranked.partition_point(|other| other.change <= candidate.change);
        if rank < most {
            ranked.insert(rank, candidate);
            ranked.truncate(most);
        }
    };
    for (load, (length, value)) in point.valued().enumerate().chain(several) {
        let deadline = space.planning_speed() * length;
        let so_far = completed_by(plan, point, deadline);
        let lack = |price: f64| (price - value) / (price + value + 2.0 * point.loss * length);
        offer(RankedAnswer { change: lack(so_far.price), load, done: so_far.done });
        // Free sizes may move so that the last packet that is completed now is jammed.
        if space.sizes_move()
            && let Some(last) = so_far.last
        {
            let early = WEIGHT_OF_SIZES * (deadline - so_far.work) / deadline;
            let change = early + lack(so_far.price - point.prices[last]).max(0.0);
            offer(RankedAnswer { change, load, done: so_far.done - 1 });
        }
    }
    let answer = |RankedAnswer { load, done, .. }| {
        let load = load.checked_sub(sizes).map_or(vec![(load, 1)], |index| loads.runs(index));
        Answer { plan: plan.clone(), done, load }
    };
    ranked.into_iter().map(answer).collect()
}
