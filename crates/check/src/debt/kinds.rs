//! Both certificates as a [`Kind`]. A rejected upper bound is never taken for a lower one.

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::{both, plain};
use serde_json::{Value, json};

use super::{CAVEAT, Debt, DebtAll, Error, all, list};
use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};

impl Kind for Debt {
    fn format() -> Format {
        Format { tag: list::KIND, keys: &["ratio", "sizes", "prices", "cases"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        Self::read(root, tag)
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        statement(&self.speed, &self.ratio, Some(self.sizes.clone()))
    }

    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict> {
        let proof = match self.check() {
            Ok(proof) => proof,
            Err(error) => return not_proved(error),
        };
        let mut verdict = proved(self.statement(), &self.ratio);
        verdict.details = json!({"rows": self.prices.len(), "plans": proof.plans()});
        if explain {
            verdict.explanation = self.explain(proof).map_err(|e| NoVerdict(e.to_string()))?;
        }
        Ok(verdict)
    }
}

impl Kind for DebtAll {
    fn format() -> Format {
        Format { tag: all::KIND, keys: &["ratio", "copies", "levels", "bounds"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        Self::read(root, tag)
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        statement(&self.speed, &self.ratio, None)
    }

    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict> {
        if let Err(error) = self.check() {
            return not_proved(error);
        }
        let mut verdict = proved(self.statement(), &self.ratio);
        verdict.details = json!({"levels": self.levels.len(), "copies": self.copies});
        if explain {
            verdict.explanation = self.explain();
        }
        Ok(verdict)
    }
}

fn statement<'a>(
    speed: &'a Rational,
    ratio: &Rational,
    sizes: Option<Vec<Rational>>,
) -> Statement<'a> {
    let side = Side::AtMost { ratio: ratio.clone(), as_limit: true };
    Statement { algorithms: Algorithms::Deterministic, speed, sizes, side }
}

fn proved(statement: Statement<'_>, ratio: &Rational) -> Verdict {
    let sizes = match &statement.sizes {
        Some(sizes) => format!("the sizes {}", list::listed(sizes)),
        None => "any sizes".into(),
    };
    let sentence = format!(
        "on {sizes}, the algorithm Debt at speed {} has ratio at most {} ({CAVEAT})",
        plain(statement.speed),
        both(ratio)
    );
    Verdict::proved(statement.side, sentence)
}

fn not_proved(error: Error) -> Result<Verdict, NoVerdict> {
    let Error::Rejected(reason) = error else {
        return Err(NoVerdict(format!("the check has reached a limit: {error}")));
    };
    let explanation = "That is no lower bound: another certificate may pass.\n".into();
    Ok(Verdict { explanation, ..Verdict::rejected(reason) })
}
