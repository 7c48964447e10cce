//! Sends the adversary's packets, and so checks that its schedule is feasible.
//!
//! Its stock of each size changes by the same amount in every repetition of a stage, so it is
//! lowest in the first or the last. A larger stock never delays a packet, so a stage that fits
//! with the lowest stock of every size fits in each repetition.

use std::collections::BTreeMap;

use jamsearch_sim::{Integer, Rational, Scalar, Sent, sort};

use super::{Block, Packets, Stage};

/// A number of packets: for one n, or for all large n.
pub(super) trait Count: Scalar + Default {
    /// This many, but at least 0 and at most `most`.
    fn up_to(&self, most: &Integer) -> Integer;
}

impl Count for Integer {
    fn up_to(&self, most: &Integer) -> Integer {
        self.clamp(&Integer::ZERO, most).clone()
    }
}

/// The adversary's stock: the packets of each size that are released and that it has not sent.
#[derive(Default)]
pub(super) struct Unsent<'a, N>(BTreeMap<&'a Rational, N>);

impl<'a, N: Count> Unsent<'a, N> {
    fn add(&mut self, size: &'a Rational, count: &N) {
        let held = self.0.entry(size).or_default();
        *held = held.plus(count);
    }

    /// Changes the stock as some repetitions of a stage do, whether or not they are feasible.
    pub(super) fn skip(&mut self, stage: &'a Stage, times: &N) {
        for block in &stage.blocks {
            let released = block.releases.iter().map(|r| (&r.size, r.count.clone()));
            let sent = block.adversary.iter().map(|p| (&p.size, -&p.count));
            for (size, count) in released.chain(sent) {
                self.add(size, &N::from_integer(&count).times(times));
            }
        }
    }

    /// Whether more of some size has been sent than released.
    pub(super) fn is_overdrawn(&self) -> bool {
        self.0.values().any(|held| *held < N::zero())
    }

    /// Sends a stage `repeat` times, which is at least once.
    ///
    /// # Errors
    /// As [`Unsent::send`], in any repetition.
    pub(super) fn send_stage(&mut self, stage: &'a Stage, repeat: &N) -> Result<(), String> {
        let mut lowest = Self::default();
        lowest.skip(stage, &repeat.minus(&N::one()));
        for (size, change) in &mut lowest.0 {
            let first = self.0.get(size).cloned().unwrap_or_default();
            *change = first.plus(change).min(first);
        }
        self.skip(stage, repeat);
        for block in &stage.blocks {
            lowest.send(block)?;
        }
        Ok(())
    }

    /// Sends one block's packets, each as early as it is released.
    ///
    /// # Errors
    /// If the adversary runs out of packets of a size, or its last packet ends after the fault.
    pub(super) fn send(&mut self, block: &'a Block) -> Result<Vec<Sent>, String> {
        let mut to_come: BTreeMap<&Rational, Vec<_>> = BTreeMap::new();
        for release in &block.releases {
            to_come.entry(&release.size).or_default().push(release);
        }
        for releases in to_come.values_mut() {
            sort::by(releases, |a, b| b.at.cmp(&a.at));
        }

        let mut now = Rational::ZERO;
        let mut runs = Vec::new();
        for Packets { size, count } in &block.adversary {
            let mut left = count.clone();
            while left > Integer::ZERO {
                let ready = self.0.entry(size).or_default().up_to(&left);
                if ready.is_zero() {
                    let Some(release) = to_come.get_mut(size).and_then(Vec::pop) else {
                        return Err(format!("the adversary runs out of packets of size {size}"));
                    };
                    now = now.max(release.at.clone());
                    self.add(size, &N::from_integer(&release.count));
                    continue;
                }
                add_run(&mut runs, &now, size, &ready);
                now += size * &ready;
                left -= &ready;
                self.add(size, &N::from_integer(&-ready));
            }
        }
        if now > block.length {
            let fault = &block.length;
            return Err(format!(
                "the adversary's packets end at {now}, after the fault at {fault}"
            ));
        }
        for release in to_come.into_values().flatten() {
            self.add(&release.size, &N::from_integer(&release.count));
        }
        Ok(runs)
    }
}

/// Adds packets that start now, to the last run if they go on with it.
fn add_run(runs: &mut Vec<Sent>, now: &Rational, size: &Rational, count: &Integer) {
    let goes_on = |last: &mut Sent| last.size == *size && &last.start + size * &last.count == *now;
    let run = match runs.pop_if(goes_on) {
        Some(last) => Sent::once(last.start, last.size, last.count + count),
        None => Sent::once(now.clone(), size.clone(), count.clone()),
    };
    runs.push(run);
}
