//! Policies for the tests, written in one line or drawn at random, and a checked search.

use fastrand::Rng;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Searcher};
use jamsearch_sim::input::Source;
use jamsearch_sim::{Policy, Rational};

pub(crate) const OPENS_AS_PG: &str = "pick = 'largest', where = 'smaller_pending < size'";

pub(crate) fn read(text: &str) -> Policy {
    Policy::read(&Source::new("test", text)).unwrap()
}

pub(crate) fn with_rules(first: &str, next: &str) -> Policy {
    read(&format!("first = {{ {first} }}\nnext = {{ {next} }}"))
}

/// A search that ends once its limit is `enough`, with its counterexample checked.
#[track_caller]
pub(crate) fn reaching(policy: &Policy, class: &str, speed: &Rational, enough: &Ratio) -> Found {
    let class: SizeClass = class.parse().unwrap();
    let enough = if let Ratio::Finite(ratio) = enough { Some(ratio.clone()) } else { None };
    let searcher = Searcher::new(policy.clone(), class.clone(), Effort::Normal);
    let found = searcher.stopping_at(move |_| enough.clone()).search(speed, &());
    assert!(found.converged && found.counterexample.is_some() == (found.ratio > Ratio::ONE));
    if let Some(claim) = &found.counterexample {
        assert!(claim.check().unwrap().ratio == found.ratio && class.contains(&claim.sizes()));
    }
    found
}

fn one_of(random: &mut Rng, choices: &[&str]) -> String {
    choices[random.u32(0..choices.len() as u32) as usize].to_owned()
}

pub(crate) fn strict() -> Policy {
    with_rules(OPENS_AS_PG, "pick = 'largest', where = 'size < phase_work'")
}

/// Two rules that may have constants, `divides` and `>`.
pub(crate) fn random(random: &mut Rng) -> Policy {
    let (first, next) = random_rules(random);
    with_rules(&first, &next)
}

/// Two random rules; their list; that with an unused register and a vacuous condition; and one that
/// adds the phase's work up in a register.
pub(crate) fn spellings(random: &mut Rng) -> [Policy; 4] {
    let (first, next) = random_rules(random);
    let (pick, conditions) = next.split_once(", where = ").unwrap_or((&next, "'size > 0'"));
    let going_on = |phase: &str, more: &str| {
        let conditions = conditions.trim_matches(['[', ']']).replace("phase_work", phase);
        format!("{pick}, where = [{conditions}, '{phase} > 0'{more}]")
    };
    let list = |rules: &[String]| {
        read(&format!("registers = ['a', 'b']\nrules = [{{ {} }}]", rules.join(" }, { ")))
    };
    let with_base = |more: &str, set: &str| {
        list(&[
            going_on("(work - b)", more),
            format!("pick = 'note', set = [{set}]"),
            first.clone(),
        ])
    };
    let adding = going_on("a", "") + ", set = 'a = a + size'";
    [
        with_rules(&first, &next),
        with_base("", "'b = work'"),
        with_base(", 'size <= hi'", "'b = work', 'a = a + 1'"),
        list(&[
            adding,
            "pick = 'note', set = 'a = 0'".into(),
            format!("{first}, set = 'a = size'"),
        ]),
    ]
}

/// A list of rules that no two rules can spell. It has no constant size.
pub(crate) fn random_list(random: &mut Rng) -> Policy {
    let [a, b] = [(); 2].map(|()| one_of(random, &["1", "1", "3/2", "2"]));
    let fits = one_of(random, &["work", "work", "last", "work - last"]);
    let also =
        ["size > 0", "pending(size) >= 2 * size", "size < hi", "2 * size > last", "size > lo"];
    let also = one_of(random, &also);
    read(&format!(
        "registers = 'last'\nrules = [\n\
         {{ pick = 'largest', where = ['size <= {a} * ({fits})', '{also}'], set = 'last = size' }},\n\
         {{ pick = 'largest', where = 'smaller_pending < {b} * size', set = 'last = size' }}]"
    ))
}

fn random_rules(random: &mut Rng) -> (String, String) {
    let mut one_of = |choices: &[&str]| one_of(random, choices);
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
    (first, next)
}

/// Two to `most` whole sizes up to `largest`.
pub(crate) fn random_sizes(random: &mut Rng, most: u32, largest: u32) -> Vec<Rational> {
    let (mut sizes, wanted) = (std::collections::BTreeSet::new(), random.u32(2..=most));
    while sizes.len() < wanted as usize {
        sizes.insert(random.u32(1..=largest));
    }
    sizes.into_iter().map(Rational::from).collect()
}
