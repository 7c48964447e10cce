//! Which tables a search tries, for each class of sizes.

use std::collections::BTreeSet;

use jamsearch_check::SizeClass;
use jamsearch_sim::number::{ratio, widen};
use jamsearch_sim::policy::Condition;
use jamsearch_sim::{Integer, Rational};

use crate::Effort;
use crate::job::Job;
use crate::plan::{Plan, Roles};
use crate::table::{Stops, Table, conditions, forms};

/// The lead of the grid on which every size gets contexts as the blocker.
const COARSE: u32 = 48;
/// The lead of the finer grid, which has late blockers only.
const FINE: u32 = 240;
/// The lead of the grid that has a context for each limited stock of filler.
const STOCKED: u32 = 12;
/// Grids offer sizes up to this multiple of the lead.
const SPREAD: u32 = 3;
/// A prime above the number of packets in any grid's block.
const PRIME: u32 = 1_000_003;

/// The tables to search, in rounds. A later round is needed only while nothing has been found.
pub(crate) fn rounds(job: &Job<'_>, effort: Effort) -> Vec<Vec<Table>> {
    let maker = Maker { job, effort };
    let mut rounds = match job.class {
        SizeClass::List(sizes) => vec![maker.listed(sizes)],
        SizeClass::Divisible => {
            vec![maker.scaled(|| vec![maker.divisors(), maker.stocked(maker.grid(STOCKED))])]
        }
        _ => maker.growing_grids(),
    };
    if effort == Effort::High {
        rounds = vec![rounds.concat()];
    }
    rounds
}

/// Small grids, for a counterexample in small integers.
pub(crate) fn small(job: &Job<'_>) -> Vec<Table> {
    let maker = Maker { job, effort: Effort::Normal };
    let grid = |lead| Table { late_blocker: false, ..maker.coarse(lead) };
    match job.class {
        SizeClass::List(_) => Vec::new(),
        _ => maker.scaled(|| (2..=30).map(grid).collect()),
    }
}

