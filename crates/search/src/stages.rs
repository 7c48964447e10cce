//! Writes a plan out as a counterexample. The exact replay of that decides its ratio.
//!
//! A plan says nothing of how one stage's context gives way to the next. What is left over does no
//! harm against many policies, so the plainest set-up is tried first.

use jamsearch_check::counterexample::{self as file, Counterexample, Packets, Release, Stage};
use jamsearch_check::{Linear, Ratio};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

use crate::job::Job;
use crate::plan::{Block, Cycle, Filler, Plan, Tally, tally, tally_once};
use crate::table::plenty;

/// A replay that needs more has left the plan, and would be slow for everyone who checks it.
const STEPS_PER_STAGE: u64 = 2_000;

#[derive(Clone, Copy, PartialEq)]
enum SetUp {
    /// One stage releases every context.
    AtTheStart,
    /// Each stage's context is released before it.
    BeforeEach,
    /// And after it, the policy may complete the blocker and any filler that is in the way.
    Cleared,
}

/// The best counterexample that a plan gives, if its ratio is above 1. Its claim is what the replay
/// found.
pub(crate) fn counterexample(job: &Job<'_>, plan: &Plan) -> Option<Counterexample> {
    let promised = plan.ratio(job.speed);
    let largest = plan.blocks().map(|(block, _)| block.work()).chain(plan.sizes()).max()?;
    let mut best: Option<Counterexample> = None;
    for stock in [largest.clone(), plenty(job.policy, &plan.roles.unit, &largest)] {
        for set_up in [SetUp::AtTheStart, SetUp::BeforeEach, SetUp::Cleared] {
            let stages = Writer { job, plan, stock: &stock, set_up, stages: Vec::new() }.write();
            let mut claim = Counterexample {
                policy: job.policy.clone(),
                speed: job.speed.clone(),
                ratio: Ratio::ONE,
                stages,
            };
            let Ok(proof) = claim.replay_within(STEPS_PER_STAGE * claim.stages.len() as u64) else {
                continue;
            };
            if !job.class.contains(&proof.sizes)
                || proof.ratio <= *best.as_ref().map_or(&Ratio::ONE, |best| &best.ratio)
            {
                continue;
            }
            claim.ratio = proof.ratio;
            if claim.ratio >= promised {
                return Some(claim);
            }
            best = Some(claim);
        }
    }
    best
}

struct Writer<'a> {
    job: &'a Job<'a>,
    plan: &'a Plan,
    /// The total size kept pending of the filler and of each lead.
    stock: &'a Integer,
    set_up: SetUp,
    stages: Vec<Stage>,
}

fn for_each_n(times: Integer) -> Linear {
    Linear { slope: times.into(), offset: Rational::ZERO }
}

