//! The numbers of an explanation, before they are put into words.
//!
//! Every number that could grow with the lead is an [`Amount`], and is made by one callback, in a
//! fixed order. So two counterexamples of one pattern give stories that match number by number.

use jamsearch_check::counterexample::{self as file, StageReplay};
use jamsearch_check::{Counterexample, Linear};
use jamsearch_sim::{Integer, Rational, Scalar, engine};

use super::notation::Notation;
use crate::tuning::story::{MAX_BEHAVIOURS, MAX_SET_UP};

/// A size, a time, or a total of sizes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Amount {
    /// As in the file.
    pub(crate) value: Rational,
    /// What `value` over the lead tends to with ε. It is 0 if there is no pattern.
    pub(crate) limit: Rational,
}

impl Amount {
    pub(crate) fn fixed(value: Rational) -> Self {
        Self { value, limit: Rational::ZERO }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self { value: &self.value + &other.value, limit: &self.limit + &other.limit }
    }
}

/// `slope · n + offset`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Total {
    pub(crate) slope: Amount,
    pub(crate) offset: Amount,
}

impl Total {
    pub(crate) fn is_zero(&self) -> bool {
        self.slope.value.is_zero() && self.offset.value.is_zero()
    }

    pub(crate) fn sum<'a>(totals: impl Iterator<Item = &'a Self>) -> Self {
        totals.fold(Self::default(), |sum, total| Self {
            slope: sum.slope.plus(&total.slope),
            offset: sum.offset.plus(&total.offset),
        })
    }
}

/// How often something happens. It is kept multiplied by the grain, the size that ε stands for,
/// since it may be of the order of 1/ε.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Times(pub(crate) Total);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PacketsStory {
    pub(crate) size: Amount,
    pub(crate) total: Amount,
}

