//! The LP of a set of answers: the highest loss that moving the sizes and prices can give.
//!
//! Its variables are relative changes from an *anchor* point: the loss, then each price, then each
//! size if sizes may move. The product of the loss and a size is linearised at the anchor, which is
//! exact where either stays.

use super::answer::{Answer, beginning};
use super::leaf::Leaf;
use super::projection::{Projection, Row};
use crate::floats::{PricePoint, Space, total};
use crate::tuning::node::{PRICE_FREEDOM, SMALLEST_SHARE};

/// How hard the LP pulls at the loss. With g the relative gain and d the relative changes of the rest,
/// it minimises (`strength`/`aim`)·(`aim` − g)² + |d|².
#[derive(Clone, Copy)]
pub(super) struct Pull {
    /// The relative gain that it aims for.
    pub(super) aim: f64,
    /// What a relative gain is worth, against half the squared relative change of the rest.
    strength: f64,
}

impl Pull {
    /// Strong enough to end at a vertex, and modest enough to stay near.
    pub(super) const POLISHING: Self = Self { aim: 0.01, strength: 100.0 };

    /// Weak enough to leave the rest of the point nearly where it is.
    pub(super) fn aiming_at(aim: f64) -> Self {
        Self { aim, strength: 3.0 }
    }
}

pub(super) struct Programme<'a> {
    space: Space,
    anchor: &'a PricePoint,
    /// The change of the loss, and of each price, for one unit of its variable.
    loss_unit: f64,
    price_units: Vec<f64>,
    /// The loss's variable when it has gained all that the LP aims for.
    aim: f64,
    /// The rows of the class and of the prices' range, and then two for each answer.
    pub(super) rows: Vec<Row>,
    pub(super) answers: Vec<Answer>,
    /// The number of packets of each size while a row is built, and 0 otherwise.
    counts: Vec<[f64; 2]>,
}

impl<'a> Programme<'a> {
    /// The programme of a leaf's answers, anchored at its point.
    pub(super) fn new(space: Space, leaf: &'a Leaf, pull: Pull) -> Self {
        let anchor = &leaf.point;
        let PricePoint { sizes, prices, loss } = anchor;
        let weight = (pull.strength / pull.aim).sqrt();
        let mut programme = Self {
            space,
            anchor,
            loss_unit: loss / weight,
            price_units: sizes
                .iter()
                .zip(prices)
                .map(|(size, price)| PRICE_FREEDOM * price.max(loss * size))
                .collect(),
            aim: pull.aim * weight,
            rows: Vec::new(),
            answers: Vec::new(),
            counts: vec![[0.0; 2]; sizes.len()],
        };
        for size in 0..sizes.len() {
            programme.push_ranges(size);
        }
        for kept in &leaf.kept {
            programme.push(kept.answer.clone());
        }
        programme
    }

    /// The price lies between 0 and the size. A free size shrinks only so far, and stays in the class.
    fn push_ranges(&mut self, size: usize) {
        self.push_row([(size, [1.0, 0.0])], 0.0);
        self.push_row([(size, [-1.0, 1.0])], 0.0);
        let Some(separation) = self.space.separation() else { return };
        let variable = 1 + self.anchor.sizes.len() + size;
        self.rows.push(Row::new(vec![(variable, 1.0)], 1.0 - SMALLEST_SHARE));
        if size > 0 {
            self.push_row([(size, [0.0, 1.0]), (size - 1, [0.0, -separation])], 0.0);
        }
    }

