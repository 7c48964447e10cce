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
use crate::family::mix::{Cycle, Mix, Roles};
use crate::grid::table::{Stops, Table};
use crate::job::Job;
use crate::rules::has_divides;
use crate::tuning::{
    COARSE_LEAD, FINE_LEAD, LARGER_FILLERS, SHORT_LIST, SIMPLEST_LEAD, SMALL_GRID_LEAD,
    TABLES_OF_A_LIST,
};

/// The first tables on a class, in rounds: a quick one, one for speeds at which that gives nothing,
/// the main ones, and the finest.
pub(crate) fn rounds(job: &Job<'_>) -> [Vec<Table>; 4] {
    let maker = Maker { job };
    let quickly = Maker { job: &Job { effort: Effort::Normal, ..*job } };
    let (rounds, small) = if *job.class == SizeClass::Divisible {
        let quick = vec![quickly.divisors_on_grid(SMALL_GRID_LEAD)];
        (
            [quick, Vec::new(), divisible(&maker), Vec::new()],
            maker.divisors_on_grid(2 * SMALL_GRID_LEAD),
        )
    } else {
        let quick = vec![whole(quickly.grid(COARSE_LEAD))];
        let finest = Table { releases: 1, ..maker.grid(4 * FINE_LEAD) };
        let rounds = [quick, vec![maker.crowded()], first_grids(&maker), vec![finest]];
        (rounds, whole(maker.coarse(2 * SMALL_GRID_LEAD)))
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
/// `best` mix so far too.
pub(crate) fn further(job: &Job<'_>, best: Option<&Mix>) -> Vec<Table> {
    let maker = Maker { job };
    let with_filler = |filler: u32, table| Table { filler: filler.into(), ..table };
    let (small, large) = if *job.class == SizeClass::Divisible {
        (
            vec![maker.stocked(maker.with_blockers(maker.divisors_on_grid(SMALL_GRID_LEAD)))],
            Vec::new(),
        )
    } else {
        let mut small =
            vec![maker.stocked(maker.grid(SMALL_GRID_LEAD)), whole(maker.coarse(SMALL_GRID_LEAD))];
        // A policy may go on after its filler only with something smaller still.
        small.extend(
            LARGER_FILLERS.map(|filler| with_filler(filler, whole(maker.grid(COARSE_LEAD)))),
        );
        // A run of this filler stops just short of the lead, and then steps over it.
        small.extend(
            (2..=5).map(|run| {
                with_filler(SMALL_GRID_LEAD, whole(maker.grid(run * SMALL_GRID_LEAD + 1)))
            }),
        );
        let finer =
            with_filler(LARGER_FILLERS[0], Table { releases: 4, ..maker.grid(2 * COARSE_LEAD) });
        (
            small,
            [vec![whole(maker.for_this_speed(2 * COARSE_LEAD)), finer], divisible(&maker)].concat(),
        )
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
    vec![maker.divisors(), maker.with_blockers(maker.divisors_on_grid(FINE_LEAD / 2))]
}

fn first_grids(maker: &Maker<'_>) -> Vec<Table> {
    let mut fine = maker.grid(FINE_LEAD);
    let mut others = Vec::new();
    if let SizeClass::Separated(alpha) = maker.job.class {
        // A blocker that the class holds back from its best size is often started too early to
        // pass as a late one.
        let lead = Rational::from(FINE_LEAD);
        let nearest = [(&lead / alpha).floor(), (&lead * alpha).ceil()];
        fine.blockers.extend(nearest.into_iter().filter(|size| fine.sizes.contains(size)));
        others.extend([maker.powers(alpha), maker.divisors()]);
    }
    if has_divides(maker.job.policy) {
        others.extend([maker.coarse(COARSE_LEAD / 2), maker.grid(COARSE_LEAD)].map(out_of_step));
    }
    if maker.job.is_high() {
        others.extend([
            whole(maker.grid(COARSE_LEAD)),
            maker.stocked(maker.grid(2 * SMALL_GRID_LEAD)),
            maker.stocked(maker.with_blockers(maker.grid(SMALL_GRID_LEAD / 2))),
        ]);
    }
    [vec![maker.coarse(COARSE_LEAD), fine], others].concat()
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
            let table = if &table.max_work / filler <= Integer::from(4 * FINE_LEAD) {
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

/// A mix's own sizes, those halfway between them, and a few more.
pub(crate) fn around(job: &Job<'_>, mix: &Mix, filler: &Integer) -> Option<Table> {
    if matches!(job.class, SizeClass::List(_) | SizeClass::Divisible) || mix.roles.leads.len() > 1 {
        return None;
    }
    let leads = &mix.roles.leads;
    let fed = mix.blocks().flat_map(|(block, _)| block.steps.iter().map(|step| step.size.clone()));
    let mut sizes: BTreeSet<Integer> =
        fed.chain(leads.iter().cloned()).chain([filler.clone()]).collect();
    let mut more: Vec<Integer> =
        sizes.iter().zip(sizes.iter().skip(1)).map(|(a, b)| (a + b) / 2).collect();
    more.extend((1..=8).map(|quarters| &leads[0] * quarters / 4));
    if let SizeClass::Separated(alpha) = job.class {
        more.extend(
            mix.sizes()
                .iter()
                .skip(1)
                .flat_map(|size| [(size / alpha).floor(), (alpha * size).ceil()]),
        );
    }
    let blockers: BTreeSet<Integer> = mix.cycles().flat_map(Cycle::blockers).cloned().collect();
    sizes.extend(more.into_iter().filter(|size| size > filler).chain(blockers.iter().cloned()));
    sizes.extend(mix.listed.iter().cloned());

    let mut marks: BTreeSet<Integer> = sizes.iter().map(|size| job.room_for(size) - 1).collect();
    for (block, _) in mix.blocks() {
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
    let table = Maker { job }.with_filler(mix.roles.clone(), filler.clone(), sizes);
    let table = Table {
        blockers: Vec::from_iter(blockers),
        stops: Stops::Marks(Vec::from_iter(marks)),
        // With so few sizes, even a block that holds hundreds of leads is quick to price.
        max_blocker: &table.max_blocker * 64,
        max_moves: table.max_moves / 4,
        ..table
    };
    Some(match mix.listed.last() {
        Some(hi) => table.up_to(hi),
        None => table,
    })
}
