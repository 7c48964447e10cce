//! The paper's four hard instances for its own algorithms, as counterexamples.
//!
//! The paper releases a number of packets that grows with n at time 0. A counterexample releases
//! a fixed number in each block, so a first stage piles them up in n blocks that are too short for
//! any packet. The policy then stands exactly where it would at the paper's time 0.

use dashu_base::SquareRoot;
use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::{Counterexample, Linear, Ratio};
use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Integer, Policy, Rational};

use crate::{Error, int};

/// One of the paper's hard instances.
///
/// ```
/// use jamsearch_adversary::Example;
/// use jamsearch_sim::Policy;
///
/// let pg = Policy::built_in("pg").unwrap();
/// let claim = Example::FourOverS.counterexample(&pg, &3.into(), &100.into())?;
/// assert_eq!(claim.check()?.ratio.to_string(), "199/151");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Example {
    /// 1 + 2/s below speed 2, on sizes 1, 2 and 4/s − ε. The scale is 1/ε.
    BelowTwo,
    /// 4/s for speeds from 2 to below 4, on sizes 1, x, y and z. The scale is y.
    FourOverS,
    /// 4/3 below speed 2.5, on sizes 1, ℓ and 2ℓ. The scale is ℓ.
    Divisible,
    /// 2 below speed 2, on sizes 1 and ℓ. The scale is ℓ, and ε is 1/ℓ.
    TwoSizes,
}

/// What tells the instances apart. Each has n equal blocks, and then blocks of length 1 in which
/// the adversary sends the packets of size 1.
struct Layout {
    /// The size of a single packet released at the start.
    blocker: Option<Rational>,
    /// The packets of size 1 for each of the n blocks.
    ones: Integer,
    /// The size that the adversary sends in each, of which there are n.
    lead: Rational,
    /// Whether those two are all released at the start, or block by block.
    up_front: bool,
    /// A size that arrives in each block just as the policy has sent its ones.
    bait: Option<Rational>,
    length: Rational,
    /// The paper's count of what the policy completes for each block.
    policy_total: Rational,
}

impl Example {
    /// All four, in the paper's order.
    pub const ALL: &[Self] = &[Self::BelowTwo, Self::FourOverS, Self::Divisible, Self::TwoSizes];