impl PacketsStory {
    pub(crate) fn count(&self) -> Rational {
        &self.total.value / &self.size.value
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Story {
    pub(crate) sizes: Vec<Amount>,
    pub(crate) stages: Vec<StageStory>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StageStory {
    pub(crate) repeat: Times,
    pub(crate) blocks: Vec<BlockStory>,
    pub(crate) adversary: Total,
    pub(crate) policy: Total,
    /// The most repetitions in which one of the blocks goes otherwise than it commonly does.
    pub(crate) exceptions: Option<Times>,
}

impl StageStory {
    /// Its block, if it runs once, releases packets only at its start, and neither side completes any.
    pub(crate) fn set_up(&self, notation: &Notation<'_>) -> Option<&BlockStory> {
        let [block] = &self.blocks[..] else { return None };
        let is_set_up = notation.is_once(&self.repeat)
            && self.policy.is_zero()
            && self.adversary.is_zero()
            && (1..=MAX_SET_UP).contains(&block.releases.len())
            && block.releases.iter().all(|(at, _)| at.value.is_zero());
        is_set_up.then_some(block)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BlockStory {
    pub(crate) length: Amount,
    /// In order of time.
    pub(crate) releases: Vec<(Amount, PacketsStory)>,
    /// What the policy does, commonest first.
    pub(crate) behaviours: Vec<BehaviourStory>,
    pub(crate) otherwise: Option<Otherwise>,
    pub(crate) adversary: Vec<PacketsStory>,
}

/// The repetitions of a block whose behaviours are not described one by one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Otherwise {
    pub(crate) times: Times,
    /// What the policy completes in all of them together.
    pub(crate) completed: Total,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BehaviourStory {
    pub(crate) times: Times,
    pub(crate) phases: Vec<PhaseStory>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PhaseStory {
    pub(crate) start: Amount,
    /// How many equal phases follow one another.
    pub(crate) repeat: Times,
    /// What each of them completes.
    pub(crate) runs: Vec<PacketsStory>,
    /// What all of them complete.
    pub(crate) work: Amount,
    /// The jammed size, and how much of it was left.
    pub(crate) jammed: Option<(Amount, Amount)>,
}

impl Story {
    /// The story of a replay for `n`, or for every large n.
    pub(super) fn read(
        claim: &Counterexample,
        replay: &[StageReplay],
        n: Option<&Integer>,
        grain: &Rational,
        make: &mut dyn FnMut(Rational) -> Amount,
    ) -> Self {
        let sizes = claim.sizes();
        let mut reader = Reader { sizes: &sizes, speed: &claim.speed, grain, make };
        let stages = claim.stages.iter().zip(replay).zip(claim.behaviours(replay));
        let stages = stages.map(|((stage, replay), behaviours)| {
            let repeat = n.map_or(stage.repeat.clone(), |n| stage.repeat.at(n).into());
            let usual = behaviours.iter().filter_map(|all| Some(&all.first()?.times)).min();
            let exceptions = usual.filter(|usual| **usual != repeat).map(|u| repeat.minus(u));
            let blocks = stage.blocks.iter().zip(&behaviours);
            StageStory {
                repeat: reader.times(&repeat),
                blocks: blocks.map(|(block, all)| reader.block(block, all)).collect(),
                adversary: reader.total(&replay.adversary),
                policy: reader.total(&replay.algorithm),
                exceptions: exceptions.map(|times| reader.times(&times)),
            }
        });
        let stages = stages.collect();
        Self { sizes: sizes.iter().map(|size| reader.amount(size)).collect(), stages }
    }

    /// For the adversary and for the policy, what the stages add to its total for each n.
    pub(crate) fn growth(&self) -> [Vec<&Amount>; 2] {
        let sides: [fn(&StageStory) -> &Total; 2] =
            [|stage| &stage.adversary, |stage| &stage.policy];
        sides.map(|side| {
            let slopes = self.stages.iter().map(|stage| &side(stage).slope);
            slopes.filter(|slope| !slope.value.is_zero()).collect()
        })
    }
}

struct Reader<'a> {
    sizes: &'a [Rational],
    speed: &'a Rational,
    grain: &'a Rational,
    make: &'a mut dyn FnMut(Rational) -> Amount,
}

impl Reader<'_> {
    fn amount(&mut self, value: &Rational) -> Amount {
        (self.make)(value.clone())
    }

    fn total(&mut self, value: &Linear) -> Total {
        Total { slope: self.amount(&value.slope), offset: self.amount(&value.offset) }
    }

    fn times(&mut self, count: &Linear) -> Times {
        Times(self.total(&count.times(&self.grain.clone().into())))
    }

    fn packets(&mut self, size: &Rational, count: impl Into<Rational>) -> PacketsStory {
        PacketsStory { size: self.amount(size), total: self.amount(&(size * count.into())) }
    }

    fn block(&mut self, block: &file::Block, behaviours: &[file::Behaviour]) -> BlockStory {
        let mut releases: Vec<_> = block.releases.iter().filter(|r| !r.count.is_zero()).collect();
        releases.sort_by_key(|release| &release.at);
        // What happens a bounded number of times has no part in the ratio of a growing stage.
        let growing = behaviours.iter().filter(|one| !one.times.slope.is_zero()).count();
        let told = if growing > 0 { growing } else { behaviours.len() }.min(MAX_BEHAVIOURS);
        let (told, untold) = behaviours.split_at(told);
        BlockStory {
            length: self.amount(&block.length),
            releases: (releases.into_iter())
                .map(|r| (self.amount(&r.at), self.packets(&r.size, r.count.clone())))
                .collect(),
            behaviours: told.iter().map(|one| self.behaviour(one, &block.length)).collect(),
            otherwise: self.otherwise(untold),
            adversary: (block.adversary.iter())
                .map(|sent| self.packets(&sent.size, sent.count.clone()))
                .collect(),
        }
    }

    fn otherwise(&mut self, behaviours: &[file::Behaviour]) -> Option<Otherwise> {
        if behaviours.is_empty() {
            return None;
        }
        let mut times = Linear::zero();
        let mut completed = Linear::zero();
        for behaviour in behaviours {
            times = times.plus(&behaviour.times);
            for phase in &behaviour.phases {
                let work = self.work(phase) * &phase.repeat;
                completed = completed.plus(&behaviour.times.times(&work.into()));
            }
        }
        Some(Otherwise { times: self.times(&times), completed: self.total(&completed) })
    }

    /// What one repetition of a phase completes.
    fn work(&self, phase: &engine::Phase<Rational>) -> Rational {
        phase.runs.iter().fold(Rational::ZERO, |sum, run| sum + &self.sizes[run.size] * &run.count)
    }

    fn behaviour(&mut self, behaviour: &file::Behaviour, fault: &Rational) -> BehaviourStory {
        let phases = behaviour.phases.iter().map(|phase| self.phase(phase, fault)).collect();
        BehaviourStory { times: self.times(&behaviour.times), phases }
    }

    fn phase(&mut self, phase: &engine::Phase<Rational>, fault: &Rational) -> PhaseStory {
        let sizes = self.sizes;
        let runs = phase.runs.iter().map(|run| (&sizes[run.size], &run.count));
        let work = self.work(phase);
        let room_left = (fault - &phase.start) * self.speed - &work;
        PhaseStory {
            start: self.amount(&phase.start),
            repeat: self.times(&phase.repeat.clone().into()),
            runs: runs.map(|(size, count)| self.packets(size, count.clone())).collect(),
            work: self.amount(&(work * &phase.repeat)),
            jammed: (phase.jammed.map(|size| &sizes[size]))
                .map(|size| (self.amount(size), self.amount(&(size - room_left)))),
        }
    }
}
