//! Asks the policy what it would do with a context's packets, and with one more.

use super::{Context, Filler, Setting, Whole};

/// The policy with a context pending. Only a stock of filler ever runs low.
pub(super) struct Player<'a, N> {
    setting: &'a Setting<N>,
    pending: Vec<(N, N)>,
    /// The stock of filler at a fault, if it is limited.
    pub(super) stock: Option<N>,
}

/// The policy's choice at a node.
pub(super) struct Start<N> {
    pub(super) size: N,
    /// The phase's work before it: 0 if it opens a phase.
    pub(super) work: N,
}

impl<'a, N: Whole> Player<'a, N> {
    pub(super) fn new(setting: &'a Setting<N>, context: &Context) -> Self {
        let topped_up =
            setting.leads.iter().chain(context.filler(&setting.table).map(|_| &setting.filler));
        let mut pending: Vec<(N, N)> =
            topped_up.map(|size| (size.clone(), setting.plenty.over_ceil(size))).collect();
        pending.extend(context.blocker.iter().map(|size| (N::from_integer(size), N::one())));
        pending.sort();
        let stock = match &context.filler {
            Filler::Stock(count) => Some(N::from_integer(count)),
            _ => None,
        };
        Self { setting, pending, stock }
    }

    /// Says how much is left of a stock of filler.
    pub(super) fn restock(&mut self, left: &N) {
        let filler = self.pending.iter_mut().find(|(size, _)| *size == self.setting.filler);
        if let (Some(_), Some((_, count))) = (&self.stock, filler) {
            *count = left.clone();
        }
    }

    /// Asks a question with one more packet pending.
    #[inline]
    pub(super) fn with<T>(&mut self, size: &N, ask: impl FnOnce(&mut Self) -> T) -> T {
        let at = self.pending.iter().take_while(|(other, _)| other < size).count();
        let known = self.pending.get(at).is_some_and(|(other, _)| other == size);
        if !known {
            self.pending.insert(at, (size.clone(), N::zero()));
        }
        self.pending[at].1 = self.pending[at].1.plus(&N::one());
        let answer = ask(self);
        self.pending[at].1 = self.pending[at].1.minus(&N::one());
        if !known {
            self.pending.remove(at);
        }
        answer
    }

    /// What the policy starts after `work` in the phase, which is 0 at a fault.
    #[inline]
    pub(super) fn start(&self, work: &N) -> Option<Start<N>> {
        let rules = &self.setting.rules;
        let start = |i: usize, work| Start { size: self.pending[i].0.clone(), work };
        let going_on =
            (*work > N::zero()).then(|| rules.next.choose(&self.pending, work)).flatten();
        match going_on {
            Some(i) => Some(start(i, work.clone())),
            None => rules.first.choose(&self.pending, &N::zero()).map(|i| start(i, N::zero())),
        }
    }

    /// The phase's work before a released packet, if the policy would start it at once.
    #[inline]
    pub(super) fn takes(&mut self, size: &N, work: &N) -> Option<N> {
        self.with(size, |player| player.start(work))
            .filter(|start| start.size == *size)
            .map(|start| start.work)
    }

    /// How many packets of one size, up to `limit`, surely go on with the phase from `work`.
    pub(super) fn run(&self, size: &N, work: &N, limit: &N) -> N {
        let run = self.setting.rules.next.run(&self.pending, work, limit);
        run.filter(|(i, _)| self.pending[*i].0 == *size).map_or_else(N::zero, |(_, count)| count)
    }

    /// Whether the policy completes just these runs from a fault on. Returns the phase's work.
    pub(super) fn follows(&mut self, runs: &[(N, N, bool)]) -> Option<N> {
        /// Short phases are followed one at a time, and only so far.
        const PATIENCE: usize = 64;
        let (mut work, mut stock) = (N::zero(), self.stock.clone().unwrap_or_else(N::zero));
        self.restock(&stock);
        for (size, count, released) in runs {
            if *released {
                work = self.takes(size, &work)?.plus(size);
                continue;
            }
            let mut left = count.clone();
            for _ in 0..PATIENCE {
                let start = self.start(&work).filter(|start| start.size == *size)?;
                let count =
                    if start.work == N::zero() { N::one() } else { self.run(size, &work, &left) };
                work = start.work.plus(&size.times(&count));
                left = left.minus(&count);
                if *size == self.setting.filler {
                    stock = stock.minus(&count);
                    self.restock(&stock);
                }
                if left == N::zero() {
                    break;
                }
            }
            if left > N::zero() {
                return None;
            }
        }
        Some(work)
    }
}
