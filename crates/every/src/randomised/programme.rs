//! Sequential linear programming with a trust region, which takes a small candidate to a local optimum.
//!
//! The loss is bilinear in the prices and the weights. Each LP linearises it at the present candidate,
//! and has a row for each plan that has been best at some point (constraint generation). A solution
//! is taken only if its true loss is higher, so an error of the solver costs no more than the gain.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};

use super::best_plan::best_plan;
use super::candidate::Candidate;
use crate::floats::{Runs, Space};
use crate::stop::Stop;
use crate::tuning::randomised::{FIRST_RADIUS, LAST_RADIUS, LP_STEPS, MAX_LP_VARIABLES};

/// A smaller coefficient is left out, as the solver cannot resolve it.
const TINY: f64 = 1e-9;
/// A promised gain below this share of E[p(L)] is rounding.
const NO_GAIN: f64 = 1e-11;
/// A price falls by at most this share in one step, and so stays positive.
const WIDEST_RADIUS: f64 = 0.5;

/// The candidate, improved if it is small, with its true loss. There is none if its check would take
/// too long.
pub(super) fn refine(space: &Space, mut best: Candidate, stop: &Stop) -> Option<Candidate> {
    let mut steps = 0;
    let (plan, loss) = best_plan(space, &best, &mut steps)?;
    best.point.loss = loss;
    let variables = best.point.sizes.len() + best.loads.len();
    if variables > MAX_LP_VARIABLES || loss <= 0.0 {
        return Some(best);
    }
    let mut plans = vec![plan];
    let mut radius = FIRST_RADIUS;
    while radius > LAST_RADIUS && steps < LP_STEPS && !stop.is_due() {
        best.normalise();
        steps += 20_000 + 20 * variables * plans.len() * (10 + variables.min(plans.len()));
        let Some((mut moved, promised)) = solve(space, &best, &plans, radius) else { break };
        if promised < NO_GAIN {
            break;
        }
        let Some((plan, loss)) = best_plan(space, &moved, &mut steps) else { break };
        moved.point.loss = loss;
        let gained = (loss - best.point.loss) * moved.weighted_length();
        // The usual rule: widen after most of the promised gain, and narrow after little of it,
        // unless a missing row is to blame.
        if gained > 0.6 * promised {
            radius = (2.0 * radius).min(WIDEST_RADIUS);
        } else if gained < 0.2 * promised && plans.contains(&plan) {
            radius *= 0.4;
        }
        if !plans.contains(&plan) {
            plans.push(plan);
        }
        if gained > 0.0 {
            best = moved;
        }
    }
    best.prune();
    Some(best)
}

/// The best point of the linearised programme, and the gain in E[p(L)] − M − ρ·E|L| that it promises.
///
/// The variables are the relative change of each price, and the change of each load's share of
/// E[p(L)] = 1, both in units of the radius.
fn solve(space: &Space, at: &Candidate, plans: &[Runs], radius: f64) -> Option<(Candidate, f64)> {
    let point = &at.point;
    let mut problem = ProblemVariables::new();
    let mut changes: Vec<Variable> = Vec::new();
    for (size, price) in point.sizes.iter().zip(&point.prices) {
        changes.push(
            problem.add(variable().min(-1).max(((size / price - 1.0) / radius).clamp(0.0, 1.0))),
        );
    }
    for load in &at.loads {
        changes.push(
            problem.add(variable().min((-load.weight * at.price(load) / radius).max(-1.0)).max(1)),
        );
    }
    let gain = problem.add(variable());
    let mut model = problem.maximise(gain).using(microlp);
    let (of_prices, of_shares) = changes.split_at(point.sizes.len());
    model.add_constraint(of_shares.iter().sum::<Expression>().eq(0));
    for plan in plans {
        let (constant, slopes) = linearised(space, at, plan);
        let terms = changes.iter().zip(slopes).filter(|(_, slope)| slope.abs() > TINY);
        let change: Expression = terms.map(|(variable, slope)| slope * *variable).sum();
        model.add_constraint((change + constant / radius).geq(gain));
    }
    let solution = model.solve().ok()?;

    let mut moved = at.clone();
    let change = |variable: &Variable| radius * solution.value(*variable).clamp(-1.0, 1.0);
    for ((price, size), variable) in moved.point.prices.iter_mut().zip(&point.sizes).zip(of_prices)
    {
        *price = (*price * (1.0 + change(variable))).min(*size);
    }
    for (load, variable) in moved.loads.iter_mut().zip(of_shares) {
        load.weight = (load.weight + change(variable) / at.price(load)).max(0.0);
    }
    Some((moved, radius * solution.value(gain)))
}

/// E[p(L)] − (the plan's value) − ρ·E|L| at the candidate, and its slope in each variable.
fn linearised(space: &Space, at: &Candidate, plan: &Runs) -> (f64, Vec<f64>) {
    let point = &at.point;
    let mut constant = 0.0;
    let mut slopes = vec![0.0; point.sizes.len()];
    for (load, deadline) in at.loads.iter().zip(at.deadlines(space)) {
        let mut surplus = -point.loss * load.length;
        let mut count = |size: usize, packets: f64| {
            surplus += packets * point.prices[size];
            slopes[size] += packets * point.prices[size] * load.weight;
        };
        for &(size, sent) in &load.packets {
            count(size, sent.into());
        }
        let mut room = deadline;
        for &(size, planned) in plan {
            count(size, -(room / point.sizes[size]).floor().clamp(0.0, planned.into()));
            room -= f64::from(planned) * point.sizes[size];
        }
        constant += load.weight * surplus;
        slopes.push(surplus / at.price(load));
    }
    (constant, slopes)
}
