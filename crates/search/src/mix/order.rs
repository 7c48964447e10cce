//! From the chosen blocks to a plan: which to use, in what order, and how often, in exact integers.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::Ratio;
use jamsearch_sim::Integer;
use petgraph::graph::DiGraph;

use crate::cone::best_ray;
use crate::job::Job;
use crate::plan::{Cycle, Plan, Roles, Tally, share, tally_once};

/// Stages that feed one another take turns this many times.
const TURNS: usize = 12;
/// What each repetition is charged, so that a mix with idle stages loses to one without.
const TOLL: f64 = 1e-7;

/// The best plan made of these cycles, if its ratio is above 1.
pub(super) fn plan(job: &Job<'_>, roles: &Roles, cycles: Vec<Cycle>) -> Option<Plan> {
    let mixed = repetitions(job, roles, cycles, false)?;
    let ordered = in_feeding_order(job, roles, mixed.into_iter().map(|(cycle, _)| cycle).collect());
    let plan = Plan { roles: roles.clone(), stages: repetitions(job, roles, ordered, true)? };
    (plan.ratio(job.speed) > Ratio::ONE).then_some(plan)
}

/// How many more packets of each traded size the policy is fed than the adversary sends.
fn surplus<'a>(job: &Job<'_>, roles: &Roles, cycle: &'a Cycle) -> BTreeMap<&'a Integer, Integer> {
    let traded = tally_once(cycle).into_iter().filter(|(size, _)| roles.is_traded(size, job.speed));
    traded.map(|(size, Tally { completed, sent })| (size, completed - sent)).collect()
}

/// The offline optimum's LP. With `in_order`, a cycle may send only what those before it fed.
fn repetitions(
    job: &Job<'_>,
    roles: &Roles,
    cycles: Vec<Cycle>,
    in_order: bool,
) -> Option<Vec<(Cycle, Integer)>> {
    if cycles.is_empty() {
        return None;
    }
    let surpluses: Vec<_> = cycles.iter().map(|cycle| surplus(job, roles, cycle)).collect();
    let mut rows = BTreeSet::new();
    for (last, surplus) in surpluses.iter().enumerate() {
        for (size, _) in surplus.iter().filter(|(_, count)| **count < Integer::ZERO) {
            let counted = |(i, surplus): (usize, &BTreeMap<_, Integer>)| {
                surplus.get(size).filter(|_| i <= last || !in_order).cloned()
            };
            rows.insert(
                surpluses
                    .iter()
                    .enumerate()
                    .map(|entry| counted(entry).unwrap_or_default())
                    .collect(),
            );
        }
    }
    let volume = |cycle: &Cycle, count: &dyn Fn(&Integer, Tally) -> Integer| {
        share(
            &tally_once(cycle).into_iter().map(|(size, tally)| size * count(size, tally)).sum(),
            &roles.leads[0],
        )
    };
    let sent = |size: &Integer, tally: Tally| {
        if roles.is_free(size, job.speed) { tally.completed } else { tally.sent }
    };
    // The policy's total over the adversary's is made least, which stays finite.
    let gain: Vec<f64> =
        cycles.iter().map(|cycle| -volume(cycle, &|_, tally| tally.completed) - TOLL).collect();
    let scale: Vec<f64> = cycles.iter().map(|cycle| volume(cycle, &sent)).collect();
    let times = best_ray(&Vec::from_iter(rows), &gain, &scale)?;
    Some(cycles.into_iter().zip(times).filter(|(_, times)| !times.is_zero()).collect())
}

/// Puts each cycle after those that feed it, and where there is a choice, those with the least filler
/// first and those with none last: filler is easier to add than to take away.
fn in_feeding_order(job: &Job<'_>, roles: &Roles, cycles: Vec<Cycle>) -> Vec<Cycle> {
    let surpluses: Vec<_> = cycles.iter().map(|cycle| surplus(job, roles, cycle)).collect();
    let mut graph = DiGraph::<usize, ()>::new();
    let nodes: Vec<_> = (0..cycles.len()).map(|i| graph.add_node(i)).collect();
    for (from, fed) in nodes.iter().zip(&surpluses) {
        for (to, sent) in nodes.iter().zip(&surpluses) {
            let feeds = |(size, count): (&&Integer, &Integer)| {
                *count > Integer::ZERO && sent.get(size).is_some_and(|count| *count < Integer::ZERO)
            };
            if fed.iter().any(feeds) {
                graph.add_edge(*from, *to, ());
            }
        }
    }
    let groups = petgraph::algo::condensation(graph, true);
    let mut waiting: BTreeSet<_> = groups.node_indices().collect();
    let mut ordered = Vec::new();
    loop {
        let ready = waiting.iter().filter(|group| {
            groups
                .neighbors_directed(**group, petgraph::Incoming)
                .all(|feeder| !waiting.contains(&feeder))
        });
        let Some(&group) = ready.min_by_key(|group| &cycles[groups[**group][0]][0].context.filler)
        else {
            return ordered;
        };
        waiting.remove(&group);
        let members = groups[group].iter().map(|i| cycles[*i].clone());
        let turns = if members.len() > 1 { TURNS } else { 1 };
        ordered.extend(members.clone().cycle().take(turns * members.len()));
    }
}
