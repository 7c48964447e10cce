//! The tree search over fault times and releases.
//!
//! Each context's tree is grown once, with nodes of equal work and state merged. It depends on
//! neither the speed nor the prices, so every round and every speed of a sweep shares it, and
//! pricing is one pass over its moves.

mod grow;
mod player;
mod price;

use dashu_base::BitTest;
use jamsearch_sim::engine::{self, Reader};
use jamsearch_sim::policy::list::Quantity;
use jamsearch_sim::{Integer, Rational, Scalar};
use rayon::prelude::*;

use crate::family::mix::Cycle;
use crate::grid::table::{Banned, Stops, Table};
use crate::job::Job;
use crate::rules::{carries_remainder, plenty, weight};
use crate::tuning::{REFUSALS_PER_MOVE, SUMS_PER_MOVE};

/// A block that no other beats on both room and cost.
pub(crate) struct Offer<'a> {
    /// The work at which the jammed packet would complete. The block must be shorter.
    pub(crate) room: Integer,
    pub(crate) cost: f64,
    /// The block, in which the adversary sends nothing yet. Few offers are taken, so it is made on demand.
    pub(crate) cycle: Box<dyn Fn() -> Cycle + 'a>,
    /// The position in the table of each size that the policy completes, and how many.
    pub(crate) completed: Vec<(usize, f64)>,
}

/// The trees of all of a table's contexts. `costs` has the cost of feeding the policy one packet
/// of each size, infinite for a banned one.
pub(crate) trait Forest: Send + Sync {
    /// The cheapest repeatable block for each amount of room, in increasing order of both.
    fn offers(&self, costs: &[f64], banned: &Banned) -> Vec<Offer<'_>>;

    /// The nodes and moves that one pricing visits.
    fn size(&self) -> (usize, usize);
}

/// Grows the trees, on machine integers where no condition can overflow them. `None` if the job
/// was stopped meanwhile.
pub(crate) fn grow(job: &Job<'_>, table: &Table) -> Option<Box<dyn Forest>> {
    let policy = job.policy;
    let list = job.policy.as_list();
    let plenty = plenty(policy, &table.roles.unit, &table.largest());
    // A quantity is at most a few times `plenty`, a register `weight` times that for each packet
    // that adds to it, and a condition `weight` times that.
    let mut most = &plenty * weight(policy).pow(2) * 16u8;
    if list.uses(&Quantity::Above) {
        most *= &table.roles.unit;
    }
    let bits = match u8::try_from(list.feedback()) {
        Ok(0) => most.bit_len(),
        Ok(1) => (most * (table.largest() * 2u8 / &table.sizes[0])).bit_len(),
        _ => usize::MAX,
    };
    let forest: Box<dyn Forest> = match bits {
        ..63 => Box::new(Trees::<i64>::grow(job, table, &plenty)),
        63..127 => Box::new(Trees::<i128>::grow(job, table, &plenty)),
        _ => Box::new(Trees::<Integer>::grow(job, table, &plenty)),
    };
    (!job.must_stop()).then_some(forest)
}

/// A whole number that the trees are grown in.
trait Whole: Scalar + std::hash::Hash + Into<Integer> + 'static {}
impl<N: Scalar + std::hash::Hash + Into<Integer> + 'static> Whole for N {}

/// A table in the trees' number type.
struct Setting<N> {
    reader: Reader<N>,
    carries_remainder: bool,
    /// The table's limits on moves and on refused releases, less for rules that take longer to read.
    max_moves: usize,
    max_refused: usize,
    sizes: Vec<N>,
    leads: Vec<N>,
    filler: N,
    plenty: N,
    marks: Option<Vec<N>>,
    max_work: N,
    max_blocker: N,
    table: Table,
}

/// What the policy has pending at a fault, besides the lead.
#[derive(Clone)]
struct Context {
    filler: Filler,
    blocker: Option<Integer>,
    /// Whether each released size has *spares* pending, one packet short of its gate, and each
    /// blocker stands at its gate. Under `pending(size) >= 3 * size` that is two spares.
    has_spares: bool,
}

/// How much filler is pending at each fault, once it has been topped up.
#[derive(Clone, PartialEq)]
enum Filler {
    None,
    /// So many that no condition can tell them from more.
    Plenty,
    /// This many packets, so that the policy may change its choice as they run low.
    Stock(Integer),
}

impl Context {
    /// The filler's size, if the context has any.
    fn filler<'a>(&self, table: &'a Table) -> Option<&'a Integer> {
        (self.filler != Filler::None).then_some(&table.filler)
    }
}

