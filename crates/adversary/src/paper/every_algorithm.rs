//! Checks each case's lemma for all behaviours at once, and that the cases leave none out.
//!
//! A **behaviour** is the times at which an algorithm would first start each size in a block. Each
//! case is checked on those that meet its condition and no earlier one.

use std::collections::BTreeMap;
use std::ops::Range;

use jamsearch_sim::{Integer, Scalar};

use super::Construction;
use super::finding::{Failure, Finding};
use super::rule::{Action, Case, Condition, Fact, Rule};
use super::start_times::{Start, StartTimes};
use crate::Surd;

impl Construction {
    /// Checks all that the proof needs. If nothing fails, no deterministic algorithm at this speed
    /// ends within the additive constant of the adversary.
    pub fn check_every_algorithm(&self) -> Vec<Finding> {
        let durations: Vec<Surd> = (0..self.sizes.len()).map(|i| self.duration(i)).collect();
        let mut lemmas: BTreeMap<Case, Finding> = BTreeMap::new();
        let mut left_out = None;
        for stage in self.stages.iter().filter(|stage| !stage.rules.is_empty()) {
            // The behaviours to which no earlier case applies.
            let mut rest = StartTimes::new(&durations);
            for rule in &stage.rules {
                let finding = lemmas.entry(rule.case).or_insert_with(|| Finding {
                    case: Some(rule.case),
                    claim: claim(rule.case).into(),
                    source: rule.source,
                    failure: None,
                });
                if finding.failure.is_none() {
                    finding.failure = self.check_lemma(rule, &rest.with(rule.condition.clone()));
                }
                rest = rest.with(rule.condition.negated());
            }
            left_out = left_out.or_else(|| rest.example());
        }
        let complete = Finding {
            case: None,
            claim: "some case applies to every behaviour".into(),
            source: "the strategy",
            failure: left_out.map(|starts| Failure::shown("no case applies".into(), starts, None)),
        };
        lemmas.into_values().chain([complete]).chain(self.check_gains()).collect()
    }

    fn check_lemma(&self, rule: &Rule, behaviours: &StartTimes<'_>) -> Option<Failure> {
        let through = |i| format!("the algorithm can complete a packet of size ℓ_{i}");
        let blocked = rule.blocks_from..self.sizes.len();
        match &rule.action {
            Action::Send(size) => {
                let fault = &self.sizes[*size];
                for i in blocked {
                    if let Some(starts) = behaviours.completing(i, fault).example() {
                        return Some(Failure::shown(through(i), starts, Some(fault.clone())));
                    }
                }
                None
            }
            Action::Jam { watched, before } => {
                // The first watched packet ends at least ε after the fault, so only a packet
                // ahead of it can be completed.
                for i in blocked.filter(|i| !watched.contains(i)) {
                    let ahead = watched.clone().map(|j| Fact::Precedes(i, j)).collect();
                    if let Some(starts) = behaviours.with(Condition::All(ahead)).example() {
                        let first = starts.iter().find(|start| watched.contains(&start.size));
                        let fault = first.map(|first| self.jam(watched.start, &first.time).0);
                        return Some(Failure::shown(through(i), starts, fault));
                    }
                }
                self.check_gain(watched, before)
            }
        }
    }

    /// Checks that the adversary gains ℓ_0 when a watched packet starts before the time `before`.
    ///
    /// Idling only lengthens the block, and each further ℓ_0 that the algorithm completes makes
    /// room for at most one more, as s ≥ 1. So the worst algorithm completes all that it can.
    fn check_gain(&self, watched: &Range<usize>, before: &Surd) -> Option<Failure> {
        if *before <= Surd::zero() {
            return None;
        }
        let done = before.over_ceil(&self.duration(0)) - Surd::one();
        let tau = &done * self.duration(0);
        let (fault, sent) = self.jam(watched.start, &tau);
        if sent <= done {
            let reason = format!(
                "ε is too large: the algorithm can complete {done} packets of size ℓ_0 while the \
                 adversary sends {sent}"
            );
            let filler = Start { time: Surd::zero(), size: 0, count: done.floor() };
            let jammed = Start { time: tau, size: watched.start, count: Integer::ONE };
            let starts = [filler, jammed].into_iter().filter(|start| !start.count.is_zero());
            return Some(Failure::shown(reason, starts.collect(), Some(fault)));
        }
        // With other sizes among them, its work can fall between two multiples of ℓ_0.
        let mixed = watched.start > 1 && self.duration(1) < *before;
        if mixed && sent <= done + Surd::one() {
            let reason = "ε is too large to prove the gain when short packets come first";
            return Some(Failure::plain(reason.into()));
        }
        let (latest, most) = self.jam(watched.start, before);
        if latest > self.longest || most.floor() > self.reserve {
            return Some(Failure::plain(
                "the adversary may lack the ℓ_0's to fill the block".into(),
            ));
        }
        None
    }
}

fn claim(case: Case) -> &'static str {
    match case {
        Case::D2 | Case::D3 => "the algorithm completes no ℓ",
        Case::D4 => "the adversary gains 1; no ℓ is completed",
        Case::B3 | Case::B4 => "the adversary gains ε; only ε's are completed",
        Case::B5 => "the algorithm completes nothing from ℓ_i up",
        Case::B6 => "the algorithm completes no ℓ_k",
        Case::F2 => "the algorithm completes only ε's",
        Case::F3 => "the adversary gains ε; no long packet is completed",
        Case::F4 => "the algorithm completes no long packet",
        Case::D1 | Case::B1 | Case::B2 | Case::F1 => "there is no block",
    }
}
