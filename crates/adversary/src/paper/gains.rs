//! Checks that the counts turn the cases' lemmas into a win, however the game ends. Each gain here
//! is a lower bound that rests on those lemmas alone.

use jamsearch_sim::Scalar;

use super::rule::Action;
use super::{Construction, Failure, Finding};
use crate::Surd;

impl Construction {
    pub(super) fn check_gains(&self) -> [Finding; 2] {
        let finding = |ending: &str, source, gain: Surd| Finding {
            case: None,
            claim: format!("the counts beat A if {ending}"),
            source,
            failure: (gain <= self.additive).then(|| {
                Failure::plain(format!("they guarantee a gain of only ≈ {}", gain.decimal(3)))
            }),
        };
        let [low, all] = self.gain_sources;
        [
            finding("the smallest size runs low", low, self.gain_if_small_run_low()),
            finding("the smallest size is sent last", all, self.gain_if_all_small_sent()),
        ]
    }

    /// D1, B1 and F1. Each block of ℓ_0's gains ℓ_0, and there are many, since each uses up few.
    /// Any other block lasts at most ℓ_k and uses up a packet of size ℓ_1 or more.
    fn gain_if_small_run_low(&self) -> Surd {
        let rules = self.stages.iter().flat_map(|stage| &stage.rules);
        let filled = rules.filter_map(|rule| match &rule.action {
            Action::Jam { watched, before } => Some(self.jam(watched.start, before).1),
            Action::Send(_) => None,
        });
        let most = filled.fold(Surd::one(), Surd::max);
        let stock = self.stock();
        let used = &stock[0] - Surd::from_integer(&self.reserve) + Surd::one();
        let small_blocks = used.over_ceil(&most);
        let big_blocks = stock[1..].iter().fold(Surd::zero(), |sum, count| sum + count);
        let loss = &self.speed * &self.sizes[self.sizes.len() - 1] - &self.sizes[1];
        small_blocks * &self.sizes[0] - big_blocks * loss
    }

    /// D2 and F2, for the worst size ℓ_i to run out first. The adversary has sent all packets up
    /// to ℓ_i. The algorithm got one from ℓ_i up only in a block that used up a larger packet.
    fn gain_if_all_small_sent(&self) -> Surd {
        let mut larger = Surd::zero();
        let gains = self.sizes.iter().zip(self.stock()).skip(1).rev().map(|(size, count)| {
            let gain = size * &count - &larger * &self.speed * &self.longest;
            larger = &larger + count;
            gain
        });
        gains.min().unwrap_or_default()
    }
}
