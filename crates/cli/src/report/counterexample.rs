//! A counterexample that has passed its check, stage by stage.

use jamsearch_check::Counterexample;
use jamsearch_check::counterexample::Proof;
use jamsearch_figures::Explanation;

/// Which numbers explain a counterexample.
#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct Numbers {
    /// Show a counterexample with the file's own numbers, not in units of its lead with ε
    #[arg(long)]
    exact: bool,
}

impl Numbers {
    pub(crate) fn explanation<'a>(
        self,
        claim: &'a Counterexample,
        proof: &Proof,
    ) -> Explanation<'a> {
        let explanation = Explanation::new(claim, proof);
        if self.exact { explanation } else { explanation.in_the_limit() }
    }

    /// How the ratio comes about.
    pub(crate) fn explain(self, claim: &Counterexample, proof: &Proof) -> String {
        let explanation = self.explanation(claim, proof);
        let hint =
            explanation.limit().map(|_| "With --exact, the stages have the file's own numbers.\n");
        explanation.text() + hint.unwrap_or_default()
    }
}
