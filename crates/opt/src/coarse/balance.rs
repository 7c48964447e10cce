//! Proposes prices for a large model, where the simplex method is too slow.
//!
//! Each block picks its load at random, favouring gain more strongly as the temperature falls.
//! That makes the bound smooth in the gains, and each gain moves until its class is used as fast
//! as it arrives.

use crate::Stop;
use crate::coarse::grid::{ByWindow, Grid, Windows};
use crate::tuning::coarse::{MOMENTUM, SMOOTHING};

/// A number of packets that counts as none, and keeps a quotient finite.
const TINY: f64 = 1e-9;
/// Enough to find a rent to about nine digits.
const BISECTIONS: usize = 32;
/// The temperature is at least the largest size over this. Any colder, and the weights of whole
/// loads would underflow.
const MOST_SIZE_PER_DEGREE: f64 = 1000.0;
/// Keeps a sum of weights above 0, with room left to divide by it.
const LEAST_WEIGHT: f64 = 1e-280;

/// A number of steps, over which the temperature falls. It is a share of a mean size.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub(crate) hot: f64,
    pub(crate) cold: f64,
    pub(crate) steps: usize,
}

/// Gains in cells, and how many packets they lead the blocks to use.
pub(crate) struct Balance {
    pub(crate) gains: ByWindow,
    pub(crate) usage: ByWindow,
}

impl Balance {
    /// One window in which every packet gains its size.
    pub(crate) fn new(grid: &Grid) -> Self {
        Self { gains: vec![grid.top.clone()], usage: Vec::new() }
    }

    /// Spreads the gains over these windows, and moves them while the temperature falls.
    pub(crate) fn cool(&mut self, grid: &Grid, windows: &Windows, cooling: &Cooling, stop: Stop) {
        let Cooling { hot, cold, steps } = *cooling;
        let count = windows.supply.len();
        self.gains = (0..count).map(|t| self.gains[t * self.gains.len() / count].clone()).collect();
        self.usage = vec![vec![0.0; grid.top.len()]; count];
        let mut moves = vec![vec![0.0; grid.top.len()]; count];
        let mut typical = grid.top[grid.top.len() / 2];
        for step in 0..steps {
            if stop() {
                return;
            }
            let temperature = hot * (cold / hot).powf(step as f64 / steps as f64) * typical;
            let temperature = temperature.max(grid.top[grid.top.len() - 1] / MOST_SIZE_PER_DEGREE);
            let used =
                |(gains, blocks): (&Vec<f64>, &Vec<f64>)| usage(grid, gains, blocks, temperature);
            self.usage = self.gains.iter().zip(&windows.blocks).map(used).collect();
            self.move_gains(grid, &windows.supply, temperature, &mut moves);
            typical = (1.0 - SMOOTHING) * typical + SMOOTHING * self.mean_size(grid);
        }
    }

    /// Raises each gain whose class is in surplus and lowers the others, but lets none fall with
    /// time. `moves` holds the last change of each.
    fn move_gains(
        &mut self,
        grid: &Grid,
        supply: &ByWindow,
        temperature: f64,
        moves: &mut ByWindow,
    ) {
        for (class, &top) in grid.top.iter().enumerate() {
            let wishes = (0..supply.len()).map(|t| {
                let supply = supply[t][class];
                let used = self.usage[t][class];
                let weight = supply + used + TINY;
                let wish = MOMENTUM * moves[t][class] + temperature * (supply - used) / weight;
                (self.gains[t][class] + wish, weight)
            });
            for (t, gain) in rising(wishes).into_iter().enumerate() {
                let gain = gain.clamp(0.0, top);
                moves[t][class] = gain - self.gains[t][class];
                self.gains[t][class] = gain;
            }
        }
    }

    /// The mean size of the packets that are used, in cells.
    fn mean_size(&self, grid: &Grid) -> f64 {
        let mut packets = TINY;
        let mut volume = TINY;
        for (class, top) in grid.top.iter().enumerate() {
            for window in &self.usage {
                packets += window[class];
                volume += window[class] * top;
            }
        }
        volume / packets
    }
}

/// The nearest sequence that never falls, for values with weights.
fn rising(values: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
    let mut pools: Vec<(f64, f64, usize)> = Vec::new();
    for (mut mean, mut weight) in values {
        let mut length = 1;
        while let Some((other, more, longer)) = pools.pop_if(|(last, ..)| *last > mean) {
            mean = (mean * weight + other * more) / (weight + more);
            (weight, length) = (weight + more, length + longer);
        }
        pools.push((mean, weight, length));
    }
    pools.into_iter().flat_map(|(mean, _, length)| std::iter::repeat_n(mean, length)).collect()
}

/// The **rent**, a charge for each cell at which the weights exp((gain − rent · cells) / temperature)
/// of the classes sum to 1, and those weights. That keeps the weights of whole loads within range.
fn rented_weights(grid: &Grid, gains: &[f64], temperature: f64) -> (f64, Vec<f64>) {
    let weights = |rent: f64| {
        let net =
            gains.iter().zip(&grid.cells).map(move |(gain, &cells)| gain - rent * cells as f64);
        net.map(|net| (net / temperature).exp())
    };
    // No class gains 2 a cell, and no grid has e^10 classes.
    let mut low = 0.0;
    let mut high = 2.0 + 10.0 * temperature;
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(low, high);
        if weights(middle).sum::<f64>() > 1.0 {
            low = middle;
        } else {
            high = middle;
        }
    }
    (high, weights(high).collect())
}

/// The expected packets of each class, if a sequence of packets has weight exp(gain / temperature).
fn usage(grid: &Grid, gains: &[f64], blocks: &[f64], temperature: f64) -> Vec<f64> {
    let (rent, weights) = rented_weights(grid, gains, temperature);
    let classes =
        |room: usize| grid.cells[..grid.cells.partition_point(|&c| c <= room)].iter().zip(&weights);
    // The total weight of the sequences that fit in each room.
    let mut sums = vec![0.0; blocks.len()];
    for room in 0..blocks.len() {
        let longer: f64 = classes(room).map(|(cells, weight)| sums[room - cells] * weight).sum();
        sums[room] = ((-rent * room as f64 / temperature).exp() + longer).max(LEAST_WEIGHT);
    }
    // The blocks flow from each room to the smaller ones, a packet at a time.
    let mut reached = blocks.to_vec();
    let mut used = vec![0.0; gains.len()];
    for room in (0..blocks.len()).rev() {
        let rate = reached[room] / sums[room];
        if reached[room] > TINY {
            for ((cells, weight), used) in classes(room).zip(&mut used) {
                let flow = rate * weight * sums[room - cells];
                *used += flow;
                reached[room - cells] += flow;
            }
        }
    }
    used
}
