use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Scalar};
use proptest::prelude::*;

use super::{exact, golden, two_sizes};
use crate::game::Simulated;
use crate::game::scripted::{
    Keep, Knowledge, OneByOne, Scripted, Sketch, lists, one_each, policies, policy, seeded,
};
use crate::paper::Case::{self, *};
use crate::paper::{Construction, Replay};
use crate::{Error, Surd};

fn against(game: &Construction, name: &str) -> Replay {
    game.play(&Policy::built_in(name).unwrap()).unwrap()
}

/// The adversary wins with blocks in just these cases, and this ending.
#[track_caller]
fn assert_wins(replay: &Replay, cases: &[Case], ending: &[Case]) {
    assert!(replay.holds(), "{replay:?}");
    assert_eq!(replay.blocks.keys().copied().collect::<Vec<_>>(), cases);
    assert_eq!(replay.ending, ending);
}

fn six_sizes() -> Construction {
    golden("5/2", 6, "100", "1/200")
}

#[test]
fn two_sizes_against_pg_is_as_an_independent_replay_found() {
    let game = two_sizes("3/2", "7", "10", "1/100");
    assert_eq!(game.counts(), [201.into(), 3.into()]);
    let replay = against(&game, "pg");
    assert_wins(&replay, &[D2, D3], &[D2]);
    assert_eq!((&replay.blocks[&D3], &replay.blocks[&D2]), (&3.into(), &201.into()));
    assert_eq!((replay.adversary, replay.algorithm), (Surd::int(222), Surd::int(195)));
}

#[test]
fn golden_against_pg_is_as_an_independent_replay_found() {
    let game = six_sizes();
    let n0 = Integer::from(448_030_078_934_668_455_i64);
    assert_eq!((&game.counts()[0], &game.counts()[6]), (&n0, &10.into()));
    let replay = against(&game, "pg");
    assert_wins(&replay, &[B6, F2, F4], &[B2, F2]);
    assert_eq!(
        [B6, F4, F2].map(|case| replay.blocks[&case].clone()),
        [10.into(), 2_099_122_559.into(), n0]
    );
    assert_eq!((replay.adversary - replay.algorithm).to_string(), "8217/200+50*phi");
}

#[test]
fn starting_the_largest_at_once_runs_the_small_packets_low() {
    assert_wins(&against(&two_sizes("3/2", "7", "10", "1/100"), "lpt"), &[D4], &[D1]);
    assert_wins(&against(&six_sizes(), "lpt"), &[B4], &[B1]);
}

#[test]
fn starting_size_one_at_once_is_b3() {
    let rule = "pick = 'largest'\nwhere = ['size <= 1']";
    assert_wins(&six_sizes().play(&policy(rule, rule)).unwrap(), &[B3], &[B1]);
}

#[test]
fn skipping_a_size_is_b5() {
    let hasty = policy(
        "pick = 'smallest'\nwhere = []",
        "pick = 'largest'\nwhere = ['size <= 3/2 * phase_work']",
    );
    let replay = six_sizes().play(&hasty).unwrap();
    assert_wins(&replay, &[B5, F2, F4], &[B2, F2]);
    assert!(replay.exhausted < Some(6));
}

#[test]
fn going_for_a_long_packet_once_finish_begins_is_f3() {
    let game = six_sizes();
    let script = |known: &Knowledge<Surd>| {
        let finishing = known.stock[6] == Surd::zero();
        (one_each(finishing.then_some(6)), Keep::ToTheEnd)
    };
    let replay =
        game.play_against(&mut Scripted::new(game.sizes(), &game.stock(), script)).unwrap();
    assert_wins(&replay, &[B6, F3], &[B2, F1]);
}

#[test]
fn a_change_of_plan_after_the_blocks_end_stops_the_repetition() {
    // With three ε's left it skips ℓ_1. The fourth plan shows that, but only after time ℓ_2.
    let next = "pick = 'largest'\nwhere = ['smaller_pending + 1.9 < 2 * size']";
    let mut game = golden("2", 2, "0", "1/10");
    game.counts = vec![146.into(), 1.into(), 13.into()];
    let replay = game.play(&policy("pick = 'smallest'", next)).unwrap();
    assert_eq!((&replay.blocks[&B6], &replay.blocks[&B5]), (&3.into(), &1.into()));
}

#[test]
fn an_idle_policy_completes_nothing() {
    let never = "pick = 'largest'\nwhere = ['size > 1000']";
    let replay = six_sizes().play(&policy(never, never)).unwrap();
    assert_wins(&replay, &[B6, F2, F4], &[B2, F2]);
    assert_eq!(replay.algorithm, Surd::zero());
}

#[test]
fn a_game_breaks_off_when_epsilon_leaves_no_block() {
    let replay = against(&two_sizes("3/2", "7", "10", "5"), "lpt");
    assert_eq!((replay.holds(), replay.breach.unwrap().0, replay.ending), (false, D4, vec![]));
}

#[test]
fn defaults_follow_the_speed() {
    let game = Construction::golden(&exact("2.618"), &exact("100"), None, None).unwrap();
    assert_eq!((game.sizes().len(), game.epsilon().to_string()), (24, "1/1000000".into()));
    assert!(game.counts()[0].to_string().len() > 100);
    let game = Construction::two_sizes(&exact("3/2"), &exact("0"), None, None).unwrap();
    assert_eq!(game.sizes()[1], Surd::int(7));
    let too_close =
        Construction::golden(&exact("2.618033988749894848204586"), &exact("0"), None, None);
    assert!(matches!(too_close, Err(Error::BadParameter(_))));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn opponents_with_memory_lose(tenths in 10..25, sketches in Sketch::several()) {
        let speed = ratio(tenths, 10);
        let additive = exact("20");
        let games = [Construction::golden(&speed, &additive, None, None), Construction::two_sizes(&speed, &additive, None, None)];
        for game in games.into_iter().flatten() {
            let filler = Surd::one().over_floor(&game.sizes()[0]);
            let mut opponent = Sketch::opponent(sketches.clone(), game.sizes(), &game.stock(), filler);
            let replay = game.play_against(&mut opponent).unwrap();
            prop_assert!(replay.holds(), "{replay:?}");
        }
    }

    #[test]
    fn repeating_blocks_in_one_step_changes_nothing(
        policy in prop_oneof![policies(), lists()], k in 1..5usize
    ) {
        // Counts small enough to play out. The adversary need not win with them.
        let mut small = golden("2", k, "0", "1/10");
        small.counts = [150, 19, 13, 9, 7][..=k].iter().map(|&count| count.into()).collect();
        for game in [small, two_sizes("5/4", "4", "5", "1/2")] {
            let mut oracle = OneByOne(Simulated::new(&policy, &Surd::one(), game.sizes(), &game.stock()));
            let slow = game.play_against(&mut oracle).unwrap();
            let fast = game.play(&policy).unwrap();
            prop_assert_eq!(Replay { distinct_blocks: slow.distinct_blocks, ..fast }, slow);
        }
    }

    #[test]
    fn rule_files_lose_at_the_full_counts(policy in policies()) {
        prop_assert!(six_sizes().play(&policy).unwrap().holds());
    }
}
