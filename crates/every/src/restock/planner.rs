//! Finds a plan that survives a point, if one does.
//!
//! This is the exact check over again in floating point, with a count of its steps.

use jamsearch_check::restock::MAX_STATES;

use crate::floats::{Frontier, PricePoint, Runs};
use crate::tuning::node::MAX_STATES_TIMES_SIZES;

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
        let Some(load) = self.loads.next() else {
            return false;
        };
        let has_room = self.loads.sums.len() <= self.max_states;
        if has_room {
            self.loads.push(load, longest);
        }
        has_room
    }

    /// Lists the best loads up to a length.
    pub(super) fn list_loads(&mut self, point: &PricePoint, longest: f64) {
        self.restart_loads(point, longest);
        while self.add_load(longest) {}
    }

    /// The packets of `plan` that meet their deadlines, if they outdo all the listed loads.
    pub(super) fn follow(&mut self, point: &PricePoint, plan: &Runs) -> Option<Runs> {
        let loads = &self.loads.sums;
        let mut work = 0.0;
        let mut price = 0.0;
        let mut answer = 1;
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
            self.states.push(state, deadline);
        }
        Verdict::Holds
    }
}
