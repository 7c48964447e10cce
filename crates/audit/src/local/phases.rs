//! The lemmas on phases: 2.1 and 2.2 for PG, and 3.7 for PG-DIV. A phase of a folded block counts
//! once for each block that it stands for.

use jamsearch_sim::number::plain;
use jamsearch_sim::stretch::{Run, Stretch};
use jamsearch_sim::{Integer, Rational};

use crate::schedules::Schedules;
use crate::scope::Scope;
use crate::step::Step;

struct Phase<'a> {
    schedules: &'a Schedules,
    block: &'a Stretch,
    runs: &'a [Run],
    start: &'a Rational,
    end: &'a Rational,
}

fn phases(schedules: &Schedules) -> impl Iterator<Item = Phase<'_>> {
    schedules.stretches.iter().flat_map(move |block| {
        block.policy.chunk_by(|_, next| !next.opens_phase).map(move |runs| Phase {
            schedules,
            block,
            runs,
            start: &runs[0].start,
            end: &runs[runs.len() - 1].end,
        })
    })
}

fn on_phases(schedules: &Schedules, mut step: Step, test: fn(&Phase<'_>, &mut Step)) -> Step {
    for phase in phases(schedules) {
        test(&phase, &mut step);
    }
    step
}

pub(super) fn for_both(schedules: &Schedules, scope: &Scope) -> [Step; 2] {
    let proved = scope.pg || scope.div;
    let half = Step::new("half-phase", "Lemma 2.1", "over half of a phase is completed", proved);
    [no_idling(schedules, proved), on_phases(schedules, half, half_is_completed)]
}

fn no_idling(schedules: &Schedules, proved: bool) -> Step {
    let mut step =
        Step::new("no-idling", "Lemma 2.1", "no idling while a packet is pending", proved);
    for block in &schedules.stretches {
        let ends = [&block.start].into_iter().chain(block.policy.iter().map(|run| &run.end));
        let starts = block.policy.iter().map(|run| &run.start).chain([&block.end]);
        for (from, to) in ends.zip(starts).filter(|(from, to)| from < to) {
            let waiting = (0..schedules.sizes.len()).find(|&i| schedules.waits(i, from, to));
            step.test(&block.times, (from, to), waiting.is_none(), || {
                let size = plain(&schedules.sizes[waiting.unwrap_or(0)]);
                format!("it idles with size {size} pending")
            });
        }
    }
    step
}

pub(super) fn for_pg(schedules: &Schedules, scope: &Scope) -> [Step; 2] {
    let lasts = Step::new("phase-lasts", "Lemma 2.2(i)", LASTS, scope.pg);
    let claim = "while ℓ_i is pending, smaller packets total under ℓ_i + ℓ_i−1";
    let small = Step::new("small-packets", "Lemma 2.2(ii)", claim, scope.pg);
    [on_phases(schedules, lasts, lasts_long_enough), on_phases(schedules, small, few_small_packets)]
}

pub(super) fn for_div(schedules: &Schedules, scope: &Scope) -> [Step; 3] {
    let step = |id, source, claim, test| {
        on_phases(schedules, Step::new(id, source, claim, scope.div), test)
    };
    [
        step(
            "div-aligned",
            "Lemma 3.7(i)",
            "a packet's size divides the work before it",
            is_aligned,
        ),
        step(
            "div-large",
            "Lemma 3.7(ii)",
            "at a multiple of a pending ℓ_i, nothing smaller runs",
            is_large_at_multiples,
        ),
        step("div-phase-lasts", "Lemma 3.7(iii)", LASTS, lasts_long_enough),
    ]
}

const LASTS: &str = "a phase lasts as long as any size pending at its start";

impl Phase<'_> {
    /// The paper's rel(t).
    fn rel(&self, time: &Rational) -> Rational {
        (time - self.start) * &self.schedules.speed
    }

    /// The sizes pending at the start, each with the time until which it stays so in this block.
    fn pending(&self) -> impl Iterator<Item = (usize, &Rational)> {
        (0..self.schedules.sizes.len()).filter_map(|i| {
            Some((i, self.schedules.pending_until(i, self.start, &self.block.end)?))
        })
    }

    fn size(&self, i: usize) -> String {
        plain(&self.schedules.sizes[i])
    }

    fn test(&self, step: &mut Step, failure: Option<String>) {
        let holds = failure.is_none();
        step.test(&self.block.times, (self.start, self.end), holds, || failure.unwrap_or_default());
    }
}

