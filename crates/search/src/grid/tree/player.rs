//! Asks the engine what the policy would do with a context's packets, and with one more.

use jamsearch_sim::engine::Reader;

use super::{Context, Filler, Setting, State, Whole};

/// Packets of one size that the policy starts in a row, and whether they are released just then.
#[derive(Clone)]
pub(super) struct Step<N> {
    pub(super) size: N,
    pub(super) count: N,
    pub(super) is_released: bool,
}

/// The policy with a context pending. Only a stock of filler ever runs low.
pub(super) struct Player<'a, N> {
    setting: &'a Setting<N>,
    reader: Reader<N>,
    /// Sizes in increasing order, each with its volume.
    held: Vec<(N, N)>,
    /// The stock of filler at a fault, if it is limited.
    stock: Option<N>,
    has_spares: bool,
}

impl<'a, N: Whole> Player<'a, N> {
    pub(super) fn new(setting: &'a Setting<N>, context: &Context) -> Self {
        let stock = match &context.filler {
            Filler::Stock(count) => Some(N::from_integer(count)),
            _ => None,
        };
        let reader = setting.reader.clone();
        let mut player =
            Self { setting, reader, held: Vec::new(), stock, has_spares: context.has_spares };
        let filler = context.filler(&setting.table).map(|_| &setting.filler);
        for size in setting.leads.iter().chain(filler) {
            player.add(size, &setting.plenty.over_ceil(size));
        }
        if let Some(size) = context.blocker.as_ref().map(N::from_integer) {
            player.add(&size, &player.gate(&size));
        }
        player
    }

    pub(super) fn at_fault(&self) -> State<N> {
        State { policy: self.reader.at_fault(), stock: self.stock.clone().unwrap_or_else(N::zero) }
    }

    /// How many packets of a size are pending once one is released.
    #[inline]
    pub(super) fn gate(&self, size: &N) -> N {
        if self.has_spares { self.reader.gate(size) } else { N::one() }
    }

    #[inline]
    fn position(&self, size: &N) -> Result<usize, usize> {
        let at = self.held.iter().take_while(|(other, _)| other < size).count();
        if self.held.get(at).is_some_and(|(other, _)| other == size) { Ok(at) } else { Err(at) }
    }

    fn add(&mut self, size: &N, count: &N) {
        match self.position(size) {
            Ok(at) => self.held[at].1 = self.held[at].1.plus(&size.times(count)),
            Err(at) => self.held.insert(at, (size.clone(), size.times(count))),
        }
    }

    /// Asks a question with one more packet pending, on top of its spares.
    #[inline]
    pub(super) fn with<T>(&mut self, size: &N, ask: impl FnOnce(&mut Self) -> T) -> T {
        let position = self.position(size);
        match position {
            Ok(at) => self.held[at].1 = self.held[at].1.plus(size),
            Err(at) => self.held.insert(at, (size.clone(), size.times(&self.gate(size)))),
        }
        let answer = ask(self);
        match position {
            Ok(at) => self.held[at].1 = self.held[at].1.minus(size),
            Err(at) => drop(self.held.remove(at)),
        }
        answer
    }

    #[inline]
    fn restock(&mut self, state: &State<N>) {
        if self.stock.is_some()
            && let Ok(at) = self.position(&self.setting.filler)
        {
            self.held[at].1 = self.setting.filler.times(&state.stock);
        }
    }

    #[inline]
    fn draw(&self, state: &mut State<N>, size: &N, count: &N) {
        if self.stock.is_some() && *size == self.setting.filler {
            state.stock = state.stock.minus(count);
        }
    }

    /// The size that the policy starts.
    #[inline]
    pub(super) fn start(&mut self, state: &State<N>) -> Option<N> {
        self.restock(state);
        self.reader.choose(&self.held, &state.policy).map(|at| self.held[at].0.clone())
    }

    /// Whether the policy would start a released packet at once.
    #[inline]
    pub(super) fn takes(&mut self, size: &N, state: &State<N>) -> bool {
        self.with(size, |player| player.start(state)).as_ref() == Some(size)
    }

    /// Moves a state past the packet that the policy was last seen to start.
    #[inline]
    pub(super) fn complete(&self, state: &mut State<N>, size: &N) {
        self.reader.complete(&mut state.policy, size);
        self.draw(state, size, &N::one());
    }

    /// A size above which the policy starts no released packet.
    pub(super) fn size_limit(&mut self, state: &State<N>) -> N {
        self.restock(state);
        self.reader.size_limit(&self.held, &state.policy, &self.setting.max_blocker)
    }

    /// As [`Reader::run`].
    pub(super) fn run(&mut self, size: &N, state: &mut State<N>, limit: &N) -> (N, bool) {
        self.restock(state);
        let Ok(at) = self.position(size) else { return (N::zero(), false) };
        let (count, is_periodic) = self.reader.run(&mut self.held, at, &mut state.policy, limit);
        self.draw(state, size, &count);
        (count, is_periodic)
    }

    /// The work of a block, if the policy takes just these steps and then starts `jammed`.
    fn follows(&mut self, steps: &[Step<N>], jammed: Option<&N>) -> Option<N> {
        let mut state = self.at_fault();
        for Step { size, count, is_released } in steps {
            if *is_released && self.takes(size, &state) {
                self.complete(&mut state, size);
            } else if *is_released || self.run(size, &mut state, count).0 < *count {
                return None;
            }
        }
        (self.start(&state).as_ref() == jammed).then_some(state.policy.work)
    }

    /// The spares and the late blocker that a block needs, each with a count. They stay pending, so
    /// it is `None` unless the policy follows the block with all of them there, time after time.
    pub(super) fn extras(
        &mut self,
        steps: &[Step<N>],
        jammed: Option<&N>,
        is_late: bool,
    ) -> Option<Vec<(N, N)>> {
        let held = self.held.clone();
        let earlier_work = self.reader.earlier_work.clone();
        let released =
            steps.iter().filter(|step| step.is_released).map(|step| (&step.size, N::zero()));
        let late = if is_late { jammed } else { None };
        let mut extras = Vec::new();
        for (size, more) in released.chain(late.map(|size| (size, N::one()))) {
            let spares = match self.position(size) {
                Ok(_) => N::zero(),
                Err(_) => self.gate(size).minus(&N::one()),
            };
            let count = spares.plus(&more);
            if count > N::zero() {
                self.add(size, &count);
                extras.push((size.clone(), count));
            }
        }
        let rounds = if self.setting.carries_remainder { 3 } else { 1 };
        let repeats = (0..rounds).all(|_| {
            let Some(work) = self.follows(steps, jammed) else { return false };
            self.reader.earlier_work = self.reader.earlier_work.plus(&work);
            true
        });
        (self.held, self.reader.earlier_work) = (held, earlier_work);
        repeats.then_some(extras)
    }
}
