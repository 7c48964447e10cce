//! The configuration LP over a list of loads, in floats. It only proposes.
//!
//! There is a row for each lot, each group and each limit, in that order. Rows and variables are
//! all measured in volume, so that an entry is a share of a room and a dual is a share of a size,
//! however long the numbers are.

use std::cell::Cell;
use std::rc::Rc;

use jamsearch_sim::Integer;

use crate::Stop;
use crate::lp::limit::{Counted, Limit, Tally};
use crate::lp::simplex::{Simplex, TOLERANCE};
use crate::model::packing::{Column, Rest};
use crate::model::{Model, share};
use crate::tuning::lp::{PENALTY, PIVOTS_PER_ROW, PIVOTS_PER_TRIAL};

/// The total volume, in the LP's unit.
const TOTAL: u32 = 1000;
/// The LP's errors are far below this volume.
const SAFE_VOLUME: f64 = 0.01;

/// A column with its entries in the rows of the lots.
pub(crate) struct Pattern {
    pub(crate) column: Column,
    shares: Vec<(usize, f64)>,
    /// The number of the last LP that had a use for it.
    pub(crate) last_useful: Cell<usize>,
}

impl Pattern {
    pub(crate) fn new(model: &Model, mut column: Column) -> Rc<Self> {
        column.1.sort_unstable();
        let room = &model.groups[column.0].room;
        let entry = |(lot, n): &(usize, Integer)| (*lot, share(&(model.weight(*lot) * n), room));
        let shares = column.1.iter().map(entry).collect();
        Rc::new(Self { column, shares, last_useful: Cell::new(0) })
    }

    fn fill(&self) -> f64 {
        self.shares.iter().map(|(_, share)| share).sum()
    }
}

/// A variable, named so that it can be found again in a later LP.
#[derive(Clone)]
pub(crate) enum Variable {
    /// What is left in this row.
    Slack(usize),
    /// The packets that wait from the lot before this one.
    Waiting(usize),
    /// How far the limit in this row is passed.
    Excess(usize),
    Use(Rc<Pattern>),
}

pub(crate) struct Lp<'a> {
    model: &'a Model,
    limits: Vec<Limit>,
    /// The volume that `TOTAL` stands for.
    pub(crate) volume: Integer,
    /// Each size as a share of the largest.
    sizes: Vec<f64>,
    /// One for each column of `simplex`.
    variables: Vec<Variable>,
    simplex: Simplex,
}

/// The sum of the terms, or `cap` as soon as it is reached.
fn sum_up_to(cap: &Integer, terms: impl Iterator<Item = Integer>) -> Integer {
    let mut sum = Integer::ZERO;
    for term in terms {
        sum += term;
        if sum >= *cap {
            return cap.clone();
        }
    }
    sum
}

/// The volume of each lot and then of each group. One that can never be used up is cut to twice
/// what can, so that it does not dwarf the others.
fn supplies(model: &Model, rest: &Rest) -> Vec<Integer> {
    let fits = |lot: usize, g: usize| {
        lot < model.groups[g].inside.end && *model.weight(lot) <= model.groups[g].room
    };
    let of_lot = |(lot, packets): (usize, &Integer)| {
        let groups = (0..model.groups.len()).rev().filter(|&g| fits(lot, g));
        let rooms = groups.map(|g| 2 * &model.groups[g].room * &rest.blocks[g]);
        let weight = model.weight(lot);
        sum_up_to(&(weight * packets), std::iter::once(weight.clone()).chain(rooms))
    };
    let of_group = |(g, blocks): (usize, &Integer)| {
        let lots = (0..model.lots.len()).filter(|&lot| fits(lot, g));
        sum_up_to(blocks, lots.map(|lot| 2 * &rest.packets[lot])) * &model.groups[g].room
    };
    let lots = rest.packets.iter().enumerate().map(of_lot);
    lots.chain(rest.blocks.iter().enumerate().map(of_group)).collect()
}

impl<'a> Lp<'a> {
    /// The LP over the patterns of an earlier basis, from which it starts, and some others. The
    /// rows of limits that it had before keep their places.
    pub(crate) fn new(
        model: &'a Model,
        rest: &Rest,
        basis: &[Variable],
        others: impl Iterator<Item = Rc<Pattern>>,
    ) -> Self {
        let supplies = supplies(model, rest);
        let volume = supplies[..model.lots.len()].iter().sum::<Integer>().max(Integer::ONE);
        let mut lp = Self {
            model,
            limits: rest.limits.clone(),
            volume,
            sizes: model
                .weights
                .iter()
                .map(|weight| share(weight, &model.weights[model.weights.len() - 1]))
                .collect(),
            variables: Vec::new(),
            simplex: Simplex::default(),
        };
        let sides = supplies.iter().map(|supply| lp.scaled(supply));
        lp.simplex = Simplex::new(sides.chain(rest.limits.iter().map(|l| lp.side(l))).collect());
        let rows = model.rows() + rest.limits.len();
        lp.variables = (0..rows).map(Variable::Slack).collect();

        // Where the excess of each limit's row, and the waiting for each lot's row, are.
        let mut column_of_row = vec![None; rows];
        for (row, column) in column_of_row.iter_mut().enumerate() {
            if let Some(earlier) = model.lots.get(row).and_then(|lot| lot.earlier) {
                *column =
                    Some(lp.push(Variable::Waiting(row), 0.0, &[(earlier, 1.0), (row, -1.0)]));
            } else if row >= model.rows() {
                *column = Some(lp.push(Variable::Excess(row), -PENALTY, &[(row, -1.0)]));
            }
        }
        let find = |variable: &Variable| match variable {
            Variable::Slack(row) => Some(*row).filter(|row| *row < rows),
            Variable::Waiting(row) | Variable::Excess(row) => *column_of_row.get(*row)?,
            Variable::Use(pattern) => Some(lp.add(pattern.clone())),
        };
        let wanted: Vec<usize> = basis.iter().filter_map(find).collect();
        for pattern in others {
            lp.add(pattern);
        }
        lp.simplex.start_from(&wanted);
        lp
    }

