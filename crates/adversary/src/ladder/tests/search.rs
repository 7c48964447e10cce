use jamsearch_check::Ladder;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{parse, ratio};

use crate::ladder::{fewest_sizes, highest_speed};
use crate::{Error, int};

fn sizes(speed: &Rational) -> usize {
    let ladder = fewest_sizes(speed).unwrap();
    assert!(ladder.check().is_ok() && ladder.sizes().all(Rational::is_int));
    ladder.sizes().count()
}

#[test]
fn no_more_sizes_than_the_best_known_or_in_proportion_between_them() {
    let known = [(270, 9), (300, 16), (320, 32), (330, 62), (335, 127), (338, 669)];
    for (&(from, few), &(to, many)) in known.iter().zip(&known[1..]) {
        for speed in from..=to {
            let allowed =
                few + ((many - few) * (speed - from) as usize).div_ceil((to - from) as usize);
            assert!(sizes(&ratio(speed, 100)) <= allowed, "{speed}");
        }
    }
}

#[test]
fn no_ladder_in_small_integers_beats_the_search() {
    // Every ladder of 2 to 4 sizes up to 16, in every shape.
    let sets = (0u32..1 << 16).filter(|set| (2..=4).contains(&set.count_ones()));
    let beaten = [2, 3, 4].map(|n| highest_speed(n).unwrap().speed + ratio(1, 1_000_000));
    let mut nearly = [false; 3];
    for set in sets {
        let all: Vec<Rational> =
            (0..16).filter(|bit| set >> bit & 1 == 1).map(|bit| int(bit + 1)).collect();
        for cuts in 0..1 << (all.len() - 1) {
            let mut gap = 0;
            let same_rung = |_: &Rational, _: &Rational| (cuts >> gap & 1 == 0, gap += 1).0;
            let rungs = all.chunk_by(same_rung).map(<[Rational]>::to_vec).collect();
            let mut ladder = Ladder { speed: beaten[all.len() - 2].clone(), rungs };
            assert!(ladder.check().is_err(), "{ladder:?}");
            ladder.speed -= ratio(1, 10);
            nearly[all.len() - 2] |= ladder.check().is_ok();
        }
    }
    assert_eq!(nearly, [true; 3]);
}

#[test]
fn the_highest_speed_is_where_one_more_size_is_needed() {
    for n in [2, 3, 4, 9, 16, 62] {
        let speed = highest_speed(n).unwrap().speed;
        assert_eq!((sizes(&speed), sizes(&(speed + ratio(1, 1_000_000)))), (n, n + 1));
    }
    assert!(matches!(highest_speed(1), Err(Error::OutOfReach(_))));
}

#[test]
fn thresholds_are_told_apart_where_floats_cannot() {
    // Two sizes reach the speeds below φ, and three those below 2.
    for (speed, expected) in [
        ("1", 2),
        ("1.6180339887498948482045868343656381177203", 2),
        ("1.6180339887498948482045868343656381177204", 3),
        ("1.9999999999999999999999999999999999999999", 3),
        ("2", 4),
    ] {
        assert_eq!(sizes(&parse(speed).unwrap()), expected, "{speed}");
    }
}

#[test]
fn past_the_root_there_is_no_ladder() {
    for speed in ["3.382976", "3.383", "4", "1e30"] {
        assert!(matches!(fewest_sizes(&parse(speed).unwrap()), Err(Error::OutOfReach(_))));
    }
}
