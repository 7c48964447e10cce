//! Opponents for tests. They can do what no rule file can: remember, idle and change plan at will.

use jamsearch_sim::engine::{Phase, Run, Stalled};
use jamsearch_sim::{Policy, Scalar, input::Source};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Move, Opponent, Plan, volume};

/// Idle for a while, then start packets of one size back to back.
#[derive(Clone, Debug)]
pub(crate) struct ScriptedRun<N> {
    pub(crate) idle: N,
    pub(crate) size: usize,
    pub(crate) count: N,
}

/// One packet of each of these sizes, without idling.
pub(crate) fn one_each<N: Scalar>(sizes: impl IntoIterator<Item = usize>) -> Vec<ScriptedRun<N>> {
    sizes.into_iter().map(|size| ScriptedRun { idle: N::zero(), size, count: N::one() }).collect()
}

/// For how many blocks a plan is kept, at most.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Keep {
    Blocks(i32),
    /// Until one block before the adversary runs out of the size that it is sending.
    AlmostToTheEnd,
    ToTheEnd,
}

/// What an opponent knows at a fault.
pub(crate) struct Knowledge<N> {
    pub(crate) pending: Vec<N>,
    /// The adversary's pending packets, which an algorithm that knows the strategy can work out.
    pub(crate) stock: Vec<N>,
}

/// Runs with their start times.
type TimedRuns<N> = Vec<(N, Run<N>)>;

pub(crate) struct Scripted<N, F> {
    sizes: Vec<N>,
    released: N,
    known: Knowledge<N>,
    script: F,
    /// The plan at this fault.
    chosen: Option<(TimedRuns<N>, Keep)>,
}

impl<N: Scalar, F: FnMut(&Knowledge<N>) -> (Vec<ScriptedRun<N>>, Keep)> Scripted<N, F> {
    pub(crate) fn new(sizes: &[N], counts: &[N], script: F) -> Self {
        let known = Knowledge { pending: counts.to_vec(), stock: counts.to_vec() };
        Self { sizes: sizes.to_vec(), released: volume(sizes, counts), known, script, chosen: None }
    }

    /// Asks the script once at each fault, and leaves out the packets that are not pending.
    fn choose(&mut self) -> (TimedRuns<N>, Keep) {
        let chosen = self.chosen.get_or_insert_with(|| {
            let (steps, keep) = (self.script)(&self.known);
            let mut left = self.known.pending.clone();
            let mut now = N::zero();
            let mut runs = Vec::new();
            for ScriptedRun { idle, size, count } in steps {
                let count = count.min(left[size].clone());
                left[size] = left[size].minus(&count);
                let start = now.plus(&idle);
                now = start.plus(&self.sizes[size].times(&count));
                runs.extend((count > N::zero()).then_some((start, Run { size, count })));
            }
            (runs, keep)
        });
        chosen.clone()
    }
}

impl<N: Scalar, F: FnMut(&Knowledge<N>) -> (Vec<ScriptedRun<N>>, Keep)> Opponent<N>
    for Scripted<N, F>
{
    fn plan(&mut self, horizon: &N) -> Result<Plan<N>, Stalled> {
        let begun = self.choose().0.into_iter().filter(|(start, _)| start < horizon);
        let phase = |(start, run)| Phase { start, runs: vec![run], jammed: None, repeat: N::one() };
        Ok(Plan::new(&self.sizes, &begun.map(phase).collect::<Vec<_>>()))
    }

    fn blocks(&mut self, block: &Move<N>, limit: &N) -> Result<(N, Vec<N>), Stalled> {
        let (runs, keep) = self.choose();
        let mut completed = vec![N::zero(); self.sizes.len()];
        let mut spare = self.known.pending.clone();
        for (start, Run { size, count }) in runs {
            spare[size] = spare[size].minus(&count);
            let fit = block.length.minus(&start).over_floor(&self.sizes[size]);
            completed[size] = completed[size].plus(&fit.clamp(N::zero(), count));
        }
        let wanted = match keep {
            Keep::Blocks(blocks) => N::int(blocks).min(limit.clone()),
            Keep::AlmostToTheEnd => limit.minus(&N::one()).max(N::one()),
            Keep::ToTheEnd => limit.clone(),
        };
        let used = spare.iter().zip(&completed).filter(|(_, each)| **each > N::zero());
        let times =
            used.map(|(spare, each)| spare.over_floor(each).plus(&N::one())).fold(wanted, N::min);
        let Knowledge { pending, stock } = &mut self.known;
        for (pending, each) in pending.iter_mut().zip(&completed) {
            *pending = pending.minus(&each.times(&times));
        }
        stock[block.size] = stock[block.size].minus(&block.count.times(&times));
        self.chosen = None;
        Ok((times, completed))
    }

    fn total(&self) -> N {
        self.released.minus(&volume(&self.sizes, &self.known.pending))
    }
}

/// An opponent that runs every block, as the oracle for taking repeated blocks in one step.
pub(crate) struct OneByOne<O>(pub(crate) O);

impl<N: Scalar, O: Opponent<N>> Opponent<N> for OneByOne<O> {
    fn plan(&mut self, horizon: &N) -> Result<Plan<N>, Stalled> {
        self.0.plan(horizon)
    }

