//! The verdict on a checked ratio among the proved bounds. It claims no novelty that the paper's
//! own instances could give.

use jamsearch_check::bounds::paper;
use jamsearch_check::{Counterexample, Ratio, SizeClass};
use jamsearch_sim::Rational;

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
/// no bound for a list, though its instances may use just those sizes.
pub fn reference_class(sizes: &[Rational]) -> SizeClass {
    if SizeClass::Divisible.contains(sizes) { SizeClass::Divisible } else { SizeClass::Any }
}

impl Standing {
    /// A counterexample's checked ratio beside the bounds for a class that holds its sizes.
    pub fn of(claim: &Counterexample, ratio: &Ratio, class: &SizeClass) -> Self {
        let among = |class: &SizeClass| paper(&claim.policy, class, &claim.speed);
        let above = |bound: &Rational| *ratio > Ratio::Finite(bound.clone());
        // Its own sizes may earn a lower upper bound than the class does.
        let mut uppers = [class, &SizeClass::List(claim.sizes())].map(among).into_iter();
        if uppers.any(|bounds| bounds.upper.is_some_and(|upper| above(&upper.ratio))) {
            return Self::AboveUpperBound;
        }
        let bounds = match class {
            SizeClass::List(sizes) => among(&reference_class(sizes)),
            class => among(class),
        };
        // The paper says nothing of most policies, and then there is nothing to beat.
        let studied = bounds.upper.is_some() || !bounds.lower.ratio.is_one();
        if studied && above(&bounds.lower.ratio) { Self::BeatsPaper } else { Self::Within }
    }

    /// The verdict in words; empty if there is nothing to remark.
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
    pub fn suffix(self) -> String {
        if self == Self::Within { String::new() } else { format!("; {}", self.mark()) }
    }
}
