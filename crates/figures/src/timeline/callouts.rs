//! Labels beside a row, each joined to its place by a line.
//!
//! They keep the order of their places, so no lines cross. Where they need more room than the row
//! has, neighbours are stacked.

use super::scene::{Colour, FAINT, LINE, Scene, width};

/// The space between stacks, the height left for the lines, and the most labels in a stack.
const GAP: f64 = 12.0;
const LEADER: f64 = 12.0;
const MAX_LINES: usize = 6;
/// The share of the width that the stacks may fill. The rest lets each stay near its place.
const MOST_FILLED: f64 = 0.85;
/// Labels at most this far apart share a stack. The distance grows by the factor until all fit.
const FIRST_REACH: f64 = 0.5;
const REACH_FACTOR: f64 = 1.5;

pub(super) struct Callout {
    pub(super) x: f64,
    pub(super) text: String,
    pub(super) colour: Colour,
}

struct Stack<'a> {
    callouts: &'a [Callout],
    lines: Vec<(String, Colour)>,
    width: f64,
    left: f64,
}

impl<'a> Stack<'a> {
    fn new(callouts: &'a [Callout]) -> Self {
        let shown = if callouts.len() > MAX_LINES { MAX_LINES - 1 } else { callouts.len() };
        let mut lines: Vec<_> =
            callouts[..shown].iter().map(|c| (c.text.clone(), c.colour)).collect();
        if shown < callouts.len() {
            lines.push((format!("and {} more", callouts.len() - shown), FAINT));
        }
        let width = lines.iter().map(|(text, _)| width(text)).fold(0.0, f64::max);
        let middle = (callouts[0].x + callouts[callouts.len() - 1].x) / 2.0;
        Self { callouts, lines, width, left: middle - width / 2.0 }
    }
}

/// Stacks neighbours, which are in order, until all fit side by side or only one stack is left.
fn stacks_within(callouts: &[Callout], room: f64) -> Vec<Stack<'_>> {
    let mut reach = FIRST_REACH;
    loop {
        let mut stacks = Vec::new();
        let mut rest = callouts;
        while let Some(first) = rest.first() {
            let (near, far) = rest.split_at(rest.partition_point(|c| c.x - first.x <= reach));
            stacks.push(Stack::new(near));
            rest = far;
        }
        let needed: f64 = stacks.iter().map(|stack| stack.width + GAP).sum();
        if needed <= room || stacks.len() <= 1 {
            return stacks;
        }
        reach *= REACH_FACTOR;
    }
}

/// Callouts placed between two margins.
pub(super) struct Strip<'a>(Vec<Stack<'a>>);

impl<'a> Strip<'a> {
    pub(super) fn new(callouts: &'a mut [Callout], (left, right): (f64, f64)) -> Self {
        callouts.sort_by(|a, b| a.x.total_cmp(&b.x));
        let mut stacks = stacks_within(callouts, MOST_FILLED * (right - left));
        // Pushed apart from either side they do not overlap, and so neither in the mean of both.
        let mut forward = Self::lefts(&stacks);
        let mut backward = Self::lefts(&stacks);
        push_right(&mut forward, &stacks, left);
        push_left(&mut forward, &stacks, right);
        push_left(&mut backward, &stacks, right);
        push_right(&mut backward, &stacks, left);
        for (i, stack) in stacks.iter_mut().enumerate() {
            stack.left = (forward[i] + backward[i]) / 2.0;
        }
        Self(stacks)
    }

    fn lefts(stacks: &[Stack<'_>]) -> Vec<f64> {
        stacks.iter().map(|stack| stack.left).collect()
    }

    pub(super) fn height(&self) -> f64 {
        let lines = self.0.iter().map(|stack| stack.lines.len()).max();
        lines.map_or(0.0, |lines| LEADER + 2.0 + LINE * lines as f64)
    }

    /// Draws the labels above or below the height `y` at which their places are.
    pub(super) fn draw(&self, scene: &mut Scene, y: f64, above: bool) {
        for stack in &self.0 {
            let middle = stack.left + stack.width / 2.0;
            let edge = if above { y - LEADER } else { y + LEADER };
            for callout in stack.callouts.iter().take(MAX_LINES) {
                scene.line(vec![(callout.x, y), (middle, edge)], callout.colour, 0.5);
            }
            let top = if above { edge - LINE * stack.lines.len() as f64 } else { edge + 1.0 };
            for (i, (text, colour)) in stack.lines.iter().enumerate() {
                scene.centred((middle, top + LINE * i as f64 + 11.0), text, *colour);
            }
        }
    }
}

fn push_right(lefts: &mut [f64], stacks: &[Stack<'_>], mut free: f64) {
    for (left, stack) in lefts.iter_mut().zip(stacks) {
        *left = left.max(free);
        free = *left + stack.width + GAP;
    }
}

fn push_left(lefts: &mut [f64], stacks: &[Stack<'_>], mut free: f64) {
    for (left, stack) in lefts.iter_mut().zip(stacks).rev() {
        *left = left.min(free - stack.width);
        free = *left - GAP;
    }
}
