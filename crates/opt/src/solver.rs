//! Runs the methods in turn, cheapest first, until the plan meets the bound.

use jamsearch_sim::Integer;

use crate::model::Model;
use crate::plan::{Plan, Rest};
use crate::prices::{Prices, best_cut};
use crate::search::{Ledger, search};
use crate::{Stop, sweep};

/// The best plan found, and a bound on every plan.
pub(crate) fn solve(model: &Model, stop: Stop) -> (Plan, Integer) {
    let all = Rest::all(model);
    let (mut upper, cut) = best_cut(model);
    let mut best = sweep::fill(model, &all, Plan::default(), 200, stop);
    let mut ledgers = Vec::new();
    for end in [0, cut, model.lots.len()] {
        let prices = Prices::cut(model, end);
        if let Some(appraisal) = prices.appraise(model, &all, 10_000, stop) {
            upper = upper.min(appraisal.total.clone());
            ledgers.push(Ledger::new(model, prices, appraisal));
        }
    }
    if best.value < upper && search(model, &ledgers, &mut best, &upper, usize::MAX, stop) {
        upper = best.value.clone();
    }
    (best, upper)
}
