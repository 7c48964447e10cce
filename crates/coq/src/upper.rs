//! The files of Debt's upper bounds, which say that some online algorithm has the ratio.

use jamsearch_check::debt::{Case, Debt, DebtAll, Tree};

use crate::syntax::{define_list, fraction, fractions, header, list, proof};
use crate::tuning::TREE_DEPTH;

pub(crate) fn debt(claim: &Debt) -> String {
    let [speed, ratio] = [&claim.speed, &claim.ratio].map(fraction);
    let sizes = define_list("whole_sizes", "Q", claim.sizes.iter().map(fraction));
    let prices = define_list("prices", "(list Q)", claim.prices.iter().map(|row| fractions(row)));
    // Coq reads many short definitions much faster than a long one.
    let names: Vec<String> = (0..claim.cases.len()).map(|index| format!("case_{index}")).collect();
    let mut each_case = String::new();
    for (name, case) in names.iter().zip(&claim.cases) {
        each_case += &define_case(name, case, claim.prices.len());
    }
    let cases = define_list("cases", "case", names.into_iter());
    let header = header(
        "For each ratio above [ratio], some deterministic algorithm at this speed has it\n    \
         on these sizes",
        "DebtCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
Definition ratio : Q := {ratio}.
{sizes}
{prices}

(** Each set of full sizes, the positions of its rows, and its tree. *)
{each_case}{cases}

Definition sizes : list R := map Q2R whole_sizes.

Theorem claim : forall e, 0 < e ->
  exists alg, online sizes (Q2R speed) alg /\\ competitive sizes (Q2R ratio + e) alg.
{}",
        proof(&format!("check_debt_sound {TREE_DEPTH} speed ratio whole_sizes prices cases"))
    )
}

fn define_case(name: &str, case: &Case, row_count: usize) -> String {
    let full = fractions(&case.full);
    // Coq counts in unary, so a row that does not exist is written as the first such.
    let rows = list(case.rows.iter().map(|&row| row.min(row_count).to_string()));
    format!("Definition {name} : case := Case {full}%Q {rows}%nat\n  ({})%Q.\n", tree(&case.tree))
}

fn tree(node: &Tree) -> String {
    match node {
        Tree::Leaf(multipliers) => format!("Leaf {}", fractions(multipliers)),
        Tree::Node { plan, next } => {
            format!("Branch {}\n   {}", fractions(plan), list(next.iter().map(tree)))
        }
    }
}

pub(crate) fn debt_all(claim: &DebtAll) -> String {
    let [speed, ratio] = [&claim.speed, &claim.ratio].map(fraction);
    let copies = claim.copies;
    let levels = define_list("levels", "Q", claim.levels.iter().map(fraction));
    let bounds = define_list("bounds", "Q", claim.bounds.iter().map(fraction));
    let header = header(
        "For each ratio above [ratio] and each list of sizes, some deterministic algorithm\n    \
         at this speed has that ratio on those sizes",
        "TableCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
Definition ratio : Q := {ratio}.
Definition copies : nat := {copies}.
{levels}
{bounds}

Theorem claim : forall sizes e, (forall x, In x sizes -> 0 < x) -> 0 < e ->
  exists alg, online sizes (Q2R speed) alg /\\ competitive sizes (Q2R ratio + e) alg.
{}",
        proof("check_table_sound speed ratio copies levels bounds")
    )
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::Rational;

    use super::*;

    #[test]
    fn a_row_that_does_not_exist_stays_out_of_range_but_small() {
        let tree = Tree::Leaf(vec![Rational::ONE]);
        let case = Case { full: vec![Rational::ONE], rows: vec![2, usize::MAX], tree };
        let text = define_case("case_0", &case, 3);
        assert!(text.contains("Case [1 # 1]%Q [2; 3]%nat"), "{text}");
    }
}
