//! One claim of the paper, and whether the schedules meet it. Every case is counted, and the first
//! failure is kept.

use jamsearch_sim::{Integer, Rational};

/// A lemma, or one part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// A name for scripts, such as `small-packets`.
    pub id: &'static str,
    /// Where the paper has it, such as `Lemma 2.2(ii)`.
    pub source: &'static str,
    /// What it says, in a few words.
    pub claim: &'static str,
    /// Whether the paper proves it for this policy, speed and sizes.
    pub proved: bool,
    /// Whether this is a wording that is known to fail. The next step has the corrected one.
    pub misprint: bool,
    /// How many phases, segments, sizes or blocks it applied to.
    pub cases: Integer,
    /// The first case found in which it fails.
    pub violation: Option<Violation>,
}

/// Where a step fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The start of the stretch of time.
    pub from: Rational,
    /// Its end.
    pub to: Rational,
    /// What happens there.
    pub detail: String,
}

impl Step {
    pub(crate) fn new(
        id: &'static str,
        source: &'static str,
        claim: &'static str,
        proved: bool,
    ) -> Self {
        Self { id, source, claim, proved, misprint: false, cases: Integer::ZERO, violation: None }
    }

    pub(crate) fn misprint(id: &'static str, source: &'static str, claim: &'static str) -> Self {
        Self { misprint: true, ..Self::new(id, source, claim, false) }
    }

    /// Counts `times` equal cases, the first of which lasts from `from` to `to`.
    pub(crate) fn test(
        &mut self,
        times: &Integer,
        (from, to): (&Rational, &Rational),
        holds: bool,
        detail: impl FnOnce() -> String,
    ) {
        self.cases += times;
        if !holds && self.violation.is_none() {
            self.violation =
                Some(Violation { from: from.clone(), to: to.clone(), detail: detail() });
        }
    }
}
