//! A counterexample that has passed its check.

use jamsearch_check::Counterexample;
use jamsearch_check::counterexample::Proof;

/// How the ratio comes about.
pub(crate) fn explain(_claim: &Counterexample, proof: &Proof) -> String {
    format!(
        "the adversary sends {} and the policy completes {}\n",
        proof.adversary, proof.algorithm
    )
}
