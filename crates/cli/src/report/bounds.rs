//! The paper's bounds, as every report shows them beside its own result.

use jamsearch_check::bounds::Bounds;
use jamsearch_sim::number::both;

pub(crate) fn text(bounds: &Bounds) -> String {
    let upper = match &bounds.upper {
        Some(upper) => format!("{} ({})", both(&upper.ratio), upper.source),
        None => "none for this policy and these sizes".into(),
    };
    let lower = &bounds.lower;
    format!(
        "paper's lower bound: {} ({})\npaper's upper bound: {upper}\n",
        both(&lower.ratio),
        lower.source
    )
}
