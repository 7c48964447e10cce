//! Bounds and packings from the coarse view, in passes with ever more windows of time.
//!
//! Each pass starts from the prices of the one before. Its bound is exact whatever they are.

use jamsearch_sim::Integer;

use crate::Stop;
use crate::balance::{Balance, Cooling};
use crate::greedy::Greedy;
use crate::grid::Grid;
use crate::guide::{Correction, Guide};
use crate::model::Model;
use crate::packing::{Packing, Rest};

struct Pass {
    windows: usize,
    cooling: Cooling,
    /// How many of `CORRECTIONS` each get a packing.
    corrections: usize,
}

/// Few windows are cheap, so they take the many hot steps that move prices far. Packings need
/// prices that follow time, so the corrections are tried late.
const PASSES: [Pass; 4] = [
    Pass { windows: 1, cooling: Cooling { hot: 0.2, cold: 0.004, steps: 200 }, corrections: 0 },
    Pass { windows: 8, cooling: Cooling { hot: 0.03, cold: 0.003, steps: 80 }, corrections: 2 },
    Pass { windows: 32, cooling: Cooling { hot: 0.015, cold: 0.003, steps: 60 }, corrections: 5 },
    Pass { windows: 96, cooling: Cooling { hot: 0.008, cold: 0.002, steps: 50 }, corrections: 0 },
];
/// No one of these is best on all of the benchmark's shapes.
const CORRECTIONS: [Correction; 5] = [
    Correction { fee: 0.03, feedback: 0.1 },
    Correction { fee: 0.01, feedback: 0.01 },
    Correction { fee: 0.0, feedback: 0.03 },
    Correction { fee: 0.07, feedback: 0.02 },
    Correction { fee: 0.02, feedback: 0.3 },
];
/// The last packing is made once, with the best correction, so it can look at more sizes.
const LAST_BREADTH_FACTOR: usize = 4;

/// Raises `best` and lowers `upper`, until they meet or the passes are over.
pub(crate) fn narrow(model: &Model, best: &mut Packing, upper: &mut Integer, stop: Stop) {
    let Some(grid) = Grid::new(model) else { return };
    let (all, mut greedy) = (Rest::all(model), Greedy::new(model, stop));
    let (mut balance, mut favourite) = (Balance::new(&grid), CORRECTIONS[0]);
    for (number, pass) in PASSES.iter().enumerate() {
        let windows = grid.windows(model, pass.windows);
        balance.cool(&grid, &windows, &pass.cooling, stop);
        *upper = grid.bound(model, &windows, &balance.gains).min(upper.clone());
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