    /// The row `Σ a · price + b · size ≥ length · (change of loss)`, for terms `(size, [a, b])`.
    fn push_row(&mut self, terms: impl IntoIterator<Item = (usize, [f64; 2])>, length: f64) {
        for (size, [a, b]) in terms {
            self.counts[size][0] += a;
            self.counts[size][1] += b;
        }
        let PricePoint { sizes, prices, .. } = self.anchor;
        let mut row = Vec::with_capacity(16);
        let mut constant = 0.0;
        if length > 0.0 {
            row.push((0, -length * self.loss_unit));
        }
        for (size, counts) in self.counts.iter_mut().enumerate() {
            let [a, b] = std::mem::take(counts);
            constant += a * prices[size] + b * sizes[size];
            if a != 0.0 {
                row.push((1 + size, a * self.price_units[size]));
            }
            if b != 0.0 && self.space.sizes_move() {
                row.push((1 + sizes.len() + size, b * sizes[size]));
            }
        }
        self.rows.push(Row::new(row, constant));
    }

    /// Adds an answer's two rows: its load's value suffices, and its next packet is jammed. The
    /// second is empty where there is nothing to jam or no size can move.
    pub(super) fn push(&mut self, answer: Answer) {
        let times = |[a, b]: [f64; 2]| {
            move |(size, count): (usize, u32)| (size, [a, b].map(|c| c * f64::from(count)))
        };
        let load = answer.load.iter().copied();
        let value = load.clone().map(times([1.0, -self.anchor.loss]));
        let completed = beginning(&answer.plan, answer.done).map(times([-1.0, 0.0]));
        self.push_row(value.chain(completed), total(&answer.load, &self.anchor.sizes));
        if answer.jams() && self.space.sizes_move() {
            let started = beginning(&answer.plan, answer.done + 1).map(times([0.0, 1.0]));
            self.push_row(started.chain(load.map(times([0.0, -self.space.jamming_speed()]))), 0.0);
        } else {
            self.rows.push(Row::new(Vec::new(), 0.0));
        }
        self.answers.push(answer);
    }

    /// Keeps the first `answers`.
    pub(super) fn truncate(&mut self, answers: usize) {
        self.rows.truncate(self.rows.len() - 2 * (self.answers.len() - answers));
        self.answers.truncate(answers);
    }

    /// The projection before any row.
    pub(super) fn start(&self) -> Projection {
        let each_size = if self.space.sizes_move() { 2 } else { 1 };
        let mut start = vec![0.0; 1 + each_size * self.anchor.sizes.len()];
        start[0] = self.aim;
        Projection::of(start)
    }

    /// The loss that the linearised rows promise.
    pub(super) fn promise(&self, solved: &Projection) -> f64 {
        self.anchor.loss + self.loss_unit * solved.point()[0]
    }

    /// The solution, with a loss for which each answer holds.
    pub(super) fn point(&self, solved: &Projection) -> PricePoint {
        let (prices, sizes) = solved.point()[1..].split_at(self.anchor.sizes.len());
        let mut point = self.anchor.clone();
        for (size, change) in point.sizes.iter_mut().zip(sizes) {
            *size *= 1.0 + change;
        }
        for (i, change) in prices.iter().enumerate() {
            point.prices[i] =
                (point.prices[i] + change * self.price_units[i]).min(point.sizes[i]).max(0.0);
        }
        point.loss = self
            .answers
            .iter()
            .map(|answer| answer.loss(&point))
            .fold(self.promise(solved), f64::min);
        point
    }

    /// For each answer, the sum of its rows' multipliers.
    pub(super) fn multipliers(&self, solved: &Projection) -> Vec<f64> {
        let first = self.rows.len() - 2 * self.answers.len();
        let mut multipliers = vec![0.0; self.answers.len()];
        for (row, multiplier) in solved.binding().filter(|(row, _)| *row >= first) {
            multipliers[(row - first) / 2] += multiplier;
        }
        multipliers
    }
}

/// The loss that a leaf's answers allow if a packet that ends exactly at a fault counts as jammed.
pub(super) fn loss_without_margin(space: &Space, leaf: &Leaf) -> Option<f64> {
    let programme = Programme::new(Space { margin: 0.0, ..space.clone() }, leaf, Pull::POLISHING);
    let mut solved = programme.start();
    solved.solve(&programme.rows, &mut 0).then(|| programme.promise(&solved))
}
