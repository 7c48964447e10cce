//! Strategy Finish, cases F1 to F4. It follows B2, once the adversary has sent every ℓ_i.
//!
//! Sizes from ℓ_i up are long, and ℓ_1, …, ℓ_(i−1) are short. The adversary sends the rest of the
//! short packets and of the ε's, while the algorithm completes no long one.

use super::rule::{Action, Case, Condition, Rule};
use super::{Exit, Stage};
use crate::Surd;

/// Finish for each i from 1 to k, and then the blocks of F2.
pub(super) fn stages(sizes: &[Surd], s: &Surd) -> impl Iterator<Item = Stage> {
    let finish = move |i: usize| Stage {
        out_of_small: Some(Case::F1),
        exit: Exit::AllSentBelow(Case::F2, i),
        // With no short size, F2 applies at once.
        rules: if i == 1 { Vec::new() } else { rules(sizes, s, i) },
    };
    (1..sizes.len()).map(finish).chain([Stage::drain(Case::F2, "Theorem 5.2")])
}

/// F3 and F4.
fn rules(sizes: &[Surd], s: &Surd, i: usize) -> Vec<Rule> {
    let long = i..sizes.len();
    let too_early = &sizes[i] / (Surd::PHI * s);
    let f4 = Rule {
        case: Case::F4,
        condition: Condition::late(long.clone(), &too_early),
        action: Action::Send(i - 1),
        blocks_from: i,
        source: "Lemma 5.7",
    };
    vec![Rule::jam(Case::F3, long, too_early, i, "Lemma 5.3"), f4]
}
