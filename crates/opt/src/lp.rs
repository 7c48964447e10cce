//! The configuration LP over a list of loads, and its dual, in floats. They only propose.
//!
//! The solver gives no duals, so both are written out. Every coefficient is a share of a room or
//! of the total, because the solver is unreliable far from 1.

use dashu::base::BitTest;
use good_lp::solvers::microlp::{MicroLpProblem, MicroLpSolution};
use good_lp::{
    Expression, ProblemVariables, Solution, SolverModel, Variable, WithTimeLimit, microlp, variable,
};
use jamsearch_sim::{Integer, Rational};

use crate::model::Model;
use crate::plan::{Column, Rest};

/// The total volume, in the LP's unit.
const TOTAL: u32 = 1000;
/// What it costs to fall short of a least total, for each unit of volume.
const SHORTFALL: f64 = 1000.0;
/// A guard against cycling. A sound solve takes a small part of this.
const MAX_SECONDS: f64 = 1.0;

/// The quotient as a float, for numbers of any length.
pub(crate) fn share(part: &Integer, whole: &Integer) -> f64 {
    let excess = whole.bit_len().saturating_sub(500);
    (part >> excess).to_f64().value() / (whole >> excess).to_f64().value()
}

/// The right-hand sides, as volumes.
pub(crate) struct Lp<'a> {
    model: &'a Model,
    /// The volume that `TOTAL` stands for.
    pub(crate) volume: Integer,
    packets: Vec<f64>,
    blocks: Vec<f64>,
    least: Vec<f64>,
}

/// The dual solution. Prices and bonuses are shares of a size, and gains are shares of a room.
pub(crate) struct Dual {
    pub(crate) prices: Vec<f64>,
    pub(crate) bonuses: Vec<f64>,
    pub(crate) gains: Vec<f64>,
    pub(crate) value: f64,
}

fn solve(problem: MicroLpProblem) -> Option<MicroLpSolution> {
    problem.with_time_limit(MAX_SECONDS).solve().ok()
}

impl<'a> Lp<'a> {
    pub(crate) fn new(model: &'a Model, rest: &Rest) -> Self {
        // A supply that can never be used up is cut to twice what can, to keep the scale.
        let mut packets = vec![Integer::ZERO; model.lots.len()];
        let mut blocks = vec![Integer::ZERO; model.groups.len()];
        for (g, group) in model.groups.iter().enumerate() {
            let room = &group.room * &rest.blocks[g];
            for lot in (0..group.inside.end).filter(|&lot| *model.weight(lot) <= group.room) {
                packets[lot] += 2 * &room + model.weight(lot);
                blocks[g] += 2 * &rest.packets[lot];
            }
            blocks[g] = (&blocks[g]).min(&rest.blocks[g]) * &group.room;
        }
        for (lot, volume) in packets.iter_mut().enumerate() {
            let most = volume.clone().max(model.weight(lot).clone());
            *volume = most.min(model.weight(lot) * &rest.packets[lot]);
        }
        let volume = packets.iter().sum::<Integer>().max(Integer::ONE);
        let scaled = |part: &Integer| share(part, &volume) * f64::from(TOTAL);
        Self {
            model,
            packets: packets.iter().map(scaled).collect(),
            blocks: blocks.iter().map(scaled).collect(),
            least: rest.least.iter().zip(&model.weights).map(|(n, w)| scaled(&(n * w))).collect(),
            volume,
        }
    }

    /// The share of the room that each lot of a column takes.
    fn shares(&self, (group, load): &'a Column) -> impl Iterator<Item = (usize, f64)> {
        let room = &self.model.groups[*group].room;
        load.iter().map(move |(lot, n)| (*lot, share(&(self.model.weight(*lot) * n), room)))
    }

    pub(crate) fn dual(&self, columns: &[&'a Column]) -> Option<Dual> {
        let mut variables = ProblemVariables::new();
        let prices = variables.add_vector(variable().min(0), self.packets.len());
        let gains = variables.add_vector(variable().min(0), self.blocks.len());
        let bonus = |least: &f64| (*least > 0.0).then(|| variable().clamp(0, SHORTFALL));
        let bonuses: Vec<Option<Variable>> =
            self.least.iter().map(|least| bonus(least).map(|b| variables.add(b))).collect();
        let costs = prices.iter().zip(&self.packets).chain(gains.iter().zip(&self.blocks));
        let rewards = bonuses.iter().zip(&self.least).filter_map(|(b, least)| Some((*b)? * -least));
        let objective: Expression = costs.map(|(v, cost)| *v * *cost).chain(rewards).sum();
        let mut problem = variables.minimise(&objective).using(microlp);
        for (lot, price) in self.model.lots.iter().zip(&prices) {
            if let Some(earlier) = lot.earlier {
                problem.add_constraint(Expression::from(*price).leq(prices[earlier]));
            }
        }
        for column in columns {
            let (mut paid, mut fill) = (Expression::from(gains[column.0]), 0.0);
            for (lot, share) in self.shares(column) {
                fill += share;
                paid.add_mul(share, prices[lot]);
                if let Some(Some(bonus)) = bonuses.get(self.model.lots[lot].size) {
                    paid.add_mul(-share, bonus);
                }
            }
            problem.add_constraint(paid.geq(fill));
        }
        let solution = solve(problem)?;
        let value = |variable: &Variable| solution.value(*variable);
        Some(Dual {
            prices: prices.iter().map(value).collect(),
            bonuses: bonuses.iter().map(|bonus| bonus.as_ref().map_or(0.0, value)).collect(),
            gains: gains.iter().map(value).collect(),
            value: solution.eval(objective) / f64::from(TOTAL),
        })
    }

    /// In how many blocks each column is used.
    pub(crate) fn primal(&self, columns: &[&'a Column]) -> Option<Vec<Rational>> {
        let mut variables = ProblemVariables::new();
        let uses = variables.add_vector(variable().min(0), columns.len());
        let rows = |sides: &[f64]| vec![Expression::default(); sides.len()];
        let (mut packets, mut blocks) = (rows(&self.packets), rows(&self.blocks));
        let (mut least, mut objective) = (rows(&self.least), Expression::default());
        for (column, used) in columns.iter().zip(&uses) {
            blocks[column.0] += used;
            for (lot, share) in self.shares(column) {
                objective.add_mul(share, used);
                packets[lot].add_mul(share, used);
                if let Some(sent) = least.get_mut(self.model.lots[lot].size) {
                    sent.add_mul(share, used);
                }
            }
        }
        for (j, lot) in self.model.lots.iter().enumerate() {
            if let Some(earlier) = lot.earlier {
                let waiting = variables.add(variable().min(0));
                packets[earlier] += waiting;
                packets[j] -= waiting;
            }
        }
        let supplies =
            packets.into_iter().zip(&self.packets).chain(blocks.into_iter().zip(&self.blocks));
        let mut constraints: Vec<_> = supplies.map(|(used, most)| used.leq(*most)).collect();
        for (sent, least) in least.into_iter().zip(&self.least).filter(|(_, least)| **least > 0.0) {
            let short = variables.add(variable().min(0));
            objective.add_mul(-SHORTFALL, short);
            constraints.push((sent + short).geq(*least));
        }
        let solution = solve(variables.maximise(objective).using(microlp).with_all(constraints))?;
        let times = |(column, used): (&&Column, &Variable)| {
            let volume = Rational::try_from(solution.value(*used).max(0.0)).ok()? * &self.volume;
            Some(volume / (&self.model.groups[column.0].room * TOTAL))
        };
        columns.iter().zip(&uses).map(times).collect()
    }
}
