//! What the searches share: sizes, prices and knapsacks in floating point, and random numbers.

mod frontier;
mod point;
mod rng;
mod space;
#[cfg(test)]
mod tests;

pub(crate) use self::frontier::Frontier;
pub(crate) use self::point::{PricePoint, Runs, runs_from_the_end, total};
pub(crate) use self::rng::Rng;
pub(crate) use self::space::{AllowedSizes, Space, closest_pairs};
