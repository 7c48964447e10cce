//! A start on separated sizes, at a speed that no plain start reaches.
//!
//! There loads of several packets beat speeds that bids do not. Such a leaf is found at a lower speed,
//! and carried up for as long as the tree search can repair it. A leaf always holds at its own speed.

use super::leaf::Leaf;
use super::start;
use super::tree::TreeSearch;
use super::walk::Walk;
use crate::floats::{Rng, Space};
use crate::stop::Stop;

/// The steps for the random search among lists, and the most sizes in one.
const LIST_STEPS: usize = 20_000_000;
const MOST_SIZES: usize = 12;
/// What trying one list costs beside its plans, so that lists which fail at once use steps too.
const STEPS_FOR_A_LIST: usize = 1000;
/// A list's second size lies within this many doublings of the least that the class allows.
const DOUBLINGS: usize = 6;
/// So steep a rise in price that larger sizes hardly care for smaller ones.
const RISE: f64 = 16.0;
/// The speed rises by this much at first. The ascent ends when it cannot rise by the least.
const FIRST_STRIDE: f64 = 0.04;
const LEAST_STRIDE: f64 = 0.001;
/// A success lengthens the stride by this factor, and a failure halves it.
const STRIDE_GROWTH: f64 = 1.5;
/// The most attempts to rise, and the steps for each.
const ATTEMPTS: usize = 40;
const STEPS_IN_AN_ATTEMPT: usize = 5_000_000;

/// A leaf at the speed of `space`.
pub(super) fn ascend(space: &Space, seed: u64, stop: &Stop) -> Option<Leaf> {
    let mut random = Rng(seed);
    let (mut speed, mut leaf) = fastest_list(space, &mut random, stop)?;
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
fn random_list(separation: f64, random: &mut Rng) -> Vec<f64> {
    let quotient = separation * (1.0 + random.small_share());
    let second = random.spread(separation, DOUBLINGS);
    let larger = std::iter::successors(Some(second), |size| Some(size * quotient));
    std::iter::once(1.0).chain(larger).take(2 + random.below(MOST_SIZES - 1)).collect()
}

/// Of random lists, that which holds at the highest speed.
fn fastest_list(space: &Space, random: &mut Rng, stop: &Stop) -> Option<(f64, Leaf)> {
    let separation = space.separation()?;
    let (mut best, mut speed, mut steps) = (None, 1.0, 0);
    while steps < LIST_STEPS && speed < space.speed && !stop.is_due() {
        let sizes = random_list(separation, random);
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
