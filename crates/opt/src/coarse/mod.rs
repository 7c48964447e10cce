//! Bounds and packings from the coarse view, in passes with ever more windows of time.
//!
//! Each pass starts from the prices of the one before. Its bound is exact whatever they are.

pub(crate) mod balance;
pub(crate) mod grid;
pub(crate) mod guide;

use jamsearch_sim::Integer;

use crate::Stop;
use crate::coarse::balance::{Balance, Cooling};
use crate::coarse::grid::Grid;
use crate::coarse::guide::Guide;
use crate::greedy::Greedy;
use crate::model::Model;
use crate::model::packing::{Packing, Rest};
use crate::tuning::coarse::{CORRECTIONS, LAST_BREADTH_FACTOR, PASSES};

pub(crate) struct Pass {
    pub(crate) windows: usize,
    pub(crate) cooling: Cooling,
    /// How many of `CORRECTIONS` each get a packing.
    pub(crate) corrections: usize,
}

/// Raises `best` and lowers `upper`, until they meet or the passes are over.
pub(crate) fn narrow(model: &Model, best: &mut Packing, upper: &mut Integer, stop: Stop) {
    let Some(grid) = Grid::new(model) else { return };
    let all = Rest::all(model);
    let mut greedy = Greedy::new(model, stop);
    let mut balance = Balance::new(&grid);
    let mut favourite = CORRECTIONS[0];
    for (number, pass) in PASSES.iter().enumerate() {
        let windows = grid.windows(model, pass.windows);
        balance.cool(&grid, &windows, &pass.cooling, stop);
        *upper = grid.bound(model, &windows, &balance.gains).min(upper.clone());
        if stop() {
            return;
        }
        let guide = Guide::new(model, &grid, &windows, &balance);
        let mut corrections = CORRECTIONS[..pass.corrections].to_vec();
        if number + 1 == PASSES.len() {
            greedy.breadth *= LAST_BREADTH_FACTOR;
            corrections.push(favourite);
        }
        for correction in corrections {
            let gain = |group, lot, waiting: &_| guide.gain(correction, group, lot, waiting);
            let packing = greedy.fill_by(&all, Packing::default(), &gain);
            if packing.value > best.value {
                (*best, favourite) = (packing, correction);
            }
        }
        if best.value >= *upper || stop() {
            return;
        }
    }
    *best = greedy.repack(std::mem::take(best));
}
