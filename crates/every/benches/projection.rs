//! The restock search's LP solver against microlp, on one branch of that search: a programme is solved
//! again after each two rows that are added.
//!
//! The programmes are random, in the shape of the search's: a variable for the loss and two for each
//! size, each in a range, and rows of seven terms. All three contenders reach the same optimum, but
//! only the projection gives the optimal point that is nearest to the start.

#[allow(dead_code, reason = "the solver is private, and only part of it is measured")]
#[path = "../src/restock/projection.rs"]
mod projection;
#[allow(dead_code, reason = "only two kinds of number are drawn")]
#[path = "../src/floats/rng.rs"]
mod rng;

use divan::Bencher;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use self::projection::{Projection, Row};
use self::rng::Rng;

const SIZES: [usize; 3] = [5, 20, 40];
/// The solves after the first.
const NODES: usize = 20;
/// A start this far out is projected onto the optimal face.
const FAR: f64 = 1_000_000.0;

/// `constant + Σ coefficient · variable ≥ 0`.
type Inequality = (Vec<(usize, f64)>, f64);

/// Maximise variable 0, with each variable between −1 and 1.
struct Branch {
    variables: usize,
    first: Vec<Inequality>,
    added: Vec<Inequality>,
}

impl Branch {
    fn new(sizes: usize) -> Self {
        let variables = 1 + 2 * sizes;
        let mut rng = Rng(1);
        let mut row = |_| {
            let mut others: Vec<usize> = (1..variables).collect();
            while others.len() > 6 {
                others.swap_remove(rng.below(others.len()));
            }
            let terms = others.into_iter().map(|variable| (variable, 2.0 * rng.share() - 1.0));
            (terms.chain([(0, -1.0)]).collect(), 0.1 * rng.share())
        };
        Self {
            variables,
            first: (0..variables).map(&mut row).collect(),
            added: (0..2 * NODES).map(row).collect(),
        }
    }

    fn by_projection(&self) -> f64 {
        let row = |(terms, constant): &Inequality| Row::new(terms.clone(), *constant);
        let ranges = (0..self.variables)
            .flat_map(|i| [1.0, -1.0].map(|sign| Row::new(vec![(i, sign)], 1.0)));
        let mut rows: Vec<Row> = ranges.chain(self.first.iter().map(row)).collect();
        let mut start = vec![0.0; self.variables];
        start[0] = FAR;
        let mut projection = Projection::of(start);
        assert!(projection.solve(&rows, &mut 0));
        for pair in self.added.chunks(2) {
            rows.extend(pair.iter().map(row));
            assert!(projection.solve(&rows, &mut 0));
        }
        projection.point()[0]
    }

    /// good_lp cannot add a row to a solved programme, so each solve starts anew.
    fn by_good_lp(&self) -> f64 {
        let mut optimum = 0.0;
        for node in 0..=NODES {
            let mut problem = ProblemVariables::new();
            let x = problem.add_vector(variable().min(-1).max(1), self.variables);
            let mut model = problem.maximise(x[0]).using(good_lp::microlp);
            for (terms, constant) in self.first.iter().chain(&self.added[..2 * node]) {
                model.add_constraint(
                    terms.iter().map(|&(i, a)| a * x[i]).sum::<Expression>().geq(-constant),
                );
            }
            optimum = model.solve().unwrap().value(x[0]);
        }
        optimum
    }

    /// microlp itself keeps its basis when a row is added.
    fn by_microlp(&self) -> f64 {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let x: Vec<_> =
            (0..self.variables).map(|i| problem.add_var(f64::from(i == 0), (-1.0, 1.0))).collect();
        let named =
            |terms: &[(usize, f64)]| terms.iter().map(|&(i, a)| (x[i], a)).collect::<Vec<_>>();
        for (terms, constant) in &self.first {
            problem.add_constraint(named(terms), ComparisonOp::Ge, -constant);
        }
        let mut solution = problem.solve().unwrap().into_solution().unwrap();
        for (terms, constant) in &self.added {
            let (outcome, _) =
                solution.add_constraint(named(terms), ComparisonOp::Ge, -constant).unwrap();
            solution = outcome.into_solution().unwrap();
        }
        solution.objective()
    }
}

fn measure(bencher: Bencher, sizes: usize, solve: fn(&Branch) -> f64) {
    let branch = Branch::new(sizes);
    assert!((solve(&branch) - branch.by_microlp()).abs() < 1e-6);
    bencher.bench(|| solve(&branch));
}

#[divan::bench(args = SIZES, sample_count = 20)]
fn ours(bencher: Bencher, sizes: usize) {
    measure(bencher, sizes, Branch::by_projection);
}

#[divan::bench(args = SIZES, sample_count = 20)]
fn good_lp_from_scratch(bencher: Bencher, sizes: usize) {
    measure(bencher, sizes, Branch::by_good_lp);
}

#[divan::bench(args = SIZES, sample_count = 20)]
fn microlp_with_its_basis(bencher: Bencher, sizes: usize) {
    measure(bencher, sizes, Branch::by_microlp);
}

fn main() {
    divan::main();
}
