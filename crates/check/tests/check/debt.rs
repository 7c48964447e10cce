//! The checks of Debt's two kinds of certificate.

use std::path::Path;

use jamsearch_check::certificate::{Kind, Verdict};
use jamsearch_check::debt::{Case, Debt, DebtAll, Error, MAX_DEPTH, Tree};
use jamsearch_sim::Rational;
use jamsearch_sim::input::{Document, InputError, Source};
use jamsearch_sim::number::{parse, ratio};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/debt");

fn read<K: Kind>(text: &str) -> Result<K, InputError> {
    let source = Source::new("test", text);
    let document = Document::json(&source)?;
    K::read(document.root(), document.root().peek("format")?.unwrap())
}

fn case<K: Kind>(name: &str) -> K {
    read(&std::fs::read_to_string(Path::new(CASES).join(name)).unwrap()).unwrap()
}

fn example() -> Debt {
    case("valid-list-example.json")
}

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(|number| parse(number).unwrap()).collect()
}

fn verdict_after_round_trip<K: Kind + PartialEq + std::fmt::Debug>(name: &str) -> Verdict {
    let claim: K = case(name);
    assert_eq!(read::<K>(&claim.to_json().to_string()).unwrap(), claim);
    claim.verdict(true).unwrap()
}

#[test]
fn each_case_gets_its_verdict() {
    let mut seen = 0;
    for entry in std::fs::read_dir(CASES).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let verdict = match name.split('-').nth(1) {
            Some("list") => verdict_after_round_trip::<Debt>(&name),
            Some("all") => verdict_after_round_trip::<DebtAll>(&name),
            _ => continue,
        };
        assert_eq!(verdict.holds(), name.starts_with("valid"), "{name}: {verdict:?}");
        if verdict.holds() {
            assert!(verdict.sentence.contains("as a limit"));
            assert!(verdict.sentence.contains("must know the sizes"));
            assert!(!(verdict.sentence + &verdict.explanation).contains("1-competitive"));
        }
        seen += 1;
    }
    assert!(seen >= 15);
}

#[test]
fn the_example_is_told_in_words() {
    let words = example().verdict(true).unwrap().explanation;
    let plans = "full 2: send 2, 2, …\nfull 5: send 5, 5, …\nfull 2, 5:\n  \
                 if 7·w0 > 5·w1: send 2, 2, …\n  else: send 2, then 5, 5, …\n";
    assert!(words.ends_with(plans), "{words}");
}

#[test]
fn the_tests_of_a_plan_are_those_of_the_formulas() {
    let claim = example();
    let tests = claim.check().unwrap().tests(&[0, 1, 1], &claim.cases[2]).unwrap();
    let expected = ["0 0", "7/6 -5/6", "-23/12 1/12", "-15/4 -15/4"];
    for (test, expected) in tests.iter().zip(expected) {
        let test: Vec<Rational> = test.iter().map(|entry| ratio(entry.clone(), 12)).collect();
        assert_eq!(test, numbers(expected));
    }
}

#[test]
fn each_defect_of_a_list_is_named() {
    fn node(plan: &str, leaves: &[&str]) -> Tree {
        let next = leaves.iter().map(|leaf| Tree::Leaf(numbers(leaf))).collect();
        Tree::Node { plan: numbers(plan), next }
    }
    type Spoil = fn(&mut Debt);
    let defects: [(Spoil, &str); 18] = [
        (|c| c.ratio -= ratio(1, 1_000_000_000), "tests 2, 4: the leaf combines"),
        (|c| c.ratio = ratio(1, 2), "the ratio must be at least 1"),
        (|c| c.speed = ratio(1, 2), "the speed must be at least 1"),
        (|c| c.sizes.reverse(), "sizes must increase"),
        (|c| c.sizes[0] = ratio(5, 2), "whole numbers"),
        (|c| c.prices[1][0] = ratio(-1, 1), "not between 0 and its size"),
        (|c| c.prices[1][0] = ratio(3, 1), "not between 0 and its size"),
        (|c| c.prices[1].clear(), "0 prices for 2 sizes"),
        (|c| c.prices[0][0] = ratio(1, 1), "lacks the top row"),
        (|c| c.cases[2].full.reverse(), "in increasing order"),
        (|c| c.cases[0].rows = vec![2], "no row 2"),
        (|c| c.cases[2].rows = vec![0], "row 1, with the prices 0, 5, has no follower"),
        (|c| c.cases[1].rows = vec![0], "row 1, with the prices 0, 5, has no follower"),
        (|c| c.cases[0].tree = Tree::Leaf(Vec::new()), "no multiplier above 0"),
        (|c| c.cases[0].tree = node("", &["1"]), "a plan is empty"),
        (|c| c.cases[0].tree = node("5", &["1", "1"]), "not full"),
        (|c| c.cases[0].tree = node("2", &["-1", "1"]), "negative multiplier"),
        (|c| c.cases[0].tree = node("2", &["1 1", "1"]), "2 multipliers for 1 tests"),
    ];
    for (spoil, expected) in defects {
        let mut claim = example();
        spoil(&mut claim);
        let error = claim.check().unwrap_err();
        assert!(matches!(&error, Error::Rejected(why) if why.contains(expected)), "{error}");
    }
}

