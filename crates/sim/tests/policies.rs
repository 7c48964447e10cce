//! Policy files: lists of rules on huge instances, their mistakes, and their names.

use jamsearch_sim::input::{Document, Source};
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::policy::built_in_names;
use jamsearch_sim::{Instance, Policy, Rational, SimulateError, schedule, simulate};

fn read(text: &str) -> Result<Policy, String> {
    Policy::read(&Source::new("mine.toml", text)).map_err(|error| error.to_string())
}

fn list(rules: &str) -> Result<Policy, String> {
    read(&format!("registers = ['x', 'y']\nrules = [\n{rules}\n]"))
}

/// Sizes with their counts, all released at time 0, and then the rest of an instance.
fn instance(packets: &[(u32, &str)], rest: &str) -> Instance {
    let release =
        |(size, count): &(_, _)| format!(r#"{{"time": 0, "size": {size}, "count": {count}}}"#);
    let releases: Vec<String> = packets.iter().map(release).collect();
    let text = format!(r#"{{"releases": [{}], {rest}}}"#, releases.join(", "));
    Instance::read(&Source::new("instance", text)).unwrap()
}

/// The count of each size that is completed at speed 1, with and without keeping the schedule.
fn packets(instance: &Instance, policy: &Policy) -> Vec<Rational> {
    let outcome = simulate(instance, policy, &Rational::ONE).unwrap();
    assert_eq!(schedule(instance, policy, &Rational::ONE).unwrap().outcome, outcome);
    outcome.packets.into_iter().map(Rational::from).collect()
}

fn numbers<const N: usize>(texts: [&str; N]) -> [Rational; N] {
    texts.map(|text| parse(text).unwrap())
}

#[test]
fn the_built_in_lists_take_huge_counts_in_a_few_steps() {
    let plenty = [(1, "1e40"), (4, "1e40")];
    let jammed = instance(&plenty, r#""faults": [{"from": 9, "every": 9, "count": 1e30}]"#);
    let calm = instance(&[(1, "4e30"), (4, "1e40")], r#""horizon": 8e30"#);
    for (name, when_jammed, when_calm) in [
        ("sl-preamble", ["4e30", "1e30"], ["4", "1999999999999999999999999999999"]),
        ("prudent", ["4e30", "1e30"], ["4", "1999999999999999999999999999999"]),
        ("greedy", ["9e30", "0"], ["4e30", "1e30"]),
        ("batch", ["9e30", "0"], ["4e30", "1e30"]),
    ] {
        let policy = Policy::built_in(name).unwrap();
        assert_eq!(packets(&jammed, &policy), numbers(when_jammed), "{name}");
        assert_eq!(packets(&calm, &policy), numbers(when_calm), "{name}");
    }
}

#[test]
fn a_cycle_of_decisions_is_one_step() {
    let bursts = "{pick = 'smallest', where = 'work < x'}, {pick = 'largest', set = 'x = work + hi + 3 * lo'}";
    let instance = instance(&[(1, "1e40"), (4, "1e40")], r#""horizon": 7e30"#);
    assert_eq!(packets(&instance, &list(bursts).unwrap()), numbers(["3e30", "1e30"]));
}

#[test]
fn blocks_do_not_repeat_across_a_change_in_the_total_work() {
    let rules = "{pick = 'smallest', where = 'total_work < 1e20'}, {pick = 'largest'}";
    let instance = instance(
        &[(1, "1e40"), (2, "1e40")],
        r#""faults": [{"from": 2, "every": 2, "count": 1e20}]"#,
    );
    assert_eq!(packets(&instance, &list(rules).unwrap()), numbers(["1e20", "5e19"]));
}

#[test]
fn a_register_that_grows_without_end_is_no_hang() {
    let instance = instance(&[(1, "1e30")], r#""horizon": 1e30"#);
    let counting = list("{pick = 'largest', set = 'x = x + 1'}").unwrap();
    assert_eq!(packets(&instance, &counting), numbers(["1e30"]));
    let doubling = list("{pick = 'largest', set = 'x = 2 * x + 1'}").unwrap();
    let error = simulate(&instance, &doubling, &Rational::ONE).unwrap_err();
    assert!(matches!(error, SimulateError::Stalled(_)));
}

#[test]
fn rules_that_never_start_a_packet_are_no_hang() {
    let instance =
        instance(&[(1, "1e30")], r#""faults": [{"from": 1, "every": 1, "count": 1e30}]"#);
    for rules in ["", "{pick = 'wait'}", "{pick = 'note', set = 'x = x + 1'}"] {
        assert_eq!(packets(&instance, &list(rules).unwrap()), [Rational::ZERO]);
    }
}

#[test]
fn a_mistake_in_a_list_is_pointed_at() {
    for (rule, expected) in [
        ("{pick = 'longest'}", "3:9: unknown pick `longest`; did you mean `largest`?"),
        ("{pick = 'wait', where = '1 < size'}", "3:30: `wait` and `note` have no candidate"),
        ("{pick = 'note', set = 'z = 1'}", "3:24: unknown register `z`"),
        ("{pick = 'note', set = 'x + 1'}", "3:26: expected `=`"),
        ("{pick = 'note', set = 'x = y / 2'}", "3:28: in `set`, a register may be multiplied only"),
        ("{pick = 'note', where = 'x = 1'}", "3:28: expected `<`, `<=`, `==`"),
        ("{pick = 'note', where = 'x * y < 1'}", "3:28: a condition must be linear"),
        ("{pick = 'note', where = 'floor(work) < 1'}", "3:32: `floor` takes only constants"),
        ("{pick = 'note', where = 'pending(x) < 1'}", "3:34: `pending` takes only constants, or"),
        ("{pick = 'note', where = 'phase_work < 1'}", "3:26: a list of rules has no phases"),
        (&"{pick = 'wait'},\n".repeat(65), "67:1: a policy may have at most 64 rules"),
    ] {
        let message = list(rule).unwrap_err();
        assert!(message.starts_with(&format!("mine.toml:{expected}")), "{message}");
    }
    for (text, expected) in [
        ("", "1:1: this policy has no rules; give `first` and `next`, or `rules`"),
        ("```toml\nrules = []\n```", "1:1: not valid TOML: this line is a Markdown fence"),
        ("parameters = {a = 1, b = '2 * a'}\nrules = []", "1:31: a parameter cannot use the"),
        (
            "parameters = {c = 'speed – 1'}\nrules = []",
            "1:26: expected an operator or the end, but found `– 1`: this is a dash",
        ),
        ("registers = ['hi']\nrules = []", "1:14: `hi` is taken"),
        ("parameters = {c = 'work'}\nrules = []", "1:20: a parameter must be a constant"),
        ("rules = []\nfirst = {pick = 'largest'}", "2:9: give `first` and `next`, or `rules`"),
    ] {
        let message = read(text).unwrap_err();
        assert!(message.starts_with(&format!("mine.toml:{expected}")), "{message}");
    }
}

#[test]
fn a_mistake_at_one_speed_names_its_rule() {
    let policy = list("{pick = 'wait'}, {pick = 'wait', where = 'x < 1 / (speed - 2)'}").unwrap();
    assert!(policy.at_speed(&Rational::ONE).is_ok());
    assert_eq!(
        policy.at_speed(&ratio(2, 1)).unwrap_err(),
        "at speed 2, rule 2 of the policy `mine` fails at `x < 1 / (speed - 2)`: division by zero"
    );
}

#[test]
fn two_rules_are_shown_only_once_the_speed_is_known() {
    let thrifty = Policy::built_in("thrifty").unwrap();
    assert!(thrifty.two_rules().is_none());
    let text = thrifty.at_speed(&ratio(3, 2)).unwrap().rules_text();
    assert_eq!(text, "first: largest where 4 * smaller_pending < 5 * size\nnext: smallest\n");
    assert!(thrifty.with_parameter("c", &ratio(15, 1)).unwrap().two_rules().is_some());
}

#[test]
fn an_old_parameter_hides_a_new_name() {
    let rules = "[first]\npick = 'largest'\nwhere = 'smaller_pending < speed * work * size'
        [next]\npick = 'largest'\nwhere = 'size <= phase_work'";
    let policy = read(&format!("parameters = {{speed = 2, work = 0.5}}\n{rules}")).unwrap();
    assert_eq!(policy.same_as_built_in(), Some("pg"));
}

#[test]
fn every_built_in_file_keeps_its_rules_in_a_certificate() {
    for name in built_in_names() {
        let text = Policy::built_in_text(name).unwrap().replace(&format!("\"{name}\""), "'copy'");
        let source = Source::new("file", read(&text).unwrap().to_json().to_string());
        let copy = Policy::from_node(Document::json(&source).unwrap().root()).unwrap();
        assert_eq!((copy.name(), copy.same_as_built_in()), ("copy", Some(name)));
    }
}

#[test]
fn other_rules_never_get_a_built_in_name() {
    let label = |name: &str| {
        let rules = "first = {pick = 'largest'}\nnext = {pick = 'largest'}";
        read(&format!("name = \"{name}\"\n{rules}")).unwrap().label()
    };
    for name in ["pg", "PG.", " p g", "p\\u200bg", "ｐｇ", "рg", "pg (other rules)"] {
        assert_eq!(label(name), "pg (other rules)", "{name}");
    }
    assert_eq!(label("SL_Preamble"), "sl-preamble (other rules)");
    assert_eq!(label("Every"), "every (other rules)");
    assert_eq!([label("LPT"), label("α"), label("\\u202e")], ["LPT", "α", "unnamed"]);
    let batch = Policy::built_in("batch").unwrap().with_parameter("n", &Rational::ONE).unwrap();
    assert_eq!(batch.label(), "batch (other rules)");
}
