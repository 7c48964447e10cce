//! Keeps a mix within a class of sizes, by branch and bound on which sizes are banned.

use std::cell::Cell;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational, sort};

use super::best_mix;
use crate::family::mix::Mix;
use crate::grid::table::{Banned, Table};
use crate::grid::tree::Forest;
use crate::job::Job;

/// The best mix on a table whose sizes are in the job's class, if its ratio is above 1. It stops
/// looking for a better one after `max_rounds` rounds of pricing.
pub(crate) fn best_in_class(
    job: &Job<'_>,
    table: &Table,
    forest: &dyn Forest,
    max_rounds: usize,
) -> Option<Mix> {
    let rounds = Cell::new(0);
    let solve = |banned: Banned| {
        best_mix(job, table, forest, &banned, &rounds)
            .map(|mix| (mix.ratio(job.speed), mix, banned))
    };
    let mut banned = Banned::default();
    // The sizes in every mix.
    let mut fixed = table.roles.leads.clone();
    if job.policy.needs_sizes() && !matches!(job.class, SizeClass::Any | SizeClass::List(_)) {
        fixed.extend([&table.sizes[0], &table.max_blocker].map(Integer::clone));
    }
    for size in &fixed {
        banned.0.extend(at_odds_with(job.class, size, table));
    }
    let mut open: Vec<(Ratio, Mix, Banned)> = solve(banned).into_iter().collect();
    let mut best: Option<(Ratio, Mix)> = None;

    while let Some((ratio, mix, banned)) = open.pop() {
        if best.as_ref().is_some_and(|(best, _)| ratio <= *best) {
            continue;
        }
        let sizes = mix.sizes();
        let Some(pair) = sizes.windows(2).rfind(|pair| !allows(job.class, &pair[0], &pair[1]))
        else {
            best = Some((ratio, mix));
            continue;
        };
        // The first dive may go on for longer, so that there is a mix to return.
        if rounds.get() >= max_rounds * if best.is_some() { 1 } else { 2 }
            || fixed.iter().any(|size| pair.contains(size))
        {
            continue;
        }
        let branch = |interval| solve(Banned(banned.0.iter().cloned().chain([interval]).collect()));
        let mut branches: Vec<_> =
            split(job.class, &pair[0], &pair[1]).into_iter().filter_map(branch).collect();

        sort::by(&mut branches, |a, b| a.0.cmp(&b.0));
        open.extend(branches);
    }
    best.map(|(_, mix)| mix)
}

fn allows(class: &SizeClass, smaller: &Integer, larger: &Integer) -> bool {
    // A list's table holds nothing else.
    matches!(class, SizeClass::List(_))
        || class.contains(&[smaller.clone().into(), larger.clone().into()])
}

/// The sizes that cannot be in one instance with this one.
fn at_odds_with(class: &SizeClass, size: &Integer, table: &Table) -> Vec<(Integer, Integer)> {
    if let SizeClass::Separated(alpha) = class {
        let exact = Rational::from(size.clone());
        return vec![
            ((&exact / alpha).floor() + 1, size - 1),
            (size + 1, (exact * alpha).ceil() - 1),
        ];
    }
    let clashes = table
        .sizes
        .iter()
        .filter(|other| *other != size && !allows(class, size.min(other), size.max(other)));
    clashes.map(|other| (other.clone(), other.clone())).collect()
}

/// Two intervals, one around each size, of which an instance in the class meets at most one.
fn split(class: &SizeClass, smaller: &Integer, larger: &Integer) -> [(Integer, Integer); 2] {
    let SizeClass::Separated(alpha) = class else {
        return [(smaller.clone(), smaller.clone()), (larger.clone(), larger.clone())];
    };
    let middle: Integer = (smaller + larger) / 2;
    // A window whose ends differ by a factor just under α, as nearly centred as the two allow.
    let centred = (Rational::from(smaller + larger) / (alpha + Rational::ONE)).floor() + 1;
    let least = smaller.clone().min(centred);
    let most = (Rational::from(least.clone()) * alpha).ceil() - 1;
    [(least, middle.clone()), (middle + 1, most)]
}
