//! A valid random certificate as an instance, and as a paragraph of a paper.

use jamsearch_check::random::{self, Block, Proof, Random};
use jamsearch_sim::number::{decimal_down, smallest_integers};
use jamsearch_sim::{Faults, Instance, Integer, Rational, Release, sort};

use crate::Error;
use crate::floats::Rng;

/// The most releases and faults that are drawn. An instance of that many can be read again.
const MAX_EVENTS: usize = 1_500_000;

fn checked(claim: &Random) -> Result<Proof, Error> {
    claim.check().map_err(|error| match error {
        random::Error::Rejected(rejection) => Error::Invalid(rejection.to_string()),
        limit => Error::TooLarge(limit.to_string()),
    })
}

/// An instance of `blocks` blocks, whose loads are drawn with exactly the certificate's probabilities.
/// A seed always gives the same one. The adversary is never idle, so the optimum is the horizon.
///
/// # Errors
///
/// If the certificate does not hold or is too large to check, or if the instance could have more than
/// 1,500,000 releases and faults.
pub fn draw(claim: &Random, blocks: usize, seed: u64) -> Result<Instance, Error> {
    checked(claim)?;
    let events_in_a_block =
        1 + claim.blocks.iter().map(|block| block.load.len()).max().unwrap_or(0);
    let most = MAX_EVENTS.saturating_sub(claim.sizes.len()) / events_in_a_block;
    if blocks > most {
        return Err(Error::TooLarge(format!(
            "at most {most} blocks can be drawn from this certificate"
        )));
    }
    let weights: Vec<Rational> = claim.blocks.iter().map(|block| block.weight.clone()).collect();
    let mut total = Integer::ZERO;
    let mut running_totals = Vec::new();
    for weight in smallest_integers(&weights) {
        total += weight;
        running_totals.push(total.clone());
    }

    let mut instance = Instance::default();
    let release = |instance: &mut Instance, load: &[(Rational, Integer)]| {
        for (size, count) in load.iter().cloned() {
            instance.releases.push(Release { time: instance.horizon.clone(), size, count });
        }
    };
    release(&mut instance, &stock(claim));
    let mut rng = Rng(seed);
    for _ in 0..blocks {
        let drawn = rng.integer_below(&total);
        let block = &claim.blocks[running_totals.partition_point(|sum| *sum <= drawn)];
        instance.horizon += block.length();
        instance.faults.push(Faults::at(instance.horizon.clone()));
        release(&mut instance, &block.load);
    }
    Ok(instance)
}

/// The most packets of each size that one load has.
fn stock(claim: &Random) -> Vec<(Rational, Integer)> {
    let mut stock: Vec<_> =
        claim.blocks.iter().flat_map(|block| block.load.iter().cloned()).collect();
    sort::by(&mut stock, |a, b| a.0.cmp(&b.0).then_with(|| b.1.cmp(&a.1)));
    stock.dedup_by(|later, first| later.0 == first.0);
    stock
}

/// A LaTeX document with one paragraph, which proves the bound. No size or load is left out, and every
/// number is exact.
///
/// # Errors
///
/// If the certificate does not hold, or is too large to check.
pub fn latex(claim: &Random) -> Result<String, Error> {
    let proof = checked(claim)?;
    let prices: Vec<String> = claim
        .increasing_sizes()
        .iter()
        .map(|one| format!("$p({}) = {}$", one.size, one.price))
        .collect();
    let total = claim.total_weight();
    let outcome = |block: &Block| {
        let run = |(size, count): &(Rational, Integer)| format!(r"{count} \times {size}");
        let load: Vec<String> = block.load.iter().map(run).collect();
        format!("${}$ with probability ${}$", load.join(" + "), &block.weight / &total)
    };
    let outcomes: Vec<String> = claim.blocks.iter().map(outcome).collect();
    Ok(format!(
        r"% Compile with pdflatex, or copy what is between the two rules into a paper.
\documentclass{{article}}
\begin{{document}}
\sloppy
% ----------------------------------------------------------------------
\paragraph{{A lower bound for randomised algorithms at speed ${speed}$.}}
The adversary is oblivious.
Give each packet size $x$ a price $p(x) \le x$, which adds over packets:
{prices}.
Write $k \times x$ for $k$ packets of size $x$, and let the random load $L$, of total size $|L|$, be
{outcomes}.
At time $0$, release enough packets for any one load.
Then, $n$ times and independently, draw $L$, and after time $|L|$ put a fault and release $L$ again.
The optimum sends $L$ in that block, and so completes $n \, \mathrm{{E}}|L|$ in expectation, where
$\mathrm{{E}}|L| = {length}$.
Fix the algorithm's coins. The packets that it starts in a block do not depend on that block's $L$.
By dynamic programming over all sequences of packets, those that it completes have an expected price of
at most $M = {value}$, while $\mathrm{{E}}[p(L)] = {price}$ is released.
So in each block the expected price of its pending packets rises by at least $\rho \, \mathrm{{E}}|L|$, where
$\rho = (\mathrm{{E}}[p(L)] - M)/\mathrm{{E}}|L| = {loss}$.
Their total size is at least their price, so it completes at most
$n (1 - \rho) \, \mathrm{{E}}|L| + O(1)$ in expectation.
By Yao's principle, no randomised algorithm has a competitive ratio below
$1/(1 - \rho) \ge {ratio} \ge {decimal}$.
% ----------------------------------------------------------------------
\end{{document}}
",
        speed = claim.speed,
        prices = prices.join(",\n"),
        outcomes = outcomes.join(",\n"),
        length = proof.mean_length,
        value = proof.best_value,
        price = proof.mean_price,
        loss = proof.loss(),
        ratio = claim.ratio,
        decimal = decimal_down(&claim.ratio, 6),
    ))
}
