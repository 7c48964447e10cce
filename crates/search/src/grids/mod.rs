//! Which tables a search tries, for each class of sizes.

mod maker;
mod scale;

use std::collections::BTreeSet;

use jamsearch_check::SizeClass;
use jamsearch_sim::number::widen;
use jamsearch_sim::{Integer, Rational};

use self::maker::Maker;
use self::scale::{around_constants, out_of_step};
use crate::Effort;
use crate::job::Job;
use crate::plan::{Plan, Roles};
use crate::table::{Stops, Table, has_divides};

/// The lead of the grid on which every size gets contexts as the blocker.
const COARSE: u32 = 48;
/// The lead of the finer grid, which relies on late blockers.
const FINE: u32 = 240;
/// The lead of the grids that have many more contexts: limited stocks of filler, or two leads.
const SMALL: u32 = 12;

/// The tables to search, in rounds. A later round is needed only while nothing has been found.
pub(crate) fn rounds(job: &Job<'_>, effort: Effort) -> Vec<Vec<Table>> {
    let maker = Maker { job, effort };
    let rounds = match job.class {
        SizeClass::List(sizes) => return vec![listed(&maker, sizes)],
        SizeClass::Divisible => {
            let few = maker.stocked(maker.with_blockers(maker.divisors_on_grid(SMALL)));
            vec![vec![maker.divisors(), maker.with_blockers(maker.divisors_on_grid(FINE / 2)), few]]
        }
        _ => vec![
            first_grids(&maker),
            vec![maker.crowded()],
            vec![Table { releases: 1, ..maker.grid(4 * FINE) }],
        ],
    };
    let rounds = if maker.is_high() { vec![rounds.concat()] } else { rounds };
    rounds.into_iter().map(|tables| around_constants(job.policy, tables)).collect()
}

fn first_grids(maker: &Maker<'_>) -> Vec<Table> {
    let mut fine = maker.grid(FINE);
    // These have few enough nodes to be explored whole, even if the policy opens many phases.
    let whole = |table| Table { late_blocker: true, releases: u8::MAX, ..table };
    let mut others = vec![
        maker.stocked(maker.grid(SMALL)),
        whole(maker.coarse(SMALL)),
        whole(maker.grid(COARSE)),
    ];
    if let SizeClass::Separated(alpha) = maker.job.class {
        // A blocker that the class holds back from its best size is often started too early to
        // pass as a late one.
        let lead = Rational::from(FINE);
        let nearest = [(&lead / alpha).floor(), (&lead * alpha).ceil()];
        fine.blockers.extend(nearest.into_iter().filter(|size| fine.sizes.contains(size)));
        others.extend([maker.powers(alpha), maker.divisors()]);
    }
    if has_divides(maker.job.policy) {
        others.extend([maker.coarse(COARSE / 2), maker.grid(COARSE)].map(out_of_step));
    }
    if maker.is_high() {
        others.extend([
            maker.stocked(maker.grid(2 * SMALL)),
            maker.stocked(maker.with_blockers(maker.grid(SMALL / 2))),
        ]);
        others.push(whole(maker.grid(2 * COARSE)));
        others.extend((SMALL + 1..=3 * SMALL).map(|second| maker.two_leads(SMALL, second)));
    }
    [vec![maker.coarse(COARSE), fine], others].concat()
}

/// Each size as the lead, with each of the few smallest as the filler.
fn listed(maker: &Maker<'_>, list: &[Rational]) -> Vec<Table> {
    let unit = list.iter().fold(Integer::ONE, widen);
    let sizes: Vec<Integer> = list.iter().map(|size| (size * &unit).floor()).collect();
    let mut tables = Vec::new();
    for (i, lead) in sizes.iter().enumerate() {
        let seconds = sizes[i + 1..].iter().take(if maker.is_high() { 4 } else { 0 });
        for second in [None].into_iter().chain(seconds.map(Some)) {
            for filler in &sizes[..i.clamp(1, (64 / sizes.len()).max(1))] {
                let leads = [lead].into_iter().chain(second).cloned().collect();
                let roles = Roles { unit: unit.clone(), leads, filler: filler.clone() };
                let table = maker.with_blockers(maker.table(roles, sizes.clone()));
                let table = Table { max_moves: table.max_moves * 8 / sizes.len().max(8), ..table };
                // Nothing polishes a list's runs of filler, so they must be able to stop anywhere.
                let dense = Table { stops: Stops::Everywhere, ..table.clone() };
                tables.push(match &table.max_work / filler {
                    packets if packets <= Integer::from(4 * COARSE) && sizes.len() <= 6 => {
                        maker.stocked(dense)
                    }
                    packets if packets <= Integer::from(4 * FINE) => dense,
                    _ => maker.marked(table, if sizes.len() <= 8 { 2 } else { 0 }),
                });
            }
        }
    }
    tables
}

/// Small grids, for a counterexample in small integers.
pub(crate) fn small(job: &Job<'_>) -> Vec<Table> {
    let maker = Maker { job, effort: Effort::Normal };
    match job.class {
        SizeClass::List(_) => Vec::new(),
        _ => around_constants(job.policy, (2..=30).map(|lead| maker.coarse(lead)).collect()),
    }
}

/// A plan's own sizes, those halfway between them, and a few more.
pub(crate) fn around(job: &Job<'_>, effort: Effort, plan: &Plan) -> Option<Table> {
    if matches!(job.class, SizeClass::List(_) | SizeClass::Divisible) {
        return None;
    }
    let Roles { leads, filler, .. } = &plan.roles;
    let fed = plan.blocks().flat_map(|(block, _)| block.steps.iter().map(|step| step.size.clone()));
    let mut sizes: BTreeSet<Integer> =
        fed.chain(leads.iter().cloned()).chain([filler.clone()]).collect();
    let mut more: Vec<Integer> =
        sizes.iter().zip(sizes.iter().skip(1)).map(|(a, b)| (a + b) / 2).collect();
    more.extend((1..=8).map(|quarters| &leads[0] * quarters / 4));
    if let SizeClass::Separated(alpha) = job.class {
        more.extend(
            plan.sizes()
                .iter()
                .skip(1)
                .flat_map(|size| [(size / alpha).floor(), (alpha * size).ceil()]),
        );
    }
    let blockers: BTreeSet<Integer> =
        plan.blocks().flat_map(|(block, _)| block.context.blockers.clone()).collect();
    sizes.extend(more.into_iter().filter(|size| size > filler).chain(blockers.iter().cloned()));

    let mut marks: BTreeSet<Integer> = sizes.iter().map(|size| job.room_for(size) - 1).collect();
    for (block, _) in plan.blocks() {
        let mut total = Integer::ZERO;
        for step in &block.steps {
            total += &step.size * &step.count;
            // Polishing stops where one pattern borders on another, which may do with a little less.
            marks.extend(
                [4, 7, 10, 13]
                    .map(|bits| &total - (&total >> bits))
                    .into_iter()
                    .chain([total.clone()]),
            );
        }
    }
    let table = Maker { job, effort }.table(plan.roles.clone(), sizes);
    Some(Table {
        blockers: Vec::from_iter(blockers),
        stops: Stops::Marks(Vec::from_iter(marks)),
        // With so few sizes, even a block that holds hundreds of leads is quick to price.
        max_blocker: &table.max_blocker * 64,
        max_moves: table.max_moves / 4,
        ..table
    })
}
