//! What a certificate's claim is about: its sizes, and its rules unless a name says what they are.

use jamsearch_check::{Certificate, SizeClass};
use jamsearch_sim::{Policy, Rational};
use jamsearch_sweep::{Claim, Evidence};
use serde_json::{Value, json};

use super::huge;
use crate::reply::Report;

/// With more sizes than this, only those at the two ends are listed.
const LISTED: usize = 12;

/// Adds the scope under a verdict's first line. Only a valid certificate has its sizes in order.
pub(crate) fn add(verdict: &mut Report, certificate: &Certificate) {
    let (policy, sizes) = match certificate {
        Certificate::Counterexample(claim) => (Some(&claim.policy), claim.sizes()),
        Certificate::UpperBound(bound) => (Some(&bound.policy), bound.sizes.clone()),
        Certificate::Ladder(ladder) => (None, ladder.sizes().cloned().collect()),
        other => (None, Claim::of(other.clone()).map(|claim| claim.sizes()).unwrap_or_default()),
    };
    let mut text = policy.map(|policy| rules(policy, &mut verdict.json)).unwrap_or_default();
    if verdict.json.get("reason").is_none_or(Value::is_null) {
        text += &class(sizes, &mut verdict.json);
    }
    let end_of_line = verdict.text.find('\n').map_or(verdict.text.len(), |at| at + 1);
    verdict.text.insert_str(end_of_line, &text);
}

fn rules(policy: &Policy, json: &mut Value) -> String {
    json["built_in"] = json!(policy.same_as_built_in());
    if policy.same_as_built_in() == Some(&policy.label()) {
        return String::new();
    }
    json["rules"] = policy.to_json();
    let lines: String = policy.rules_text().lines().map(|line| format!("  {line}\n")).collect();
    format!("rules of {}:\n{lines}", policy.label())
}

fn class(sizes: Vec<Rational>, json: &mut Value) -> String {
    // A ladder's `sizes` has always been their number.
    if json.get("sizes").is_none() {
        json["sizes"] = sizes.iter().map(Rational::to_string).collect();
    }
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
