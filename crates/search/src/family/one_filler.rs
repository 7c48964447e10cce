//! Tidies the pattern that is reported: tiny packets give way to as much work in its smallest size.
//!
//! A grid may feed the policy 9 + 17 where 26 packets of size 1 would do. Both vanish in the limit,
//! but each further size is one more stage for a reader.

use jamsearch_sim::Integer;

use crate::family::mix::{Cycle, CycleBlock, CycleRun, Mix, Packets};
use crate::family::polish::{Polished, polish};
use crate::job::Job;

/// The pattern with one tiny size, if it has several and keeps its limit without the others.
pub(crate) fn with_one_filler(job: &Job<'_>, pattern: &Polished) -> Option<Polished> {
    // The tiny sizes are those that do not grow. After this many steps, the rest are above `largest`.
    let largest = pattern.mix.sizes().pop()?;
    let mut tiny = pattern.grown(&largest).sizes();
    tiny.retain(|size| *size <= largest);
    let (filler, others) = tiny.split_first()?;
    if others.is_empty() {
        return None;
    }
    let merger = Merger { filler, others };
    let stage = |(cycle, times): &(Cycle, Integer)| Some((merger.cycle(cycle)?, times.clone()));
    let stages = pattern.mix.stages.iter().map(stage).collect::<Option<_>>()?;
    let tidy = polish(job, Mix { stages, ..pattern.mix.clone() }, 1..=1);
    (tidy.limit == pattern.limit).then_some(tidy)
}

struct Merger<'a> {
    filler: &'a Integer,
    /// The tiny sizes that go.
    others: &'a [Integer],
}

impl Merger<'_> {
    fn without_others(&self, packets: &Packets) -> Packets {
        packets.iter().filter(|(size, _)| !self.others.contains(size)).cloned().collect()
    }

    fn cycle(&self, cycle: &Cycle) -> Option<Cycle> {
        let mut plentiful = cycle.plentiful.clone();
        plentiful.retain(|size| !self.others.contains(size));
        let blocks = cycle.blocks.iter().map(|block| self.block(block)).collect::<Option<_>>()?;
        Some(Cycle { plentiful, pending: self.without_others(&cycle.pending), blocks })
    }

    fn block(&self, block: &CycleBlock) -> Option<CycleBlock> {
        let mut steps: Vec<CycleRun> = Vec::new();
        for step in &block.steps {
            let step = self.run(step)?;
            match steps.last_mut() {
                Some(last)
                    if last.size == *self.filler
                        && step.size == *self.filler
                        && step.releases.is_empty() =>
                {
                    last.count += step.count;
                }
                _ => steps.push(step),
            }
        }
        Some(CycleBlock {
            steps,
            jammed: block.jammed.clone(),
            sends: self.without_others(&block.sends),
        })
    }

    /// `None` if the run's work is no multiple of the filler.
    fn run(&self, run: &CycleRun) -> Option<CycleRun> {
        let size = if self.others.contains(&run.size) { self.filler } else { &run.size };
        let work = &run.size * &run.count;
        let releases = self.without_others(&run.releases);
        (&work % size).is_zero().then(|| CycleRun {
            releases,
            size: size.clone(),
            count: work / size,
        })
    }
}
