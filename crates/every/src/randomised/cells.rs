//! All plans as paths in a small graph, and a soft maximum of their values with its gradient.
//!
//! Work is cut into *cells* of a fixed relative width, and at each load's deadline. A cell stands for
//! the least work in it that a plan reaches. An edge repeats one size until the work leaves the cell:
//! in a cell from 100 to 102, the size 1 makes an edge of three packets to the cell of 103.
//!
//! With G(c) the weight of the loads whose deadline covers the cell c, and τ the temperature,
//!
//! ```text
//! B(c) = τ·ln Σ exp((value of the edge + B(its end))/τ),   over the edges from c.
//! ```
//!
//! B(0) tends to M as τ and the width fall. The terms of each sum, normalised, are the probabilities
//! of a random plan, whose expected value has the same gradient as B(0).

use jamsearch_sim::sort;

use super::candidate::Candidate;
use crate::floats::Space;
use crate::tuning::randomised::Schedule;

/// An edge is ignored if its term is below e^−`UNLIKELY` of the largest.
const UNLIKELY: f64 = 14.0;
/// A cell is ignored if the random plan reaches it with a lower probability.
const UNREACHED: f64 = 1e-9;

struct Edge {
    size: u32,
    /// The cell in which its last packet ends.
    to: u32,
    /// The packets before the last, which end in the cell that it leaves.
    inside: f64,
}

#[derive(Clone, Default)]
struct Cell {
    edges: std::ops::Range<usize>,
    /// The first load whose deadline covers it.
    first_load: usize,
}

/// The last cell is all work beyond the last deadline.
pub(super) struct Cells {
    cells: Vec<Cell>,
    edges: Vec<Edge>,
    /// For each cell, G and B at the last call of [`Cells::maximum`].
    values: Vec<[f64; 2]>,
    /// For each edge, its probability at that call.
    chances: Vec<f64>,
}

/// The random plan's expected value, differentiated by each price and by each weight.
pub(super) struct Slopes {
    pub(super) prices: Vec<f64>,
    pub(super) weights: Vec<f64>,
}

impl Cells {
    pub(super) fn new(space: &Space, candidate: &Candidate, schedule: &Schedule) -> Self {
        let sizes = &candidate.point.sizes;
        let deadlines = candidate.deadlines(space);
        let ends = cell_ends(sizes[0], &deadlines, schedule.width);
        let mut least = vec![f64::INFINITY; ends.len() + 1];
        least[0] = 0.0;
        // Cells that no plan reaches are left out, so edges are renumbered at the end.
        let mut numbers = vec![0; ends.len() + 1];
        let mut cells = Vec::new();
        let mut edges = Vec::new();
        for (cell, &end) in ends.iter().enumerate() {
            let work = least[cell];
            if work.is_infinite() {
                continue;
            }
            let first_edge = edges.len();
            for (position, size) in sizes.iter().enumerate() {
                let inside = ((end - work) / size).floor().max(0.0);
                if inside > 0.0 && !schedule.has_runs {
                    continue;
                }
                let reached = work + (inside + 1.0) * size;
                let to = cell + 1 + ends[cell + 1..].partition_point(|end| *end < reached);
                if to == ends.len() && inside == 0.0 {
                    break;
                }
                least[to] = least[to].min(reached);
                edges.push(Edge { size: position as u32, to: to as u32, inside });
            }
            numbers[cell] = cells.len() as u32;
            let first_load = deadlines.partition_point(|deadline| *deadline < end);
            cells.push(Cell { edges: first_edge..edges.len(), first_load });
        }
        numbers[ends.len()] = cells.len() as u32;
        cells.push(Cell { edges: 0..0, first_load: deadlines.len() });
        for edge in &mut edges {
            edge.to = numbers[edge.to as usize];
        }
        Self { values: vec![[0.0; 2]; cells.len()], chances: vec![0.0; edges.len()], cells, edges }
    }

    /// The steps of one maximum with its slopes.
    pub(super) fn steps(&self) -> usize {
        5 * self.edges.len() + 30 * self.cells.len()
    }

    /// B(0). At temperature 0 it is the plain maximum, which has no slopes.
    pub(super) fn maximum(&mut self, candidate: &Candidate, temperature: f64) -> f64 {
        let prices = &candidate.point.prices;
        let tails = candidate.tails();
        for (number, cell) in self.cells.iter().enumerate().rev() {
            let tail = tails[cell.first_load];
            let terms = &mut self.chances[cell.edges.clone()];
            let mut highest = 0.0;
            for (term, edge) in terms.iter_mut().zip(&self.edges[cell.edges.clone()]) {
                let [tail_there, rest] = self.values[edge.to as usize];
                *term = prices[edge.size as usize] * (edge.inside * tail + tail_there) + rest;
                if *term > highest {
                    highest = *term;
                }
            }
            if temperature > 0.0 && !terms.is_empty() {
                highest = soften(terms, highest, temperature);
            }
            self.values[number] = [tail, highest];
        }
        self.values[0][1]
    }

    /// The slopes of the last maximum.
    pub(super) fn slopes(&self, candidate: &Candidate) -> Slopes {
        let prices = &candidate.point.prices;
        let mut slopes = Slopes {
            prices: vec![0.0; prices.len()],
            weights: vec![0.0; candidate.loads.len() + 1],
        };
        // For each cell, the probability of reaching it, and the expected price that ends in it.
        let mut flows = vec![[0.0; 2]; self.cells.len()];
        flows[0][0] = 1.0;
        for (number, cell) in self.cells.iter().enumerate() {
            let [reach, mut ending] = flows[number];
            if reach < UNREACHED {
                continue;
            }
            let tail = self.values[number][0];
            for (edge, chance) in
                self.edges[cell.edges.clone()].iter().zip(&self.chances[cell.edges.clone()])
            {
                if *chance > 0.0 {
                    let flow = reach * chance;
                    let [size, to] = [edge.size as usize, edge.to as usize];
                    slopes.prices[size] += flow * (edge.inside * tail + self.values[to][0]);
                    ending += flow * edge.inside * prices[size];
                    flows[to][0] += flow;
                    flows[to][1] += flow * prices[size];
                }
            }
            slopes.weights[cell.first_load] += ending;
        }
        slopes.weights.pop();
        for load in 1..slopes.weights.len() {
            slopes.weights[load] += slopes.weights[load - 1];
        }
        slopes
    }
}

/// The most work in each cell. The first holds only the work 0.
fn cell_ends(smallest: f64, deadlines: &[f64], width: f64) -> Vec<f64> {
    let last = deadlines[deadlines.len() - 1];
    let grid = std::iter::successors(Some(smallest), |end| {
        Some((end * (1.0 + width)).floor().max(end + 1.0))
    });
    let mut ends: Vec<f64> =
        grid.take_while(|end| *end < last).chain(deadlines.iter().copied()).chain([0.0]).collect();
    sort::by(&mut ends, f64::total_cmp);
    ends.dedup();
    ends
}

/// Turns the terms into their probabilities, and returns their soft maximum.
fn soften(terms: &mut [f64], highest: f64, temperature: f64) -> f64 {
    if let [only] = terms {
        *only = 1.0;
        return highest;
    }
    let coldness = temperature.recip();
    let mut sum = 0.0;
    for term in terms.iter_mut() {
        let exponent = (*term - highest) * coldness;
        *term = if exponent > -UNLIKELY { libm::expf(exponent as f32).into() } else { 0.0 };
        sum += *term;
    }
    let scale = sum.recip();
    for term in terms {
        *term *= scale;
    }
    highest + temperature * f64::from(libm::logf(sum as f32))
}