/// One size, with the plan 1, 1, … tried `depth` times in a row.
fn chain(depth: usize) -> Debt {
    let leaf = |tests: usize| {
        let mut multipliers = vec![Rational::ZERO; tests];
        multipliers[tests - 1] = Rational::ONE;
        Tree::Leaf(multipliers)
    };
    let mut tree = leaf(depth);
    for tests in (1..=depth).rev() {
        tree = Tree::Node { plan: numbers("1 1"), next: vec![tree, leaf(tests), leaf(tests)] };
    }
    let cases = vec![Case { full: numbers("1"), rows: vec![0], tree }];
    Debt { cases, ..case("valid-list-one-size.json") }
}

#[test]
fn the_deepest_tree_passes_on_a_small_stack_and_a_deeper_one_is_refused() {
    let test = || {
        let deepest: Debt = read(&chain(MAX_DEPTH).to_json().to_string()).unwrap();
        assert!(deepest.verdict(true).unwrap().holds());
        let deeper = chain(MAX_DEPTH + 1);
        assert!(matches!(deeper.check(), Err(Error::TooLarge(_))));
        assert!(read::<Debt>(&deeper.to_json().to_string()).is_err());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn long_numbers_end_a_check_without_a_verdict() {
    // K would have 10^900 steps.
    let huge = Rational::from(10).pow(900);
    let mut claim = example();
    claim.sizes[1] = huge.clone();
    claim.prices = vec![claim.sizes.clone()];
    let tree = Tree::Node { plan: vec![huge.clone(); 2], next: vec![Tree::Leaf(numbers("1")); 3] };
    claim.cases[0] = Case { full: vec![huge], rows: vec![0], tree };
    claim.cases[1].full = numbers("2");
    claim.cases[2].full = claim.sizes.clone();
    assert!(claim.verdict(false).unwrap_err().0.contains("steps"));
    assert_eq!(claim.check_until(&|| true).unwrap_err(), Error::Stopped);
}

#[test]
fn each_defect_of_a_table_is_named() {
    type Spoil = fn(&mut DebtAll);
    let defects: [(Spoil, &str); 7] = [
        (|c| c.ratio = Rational::ONE, "the ratio must be above 1"),
        (|c| c.copies = 0, "at least 1"),
        (|c| c.levels.swap(0, 1), "levels must increase"),
        (|c| c.levels.clear(), "must end at 1"),
        (|c| c.bounds.truncate(3), "3 bounds for 40 levels"),
        (|c| c.bounds[0] = Rational::ZERO, "above 0"),
        (|c| c.bounds[39] = ratio(201, 100), "at level 40, the limit for packets of level 40"),
    ];
    for (spoil, expected) in defects {
        let mut claim: DebtAll = case("valid-all-small.json");
        spoil(&mut claim);
        let error = claim.check().unwrap_err();
        assert!(matches!(&error, Error::Rejected(why) if why.contains(expected)), "{error}");
    }
}

/// Whether some n and h meet the three conditions, taken straight from their statement.
fn has_step(claim: &DebtAll, j: usize, k: usize, limits: &[Rational], z: &Rational) -> bool {
    let d = |level: usize| level.checked_sub(1).map_or(Rational::ZERO, |i| claim.levels[i].clone());
    let m = claim.levels.len();
    let s = &claim.speed;
    let g = d(k - 1) + &claim.ratio - Rational::ONE;
    let work = |n: usize| &claim.bounds[j - 1] * d(j) + z * Rational::from(n);
    let worth = |n: usize| d(j - 1) + z * &g * Rational::from(n);
    (1..=claim.copies).any(|n| {
        (k..=m).any(|h| {
            work(n) <= claim.bounds[k - 1..h].iter().min().unwrap() * worth(n)
                && (h == m || worth(n) <= d(h) * &limits[h + 1 - j])
                && (2..=n).all(|i| work(i) <= *s || d(h) * work(i) <= s * worth(i - 1))
        })
    })
}

#[test]
fn the_limits_of_a_sweep_meet_the_conditions() {
    let claim: DebtAll = case("valid-all-small.json");
    let table = claim.check().unwrap();
    let half = ratio(1, 2);
    for j in [1, 8, 17, 29, 40] {
        let limits = table.limits(j).unwrap();
        assert!(limits.is_sorted() && limits[0] >= Rational::ONE);
        assert!(limits[40 - j] <= &claim.speed - &claim.bounds[j - 1] * &claim.levels[j - 1]);
        for (k, limit) in (j..).zip(&limits) {
            for part in 0..=7 {
                let z = &half + (limit - &half) * ratio(part, 7);
                assert!(has_step(&claim, j, k, &limits, &z), "j = {j}, k = {k}, z = {z}");
            }
        }
    }
}
