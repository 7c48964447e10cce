//! `export --format coq`. These tests need no Coq: `.ci/proofs` compiles the files.

use crate::run;

const RESTOCK: &str = "tests/cases/every/valid-restock-two-sizes.json";

#[test]
fn the_file_holds_the_certificate_s_numbers_and_its_claim() {
    let cases: [(&str, &[&str]); 6] = [
        (RESTOCK, &["ratio : Q := 5 # 2.", "(2 # 1, 6 # 5);\n  (3 # 1, 3 # 1)\n", "r < Q2R ratio"]),
        (
            "tests/cases/every/valid-bids-two-sizes.json",
            &["speed : Q := 7 # 5.", "[\n  2 # 1;\n  3 # 1\n]", "1 < ratio"],
        ),
        (
            "tests/cases/certificates/valid-ladder-three-sizes.json",
            &["[1 # 1];\n  [2 # 1];\n  [3 # 1]\n", "beaten_from_the_start"],
        ),
        ("tests/cases/debt/valid-list-two-sizes.json", &["whole_sizes", "forall e, 0 < e"]),
        (
            "tests/cases/debt/valid-all-speed-3.json",
            &["ratio : Q := 1347 # 1250.", "forall sizes e"],
        ),
        (
            "tests/cases/random/valid-speed-2.json",
            &["ratio : Q := 502261 # 500000.", "beaten_at_random"],
        ),
    ];
    for (file, parts) in cases {
        let ran = run(&format!("export {file} --format coq"));
        assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
        for part in parts {
            assert!(ran.stdout.contains(part), "{part} is not in {}", ran.stdout);
        }
    }
}

#[test]
fn the_ending_names_the_format_and_a_name_that_coq_refuses_gets_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let printed = run(&format!("export {RESTOCK} --format coq")).stdout;
    for (name, warns) in [("speed_1.v", false), ("speed-1.5.v", true), ("1.v", true)] {
        let out = folder.path().join(name);
        let ran = run(&format!("export {RESTOCK} --out {}", out.display()));
        assert_eq!((ran.code, ran.stderr.contains("coqc needs a name")), (0, warns), "{name}");
        assert_eq!(std::fs::read_to_string(out).unwrap(), printed);
    }
}

#[test]
fn an_invalid_certificate_is_exported_with_a_warning() {
    let ran = run("export tests/cases/every/invalid-restock-ratio-overstated.json --format coq");
    assert_eq!(ran.code, 0);
    assert!(ran.stdout.contains("ratio : Q := 2501 # 1000."), "{}", ran.stdout);
    assert!(ran.stderr.contains("does not accept it"), "{}", ran.stderr);
    for file in ["debt/invalid-list-ratio-understated", "random/invalid-ratio-too-high"] {
        let ran = run(&format!("export tests/cases/{file}.json --format coq"));
        assert!(ran.code == 0 && ran.stderr.contains("does not accept it"), "{}", ran.stderr);
    }
}

#[test]
fn what_has_no_coq_form_is_refused() {
    let counterexample = "tests/cases/certificates/valid-pg-above-four-over-s.json";
    for (arguments, cause) in
        [(counterexample.into(), "about one policy"), (format!("{RESTOCK} --n 3"), "--n")]
    {
        let ran = run(&format!("export {arguments} --format coq"));
        assert_eq!((ran.code, ran.stdout.as_str()), (2, ""));
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}
