//! Certificates as Coq files that prove their claims.
//!
//! A file holds the certificate's numbers and its claim, in the words of `proofs/Model.v`, and
//! nothing that this program has computed. Coq runs its own verified check, so the file of an invalid
//! certificate does not compile. `docs/results/coq.md` shows how to compile one.

use jamsearch_check::restock::Priced;
use jamsearch_check::{Bids, Certificate, Ladder, Restock};
use jamsearch_sim::Rational;

/// Coq's check of a restock certificate gives up after 2^64 steps, which is never.
const RESTOCK_DEPTH: u32 = 64;
/// A longer list is defined in parts, as Coq needs far more time and stack to read it in one piece.
const PART_LENGTH: usize = 500;

/// The Coq file for a restock, bids or ladder certificate, whether or not it is valid.
/// Other kinds have none.
pub fn export(certificate: &Certificate) -> Option<String> {
    match certificate {
        Certificate::Restock(claim) => Some(restock(claim)),
        Certificate::Bids(claim) => Some(bids(claim)),
        Certificate::Ladder(claim) => Some(ladder(claim)),
        _ => None,
    }
}

/// Whether `coqc` takes a file of this name, given without its ending. Only ASCII is vouched for.
#[doc(hidden)]
pub fn is_module_name(stem: &str) -> bool {
    stem.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
}

fn restock(claim: &Restock) -> String {
    let [speed, ratio, longest] = [&claim.speed, &claim.ratio, &claim.longest].map(fraction);
    let entry = |one: &Priced| format!("({}, {})", fraction(&one.size), fraction(&one.price));
    let entries = define_list("entries", "(Q * Q)", claim.sizes.iter().map(entry));
    let header = header("has a ratio below [ratio] on these sizes", "RestockCheck");
    format!(
        "{header}
Definition speed : Q := {speed}.
Definition ratio : Q := {ratio}.
Definition longest : Q := {longest}.

(** Each size with its price. *)
{entries}

Definition sizes : list R := map Q2R (map fst entries).

Theorem claim : forall alg r,
  online sizes (Q2R speed) alg -> 0 <= r < Q2R ratio -> beaten sizes r alg.
{}",
        proof(&format!("check_restock_sound {RESTOCK_DEPTH} speed ratio longest entries"))
    )
}

fn bids(claim: &Bids) -> String {
    let speed = fraction(&claim.speed);
    let bids = define_list("bids", "Q", claim.sizes.iter().map(fraction));
    let header = header("has a ratio of 1, or near it, on these sizes", "BidsCheck");
    format!(
        "{header}
Definition speed : Q := {speed}.
{bids}

Definition sizes : list R := map Q2R bids.

Theorem claim : exists ratio, 1 < ratio /\\ forall alg r,
  online sizes (Q2R speed) alg -> 0 <= r <= ratio -> beaten sizes r alg.
{}",
        proof("check_bids_sound speed bids")
    )
}

fn ladder(claim: &Ladder) -> String {
    let speed = fraction(&claim.speed);
    let rung = |sizes: &Vec<Rational>| sizes.iter().map(fraction).collect::<Vec<_>>().join("; ");
    let rungs = define_list(
        "rungs",
        "(list Q)",
        claim.rungs.iter().map(|sizes| format!("[{}]", rung(sizes))),
    );
    let header = header(
        "is 1-competitive on these sizes,\n    even with all packets released at time 0",
        "LadderCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
{rungs}

Definition sizes : list R := map Q2R (concat rungs).

Theorem claim : forall alg, online sizes (Q2R speed) alg -> beaten_from_the_start sizes alg.
{}",
        proof("check_ladder_sound speed rungs")
    )
}

/// The model is imported last, so that the claim's words cannot mean anything else.
fn header(claim: &str, check: &str) -> String {
    format!(
        "(** No deterministic algorithm at this speed {claim}.

    Exported by jamsearch.  Compile with: coqc -Q proofs Jamming FILE.v
    [Q2R (a # b)] is the real number a/b.  If the certificate is invalid, Qed fails. *)
From Jamming Require Import {check} Model.
"
    )
}

/// The kernel runs the check at `Qed`. `vm_cast_no_check` only spares the tactic a run of its own.
fn proof(soundness: &str) -> String {
    format!("Proof.\n  refine ({soundness} _).\n  vm_cast_no_check (eq_refl true).\nQed.\n")
}

fn fraction(number: &Rational) -> String {
    format!("{} # {}", number.numerator(), number.denominator())
}

fn define_list(name: &str, item_type: &str, items: impl Iterator<Item = String>) -> String {
    let define =
        |name: &str, value: String| format!("Definition {name} : list {item_type} := {value}.");
    let literal = |items: &[String]| format!("[\n  {}\n]%Q", items.join(";\n  "));
    let items: Vec<String> = items.collect();
    if items.len() <= PART_LENGTH {
        return define(name, literal(&items));
    }
    let (mut names, mut definitions) = (Vec::new(), Vec::new());
    for (index, part) in items.chunks(PART_LENGTH).enumerate() {
        names.push(format!("{name}_{index}"));
        definitions.push(define(&names[index], literal(part)));
    }
    definitions.push(define(name, format!("concat [{}]", names.join("; "))));
    definitions.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_cut_into_parts_and_keeps_every_item_in_order() {
        let items = || (1..=2 * PART_LENGTH + 1).map(|item| item.to_string());
        let text = define_list("bids", "Q", items());
        let written = text.lines().filter_map(|line| line.strip_prefix("  "));
        assert!(written.map(|line| line.trim_end_matches(';')).eq(items()));
        assert!(text.ends_with("bids : list Q := concat [bids_0; bids_1; bids_2]."), "{text}");
    }
}
