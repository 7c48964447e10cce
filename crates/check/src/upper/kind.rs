//! A policy's upper bound as a [`Kind`]. A rejected upper bound is never taken for a lower one.

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::{both, plain};
use serde_json::Value;

use super::format::KIND;
use super::{Error, UpperBound};
use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};

const AS_LIMIT: &str = " (as a limit: the policy is competitive for every ratio above it)";

impl Kind for UpperBound {
    fn format() -> Format {
        Format { tag: KIND, keys: &["policy", "ratio", "sizes", "prices"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        Self::read(root, tag)
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            algorithms: Algorithms::Policy(&self.policy),
            speed: &self.speed,
            sizes: Some(self.sizes.clone()),
            side: Side::AtMost { ratio: self.ratio.clone(), as_limit: self.across_faults },
        }
    }

    fn verdict(&self, _explain: bool) -> Result<Verdict, NoVerdict> {
        match self.check() {
            Ok(()) => {}
            Err(Error::Rejected(reason)) => {
                let explanation = "That is no lower bound: other prices may pass.\n".into();
                return Ok(Verdict { explanation, ..Verdict::rejected(reason) });
            }
            Err(limit) => return Err(NoVerdict(limit.to_string())),
        }
        let sentence = format!(
            "on these sizes, {} at speed {} has ratio at most {}{}",
            self.policy.label(),
            plain(&self.speed),
            both(&self.ratio),
            if self.across_faults { AS_LIMIT } else { "" }
        );
        Ok(Verdict::proved(self.statement().side, sentence))
    }
}
