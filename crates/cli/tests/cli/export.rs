use std::path::{Path, PathBuf};

use jamsearch_check::{Certificate, Counterexample};
use jamsearch_sim::input::Source;
use jamsearch_sim::{Integer, Rational};

use crate::{root, run, run_with_input};

const EXAMPLE: &str = "tests/cases/certificates/valid-pg-above-four-over-s.json";

/// A cycle of two blocks, with fractions, long numbers and a hostile name.
const CYCLE: &str = r#"{"format": "jamsearch-counterexample/2", "speed": "7/3", "ratio": "1/2",
  "policy": {"name": "=<b>&amp;\"\\N}%$_\n中", "first": {"pick": "smallest"},
             "next": {"pick": "largest", "where": ["size <= 3/4 * phase_work"]}},
  "stages": [
    {"repeat": "2n+1", "blocks": [
      {"length": "1e9", "releases": [{"at": 0, "size": "1/3", "count": "3e9"}, {"at": "1e8/7", "size": "9e8"}],
       "adversary": [{"size": "9e8"}]},
      {"length": "10/3", "adversary": [{"size": "1/3", "count": 10}]}]},
    {"repeat": "1e9n", "length": "1/3", "adversary": [{"size": "1/3"}]}]}"#;

fn read(source: &Source) -> Counterexample {
    match Certificate::read(source).unwrap() {
        Certificate::Counterexample(claim) => claim,
        other => panic!("{other:?}"),
    }
}

/// Exports at this n, and compares what `simulate` completes with the check's a·n + b. Below
/// the least n of that formula, the export must warn, and the replay at this n gives the total.
fn reads_back(path: &Path, n: u32) {
    let source = Source::open(path).unwrap();
    let claim = read(&source);
    let (proof, n) = (claim.check().unwrap(), Integer::from(n));
    let is_covered = claim.valid_n(&proof).contains(&n);
    let predicted = if is_covered {
        proof.algorithm.at(&n)
    } else {
        let stages = claim.replay_at(&n).unwrap();
        stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset)
    };
    for format in ["instance", "csv"] {
        let exported =
            run_with_input(&format!("export - --n {n} --format {format}"), source.text());
        assert_eq!(
            (exported.code, exported.stderr.is_empty()),
            (0, is_covered),
            "{}",
            path.display()
        );
        let command =
            format!("simulate - --json --speed {} --policy {}", claim.speed, claim.policy.name());
        let completed = &run_with_input(&command, exported.stdout).json()["completed"];
        assert_eq!(*completed, predicted.to_string(), "{} as {format}", path.display());
    }
}

#[test]
fn an_export_gives_the_total_that_check_predicts() {
    reads_back(&root().join(EXAMPLE), 10);
    // This many faults are written as series.
    reads_back(&root().join(EXAMPLE), 2000);
}

#[test]
fn each_certificate_of_the_pg_sweep_reads_back() {
    let files = std::fs::read_dir(root().join("results/pg/certificates")).unwrap();
    let files: Vec<PathBuf> = files.map(|file| file.unwrap().path()).collect();
    assert!(files.len() >= 30);
    for file in &files {
        reads_back(file, 60);
    }
}

#[test]
fn a_cycle_with_fractions_and_long_runs_reads_back() {
    let claim = read(&Source::new("cycle", CYCLE));
    let n = Integer::from(3);
    let instance = claim.instance(&n).unwrap();
    let total = jamsearch_sim::simulate(&instance, &claim.policy, &claim.speed).unwrap().completed;
    let report = run_with_input("export - --n 3 --format csv --json", CYCLE).json();
    assert_eq!(report["algorithm"], total.to_string());
    let csv = report["contents"].as_str().unwrap();
    assert!(
        csv.contains("\nrelease,100000000/7,900000000,1,14285714.285714286,900000000,,\n"),
        "{csv}"
    );
    assert!(!csv.contains('='), "the name is in no cell");
    let back = jamsearch_sim::Instance::read(&Source::new("back.csv", csv)).unwrap();
    assert_eq!(
        (back.releases, back.faults, back.horizon),
        (instance.releases, instance.faults, instance.horizon)
    );
}

