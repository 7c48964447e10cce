//! The knapsack and the random numbers.

use jamsearch_sim::Integer;

use super::{Frontier, Rng};

#[test]
fn only_unbeaten_sums_within_the_deadline_are_listed() {
    let mut frontier = Frontier::default();
    frontier.restart(7.0, [(2.0, 1.0), (3.0, 3.0)].into_iter());
    while let Some(sum) = frontier.next() {
        frontier.push(sum, 7.0);
    }
    // 2 + 2 is beaten by 3, and 2 + 2 + 3 by 3 + 3.
    let sums: Vec<_> = frontier.sums.iter().map(|sum| (sum.work, sum.worth)).collect();
    assert_eq!(sums, [(0.0, 0.0), (2.0, 1.0), (3.0, 3.0), (5.0, 4.0), (6.0, 6.0)]);
    assert_eq!(frontier.runs(4), [(1, 2)]);
}

#[test]
fn the_stream_is_splitmix64() {
    let mut rng = Rng(0);
    for bits in [0xe220_a839_7b1d_cdaf_u64, 0x6e78_9e6a_a1b9_65f4] {
        assert_eq!(rng.integer_below(&(Integer::ONE << 64)), Integer::from(bits));
    }
}

#[test]
fn integers_are_uniform_where_a_remainder_would_not_be() {
    // Remainders of 64 bits would put half of the draws into the first third.
    let third = Integer::ONE << 62;
    let bound = &third * 3;
    let mut rng = Rng(1);
    let low = (0..3000).filter(|_| rng.integer_below(&bound) < third).count();
    assert!((900..1100).contains(&low), "{low}");
}
