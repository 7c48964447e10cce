//! Policies for the tests: written in one line, or drawn at random.

use fastrand::Rng;
use jamsearch_sim::input::Source;
use jamsearch_sim::{Policy, Rational};

pub(crate) const OPENS_AS_PG: &str = "pick = 'largest', where = 'smaller_pending < size'";

pub(crate) fn with_rules(first: &str, next: &str) -> Policy {
    Policy::read(&Source::new("test", format!("first = {{ {first} }}\nnext = {{ {next} }}")))
        .unwrap()
}

pub(crate) fn strict() -> Policy {
    with_rules(OPENS_AS_PG, "pick = 'largest', where = 'size < phase_work'")
}

/// Two rules that may have constants, `divides` and `>`.
pub(crate) fn random(random: &mut Rng) -> Policy {
    let mut one_of =
        |choices: &[&str]| choices[random.u32(0..choices.len() as u32) as usize].to_owned();
    let factors = ["1/2", "2/3", "1", "1", "3/2", "2", "3"];
    let [a, b, c] = [(); 3].map(|()| one_of(&factors));
    let [below, constant] = [one_of(&["<", "<="]), one_of(&["", "", "", " + 2", " - 1"])];
    let opens = format!("pick = 'largest', where = '{a} * size{constant} > smaller_pending'");
    let fits = format!("'size {below} {b} * phase_work{constant}'");
    let first = one_of(&[&opens, &opens, &opens, "pick = 'smallest'"]);
    let next = one_of(&[
        &format!("pick = 'largest', where = {fits}"),
        &format!("pick = 'largest', where = {fits}"),
        &format!("pick = 'largest', where = [{fits}, 'size divides phase_work']"),
        &format!("pick = 'largest', where = [{fits}, 'smaller_pending < {c} * size']"),
        &format!("pick = 'smallest', where = [{fits}, '4 * size > {c} * phase_work']"),
        "pick = 'largest', where = 'size + smaller_pending <= phase_work'",
        "pick = 'smallest'",
    ]);
    with_rules(&first, &next)
}

/// Two to `most` whole sizes up to `largest`.
pub(crate) fn random_sizes(random: &mut Rng, most: u32, largest: u32) -> Vec<Rational> {
    let (mut sizes, wanted) = (std::collections::BTreeSet::new(), random.u32(2..=most));
    while sizes.len() < wanted as usize {
        sizes.insert(random.u32(1..=largest));
    }
    sizes.into_iter().map(Rational::from).collect()
}