#[test]
fn a_name_stays_text_in_every_picture() {
    let picture = |format| run_with_input(&format!("export - --format {format}"), CYCLE).stdout;
    assert!(picture("svg").contains(r#">=&lt;b&gt;&amp;amp;&quot;\N}%$_中 at speed 7/3</text>"#));
    assert!(picture("dot").contains(r#"label="=<b>&amp;amp;\"\\N}%$_中 at speed 7/3\n"#));
    let tikz = picture("tikz");
    let title = tikz.lines().find(|line| line.contains("at speed")).unwrap();
    assert!(
        title.contains(r"\texttt{\char92}N\texttt{\char125}\texttt{\char37}")
            && title.contains("[U+4E2D]")
    );
    assert!(tikz.is_ascii());
    assert!(picture("latex").contains(r"\texttt{\char92}N\texttt{\char125}\texttt{\char37}"));
}

#[test]
fn pictures_show_each_stage() {
    let svg = run(&format!("export {EXAMPLE} --format svg")).stdout;
    for label in [
        "Stage 1: set-up",
        "Stage 2: n blocks",
        "Stage 4: 99n blocks",
        "99 × 1",
        "+ 27",
        "126",
        "t = 100",
    ] {
        assert!(svg.contains(&format!(">{label}</text>")), "{label}");
    }
    assert!(
        run(&format!("export {EXAMPLE} --format tikz --n 5"))
            .stdout
            .contains("Stage 4: 495 blocks")
    );
    let dot = run(&format!("export {EXAMPLE} --format dot")).stdout;
    assert!(
        dot.contains("s2 -> s3 [label=\" n × 27 \"")
            && dot.contains("s2 -> s4 [label=\" 99n × 1 \""),
        "{dot}"
    );
}

#[test]
fn the_ending_of_the_file_chooses_the_format_and_the_input_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let [input, picture]: [PathBuf; 2] =
        ["claim.json", "picture.SVG"].map(|name| folder.path().join(name));
    std::fs::write(&input, CYCLE).unwrap();
    let export =
        |out: &Path| run(&format!("export {} --n 1 --out {}", input.display(), out.display())).code;
    assert_eq!((export(&picture), export(&input)), (0, 2));
    assert!(std::fs::read_to_string(picture).unwrap().starts_with("<svg"));
    assert_eq!(std::fs::read_to_string(input).unwrap(), CYCLE);
}

#[test]
fn bad_exports_are_refused_with_the_cause() {
    let cases = [
        (format!("{EXAMPLE} --n 1e30"), "entries, and the limit is 1000000"),
        (format!("{EXAMPLE} --format csv"), "choose one with --n"),
        (format!("{EXAMPLE} --n 2.5"), "whole number of at least 1"),
        (
            "tests/cases/certificates/valid-ladder-wide-rung.json --n 1".into(),
            "not a counterexample",
        ),
        (
            "tests/cases/certificates/invalid-adversary-does-not-fit.json --format svg".into(),
            "stage 3",
        ),
    ];
    for (arguments, cause) in cases {
        let refused = run(&format!("export {arguments}"));
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
    let overstated =
        run("export tests/cases/certificates/invalid-ratio-overstated.json --format svg");
    assert!(
        overstated.stderr.contains("does not hold")
            && overstated.stdout.contains("below the claimed")
    );
}

#[test]
fn check_explains_each_stage_and_the_sum() {
    let text = run(&format!("check {EXAMPLE}")).stdout;
    for part in [
        "stage 2, n times: a block of length 100",
        "1 × 27 at time 39.6",
        "completes 99 × 1, 1 × 27; size 126 is jammed with 2 to go",
        "adversary  sends 1 × 100",
        "(100 + 27 + 99) / 126 = 113/63",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
    assert!(run_with_input("check - --exact", CYCLE).stdout.contains("block 2, of length 10/3"));
}

#[test]
fn large_sizes_are_shown_in_the_limit_unless_exact_numbers_are_asked_for() {
    let file = "results/pg/certificates/pg-any-3.json";
    let largest = read(&Source::open(&root().join(file)).unwrap()).sizes().pop().unwrap();
    for command in ["check FILE", "export FILE --format svg", "export FILE --format latex"] {
        let command = command.replace("FILE", file);
        let (limit, exact) = (run(&command).stdout, run(&format!("{command} --exact")).stdout);
        let has_pattern = |text: &str| text.contains("3/2 + ") || text.contains("{3}{2} + ");
        assert!(
            has_pattern(&limit) && (limit.contains("13/9") || limit.contains("{13}{9}")),
            "{limit}"
        );
        assert!(exact.contains(&largest.to_string()) && !has_pattern(&exact), "{exact}");
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn the_paragraph_is_a_proposition_whose_proof_accounts_for_every_block() {
    let tex = run(&format!("export {EXAMPLE} --format latex")).stdout;
    assert_has(
        &tex,
        &[
            r"[{certificate \texttt{valid-{}pg-{}above-{}four-{}over-{}s.json}}]",
            r"At speed $2.5$, PG has competitive ratio at least $\frac{113}{63}",
            "The packet sizes are $1$,\n$27$,\n$100$ and $126$.",
            r"For every integer $n \ge 2$",
            "before stage~1.",
            "3 & $99n$ & $1$ & nothing & nothing & $1$",
            "$27$ at $39.6$",
            r"\emph{but in} $2$ \emph{blocks:}",
            "size $134$ in all",
            "$100n + 27n + 99n = 226n$",
            "$126n + 134$",
        ],
    );
    let overstated =
        run("export tests/cases/certificates/invalid-ratio-overstated.json --format latex").stdout;
    assert!(overstated.contains(r"\frac{113}{63}") && !overstated.contains("[{certificate"));
}

#[test]
fn every_export_says_for_which_n_its_counts_hold() {
    let file = "tests/cases/faults/parity.json";
    assert_has(&run(&format!("export {file} --format latex")).stdout, &[r"every even $n \ge 2$"]);
    for command in ["check FILE", "export FILE --format svg", "export FILE --format dot"] {
        assert_has(&run(&command.replace("FILE", file)).stdout, &["hold for every even n ≥ 2"]);
    }
    let odd = run(&format!("export {file} --n 1001 --format latex --json"));
    assert_has(&odd.stderr, &["every even n ≥ 2", "the next such n is 1002"]);
    let report = odd.json();
    assert_eq!(
        [&report["algorithm"], &report["n_multiple_of"], &report["least_n"]],
        ["3003", "2", "2"]
    );
    assert_has(report["contents"].as_str().unwrap(), &["$n = 1001$", "= 3003$", "$3n$ and $n$"]);
    assert_eq!(run(&format!("export {file} --n 1000 --format csv")).stderr, "");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&format!("completions {shell}")).stdout;
        assert!(script.contains("export") && script.contains("speed"), "{shell}");
    }
}
