use crate::{root, run, run_with_input};

const EXAMPLE: &str = "tests/cases/certificates/valid-pg-above-four-over-s.json";

#[test]
fn an_instance_is_audited_against_the_optimum() {
    let ran = run("simulate configs/instances/small.json --speed 2 --audit --json");
    let audit = &ran.json()["audit"];
    assert_eq!(
        (ran.code, &audit["holds"], &audit["against"]),
        (0, &true.into(), &"optimum".into())
    );
    assert_eq!(audit["adversary"], run("opt configs/instances/small.json --json").json()["lower"]);
}

#[test]
fn a_counterexample_is_audited_against_its_own_adversary() {
    let ran = run(&format!("simulate {EXAMPLE} --n 50 --audit --json"));
    let audit = &ran.json()["audit"];
    assert_eq!(
        (ran.code, &audit["adversary"], &audit["algorithm"]),
        (0, &"11300".into(), &"6434".into())
    );
    assert_eq!(
        (&audit["local"]["ratio"], &audit["local"]["proved_ratio"]),
        (&"113/63".into(), &"9/5".into())
    );
    assert_eq!(audit["charging"]["failure"]["size"], "100");
    let fast = run(&format!("simulate {EXAMPLE} --n 50 --audit --speed 4"));
    assert!(
        fast.code == 0 && fast.stdout.contains("every packet is accounted for"),
        "{}",
        fast.stdout
    );
}

#[test]
fn the_proofs_hold_on_every_certificate_of_the_pg_sweep() {
    for file in std::fs::read_dir(root().join("results/pg/certificates")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for (speed, succeeds) in [("", false), ("--speed 4", true)] {
            let ran = run_with_input(&format!("simulate - --n 40 --audit --json {speed}"), &*text);
            assert_eq!(
                (ran.code, &ran.json()["audit"]["charging"]["succeeds"]),
                (0, &succeeds.into()),
                "{text}"
            );
        }
    }
}

#[test]
fn a_step_that_is_not_proved_for_the_policy_fails_with_exit_0() {
    let ran = run(&format!("simulate {EXAMPLE} --n 5 --audit --policy spt"));
    assert!(
        ran.code == 0 && ran.stdout.contains("Lemma 2.2(ii) fails on (0.1, 100.1]"),
        "{}",
        ran.stdout
    );
}

#[test]
fn a_counterexample_needs_n_and_an_instance_a_speed() {
    let cases = [
        (format!("{EXAMPLE} --speed 2 --audit"), "with --n"),
        (format!("{EXAMPLE} --n 1e9 --audit"), "the limit is"),
        (format!("{EXAMPLE} --n 1 --audit --policy batch"), "a policy of two rules"),
        (format!("{EXAMPLE} --n 1 --draw picture.png"), "end its name in .svg"),
        ("configs/instances/small.json --audit".into(), "--speed"),
        (
            "tests/cases/certificates/invalid-adversary-does-not-fit.json --n 3 --audit".into(),
            "stage 3",
        ),
    ];
    for (arguments, cause) in cases {
        let refused = run(&format!("simulate {arguments}"));
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
}

fn drawn(arguments: &str, name: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let ran = run_with_input(&format!("simulate {arguments} --draw {}", path.display()), input);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_drawing_folds_equal_blocks_and_marks_the_critical_times() {
    let svg = drawn(&format!("{EXAMPLE} --n 50 --audit"), "audit.svg", "");
    for label in ["Time 0.1 to 4900.1: 49 times", "adversary", "C′1"] {
        assert!(svg.contains(&format!(">{label}")), "{label} in {svg}");
    }
    let tikz = drawn("configs/instances/small.json --speed 2", "alone.tex", "");
    assert!(tikz.contains(r"\begin{tikzpicture}") && !tikz.contains("{adversary}"));
}

#[test]
fn a_constant_speed_is_audited_and_a_list_of_rules_is_drawn() {
    assert_eq!(run(&format!("simulate {EXAMPLE} --n 3 --audit --policy thrifty")).code, 0);
    let svg = drawn(&format!("{EXAMPLE} --n 3 --policy batch"), "batch.svg", "");
    assert!(svg.contains(">batch at speed 2.5<"), "{svg}");
}

#[test]
fn a_long_drawing_says_where_it_stops() {
    let faults: Vec<u32> = (1..1000).map(|i| i * i).collect();
    let instance = format!(
        r#"{{"releases": [{{"time": 0, "size": 2, "count": 1e6}}], "faults": {faults:?}}}"#
    );
    assert!(drawn("- --speed 1", "long.svg", &instance).contains(" of 998001."));
}
