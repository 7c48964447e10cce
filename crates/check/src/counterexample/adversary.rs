//! Checks that the adversary's schedule is feasible.
//!
//! Its stock of each size changes by the same amount in every repetition of a stage, so it is
//! lowest in the first or the last. A larger stock never delays a packet, so a stage that fits
//! with the lowest stock of every size fits in each repetition.

use std::collections::BTreeMap;

use jamsearch_sim::{Rational, Scalar};

use super::{Block, Packets, Stage};
use crate::Linear;

/// The packets of each size that are released and that the adversary has not sent.
#[derive(Default)]
pub(super) struct Stock<'a>(BTreeMap<&'a Rational, Linear>);

impl<'a> Stock<'a> {
    /// Sends a stage `repeat` times, which is at least once. The error is the reason why not.
    pub(super) fn send(&mut self, stage: &'a Stage, repeat: &Linear) -> Result<(), String> {
        let mut drift: BTreeMap<&Rational, Linear> = BTreeMap::new();
        for block in &stage.blocks {
            let released = block.releases.iter().map(|r| (&r.size, r.count.clone()));
            for (size, count) in
                released.chain(block.adversary.iter().map(|p| (&p.size, -&p.count)))
            {
                drift.entry(size).or_default().offset += Rational::from(count);
            }
        }
        let mut lowest = BTreeMap::new();
        for (size, change) in drift {
            let stock = self.0.entry(size).or_default();
            let before_last = stock.plus(&change.times(&repeat.minus(&Linear::one())));
            lowest.insert(size, before_last.clone().min(stock.clone()));
            *stock = before_last.plus(&change);
        }
        stage.blocks.iter().try_for_each(|block| fit(block, &mut lowest))
    }
}

/// Sends one block's packets, and leaves in `stock` what remains after it.
fn fit<'a>(block: &'a Block, stock: &mut BTreeMap<&'a Rational, Linear>) -> Result<(), String> {
    let mut to_come: BTreeMap<&Rational, Vec<_>> = BTreeMap::new();
    block
        .releases
        .iter()
        .for_each(|release| to_come.entry(&release.size).or_default().push(release));
    to_come.values_mut().for_each(|releases| releases.sort_by(|a, b| b.at.cmp(&a.at)));

    let mut now = Rational::ZERO;
    for Packets { size, count } in &block.adversary {
        let held = stock.entry(size).or_default();
        let mut left = Linear::from_integer(count);
        loop {
            let ready = left.clone().min(held.clone().max(Linear::zero()));
            now += size * &ready.offset;
            (left, *held) = (left.minus(&ready), held.minus(&ready));
            if left == Linear::zero() {
                break;
            }
            let Some(release) = to_come.get_mut(size).and_then(Vec::pop) else {
                return Err(format!("the adversary runs out of packets of size {size}"));
            };
            now = now.max(release.at.clone());
            *held = held.plus(&Linear::from_integer(&release.count));
        }
    }
    if now > block.length {
        return Err(format!(
            "the adversary's packets end at {now}, after the fault at {}",
            block.length
        ));
    }
    for release in to_come.into_values().flatten() {
        stock.entry(&release.size).or_default().offset += Rational::from(release.count.clone());
    }
    Ok(())
}
