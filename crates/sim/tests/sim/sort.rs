//! The shared sort against the standard one.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn items_with_equal_keys_keep_their_order(keys in prop::collection::vec(0..9u8, 0..40)) {
        let mut expected: Vec<(usize, u8)> = keys.into_iter().enumerate().collect();
        let mut sorted = expected.clone();
        expected.sort_by_key(|item| item.1);
        jamsearch_sim::sort::by_key(&mut sorted, |item| item.1);
        prop_assert_eq!(sorted, expected);
    }
}
