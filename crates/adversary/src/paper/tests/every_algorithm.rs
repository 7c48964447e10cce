use jamsearch_sim::Scalar;
use jamsearch_sim::number::ratio;

use super::{exact, golden, two_sizes};
use crate::Surd;
use crate::game::scripted::{Keep, Knowledge, Scripted, ScriptedRun};
use crate::paper::Case::{self, *};
use crate::paper::rule::{Action, Condition, Fact};
use crate::paper::start_times::StartTimes;
use crate::paper::{Construction, Escape, Finding, Replay};

fn failed(game: &Construction) -> Vec<Finding> {
    game.check_every_algorithm().into_iter().filter(|finding| finding.failure.is_some()).collect()
}

fn escape(finding: &Finding) -> &Escape {
    finding.failure.as_ref().unwrap().escape.as_ref().unwrap()
}

/// Plays a schedule in every block. It must not overlap.
fn replay(game: &Construction, escape: &Escape) -> Replay {
    let mut steps = Vec::new();
    let mut now = Surd::zero();
    for start in &escape.starts {
        let begin = &start.time * &game.speed;
        let count = Surd::from_integer(&start.count);
        assert!(begin >= now, "{escape:?}");
        let end = &begin + &game.sizes[start.size] * &count;
        steps.push(ScriptedRun { idle: begin - now, size: start.size, count });
        now = end;
    }
    let script = |_: &Knowledge<Surd>| (steps.clone(), Keep::ToTheEnd);
    game.play_against(&mut Scripted::new(&game.sizes, &game.stock(), script)).unwrap()
}

/// The first failure is this case's, and the schedule given for it breaks that lemma in a replay.
#[track_caller]
fn assert_escapes(game: &Construction, case: Case) {
    let finding = &failed(game)[0];
    assert_eq!(finding.case, Some(case));
    assert_eq!(replay(game, escape(finding)).breach.unwrap().0, case);
}

#[test]
fn everything_holds_with_the_defaults_and_at_the_stated_epsilon() {
    for speed in (100..262).step_by(7).map(|n| ratio(n, 100)) {
        for additive in [exact("0"), exact("1000/3")] {
            let game = Construction::golden(&speed, &additive, None, None).unwrap();
            assert_eq!(failed(&game), [], "{speed}");
            let just_below = ratio((game.safe_epsilon() * Surd::int(1_000_000)).floor(), 1_000_000);
            let game = Construction::golden(&speed, &additive, None, Some(just_below)).unwrap();
            assert_eq!(failed(&game), [], "{speed}");
            if let Ok(game) = Construction::two_sizes(&speed, &additive, None, Some(exact("1"))) {
                assert_eq!(failed(&game), [], "{speed}");
            }
        }
    }
}

#[test]
fn too_few_sizes_let_a_schedule_escape_b6() {
    assert_escapes(&golden("2.6", 6, "100", "1/1000"), B6);
    // φ + 1 − 1/φ^5 is 2.52786…
    assert_eq!(failed(&golden("2.5278", 6, "100", "1/1000")), []);
    assert_escapes(&golden("2.5279", 6, "100", "1/1000"), B6);
}

#[test]
fn a_size_of_exactly_the_papers_bound_escapes_d3() {
    assert_escapes(&two_sizes("3/2", "6", "10", "1/100"), D3);
    assert_eq!(failed(&two_sizes("3/2", "6.001", "10", "1/100")), []);
}

#[test]
fn too_large_an_epsilon_loses_the_gain() {
    assert_escapes(&golden("5/2", 6, "100", "1/10"), B3);
    assert_eq!(failed(&two_sizes("3/2", "7", "10", "8/3")), []);
    assert_escapes(&two_sizes("3/2", "7", "10", "2.667"), D4);
    assert!(failed(&golden("5/2", 6, "100", "2/5")).iter().any(|finding| finding.case == Some(F2)));
}

#[test]
fn the_worst_filler_is_found_without_trying_each() {
    for game in (10..90).map(|n| golden("5/2", 6, "0", &format!("1/{n}"))) {
        let early = |done: &Surd| done * &game.sizes[0] * Surd::PHI < Surd::one();
        let mut fillers = (0..).map(Surd::int).take_while(early);
        let escapes = fillers.any(|done| game.jam(1, &(&done * game.duration(0))).1 <= done);
        assert_eq!(failed(&game).iter().any(|finding| finding.case == Some(B3)), escapes);
    }
}

#[test]
fn a_longer_block_lets_a_schedule_escape_b5_or_f4() {
    let mut game = golden("5/2", 6, "100", "1/200");
    // The third case is B5 for i = 1.
    game.stages[0].rules[2].action = Action::Send(2);
    assert_escapes(&game, B5);
    let mut game = golden("5/2", 6, "100", "1/200");
    game.stages[4].rules[1].action = Action::Send(4);
    assert_eq!(failed(&game).iter().map(|finding| finding.case).collect::<Vec<_>>(), [Some(F4)]);
}

#[test]
fn a_later_deadline_in_b4_lets_size_one_through() {
    let mut game = golden("5/2", 6, "100", "1/200");
    game.stages[0].rules[1] = crate::paper::Rule::jam(B4, 2..7, Surd::one(), 1, "");
    let finding = &failed(&game)[0];
    assert_eq!((finding.case, escape(finding).starts[0].size), (Some(B4), 1));
}

#[test]
fn dropping_a_case_leaves_a_behaviour_out() {
    let whole = golden("5/2", 6, "100", "1/200");
    for (stage, rule) in [(0, 0), (0, 2), (0, 6), (0, 7), (3, 0), (3, 1)] {
        let mut game = whole.clone();
        game.stages[stage].rules.remove(rule);
        assert!(
            failed(&game).iter().any(|finding| finding.source == "the strategy"),
            "{stage}, {rule}"
        );
    }
    // Without B4, B5 takes over its behaviours and then fails.
    let mut game = whole;
    game.stages[0].rules.remove(1);
    assert_escapes(&game, B5);
}

#[test]
fn smaller_counts_fail_the_last_two_lemmas() {
    for (size, source) in [(0, "Lemma 5.8"), (3, "Lemma 5.9"), (6, "Lemma 5.9")] {
        let mut game = golden("5/2", 6, "100", "1/200");
        game.counts[size] /= if size == 0 { 1000 } else { 3 };
        assert_eq!(
            failed(&game).iter().map(|finding| finding.source).collect::<Vec<_>>(),
            [source]
        );
        assert!(failed(&game)[0].failure.as_ref().unwrap().reason.contains("only ≈ "));
    }
}

#[test]
fn the_earliest_starts_in_order_are_those_of_lemma_5_4() {
    let game = golden("2.6", 6, "100", "1/1000");
    let times: Vec<Surd> =
        escape(&failed(&game)[0]).starts.iter().map(|start| start.time.clone()).collect();
    let sums =
        Surd::powers_of_phi().skip(1).take(6).map(|power| (power - Surd::one()) / &game.speed);
    assert_eq!(times, sums.collect::<Vec<_>>());
}

#[test]
fn packets_in_no_stated_order_still_cannot_overlap() {
    let durations = [Surd::int(2), Surd::int(3)];
    let both_before = |time| {
        let facts = (0..2).map(|i| Fact::Before(i, Surd::int(time))).collect();
        StartTimes::new(&durations).with(Condition::All(facts)).example()
    };
    assert_eq!(both_before(2), None);
    assert_eq!(both_before(3).unwrap()[1].time, Surd::int(2));
}
