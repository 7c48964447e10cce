//! The counterexample that is explained, with its story. It has a scale only if replays bear that out.

use jamsearch_check::counterexample::{Proof, Rejection, ValidN};
use jamsearch_check::{Counterexample, Linear, Ratio};
use jamsearch_sim::{Integer, Rational};

use super::limit;
use super::notation::{Notation, Scale};
use super::story::{Amount, Story};

/// A counterexample, stage by stage.
#[derive(Clone, Debug)]
pub struct Explanation<'a> {
    pub(crate) claim: &'a Counterexample,
    /// What the replay proves, which may be less than the claim.
    pub(crate) proved: Ratio,
    /// The adversary's total and the policy's, and the n for which they hold.
    pub(crate) totals: [Linear; 2],
    pub(crate) valid: ValidN,
    /// The one n that the story's counts are for, or else they are for every valid n.
    pub(crate) n: Option<Integer>,
    pub(crate) story: Story,
    /// Present if the numbers are shown in the limit.
    pub(crate) scale: Option<Scale>,
}

impl<'a> Explanation<'a> {
    /// With the file's own numbers, for every large n. The proof is the claim's replay.
    pub fn new(claim: &'a Counterexample, proof: &Proof) -> Self {
        let story = Story::read(claim, &proof.stages, None, &Rational::ONE, &mut Amount::fixed);
        Self::with_story(claim, proof, story)
    }

    fn with_story(claim: &'a Counterexample, proof: &Proof, story: Story) -> Self {
        Self {
            claim,
            proved: proof.ratio.clone(),
            totals: [proof.adversary.clone(), proof.algorithm.clone()],
            valid: claim.valid_n(proof),
            n: None,
            story,
            scale: None,
        }
    }

    /// With the file's own numbers, and its stages' counts for one n.
    ///
    /// # Errors
    /// As [`Counterexample::replay_at`].
    pub fn at(claim: &'a Counterexample, proof: &Proof, n: &Integer) -> Result<Self, Rejection> {
        let replay = claim.replay_at(n)?;
        let story = Story::read(claim, &replay, Some(n), &Rational::ONE, &mut Amount::fixed);
        Ok(Self { n: Some(n.clone()), ..Self::with_story(claim, proof, story) })
    }

    /// The same in units of the lead, with ε for what is tiny. Nothing changes if the sizes are
    /// small, if no pattern is evident, if replays with a smaller ε do not bear the pattern out, or
    /// if the counts are for one n.
    pub fn in_the_limit(self) -> Self {
        if self.n.is_some() {
            return self;
        }
        match limit::story(self.claim) {
            Some((story, scale)) => Self { story, scale: Some(scale), ..self },
            None => self,
        }
    }

    /// What the ratio tends to with ε, if the numbers are shown in the limit.
    pub fn limit(&self) -> Option<Ratio> {
        self.scale.as_ref()?;
        let [adversary, policy] = self
            .story
            .growth()
            .map(|shares| shares.into_iter().fold(Rational::ZERO, |sum, share| sum + &share.limit));
        Some(if policy.is_zero() { Ratio::Infinite } else { Ratio::Finite(adversary / policy) })
    }

    pub(crate) fn notation(&self, number: fn(&Rational) -> String) -> Notation<'_> {
        Notation::new(self.scale.as_ref(), &self.story.sizes, number)
    }
}
