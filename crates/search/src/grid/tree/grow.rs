//! Grows one context's tree. At each choice the adversary lets the policy run on, releases a packet
//! that it would start at once, or ends the block just before the running packet completes.

use jamsearch_sim::sort;
use rustc_hash::FxHashMap;

use super::player::Player;
use super::{Context, End, Filler, Move, Node, Setting, State, Tree, Whole};
use crate::family::mix::share;
use crate::job::Job;
use crate::tuning::{MAX_LEADS, NODE_WEIGHT, NODES_BETWEEN_ASKING};

pub(super) fn tree<N: Whole>(job: &Job<'_>, setting: &Setting<N>, context: Context) -> Tree<N> {
    let mut grower = Grower {
        setting,
        player: Player::new(setting, &context),
        blocker: context.blocker.as_ref().map(N::from_integer),
        known: FxHashMap::default(),
        states: Vec::new(),
        refused: 0,
        tree: Tree {
            context,
            nodes: Vec::new(),
            order: Vec::new(),
            releases: Vec::new(),
            ends: Vec::new(),
        },
    };
    grower.node(&grower.player.at_fault());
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
            for node in (first..end).take_while(going_on) {
                grower.release(node);
            }
        }
        first = end;
    }
    let mut tree = grower.tree;
    tree.order = (0..tree.nodes.len() as u32).collect();
    sort::by_key(&mut tree.order, |node| &tree.nodes[*node as usize].work);
    sort::by(&mut tree.ends, |a, b| b.room.cmp(&a.room).then(a.late.cmp(&b.late)));
    tree.releases.shrink_to_fit();
    tree
}

struct Grower<'a, N> {
    setting: &'a Setting<N>,
    player: Player<'a, N>,
    blocker: Option<N>,
    known: FxHashMap<State<N>, u32>,
    /// Each node's state.
    states: Vec<State<N>>,
    /// The releases that the policy would not start.
    refused: usize,
    tree: Tree<N>,
}

impl<N: Whole> Grower<'_, N> {
    #[inline]
    fn node(&mut self, state: &State<N>) -> u32 {
        if let Some(node) = self.known.get(state) {
            return *node;
        }
        let node = self.states.len() as u32;
        self.known.insert(state.clone(), node);
        self.states.push(state.clone());
        let work = state.policy.work.clone();
        self.tree.nodes.push(Node { work, own_choice: None, run_on: None, releases: 0..0 });
        node
    }

    /// Whether the block may go on from here.
    fn has_room(&self, state: &State<N>) -> bool {
        state.policy.work < self.setting.max_work
            && NODE_WEIGHT * self.tree.nodes.len() + self.tree.releases.len()
                < self.setting.max_moves
            && self.refused < self.setting.max_refused
    }

    fn is_topped_up(&self, size: &N) -> bool {
        self.setting.leads.contains(size) || self.is_filler(size)
    }

    fn is_filler(&self, size: &N) -> bool {
        self.tree.context.filler != Filler::None && *size == self.setting.filler
    }

    /// Notes the policy's own choice, where it leads, and the ways to end the block here.
    fn run_on(&mut self, node: usize, releasing: bool) {
        let setting = self.setting;
        let mut state = self.states[node].clone();
        let late = if setting.table.late_blocker { self.late_blocker(&state) } else { None };
        let start = self.player.start(&state);
        // An idle policy leaves all the room there is.
        let own = start.as_ref().unwrap_or(&setting.max_blocker);
        let end = |size, late| End { room: state.policy.work.plus(size), node: node as u32, late };
        self.tree.ends.push(end(own, false));
        self.tree.ends.extend(late.iter().filter(|late| *late > own).map(|late| end(late, true)));
        let Some(size) = start else { return };
        self.tree.nodes[node].own_choice =
            Some(setting.sizes.partition_point(|other| *other < size) as u32);
        let unblocks = self.blocker.as_ref() == Some(&size);
        let lead_too_many =
            setting.leads.contains(&size) && state.policy.work > size.times(&N::int(MAX_LEADS));
        if !self.has_room(&state) || lead_too_many || unblocks {
            return;
        }
        let count = match &setting.marks {
            Some(marks) if self.is_filler(&size) => {
                let count = self.filler_run(&state, marks, releasing);
                self.player.run(&size, &mut state, &count).0
            }
            _ => {
                self.player.complete(&mut state, &size);
                N::one()
            }
        };
        let to = self.node(&state);
        self.tree.nodes[node].run_on = Some((to, share(&count.into(), &1.into())));
    }

    /// The largest packet that the policy would start here: at its rule's limit, or from the table.
    fn late_blocker(&mut self, state: &State<N>) -> Option<N> {
        const TRIES: usize = 8;
        let limit = self.player.size_limit(state);
        let sizes = &self.setting.sizes;
        let listed = sizes[..sizes.partition_point(|size| *size < limit)].iter().rev().take(TRIES);
        let mut candidates = [&limit].into_iter().chain(listed).filter(|size| **size > N::zero());
        candidates.find(|size| !self.is_topped_up(size) && self.player.takes(size, state)).cloned()
    }

    /// How much filler to take in one step.
    fn filler_run(&mut self, state: &State<N>, marks: &[N], releasing: bool) -> N {
        /// In a periodic run, a size that has its turn this soon has it in every period.
        const SOON: i32 = 16;
        let Setting { filler, sizes, max_work, .. } = self.setting;
        let player = &mut self.player;
        let work = &state.policy.work;
        let mark = marks.get(marks.partition_point(|mark| mark <= work)).unwrap_or(max_work);
        let to_mark = mark.minus(work).over_ceil(filler);
        // Stop before the last packet of the run as well: a release there can leap over the change.
        let (run, is_periodic) = player.run(filler, &mut state.clone(), &to_mark.plus(&N::one()));
        let is_settled = is_periodic && *work > filler.times(&N::int(SOON));
        let too_soon = N::int(if is_settled { SOON } else { 0 });
        let mut count = run.minus(&N::one()).max(N::one());
        let mut after_one = state.clone();
        player.run(filler, &mut after_one, &N::one());
        for size in sizes.iter().filter(|size| releasing && *size != filler) {
            if count == N::one() {
                break;
            }
            // Stop where this size, if released, would next begin to be started.
            let mut wait = |from: &State<N>, limit: &N| {
                player.with(size, |player| player.run(filler, &mut from.clone(), limit).0)
            };
            let wait = match wait(state, &count) {
                now if now > N::zero() => now,
                _ => match wait(&after_one, &count.minus(&N::one())) {
                    later if later > N::zero() => later.plus(&N::one()),
                    _ => continue,
                },
            };
            if wait > too_soon {
                count = wait;
            }
        }
        count
    }

    fn release(&mut self, node: usize) {
        let state = self.states[node].clone();
        if !self.has_room(&state) {
            return;
        }
        let limit = self.player.size_limit(&state);
        let first = self.tree.releases.len() as u32;
        let mut next = state.clone();
        for (i, size) in
            self.setting.sizes.iter().enumerate().take_while(|(_, size)| **size <= limit)
        {
            if !self.is_topped_up(size) && self.player.takes(size, &state) {
                next.policy.work = state.policy.work.clone();
                self.player.complete(&mut next, size);
                let to = self.node(&next);
                self.tree.releases.push(Move { size: i as u32, to });
            } else {
                self.refused += 1;
            }
        }
        self.tree.nodes[node].releases = first..self.tree.releases.len() as u32;
    }
}