fn half_is_completed(phase: &Phase<'_>, step: &mut Step) {
    if !phase.runs[0].jammed {
        let done = phase.schedules.work(phase.runs, (phase.start, phase.end));
        let all = phase.rel(phase.end);
        let failure = (&done + &done <= all).then(|| {
            format!("the phase completes {} and has time for {}", plain(&done), plain(&all))
        });
        phase.test(step, failure);
    }
}

fn lasts_long_enough(phase: &Phase<'_>, step: &mut Step) {
    let work = phase.rel(phase.end);
    // Without a fault the phase would have to last, so one that comes too soon excuses it.
    let room = phase.rel(&phase.block.end);
    let sizes = &phase.schedules.sizes;
    let too_large = phase.pending().find(|(i, _)| work < sizes[*i] && sizes[*i] <= room);
    let failure = too_large.map(|(i, _)| {
        format!(
            "the phase ends after work {}, with size {} pending at its start",
            plain(&work),
            phase.size(i)
        )
    });
    phase.test(step, failure);
}

fn few_small_packets(phase: &Phase<'_>, step: &mut Step) {
    let failure = phase.pending().find_map(|(i, until)| {
        if phase.end < until {
            return Some(format!("the phase ends while size {} is pending", phase.size(i)));
        }
        let smaller = phase.runs.iter().filter(|run| run.size < i);
        let small = phase.schedules.work(smaller, (phase.start, until));
        let bound = phase.schedules.with_previous(i);
        (small >= bound).then(|| {
            let size = phase.size(i);
            let small = plain(&small);
            let bound = plain(&bound);
            format!("with size {size} pending, smaller packets total {small}, not under {bound}")
        })
    });
    phase.test(step, failure);
}

fn is_aligned(phase: &Phase<'_>, step: &mut Step) {
    let off = |run: &&Run| !(phase.rel(&run.start) / &phase.schedules.sizes[run.size]).is_int();
    let failure = phase.runs.iter().find(off).map(|run| {
        format!("size {} starts after work {}", phase.size(run.size), plain(&phase.rel(&run.start)))
    });
    phase.test(step, failure);
}

fn is_large_at_multiples(phase: &Phase<'_>, step: &mut Step) {
    let Schedules { sizes, speed, .. } = phase.schedules;
    let is_pending = |i, time: &Rational| phase.schedules.pending_until(i, time, time).is_some();
    let passed_over = |i: usize, work: &Rational| {
        format!(
            "after work {} size {} is pending, and nothing as large runs",
            plain(work),
            phase.size(i)
        )
    };
    // During a run of smaller packets a size can only arrive, so the last multiple decides.
    let inside = phase.runs.iter().find_map(|run| {
        (run.size + 1..sizes.len()).find_map(|i| {
            let work = &sizes[i] * ((phase.rel(&run.end) / &sizes[i]).ceil() - Integer::ONE);
            let time = phase.start + &work / speed;
            (!work.is_zero() && time >= run.start && is_pending(i, &time))
                .then(|| passed_over(i, &work))
        })
    });
    let at_end = || {
        let work = phase.rel(phase.end);
        let runs = &phase.block.policy;
        let next = runs.get(runs.partition_point(|run| run.start < *phase.end));
        let larger = next.filter(|run| run.start == *phase.end).map_or(0, |run| run.size + 1);
        (larger..sizes.len())
            .find(|&i| {
                *phase.end < phase.block.end
                    && (&work / &sizes[i]).is_int()
                    && is_pending(i, phase.end)
            })
            .map(|i| passed_over(i, &work))
    };
    phase.test(step, inside.or_else(at_end));
}
