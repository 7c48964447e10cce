//! A coarse view of a large model: sizes in classes, and time in a few windows.
//!
//! Sizes are rounded down to whole cells and releases are moved to the start of their window.
//! Both only help the schedule, so a bound for this view holds for the model. One table then
//! prices all the blocks of a window.

use jamsearch_sim::{Integer, Scalar};

use crate::lp::share;
use crate::model::Model;

/// The classes times the length of the table: for each group, and at the least and most.
const AREA_PER_GROUP: usize = 100;
const AREA: (usize, usize) = (20_000, 400_000);
/// Gains are rounded down to this part of a cell.
const PARTS: i64 = 1 << 20;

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
pub(crate) type Table = Vec<Vec<f64>>;

/// Windows of about equal room.
pub(crate) struct Windows {
    /// For each group, the room before it, counted in windows.
    pub(crate) position: Vec<f64>,
    /// The packets that can first be sent in each window, as multiples of `unit`.
    pub(crate) supply: Table,
    /// For each window, its blocks by room in cells. A longer one counts as several of the longest.
    pub(crate) blocks: Vec<Vec<f64>>,
    pub(crate) unit: Integer,
}

impl Grid {
    pub(crate) fn new(model: &Model) -> Option<Self> {
        let longest = model.groups.iter().map(|group| &group.room).max()?;
        let fitting = &model.weights[..model.weights.partition_point(|weight| weight <= longest)];
        let reach = (fitting.last()? * Integer::from(6)).min(longest.clone());
        let area = (AREA_PER_GROUP * model.groups.len()).clamp(AREA.0, AREA.1);
        // A cell of the table costs as much as this many classes do.
        let most_length = area / 40;
        let mut cell = reach.over_ceil(&most_length.into());
        let in_cells =
            |length: &Integer, cell: &Integer| usize::try_from(length / cell).unwrap_or(usize::MAX);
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
            class.iter().for_each(|&class| top[class] = share(weight, &cell));
        }
        let length = in_cells(longest, &cell).min(most_length).min(area / cells.len());
        Some(Self { cell, class, cells, top, length })
    }

    pub(crate) fn windows(&self, model: &Model, count: usize) -> Windows {
        let total: Integer = model.groups.iter().map(|group| &group.room * &group.count).sum();
        let unit = (&total / &self.cell / Integer::from(1_000_000)).max(Integer::ONE);
        let mut supply = vec![vec![0.0; self.cells.len()]; count];
        let mut blocks = vec![vec![0.0; self.length + 1]; count];
        let (mut position, mut before, mut seen) = (Vec::new(), Integer::ZERO, 0);
        for group in &model.groups {
            let place = (share(&before, &total) * count as f64).min(count as f64 - 1e-9);
            for lot in &model.lots[seen..group.inside.end] {
                if let Some(class) = self.class[lot.size] {
                    supply[place as usize][class] += share(&lot.count, &unit).min(1e12);
                }
            }
            let (room, row) = (&group.room / &self.cell, &mut blocks[place as usize]);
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
    pub(crate) fn bound(&self, model: &Model, windows: &Windows, proposed: &Table) -> Integer {
        let (mut gains, mut best) = (vec![0; self.cells.len()], vec![0; self.length + 1]);
        let (mut total, mut window, mut seen, mut densest) = (Integer::ZERO, None, 0, (0, 1));
        for (group, place) in model.groups.iter().zip(&windows.position) {
            if window.replace(*place as usize) != Some(*place as usize) {
                let classes = gains.iter_mut().zip(&self.cells);
                for ((gain, &cells), proposed) in classes.zip(&proposed[*place as usize]) {
                    *gain =
                        ((proposed * PARTS as f64) as i64).clamp(*gain, (cells as i64 + 1) * PARTS);
                    for room in cells..=self.length {
                        best[room] = best[room].max(best[room - cells] + *gain);
                    }
                    if *gain * densest.1 > densest.0 * cells as i64 {
                        densest = (*gain, cells as i64);
                    }
                }
            }
            for lot in &model.lots[seen..group.inside.end] {
                let gain = self.class[lot.size].map_or(0, |class| gains[class]);
                let price = &model.weights[lot.size] * PARTS - &self.cell * gain;
                total += price.max(Integer::ZERO) * &lot.count;
            }
            let room = &group.room / &self.cell;
            let most = match usize::try_from(&room).ok().and_then(|room| best.get(room)) {
                Some(&most) => most.into(),
                None => room * densest.0 / densest.1,
            };
            total += most * &self.cell * &group.count;
            seen = group.inside.end;
        }
        total / PARTS
    }
}
