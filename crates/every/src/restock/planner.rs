//! Finds a plan that survives a point, if one does.
//!
//! This is the exact check over again in floating point, with a count of its steps. Along a frontier
//! worth strictly increases, and work never falls.

use jamsearch_check::restock::MAX_STATES;

use super::point::{PricePoint, Runs};

/// On three sizes or more, the most states times the number of sizes. It keeps the walk quick, and the
/// certificates small enough for a proof assistant. Two sizes may use all that the check allows.
const MAX_STATES_TIMES_SIZES: usize = 100_000;

/// Some packets, by their totals. They extend the sum `parent` by one packet of `size`. Their *worth*
/// is their value in a load, and their price in a plan.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub(super) work: f64,
    pub(super) worth: f64,
    /// The most work after one more packet.
    deadline: f64,
    pub(super) parent: u32,
    size: u32,
}

/// The sums that no other beats in both work and worth, in increasing order. The first is empty.
#[derive(Default)]
pub(super) struct Frontier {
    pub(super) sums: Vec<Sum>,
    /// For each size, the next sum to extend by it.
    cursors: Vec<Cursor>,
    steps: usize,
}

struct Cursor {
    size: usize,
    packet: (f64, f64),
    parent: usize,
}

impl Frontier {
    fn restart(&mut self, deadline: f64, packets: impl Iterator<Item = (f64, f64)>) {
        self.sums.clear();
        self.sums.push(Sum { deadline, ..Sum::default() });
        self.cursors.clear();
        let useful = packets.enumerate().filter(|(_, (_, worth))| *worth > 0.0);
        self.cursors.extend(useful.map(|(size, packet)| Cursor { size, packet, parent: 0 }));
    }

    pub(super) fn last(&self) -> &Sum {
        &self.sums[self.sums.len() - 1]
    }

    /// The next sum, without its deadline.
    fn next(&mut self) -> Option<Sum> {
        let record = self.last().worth;
        let mut best = Sum { work: f64::INFINITY, ..Sum::default() };
        for Cursor { size, packet, parent } in &mut self.cursors {
            while let Some(sum) = self.sums.get(*parent) {
                let (work, worth) = (sum.work + packet.0, sum.worth + packet.1);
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

    /// The packets of a sum, in the order in which they were added.
    pub(super) fn runs(&self, mut index: usize) -> Runs {
        let mut runs: Runs = Vec::new();
        while index > 0 {
            let Sum { parent, size, .. } = self.sums[index];
            match runs.last_mut() {
                Some((last, count)) if *last == size as usize => *count += 1,
                _ => runs.push((size as usize, 1)),
            }
            index = parent as usize;
        }
        runs.reverse();
        runs
    }
}

/// How a point fares against all plans.
pub(super) enum Verdict {
    /// Every plan is answered. The last of the planner's loads is the longest that is needed.
    Holds,
    Survivor(Runs),
    TooLarge,
}

/// Finds surviving plans. It reuses its buffers from one point to the next.
pub(super) struct Planner {
    speed: f64,
    max_states: usize,
    /// The loads of the last point.
    pub(super) loads: Frontier,
    states: Frontier,
}

impl Planner {
    pub(super) fn new(speed: f64) -> Self {
        Self { speed, max_states: 0, loads: Frontier::default(), states: Frontier::default() }
    }

    /// The arithmetic done so far.
    pub(super) fn steps(&self) -> usize {
        self.loads.steps + self.states.steps
    }

    fn restart_loads(&mut self, point: &PricePoint, longest: f64) {
        let sizes = point.sizes.len();
        self.max_states = if sizes <= 2 { MAX_STATES } else { MAX_STATES_TIMES_SIZES / sizes };
        self.loads.restart(longest, point.valued());
    }

    fn add_load(&mut self, longest: f64) -> bool {
        let load = self.loads.next().filter(|_| self.loads.sums.len() <= self.max_states);
        self.loads.sums.extend(load.map(|load| Sum { deadline: longest, ..load }));
        load.is_some()
    }

    /// Lists the best loads up to a length.
    pub(super) fn list_loads(&mut self, point: &PricePoint, longest: f64) {
        self.restart_loads(point, longest);
        while self.add_load(longest) {}
    }

    /// The packets of `plan` that meet their deadlines, if they outdo all the listed loads.
    pub(super) fn follow(&mut self, point: &PricePoint, plan: &Runs) -> Option<Runs> {
        let loads = &self.loads.sums;
        let (mut work, mut price, mut answer) = (0.0, 0.0, 1);
        let mut deadline = self.speed * loads.get(answer)?.work;
        for (run, &(size, count)) in plan.iter().enumerate() {
            for packet in 1..=count {
                self.states.steps += 8;
                work += point.sizes[size];
                price += point.prices[size];
                if work > deadline {
                    return None;
                }
                answer += loads[answer..].partition_point(|load| load.worth < price);
                match loads.get(answer) {
                    Some(load) => deadline = self.speed * load.work,
                    None => return Some([&plan[..run], &[(size, packet)]].concat()),
                }
            }
        }
        None
    }

    /// Which sizes are in a load that answers some state of the last point.
    pub(super) fn sizes_sent(&self, sizes: usize) -> Vec<bool> {
        let loads = &self.loads.sums;
        let mut is_needed = vec![false; loads.len()];
        let mut answer = 1;
        for state in &self.states.sums {
            while loads[answer].worth < state.worth {
                answer += 1;
            }
            is_needed[answer] = true;
        }
        let mut is_sent = vec![false; sizes];
        for (index, load) in loads.iter().enumerate().skip(1).rev() {
            if is_needed[index] {
                is_needed[load.parent as usize] = true;
                is_sent[load.size as usize] = true;
            }
        }
        is_sent
    }

    /// Runs all plans against the loads up to a length.
    pub(super) fn judge(&mut self, point: &PricePoint, longest: f64) -> Verdict {
        self.restart_loads(point, longest);
        if !self.add_load(longest) {
            return Verdict::Survivor(Runs::new());
        }
        let packets = point.sizes.iter().copied().zip(point.prices.iter().copied());
        self.states.restart(self.speed * self.loads.last().work, packets);
        while let Some(state) = self.states.next() {
            if self.states.sums.len() > self.max_states {
                return Verdict::TooLarge;
            }
            while self.loads.last().worth < state.worth {
                if !self.add_load(longest) {
                    if self.loads.sums.len() > self.max_states {
                        return Verdict::TooLarge;
                    }
                    self.states.sums.push(state);
                    return Verdict::Survivor(self.states.runs(self.states.sums.len() - 1));
                }
            }
            let deadline = self.speed * self.loads.last().work;
            self.states.sums.push(Sum { deadline, ..state });
        }
        Verdict::Holds
    }
}
