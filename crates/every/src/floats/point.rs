//! Sizes and prices in floating point. Sizes increase, and are named by their positions.

/// More packets than any certificate has states, and few enough that a plan's count cannot overflow.
const LONGEST_RUN: f64 = 1e7;

/// Packets in order: the position of a size, and how many of it.
pub(crate) type Runs = Vec<(usize, u32)>;

/// The total of `each` over some packets.
pub(crate) fn total(runs: &[(usize, u32)], each: &[f64]) -> f64 {
    runs.iter().map(|&(size, count)| each[size] * f64::from(count)).sum()
}

/// The runs of packets whose sizes are given from the last to the first.
pub(crate) fn runs_from_the_end(sizes: impl Iterator<Item = usize>) -> Runs {
    let mut runs: Runs = Vec::new();
    for size in sizes {
        match runs.last_mut() {
            Some((last, count)) if *last == size => *count += 1,
            _ => runs.push((size, 1)),
        }
    }
    runs.reverse();
    runs
}

/// Sizes with their prices, and the loss that is claimed for them.
#[derive(Clone, Debug)]
pub(crate) struct PricePoint {
    /// In increasing order.
    pub(crate) sizes: Vec<f64>,
    pub(crate) prices: Vec<f64>,
    /// ρ = 1 − 1/ratio: the share of the adversary's total that the algorithm loses.
    pub(crate) loss: f64,
}

impl PricePoint {
    pub(crate) fn largest(&self) -> f64 {
        self.sizes[self.sizes.len() - 1]
    }

    /// Each size with its value as a load.
    pub(crate) fn valued(&self) -> impl Iterator<Item = (f64, f64)> {
        self.sizes.iter().zip(&self.prices).map(|(&size, &price)| (size, price - self.loss * size))
    }

    /// Moves the sizes and prices this share of the way to another point's.
    pub(crate) fn move_towards(&mut self, other: &Self, share: f64) {
        let prices = self.prices.iter_mut().zip(&other.prices);
        for (mine, theirs) in self.sizes.iter_mut().zip(&other.sizes).chain(prices) {
            *mine += share * (theirs - *mine);
        }
    }

    /// Goes on with the dearest packets that fit into `work`, so that a long load meets a whole plan.
    pub(crate) fn fill(&self, plan: &mut Runs, work: f64) {
        let mut room = work - total(plan, &self.sizes);
        loop {
            let fitting = (0..self.sizes.len()).take_while(|&size| self.sizes[size] <= room);
            let Some(size) = fitting.max_by(|&a, &b| self.prices[a].total_cmp(&self.prices[b]))
            else {
                return;
            };
            plan.push((size, (room / self.sizes[size]).min(LONGEST_RUN) as u32));
            room %= self.sizes[size];
        }
    }
}
