//! K_V, the highest price of a load that fits into a time. It is an unbounded knapsack problem,
//! solved by listing the loads that no shorter one beats.

use dashu_base::BitTest;
use jamsearch_sim::Integer;

use super::Error;
use super::steps::{STEPS_TO_KEEP, Steps, cost};
use crate::frontier::{Frontier, Sum};

/// K_V for one row, as far as it has been asked for.
#[derive(Clone, Debug)]
pub struct Knapsack {
    loads: Frontier,
    largest: Integer,
    steps_per_load: usize,
}

impl Knapsack {
    /// The sizes are above 0, and each has a price that is not negative.
    pub fn new(sizes: &[Integer], prices: &[Integer]) -> Self {
        let priced = sizes.iter().zip(prices).filter(|(_, price)| !price.is_zero());
        let packets = priced.map(|(size, price)| Sum { work: size.clone(), worth: price.clone() });
        let bits = sizes.iter().chain(prices).map(BitTest::bit_len).fold(0, Ord::max);
        Self {
            loads: Frontier::new(packets),
            largest: sizes.iter().max().cloned().unwrap_or_default(),
            steps_per_load: (STEPS_TO_KEEP + sizes.len()) * cost(bits),
        }
    }

    /// K_V(`time`). It fails only if the steps end.
    pub fn best(&mut self, time: &Integer, steps: &mut Steps<'_>) -> Result<&Integer, Error> {
        let loads = &mut self.loads;
        while loads.sum(loads.newest()).work < *time {
            // No load is cut off by this, so a later call can go on from here.
            let reach = &loads.sum(loads.newest()).work + &self.largest;
            if !loads.grow(|_| &reach) {
                break;
            }
            steps.spend(self.steps_per_load)?;
        }
        let mut fits = 0;
        let mut too_long = loads.newest() + 1;
        while fits + 1 < too_long {
            let middle = fits.midpoint(too_long);
            if loads.sum(middle).work <= *time { fits = middle } else { too_long = middle }
        }
        Ok(&loads.sum(fits).worth)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_table_in_any_order_of_asking() {
        let packets = [(3, 2), (4, 0), (7, 6), (10, 7)];
        let mut table = vec![0; 60];
        for time in 0..60 {
            let fitting = packets.iter().filter(|(size, _)| *size <= time);
            table[time] = fitting.map(|(size, price)| table[time - size] + price).fold(0, Ord::max);
        }
        let sizes = packets.map(|(size, _)| Integer::from(size));
        let mut knapsack = Knapsack::new(&sizes, &packets.map(|(_, price)| Integer::from(price)));
        for time in (0..60).map(|i| i * 7 % 60) {
            let best = knapsack.best(&time.into(), &mut Steps::new(u64::MAX, &|| false)).unwrap();
            assert_eq!(*best, Integer::from(table[time]));
        }
    }
}
