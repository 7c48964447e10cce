//! Certificates as Coq files that prove their claims.
//!
//! A file holds the certificate's numbers and its claim, in the words of `proofs/Model.v`, and
//! nothing that this program has computed. Coq runs its own verified check, so the file of an invalid
//! certificate does not compile. `docs/results/coq.md` shows how to compile one.
//!
//! | word | meaning |
//! | --- | --- |
//! | claim | the file's one theorem; it does not mention the check, so the check need not be read |
//! | check | a Coq function from the certificate's numbers to `bool`, proved sound under `proofs/` |
//!
//! [`export`] passes a certificate to `lower` or `upper`, by the side that it bounds. Both write their
//! text with `syntax`, and `tuning` holds the budgets.

mod lower;
mod syntax;
mod tuning;
mod upper;

use jamsearch_check::Certificate;

/// The Coq file for a certificate, whether or not it is valid. One about a single policy has none.
pub fn export(certificate: &Certificate) -> Option<String> {
    match certificate {
        Certificate::Restock(claim) => Some(lower::restock(claim)),
        Certificate::Bids(claim) => Some(lower::bids(claim)),
        Certificate::Ladder(claim) => Some(lower::ladder(claim)),
        Certificate::Random(claim) => Some(lower::random(claim)),
        Certificate::Debt(claim) => Some(upper::debt(claim)),
        Certificate::DebtAll(claim) => Some(upper::debt_all(claim)),
        _ => None,
    }
}

/// Whether `coqc` takes a file of this name, given without its ending. Only ASCII is vouched for.
#[doc(hidden)]
pub fn is_module_name(stem: &str) -> bool {
    stem.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
}
