//! Gradient ascent on the logarithms of the prices and the weights, by Kingma and Ba's Adam.
//!
//! The weights are scaled so that E[p(L)] = 1. While M < 1 it ascends the loss. Otherwise it descends
//! M/E[p(L)], and scales the prices so that some price is its size.
//!
//! `libm` gives exponentials and logarithms that round alike on every machine.

use super::candidate::Candidate;
use super::cells::Cells;
use crate::floats::{AllowedSizes, Space};
use crate::stop::Stop;
use crate::tuning::randomised::{ASCENT_STEPS, ASCENT_STEPS_ON_A_LIST, DECAY, Schedule};

/// Slopes whose total is far below this move nothing.
const FLAT: f64 = 1e-5;
/// A price stays above this share of its size, far from underflow.
const LEAST_PRICE: f64 = 1e-60;

/// Runs ascents, and counts their steps.
pub(super) struct Climber<'a> {
    pub(super) space: &'a Space,
    pub(super) stop: &'a Stop<'a>,
    pub(super) steps: usize,
}

impl<'a> Climber<'a> {
    pub(super) fn new(space: &'a Space, stop: &'a Stop<'a>) -> Self {
        Self { space, stop, steps: 0 }
    }

    /// Chooses the loads anew, and ascends. The result's loss is that of the cells' plans.
    pub(super) fn climb(&mut self, mut candidate: Candidate, schedule: &Schedule) -> Candidate {
        candidate.choose_loads(self.space, schedule);
        let mut cells = Cells::new(self.space, &candidate, schedule);
        let variables = candidate.point.sizes.len() + candidate.loads.len();
        let steps = cells.steps() + 30 * variables + 200;
        let budget = match self.space.sizes {
            AllowedSizes::Listed(_) => ASCENT_STEPS_ON_A_LIST,
            _ => ASCENT_STEPS,
        };
        let iterations = schedule.iterations.min(budget / steps).max(1);
        self.steps += (iterations + 10) * steps;

        let fall = |[first, last]: [f64; 2]| libm::pow(last / first, 1.0 / iterations as f64);
        let [cooling, slowing] = [schedule.temperature, schedule.rate].map(fall);
        let [mut temperature, mut rate] = [schedule.temperature[0], schedule.rate[0]];
        let mut adam = Adam::new(variables);
        for _ in 0..iterations {
            if self.stop.is_due() {
                break;
            }
            candidate.normalise();
            cells.maximum(&candidate, temperature);
            let (gradient, gains) = gradient(&candidate, &cells);
            apply(&mut candidate, adam.factors(&gradient, rate), gains);
            temperature *= cooling;
            rate *= slowing;
        }
        candidate.normalise();
        let gain = 1.0 - cells.maximum(&candidate, 0.0);
        candidate.point.loss = if gain > 0.0 { gain / candidate.weighted_length() } else { gain };
        candidate
    }
}

/// The slope for each price's logarithm and then for each weight's, and whether the loss is positive.
///
/// With V the value of the random plan, it is that of max(1, V)·E[p(L)] − V − max(0, ρ)·E|L|, where
/// both maxima are held fixed.
fn gradient(candidate: &Candidate, cells: &Cells) -> (Vec<f64>, bool) {
    let slopes = cells.slopes(candidate);
    let prices = &candidate.point.prices;
    let value: f64 = prices.iter().zip(&slopes.prices).map(|(price, slope)| price * slope).sum();
    let worth_of_price = value.max(1.0);
    let loss = (1.0 - value).max(0.0) / candidate.weighted_length();
    let mut gradient = Vec::with_capacity(prices.len() + candidate.loads.len());
    gradient.extend(prices.iter().zip(&slopes.prices).map(|(price, slope)| -price * slope));
    for (load, slope) in candidate.loads.iter().zip(&slopes.weights) {
        for &(size, count) in &load.packets {
            gradient[size] += worth_of_price * load.weight * f64::from(count) * prices[size];
        }
        gradient.push(
            load.weight * (worth_of_price * candidate.price(load) - slope - loss * load.length),
        );
    }
    (gradient, value < 1.0)
}

/// Multiplies each price and then each weight by its factor, and brings the prices back into range.
fn apply(candidate: &mut Candidate, factors: impl Iterator<Item = f64>, gains: bool) {
    let point = &mut candidate.point;
    let weights = candidate.loads.iter_mut().map(|load| &mut load.weight);
    for (variable, factor) in point.prices.iter_mut().chain(weights).zip(factors) {
        *variable *= factor;
    }
    let shares = point.prices.iter().zip(&point.sizes).map(|(price, size)| price / size);
    let highest = shares.fold(0.0, f64::max);
    let scale = if gains { highest.min(1.0) } else { highest };
    for (price, size) in point.prices.iter_mut().zip(&point.sizes) {
        *price = (*price / scale).clamp(LEAST_PRICE * size, *size);
    }
}

struct Adam {
    /// For each variable, the running means of its slope and of that slope's square.
    means: Vec<[f64; 2]>,
    /// The share of each mean that still comes from its start at 0.
    bias: [f64; 2],
}

impl Adam {
    fn new(variables: usize) -> Self {
        Self { means: vec![[0.0; 2]; variables], bias: [1.0; 2] }
    }

    /// For each variable, e to the power of its step.
    fn factors(&mut self, gradient: &[f64], rate: f64) -> impl Iterator<Item = f64> {
        self.bias = [self.bias[0] * DECAY[0], self.bias[1] * DECAY[1]];
        let [first, second] = self.bias.map(|bias| (1.0 - bias).recip());
        let flat = FLAT / gradient.len() as f64;
        self.means.iter_mut().zip(gradient).map(move |([mean, square], slope)| {
            *mean += (1.0 - DECAY[0]) * (slope - *mean);
            *square += (1.0 - DECAY[1]) * (slope * slope - *square);
            libm::exp(rate * *mean * first / ((*square * second).sqrt() + flat))
        })
    }
}