    fn scaled(&self, volume: &Integer) -> f64 {
        share(volume, &self.volume) * f64::from(TOTAL)
    }

    /// A limit's row counts each packet or block as a packet of the largest size in its tally.
    fn side(&self, limit: &Limit) -> f64 {
        let far_from_binding = f64::from(TOTAL).powi(2);
        self.scaled(&(&limit.side * &self.model.weights[limit.tally.sizes.1])).min(far_from_binding)
    }

    fn entry(&self, tally: &Tally, pattern: &Pattern) -> f64 {
        if !tally.has_group(pattern.column.0) {
            return 0.0;
        }
        if let Counted::BlocksWith(_) = tally.counted {
            let (group, load) = &pattern.column;
            let volume = tally.count(self.model, *group, load) * &self.model.weights[tally.sizes.1];
            return share(&volume, &self.model.groups[*group].room);
        }
        let sized = pattern.shares.iter().map(|(lot, share)| (self.model.lots[*lot].size, share));
        let counted = sized.filter(|(size, _)| tally.has_size(*size));
        counted.map(|(size, share)| share * self.sizes[tally.sizes.1] / self.sizes[size]).sum()
    }

    fn entries(&self, pattern: &Pattern) -> Vec<(usize, f64)> {
        let in_limit = |limit: &Limit| f64::from(limit.sign) * self.entry(&limit.tally, pattern);
        let limits = (self.model.rows()..).zip(self.limits.iter().map(in_limit));
        let block = (self.model.lots.len() + pattern.column.0, 1.0);
        let lots = pattern.shares.iter().copied();
        lots.chain([block]).chain(limits.filter(|(_, entry)| *entry != 0.0)).collect()
    }

    fn push(&mut self, variable: Variable, cost: f64, entries: &[(usize, f64)]) -> usize {
        self.simplex.add_column(cost, entries);
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// Returns the pattern's column in the simplex.
    pub(crate) fn add(&mut self, pattern: Rc<Pattern>) -> usize {
        let fill = pattern.fill();
        let entries = self.entries(&pattern);
        self.push(Variable::Use(pattern), fill, &entries)
    }

    /// Whether a pattern gains more than the duals allow. None that the LP has does.
    pub(crate) fn is_improved_by(&self, pattern: &Pattern) -> bool {
        self.simplex.reduced_cost(pattern.fill(), &self.entries(pattern)) > 2.0 * TOLERANCE
    }

    /// Returns whether it reached an optimum. If not, its duals are still prices, though poor ones.
    pub(crate) fn solve(&mut self, stop: Stop) -> bool {
        self.simplex.solve(PIVOTS_PER_ROW * (self.model.rows() + self.limits.len()), stop)
    }

    /// Whether the LP's value is as high as this, as far as floats can tell.
    pub(crate) fn reaches(&self, value: &Integer) -> bool {
        self.simplex.value() >= self.scaled(value) - TOLERANCE
    }

    /// The price of each lot and then of each limit, as a share of some weight.
    pub(crate) fn prices(&self) -> impl Iterator<Item = (f64, &'a Integer)> + Clone {
        let model = self.model;
        let duals = self.simplex.duals();
        let lots = (0..model.lots.len()).map(move |lot| (duals[lot], model.weight(lot)));
        let weights = self.limits.iter().map(move |limit| &model.weights[limit.tally.sizes.1]);
        lots.chain(duals[model.rows()..].iter().copied().zip(weights))
    }

    pub(crate) fn basis(&self) -> Vec<Variable> {
        self.simplex.basic().map(|(column, _)| self.variables[column].clone()).collect()
    }

    fn volumes(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.simplex.basic().filter_map(|(column, volume)| match &self.variables[column] {
            Variable::Use(pattern) if volume > TOLERANCE => Some((&pattern.column, volume)),
            _ => None,
        })
    }

    /// In how many blocks each column is used.
    pub(crate) fn uses(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.volumes().map(|(column, volume)| {
            (column, volume / self.scaled(&self.model.groups[column.0].room))
        })
    }

    /// Uses that are surely below the LP's exact ones, however many blocks there are.
    pub(crate) fn sure_uses(&self) -> impl Iterator<Item = (&Column, Integer)> {
        self.volumes().map(|(column, volume)| {
            let parts = (volume / SAFE_VOLUME) as i64 - 1;
            let parts_in_all = (f64::from(TOTAL) / SAFE_VOLUME).round() as i64;
            (column, &self.volume * parts / parts_in_all / &self.model.groups[column.0].room)
        })
    }

    /// About how much one more limit would lower the value, in the model's unit.
    pub(crate) fn loss_under(&mut self, limit: &Limit) -> f64 {
        let entry = |variable: &Variable| match variable {
            Variable::Use(pattern) => f64::from(limit.sign) * self.entry(&limit.tally, pattern),
            _ => 0.0,
        };
        let (row, side): (Vec<f64>, _) =
            (self.variables.iter().map(entry).collect(), self.side(limit));
        self.simplex.loss_with_row(&row, side, PIVOTS_PER_TRIAL) / self.scaled(&Integer::ONE)
    }

    /// The work since this was last asked.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.simplex.work)
    }
}