impl Writer<'_> {
    fn write(mut self) -> Vec<Stage> {
        let Plan { roles, stages } = self.plan;
        let stocked = |size: &Integer| -> Integer { (self.stock - 1) / size + 1 };
        let mut contexts: Vec<Vec<(Integer, Integer)>> = vec![Vec::new(); stages.len()];
        contexts[0] = roles.leads.iter().map(|lead| (lead.clone(), stocked(lead))).collect();
        let mut surplus_filler = vec![Integer::ZERO; stages.len()];
        let (mut filler_held, mut blockers) = (Integer::ZERO, Vec::new());
        for (i, (cycle, _)) in stages.iter().enumerate() {
            let context = &mut contexts[if self.set_up == SetUp::AtTheStart { 0 } else { i }];
            // A block releases the filler that it uses, so only the rest must be there before.
            let wanted = match &cycle[0].context.filler {
                Filler::Stock(count) => {
                    count
                        - tally_once(&cycle[..1])
                            .remove(&roles.filler)
                            .unwrap_or_default()
                            .completed
                }
                Filler::Plenty => stocked(&roles.filler),
                Filler::None => Integer::ZERO,
            };
            if self.set_up == SetUp::Cleared && wanted < filler_held {
                surplus_filler[i] = std::mem::take(&mut filler_held);
            }
            context.extend(
                (wanted > filler_held).then(|| (roles.filler.clone(), &wanted - filler_held)),
            );
            filler_held = wanted;
            for blocker in &cycle[0].context.blockers {
                if !blockers.contains(&blocker) || self.set_up == SetUp::Cleared {
                    blockers.push(blocker);
                    context.push((blocker.clone(), Integer::ONE));
                }
            }
        }
        for (i, ((cycle, times), context)) in stages.iter().zip(contexts).enumerate() {
            self.drain(&surplus_filler[i]);
            self.release_context(context);
            self.repeat(cycle, times);
            if self.set_up == SetUp::Cleared && i + 1 < stages.len() {
                self.clear(&cycle[0]);
            }
        }
        for (size, Tally { completed, sent }) in tally(self.plan.blocks()).into_iter().rev() {
            // A size that has become free as the plan grew may have been sent already.
            if roles.is_free(size, self.job.speed) && completed > sent {
                self.send_free(size, completed - sent);
            }
        }
        self.stages
    }

    fn size(&self, size: &Integer) -> Rational {
        ratio(size.clone(), self.plan.roles.unit.clone())
    }

    /// The time in which the policy does this work.
    fn time(&self, work: &Integer) -> Rational {
        self.size(work) / self.job.speed
    }

    fn once(&mut self, blocks: Vec<file::Block>) {
        self.stages.push(Stage { repeat: Rational::ONE.into(), blocks });
    }

    /// A block too short for any packet.
    fn release_context(&mut self, mut packets: Vec<(Integer, Integer)>) {
        packets.sort();
        if !packets.is_empty() {
            let length = self.size(&self.plan.sizes()[0]) / (self.job.speed.floor() + 1);
            let release =
                |(size, count)| Release { at: Rational::ZERO, size: self.size(&size), count };
            let releases = packets.into_iter().map(release).collect();
            self.once(vec![file::Block { length, releases, adversary: Vec::new() }]);
        }
    }

    fn repeat(&mut self, cycle: &Cycle, times: &Integer) {
        let blocks: Vec<file::Block> = cycle.iter().map(|block| self.block(block)).collect();
        let feeds_itself = |(size, tally): (&Integer, Tally)| {
            self.plan.roles.is_traded(size, self.job.speed)
                && !tally.completed.is_zero()
                && !tally.sent.is_zero()
        };
        if tally_once(cycle).into_iter().any(feeds_itself) {
            // One round in which the adversary sends nothing puts it a round ahead.
            self.once(
                blocks
                    .iter()
                    .map(|block| file::Block { adversary: Vec::new(), ..block.clone() })
                    .collect(),
            );
        }
        self.stages.push(Stage { repeat: for_each_n(times.clone()), blocks });
    }

    fn block(&self, block: &Block) -> file::Block {
        let roles = &self.plan.roles;
        let mut releases = Vec::new();
        for (size, Tally { completed, sent }) in tally_once(std::slice::from_ref(block)) {
            let is_lead = roles.leads.contains(size);
            let count = if is_lead { completed.max(sent) } else { completed };
            if !count.is_zero() && (is_lead || block.context.filler(roles) == Some(size)) {
                releases.push(Release { at: Rational::ZERO, size: self.size(size), count });
            }
        }
        let mut work = Integer::ZERO;
        for step in block.steps.iter().chain(&block.jammed) {
            releases.extend(step.released.then(|| Release {
                at: self.time(&work),
                size: self.size(&step.size),
                count: Integer::ONE,
            }));
            work += &step.size * &step.count;
        }
        // The block holds the adversary's load, and ends after the jammed packet has started.
        let (load, started, room) =
            (self.size(&block.load()), self.time(&block.work()), self.time(&work));
        let length = if load > started {
            load
        } else {
            Rational::simplest_in(started.clone(), room.max(started + self.time(&Integer::ONE)))
        };
        let packets = |(size, count): &(Integer, Integer)| Packets {
            size: self.size(size),
            count: count.clone(),
        };
        file::Block { length, releases, adversary: block.sends.iter().map(packets).collect() }
    }

    /// The same block once more, but long enough for its blocker.
    fn clear(&mut self, block: &Block) {
        if let Some(jammed) =
            block.jammed.as_ref().filter(|step| block.context.blockers.contains(&step.size))
        {
            let length = self.time(&(block.work() + &jammed.size));
            self.once(vec![file::Block { length, adversary: Vec::new(), ..self.block(block) }]);
        }
    }

    /// Blocks too short for a lead, enough for the policy to complete this much filler if it will.
    fn drain(&mut self, filler: &Integer) {
        let roles = &self.plan.roles;
        let each = (&roles.leads[0] - 1) / &roles.filler;
        if !filler.is_zero() && each > Integer::ZERO {
            let block = file::Block {
                length: self.time(&(&each * &roles.filler)),
                releases: Vec::new(),
                adversary: Vec::new(),
            };
            self.stages.push(Stage {
                repeat: Rational::from(filler / each + 1).into(),
                blocks: vec![block],
            });
        }
    }

    /// Sends `count` packets for each n, in as few stages of few blocks as will do.
    fn send_free(&mut self, size: &Integer, count: Integer) {
        let most = self.job.load_in(&self.plan.roles.leads[0]) / size;
        let fewest: Integer = (&count - 1) / &most + 1;
        let even = (0..16)
            .map(|extra| &fewest + extra)
            .find(|blocks: &Integer| (&count % blocks).is_zero());
        let shares = match even {
            Some(blocks) => vec![(&count / &blocks, blocks)],
            None => vec![(most.clone(), &count / &most), (&count % &most, Integer::ONE)],
        };
        for (count, times) in shares {
            let length = self.size(&(size * &count));
            let block = file::Block {
                length,
                releases: Vec::new(),
                adversary: vec![Packets { size: self.size(size), count }],
            };
            self.stages.push(Stage { repeat: for_each_n(times), blocks: vec![block] });
        }
    }
}
