//! The audit on random instances, on the paper's examples, and against slow oracles.

mod examples;
mod generator;
mod oracle;
mod properties;
mod released;

use jamsearch_audit::{Audit, Step};
use jamsearch_sim::Policy;

fn policy(name: &str) -> Policy {
    Policy::built_in(name).unwrap()
}

#[track_caller]
fn step<'a>(audit: &'a Audit, id: &str) -> &'a Step {
    audit.steps.iter().find(|step| step.id == id).unwrap()
}

fn failing(audit: &Audit) -> Vec<&'static str> {
    audit.steps.iter().filter(|step| step.violation.is_some()).map(|step| step.id).collect()
}
