//! What a run of Debt shows of the algorithm itself, beside the constants of its proof.

use jamsearch_debt::Summary;
use jamsearch_sim::Rational;
use serde_json::json;

use super::huge;
use crate::Report;

/// Debt's guarantee, and its debts in one run.
#[derive(Debug)]
pub(crate) struct DebtRun {
    ratio: Rational,
    epsilon: Rational,
    summary: Summary,
}

impl DebtRun {
    pub(crate) fn new(ratio: &Rational, epsilon: &Rational, summary: Summary) -> Self {
        Self { ratio: ratio.clone(), epsilon: epsilon.clone(), summary }
    }

    /// Adds its lines and the JSON field `debt`. A debt past the proof's bound fails the report.
    pub(crate) fn add_to(&self, report: &mut Report) {
        let Summary { round_work, full_at, highest_debt, debt_bound, additive, .. } = &self.summary;
        report.text += &format!(
            "With ε = {}, Debt has OPT ≤ ({} + 2ε)·ALG + A on every instance, for A = {}. So its ratio is a limit,\n\
             and it must know the sizes. It sends a size only while packets of it with a total of {} are pending.\n\
             Its highest debt was {}, where the proof allows {}.\n",
            huge::plain(&self.epsilon),
            huge::plain(&self.ratio),
            huge::plain(additive),
            huge::plain(full_at),
            huge::plain(highest_debt),
            huge::plain(debt_bound),
        );
        if highest_debt > debt_bound {
            report.text += "DOES NOT HOLD: the run contradicts the proof; please report this\n";
            report.holds = false;
        }
        report.json["debt"] = json!({
            "ratio": self.ratio.to_string(),
            "as_limit": true,
            "epsilon": self.epsilon.to_string(),
            "additive": additive.to_string(),
            "round_work": round_work.to_string(),
            "full_at": full_at.to_string(),
            "highest_debt": highest_debt.to_string(),
            "debt_bound": debt_bound.to_string(),
        });
    }
}
