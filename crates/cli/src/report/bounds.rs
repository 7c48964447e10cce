//! The proved bounds, as every report shows them beside its own result. The paper's and this
//! project's are never mixed.

use jamsearch_check::bounds::Bound;
use jamsearch_sweep::Theorems;

use super::huge;

pub(crate) fn text(theorems: &Theorems) -> String {
    let Theorems { paper, known, .. } = theorems;
    let none = "none for this policy and these sizes".to_owned();
    let mut text = format!(
        "paper's lower bound: {}\npaper's upper bound: {}\n",
        sourced(&paper.lower, ""),
        paper.upper.as_ref().map_or(none, |upper| sourced(upper, ""))
    );
    let ours = |side: &str, bound| {
        format!("known {side}:   {}\n", sourced(bound, "; this project's, not peer reviewed"))
    };
    // What only repeats the paper is not this project's.
    let upper = known
        .upper
        .as_ref()
        .filter(|upper| paper.upper.as_ref().is_none_or(|papers| upper.ratio < papers.ratio));
    let lower = Some(&known.lower).filter(|lower| lower.ratio > paper.lower.ratio);
    match &known.upper {
        Some(exact) if known.exact().is_some() && lower.or(upper).is_some() => {
            text += &if exact.source == known.lower.source {
                ours("exact ratio", exact)
            } else {
                ours("lower bound", &known.lower) + &ours("upper bound", exact)
            };
        }
        _ => {
            text.extend(lower.map(|lower| ours("lower bound", lower)));
            text.extend(upper.map(|upper| ours("upper bound", upper)));
        }
    }
    if let Some(formula) = &theorems.irrational {
        text += &format!("These two meet at {formula}, and differ only by their rounding.\n");
    }
    text
}

fn sourced(bound: &Bound, remark: &str) -> String {
    let limit = if bound.as_limit { ", as a limit" } else { "" };
    format!("{}{limit} ({}{remark})", huge::rational(&bound.ratio), bound.source)
}
