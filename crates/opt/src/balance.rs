//! Proposes prices for a large model, where the simplex method is too slow.
//!
//! Each block picks its load at random, favouring gain more strongly as the temperature falls.
//! That makes the bound smooth in the gains, and each gain moves until its class is used as fast
//! as it arrives.

use crate::Stop;
use crate::grid::{Grid, Table, Windows};

/// How much of its last move a gain keeps.
const MOMENTUM: f64 = 0.85;

/// Gains in cells, and how many packets they lead the blocks to use.
pub(crate) struct Balance {
    pub(crate) gains: Table,
    pub(crate) usage: Table,
}

impl Balance {
    /// One window in which every packet gains its size.
    pub(crate) fn new(grid: &Grid) -> Self {
        Self { gains: vec![grid.top.clone()], usage: Vec::new() }
    }

    /// Takes `steps` steps while the temperature, as a share of a mean size, falls over a range.
    pub(crate) fn cool(
        &mut self,
        grid: &Grid,
        windows: &Windows,
        (hot, cold): (f64, f64),
        steps: usize,
        stop: Stop,
    ) {
        let count = windows.supply.len();
        self.gains = (0..count).map(|t| self.gains[t * self.gains.len() / count].clone()).collect();
        self.usage = vec![vec![0.0; grid.top.len()]; count];
        let mut moves = vec![vec![0.0; grid.top.len()]; count];
        let mut typical = grid.top[grid.top.len() / 2];
        for step in (0..steps).take_while(|_| !stop()) {
            let heat = hot * (cold / hot).powf(step as f64 / steps as f64) * typical;
            // Any colder, and the weights of whole loads would underflow.
            let heat = heat.max(grid.top[grid.top.len() - 1] / 1000.0);
            let used = |(gains, blocks): (&Vec<f64>, &Vec<f64>)| usage(grid, gains, blocks, heat);
            self.usage = self.gains.iter().zip(&windows.blocks).map(used).collect();
            let (mut packets, mut volume) = (1e-9, 1e-9);
            for (class, &top) in grid.top.iter().enumerate() {
                let wishes = (0..count).map(|t| {
                    let (supply, used) = (windows.supply[t][class], self.usage[t][class]);
                    (packets, volume) = (packets + used, volume + used * top);
                    let weight = supply + used + 1e-9;
                    let wish = MOMENTUM * moves[t][class] + heat * (supply - used) / weight;
                    (self.gains[t][class] + wish, weight)
                });
                for (t, gain) in rising(wishes).into_iter().enumerate() {
                    let gain = gain.clamp(0.0, top);
                    moves[t][class] = gain - std::mem::replace(&mut self.gains[t][class], gain);
                }
            }
            typical = 0.9 * typical + 0.1 * volume / packets;
        }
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

/// The expected packets of each class, if a sequence of packets has weight exp(gain / heat).
fn usage(grid: &Grid, gains: &[f64], blocks: &[f64], heat: f64) -> Vec<f64> {
    // A rent on each cell, at which the weights sum to 1, keeps the table within range.
    let weights = |rent: f64| {
        let weight =
            move |(gain, &cells): (&f64, &usize)| ((gain - rent * cells as f64) / heat).exp();
        gains.iter().zip(&grid.cells).map(weight)
    };
    let (mut low, mut rent) = (0.0, 2.0 + 10.0 * heat);
    for _ in 0..32 {
        let middle = f64::midpoint(low, rent);
        *if weights(middle).sum::<f64>() > 1.0 { &mut low } else { &mut rent } = middle;
    }
    let weights: Vec<f64> = weights(rent).collect();
    let classes =
        |room: usize| grid.cells[..grid.cells.partition_point(|&c| c <= room)].iter().zip(&weights);
    let mut sums = vec![0.0; blocks.len()];
    for room in 0..blocks.len() {
        let longer: f64 = classes(room).map(|(cells, weight)| sums[room - cells] * weight).sum();
        sums[room] = ((-rent * room as f64 / heat).exp() + longer).max(1e-280);
    }
    let (mut reached, mut used) = (blocks.to_vec(), vec![0.0; gains.len()]);
    for room in (0..blocks.len()).rev() {
        let rate = reached[room] / sums[room];
        if reached[room] > 1e-9 {
            for ((cells, weight), used) in classes(room).zip(&mut used) {
                let flow = rate * weight * sums[room - cells];
                *used += flow;
                reached[room - cells] += flow;
            }
        }
    }
    used
}
