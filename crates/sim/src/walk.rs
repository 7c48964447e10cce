//! Goes through blocks in order, and keeps folded every stretch in which nothing is released.

use crate::Scalar;
use crate::faults::Blocks;

/// Something that follows an instance from fault to fault, and keeps its own clock.
pub trait Walker<N> {
    /// Why it gives up.
    type Error;

    /// The time from now to the next release that it has not taken in.
    fn until_release(&mut self) -> Option<N>;

    /// Passes some rounds of `blocks` with no release inside. A round is one block or one pattern.
    fn quiet(&mut self, blocks: &Blocks<N>, rounds: &N) -> Result<(), Self::Error>;

    /// Passes one block with a release inside.
    fn busy(&mut self, length: &N) -> Result<(), Self::Error>;
}

impl<N: Scalar> Blocks<N> {
    /// Leads a walker through the rounds with no release at once, and through the others one by one.
    #[doc(hidden)]
    pub fn walk<W: Walker<N>>(&self, walker: &mut W) -> Result<(), W::Error> {
        let (Self::Equal { length, count } | Self::Cycle { length, count, .. }) = self;
        let mut left = count.clone();
        while left > N::zero() {
            let before_release = walker.until_release().map(|time| time.over_floor(length));
            let quiet = before_release.map_or(left.clone(), |rounds| rounds.min(left.clone()));
            match self {
                _ if quiet > N::zero() => walker.quiet(self, &quiet)?,
                Self::Equal { .. } => walker.busy(length)?,
                Self::Cycle { pattern, .. } => {
                    pattern.iter().try_for_each(|part| part.walk(walker))?
                }
            }
            left = left.minus(&quiet.max(N::one()));
        }
        Ok(())
    }
}
