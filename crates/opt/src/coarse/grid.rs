//! A coarse view of a large model: sizes in classes, and time in a few windows.
//!
//! Sizes are rounded down to whole **cells**, and those that round alike are a **class**. Releases
//! are moved to the start of their window. Both only help the schedule, so a bound for this view
//! holds for the model. One table then prices all the blocks of a window.

use jamsearch_sim::{Integer, Scalar};

use crate::model::{Model, share};
use crate::tuning::coarse::{
    AREA_PER_GROUP, CLASSES_PER_CELL, LEAST_AREA, MOST_AREA, PACKETS_IN_REACH,
};

/// Gains are rounded down to this part of a cell.
const PARTS: i64 = 1 << 20;
/// Packets and blocks are counted in a unit that leaves about this many cells of room in all, so
/// that floats hold the counts however large they are.
const CELLS_IN_ALL: u32 = 1_000_000;
/// In that unit, a supply of this many is as good as unlimited.
const UNLIMITED: f64 = 1e12;

pub(crate) struct Grid {
    pub(crate) cell: Integer,
    /// The class of each size, unless it is below one cell.
    pub(crate) class: Vec<Option<usize>>,
    /// For each class: its whole cells, in increasing order, and its largest size in cells.
    pub(crate) cells: Vec<usize>,
    pub(crate) top: Vec<f64>,
    /// The longest room in the table.
    pub(crate) length: usize,
}

/// For each window and class.
pub(crate) type ByWindow = Vec<Vec<f64>>;

/// Windows of about equal room.
pub(crate) struct Windows {
    /// For each group, the room before it, counted in windows.
    pub(crate) position: Vec<f64>,
    /// The packets that can first be sent in each window, as multiples of `unit`.
    pub(crate) supply: ByWindow,
    /// For each window, its blocks by room in cells. A longer one counts as several of the longest.
    pub(crate) blocks: Vec<Vec<f64>>,
    pub(crate) unit: Integer,
}

impl Grid {
    pub(crate) fn new(model: &Model) -> Option<Self> {
        let longest = model.groups.iter().map(|group| &group.room).max()?;
        let fitting = &model.weights[..model.weights.partition_point(|weight| weight <= longest)];
        let reach = (fitting.last()? * Integer::from(PACKETS_IN_REACH)).min(longest.clone());
        let area = (AREA_PER_GROUP * model.groups.len()).clamp(LEAST_AREA, MOST_AREA);
        let most_length = area / CLASSES_PER_CELL;
        let mut cell = reach.over_ceil(&most_length.into());
        let in_cells =
            |length: &Integer, cell: &Integer| usize::try_from(length / cell).unwrap_or(usize::MAX);
        // Cells grow by an eighth at a time, until the classes are few enough for the area.
        let cells = loop {
            let mut cells: Vec<usize> = fitting.iter().map(|w| in_cells(w, &cell)).collect();
            cells.dedup();
            cells.retain(|&cells| cells > 0);
            if cells.len() * in_cells(&reach, &cell) <= area {
                break cells;
            }
            cell += &cell / 8 + 1;
        };
        let class: Vec<Option<usize>> =
            model.weights.iter().map(|w| cells.binary_search(&in_cells(w, &cell)).ok()).collect();
        let mut top = vec![0.0; cells.len()];
        for (class, weight) in class.iter().zip(&model.weights) {
            for &class in class.iter() {
                top[class] = share(weight, &cell);
            }
        }
        let length = in_cells(longest, &cell).min(most_length).min(area / cells.len());
        Some(Self { cell, class, cells, top, length })
    }

    pub(crate) fn windows(&self, model: &Model, count: usize) -> Windows {
        let total: Integer = model.groups.iter().map(|group| &group.room * &group.count).sum();
        let unit = (&total / &self.cell / Integer::from(CELLS_IN_ALL)).max(Integer::ONE);
        let mut supply = vec![vec![0.0; self.cells.len()]; count];
        let mut blocks = vec![vec![0.0; self.length + 1]; count];
        let mut position = Vec::new();
        let mut before = Integer::ZERO;
        let mut seen = 0;
        for group in &model.groups {
            let place = (share(&before, &total) * count as f64).min(count as f64 - 1e-9);
            for lot in &model.lots[seen..group.inside.end] {
                if let Some(class) = self.class[lot.size] {
                    supply[place as usize][class] += share(&lot.count, &unit).min(UNLIMITED);
                }
            }
            let room = &group.room / &self.cell;
            let row = &mut blocks[place as usize];
            match usize::try_from(&room).ok().and_then(|room| row.get_mut(room)) {
                Some(blocks) => *blocks += share(&group.count, &unit),
                None => row[self.length] += share(&(room * &group.count), &(&unit * self.length)),
            }
            position.push(place);
            before += &group.room * &group.count;
            seen = group.inside.end;
        }
        Windows { position, supply, blocks, unit }
    }

    /// The exact bound from proposed gains, in cells. They are made to rise with time, so a packet
    /// is worth at most its gain when it is sent, plus its size less its gain when it is released.
    pub(crate) fn bound(&self, model: &Model, windows: &Windows, proposed: &ByWindow) -> Integer {
        let mut packer = Packer::new(self);
        let mut total = Integer::ZERO;
        let mut window = None;
        let mut seen = 0;
        for (group, place) in model.groups.iter().zip(&windows.position) {
            if window != Some(*place as usize) {
                window = Some(*place as usize);
                packer.raise_gains(&self.cells, &proposed[*place as usize]);
            }
            for lot in &model.lots[seen..group.inside.end] {
                let gain = self.class[lot.size].map_or(0, |class| packer.gains[class]);
                let price = &model.weights[lot.size] * PARTS - &self.cell * gain;
                total += price.max(Integer::ZERO) * &lot.count;
            }
            total += packer.most_gain(&group.room / &self.cell) * &self.cell * &group.count;
            seen = group.inside.end;
        }
        total / PARTS
    }
}

/// The knapsack for every room at once, with no limit on any class, and gains in parts of a cell.
struct Packer {
    gains: Vec<i64>,
    /// The most gain in each room of the table.
    best: Vec<i64>,
    /// The gain and the cells of the densest class.
    densest: (i64, i64),
}

impl Packer {
    fn new(grid: &Grid) -> Self {
        Self { gains: vec![0; grid.cells.len()], best: vec![0; grid.length + 1], densest: (0, 1) }
    }

    fn raise_gains(&mut self, cells: &[usize], proposed: &[f64]) {
        for ((gain, &cells), proposed) in self.gains.iter_mut().zip(cells).zip(proposed) {
            *gain = ((proposed * PARTS as f64) as i64).clamp(*gain, (cells as i64 + 1) * PARTS);
            for room in cells..self.best.len() {
                self.best[room] = self.best[room].max(self.best[room - cells] + *gain);
            }
            if *gain * self.densest.1 > self.densest.0 * cells as i64 {
                self.densest = (*gain, cells as i64);
            }
        }
    }

    fn most_gain(&self, room: Integer) -> Integer {
        match usize::try_from(&room).ok().and_then(|room| self.best.get(room)) {
            Some(&most) => most.into(),
            None => room * self.densest.0 / self.densest.1,
        }
    }
}
