//! From some cycles to a mix: which to use, in what order, and how often, in exact integers.
//!
//! The adversary sends a packet only after it is released. Unless its size may lead, that means
//! after the policy has been fed one, so no beginning of a mix may send more than it feeds.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::Ratio;
use jamsearch_sim::Integer;
use petgraph::graph::DiGraph;

use crate::family::mix::{Cycle, Mix, Roles, Tally, share, tally_once};
use crate::job::Job;
use crate::lp::cone::best_ray;
use crate::tuning::{MOST_JOINED_BLOCKS, TURNS};

/// What each block is charged, so that of two equally good mixes the shorter wins.
const TOLL: f64 = 1e-7;

/// The best mix made of these cycles, in all of which the leads are plentiful, if its ratio is above 1.
pub(crate) fn best_mix(job: &Job<'_>, roles: &Roles, cycles: Vec<Cycle>) -> Option<Mix> {
    let mixed = repetitions(job, roles, cycles, false)?;
    in_this_order(job, roles, in_feeding_order(job, roles, mixed))
}

/// The best mix that has some of these cycles in this order, if its ratio is above 1.
pub(crate) fn in_this_order(job: &Job<'_>, roles: &Roles, cycles: Vec<Cycle>) -> Option<Mix> {
    let mix = Mix::new(job, roles, repetitions(job, roles, cycles, true)?);
    (mix.ratio(job.speed) > Ratio::ONE).then_some(mix)
}

/// How many more packets of each size that is not free the policy is fed than the adversary sends.
fn surplus<'a>(job: &Job<'_>, roles: &Roles, cycle: &'a Cycle) -> BTreeMap<&'a Integer, Integer> {
    let priced =
        tally_once(&cycle.blocks).into_iter().filter(|(size, _)| !roles.is_free(size, job.speed));
    priced.map(|(size, Tally { completed, sent })| (size, completed - sent)).collect()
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
        for (size, count) in surplus {
            if *count < Integer::ZERO && !roles.may_lead(size, cycles[last..].iter()) {
                let counted = |(i, surplus): (usize, &BTreeMap<_, Integer>)| {
                    let is_fed = i <= last || !in_order;
                    if is_fed {
                        surplus.get(size).cloned().unwrap_or_default()
                    } else {
                        Integer::ZERO
                    }
                };
                rows.insert(surpluses.iter().enumerate().map(counted).collect());
            }
        }
    }
    let volume = |cycle: &Cycle, count: &dyn Fn(&Integer, Tally) -> Integer| {
        let volumes =
            tally_once(&cycle.blocks).into_iter().map(|(size, tally)| size * count(size, tally));
        share(&volumes.sum(), &roles.leads[0])
    };
    let sent = |size: &Integer, tally: Tally| {
        if roles.is_free(size, job.speed) { tally.completed } else { tally.sent }
    };
    // The policy's total over the adversary's is made least, which stays finite.
    let cost = |cycle: &Cycle| {
        volume(cycle, &|_, tally| tally.completed) + TOLL * cycle.blocks.len() as f64
    };
    let costs: Vec<f64> = cycles.iter().map(cost).collect();
    let scale: Vec<f64> = cycles.iter().map(|cycle| volume(cycle, &sent)).collect();
    let times = best_ray(job, &Vec::from_iter(rows), &costs, &scale)?;
    Some(cycles.into_iter().zip(times).filter(|(_, times)| !times.is_zero()).collect())
}

/// Puts each cycle after those that feed it. Where there is a choice, those with the least pending
/// go first, since packets are easier to add than to take away.
fn in_feeding_order(job: &Job<'_>, roles: &Roles, mix: Vec<(Cycle, Integer)>) -> Vec<Cycle> {
    let surpluses: Vec<_> = mix.iter().map(|(cycle, _)| surplus(job, roles, cycle)).collect();
    let mut graph = DiGraph::<usize, ()>::new();
    let nodes: Vec<_> = (0..mix.len()).map(|i| graph.add_node(i)).collect();
    for (from, fed) in nodes.iter().zip(&surpluses) {
        for (to, sent) in nodes.iter().zip(&surpluses) {
            let feeds = |(size, count): (&&Integer, &Integer)| {
                !roles.leads.contains(size)
                    && *count > Integer::ZERO
                    && sent.get(size).is_some_and(|count| *count < Integer::ZERO)
            };
            if fed.iter().any(feeds) {
                graph.add_edge(*from, *to, ());
            }
        }
    }
    let groups = petgraph::algo::condensation(graph, true);
    let backlog = |(cycle, _): &(Cycle, Integer)| {
        (
            cycle.plentiful.len(),
            cycle.pending.iter().map(|(size, count)| size * count).sum::<Integer>(),
        )
    };
    let mut waiting: BTreeSet<_> = groups.node_indices().collect();
    let mut ordered = Vec::new();
    loop {
        let ready = waiting.iter().filter(|group| {
            let mut feeders = groups.neighbors_directed(**group, petgraph::Incoming);
            feeders.all(|feeder| !waiting.contains(&feeder))
        });
        let Some(&group) = ready.min_by_key(|group| backlog(&mix[groups[**group][0]])) else {
            return ordered;
        };
        waiting.remove(&group);
        ordered.extend(feeding_one_another(groups[group].iter().map(|i| &mix[*i]).collect()));
    }
}

/// Merges cycles that feed each other into one, if they start from the same backlog. Otherwise
/// alternates them `TURNS` times.
fn feeding_one_another(members: Vec<&(Cycle, Integer)>) -> Vec<Cycle> {
    let (first, _) = members[0];
    let times: Vec<_> = members.iter().map(|(_, times)| times.clone().into()).collect();
    let times: Vec<usize> = (jamsearch_sim::number::smallest_integers(&times).iter())
        .map(|times| {
            usize::try_from(times).map_or(MOST_JOINED_BLOCKS, |t| t.min(MOST_JOINED_BLOCKS))
        })
        .collect();
    let cycles = members.iter().map(|(cycle, _)| cycle);
    let blocks = cycles
        .clone()
        .zip(&times)
        .flat_map(|(cycle, times)| std::iter::repeat_n(&cycle.blocks, *times).flatten());
    let start_alike =
        |cycle: &Cycle| cycle.plentiful == first.plentiful && cycle.pending == first.pending;
    if members.len() == 1
        || cycles.clone().all(start_alike) && blocks.clone().count() < MOST_JOINED_BLOCKS
    {
        return vec![Cycle { blocks: blocks.cloned().collect(), ..first.clone() }];
    }
    cycles.cloned().cycle().take(TURNS * members.len()).collect()
}
