//! Sizes and prices in floating point. Sizes increase, and are named by their positions.

/// More packets than any certificate has states, and few enough that a plan's count cannot overflow.
const LONGEST_RUN: f64 = 1e7;

/// Packets in order: the position of a size, and how many of it.
pub(super) type Runs = Vec<(usize, u32)>;

/// The total of `each` over some packets.
pub(super) fn total(runs: &[(usize, u32)], each: &[f64]) -> f64 {
    runs.iter().map(|&(size, count)| each[size] * f64::from(count)).sum()
}

/// A candidate certificate.
#[derive(Clone, Debug)]
pub(super) struct PricePoint {
    /// In increasing order.
    pub(super) sizes: Vec<f64>,
    pub(super) prices: Vec<f64>,
    /// ρ = 1 − 1/ratio: the share of the adversary's total that the algorithm loses.
    pub(super) loss: f64,
}

impl PricePoint {
    pub(super) fn largest(&self) -> f64 {
        self.sizes[self.sizes.len() - 1]
    }

    /// Each size with its value as a load.
    pub(super) fn valued(&self) -> impl Iterator<Item = (f64, f64)> {
        self.sizes.iter().zip(&self.prices).map(|(&size, &price)| (size, price - self.loss * size))
    }

    /// Moves the sizes and prices this share of the way to another point's.
    pub(super) fn move_towards(&mut self, other: &Self, share: f64) {
        let prices = self.prices.iter_mut().zip(&other.prices);
        for (mine, theirs) in self.sizes.iter_mut().zip(&other.sizes).chain(prices) {
            *mine += share * (theirs - *mine);
        }
    }

    /// Goes on with the dearest packets that fit into `work`, so that a long load meets a whole plan.
    pub(super) fn fill(&self, plan: &mut Runs, work: f64) {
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
