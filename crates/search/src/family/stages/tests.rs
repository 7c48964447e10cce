use jamsearch_sim::Policy;
use jamsearch_sim::input::Source;

use super::*;
use crate::family::mix::{CycleBlock, CycleRun, Roles};

const LEAD: i32 = 240;

/// One block, in which the adversary sends a lead. The policy completes `filler` packets of size 1 and
/// then those that it is `fed`, and is jammed on `blocker`.
fn stage(filler: i32, fed: &[i32], blocker: i32) -> (Cycle, Integer) {
    let one = |size: i32| vec![(Integer::from(size), Integer::ONE)];
    let run = |releases, size: i32, count: i32| CycleRun {
        releases,
        size: size.into(),
        count: count.into(),
    };
    let mut plentiful = vec![LEAD.into()];
    let mut steps: Vec<_> = fed.iter().map(|size| run(one(*size), *size, 1)).collect();
    if filler > 0 {
        plentiful.insert(0, Integer::ONE);
        steps.insert(0, run(Vec::new(), 1, filler));
    }
    let jammed = Some(run(Vec::new(), blocker, 1));
    let blocks = vec![CycleBlock { steps, jammed, sends: one(LEAD) }];
    (Cycle { plentiful, pending: one(blocker), blocks }, Integer::ONE)
}

#[test]
fn leftovers_of_one_stage_are_cleared_before_the_next() {
    let rules = "first = { pick = 'smallest' }\nnext = { pick = 'largest', where = 'size <= 3/2 * phase_work' }";
    let policy = Policy::read(&Source::new("test", rules)).unwrap();
    let job = Job::for_tests(&policy, "any", "2.9");
    // Stages with filler take turns with stages in which the policy would open with any filler that is left.
    let stages = vec![
        stage(159, &[238], 595),
        stage(0, &[53, 53, 53, 124], 424),
        stage(159, &[230], 583),
        stage(0, &[53, 53, 53, 157], 474),
    ];
    let mix = Mix::new(&job, &Roles { unit: Integer::ONE, leads: vec![LEAD.into()] }, stages);
    let depth = mix.sizes().pop().unwrap();
    let writer = Writer { job: &job, mix: &mix, scale: Scale::of(&job, &mix), depth: &depth };
    let [plain, cleared] = [SetUp::AtTheStart, SetUp::BeforeEach(REHEARSAL_BLOCKS.0)]
        .map(|set_up| replayed(&job, writer.write(set_up)).unwrap().ratio);
    assert!(plain < Ratio::ONE && Ratio::ONE < cleared, "{plain}, {cleared}");
    assert_eq!(cleared, mix.ratio(job.speed));
}
