//! The verdict on a checked ratio among the proved bounds. It claims no novelty that the paper's
//! own instances could give.

use jamsearch_check::bounds::{self, Bound, Bounds};
use jamsearch_check::certificate::Algorithms;
use jamsearch_check::known::{self, Known};
use jamsearch_check::{Counterexample, Ratio, SizeClass, random};
use jamsearch_sim::{Policy, Rational};

use crate::point::claim::Claim;
use crate::point::evidence::Evidence;

/// What theorems say of one subject, class of sizes and speed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorems {
    /// The paper's.
    pub paper: Bounds,
    /// This project's, which are not peer reviewed.
    pub known: Known,
    /// The ratio as a formula, where they give it exactly and it is no fraction. The two sides of
    /// `known` are then rounded apart.
    pub irrational: Option<String>,
}

impl Theorems {
    /// For a policy, or with none for the best of all deterministic algorithms.
    pub fn about(policy: Option<&Policy>, sizes: &SizeClass, speed: &Rational) -> Self {
        Self::of(policy.map_or(Algorithms::Deterministic, Algorithms::Policy), sizes, speed)
    }

    /// For a policy, or for the best deterministic or randomised algorithm.
    pub fn of(algorithms: Algorithms<'_>, sizes: &SizeClass, speed: &Rational) -> Self {
        let mut irrational = None;
        let (paper, known) = match algorithms {
            Algorithms::Policy(policy) => {
                (bounds::paper(policy, sizes, speed), known::policy(policy, sizes, speed))
            }
            Algorithms::Randomised => {
                let known = random::known(sizes, speed);
                if known.exact().is_none() {
                    irrational = random::exact_formula(sizes, speed);
                }
                // The paper's algorithms are randomised ones too, but its adversaries watch the algorithm.
                let mut paper = bounds::paper_for_every(sizes, speed);
                paper.none_is_one_competitive = None;
                (paper, known)
            }
            _ => (bounds::paper_for_every(sizes, speed), known::every_algorithm(sizes, speed)),
        };
        Self { paper, known, irrational }
    }

    /// Whether they give the ratio itself.
    pub fn are_exact(&self) -> bool {
        self.irrational.is_some()
            || self.upper().is_some_and(|upper| upper.ratio == self.lower().ratio)
    }

    /// The higher of their lower bounds.
    pub fn lower(&self) -> &Bound {
        let paper = &self.paper.lower;
        let known = &self.known.lower;
        if known.ratio > paper.ratio { known } else { paper }
    }

    /// The least of their upper bounds, if they have one.
    pub fn upper(&self) -> Option<&Bound> {
        self.paper
            .upper
            .iter()
            .chain(&self.known.upper)
            .min_by_key(|bound| (&bound.ratio, bound.as_limit))
    }

    /// One of its bounds in words, with whose it is.
    #[doc(hidden)]
    pub fn cite(&self, bound: &Bound) -> String {
        let is_papers = self.paper.lower == *bound || self.paper.upper.as_ref() == Some(bound);
        let whose = if is_papers { "the paper's" } else { "this project's" };
        format!("{whose} theorem ({})", bound.source)
    }

    /// Whether one of its best bounds is this project's, and so not peer reviewed.
    #[doc(hidden)]
    pub fn adds_to_the_paper(&self) -> bool {
        *self.lower() != self.paper.lower || self.upper() != self.paper.upper.as_ref()
    }

    fn rule_out(&self, ratio: &Ratio) -> bool {
        self.upper().is_some_and(|upper| *ratio > Ratio::Finite(upper.ratio.clone()))
    }
}

/// Where a checked ratio stands among the proved bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Nothing to remark.
    Within,
    /// Above the paper's lower bound.
    BeatsPaper,
    /// Either a proof or this program is wrong.
    AboveUpperBound,
}

/// The class whose bounds a result on these increasing sizes is compared with. The paper states
/// no lower bound for a list, though its instances may use just those sizes.
pub fn reference_class(sizes: &[Rational]) -> SizeClass {
    if SizeClass::Divisible.contains(sizes) { SizeClass::Divisible } else { SizeClass::Any }
}

fn compared_with(class: &SizeClass) -> SizeClass {
    match class {
        SizeClass::List(sizes) => reference_class(sizes),
        class => class.clone(),
    }
}

impl Standing {
    /// A counterexample's checked ratio beside the bounds for a class that holds its sizes.
    pub fn of(claim: &Counterexample, ratio: &Ratio, class: &SizeClass) -> Self {
        let among = |class: &SizeClass| Theorems::about(Some(&claim.policy), class, &claim.speed);
        // Its own sizes may earn a lower upper bound than the class does.
        if among(&SizeClass::List(claim.sizes())).rule_out(ratio) || among(class).rule_out(ratio) {
            return Self::AboveUpperBound;
        }
        let paper = bounds::paper(&claim.policy, &compared_with(class), &claim.speed);
        // The paper says nothing of most policies, and then there is nothing to beat.
        let studied = paper.upper.is_some() || !paper.lower.ratio.is_one();
        let beats = studied && *ratio > Ratio::Finite(paper.lower.ratio);
        if beats { Self::BeatsPaper } else { Self::Within }
    }

    /// A checked claim of any kind beside the bounds for a class that holds its sizes.
    pub fn of_claim(claim: &Claim, class: &SizeClass) -> Self {
        if let Claim::Counterexample(claim) = claim {
            return Self::of(claim, &claim.ratio, class);
        }
        let algorithms = claim.kind().statement().algorithms;
        let own = Theorems::of(algorithms, &SizeClass::List(claim.sizes()), claim.speed());
        let is_one_competitive = |upper: &Bound| upper.ratio.is_one() && !upper.as_limit;
        if own.rule_out(&claim.ratio()) || own.upper().is_some_and(is_one_competitive) {
            return Self::AboveUpperBound;
        }
        // The paper says nothing of coins, so there is nothing to beat.
        if matches!(algorithms, Algorithms::Randomised) {
            return Self::Within;
        }
        // Against every algorithm the paper bounds the speed and not the ratio, on any sizes.
        let paper = bounds::paper_for_every(&SizeClass::Any, claim.speed());
        if paper.none_is_one_competitive.is_none() { Self::BeatsPaper } else { Self::Within }
    }

    /// The verdict in words; empty if there is nothing to remark.
    #[doc(hidden)]
    pub fn mark(self) -> &'static str {
        match self {
            Self::Within => "",
            Self::BeatsPaper => "beats the paper's lower bound",
            Self::AboveUpperBound => {
                "ABOVE A PROVED UPPER BOUND: a proof or jamsearch is wrong; please report this file"
            }
        }
    }

    /// The mark, to follow a ratio in a sentence.
    #[doc(hidden)]
    pub fn suffix(self) -> String {
        if self == Self::Within { String::new() } else { format!("; {}", self.mark()) }
    }
}
