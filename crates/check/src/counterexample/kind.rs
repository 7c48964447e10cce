//! A counterexample as a [`Kind`]. Its explanation shares its stages with the LaTeX paragraph and the
//! pictures, and so is in the crate `jamsearch-figures`.

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

use super::{Counterexample, Proof};
use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};

impl Kind for Counterexample {
    fn format() -> Format {
        Format { tag: "jamsearch-counterexample", keys: &["policy", "ratio", "stages"] }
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
            sizes: Some(self.sizes()),
            side: Side::AtLeast(self.ratio.clone()),
        }
    }

    fn verdict(&self, _explain: bool) -> Result<Verdict, NoVerdict> {
        Ok(self.verdict_with_proof().0)
    }
}

impl Counterexample {
    /// The verdict, and the proof if it holds, so that an explanation needs no second replay.
    #[doc(hidden)]
    pub fn verdict_with_proof(&self) -> (Verdict, Option<Proof>) {
        let proof = match self.check() {
            Ok(proof) => proof,
            Err(rejection) => {
                let details = json!({"stage": rejection.stage, "reason": rejection.reason});
                return (Verdict { details, ..Verdict::rejected(rejection) }, None);
            }
        };
        let sentence = format!(
            "{} at speed {} has ratio at least {}",
            self.policy.label(),
            plain(&self.speed),
            proof.ratio.both()
        );
        let valid = self.valid_n(&proof);
        let details = json!({
            "adversary": proof.adversary.to_string(),
            "algorithm": proof.algorithm.to_string(),
            "n_multiple_of": valid.multiple_of.to_string(),
            "least_n": valid.least.to_string(),
        });
        let side = Side::AtLeast(proof.ratio.clone());
        (Verdict { details, ..Verdict::proved(side, sentence) }, Some(proof))
    }
}