/// A plan's own sizes, those halfway between them, and a few more.
pub(crate) fn around(job: &Job<'_>, effort: Effort, plan: &Plan) -> Option<Table> {
    if matches!(job.class, SizeClass::List(_) | SizeClass::Divisible) {
        return None;
    }
    let Roles { leads, filler, .. } = &plan.roles;
    let fed = plan.blocks().flat_map(|(block, _)| block.steps.iter().map(|step| step.size.clone()));
    let quarters = (1..=8).map(|i| &leads[0] * i / 4);
    let mut sizes: BTreeSet<Integer> =
        fed.chain(leads.iter().cloned()).chain([filler.clone()]).collect();
    sizes.extend(
        sizes.iter().zip(sizes.iter().skip(1)).map(|(a, b)| (a + b) / 2).collect::<Vec<Integer>>(),
    );
    sizes.extend(quarters.filter(|size| size > filler));
    let blockers: BTreeSet<Integer> =
        plan.blocks().flat_map(|(block, _)| block.context.blockers.clone()).collect();
    sizes.extend(blockers.iter().cloned());

    let mut marks: BTreeSet<Integer> = sizes.iter().map(|size| job.room_for(size) - 1).collect();
    for (block, _) in plan.blocks() {
        marks.extend(block.steps.iter().scan(Integer::ZERO, |total, step| {
            *total += &step.size * &step.count;
            Some(total.clone())
        }));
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

struct Maker<'a> {
    job: &'a Job<'a>,
    effort: Effort,
}

fn roles(lead: impl Into<Integer>) -> Roles {
    Roles { unit: Integer::ONE, leads: vec![lead.into()], filler: Integer::ONE }
}

impl Maker<'_> {
    fn is_high(&self) -> bool {
        self.effort == Effort::High
    }

    /// A block long enough for a lead at this speed, and the same for all low speeds, so that they
    /// share their trees.
    fn leads_in_a_block(&self) -> Integer {
        let mut leads = Integer::from(4);
        while Rational::from(leads.clone()) < *self.job.speed {
            leads *= 2;
        }
        leads
    }

    fn table(&self, roles: Roles, sizes: impl IntoIterator<Item = Integer>) -> Table {
        let sizes: BTreeSet<Integer> = sizes
            .into_iter()
            .chain(roles.leads.iter().cloned())
            .chain([roles.filler.clone()])
            .collect();
        let max_work = self.leads_in_a_block() * roles.leads.iter().max().unwrap_or(&roles.filler);
        Table {
            sizes: Vec::from_iter(sizes),
            blockers: Vec::new(),
            stocks: Vec::new(),
            late_blocker: matches!(self.job.class, SizeClass::Any | SizeClass::Separated(_)),
            cycles: false,
            stops: Stops::Marks(Vec::new()),
            releases: if self.is_high() { 3 } else { 2 },
            max_blocker: &max_work * 2,
            max_work,
            max_moves: if self.is_high() { 400_000 } else { 100_000 },
            roles,
        }
    }

    /// Every whole size up to a multiple of the lead.
    fn grid(&self, lead: u32) -> Table {
        let table = self.table(roles(lead), (1..=SPREAD * lead).map(Integer::from));
        let short = self.leads_in_a_block() <= Integer::from(8);
        Table {
            stops: if short { Stops::Everywhere } else { table.stops.clone() },

            max_moves: 20 * table.max_moves,
            ..table
        }
    }

    fn with_blockers(&self, table: Table) -> Table {
        Table { blockers: table.sizes.clone(), cycles: self.is_high(), ..table }
    }

    fn coarse(&self, lead: u32) -> Table {
        let grid = self.with_blockers(self.grid(lead));
        // A late blocker is a second one here.
        Table {
            late_blocker: grid.late_blocker && self.is_high(),
            // Nodes on a grid merge, so further releases add few.
            releases: 4 * grid.releases,
            max_moves: grid.max_moves / 40,
            ..grid
        }
    }

    /// Adds contexts whose filler runs low, if the table stops after every packet.
    fn stocked(&self, table: Table) -> Table {
        let Roles { leads, filler, .. } = &table.roles;
        let quarters = (1..=48).chain([64, 96, 128]).filter(|_| table.stops == Stops::Everywhere);
        let stocks: BTreeSet<Integer> =
            quarters.map(|quarters| (&leads[0] * quarters - 1) / (filler * 4) + 1).collect();
        Table { stocks: Vec::from_iter(stocks), max_moves: table.max_moves.min(20_000), ..table }
    }

    /// Tiny filler, and sizes that crowd towards the lead from below. Close to the speed at which
    /// a policy stops losing, the sizes that matter differ from the lead by less than a grid's step.
    fn crowded(&self) -> Table {
        let lead = Integer::from(FINE) << 24;
        let gaps = std::iter::successors(Some(&lead / 2), |gap: &Integer| {
            Some(gap * 7 / 8).filter(|gap: &Integer| *gap > Integer::from(1 << 10))
        });
        let even = (1..2 * COARSE).map(|i| &lead * i / COARSE);
        let table = self.table(roles(lead.clone()), gaps.map(|gap| &lead - gap).chain(even));
        Table { releases: 1, max_moves: 10 * table.max_moves, ..table }
    }

    fn growing_grids(&self) -> Vec<Vec<Table>> {
        let first = || {
            let mut tables =
                vec![self.coarse(COARSE), self.grid(FINE), self.stocked(self.grid(STOCKED))];
            if let SizeClass::Separated(alpha) = self.job.class {
                tables.extend([self.powers(alpha), self.divisors()]);
            }
            if conditions(self.job.policy).any(|condition| *condition == Condition::Divides) {
                tables.extend([self.coarse(COARSE / 2), self.grid(COARSE)].map(out_of_step));
            }
            if self.is_high() {
                tables.extend(self.two_leads());
            }
            tables
        };
        let finest = || vec![Table { releases: 1, ..self.grid(4 * FINE) }];
        vec![self.scaled(first), self.scaled(|| vec![self.crowded()]), self.scaled(finest)]
    }

    fn two_leads(&self) -> Vec<Table> {
        let lead = COARSE / 4;
        let with_second = |second: u32| {
            let table = Table { cycles: false, ..self.coarse(second) };
            Table {
                roles: Roles { leads: vec![lead.into(), second.into()], ..table.roles.clone() },
                ..table
            }
        };
        (lead + 1..=SPREAD * lead).map(with_second).collect()
    }

    /// The sizes that are as close as a separation of α allows, which no grid holds.
    fn powers(&self, alpha: &Rational) -> Table {
        let alpha = alpha.clone().max(ratio(9, 8));
        let lead = Rational::from(alpha.ceil().pow(4) * 1_000_000);
        let down = std::iter::successors(Some(lead.floor()), |size| {
            Some((Rational::from(size.clone()) / &alpha).floor())
        });
        let up = std::iter::successors(Some(lead.ceil()), |size| {
            Some((Rational::from(size.clone()) * &alpha).ceil())
        });
        self.with_blockers(self.table(roles(lead.floor()), down.take(5).chain(up.take(4))))
    }

    /// Tiny filler, with the lead's simplest divisors and multiples.
    fn divisors(&self) -> Table {
        let lead = Integer::from(720_720 * 1000);
        let below = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 18, 24].map(|parts| &lead / parts);
        let above = [2, 3, 4, 5, 6, 8].map(|times| &lead * times);
        self.marked(
            self.with_blockers(self.table(roles(lead.clone()), below.into_iter().chain(above))),
        )
    }

    /// Lets a run of filler stop where the block has just become long enough for a size.
    fn marked(&self, table: Table) -> Table {
        Table {
            stops: Stops::Marks(
                table.sizes.iter().map(|size| self.job.room_for(size) - 1).collect(),
            ),
            ..table
        }
    }

    /// Each size as the lead, with each of the few smallest as the filler.
    fn listed(&self, list: &[Rational]) -> Vec<Table> {
        let unit = list.iter().fold(Integer::ONE, widen);
        let sizes: Vec<Integer> = list.iter().map(|size| (size * &unit).floor()).collect();
        let mut tables = Vec::new();
        for (i, lead) in sizes.iter().enumerate() {
            let seconds = sizes[i + 1..].iter().take(if self.is_high() { 4 } else { 0 });
            for second in [None].into_iter().chain(seconds.map(Some)) {
                for filler in &sizes[..i.clamp(1, (64 / sizes.len()).max(1))] {
                    let leads = [lead].into_iter().chain(second).cloned().collect();
                    let roles = Roles { unit: unit.clone(), leads, filler: filler.clone() };
                    let plain = self.table(roles, sizes.clone());
                    if plain.max_work <= filler * 8 * COARSE && sizes.len() <= 8 {
                        tables.push(
                            self.stocked(Table { stops: Stops::Everywhere, ..plain.clone() }),
                        );
                    }
                    let table = self.marked(self.with_blockers(plain));
                    tables.push(Table {
                        max_moves: table.max_moves * 8 / sizes.len().max(8),
                        ..table
                    });
                }
            }
        }
        tables
    }

    /// The tables as they are, or if the policy's conditions have constants, at several scales
    /// around each of those.
    fn scaled(&self, tables: impl Fn() -> Vec<Table>) -> Vec<Table> {
        let constants: BTreeSet<Rational> = (forms(self.job.policy)
            .filter(|form| !form.constant.is_zero()))
        .filter_map(|form| {
            [&form.size, &form.work, &form.smaller]
                .into_iter()
                .find(|c| !c.is_zero())
                .map(|c| ratio(form.constant.clone(), c.clone()))
        })
        .map(|constant| constant.clone().max(-constant))
        .collect();
        let (Some(least), Some(most)) = (constants.first(), constants.last()) else {
            return tables();
        };
        let mut leads = BTreeSet::from([least / ratio(1 << 10, 1), most * ratio(1_i64 << 34, 1)]);
        for constant in [least, most] {
            leads.extend(
                [ratio(1, 2), ratio(1, 1), ratio(2, 1), ratio(8, 1)].map(|times| constant * times),
            );
        }
        let tables = tables();
        leads
            .iter()
            .flat_map(|lead| tables.iter().map(|table| with_lead(table.clone(), lead)))
            .collect()
    }
}

/// The same table, standing for an instance whose first lead has this size.
fn with_lead(table: Table, lead: &Rational) -> Table {
    let (unit, step) = (Rational::from(table.roles.leads[0].clone()) / lead).into_parts();
    let mut table = stretched(table, &step.into(), &Integer::ZERO);
    table.roles.unit = unit;
    table
}

/// The same grid, but no run of filler adds up to a multiple of another size.
fn out_of_step(table: Table) -> Table {
    stretched(table, &PRIME.into(), &Integer::ONE)
}

/// Multiplies every size by `factor`, and adds `offset` to all but the filler.
fn stretched(mut table: Table, factor: &Integer, offset: &Integer) -> Table {
    let filler = table.roles.filler.clone();
    for size in table.sizes.iter_mut().chain(&mut table.blockers).chain(&mut table.roles.leads) {
        *size = &*size * factor + if *size == filler { Integer::ZERO } else { offset.clone() };
    }
    if let Stops::Marks(marks) = &mut table.stops {
        marks.iter_mut().for_each(|mark| *mark *= factor);
    }
    table.roles.filler *= factor;
    table.max_work = (&table.max_work + offset) * factor;
    table.max_blocker = (&table.max_blocker + offset) * factor;
    table
}
