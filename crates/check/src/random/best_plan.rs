//! The highest value of a plan, by dynamic programming in whole numbers.
//!
//! A *state* is the work w and the value v of a plan's beginning. A packet of size x leads on to
//! (w + x, v + p(x)·P(s·|L| ≥ w + x)). That probability never rises with w, so a state need not be
//! followed if another *beats* it, with no more work and no less value. The unbeaten states are found
//! in order of work, and the last one has the value M.

use dashu_base::BitTest;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, sort};

use super::{Error, MAX_STATES, MAX_STEPS, Priced, Proof, Random, placed};
use crate::denominator::Denominator;

/// The limit on states is divided by the length of the numbers, in units of this many bits.
const BITS_PER_UNIT: usize = 256;

/// The work by which a packet must end to be completed during some load.
struct Deadline {
    work: Integer,
    /// The total weight of the loads with this deadline, and of those after it in the list.
    weight: Integer,
}

/// It extends the state `parent` by one packet, of the size at position `packet`.
#[derive(Default)]
struct State {
    work: Integer,
    value: Integer,
    parent: usize,
    packet: usize,
}

/// One size, which extends each state in turn.
struct Cursor {
    size: Integer,
    price: Integer,
    /// The states before this one lead only to beaten states.
    parent: usize,
    /// The first deadline that the last extension met.
    deadline: usize,
    /// The work and value that `parent` leads to, once they are worked out.
    extended: Option<(Integer, Integer)>,
}

impl Cursor {
    /// Moves on to the first state whose extension has a value above `record`, if there is one yet.
    fn advance(&mut self, states: &[State], deadlines: &[Deadline], record: &Integer) {
        match &self.extended {
            Some((_, value)) if value > record => return,
            Some(_) => self.parent += 1,
            None => {}
        }
        self.extended = None;
        while self.deadline < deadlines.len()
            && let Some(state) = states.get(self.parent)
        {
            let work = &state.work + &self.size;
            if deadlines[self.deadline].work < work {
                self.deadline += deadlines[self.deadline..].partition_point(|one| one.work < work);
            }
            let Some(met) = deadlines.get(self.deadline) else { return };
            let value = &state.value + &self.price * &met.weight;
            if value > *record {
                self.extended = Some((work, value));
                return;
            }
            self.parent += 1;
        }
    }
}

/// The claim's ranges must have been checked, and `sizes` are its sizes in increasing order.
pub(super) fn evaluate(claim: &Random, sizes: &[&Priced]) -> Result<Proof, Error> {
    let size_unit = Denominator::of(sizes.iter().map(|one| &one.size));
    let price_unit = Denominator::of(sizes.iter().map(|one| &one.price));
    let weight_unit = Denominator::of(claim.blocks.iter().map(|block| &block.weight));
    let cursors: Vec<Cursor> = (sizes.iter())
        .map(|one| Cursor {
            size: size_unit.scale(&one.size),
            price: price_unit.scale(&one.price),
            parent: 0,
            deadline: 0,
            extended: None,
        })
        .collect();

    let mut weighted_length = Integer::ZERO;
    let mut weighted_price = Integer::ZERO;
    let mut deadlines = Vec::new();
    for block in &claim.blocks {
        let weight = weight_unit.scale(&block.weight);
        let mut length = Integer::ZERO;
        let mut price = Integer::ZERO;
        for (size, count) in placed(sizes, block) {
            length += &cursors[size].size * count;
            price += &cursors[size].price * count;
        }
        weighted_length += &length * &weight;
        weighted_price += price * &weight;
        // Work is whole, so rounding a deadline down changes no comparison.
        let work = length * claim.speed.numerator() / claim.speed.denominator();
        deadlines.push(Deadline { work, weight });
    }
    sort::by(&mut deadlines, |a, b| a.work.cmp(&b.work));
    let mut total_weight = Integer::ZERO;
    for deadline in deadlines.iter_mut().rev() {
        total_weight += &deadline.weight;
        deadline.weight = total_weight.clone();
    }

    let limit = state_limit(&cursors, &total_weight);
    let states = unbeaten_states(cursors, &deadlines, limit).ok_or(Error::TooLarge { limit })?;
    let mean =
        |unit: &Denominator, sum: &Integer| unit.unscale(sum) * ratio(1, total_weight.clone());
    Ok(Proof {
        mean_length: mean(&size_unit, &weighted_length),
        mean_price: mean(&price_unit, &weighted_price),
        best_value: mean(&price_unit, &states[states.len() - 1].value),
        best_plan: last_plan(&states).into_iter().map(|packet| &sizes[packet].size).collect(),
        states: states.len(),
    })
}

fn state_limit(cursors: &[Cursor], total_weight: &Integer) -> usize {
    let bits = |one: &Cursor| one.size.bit_len().max(one.price.bit_len() + total_weight.bit_len());
    let longest = cursors.iter().map(bits).max().unwrap_or(1);
    MAX_STATES.min(MAX_STEPS / cursors.len()) / longest.div_ceil(BITS_PER_UNIT)
}

/// The empty state and at most `limit` more, along which both work and value rise.
fn unbeaten_states(
    mut cursors: Vec<Cursor>,
    deadlines: &[Deadline],
    limit: usize,
) -> Option<Vec<State>> {
    let mut states = vec![State::default()];
    loop {
        for cursor in &mut cursors {
            cursor.advance(&states, deadlines, &states[states.len() - 1].value);
        }
        let next = (cursors.iter().enumerate())
            .filter_map(|(packet, cursor)| Some((cursor.extended.as_ref()?, cursor.parent, packet)))
            .min_by(|(a, ..), (b, ..)| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
        let Some(((work, value), parent, packet)) = next else {
            return Some(states);
        };
        if states.len() > limit {
            return None;
        }
        states.push(State { work: work.clone(), value: value.clone(), parent, packet });
    }
}

/// The positions of the sizes that lead to the last state, in order.
fn last_plan(states: &[State]) -> Vec<usize> {
    let mut plan = Vec::new();
    let mut state = states.len() - 1;
    while state > 0 {
        plan.push(states[state].packet);
        state = states[state].parent;
    }
    plan.reverse();
    plan
}
