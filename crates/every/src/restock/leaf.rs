//! A point with the answers that hold its loss down. Answers name sizes by position, and are kept in
//! step when a size comes or goes.

use super::answer::Answer;
use crate::floats::PricePoint;
use crate::tuning::node::COST_OF_A_SIZE;

/// An answer that has mattered lately.
#[derive(Clone)]
pub(super) struct KeptAnswer {
    pub(super) answer: Answer,
    /// How hard it holds the loss down.
    pub(super) multiplier: f64,
    /// The number of leaves since it last did.
    pub(super) idle: usize,
}

/// A point at which no plan survives, or such a point after a change that a search is to repair.
#[derive(Clone)]
pub(super) struct Leaf {
    pub(super) point: PricePoint,
    pub(super) kept: Vec<KeptAnswer>,
    /// The longest load, as a multiple of the largest size.
    pub(super) span: f64,
}

impl Leaf {
    /// What the search maximises: the loss, less a little for each size.
    pub(super) fn merit(&self) -> f64 {
        self.point.loss / self.cost()
    }

    pub(super) fn cost(&self) -> f64 {
        1.0 + COST_OF_A_SIZE * self.point.sizes.len() as f64
    }

    /// The first wins a tie.
    pub(super) fn better(self, other: Self) -> Self {
        if other.merit() > self.merit() { other } else { self }
    }

    pub(super) fn keep(&mut self, answer: Answer) {
        self.kept.push(KeptAnswer { answer, multiplier: 0.0, idle: 0 });
    }

    /// Adds a size, and returns its position.
    pub(super) fn insert(&mut self, size: f64, price: f64) -> usize {
        let position = self.point.sizes.partition_point(|other| *other < size);
        self.point.sizes.insert(position, size);
        self.point.prices.insert(position, price.min(size));
        for kept in &mut self.kept {
            kept.answer.make_room_at(position);
        }
        position
    }

    pub(super) fn remove(&mut self, position: usize) {
        self.point.sizes.remove(position);
        self.point.prices.remove(position);
        self.kept.retain(|kept| !kept.answer.names(position));
        for kept in &mut self.kept {
            kept.answer.close_gap_at(position);
        }
    }
}
