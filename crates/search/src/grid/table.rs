//! A table of sizes, with the limits within which its blocks are explored.
//!
//! A table and the policy fix the trees, so equal tables can share them.

use jamsearch_check::SizeClass;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Rational};

use crate::family::mix::Roles;
use crate::job::Job;

/// Where a run of filler may be interrupted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stops {
    /// After every packet, which suits a grid.
    Everywhere,
    /// Where a choice changes, and on reaching these increasing totals.
    Marks(Vec<Integer>),
}

/// What one tree search may use.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    pub(crate) roles: Roles,
    /// The size that some contexts keep topped up.
    pub(crate) filler: Integer,
    /// The sizes that may be released, in increasing order, the leads and the filler among them.
    pub(crate) sizes: Vec<Integer>,
    /// The sizes that each get contexts as the blocker.
    pub(crate) blockers: Vec<Integer>,
    /// The stocks of filler that each get contexts.
    pub(crate) stocks: Vec<Integer>,
    /// Whether a block may end on one more blocker, of any size that leaves its steps unchanged.
    pub(crate) late_blocker: bool,
    pub(crate) stops: Stops,
    /// Every block with at most this many releases is explored, as far as `max_moves` allows.
    pub(crate) releases: u8,
    /// The policy's work after which a block must end.
    pub(crate) max_work: Integer,
    /// The largest late blocker.
    pub(crate) max_blocker: Integer,
    /// The most nodes and moves in one context's tree.
    pub(crate) max_moves: usize,
}

impl Table {
    /// The table without the sizes above `hi`.
    pub(crate) fn up_to(mut self, hi: &Integer) -> Self {
        self.sizes.retain(|size| size <= hi);
        self.blockers.retain(|size| size <= hi);
        Self { max_blocker: hi.clone(), ..self }
    }

    /// The table and the policy as its trees need them. A policy that uses the listed sizes is told
    /// the table's, up to the largest that can stand beside the lead. In a narrow class they cannot
    /// all be listed together, so there it is told only the ends and the lead.
    pub(crate) fn with_policy(&self, job: &Job<'_>) -> Option<(Self, Policy)> {
        if !job.policy.needs_sizes() || matches!(job.class, SizeClass::List(_)) {
            return Some((self.clone(), job.policy.clone()));
        }
        let real = |size: &Integer| ratio(size.clone(), self.roles.unit.clone());
        let lead = &self.roles.leads[0];
        let fits = |size: &&Integer| *size == lead || job.class.contains(&[lead, size].map(real));
        let hi = self.sizes.iter().rfind(fits)?;
        let table = self.clone().up_to(hi);
        let listed: Vec<Rational> = match job.class {
            SizeClass::Any => table.sizes.iter().map(real).collect(),
            _ => [&table.sizes[0], lead, hi].map(real).into(),
        };
        Some((table, job.policy.with_sizes(&listed).ok()?))
    }

    /// The largest size that a block can involve.
    pub(crate) fn largest(&self) -> Integer {
        let stocks = self.stocks.iter().map(|count| count * &self.filler);
        self.sizes
            .iter()
            .chain([&self.max_work, &self.max_blocker])
            .cloned()
            .chain(stocks)
            .max()
            .unwrap_or_default()
    }
}

/// Sizes that a search within a class may not use: closed intervals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Banned(pub(crate) Vec<(Integer, Integer)>);

impl Banned {
    pub(crate) fn contains(&self, size: &Integer) -> bool {
        self.0.iter().any(|(least, most)| least <= size && size <= most)
    }

    /// The largest number up to `size` that is not banned.
    pub(crate) fn at_most(&self, mut size: Integer) -> Integer {
        while let Some((least, _)) =
            self.0.iter().find(|(least, most)| *least <= size && size <= *most)
        {
            size = least - 1;
        }
        size
    }
}
