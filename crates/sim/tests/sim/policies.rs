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
    assert_eq!(error, SimulateError::RegisterTooLarge("x".into()));
    // The other register is named, however it grows, and while the schedule is kept too.
    let rule = "{pick = 'largest', where = 'work >= 0', set = ['x = x + 1', 'y = 3 * y - 1']}";
    let error = schedule(&instance, &list(rule).unwrap(), &Rational::ONE).unwrap_err();
    assert!(error.to_string().starts_with("the register `y` passed its limit of 2^4096"));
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
        ("{pick = 'note', where = 'x ~ 1'}", "3:28: expected `<`, `<=`, `==`"),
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

/// A policy of one rule with this `where`, as a certificate holds it.
fn written_out(typed: &str) -> Result<String, String> {
    Ok(list(&format!("{{pick = 'largest', where = '{typed}'}}"))?.to_json()["rules"][0]["where"]
        .to_string())
}

#[test]
fn rules_as_people_type_them_are_written_out_plainly() {
    for (typed, plain) in [
        ("size <= s * work", &["size <= speed * work"][..]),
        ("work / 2 < size <= work", &["work / 2 < size", "size <= work"]),
        ("0 ≤ x = y < S", &["0 <= x", "x == y", "y < speed"]),
        ("x=1 AND (y > 2 && (size divides work))", &["x==1", "y > 2", "size divides work"]),
        ("(x + 1) < (y + 2)", &["(x + 1) < (y + 2)"]),
        ("size ≥ 2 × lo · hi ÷ 3 − 1", &["size >= 2 * lo * hi / 3 - 1"]),
        ("x < -speed^2 + s ** 3", &["x < -speed * speed + speed * speed * speed"]),
        ("x < 1 / -s² * y", &["x < 1 / -(speed * speed) * y"]),
        ("x < (s - 1)^(-2)", &["x < (1 / (speed - 1) / (speed - 1))"]),
        ("x < ceil(s)² + 1e-1^2", &["x < ceil(speed) * ceil(speed) + 1e-1 * 1e-1"]),
        ("size divides (s)^2", &["size divides (speed) * (speed)"]),
        (" x<max(1,5) ", &[" x<max(1,5) "]),
    ] {
        assert_eq!(
            written_out(typed),
            Ok(format!("{plain:?}").replace("\", \"", "\",\"")),
            "{typed}"
        );
    }
    let batch = Policy::built_in_text("batch").unwrap();
    let typed = batch.replace("speed * speed", "s^2").replace("==", "=").replace(" * ", " × ");
    assert_eq!(read(&typed).unwrap().same_as_built_in(), Some("batch"));
}

#[test]
fn two_rules_take_chains_and_equations() {
    let text = "[first]\npick = 'largest'\nwhere = 'size = s² and 0 < smaller_pending < size'
        [next]\npick = 'smallest'";
    let rules = read(text).unwrap().at_speed(&ratio(2, 1)).unwrap().rules_text();
    let expected = "size <= 4 and 4 <= size and 0 < smaller_pending and smaller_pending < size";
    assert_eq!(rules, format!("first: largest where {expected}\nnext: smallest\n"));
}

#[test]
fn a_parameter_or_register_keeps_its_name() {
    for own in ["parameters = {s = 1, and = 2, 'c²' = 3}", "registers = ['s', 'and', 'c²']"] {
        let policy = read(&format!("{own}\nrules = {{pick = 'wait', where = 's < and + c²'}}"));
        assert!(policy.unwrap().rules_text().ends_with("wait where s < and + c²\n"));
    }
    let hidden = "parameters = {speed = 2}\nfirst = {pick = 'largest', where = 'size < s'}
        next = {pick = 'largest'}";
    assert!(read(hidden).unwrap_err().contains("stands for `speed` only if"));
}

#[test]
fn notation_that_rules_lack_gets_advice_at_its_place() {
    // The text starts in column 29.
    for (typed, column, advice) in [
        ("size < 2 work", 38, "a product needs its `*`"),
        ("size < 2work", 36, "write `2 * work`"),
        ("s × s < 2(x + 1)", 38, "a product needs its `*`"),
        ("x != 1", 31, "one rule with `<` and one with `>`"),
        ("x <> 1", 31, "one rule with `<` and one with `>`"),
        ("0 < s < x ≠ 1", 39, "one rule with `<` and one with `>`"),
        ("x =< 1", 31, "write `<=` or `>=`"),
        ("x < 1 or y < 1", 35, "one rule for each alternative"),
        ("size < 1,5 * work", 37, "a decimal point and no commas"),
        ("size < max(1,5, s)", 43, "a decimal point and no commas"),
        ("size < sqrt(2)", 36, "write a fraction near it"),
        ("size < s^0.5", 37, "an exponent must be a whole number"),
        ("size < s^2^3", 37, "an exponent must be a whole number"),
        ("size^2 < work", 33, "must be linear"),
        ("x < ((s^9)^9)^9", 42, "over 1000 characters"),
        ("work % size = 0", 34, "`a divides b`"),
        ("x < 1 and", 38, "expected a number or a name, but found the end"),
        (&["x"; 66].join("<"), 28, "at most 64 conditions"),
    ] {
        let message = written_out(typed).unwrap_err();
        let is_there = message.starts_with(&format!("mine.toml:3:{column}:"));
        assert!(is_there && message.contains(advice), "{message}");
    }
    let unquoted = read("[parameters]\nc = 1,5").unwrap_err();
    assert!(unquoted.contains("2:6: not valid TOML: a number has a decimal point"), "{unquoted}");
}
