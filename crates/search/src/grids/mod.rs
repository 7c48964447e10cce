//! Which tables a search tries, for each class of sizes.
//!
//! The choice looks only at the form of the rules, never at which policy they are.

mod maker;
mod scale;

use std::collections::BTreeSet;

use jamsearch_check::SizeClass;
use jamsearch_sim::number::widen;
use jamsearch_sim::{Integer, Rational};

use self::maker::Maker;
use self::scale::{above_constants, at_every_scale, out_of_step, with_lead};
use crate::Effort;
use crate::job::Job;
use crate::plan::{Cycle, Plan, Roles};
use crate::rules::has_divides;
use crate::table::{Stops, Table};

/// The lead of the grid on which every size gets contexts as the blocker.
const COARSE: u32 = 48;
/// The lead of the finer grid, which relies on late blockers.
const FINE: u32 = 240;
/// The lead of the grids that have many more contexts, for limited stocks of filler.
const SMALL: u32 = 12;
/// The fillers of grids that have smaller sizes too.
const LARGER_FILLERS: [u32; 2] = [2, 4];
/// A list of more sizes shares the moves of this many among its tables, and gets fewer marks.
const SHORT_LIST: usize = 8;
/// A list gets about this many tables at most, one for each lead and filler.
const TABLES_OF_A_LIST: usize = 64;
/// The largest lead of a counterexample in small integers.
const SIMPLEST_LEAD: u32 = 30;

/// The first tables on a class, in rounds: a quick one, one for speeds at which that gives nothing,
/// the main ones, and the finest.
pub(crate) fn rounds(job: &Job<'_>) -> [Vec<Table>; 4] {
    let maker = Maker { job };
    let quickly = Maker { job: &Job { effort: Effort::Normal, ..*job } };
    let (rounds, small) = if *job.class == SizeClass::Divisible {
        let quick = vec![quickly.divisors_on_grid(SMALL)];
        ([quick, Vec::new(), divisible(&maker), Vec::new()], maker.divisors_on_grid(2 * SMALL))
    } else {
        let quick = vec![whole(quickly.grid(COARSE))];
        let finest = Table { releases: 1, ..maker.grid(4 * FINE) };
        let rounds = [quick, vec![maker.crowded()], first_grids(&maker), vec![finest]];
        (rounds, whole(maker.coarse(2 * SMALL)))
    };
    let mut rounds = rounds.map(|tables| above_constants(job, tables));
    // Each scale near the constants gets only one small table, and so does each lower `hi`.
    let mut small = vec![small];
    if job.policy.needs_sizes() {
        let cut = [1, 2].map(|leads| small[0].clone().up_to(&(&small[0].roles.leads[0] * leads)));
        rounds[2].extend(above_constants(job, cut.to_vec()));
        small.push(cut[0].clone());
    }
    rounds[2].extend(at_every_scale(job, &small));
    rounds
}

/// Tables for rarer kinds of block. A policy with constants gets the small ones at the scale of its
/// `best` plan so far too.
pub(crate) fn further(job: &Job<'_>, best: Option<&Plan>) -> Vec<Table> {
    let maker = Maker { job };
    let with_filler = |filler: u32, table| Table { filler: filler.into(), ..table };
    let (small, large) = if *job.class == SizeClass::Divisible {
        (vec![maker.stocked(maker.with_blockers(maker.divisors_on_grid(SMALL)))], Vec::new())
    } else {
        let mut small = vec![maker.stocked(maker.grid(SMALL)), whole(maker.coarse(SMALL))];
        // A policy may go on after its filler only with something smaller still.
        small.extend(LARGER_FILLERS.map(|filler| with_filler(filler, whole(maker.grid(COARSE)))));
        // A run of this filler stops just short of the lead, and then steps over it.
        small.extend((2..=5).map(|run| with_filler(SMALL, whole(maker.grid(run * SMALL + 1)))));
        let finer = with_filler(LARGER_FILLERS[0], Table { releases: 4, ..maker.grid(2 * COARSE) });
        (small, [vec![whole(maker.for_this_speed(2 * COARSE)), finer], divisible(&maker)].concat())
    };
    let mut tables = above_constants(job, [&small[..], &large].concat());
    if let (Some(best), false) = (best, job.constants.is_empty()) {
        let lead = best.real(&best.roles.leads[0]);
        tables.extend(small.into_iter().map(|table| with_lead(table, &lead)));
    }
    tables
}

