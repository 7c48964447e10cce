//! The plan of highest value: the exact check over again in floating point, with a count of its steps.

use jamsearch_check::random::MAX_STATES;

use super::candidate::Candidate;
use crate::floats::{Runs, Space, runs_from_the_end};
use crate::tuning::randomised::MAX_CHECK_STEPS;

/// A plan's beginning. It extends the state `parent` by one packet of `size`.
#[derive(Clone, Copy, Default)]
struct State {
    work: f64,
    value: f64,
    parent: usize,
    size: usize,
}

/// A best plan, and the loss that it leaves. There is none if the check would take too long.
pub(super) fn best_plan(
    space: &Space,
    candidate: &Candidate,
    steps: &mut usize,
) -> Option<(Runs, f64)> {
    let sizes = &candidate.point.sizes;
    let deadlines = candidate.deadlines(space);
    let tails = candidate.tails();
    let limit = MAX_STATES.min(MAX_CHECK_STEPS / sizes.len());
    let mut states = vec![State::default()];
    // For each size, the next state to extend, and the first load whose deadline that may meet.
    let mut cursors = vec![[0; 2]; sizes.len()];
    loop {
        *steps += 6 * sizes.len() + 10;
        let record = states[states.len() - 1].value;
        let mut next = State { work: f64::INFINITY, ..State::default() };
        for (size, [parent, load]) in cursors.iter_mut().enumerate() {
            while let Some(state) = states.get(*parent) {
                let work = state.work + sizes[size];
                while deadlines.get(*load).is_some_and(|deadline| *deadline < work) {
                    *load += 1;
                }
                let value = state.value + candidate.point.prices[size] * tails[*load];
                if value > record {
                    if work < next.work || work == next.work && value > next.value {
                        next = State { work, value, parent: *parent, size };
                    }
                    break;
                }
                *parent += 1;
            }
        }
        if next.work.is_infinite() {
            let loss = (candidate.weighted_price() - record) / candidate.weighted_length();
            return Some((last_plan(&states), loss));
        }
        if states.len() > limit {
            return None;
        }
        states.push(next);
    }
}

fn last_plan(states: &[State]) -> Runs {
    let way_back =
        std::iter::successors(Some(states.len() - 1), |&state| Some(states[state].parent));
    runs_from_the_end(way_back.take_while(|&state| state > 0).map(|state| states[state].size))
}
