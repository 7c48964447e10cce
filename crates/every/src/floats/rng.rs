//! SplitMix64. Results are compared between machines and releases, so the stream must never change.

use jamsearch_sim::Integer;

pub(crate) struct Rng(pub(crate) u64);

impl Rng {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// From 0 up to 1.
    pub(crate) fn share(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// From 0 up to a positive `bound`, each exactly as likely as the others.
    pub(crate) fn integer_below(&mut self, bound: &Integer) -> Integer {
        loop {
            let mut drawn = Integer::ZERO;
            let mut range = Integer::ONE;
            while range < *bound {
                drawn = (drawn << 64) + self.bits();
                range <<= 64;
            }
            // The last, incomplete multiple of the bound would favour small numbers.
            if drawn < &range - &range % bound {
                return drawn % bound;
            }
        }
    }

    /// As [`Self::share`], but mostly near 0.
    pub(crate) fn small_share(&mut self) -> f64 {
        let share = self.share();
        share * share * share
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.share() * bound as f64) as usize
    }

    /// From `least` up to 2^`doublings` times that, each doubling as likely as the others.
    pub(crate) fn spread(&mut self, least: f64, doublings: usize) -> f64 {
        least * f64::from(1u32 << self.below(doublings)) * (1.0 + self.share())
    }
}