/// A grid with so few nodes that it is explored whole, even if the policy opens many phases.
fn whole(table: Table) -> Table {
    Table { late_blocker: true, releases: u8::MAX, ..table }
}

fn divisible(maker: &Maker<'_>) -> Vec<Table> {
    vec![maker.divisors(), maker.with_blockers(maker.divisors_on_grid(FINE / 2))]
}

fn first_grids(maker: &Maker<'_>) -> Vec<Table> {
    let mut fine = maker.grid(FINE);
    let mut others = Vec::new();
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
    if maker.job.is_high() {
        others.extend([
            whole(maker.grid(COARSE)),
            maker.stocked(maker.grid(2 * SMALL)),
            maker.stocked(maker.with_blockers(maker.grid(SMALL / 2))),
        ]);
    }
    [vec![maker.coarse(COARSE), fine], others].concat()
}

/// Each size as the lead, with each of the few smallest as the filler.
pub(crate) fn of_list(job: &Job<'_>, list: &[Rational]) -> Vec<Table> {
    let maker = Maker { job };
    let unit = list.iter().fold(Integer::ONE, widen);
    let sizes: Vec<Integer> = list.iter().map(|size| (size * &unit).floor()).collect();
    let mut tables = Vec::new();
    for (i, lead) in sizes.iter().enumerate() {
        for filler in &sizes[..i.clamp(1, (TABLES_OF_A_LIST / sizes.len()).max(1))] {
            let roles = Roles { unit: unit.clone(), leads: vec![lead.clone()] };
            let table =
                maker.with_blockers(maker.with_filler(roles, filler.clone(), sizes.clone()));
            let table = Table {
                max_moves: table.max_moves * SHORT_LIST / sizes.len().max(SHORT_LIST),
                ..table
            };
            // Nothing polishes a list's runs of filler, so they must be able to stop anywhere.
            let table = if &table.max_work / filler <= Integer::from(4 * FINE) {
                Table { stops: Stops::Everywhere, ..table }
            } else {
                maker.marked(table, if sizes.len() <= SHORT_LIST { 2 } else { 0 })
            };
            let is_stocked = filler < lead && sizes.len() <= SHORT_LIST;
            let stocked = is_stocked.then(|| maker.stocked_for_lead(table.clone()));
            tables.extend([table].into_iter().chain(stocked));
        }
    }
    tables
}

/// Small grids, for a counterexample in small integers.
pub(crate) fn small(job: &Job<'_>) -> Vec<Table> {
    let maker = Maker { job: &Job { effort: Effort::Normal, ..*job } };
    if matches!(job.class, SizeClass::List(_)) {
        return Vec::new();
    }
    let tables: Vec<Table> = (2..=SIMPLEST_LEAD).map(|lead| maker.coarse(lead)).collect();
    let near_constants = at_every_scale(job, &tables);
    [tables, near_constants].concat()
}

/// A plan's own sizes, those halfway between them, and a few more.
pub(crate) fn around(job: &Job<'_>, plan: &Plan, filler: &Integer) -> Option<Table> {
    if matches!(job.class, SizeClass::List(_) | SizeClass::Divisible) || plan.roles.leads.len() > 1
    {
        return None;
    }
    let leads = &plan.roles.leads;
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
    let blockers: BTreeSet<Integer> = plan.cycles().flat_map(Cycle::blockers).cloned().collect();
    sizes.extend(more.into_iter().filter(|size| size > filler).chain(blockers.iter().cloned()));
    sizes.extend(plan.listed.iter().cloned());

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
    let table = Maker { job }.with_filler(plan.roles.clone(), filler.clone(), sizes);
    let table = Table {
        blockers: Vec::from_iter(blockers),
        stops: Stops::Marks(Vec::from_iter(marks)),
        // With so few sizes, even a block that holds hundreds of leads is quick to price.
        max_blocker: &table.max_blocker * 64,
        max_moves: table.max_moves / 4,
        ..table
    };
    Some(match plan.listed.last() {
        Some(hi) => table.up_to(hi),
        None => table,
    })
}
