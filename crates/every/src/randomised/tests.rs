//! The parts of the search on one small candidate, against the exact check and against differences.

use jamsearch_check::SizeClass;
use jamsearch_check::random::{Block, Priced, Random};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, ratio};

use super::best_plan::best_plan;
use super::candidate::{Candidate, Load};
use super::cells::Cells;
use super::gradient::Climber;
use super::{programme, start};
use crate::floats::{PricePoint, Space};
use crate::stop::Stop;
use crate::tuning::randomised::{FIRST_TRIAL, POLISH};

/// The space of a list at speed 5/4, and a rough candidate on all its sizes.
fn rough(sizes: [u32; 3]) -> (Space, Candidate) {
    let class = SizeClass::List(sizes.map(Into::into).into());
    let space = Space::new(&class, &ratio(5, 4));
    let first = start::rising(&space, sizes.map(f64::from).into(), 0.5);
    let candidate = Climber::new(&space, &Stop::new(&())).climb(first, &FIRST_TRIAL);
    (space, candidate)
}

#[test]
fn narrow_cells_and_the_best_plan_have_the_loss_of_the_exact_check() {
    let (space, candidate) = rough([4, 5, 7]);
    let exact = |value: f64| Rational::try_from(value).unwrap();
    let PricePoint { sizes, prices, .. } = &candidate.point;
    let priced = |(size, price): (&f64, &f64)| Priced { size: exact(*size), price: exact(*price) };
    let block = |load: &Load| Block {
        weight: exact(load.weight),
        load: load
            .packets
            .iter()
            .map(|&(size, count)| (exact(sizes[size]), count.into()))
            .collect(),
    };
    let claim = Random {
        speed: ratio(5, 4),
        ratio: Rational::ONE,
        sizes: sizes.iter().zip(prices).map(priced).collect(),
        blocks: candidate.loads.iter().map(block).collect(),
    };
    let exact = approximate(&claim.evaluate().unwrap().loss());
    let (_, by_plan) = best_plan(&space, &candidate, &mut 0).unwrap();
    let highest = Cells::new(&space, &candidate, &POLISH).maximum(&candidate, 0.0);
    let by_cells = (candidate.weighted_price() - highest) / candidate.weighted_length();
    assert!(
        (by_plan - exact).abs() < 1e-7 && (by_cells - exact).abs() < 1e-7,
        "{by_plan} {by_cells} {exact}"
    );
}

#[test]
fn the_slopes_are_those_of_the_soft_maximum() {
    const TEMPERATURE: f64 = 0.01;
    const CHANGE: f64 = 1e-3;
    // The wide quotient makes edges of several packets.
    let (space, candidate) = rough([1, 90, 200]);
    let mut cells = Cells::new(&space, &candidate, &FIRST_TRIAL);
    cells.maximum(&candidate, TEMPERATURE);
    let slopes = cells.slopes(&candidate);
    for (i, slope) in slopes.prices.iter().chain(&slopes.weights).enumerate() {
        let [(low, below), (high, above)] = [-CHANGE, CHANGE].map(|change| {
            let mut moved = candidate.clone();
            let weights = moved.loads.iter_mut().map(|load| &mut load.weight);
            let variable = moved.point.prices.iter_mut().chain(weights).nth(i).unwrap();
            *variable *= 1.0 + change;
            (*variable, cells.maximum(&moved, TEMPERATURE))
        });
        assert!((above - below - slope * (high - low)).abs() < 1e-3 * CHANGE, "variable {i}");
    }
}

#[test]
fn linear_programming_takes_a_rough_candidate_to_its_optimum() {
    let space = Space::new(&"5,7".parse().unwrap(), &ratio(5, 4));
    let point = PricePoint { sizes: vec![5.0, 7.0], prices: vec![3.0, 7.0], loss: 0.25 };
    let load =
        |size: usize| Load { packets: vec![(size, 1)], length: point.sizes[size], weight: 1.0 };
    let candidate = Candidate { loads: vec![load(0), load(1)], point };
    let refined = programme::refine(&space, candidate, &Stop::new(&())).unwrap();
    // Two single packets, of which no plan completes two, have the loss c/(1 + √c)² for their quotient c.
    let c = 7.0 / 5.0_f64;
    assert!((refined.point.loss - c / (1.0 + c.sqrt()).powi(2)).abs() < 1e-7, "{refined:?}");
}
