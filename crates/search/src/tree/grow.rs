//! Grows one context's tree. At each choice the adversary lets the policy run on, releases a packet
//! that it would start at once, or ends the block just before the running packet completes.

use rustc_hash::FxHashMap;

use super::player::{Player, Start};
use super::{Context, End, Filler, Move, Node, Setting, State, Tree, Whole};
use crate::job::Job;
use crate::plan::share;

/// The policy completes no lead after this many times its size. Only a high speed gets that far.
const MAX_LEADS: i32 = 16;
/// A node counts as this many moves towards a tree's limit, since it costs several moves' time.
const NODE_WEIGHT: usize = 8;
/// The job is asked whether to stop once in this many nodes.
const NODES_BETWEEN_ASKING: usize = 64;

pub(super) fn tree<N: Whole>(job: &Job<'_>, setting: &Setting<N>, context: Context) -> Tree<N> {
    let mut grower = Grower {
        setting,
        player: Player::new(setting, &context),
        blocker: context.blocker.as_ref().map(N::from_integer),
        known: FxHashMap::default(),
        tree: Tree {
            context,
            nodes: Vec::new(),
            order: Vec::new(),
            releases: Vec::new(),
            ends: Vec::new(),
        },
    };
    let stock = grower.player.stock.clone().unwrap_or_else(N::zero);
    grower.node(State { total: N::zero(), work: N::zero(), stock });
    // Nodes that need fewer releases come first, so a tree cut short keeps its plainest blocks.
    let mut first = 0;
    let going_on = |node: &usize| !node.is_multiple_of(NODES_BETWEEN_ASKING) || !job.must_stop();
    for depth in 0..=setting.table.releases {
        let releasing = depth < setting.table.releases;
        let mut end = first;
        while end < grower.tree.nodes.len() && going_on(&end) {
            grower.run_on(end, releasing);
            end += 1;
        }
        if releasing {
            (first..end).take_while(going_on).for_each(|node| grower.release(node));
        }
        first = end;
    }
    let mut tree = grower.tree;
    tree.order = (0..tree.nodes.len() as u32).collect();
    tree.order.sort_by(|&a, &b| {
        tree.nodes[a as usize].state.total.cmp(&tree.nodes[b as usize].state.total)
    });
    tree.ends.sort_by(|a, b| b.room.cmp(&a.room).then(a.late.cmp(&b.late)));
    tree.releases.shrink_to_fit();
    tree
}

struct Grower<'a, N> {
    setting: &'a Setting<N>,
    player: Player<'a, N>,
    blocker: Option<N>,
    known: FxHashMap<State<N>, u32>,
    tree: Tree<N>,
}

