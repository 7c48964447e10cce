//! Local search over the sizes. A move changes, adds or drops a size, and is kept if a short ascent
//! from there raises the merit.

use super::candidate::{Candidate, Load};
use super::gradient::Climber;
use super::start::{self, is_allowed, whole_size_after};
use crate::floats::{AllowedSizes, Rng, closest_pairs, total};
use crate::tuning::randomised::{
    FIRST_TRIAL, LEAST_SCALE, MAX_WALK_SIZES, PAIR_STEPS, SCALE_DOUBLINGS, STARTS, STEEPEST_RISE,
    TRIAL,
};

/// The steps of making a move, so that moves which leave the class use the budget too.
const STEPS_OF_A_MOVE: usize = 20_000;

pub(super) struct Walk<'a> {
    climber: Climber<'a>,
    rng: Rng,
    pub(super) best: Candidate,
}

impl<'a> Walk<'a> {
    /// Starts from the best of some random lists of `count` sizes, or of a list's pairs.
    pub(super) fn new(mut climber: Climber<'a>, count: usize, steps: usize) -> Option<Self> {
        let space = climber.space;
        let mut rng = Rng(count as u64);
        let mut lists: Vec<Vec<f64>> =
            (0..STARTS).map(|_| start::random_sizes(space, count, &mut rng)).collect();
        let mut budget = steps;
        if count == 2
            && let AllowedSizes::Listed(sizes) = &space.sizes
        {
            lists.splice(0..0, closest_pairs(sizes).into_iter().map(Vec::from));
            budget += PAIR_STEPS;
        }
        let mut tried: Vec<Candidate> = Vec::new();
        for sizes in lists.into_iter().filter(|sizes| is_allowed(space, sizes)) {
            // Steep prices are for speeds at which gentle ones have failed.
            let is_needed = !tried.is_empty() && tried.iter().all(|one| one.point.loss <= 0.0);
            let rise = STEEPEST_RISE
                * if is_needed { rng.share() } else { (0.1 + rng.small_share()) / count as f64 };
            tried.push(climber.climb(start::rising(space, sizes, rise), &FIRST_TRIAL));
            if climber.steps > budget || climber.stop.is_due() {
                break;
            }
        }
        let best = tried.into_iter().reduce(Candidate::better)?;
        Some(Self { climber, rng, best })
    }

    pub(super) fn run(&mut self, steps: usize) {
        let end = self.climber.steps + steps;
        while self.climber.steps < end && !self.climber.stop.is_due() {
            self.climber.steps += STEPS_OF_A_MOVE;
            let Some(moved) = self.moved() else { continue };
            let moved = self.climber.climb(moved, &TRIAL);
            if moved.merit() > self.best.merit() {
                self.best = moved;
            }
        }
    }

    /// The best candidate after one random move. The ranges are the chances of each kind.
    fn moved(&mut self) -> Option<Candidate> {
        let space = self.climber.space;
        let mut moved = self.best.clone();
        let position = self.rng.below(moved.point.sizes.len());
        match self.rng.below(8) {
            0 => {
                moved.point.sizes.remove(position);
                moved.point.prices.remove(position);
            }
            1 | 2 => self.add_size(&mut moved, position)?,
            3..6 => self.resize(&mut moved, position..position + 1)?,
            _ => self.resize(&mut moved, position..self.best.point.sizes.len())?,
        }
        let sizes = &moved.point.sizes;
        (sizes.len() <= MAX_WALK_SIZES && is_allowed(space, sizes)).then_some(moved)
    }

    /// Adds a size near the one at `position`, with about its price for a unit and a fifth of its weight.
    fn add_size(&mut self, moved: &mut Candidate, position: usize) -> Option<()> {
        let point = &mut moved.point;
        let near = point.sizes[position];
        let size = self.size_near(near)?;
        let price = (point.prices[position] * (size / near) * (size / near)).min(size);
        let place = point.sizes.partition_point(|other| *other < size);
        point.sizes.insert(place, size);
        point.prices.insert(place, price);
        let weight =
            self.best.loads.iter().find(|load| load.length >= near)?.weight * near / size / 5.0;
        moved.loads.push(Load { packets: Vec::new(), length: size, weight });
        Some(())
    }

    /// Scales the sizes at these positions by one factor. A listed size may also stay, for another ascent.
    fn resize(&mut self, moved: &mut Candidate, positions: std::ops::Range<usize>) -> Option<()> {
        let space = self.climber.space;
        let old = self.best.point.sizes.clone();
        let first = positions.start;
        let old_first = old[first];
        let new_first = self.size_near(old_first)?;
        let point = &mut moved.point;
        for i in positions {
            let wanted = (old[i] * new_first / old_first).round();
            point.sizes[i] = if i == first {
                new_first
            } else {
                whole_size_after(space, point.sizes[i - 1], wanted)?
            };
            point.prices[i] *= point.sizes[i] / old[i];
        }
        for load in &mut moved.loads {
            let length = total(&load.packets, &point.sizes);
            load.weight *= load.length / length;
            load.length = length;
        }
        Some(())
    }

    /// A random size, mostly near this one.
    fn size_near(&mut self, size: f64) -> Option<f64> {
        let space = self.climber.space;
        let rng = &mut self.rng;
        let present = &self.best.point.sizes;
        let sign = if rng.below(2) == 0 { 1.0 } else { -1.0 };
        match &space.sizes {
            AllowedSizes::Listed(list) => {
                let shift = sign * (rng.small_share() * list.len() as f64).ceil();
                let position = list.partition_point(|other| *other < size);
                list.get(position.checked_add_signed(shift as isize)?).copied()
            }
            AllowedSizes::Divisible => {
                Some((size * (2 + rng.below(3)) as f64 / (1 + rng.below(3)) as f64).floor())
            }
            AllowedSizes::Free(_) if rng.below(2) == 0 => {
                Some((size * libm::exp(sign * rng.spread(LEAST_SCALE, SCALE_DOUBLINGS))).round())
            }
            // The loss jumps where a packet just misses a deadline, so the best sizes lie at such edges.
            AllowedSizes::Free(_) => {
                let mut any = || present[rng.below(present.len())];
                let edges = [
                    ((any() + any()) / space.speed - 1.0).floor(),
                    ((any() + any() + any()) / space.speed - 1.0).floor(),
                    (any() / space.speed - 1.0).floor(),
                    space.whole_work_during(any()) + 1.0,
                    space.whole_work_during(any()) + 1.0 - any(),
                    space.whole_work_during(any() + any()) + 1.0,
                ];
                let others = edges.into_iter().filter(|edge| *edge >= 1.0 && *edge != size);
                others.min_by(|a, b| (a - size).abs().total_cmp(&(b - size).abs()))
            }
        }
    }
}