    /// A short name, fit for a file.
    pub fn name(self) -> &'static str {
        match self {
            Self::BelowTwo => "below-two",
            Self::FourOverS => "four-over-s",
            Self::Divisible => "divisible",
            Self::TwoSizes => "two-sizes",
        }
    }

    /// The built-in policies that the paper aims it at.
    pub fn policies(self) -> &'static [&'static str] {
        match self {
            Self::FourOverS => &["pg", "laf"],
            Self::TwoSizes => &["pg", "pg-div"],
            Self::BelowTwo | Self::Divisible => &["pg"],
        }
    }

    /// The paper's bound as a formula and as a value, if it claims one at this speed. The
    /// instance's ratio tends to it as the scale grows.
    pub fn bound(self, speed: &Rational) -> Option<(&'static str, Rational)> {
        let within = |from: i32, below: Rational| *speed >= from.into() && *speed < below;
        match self {
            Self::BelowTwo => within(1, 2.into()).then(|| ("1+2/s", int(2) / speed + int(1))),
            Self::FourOverS => within(2, 4.into()).then(|| ("4/s", int(4) / speed)),
            Self::Divisible => within(1, ratio(5, 2)).then(|| ("4/3", ratio(4, 3))),
            Self::TwoSizes => within(1, 2.into()).then(|| ("2", 2.into())),
        }
    }

    /// The least scale at which the instance is as the paper describes it.
    ///
    /// # Errors
    ///
    /// If the paper has no such instance at this speed.
    pub fn least_scale(self, speed: &Rational) -> Result<Integer, Error> {
        if self.bound(speed).is_none() {
            let name = self.name();
            let speed = plain(speed);
            return Err(Error::BadParameter(format!(
                "the paper has no {name} instance at speed {speed}"
            )));
        }
        let above = |value: Rational| value.floor() + Integer::ONE;
        Ok(match self {
            // 4/s − ε > 2.
            Self::BelowTwo => above(speed / (int(4) - speed * int(2))),
            // x ≤ y − 1. Then y is too long for a block of length 1, too.
            Self::FourOverS => (int(6) / (int(4) - speed)).ceil(),
            // s < 5/2 − 1/(2ℓ), and ℓ is too long for a block of length 1.
            Self::Divisible => above(int(1) / (int(5) - speed * int(2))).max(above(speed.clone())),
            // ℓ ≥ ε/(2 − s), and ℓ ≥ s + ε.
            Self::TwoSizes => {
                let meets = |l: &Integer| {
                    (int(2) - speed) * l * l >= 1.into() && speed * l + int(1) <= l.pow(2).into()
                };
                let mut scale = (int(1) / (int(2) - speed)).floor().sqrt().into();
                while !meets(&scale) {
                    scale += 1;
                }
                scale
            }
        })
    }

    /// The instance, claiming the ratio that the paper computes for this scale.
    ///
    /// # Errors
    ///
    /// As [`Example::least_scale`], and if the scale is below that.
    pub fn counterexample(
        self,
        policy: &Policy,
        speed: &Rational,
        scale: &Integer,
    ) -> Result<Counterexample, Error> {
        let least = self.least_scale(speed)?;
        if *scale < least {
            let name = self.name();
            let speed = plain(speed);
            let cause =
                format!("at speed {speed} the {name} instance needs a scale of {least} or more");
            return Err(Error::BadParameter(cause));
        }
        let layout = self.layout(speed, scale);
        Ok(Counterexample {
            policy: policy.clone(),
            speed: speed.clone(),
            ratio: Ratio::Finite((&layout.lead + &layout.ones) / &layout.policy_total),
            stages: layout.stages(speed),
        })
    }

    fn layout(self, speed: &Rational, scale: &Integer) -> Layout {
        let size = Rational::from(scale.clone());
        let stocked = |ones: Integer, lead: Rational, bait: Option<Rational>, blocker| Layout {
            policy_total: bait.clone().unwrap_or_default() + &ones,
            length: lead.clone(),
            up_front: true,
            blocker,
            ones,
            lead,
            bait,
        };
        match self {
            Self::BelowTwo => {
                stocked(2.into(), int(4) / speed - int(1) / size, None, Some(2.into()))
            }
            Self::FourOverS => {
                let x = &size * (speed - int(2)) / int(2) + int(2);
                let z = &x + &size - int(1);
                stocked(scale - 1, size, Some(x), Some(z))
            }
            Self::Divisible => stocked(scale * 2 - 1, &size * int(2), Some(size), None),
            Self::TwoSizes => Layout {
                length: (&size * int(2) - int(1) / &size) / speed,
                up_front: false,
                ..stocked(scale.clone(), size, None, None)
            },
        }
    }
}

impl Layout {
    fn stages(&self, speed: &Rational) -> Vec<Stage> {
        let release =
            |at: Rational, size: &Rational, count| Release { at, size: size.clone(), count };
        let at_start = |size, count| release(Rational::ZERO, size, count);
        let stage = |repeat, length, releases, sent: Option<&Rational>| {
            let packet = |size: &Rational| Packets { size: size.clone(), count: Integer::ONE };
            let adversary = sent.map(packet).into_iter().collect();
            Stage { repeat, blocks: vec![Block { length, releases, adversary }] }
        };
        let n_times =
            |slope: &Integer| Linear { slope: slope.clone().into(), offset: Rational::ZERO };
        // No packet is below 1 and no speed reaches 4, so nothing is completed in an instant.
        let one = Rational::ONE;
        let n = n_times(&Integer::ONE);
        let instant = ratio(1, 10);

        let mut stages = Vec::new();
        if let Some(blocker) = &self.blocker {
            let releases = vec![at_start(blocker, Integer::ONE)];
            stages.push(stage(one.clone().into(), instant.clone(), releases, None));
        }
        let mut releases =
            vec![at_start(&one, self.ones.clone()), at_start(&self.lead, Integer::ONE)];
        if self.up_front {
            stages.push(stage(n.clone(), instant, std::mem::take(&mut releases), None));
        }
        if let Some(bait) = &self.bait {
            releases.push(release(Rational::from(self.ones.clone()) / speed, bait, Integer::ONE));
        }
        stages.push(stage(n, self.length.clone(), releases, Some(&self.lead)));
        stages.push(stage(n_times(&self.ones), Rational::ONE, Vec::new(), Some(&one)));
        stages
    }
}