struct Trees<N> {
    setting: Setting<N>,
    trees: Vec<Tree<N>>,
}

struct Tree<N> {
    context: Context,
    /// The root comes first.
    nodes: Vec<Node<N>>,
    /// The nodes in increasing order of work, so that every move leads forwards.
    order: Vec<u32>,
    releases: Vec<Move>,
    /// The ways to end a repeatable block, in decreasing order of room.
    ends: Vec<End<N>>,
}

/// A moment at which the policy chooses.
struct Node<N> {
    /// The work done in the block.
    work: N,
    /// The size that the policy starts if nothing is released, and where that leads.
    own_choice: Option<u32>,
    run_on: Option<(u32, f64)>,
    releases: std::ops::Range<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State<N> {
    policy: engine::State<N>,
    /// The packets left of a stock of filler, and 0 in other contexts.
    stock: N,
}

#[derive(Clone, Copy)]
struct Move {
    size: u32,
    to: u32,
}

struct End<N> {
    room: N,
    node: u32,
    /// Whether the jammed packet is a late blocker rather than the policy's own choice.
    late: bool,
}

impl<N: Whole> Trees<N> {
    fn grow(job: &Job<'_>, table: &Table, plenty: &Integer) -> Self {
        let narrow = |values: &[Integer]| values.iter().map(N::from_integer).collect::<Vec<N>>();
        let unit = &table.roles.unit;
        let largest = table.largest();
        let size_of = |size: &Rational| {
            let whole = Some(size * unit).filter(Rational::is_int)?.floor();
            (Integer::ZERO < whole && whole <= largest).then(|| N::from_integer(&whole))
        };
        let mut reader = Reader::new(job.policy.as_list(), &N::from_integer(unit), size_of, true);
        // In all but the first blocks the total work is large, and any multiple stands for 0.
        let carries_remainder = carries_remainder(job.policy);
        if !carries_remainder {
            reader.earlier_work = N::from_integer(plenty);
        }
        let is_gated = narrow(&table.sizes).iter().any(|size| reader.gate(size) > N::one());
        let spares: &[bool] = if is_gated { &[false, true] } else { &[false] };
        let cost = spares.len() * (1 + job.policy.as_list().sums().count() / SUMS_PER_MOVE);
        let setting = Setting {
            max_moves: table.max_moves / cost,
            max_refused: REFUSALS_PER_MOVE * table.max_moves / (cost * cost),
            reader,
            carries_remainder,
            sizes: narrow(&table.sizes),
            leads: narrow(&table.roles.leads),
            filler: N::from_integer(&table.filler),
            plenty: N::from_integer(plenty),
            marks: match &table.stops {
                Stops::Everywhere => None,
                Stops::Marks(marks) => {
                    Some(narrow(&marks[..marks.partition_point(|mark| *mark <= table.max_work)]))
                }
            },
            max_work: N::from_integer(&table.max_work),
            max_blocker: N::from_integer(&table.max_blocker),
            table: table.clone(),
        };
        // Plainer contexts come first, and so win ties.
        let blockers = std::iter::once(None).chain(table.blockers.iter().map(Some));
        let fillers = [Filler::None, Filler::Plenty]
            .into_iter()
            .chain(table.stocks.iter().cloned().map(Filler::Stock));
        let contexts: Vec<Context> = blockers
            .flat_map(|blocker| fillers.clone().map(move |filler| (filler, blocker.cloned())))
            .flat_map(|(filler, blocker)| {
                let plain = Context { filler, blocker, has_spares: false };
                spares
                    .iter()
                    .map(move |has_spares| Context { has_spares: *has_spares, ..plain.clone() })
            })
            .filter(|context| {
                let filler = context.filler(table);
                let blocker = context.blocker.as_ref();
                let mut held = blocker.into_iter().chain(filler);
                (filler.is_none() || filler != blocker)
                    && !held.any(|size| table.roles.leads.contains(size))
            })
            .collect();
        let trees =
            contexts.into_par_iter().map(|context| grow::tree(job, &setting, context)).collect();
        Self { setting, trees }
    }
}

impl<N: Whole> Forest for Trees<N> {
    fn offers(&self, costs: &[f64], banned: &Banned) -> Vec<Offer<'_>> {
        price::offers(self, costs, banned)
    }

    fn size(&self) -> (usize, usize) {
        self.trees.iter().fold((0, 0), |(nodes, moves), tree| {
            (nodes + tree.nodes.len(), moves + tree.nodes.len() + tree.releases.len())
        })
    }
}
