//! What happens in a counterexample, for people: as text, as a LaTeX proof or as a timeline.
//!
//! All three tell one story, which is read off the exact replay. Its numbers are the file's, or in the
//! limit they are in units of the lead, with ε for the grain.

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

    /// A proposition and its proof for a paper, inside a document. It needs no package, except
    /// `graphicx` if its table is too wide for the page.
    pub fn latex(&self) -> String {
        self.latex_citing(None)
    }

    /// As [`Explanation::latex`], with the name of the certificate's file in the proposition.
    pub fn latex_citing(&self, file: Option<&str>) -> String {
        latex::write(self, &Notation { exact_multiples: true, ..self.notation(plain) }, file)
    }
}
