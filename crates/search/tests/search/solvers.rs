//! The search with a faulty solver in place of good_lp.

use good_lp::ResolutionError;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Searcher, Solver};
use jamsearch_sim::{Policy, Rational};

#[test]
fn a_solver_that_fails_or_lies_only_weakens_the_result() {
    let solvers: [Solver; 6] = [
        |_, _| Err(ResolutionError::Infeasible),
        |_, _| Err(ResolutionError::Unbounded),
        |_, _| std::panic::resume_unwind(Box::new(())),
        |costs, _| Ok(vec![f64::NAN; costs.len()]),
        |_, _| Ok(Vec::new()),
        |costs, _| Ok((0..costs.len()).map(|i| (i * 7 % 5) as f64 - 1.0).collect()),
    ];
    let pg = Policy::built_in("pg").unwrap();
    let mut beaten = 0;
    for solver in solvers {
        let searcher = Searcher::new(pg.clone(), SizeClass::Divisible, Effort::Normal);
        let found = searcher.with_solver(solver).beat(&Rational::from(2), &());
        assert!(found.limit <= Ratio::Finite(2.into()));
        if let Some(claim) = found.counterexample {
            assert_eq!(claim.check().unwrap().ratio, found.ratio);
            beaten += 1;
        }
    }
    // The exact simplex stands in for all but the first.
    assert_eq!(beaten, 5);
}
