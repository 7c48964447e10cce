//! Closes the small gap that remains on many equal blocks: Gomory's group relaxation.
//!
//! At given prices a packing completes their bound, less a loss for each load below its block's best
//! and for each packet that waits while its price falls. Its loads and waiting packets add up to
//! the lots and groups exactly. If the moves with no loss may be made a negative number of times,
//! only the sum modulo their lattice matters, and the least loss is a shortest path.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};

use jamsearch_sim::{Integer, Scalar, sort};

use crate::Stop;
use crate::budget::Budget;
use crate::knapsack::loads_gaining;
use crate::model::Model;
use crate::model::packing::{Column, Partial, Rest, Waiting};
use crate::prices::Appraisal;
use crate::tuning::lattice::{COPIES_PER_STEP, MAX_ROWS};

/// A count for each lot, and then for each group.
type Vector = Vec<Integer>;

enum Action {
    Send(Column),
    /// A packet waits from this lot to the next of its size, or for ever.
    Wait(usize),
}

/// One of the things that a packing is made of.
struct Move {
    action: Action,
    /// What it costs, in the prices' unit.
    loss: Integer,
    vector: Vector,
}

/// What the relaxation proves and suggests.
pub(crate) struct Remainder {
    pub(crate) bound: Integer,
    /// The moves with a loss that a packing at the bound would make, if they were found.
    pub(crate) start: Option<Partial>,
}

/// A basis in echelon form, by the position of each row's first entry, which is above 0.
#[derive(Default)]
struct Lattice(BTreeMap<usize, Vector>);

fn subtract(vector: &mut [Integer], row: &[Integer], times: &Integer) {
    if !times.is_zero() {
        for (entry, other) in vector.iter_mut().zip(row) {
            *entry -= other * times;
        }
    }
}

impl Lattice {
    /// The one vector that stands for all that differ from this one by a point of the lattice.
    fn reduce(&self, mut vector: Vector) -> Vector {
        for (&pivot, row) in &self.0 {
            let times = vector[pivot].over_floor(&row[pivot]);
            subtract(&mut vector, row, &times);
        }
        vector
    }

    /// Euclid's algorithm on rows: each pass leaves a smaller pivot, or a new one.
    fn insert(&mut self, vector: Vector) {
        let mut next = Some(vector);
        while let Some(mut vector) = next.take().map(|vector| self.reduce(vector))
            && let Some(pivot) = vector.iter().position(|entry| !entry.is_zero())
        {
            if vector[pivot] < Integer::ZERO {
                for entry in vector.iter_mut() {
                    *entry = -&*entry;
                }
            }
            next = self.0.insert(pivot, vector);
        }
    }
}

/// The waiting moves, and every load that loses at most `slack`. `None` if the steps run out.
fn moves(
    model: &Model,
    appraisal: &Appraisal,
    slack: &Integer,
    budget: &mut Budget,
) -> Option<Vec<Move>> {
    let prices = &appraisal.prices;
    let all = Rest::all(model);
    let unit =
        |position: usize| (0..model.rows()).map(|i| u8::from(i == position).into()).collect();
    let wait = |(lot, price): (usize, &Integer)| Move {
        action: Action::Wait(lot),
        loss: price.clone(),
        vector: unit(lot),
    };
    let mut moves: Vec<Move> = prices.of_lot.iter().enumerate().map(wait).collect();
    for (j, lot) in model.lots.iter().enumerate() {
        if let Some(earlier) = lot.earlier {
            moves[earlier].loss -= &prices.of_lot[j];
            moves[earlier].vector[j] = Integer::NEG_ONE;
        }
    }
    let mut waiting = Waiting::new(model);
    for (g, (group, best)) in model.groups.iter().zip(&appraisal.best_loads).enumerate() {
        waiting.admit(model, &all, group.inside.start);
        let items = prices.items(model, &all, &waiting, g);
        for (load, spare) in loads_gaining(items, &(&best.bound - slack), || budget.spend(1))? {
            budget.spend(model.rows())?;
            let mut vector: Vector = unit(model.lots.len() + g);
            for (lot, count) in load.iter() {
                vector[*lot] = count.clone();
            }
            moves.push(Move { action: Action::Send((g, load)), loss: slack - spare, vector });
        }
    }
    Some(moves)
}

