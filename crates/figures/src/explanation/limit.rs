//! Finds a counterexample's pattern in the limit, from the file alone.
//!
//! Each number of the file is taken to be a fixed fraction of the lead plus a fixed rest. That gives
//! a counterexample for every larger lead. Two of them are replayed exactly, and the pattern is kept
//! only if all three tell the same story, with every number of it growing in step with the lead.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::Counterexample;
use jamsearch_sim::number::{smallest_integers, widen};
use jamsearch_sim::{Integer, Rational};

use super::guess;
use super::notation::Scale;
use super::story::{Amount, Story};
use crate::tuning::limit::{CLOSENESS, MAX_NUMBERS, MAX_STEPS, MIN_LEAD};

/// A multiple of 1 to 16. If the lead grows by a multiple of it, small quotients round as before.
const ROUND: u32 = 720_720;

pub(super) fn story(claim: &Counterexample) -> Option<(Story, Scale)> {
    // A policy that knows the sizes would be another policy on other sizes.
    if claim.policy.sizes().is_some() {
        return None;
    }
    let scale = scale(claim)?;
    let mut numbers = BTreeSet::new();
    rewritten(claim, &scale.grain, &mut |value| {
        numbers.insert(value.clone());
        value.clone()
    })?;
    if numbers.len() > MAX_NUMBERS {
        return None;
    }
    let limits = guess::limits(&numbers, &scale, &divisors(claim))?;
    let step = step(claim, &scale, &limits);
    let grown = |steps: u8| {
        let more = &step * Rational::from(steps);
        let claim = rewritten(claim, &scale.grain, &mut |value| value + &limits[value] * &more)?;
        outline(&claim, &scale)
    };
    let [(shape, first), (second_shape, second), (third_shape, third)] =
        [grown(0)?, grown(1)?, grown(2)?];
    if shape != second_shape || shape != third_shape {
        return None;
    }
    let amounts = first.into_iter().zip(second).zip(third).map(|((value, second), third)| {
        let limit = (&second - &value) / &step;
        let in_step = third - &second == second - &value;
        let amount = Amount { value, limit };
        (in_step && is_close(&amount, &scale)).then_some(amount)
    });
    let mut amounts = amounts.collect::<Option<Vec<_>>>()?.into_iter();
    let story = read(claim, &scale, &mut |_| amounts.next().expect("the same replay"))?;
    Some((story, scale))
}

fn scale(claim: &Counterexample) -> Option<Scale> {
    let growing = claim.stages.iter().filter(|stage| !stage.repeat.slope.is_zero());
    let sent = growing.flat_map(|stage| &stage.blocks).flat_map(|block| &block.adversary);
    let lead = sent.filter(|sent| !sent.count.is_zero()).map(|sent| &sent.size).max()?.clone();
    let sizes = claim.sizes();
    let grain = &sizes[0] / &smallest_integers(&sizes)[0];
    (lead >= &grain * Rational::from(MIN_LEAD)).then_some(Scale { lead, grain })
}

/// What a number of the pattern may have been divided by: the speed's two parts, or the number of
/// blocks that share a load.
fn divisors(claim: &Counterexample) -> BTreeSet<Integer> {
    let repeats = claim.stages.iter().map(|stage| stage.repeat.slope.floor());
    let speed = [claim.speed.numerator().clone(), claim.speed.denominator().clone().into()];
    repeats.chain(speed).chain([Integer::ONE]).filter(|divisor| !divisor.is_zero()).collect()
}

/// The counterexample with each time, size, total of packets and number of repetitions (in grains)
/// changed, unless a count is then not whole.
fn rewritten(
    claim: &Counterexample,
    grain: &Rational,
    change: &mut dyn FnMut(&Rational) -> Rational,
) -> Option<Counterexample> {
    let mut claim = claim.clone();
    for stage in &mut claim.stages {
        for times in [&mut stage.repeat.slope, &mut stage.repeat.offset] {
            *times = change(&(&*times * grain)) / grain;
        }
        for block in &mut stage.blocks {
            block.length = change(&block.length);
            for release in &mut block.releases {
                release.at = change(&release.at);
            }
            let released = block.releases.iter_mut().map(|r| (&mut r.size, &mut r.count));
            let sent = block.adversary.iter_mut().map(|p| (&mut p.size, &mut p.count));
            for (size, count) in released.chain(sent) {
                let total = change(&(&*size * &*count));
                *size = Some(change(size)).filter(|size| *size > Rational::ZERO)?;
                *count = Some(total / &*size).filter(Rational::is_int)?.floor();
            }
        }
    }
    Some(claim)
}

/// A growth of the lead that keeps every count whole, and every quotient's remainder as it is.
fn step(claim: &Counterexample, scale: &Scale, limits: &BTreeMap<Rational, Rational>) -> Rational {
    let fillers = claim.sizes().into_iter().filter(|size| limits[size].is_zero());
    let packets = fillers.fold(Integer::ONE, |all, size| widen(all, &(&scale.grain / size)));
    let fractions = limits.values().fold(Integer::ONE, widen);
    let speed = claim.speed.numerator() * claim.speed.denominator();
    &scale.lead * (packets * fractions * speed * ROUND)
}

fn read(
    claim: &Counterexample,
    scale: &Scale,
    make: &mut dyn FnMut(Rational) -> Amount,
) -> Option<Story> {
    let proof = claim.replay_within(MAX_STEPS).ok()?;
    Some(Story::read(claim, &proof.stages, None, &scale.grain, make))
}

/// A story with its numbers taken out, and those numbers. After them comes each size's surplus, so
/// that a wrong guess cannot leave packets unsent that the file sends.
fn outline(claim: &Counterexample, scale: &Scale) -> Option<(Story, Vec<Rational>)> {
    let mut numbers = Vec::new();
    let shape = read(claim, scale, &mut |value| {
        numbers.push(value);
        Amount::default()
    })?;
    numbers.extend(surpluses(claim));
    Some((shape, numbers))
}

/// For each size and each n, the total that is released and that the adversary does not send.
fn surpluses(claim: &Counterexample) -> impl Iterator<Item = Rational> {
    let mut totals = BTreeMap::<_, Rational>::new();
    for stage in &claim.stages {
        for block in &stage.blocks {
            let released = block.releases.iter().map(|r| (&r.size, r.count.clone()));
            for (size, count) in
                released.chain(block.adversary.iter().map(|p| (&p.size, -&p.count)))
            {
                *totals.entry(size).or_default() += size * count * &stage.repeat.slope;
            }
        }
    }
    totals.into_values()
}

fn is_close(amount: &Amount, scale: &Scale) -> bool {
    let size = |value: Rational| (-&value).max(value);
    let rest = size(&amount.value - &amount.limit * &scale.lead);
    let whole =
        if amount.limit.is_zero() { scale.lead.clone() } else { size(amount.value.clone()) };
    rest * Rational::from(CLOSENESS) <= whole
}
