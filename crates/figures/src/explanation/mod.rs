//! What happens in a counterexample, for people: as text, as a LaTeX paragraph or as a timeline.
//!
//! All three tell one story, which is read off the exact replay. Its numbers are the file's,
//! or in the limit they are in units of the **lead**, the largest packet that the adversary sends
//! a growing number of times. **Filler** is packets that are tiny beside the lead. The **grain** is
//! the largest size that divides every other, and ε is the grain over the lead.

mod guess;
mod latex;
mod limit;
pub(crate) mod notation;
pub(crate) mod story;
mod subject;
mod text;

use jamsearch_sim::number::plain;

use notation::Notation;
pub use subject::Explanation;

impl Explanation<'_> {
    /// Each stage in a few lines, and the sum that gives the ratio.
    pub fn text(&self) -> String {
        text::write(self, &self.notation(plain))
    }

    /// A paragraph for a paper, inside a document that needs no package.
    pub fn latex(&self) -> String {
        latex::write(self, &Notation { exact_multiples: true, ..self.notation(plain) })
    }
}