/// The start of a packing that makes these moves.
fn make<'a>(model: &Model, moves: impl Iterator<Item = &'a Move>) -> Partial {
    let mut at = Partial::empty(Rest::all(model));
    for step in moves {
        match &step.action {
            Action::Send(column) => drop(at.fix(model, column, Integer::ONE)),
            // A packet that waits for a later lot is still free.
            Action::Wait(lot) if model.lots.iter().any(|next| next.earlier == Some(*lot)) => {}
            Action::Wait(lot) => at.rest.remove(model, *lot, Integer::ONE),
        }
    }
    at
}

/// Whether the relaxation is worth trying. Making a move a negative number of times only comes
/// near the truth if a packing makes it often.
pub(crate) fn suits(model: &Model) -> bool {
    let blocks: Integer = model.groups.iter().map(|group| &group.count).sum();
    model.rows() <= MAX_ROWS && blocks > model.rows().into()
}

/// A bound from about `steps` steps, with prices for the whole model. It looks only at packings that
/// reach `aim`, so it is never below `aim` − 1.
pub(crate) fn remainder(
    model: &Model,
    appraisal: &Appraisal,
    aim: &Integer,
    steps: usize,
    stop: Stop,
) -> Option<Remainder> {
    let scale = &appraisal.prices.scale;
    let total = &appraisal.total;
    // A packing that reaches `aim` loses at most this.
    let slack = total - aim * scale;
    let mut budget = Budget::new(steps, stop);
    let mut moves = moves(model, appraisal, &slack, &mut budget)?;
    let mut lattice = Lattice::default();
    let mut cosets = HashSet::new();
    sort::by(&mut moves, |a, b| a.loss.cmp(&b.loss));
    for free in moves.iter().take_while(|step| step.loss.is_zero()) {
        if stop() {
            return None;
        }
        lattice.insert(free.vector.clone());
    }
    // Of the moves that differ by a point of the lattice, only the cheapest is of use.
    let mut cheapest = Vec::new();
    for step in moves.into_iter().take_while(|step| step.loss <= slack) {
        if stop() {
            return None;
        }
        if cosets.insert(lattice.reduce(step.vector.clone())) {
            cheapest.push(step);
        }
    }
    let moves = cheapest;

    // Dijkstra's algorithm, from all the packets and blocks to none.
    let Rest { packets, blocks, .. } = Rest::all(model);
    let start = lattice.reduce([packets, blocks].concat());
    let mut open = BinaryHeap::from([Reverse((Integer::ZERO, start, Vec::<usize>::new()))]);
    let mut seen = HashSet::new();
    while let Some(Reverse((loss, left, path))) = open.pop() {
        if !seen.insert(left.clone()) {
            continue;
        }
        let done = left.iter().all(Integer::is_zero);
        let steps = moves.len() * (left.len() + path.len() / COPIES_PER_STEP);
        if done || budget.spend(steps).is_none() {
            let start = done.then(|| make(model, path.iter().map(|&i| &moves[i])));
            return Some(Remainder { bound: (total - loss).over_floor(scale), start });
        }
        for (i, step) in moves.iter().enumerate().take_while(|(_, m)| &loss + &m.loss <= slack) {
            if stop() {
                return Some(Remainder { bound: (total - loss).over_floor(scale), start: None });
            }
            let next = lattice.reduce(left.iter().zip(&step.vector).map(|(a, b)| a - b).collect());
            if !seen.contains(&next) {
                open.push(Reverse((&loss + &step.loss, next, [&path[..], &[i]].concat())));
            }
        }
    }
    Some(Remainder { bound: aim - Integer::ONE, start: None })
}
