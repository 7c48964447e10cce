//! Strategies that beat every deterministic algorithm, and the paper's hard instances.

mod examples;

pub use examples::{Example, OutOfRange};

fn int(value: i32) -> jamsearch_sim::Rational {
    value.into()
}