    fn blocks(&mut self, block: &Move<N>, _: &N) -> Result<(N, Vec<N>), Stalled> {
        self.0.blocks(block, &N::one())
    }

    fn total(&self) -> N {
        self.0.total()
    }
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Plans for any list of sizes. Half of them climb through the sizes with a few changes, since
/// only such plans get far against either strategy.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    climbs: bool,
    /// The place in the plan, the idle time in smallest sizes, the size and the count.
    changes: Vec<(usize, i32, usize, i32)>,
    keep: Keep,
}

impl Sketch {
    /// The last is kept to the end, so that every game is short.
    pub(crate) fn several() -> impl Strategy<Value = Vec<Self>> {
        let keep = prop_oneof![
            (1..4).prop_map(Keep::Blocks),
            Just(Keep::AlmostToTheEnd),
            Just(Keep::ToTheEnd)
        ];
        let change = (0..99usize, prop_oneof![Just(0), 0..8], 0..99usize, 0..4);
        let sketch = (any::<bool>(), prop::collection::vec(change, 0..4), keep)
            .prop_map(|(climbs, changes, keep)| Self { climbs, changes, keep });
        prop::collection::vec(sketch, 1..12).prop_map(|mut sketches| {
            sketches.last_mut().unwrap().keep = Keep::ToTheEnd;
            sketches
        })
    }

    /// Takes the sketches in turn. A climbing plan opens with `filler` of the smallest size.
    pub(crate) fn opponent<N: Scalar>(
        sketches: Vec<Self>,
        sizes: &[N],
        counts: &[N],
        filler: N,
    ) -> impl Opponent<N> + use<N> {
        let n = sizes.len();
        let smallest = sizes[0].clone();
        let mut turns = sketches.into_iter().cycle();
        Scripted::new(sizes, counts, move |_: &Knowledge<N>| {
            let sketch = turns.next().unwrap();
            let mut steps: Vec<ScriptedRun<N>> = one_each(0..if sketch.climbs { n } else { 0 });
            for step in steps.iter_mut().take(1) {
                step.count = filler.clone();
            }
            for (place, idle, size, count) in sketch.changes {
                let step = ScriptedRun {
                    idle: smallest.times(&N::int(idle)),
                    size: size % n,
                    count: N::int(count),
                };
                match place % (2 * steps.len() + 1) {
                    at if at < steps.len() => steps[at] = step,
                    at => steps.insert(at - steps.len(), step),
                }
            }
            (steps, sketch.keep)
        })
    }
}

/// Rule files, among them ones that idle, open a phase at every packet, or change as packets go.
pub(crate) fn policies() -> impl Strategy<Value = Policy> {
    const ON_PENDING: &[&str] = &[
        "smaller_pending < size",
        "smaller_pending < 9 * size",
        "smaller_pending > 5",
        "size <= 1",
        "size >= 1",
        "size > 2",
    ];
    const ON_WORK: &[&str] = &[
        "size <= phase_work",
        "size <= 3/4 * phase_work",
        "size <= 2 * phase_work",
        "size divides phase_work",
        "smaller_pending < 7 * phase_work",
        "phase_work < 3",
    ];
    let rule = |conditions: Vec<&'static str>| {
        (
            prop::sample::select(&["largest", "smallest"][..]),
            prop::sample::subsequence(conditions, 0..3),
        )
            .prop_map(|(pick, conditions)| format!("pick = {pick:?}\nwhere = {conditions:?}"))
    };
    (rule(ON_PENDING.to_vec()), rule([ON_PENDING, ON_WORK].concat()))
        .prop_map(|(first, next)| policy(&first, &next))
}

/// Lists of rules whose plans change with their registers, the total work and the pending totals.
pub(crate) fn lists() -> impl Strategy<Value = Policy> {
    const RULES: &[&str] = &[
        "{pick = 'wait', where = ['total_work > 9', 'work > 2']}",
        "{pick = 'note', where = 'work == 0', set = 'x = 12 - total_work'}",
        "{pick = 'note', where = 'work == 0', set = 'x = all_pending / 20'}",
        "{pick = 'smallest', where = 'work < x'}",
        "{pick = 'smallest', where = 'total_work < 7'}",
        "{pick = 'largest', where = '2 divides total_work'}",
        "{pick = 'largest', where = ['size divides total_work', 'size <= work']}",
        "{pick = 'largest', where = 'pending(size) > 10', set = 'x = work + 2 * size'}",
        "{pick = 'smallest', where = 'all_pending > 30'}",
    ];
    let last = prop::sample::select(&["largest", "smallest"][..]);
    (prop::sample::subsequence(RULES, 1..5), last).prop_map(|(rules, last)| {
        let text = format!("registers = 'x'\nrules = [{}, {{pick = {last:?}}}]", rules.join(", "));
        Policy::read(&Source::new("test", text)).unwrap()
    })
}

pub(crate) fn policy(first: &str, next: &str) -> Policy {
    let text = format!("name = \"test\"\n[first]\n{first}\n[next]\n{next}\n");
    Policy::read(&Source::new("test", text)).unwrap()
}
