//! Closes the small gap that remains on many equal blocks: Gomory's group relaxation.
//!
//! At given prices a plan completes their bound, less a loss for each load below its block's best
//! and for each packet that waits while its price falls. Its loads and waiting packets add up to
//! the lots and groups exactly. If the moves with no loss may be made a negative number of times,
//! only the sum modulo their lattice matters, and the least loss is a shortest path.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};

use jamsearch_sim::{Integer, Scalar};

use crate::Stop;
use crate::knapsack::Item;
use crate::model::Model;
use crate::plan::{Column, Load, Rest, Stock};
use crate::prices::{Appraisal, Prices};

/// A count for each lot, and then for each group.
type Vector = Vec<Integer>;

#[derive(Clone)]
pub(crate) enum Move {
    Send(Column),
    /// A packet waits from this lot to the next of its size, or for ever.
    Wait(usize),
}

/// What the relaxation proves and suggests.
pub(crate) struct Remainder {
    pub(crate) bound: Integer,
    /// The moves with a loss that a plan at the bound would make, if they were found.
    pub(crate) moves: Option<Vec<Move>>,
}

/// A basis in echelon form, by the position of each row's first entry, which is above 0.
#[derive(Default)]
struct Lattice(BTreeMap<usize, Vector>);

fn subtract(vector: &mut [Integer], row: &[Integer], times: &Integer) {
    if !times.is_zero() {
        vector.iter_mut().zip(row).for_each(|(entry, other)| *entry -= other * times);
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
                vector.iter_mut().for_each(|entry| *entry = -&*entry);
            }
            next = self.0.insert(pivot, vector);
        }
    }
}

/// Lists the loads of one block that gain enough.
struct Loads<'a> {
    load: Load,
    /// Each with what it gains beyond that.
    found: Vec<(Load, Integer)>,
    steps: &'a mut usize,
}

impl Loads<'_> {
    /// `items` are in order of room. `None` if the steps run out.
    fn extend(&mut self, items: &[Item], used: Integer, spare: Integer) -> Option<()> {
        *self.steps = self.steps.checked_sub(1)?;
        let (Some((item, later)), Some(last)) = (items.split_first(), items.last()) else {
            self.found.extend((spare >= Integer::ZERO).then(|| (self.load.clone(), spare)));
            return Some(());
        };
        let hopeful =
            |item: &Item| (last.room - &used) * &item.gain + &spare * item.weight >= Integer::ZERO;
        if spare < Integer::ZERO && !items.iter().any(hopeful) {
            return Some(());
        }
        let mut count = ((item.room - &used) / item.weight).min(item.most.clone());
        while count > Integer::ZERO {
            let spare = &spare + &item.gain * &count;
            if later.is_empty() && spare < Integer::ZERO && item.gain >= Integer::ZERO {
                break;
            }
            self.load.push((item.lot, count.clone()));
            self.extend(later, &used + item.weight * &count, spare)?;
            self.load.pop();
            count -= Integer::ONE;
        }
        self.extend(later, used, spare)
    }
}

/// Every move that loses at most `slack`, with its loss and its vector.
fn moves(
    model: &Model,
    (prices, appraisal): &(Prices, Appraisal),
    slack: &Integer,
    steps: &mut usize,
) -> Option<Vec<(Integer, Vector, Move)>> {
    let (all, mut stock, lots) = (Rest::all(model), Stock::new(model), model.lots.len());
    let unit = |position: usize| {
        (0..lots + model.groups.len()).map(|i| u8::from(i == position).into()).collect::<Vector>()
    };
    let mut moves: Vec<_> =
        (0..lots).map(|j| (prices.of_lot[j].clone(), unit(j), Move::Wait(j))).collect();
    for (j, lot) in model.lots.iter().enumerate() {
        if let Some(earlier) = lot.earlier {
            moves[earlier].0 -= &prices.of_lot[j];
            moves[earlier].1[j] = Integer::NEG_ONE;
        }
    }
    for (g, (group, best)) in model.groups.iter().zip(&appraisal.packings).enumerate() {
        stock.admit(model, &all, group.inside.start);
        let sizes = stock.fitting(model, &group.room);
        let mut items = stock.items(model, &all, group, sizes, |lot| prices.gain(model, lot));
        items.sort_by(|a, b| a.room.cmp(b.room).then_with(|| b.by_density(a)));
        let mut loads = Loads { load: Load::new(), found: Vec::new(), steps };
        loads.extend(&items, Integer::ZERO, slack - &best.bound)?;
        for (load, spare) in loads.found {
            *steps = steps.checked_sub(lots + model.groups.len())?;
            let mut vector = unit(lots + g);
            load.iter().for_each(|(lot, count)| vector[*lot] = count.clone());
            moves.push((slack - spare, vector, Move::Send((g, load))));
        }
    }
    Some(moves)
}

/// A bound of at least `lower`, from about `steps` steps with prices for the whole model.
pub(crate) fn remainder(
    model: &Model,
    proof: &(Prices, Appraisal),
    lower: &Integer,
    mut steps: usize,
    stop: Stop,
) -> Option<Remainder> {
    let (scale, total) = (&proof.0.scale, &proof.1.total);
    // A plan that is better than `lower` loses at most this.
    let slack = total - (lower + Integer::ONE) * scale;
    let mut moves = moves(model, proof, &slack, &mut steps)?;
    let (mut lattice, mut cosets) = (Lattice::default(), HashSet::new());
    moves.sort_by(|a, b| a.0.cmp(&b.0));
    for (_, vector, _) in moves.iter().take_while(|(loss, ..)| loss.is_zero()) {
        lattice.insert(vector.clone());
    }
    moves.retain(|(loss, vector, _)| {
        *loss <= slack && cosets.insert(lattice.reduce(vector.clone()))
    });

    let Rest { packets, blocks, .. } = Rest::all(model);
    let start = lattice.reduce([packets, blocks].concat());
    let mut open = BinaryHeap::from([Reverse((Integer::ZERO, start, Vec::<usize>::new()))]);
    let mut seen = HashSet::new();
    while let Some(Reverse((loss, left, path))) = open.pop() {
        if !seen.insert(left.clone()) {
            continue;
        }
        let done = left.iter().all(Integer::is_zero);
        steps = steps.saturating_sub(moves.len() * (left.len() + path.len() / 4));
        if done || steps == 0 || stop() {
            let moves = done.then(|| path.iter().map(|&i| moves[i].2.clone()).collect());
            return Some(Remainder {
                bound: (total - loss).over_floor(scale).max(lower.clone()),
                moves,
            });
        }
        for (i, (more, vector, _)) in
            moves.iter().enumerate().take_while(|(_, m)| &loss + &m.0 <= slack)
        {
            let next = lattice.reduce(left.iter().zip(vector).map(|(a, b)| a - b).collect());
            if !seen.contains(&next) {
                open.push(Reverse((&loss + more, next, [&path[..], &[i]].concat())));
            }
        }
    }
    Some(Remainder { bound: lower.clone(), moves: None })
}