impl<N: Whole> Grower<'_, N> {
    fn node(&mut self, state: State<N>) -> u32 {
        let nodes = &mut self.tree.nodes;
        *self.known.entry(state).or_insert_with_key(|state| {
            nodes.push(Node {
                state: state.clone(),
                own_choice: None,
                run_on: None,
                releases: 0..0,
            });
            nodes.len() as u32 - 1
        })
    }

    /// Whether the block may go on from here.
    fn has_room(&self, state: &State<N>) -> bool {
        state.total < self.setting.max_work
            && NODE_WEIGHT * self.tree.nodes.len() + self.tree.releases.len()
                < self.setting.table.max_moves
    }

    fn is_topped_up(&self, size: &N) -> bool {
        self.setting.leads.contains(size) || self.is_filler(size)
    }

    fn is_filler(&self, size: &N) -> bool {
        self.tree.context.filler != Filler::None && *size == self.setting.filler
    }

    /// A node's state, with the player made ready for it.
    fn visit(&mut self, node: usize) -> State<N> {
        let state = self.tree.nodes[node].state.clone();
        self.player.restock(&state.stock);
        state
    }

    /// Notes the policy's own choice, where it leads, and the ways to end the block here.
    fn run_on(&mut self, node: usize, releasing: bool) {
        let setting = self.setting;
        let state = self.visit(node);
        let start = self.player.start(&state.work);
        // An idle policy leaves all the room there is.
        let own = start.as_ref().map_or(&setting.max_blocker, |start| &start.size);
        let late =
            setting.table.late_blocker.then(|| self.late_blocker(&state, start.as_ref())).flatten();
        let sizes = [(own, false)]
            .into_iter()
            .chain(late.iter().filter(|late| *late > own).map(|late| (late, true)));
        let end = |(size, late)| End { room: state.total.plus(size), node: node as u32, late };
        self.tree.ends.extend(sizes.map(end));
        let Some(start) = start else { return };
        self.tree.nodes[node].own_choice =
            Some(setting.sizes.partition_point(|size| *size < start.size) as u32);
        let unblocks = self.blocker.as_ref() == Some(&start.size);
        let lead_too_many = setting.leads.contains(&start.size)
            && state.total > start.size.times(&N::int(MAX_LEADS));
        if !self.has_room(&state) || lead_too_many || unblocks {
            return;
        }
        let (count, work) = match &setting.marks {
            Some(marks) if self.is_filler(&start.size) => {
                self.filler_run(&state, &start, marks, releasing)
            }
            _ => (N::one(), start.work.plus(&start.size)),
        };
        let total = state.total.plus(&start.size.times(&count));
        let draws = self.player.stock.is_some() && self.is_filler(&start.size);
        let stock = if draws { state.stock.minus(&count) } else { state.stock.clone() };
        let to = self.node(State { total, work, stock });
        self.tree.nodes[node].run_on = Some((to, share(&count.into(), &1.into())));
    }

    /// A size above which the policy starts no released packet.
    fn size_limit(&self, state: &State<N>, own: Option<&Start<N>>) -> N {
        let Setting { rules, max_blocker: largest, .. } = self.setting;
        let next = || rules.next.size_limit(&state.work).unwrap_or_else(|| largest.clone());
        let first = || rules.first.size_limit(&N::zero()).unwrap_or_else(|| largest.clone());
        let limit = match own {
            _ if state.work == N::zero() => first(),
            Some(own) if own.work > N::zero() => next(),
            _ => first().max(next()),
        };
        limit.min(largest.clone())
    }

    /// The largest packet that the policy would start here: at its rule's limit, or from the table.
    fn late_blocker(&mut self, state: &State<N>, own: Option<&Start<N>>) -> Option<N> {
        const TRIES: usize = 8;
        let limit = self.size_limit(state, own);
        let sizes = &self.setting.sizes;
        let listed = sizes[..sizes.partition_point(|size| *size < limit)].iter().rev().take(TRIES);
        let mut candidates = [&limit].into_iter().chain(listed).filter(|size| **size > N::zero());
        candidates
            .find(|size| !self.is_topped_up(size) && self.player.takes(size, &state.work).is_some())
            .cloned()
    }

    /// How much filler to take in one step, and the phase's work after it.
    fn filler_run(
        &mut self,
        state: &State<N>,
        start: &Start<N>,
        marks: &[N],
        releasing: bool,
    ) -> (N, N) {
        let Setting { filler, sizes, max_work, .. } = self.setting;
        let player = &mut self.player;
        let mark =
            marks.get(marks.partition_point(|mark| *mark <= state.total)).unwrap_or(max_work);
        let to_mark = mark.minus(&state.total).over_ceil(filler);
        if start.work == N::zero() {
            // If the phase that opens is the one that has just ended, such phases are a run too.
            let packets = player.run(filler, filler, &to_mark).plus(&N::one());
            let phases = to_mark.over_floor(&packets);
            let again = packets.times(filler) == state.work && phases > N::zero();
            return if again {
                (phases.times(&packets), state.work.clone())
            } else {
                (N::one(), filler.clone())
            };
        }
        // Stop before the last packet of the run as well: a release there can leap over the change.
        let run = player.run(filler, &state.work, &to_mark.plus(&N::one()));
        let mut count = run.minus(&N::one()).max(N::one());
        let after_one = state.work.plus(filler);
        for size in sizes.iter().filter(|size| releasing && *size != filler) {
            if count == N::one() {
                break;
            }
            // Stop where this size, if released, would next begin to be started.
            count = player.with(size, |player| match player.run(filler, &state.work, &count) {
                wait if wait > N::zero() => wait,
                _ => match player.run(filler, &after_one, &count.minus(&N::one())) {
                    wait if wait > N::zero() => wait.plus(&N::one()),
                    _ => count.clone(),
                },
            });
        }
        let work = state.work.plus(&filler.times(&count));
        (count, work)
    }

    fn release(&mut self, node: usize) {
        let state = self.visit(node);
        if !self.has_room(&state) {
            return;
        }
        let limit = self.size_limit(&state, self.player.start(&state.work).as_ref());
        let first = self.tree.releases.len() as u32;
        for (i, size) in
            self.setting.sizes.iter().enumerate().take_while(|(_, size)| **size <= limit)
        {
            if !self.is_topped_up(size)
                && let Some(work) = self.player.takes(size, &state.work)
            {
                let to = self.node(State {
                    total: state.total.plus(size),
                    work: work.plus(size),
                    ..state.clone()
                });
                self.tree.releases.push(Move { size: i as u32, to });
            }
        }
        self.tree.nodes[node].releases = first..self.tree.releases.len() as u32;
    }
}
