use jamsearch_check::Ladder;
use jamsearch_check::ladder::Requirement;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Rational};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::ladder;
use crate::game::Simulated;
use crate::game::scripted::{
    Keep, Knowledge, OneByOne, Scripted, Sketch, lists, one_each, policies, policy, seeded,
};
use crate::ladder::counts::LadderInstance;
use crate::ladder::strategy::play_against;
use crate::ladder::{Game, fewest_sizes, play};
use crate::{Error, int};

/// Ladders that the search finds, and others with fractions or with rungs wider than its.
fn valid_ladders() -> impl Strategy<Value = Ladder> {
    let others = [
        ("17/10", "2 3 | 4"),
        ("7/4", "1/2 | 1 | 3/2"),
        ("1.2", "2 3 7 9 | 10"),
        ("1.3", "3 | 4 9 | 10"),
    ];
    prop_oneof![
        4 => (20..62).prop_map(|n| fewest_sizes(&ratio(n, 20)).unwrap()),
        1 => prop::sample::select(others.map(|(speed, rungs)| ladder(speed, rungs)).to_vec()),
    ]
}

fn against_sketches(ladder: &Ladder, additive: i32, sketches: Vec<Sketch>) -> Game {
    assert_eq!(ladder.check(), Ok(()));
    let instance = LadderInstance::new(ladder, &int(additive)).unwrap();
    let mut opponent = Sketch::opponent(sketches, &instance.sizes, &instance.counts, Integer::ONE);
    play_against(&instance, &int(additive), &mut opponent).unwrap()
}

/// One size a rung, each 1/10 clear of its inequality, except that of rung `broken` (from 0), which
/// is an equality. If the ladder ends sooner, that is the top.
fn with_one_equality(speed: &Rational, broken: usize) -> (Ladder, Requirement, usize) {
    let mut sizes = vec![int(10)];
    let mut below = int(0);
    let mut failure = None;
    while let Some(size) = sizes.last().cloned().filter(|size| &below + size <= speed * size) {
        let least = speed * &size - &below;
        let equal = failure.is_none() && sizes.len() > broken && least > size;
        if equal {
            failure = Some((Requirement::Step, sizes.len() - 1));
        }
        sizes.push(if equal { least } else { least + ratio(1, 10) });
        below += size;
    }
    let last = sizes.len() - 1;
    let (requirement, rung) = failure.unwrap_or_else(|| {
        sizes[last] = below / (speed - int(1));
        (Requirement::Top, last)
    });
    let rungs = sizes.into_iter().map(|size| vec![size]).collect();
    (Ladder { speed: speed.clone(), rungs }, requirement, rung)
}

/// Matches the adversary packet for packet. If the step from x to y fails, it first lets y become
/// the lead, and then completes the y's in blocks of length x.
fn escaping_plan(known: &Knowledge<Integer>, requirement: Requirement, x: usize) -> Vec<usize> {
    let y = x + 1;
    if requirement == Requirement::Step && !known.stock[y].is_zero() {
        (0..y).collect()
    } else if requirement == Requirement::Step && !known.pending[y].is_zero() {
        (0..x).chain([y]).collect()
    } else {
        (0..y).filter(|size| !known.stock[*size].is_zero()).collect()
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn opponents_with_memory_end_more_than_a_behind(
        ladder in valid_ladders(),
        additive in prop_oneof![Just(0), 0..1000],
        sketches in Sketch::several(),
    ) {
        let game = against_sketches(&ladder, additive, sketches);
        prop_assert!(game.holds() && !game.leads.is_empty(), "{game:?}");
    }

    #[test]
    fn one_broken_inequality_lets_an_opponent_escape(twentieths in 22..56, broken in 0..8usize, additive in 0..50) {
        let (ladder, requirement, rung) = with_one_equality(&ratio(twentieths, 20), broken);
        let rejection = ladder.check().unwrap_err();
        prop_assert_eq!((rejection.requirement, rejection.rung), (requirement, rung + 1));
        let instance = LadderInstance::new(&ladder, &int(additive)).unwrap();
        let script = |known: &Knowledge<Integer>| (one_each(escaping_plan(known, requirement, rung)), Keep::ToTheEnd);
        let mut opponent = Scripted::new(&instance.sizes, &instance.counts, script);
        let game = play_against(&instance, &int(additive), &mut opponent).unwrap();
        prop_assert!(game.adversary <= game.algorithm && game.breach.is_some(), "{game:?}");
    }

    #[test]
    fn rule_files_lose(ladder in valid_ladders(), policy in policies()) {
        prop_assert!(play(&ladder, &int(100), &policy).unwrap().holds());
    }

    #[test]
    fn repeating_blocks_in_one_step_changes_nothing(
        policy in prop_oneof![policies(), lists()], wide in any::<bool>()
    ) {
        let ladder = if wide { ladder("17/10", "2 3 | 4") } else { ladder("7/4", "1 | 2 | 3") };
        let instance = LadderInstance::new(&ladder, &int(7)).unwrap();
        let mut oracle = OneByOne(Simulated::new(&policy, &instance.unit, &instance.sizes, &instance.counts));
        let slow = play_against(&instance, &int(7), &mut oracle).unwrap();
        let fast = play(&ladder, &int(7), &policy).unwrap();
        prop_assert_eq!(Game { distinct_blocks: slow.distinct_blocks, ..fast }, slow);
    }
}

#[test]
fn the_random_opponents_reach_hard_games() {
    let ladder = fewest_sizes(&ratio(27, 10)).unwrap();
    let mut runner = TestRunner::new(seeded(1));
    let mut game =
        || against_sketches(&ladder, 0, Sketch::several().new_tree(&mut runner).unwrap().current());
    let games: Vec<Game> = (0..200).map(|_| game()).collect();
    assert!(games.iter().any(|game| game.leads.len() >= 3));
    assert!(games.iter().any(|game| game.leads[0].rung == ladder.rungs.len()));
    assert!(games.iter().any(|game| game.margin < &game.adversary / int(1_000_000)));
}

#[test]
fn the_counts_are_the_least_that_the_proof_allows() {
    let pg = Policy::built_in("pg").unwrap();
    // δ is 2, 1 and 4, and s·ℓ is 6.8.
    let game = play(&ladder("17/10", "2 3 | 4"), &int(8), &pg).unwrap();
    assert_eq!(game.counts, [113.into(), 29.into(), 3.into()]);
    assert!(matches!(play(&ladder("2", "1 | 2 | 3"), &int(0), &pg), Err(Error::OutOfReach(_))));
}

#[test]
fn a_plan_that_never_settles_ends_at_the_step_limit() {
    // The large packet starts a little earlier whenever a few more small ones are gone.
    let next = "pick = 'largest'\nwhere = ['smaller_pending <= 1e10 * phase_work']";
    let drifting = policy("pick = 'smallest'", next);
    let additive = Rational::from(4_000_000_000_000_000_i64);
    assert_eq!(play(&ladder("1", "1 | 1e6"), &additive, &drifting), Err(Error::Stalled));
}
