//! Our simplex against microlp, on the LPs of one column generation: `cargo bench -p jamsearch-opt`.
//!
//! microlp cannot add a column to a solved LP. So it is timed in two ways: each LP from scratch
//! through good_lp, and on the dual, where a column is a constraint and can be added. Only the
//! solvers are timed, and each time is the least of a few runs.

use std::time::Instant;

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
use jamsearch_opt::Simplex;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

const RUNS: usize = 3;

/// A load: its volume and its entries, as shares of its block. There is a row for each size, and then
/// one for each length of block.
type Column = (f64, Vec<(usize, f64)>);

/// The right-hand sides, and the columns that each round of pricing adds.
struct Programmes {
    sides: Vec<f64>,
    rounds: Vec<Vec<Column>>,
}

/// Packs three packets of each of some random sizes into blocks of random lengths, with about as
/// much room as they need.
fn generate(sizes: usize, lengths: usize) -> Programmes {
    let mut random = fastrand::Rng::with_seed(1);
    let weights: Vec<usize> = (0..sizes).map(|_| random.usize(100..700)).collect();
    let rooms: Vec<usize> = (0..lengths).map(|_| random.usize(700..1100)).collect();
    let mut sides: Vec<f64> = weights.iter().map(|weight| 3.0 * *weight as f64 / 1000.0).collect();
    let total: f64 = sides.iter().sum();
    sides.extend(vec![total / lengths as f64; lengths]);
    let mut simplex = Simplex::new(sides.clone());
    simplex.start_from(&[]);
    let mut rounds = Vec::new();
    loop {
        assert!(simplex.solve(usize::MAX, &|| false));
        let round = price(&weights, &rooms, simplex.duals());
        if round.is_empty() {
            return Programmes { sides, rounds };
        }
        for (cost, entries) in &round {
            simplex.add_column(*cost, entries);
        }
        rounds.push(round);
    }
}

/// For each length of block, a load that improves the LP. As in `opt`, one round's loads share no size.
fn price(weights: &[usize], rooms: &[usize], duals: &[f64]) -> Vec<Column> {
    let mut free: Vec<usize> = (0..weights.len()).collect();
    let mut round = Vec::new();
    for (row, &room) in (weights.len()..).zip(rooms) {
        // The most gain within each total, and the sizes that give it.
        let mut best = vec![(0.0, Vec::new()); room + 1];
        for &size in &free {
            for total in (weights[size]..=room).rev() {
                let (rest, load) = &best[total - weights[size]];
                let gain = rest + weights[size] as f64 * (1.0 - duals[size]);
                if gain > best[total].0 {
                    best[total] = (gain, [load, &[size][..]].concat());
                }
            }
        }
        let (gain, load) = &best[room];
        if gain / room as f64 > duals[row] + 1e-6 {
            let shares = load.iter().map(|&size| (size, weights[size] as f64 / room as f64));
            let volume = shares.clone().map(|(_, share)| share).sum();
            round.push((volume, shares.chain([(row, 1.0)]).collect()));
            free.retain(|size| !load.contains(size));
        }
    }
    round
}

fn ours(Programmes { sides, rounds }: &Programmes) -> f64 {
    let mut simplex = Simplex::new(sides.clone());
    simplex.start_from(&[]);
    for round in rounds {
        for (cost, entries) in round {
            simplex.add_column(*cost, entries);
        }
        assert!(simplex.solve(usize::MAX, &|| false));
    }
    simplex.value()
}

fn from_scratch(Programmes { sides, rounds }: &Programmes) -> f64 {
    let mut value = 0.0;
    for end in 1..=rounds.len() {
        let mut variables = ProblemVariables::new();
        let mut total = Expression::default();
        let mut rows = vec![Expression::default(); sides.len()];
        for (cost, entries) in rounds[..end].iter().flatten() {
            let used = variables.add(variable().min(0));
            total.add_mul(*cost, used);
            for (row, entry) in entries {
                rows[*row].add_mul(*entry, used);
            }
        }
        let rows = rows.into_iter().zip(sides).map(|(row, side)| row.leq(*side));
        let problem = variables.maximise(&total).using(good_lp::microlp).with_all(rows);
        value = problem.solve().unwrap().eval(&total);
    }
    value
}

fn on_the_dual(Programmes { sides, rounds }: &Programmes) -> f64 {
    let mut dual = Problem::new(OptimizationDirection::Minimize);
    let prices: Vec<_> =
        sides.iter().map(|side| dual.add_var(*side, (0.0, f64::INFINITY))).collect();
    let mut solution = dual.solve().unwrap().into_solution().unwrap();
    for (cost, entries) in rounds.iter().flatten() {
        let terms = entries.iter().map(|(row, entry)| (prices[*row], *entry));
        let (outcome, _) = solution.add_constraint(terms, ComparisonOp::Ge, *cost).unwrap();
        solution = outcome.into_solution().unwrap();
    }
    solution.objective()
}

fn main() {
    println!("rows  LPs  columns  ours, ms  microlp from scratch  microlp on the dual");
    for (sizes, lengths) in [(50, 1), (50, 50), (100, 100)] {
        let programmes = generate(sizes, lengths);
        let optimum = ours(&programmes);
        let seconds = |solver: fn(&Programmes) -> f64| {
            let timed = |_| {
                let start = Instant::now();
                assert!((solver(&programmes) - optimum).abs() < 1e-5 * optimum);
                start.elapsed().as_secs_f64()
            };
            (0..RUNS).map(timed).fold(f64::INFINITY, f64::min)
        };
        let own = seconds(ours);
        println!(
            "{:4} {:4} {:8} {:9.1} {:15.1} times {:14.1} times",
            programmes.sides.len(),
            programmes.rounds.len(),
            programmes.rounds.iter().map(Vec::len).sum::<usize>(),
            1000.0 * own,
            seconds(from_scratch) / own,
            seconds(on_the_dual) / own,
        );
    }
}
