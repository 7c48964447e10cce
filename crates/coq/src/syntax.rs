//! The pieces of Coq text that all exported files share.

use jamsearch_sim::Rational;

use crate::tuning::PART_LENGTH;

/// The model is imported last, so that the claim's words cannot mean anything else.
pub(crate) fn header(claim: &str, imports: &str) -> String {
    format!(
        "(** {claim}.

    Exported by jamsearch.  Compile with: coqc -Q proofs Jamming FILE.v
    [Q2R (a # b)] is the real number a/b.  If the certificate is invalid, Qed fails. *)
From Jamming Require Import {imports} Model.
"
    )
}

/// The kernel runs the check at `Qed`. `vm_cast_no_check` only spares the tactic a run of its own.
pub(crate) fn proof(soundness: &str) -> String {
    format!("Proof.\n  refine ({soundness} _).\n  vm_cast_no_check (eq_refl true).\nQed.\n")
}

pub(crate) fn fraction(number: &Rational) -> String {
    format!("{} # {}", number.numerator(), number.denominator())
}

/// `[a; b; c]`, on one line.
pub(crate) fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join("; "))
}

pub(crate) fn fractions(numbers: &[Rational]) -> String {
    list(numbers.iter().map(fraction))
}

pub(crate) fn define_list(
    name: &str,
    item_type: &str,
    items: impl Iterator<Item = String>,
) -> String {
    let define =
        |name: &str, value: String| format!("Definition {name} : list {item_type} := {value}.");
    let literal = |items: &[String]| format!("[\n  {}\n]%Q", items.join(";\n  "));
    let items: Vec<String> = items.collect();
    if items.len() <= PART_LENGTH {
        return define(name, literal(&items));
    }
    let mut names = Vec::new();
    let mut definitions = Vec::new();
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
