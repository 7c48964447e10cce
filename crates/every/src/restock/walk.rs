//! Iterated local search that maximises the merit. A move drops one binding answer or one size, and
//! searches the tree below what is left. It may lower the merit slightly; `best` never falls.

use super::answer::Answer;
use super::leaf::{KeptAnswer, Leaf};
use super::programme::Pull;
use super::tree::TreeSearch;
use crate::floats::Rng;
use crate::tuning::walk::{
    DEAREST, ESCAPE_MOVES, ESCAPES, FORGOTTEN, LEAST_AIM, LEAST_GAIN, LEAST_ROOT_SHARE,
    LEFT_BY_A_REPAIR, LOSS_IN_A_MOVE, LOSS_IN_AN_ESCAPE, MAX_SIZES, MAX_SPAN, MOST_AIM,
    OTHER_ANSWERS, PATIENCE, PROGRESS, ROOT_SHARE_RANGE, WIDENING,
};

/// It may always lose this share, so that rounding does not bar a leaf of the same merit.
const ROUNDING: f64 = 1e-7;

pub(super) struct Walk<'a> {
    tree: TreeSearch<'a>,
    rng: Rng,
    pub(super) best: Leaf,
    here: Leaf,
    /// The merit at the last progress, and the steps since.
    mark: f64,
    stalled: usize,
    escapes: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(tree: TreeSearch<'a>, rng: Rng, start: Leaf) -> Self {
        Self {
            tree,
            rng,
            mark: start.merit(),
            here: start.clone(),
            best: start,
            stalled: 0,
            escapes: 0,
        }
    }

    /// Goes on from another walk's best leaf, if that is better.
    pub(super) fn follow(&mut self, leader: &Leaf) {
        if self.is_outdone_by(leader) {
            (self.best, self.here, self.mark) = (leader.clone(), leader.clone(), leader.merit());
            (self.stalled, self.escapes) = (0, 0);
        }
    }

    /// Walks for this many of the tree's steps, and `effort` times as long before it gives up.
    pub(super) fn run(&mut self, steps: usize, effort: usize) {
        let end = self.tree.steps() + steps;
        while self.tree.steps() < end && self.escapes < ESCAPES * effort && !self.tree.stop.is_due()
        {
            self.stalled += 1;
            if self.stalled > PATIENCE * self.here.point.sizes.len() {
                self.escape();
            }
            let floor =
                self.here.merit() * (1.0 - LOSS_IN_A_MOVE * self.rng.small_share() - ROUNDING);
            self.try_move(floor);
            if self.here.merit() > self.mark * (1.0 + PROGRESS) {
                (self.mark, self.stalled) = (self.here.merit(), 0);
            }
        }
    }

    /// Any leaf near a start that does not hold, as it is from a lower speed.
    pub(super) fn repair(mut self, steps: usize) -> Option<Leaf> {
        let pull = Pull::aiming_at(MOST_AIM);
        let floor = self.here.point.loss * LEFT_BY_A_REPAIR;
        let mut root = Some(self.here.clone());
        while self.tree.steps() < steps && !self.tree.stop.is_due() {
            if let Some(leaf) =
                root.and_then(|root| self.tree.search(&root, pull, floor, self.rng.share()))
            {
                return Some(self.tree.climb(leaf, pull));
            }
            root = self.changed();
        }
        None
    }

    fn is_outdone_by(&self, leaf: &Leaf) -> bool {
        leaf.merit() > self.best.merit() * (1.0 + LEAST_GAIN)
    }

    fn escape(&mut self) {
        self.here = self.best.clone();
        for _ in 0..ESCAPE_MOVES {
            self.try_move(self.best.merit() * (1.0 - LOSS_IN_AN_ESCAPE));
        }
        (self.mark, self.stalled) = (self.here.merit(), 0);
        self.escapes += 1;
    }

    /// Moves to a leaf nearby whose merit is above `floor`, if one search finds it.
    fn try_move(&mut self, floor: f64) {
        let Some(root) = self.changed() else {
            return;
        };
        let pull = Pull::aiming_at(LEAST_AIM + MOST_AIM * self.rng.small_share());
        let root_share = (LEAST_ROOT_SHARE + ROOT_SHARE_RANGE * self.rng.share()).min(1.0);
        let Some(mut leaf) = self.tree.search(&root, pull, floor * root.cost(), root_share) else {
            return;
        };
        if leaf.point.loss > self.here.point.loss * (1.0 + pull.aim / 2.0) {
            leaf = self.tree.climb(leaf, pull);
        }
        if self.is_outdone_by(&leaf) {
            (self.best, self.escapes) = (leaf.clone(), 0);
        }
        self.here = leaf;
    }

    /// The present leaf with one random change. The ranges are the chances of each kind.
    fn changed(&mut self) -> Option<Leaf> {
        if self.tree.stop.was_seen() {
            return None;
        }
        self.tree.spend(1000 + 100 * self.here.kept.len());
        let mut root = self.here.clone();
        root.span =
            (root.span * (1.0 + WIDENING * self.rng.small_share())).min(MAX_SPAN.max(root.span));
        match self.rng.below(25) {
            0..10 => self.answer_otherwise(&mut root)?,
            10..20 => self.answer_with_new_size(&mut root)?,
            20..23 => self.drop_size(&mut root)?,
            23 => {
                self.answer_with_new_size(&mut root)?;
                self.drop_size(&mut root)?;
            }
            _ => root.kept.retain(|_| self.rng.share() > FORGOTTEN),
        }
        Some(root)
    }

    /// Takes out an answer, with a chance that grows with its multiplier.
    fn take_binding(&mut self, root: &mut Leaf) -> Option<Answer> {
        let weight = |kept: &KeptAnswer| kept.multiplier.max(0.0).sqrt();
        let mut left = self.rng.share() * root.kept.iter().map(weight).sum::<f64>();
        let position = root.kept.iter().position(|kept| {
            left -= weight(kept);
            left < 0.0
        })?;
        Some(root.kept.swap_remove(position).answer)
    }

    fn answer_otherwise(&mut self, root: &mut Leaf) -> Option<()> {
        let old = self.take_binding(root)?;
        let mut others = self.tree.answers(&root.point, root.span, &old.plan, OTHER_ANSWERS);
        others.retain(|answer| *answer != old);
        let chosen = self.rng.below(others.len());
        root.keep(others.into_iter().nth(chosen)?);
        Some(())
    }

    /// The new size, sent alone, just jams a packet near the one that the old answer jams, and is
    /// just dear enough.
    fn answer_with_new_size(&mut self, root: &mut Leaf) -> Option<()> {
        let mut answer = self.take_binding(root)?;
        let near = (answer.done + self.rng.below(3) as u32).saturating_sub(1);
        answer.done = near.min(answer.packets().checked_sub(1)?);
        let point = &root.point;
        let space = &self.tree.space;
        let jammed_at = answer.total_of_first(answer.done + 1, &point.sizes);
        let size = space.new_size_below(jammed_at / space.jamming_speed(), &point.sizes)?;
        let price = answer.total_of_first(answer.done, &point.prices) + point.loss * size;
        if price > DEAREST * size || point.sizes.len() >= MAX_SIZES {
            return None;
        }
        let position = root.insert(size, price);
        answer.make_room_at(position);
        answer.load = vec![(position, 1)];
        root.keep(answer);
        Some(())
    }

    fn drop_size(&mut self, root: &mut Leaf) -> Option<()> {
        let sizes = root.point.sizes.len();
        if sizes <= 2 {
            return None;
        }
        root.remove(self.rng.below(sizes));
        Some(())
    }
}
