//! The verdict on a certificate of any kind, with what it is about and the theorems beside it.

use jamsearch_check::certificate::{Algorithms, Side, Statement, Verdict};
use jamsearch_check::{Certificate, SizeClass};
use jamsearch_sim::{Policy, Rational};
use jamsearch_sweep::{Claim, Evidence, Standing, Theorems, reference_class};
use serde_json::{Value, json};

use super::counterexample::Numbers;
use super::{bounds, huge};
use crate::{Error, Report};

/// With more sizes than this, only those at the two ends are listed.
const LISTED: usize = 12;
const BELOW_LOWER_BOUND: &str =
    "; BELOW A PROVED LOWER BOUND: a proof or jamsearch is wrong; please report this file";

/// Checks a certificate, and with `explain` tells why it holds. It fails if the check reaches a limit.
pub(crate) fn report(certificate: &Certificate, explain: Option<Numbers>) -> Result<Report, Error> {
    let statement = certificate.kind().statement();
    let verdict = explained_verdict(certificate, explain)?;
    let mut json = claimed(certificate, &statement);
    let rules = match statement.algorithms {
        Algorithms::Policy(policy) => rules(policy, &mut json),
        _ => String::new(),
    };
    let mut report = match &verdict.outcome {
        Err(reason) => {
            json["reason"] = json!(reason);
            let text = format!("REJECTED: {reason}\n{rules}{}", verdict.explanation);
            Report { text, json, holds: false }
        }
        Ok(side) => {
            json["ratio"] = json!(side.ratio().to_string());
            let place = Place::of(certificate, &statement, side, &mut json);
            let sizes = sizes(statement.sizes.clone(), &mut json);
            let mut text = format!("holds: {}{}\n{rules}{sizes}", verdict.sentence, place.remark);
            if explain.is_some() {
                text += &place.theorems;
                text += &verdict.explanation;
            }
            Report { text, json, holds: !place.contradicts_a_theorem }
        }
    };
    for (key, value) in verdict.details.as_object().into_iter().flatten() {
        report.json[key] = value.clone();
    }
    report.json["holds"] = json!(report.holds);
    Ok(report)
}

/// The JSON fields that tell what a certificate claims.
fn claimed(certificate: &Certificate, statement: &Statement<'_>) -> Value {
    let mut json = json!({"kind": certificate.format().tag.trim_start_matches("jamsearch-")});
    if let Algorithms::Policy(policy) = statement.algorithms {
        json["policy"] = json!(policy.label());
    }
    json["speed"] = json!(statement.speed.to_string());
    if statement.side != Side::AboveOne {
        json["claimed"] = json!(statement.side.ratio().to_string());
    }
    json
}

/// With `explain`, a verdict that holds has its explanation as it is printed after the theorems.
fn explained_verdict(
    certificate: &Certificate,
    explain: Option<Numbers>,
) -> Result<Verdict, Error> {
    // A counterexample is explained by `figures`, which `check` does not see.
    if let (Certificate::Counterexample(claim), Some(numbers)) = (certificate, explain) {
        let (mut verdict, proof) = claim.verdict_with_proof();
        if let Some(proof) = proof {
            verdict.explanation = numbers.explain(claim, &proof);
        }
        return Ok(verdict);
    }
    let mut verdict = certificate.kind().verdict(explain.is_some()).map_err(Error::new)?;
    if verdict.holds() && !verdict.explanation.is_empty() {
        verdict.explanation.insert(0, '\n');
    }
    Ok(verdict)
}

/// Where a proved bound stands among the theorems.
struct Place {
    /// What follows the verdict's sentence.
    remark: String,
    /// The theorems, a line each.
    theorems: String,
    contradicts_a_theorem: bool,
}

impl Place {
    /// It also adds the JSON fields that say the same.
    fn of(
        certificate: &Certificate,
        statement: &Statement<'_>,
        side: &Side,
        json: &mut Value,
    ) -> Self {
        let Statement { algorithms, speed, sizes, .. } = statement;
        if let Side::AtMost { ratio, as_limit } = side {
            let class = sizes.clone().map_or(SizeClass::Any, SizeClass::List);
            let theorems = Theorems::of(*algorithms, &class, speed);
            json["as_limit"] = json!(as_limit);
            theorems.add_to(json);
            let is_below = *ratio < theorems.lower().ratio;
            return Self {
                remark: if is_below { BELOW_LOWER_BOUND.into() } else { String::new() },
                theorems: bounds::text(&theorems),
                contradicts_a_theorem: is_below,
            };
        }
        let class = reference_class(sizes.as_deref().unwrap_or_default());
        let theorems = Theorems::of(*algorithms, &class, speed);
        let standing = match Claim::of(certificate.clone()) {
            // It may prove more than it claims.
            Some(Claim::Counterexample(claim)) => Standing::of(&claim, &side.ratio(), &class),
            Some(claim) => {
                json["above_one"] = json!(true);
                Standing::of_claim(&claim, &class)
            }
            None => Standing::Within,
        };
        json["class"] = json!(class.to_string());
        theorems.add_to(json);
        json["beats_paper"] = json!(standing == Standing::BeatsPaper);
        Self {
            remark: standing.suffix(),
            theorems: format!("\nOn {class} sizes:\n{}", bounds::text(&theorems)),
            contradicts_a_theorem: standing == Standing::AboveUpperBound,
        }
    }
}

/// A policy's rules, unless its name says what they are.
fn rules(policy: &Policy, json: &mut Value) -> String {
    json["built_in"] = json!(policy.same_as_built_in());
    if policy.same_as_built_in() == Some(&policy.label()) {
        return String::new();
    }
    json["rules"] = policy.to_json();
    let lines: String = policy.rules_text().lines().map(|line| format!("  {line}\n")).collect();
    format!("rules of {}:\n{lines}", policy.label())
}

/// The sizes of a valid certificate, and the classes that hold them. `None` stands for all sizes.
fn sizes(sizes: Option<Vec<Rational>>, json: &mut Value) -> String {
    let Some(sizes) = sizes else { return String::new() };
    json["sizes"] = sizes.iter().map(Rational::to_string).collect();
    let show = |sizes: &[Rational]| sizes.iter().map(huge::plain).collect::<Vec<_>>().join(", ");
    let listed = match sizes.len() {
        0..=LISTED => show(&sizes),
        count => {
            format!("{}, … ({count} in all) …, {}", show(&sizes[..3]), show(&sizes[count - 2..]))
        }
    };
    let several = sizes.len() > 1;
    let class = SizeClass::List(sizes);
    let separation = several.then(|| class.separation());
    json["divisible"] = json!(class.is_divisible());
    json["separation"] = json!(separation.as_ref().map(Rational::to_string));
    format!(
        "sizes {listed}: {}divisible, {}\n",
        if class.is_divisible() { "" } else { "not " },
        separation.map_or("one size only".into(), |alpha| format!(
            "separation {}",
            huge::rational(&alpha)
        ))
    )
}
