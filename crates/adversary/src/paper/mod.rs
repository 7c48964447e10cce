//! Section 5 of the paper: no deterministic algorithm is 1-competitive below speed 2 on two sizes,
//! or below speed φ + 1 on any sizes.
//!
//! ```
//! use jamsearch_adversary::paper::Construction;
//! use jamsearch_sim::{Policy, number::ratio};
//!
//! let game = Construction::two_sizes(&ratio(3, 2), &ratio(10, 1), Some(ratio(7, 1)), None)?;
//! assert!(game.check_every_algorithm().iter().all(|finding| finding.failure.is_none()));
//! let replay = game.play(&Policy::built_in("pg").unwrap())?;
//! assert_eq!((replay.adversary.floor(), replay.algorithm.floor()), (222.into(), 195.into()));
//! # Ok::<(), jamsearch_adversary::Error>(())
//! ```

mod every_algorithm;
mod finding;
mod finish;
mod gains;
mod golden;
mod replay;
mod rule;
mod start_times;
#[cfg(test)]
mod tests;
mod two_sizes;

use jamsearch_sim::{Integer, Scalar};

pub use finding::{Escape, Failure, Finding};
pub use replay::Replay;
pub use rule::Case;
pub use start_times::Start;

use crate::Surd;
use rule::Rule;

/// One of the paper's two strategies, with every parameter fixed.
#[derive(Clone, Debug)]
pub struct Construction {
    speed: Surd,
    additive: Surd,
    epsilon: Surd,
    /// An ε up to this is small enough.
    safe_epsilon: Surd,
    /// ℓ_0, …, ℓ_k and N_0, …, N_k.
    sizes: Vec<Surd>,
    counts: Vec<Integer>,
    /// The schedule ends when the adversary has fewer ℓ_0's than this.
    reserve: Integer,
    /// No block is longer, so what the algorithm would start later never matters.
    longest: Surd,
    /// The strategy begins with the first. The last is D2 or F2.
    stages: Vec<Stage>,
    /// Where the paper adds up the gains: if the ℓ_0's run low, and if the last stage is reached.
    gain_sources: [&'static str; 2],
}

/// A list of cases that is in force for a while.
#[derive(Clone, Debug)]
struct Stage {
    /// The case that ends the schedule when the ℓ_0's run low. Without one, all are sent.
    out_of_small: Option<Case>,
    /// The case that leads on to another stage.
    exit: Exit,
    rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
enum Exit {
    /// When the adversary has no ℓ_i left for some i ≥ 1, stage i follows.
    SomeSizeSent(Case),
    /// When it has none of ℓ_1, …, ℓ_(i−1) left, the last stage follows.
    AllSentBelow(Case, usize),
    Never,
}

impl Stage {
    fn drain(case: Case, source: &'static str) -> Self {
        Self { out_of_small: None, exit: Exit::Never, rules: vec![Rule::drain(case, source)] }
    }
}

impl Construction {
    /// The sizes ℓ_0, …, ℓ_k.
    pub fn sizes(&self) -> &[Surd] {
        &self.sizes
    }

    /// The packets N_0, …, N_k of each size, all released at time 0.
    pub fn counts(&self) -> &[Integer] {
        &self.counts
    }

    /// The ε in use.
    pub fn epsilon(&self) -> &Surd {
        &self.epsilon
    }

    /// A bound that makes ε small enough. A slightly larger ε may pass the checks too.
    pub fn safe_epsilon(&self) -> &Surd {
        &self.safe_epsilon
    }

    /// The counts, in the number type of the game.
    fn stock(&self) -> Vec<Surd> {
        self.counts.iter().map(Surd::from_integer).collect()
    }

    /// How long the algorithm takes over a packet of size ℓ_i.
    fn duration(&self, i: usize) -> Surd {
        &self.sizes[i] / &self.speed
    }

    /// The fault that jams a packet of size ℓ_i started at τ, and the ℓ_0's that fit before it.
    fn jam(&self, i: usize, tau: &Surd) -> (Surd, Surd) {
        let fault = tau + self.duration(i) - &self.epsilon;
        let fit = fault.over_floor(&self.sizes[0]).max(Surd::zero());
        (fault, fit)
    }
}
