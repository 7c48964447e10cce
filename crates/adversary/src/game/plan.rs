//! A **plan**: the packets that an algorithm would start if no fault came, looked up by size. Equal
//! phases stay folded, and every answer is as if they were written out.

use jamsearch_sim::Scalar;
use jamsearch_sim::engine::Phase;

/// `count` packets back to back from `start`, and the same again every `period`, `repeat` times in all.
struct Burst<N> {
    start: N,
    count: N,
    period: N,
    repeat: N,
}

pub(crate) struct Plan<N> {
    /// Each size, with its bursts in order of time.
    bursts: Vec<(N, Vec<Burst<N>>)>,
    /// When the first packet of each size or a larger one starts.
    first_from: Vec<Option<N>>,
}

impl<N: Scalar> Plan<N> {
    pub(crate) fn new(sizes: &[N], phases: &[Phase<N>]) -> Self {
        let mut bursts: Vec<_> = sizes.iter().map(|size| (size.clone(), Vec::new())).collect();
        for phase in phases {
            let completed = phase.runs.iter().map(|run| (run.size, run.count.clone()));
            let runs = completed.chain(phase.jammed.map(|size| (size, N::one())));
            let after =
                |start: &N, (size, count): &(usize, N)| start.plus(&sizes[*size].times(count));
            let period = runs.clone().fold(N::zero(), |sum, run| after(&sum, &run));
            let mut now = phase.start.clone();
            for run in runs {
                let end = after(&now, &run);
                let start = std::mem::replace(&mut now, end);
                let period = period.clone();
                let repeat = phase.repeat.clone();
                bursts[run.0].1.push(Burst { start, count: run.1, period, repeat });
            }
        }
        let mut plan = Self { bursts, first_from: vec![None; sizes.len() + 1] };
        for size in (0..sizes.len()).rev() {
            let firsts = plan.first(size).into_iter().chain(plan.first_from(size + 1));
            plan.first_from[size] = firsts.min().cloned();
        }
        plan
    }

    /// When the first packet of a size starts.
    pub(crate) fn first(&self, size: usize) -> Option<&N> {
        self.bursts[size].1.first().map(|burst| &burst.start)
    }

    /// When the first packet of this size or a larger one starts.
    pub(crate) fn first_from(&self, size: usize) -> Option<&N> {
        self.first_from[size].as_ref()
    }

    /// The total size of the packets of one size that start before `end`.
    pub(crate) fn started(&self, size: usize, end: &N) -> N {
        let (size, bursts) = &self.bursts[size];
        let mut packets = N::zero();
        for burst in bursts.iter().take_while(|burst| burst.start < *end) {
            let room = end.minus(&burst.start);
            let whole = room.over_ceil(&burst.period).min(burst.repeat.clone()).minus(&N::one());
            let in_last = room.minus(&whole.times(&burst.period)).over_ceil(size);
            packets =
                packets.plus(&whole.times(&burst.count)).plus(&in_last.min(burst.count.clone()));
        }
        packets.times(size)
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::engine::Run;

    use super::*;

    #[test]
    fn repeated_phases_count_as_if_written_out() {
        let runs = vec![Run { size: 0, count: 3i64 }, Run { size: 1, count: 1 }];
        let phases = [
            Phase { start: 1, runs, jammed: None, repeat: 2 },
            Phase { start: 25, runs: vec![Run { size: 0, count: 1 }], jammed: Some(2), repeat: 1 },
        ];
        let plan = Plan::new(&[2, 5, 9, 10], &phases);
        let written_out: [(i64, &[i64]); 3] =
            [(2, &[1, 3, 5, 12, 14, 16, 25]), (5, &[7, 18]), (9, &[27])];
        for (i, (size, starts)) in written_out.into_iter().enumerate() {
            assert_eq!((plan.first(i), plan.first_from(i)), (starts.first(), starts.first()));
            for end in 0..40 {
                let started = starts.iter().filter(|start| **start < end).count() as i64;
                assert_eq!(plan.started(i, &end), size * started);
            }
        }
        assert_eq!(plan.first_from(3), None);
    }
}
