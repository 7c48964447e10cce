//! The paper's bounds, as every report shows them beside its own result.

use jamsearch_check::bounds::{Bounds, paper};
use jamsearch_check::{Counterexample, Ratio, SizeClass};
use jamsearch_sim::number::both;
use serde_json::{Value, json};

/// Where a checked ratio stands among the paper's bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Within,
    BeatsPaper,
    /// Either the paper's proof or this program is wrong.
    AboveUpperBound,
}

impl Standing {
    /// A claim beside the bounds for a class. Its own sizes may earn a lower upper bound.
    pub(crate) fn of_claim(claim: &Counterexample, ratio: &Ratio, class: &SizeClass) -> Self {
        let among = |class| Self::of(ratio, &paper(&claim.policy, class, &claim.speed));
        match among(&SizeClass::List(claim.sizes())) {
            Self::AboveUpperBound => Self::AboveUpperBound,
            _ => among(class),
        }
    }

    fn of(ratio: &Ratio, bounds: &Bounds) -> Self {
        let above = |bound: &jamsearch_sim::Rational| *ratio > Ratio::Finite(bound.clone());
        // The paper says nothing of most policies, and then there is nothing to beat.
        let studied = bounds.upper.is_some() || !bounds.lower.ratio.is_one();
        match &bounds.upper {
            Some(upper) if above(&upper.ratio) => Self::AboveUpperBound,
            _ if studied && above(&bounds.lower.ratio) => Self::BeatsPaper,
            _ => Self::Within,
        }
    }

    /// The mark, to follow a ratio in a sentence.
    pub(crate) fn suffix(self) -> String {
        if self == Self::Within { String::new() } else { format!("; {}", self.mark()) }
    }

    pub(crate) fn mark(self) -> &'static str {
        match self {
            Self::Within => "",
            Self::BeatsPaper => "beats the paper's lower bound",
            Self::AboveUpperBound => {
                "ABOVE A PROVED UPPER BOUND: the paper or jamsearch is wrong; please report this file"
            }
        }
    }
}

pub(crate) fn text(bounds: &Bounds) -> String {
    let upper = match &bounds.upper {
        Some(upper) => format!("{} ({})", both(&upper.ratio), upper.source),
        None => "none for this policy and these sizes".into(),
    };
    let lower = &bounds.lower;
    format!(
        "paper's lower bound: {} ({})\npaper's upper bound: {upper}\n",
        both(&lower.ratio),
        lower.source
    )
}

pub(crate) fn json(bounds: &Bounds) -> Value {
    json!({
        "lower": bounds.lower.ratio.to_string(),
        "upper": bounds.upper.as_ref().map(|upper| upper.ratio.to_string()),
    })
}
