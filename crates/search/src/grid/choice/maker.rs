//! The kinds of table. Each depends only on the class, the effort and the speed.

use std::collections::BTreeSet;
use std::iter::successors;

use jamsearch_check::SizeClass;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

use crate::family::mix::Roles;
use crate::grid::table::{Stops, Table};
use crate::job::Job;
use crate::tuning::{
    COARSE_LEAD, FINE_LEAD, LEADS_FOR_ALL_STOPS, MOVES, MOVES_WITH_STOCKS, RELEASES, SPREAD,
};

/// The lead of a table with tiny filler, which each of [`PARTS_OF_A_LEAD`] divides.
const DIVISIBLE_LEAD: u32 = 720_720_000;
const PARTS_OF_A_LEAD: [u32; 13] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 18, 24];

pub(super) struct Maker<'a> {
    pub(super) job: &'a Job<'a>,
}

fn roles(lead: impl Into<Integer>) -> Roles {
    Roles { unit: Integer::ONE, leads: vec![lead.into()] }
}

impl Maker<'_> {
    fn by_effort<T>(&self, [normal, high]: [T; 2]) -> T {
        if self.job.is_high() { high } else { normal }
    }

    /// The most work in a block, in leads. It is enough to send a lead, and the same for all low
    /// speeds, so that they share their trees.
    fn leads_in_a_block(&self) -> Integer {
        let mut leads = Integer::from(4);
        while Rational::from(leads.clone()) < *self.job.speed {
            leads *= 2;
        }
        leads
    }

    /// A table with filler of size 1.
    fn table(&self, roles: Roles, sizes: impl IntoIterator<Item = Integer>) -> Table {
        self.with_filler(roles, Integer::ONE, sizes)
    }

    pub(super) fn with_filler(
        &self,
        roles: Roles,
        filler: Integer,
        sizes: impl IntoIterator<Item = Integer>,
    ) -> Table {
        let fixed = roles.leads.iter().cloned().chain([filler.clone()]);
        let sizes: BTreeSet<Integer> = sizes.into_iter().chain(fixed).collect();
        let max_work = self.leads_in_a_block() * &roles.leads[0];
        Table {
            roles,
            filler,
            sizes: Vec::from_iter(sizes),
            blockers: Vec::new(),
            stocks: Vec::new(),
            late_blocker: matches!(self.job.class, SizeClass::Any | SizeClass::Separated(_)),
            stops: Stops::Marks(Vec::new()),
            releases: self.by_effort(RELEASES),
            max_blocker: &max_work * 2,
            max_work,
            max_moves: self.by_effort(MOVES),
        }
    }

    /// Every whole size up to a multiple of the lead.
    pub(super) fn grid(&self, lead: u32) -> Table {
        let table = self.table(roles(lead), (1..=SPREAD * lead).map(Integer::from));
        if self.leads_in_a_block() <= Integer::from(LEADS_FOR_ALL_STOPS) {
            Table { stops: Stops::Everywhere, max_moves: 20 * table.max_moves, ..table }
        } else {
            Table { max_moves: 3 * table.max_moves, ..table }
        }
    }

    /// A grid with no more work and sizes than a block for one lead can use, so that more of its
    /// blocks with many releases are reached.
    pub(super) fn for_this_speed(&self, lead: u32) -> Table {
        let mut grid = self.grid(lead);
        grid.sizes.truncate(lead as usize * 3 / 2);
        let max_work = self.job.room_for(&lead.into());
        Table { max_work, max_moves: 3 * grid.max_moves, ..grid }
    }

    pub(super) fn with_blockers(&self, table: Table) -> Table {
        Table { blockers: table.sizes.clone(), ..table }
    }

    /// A grid on which every size gets contexts as the blocker.
    pub(super) fn coarse(&self, lead: u32) -> Table {
        let grid = self.with_blockers(self.grid(lead));
        Table {
            // A late blocker is a second one here.
            late_blocker: grid.late_blocker && self.job.is_high(),
            // Nodes on a grid merge, so further releases add few.
            releases: 4 * grid.releases,
            max_moves: grid.max_moves / 40,
            ..grid
        }
    }

    /// Adds contexts whose filler runs low.
    pub(super) fn stocked(&self, table: Table) -> Table {
        let leads = &table.roles.leads;
        let filler = &table.filler;
        // Each stock is a number of quarters of the lead: all of them up to 12 leads, then a few.
        let quarters = (1..=48).chain([64, 96, 128]);
        let stocks: BTreeSet<Integer> =
            quarters.map(|quarters| (&leads[0] * quarters - 1) / (filler * 4) + 1).collect();
        let max_moves = self.by_effort(MOVES_WITH_STOCKS);
        Table { stocks: Vec::from_iter(stocks), max_moves, ..table }
    }

    /// The table with contexts whose filler runs out just when one more packet, which is jammed,
    /// makes the block long enough for the lead.
    pub(super) fn stocked_for_lead(&self, table: Table) -> Table {
        let room = self.job.room_for(&table.roles.leads[0]);
        let shorter = table.sizes.iter().filter(|size| **size < room && **size != table.filler);
        let stocks =
            BTreeSet::from_iter(shorter.map(|size| (&room - size - 1) / &table.filler + 1));
        Table { stocks: Vec::from_iter(stocks), max_moves: table.max_moves / 8, ..table }
    }

    /// Lets a run of filler stop where this many more packets, or fewer, would just make the block
    /// long enough for a size.
    pub(super) fn marked(&self, table: Table, packets: usize) -> Table {
        let mut marks: BTreeSet<Integer> =
            table.sizes.iter().map(|size| self.job.room_for(size)).collect();
        for _ in 0..packets {
            let earlier: Vec<Integer> = marks
                .iter()
                .flat_map(|mark| table.sizes.iter().map(move |size| mark - size))
                .collect();
            marks.extend(earlier.into_iter().filter(|mark| *mark > Integer::ZERO));
        }
        Table { stops: Stops::Marks(Vec::from_iter(marks)), ..table }
    }

    /// Tiny filler, and sizes that crowd towards the lead from below. Close to the speed at which
    /// a policy stops losing, the sizes that matter differ from the lead by less than a grid's step.
    pub(super) fn crowded(&self) -> Table {
        let lead = Integer::from(FINE_LEAD) << 24;
        let narrower =
            |gap: &Integer| Some(gap * 7 / 8).filter(|gap: &Integer| *gap > Integer::from(1 << 10));
        let near = successors(Some(&lead / 2), narrower).map(|gap| &lead - gap);
        let table = self.table(
            roles(lead.clone()),
            near.chain((1..2 * COARSE_LEAD).map(|i| &lead * i / COARSE_LEAD)),
        );
        Table { releases: 1, max_moves: 10 * table.max_moves, ..table }
    }

    /// The sizes that are as close as a separation of α allows, which no grid holds.
    pub(super) fn powers(&self, alpha: &Rational) -> Table {
        let alpha = alpha.clone().max(ratio(9, 8));
        let lead: Integer = alpha.ceil().pow(4) * 1_000_000;
        let down = successors(Some(lead.clone()), |size| Some((size / &alpha).floor())).take(5);
        let up = successors(Some(lead.clone()), |size| Some((&alpha * size).ceil())).take(4);
        self.marked(self.with_blockers(self.table(roles(lead), down.chain(up))), 1)
    }

    /// Tiny filler, with the lead's simplest divisors and multiples.
    pub(super) fn divisors(&self) -> Table {
        let lead = Integer::from(DIVISIBLE_LEAD);
        let below = PARTS_OF_A_LEAD.map(|parts| &lead / parts);
        let above = [2, 3, 4, 5, 6, 8].map(|times| &lead * times);
        self.marked(self.with_blockers(self.table(roles(lead), below.into_iter().chain(above))), 0)
    }

    /// The part of a grid that divides the lead or is a multiple of it.
    pub(super) fn divisors_on_grid(&self, lead: u32) -> Table {
        let sizes =
            (1..=4 * lead).filter(|size| lead.is_multiple_of(*size) || size.is_multiple_of(lead));
        Table { sizes: sizes.map(Integer::from).collect(), ..self.coarse(lead) }
    }
}
