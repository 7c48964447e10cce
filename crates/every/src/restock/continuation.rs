//! Continuation in the speed: a start on separated sizes, at a speed that no plain start reaches.
//!
//! There loads of several packets beat speeds that bids do not. Such a leaf is found at a lower speed,
//! and carried up for as long as the tree search can repair it. A leaf always holds at its own speed.

use super::leaf::Leaf;
use super::start;
use super::tree::TreeSearch;
use super::walk::Walk;
use crate::floats::{Rng, Space};
use crate::stop::Stop;
use crate::tuning::continuation::{
    ATTEMPTS, DOUBLINGS, FIRST_STRIDE, LEAST_STRIDE, LIST_STEPS, MOST_SIZES, RISE,
    STEPS_FOR_A_LIST, STEPS_IN_AN_ATTEMPT, STRIDE_GROWTH,
};

/// A leaf at the speed of `space`.
pub(super) fn carry_up(space: &Space, seed: u64, stop: &Stop) -> Option<Leaf> {
    let mut rng = Rng(seed);
    let (mut speed, mut leaf) = fastest_list(space, &mut rng, stop)?;
    let mut stride = FIRST_STRIDE;
    for attempt in 0..ATTEMPTS as u64 {
        if speed == space.speed || stride < LEAST_STRIDE || stop.is_due() {
            break;
        }
        let higher = (speed + stride).min(space.speed);
        let walk = Walk::new(tree_at(space, higher, stop), Rng(seed << 32 | attempt), leaf.clone());
        match walk.repair(STEPS_IN_AN_ATTEMPT) {
            Some(repaired) => (speed, leaf, stride) = (higher, repaired, STRIDE_GROWTH * stride),
            None => stride /= 2.0,
        }
    }
    (speed == space.speed).then_some(leaf)
}

fn tree_at<'a>(space: &Space, speed: f64, stop: &'a Stop<'a>) -> TreeSearch<'a> {
    TreeSearch::new(Space { speed, ..space.clone() }, stop)
}

/// One small size, and then some that are about as close as the class allows.
fn random_list(separation: f64, rng: &mut Rng) -> Vec<f64> {
    let quotient = separation * (1.0 + rng.small_share());
    let second = rng.spread(separation, DOUBLINGS);
    let larger = std::iter::successors(Some(second), |size| Some(size * quotient));
    std::iter::once(1.0).chain(larger).take(2 + rng.below(MOST_SIZES - 1)).collect()
}

/// Of random lists, that which holds at the highest speed.
fn fastest_list(space: &Space, rng: &mut Rng, stop: &Stop) -> Option<(f64, Leaf)> {
    let separation = space.separation()?;
    let mut best = None;
    let mut speed = 1.0;
    let mut steps = 0;
    while steps < LIST_STEPS && speed < space.speed && !stop.is_due() {
        let sizes = random_list(separation, rng);
        while speed < space.speed {
            let higher = (speed + FIRST_STRIDE).min(space.speed);
            let mut tree = tree_at(space, higher, stop);
            let leaf = start::priced(&mut tree, &sizes, RISE);
            steps += tree.steps() + STEPS_FOR_A_LIST;
            let Some(leaf) = leaf else {
                break;
            };
            (speed, best) = (higher, Some(leaf));
        }
    }
    Some((speed, best?))
}
