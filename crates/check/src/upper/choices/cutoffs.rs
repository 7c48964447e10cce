//! Where counts and variables are cut off, if a certificate does not say. Any choice is sound, so
//! no proof depends on these.

use dashu_base::Abs;
use jamsearch_sim::policy::list::Test;
use jamsearch_sim::{Integer, Rational};

use super::rules::{Form, Rules, TOTAL_WORK, Unknown};

/// Where counts and work are cut off. Any choice is sound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cutoffs {
    /// The cap on the count of each size; by default above every threshold on pending packets.
    pub caps: Option<Vec<u32>>,
    /// The top on work and on registers; by default above every threshold on them.
    pub top: Option<Rational>,
    /// An entry for each register of a list of rules. By default each has the common top.
    pub registers: Option<Vec<RegisterCutoff>>,
}

/// Where one register is cut off.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegisterCutoff {
    /// Its own top.
    pub top: Rational,
    /// Past the top, its remainder modulo this is kept.
    pub period: Option<Rational>,
}

impl RegisterCutoff {
    /// The cutoff with this top and period, which must be above 0.
    pub fn new(top: Rational, period: Option<Rational>) -> Self {
        Self { top, period }
    }
}

impl Rules {
    fn comparisons(&self) -> impl Iterator<Item = &Form> {
        self.tests().filter_map(Test::as_comparison).map(|(form, _)| form)
    }

    /// The least whole top above the thresholds of these variables.
    pub fn top_for(&self, variables: &[usize]) -> Integer {
        let thresholds = variables.iter().map(|variable| self.threshold(*variable));
        thresholds.max().unwrap_or_default().floor() + 1
    }

    /// How far from 0 a variable must be followed: to each value at which a comparison turns, with
    /// no backlog or one of twice the largest size, and to each constant that it is set to.
    pub fn threshold(&self, variable: usize) -> Rational {
        let mut most = Rational::ZERO;
        if variable == TOTAL_WORK {
            return most;
        }
        let signs = self.signs[variable];
        let backlog = Integer::from(2 * self.sizes[self.sizes.len() - 1]);
        for form in self.comparisons() {
            let Some(weight) = form.weights.get(&Unknown::Variable(variable)) else { continue };
            let backlogs = form.counts().map(|(i, w)| w * &backlog / Integer::from(self.sizes[i]));
            for offset in backlogs.chain([Rational::ZERO]) {
                let root = -(offset + &form.constant) / weight;
                let is_reached =
                    if root > Rational::ZERO { signs.positive } else { signs.negative };
                if is_reached {
                    most = most.max(root.abs());
                }
            }
        }
        // A running total of one sign passes its constants anyway, and never comes back to them.
        let runs =
            self.is_relative[variable] || self.values_of(variable).any(|x| x.reads(variable));
        if runs && !(signs.positive && signs.negative) {
            return most;
        }
        self.values_of(variable).map(|value| value.constant.clone().abs()).fold(most, Ord::max)
    }

    /// Enough of each size to turn every comparison, whatever its variables are up to `top`.
    pub fn caps_for(&self, top: &Integer) -> Vec<u32> {
        let mut caps = vec![1; self.sizes.len()];
        for form in self.comparisons() {
            let mut least = form.constant.clone();
            let mut most = form.constant.clone();
            for (variable, weight) in form.variables().filter(|(x, _)| *x != TOTAL_WORK) {
                let signs = self.signs[variable];
                let ends = [(signs.positive, weight * top), (signs.negative, -(weight * top))];
                for (_, end) in ends.into_iter().filter(|(is_reached, _)| *is_reached) {
                    if end > Rational::ZERO { most += end } else { least += end }
                }
            }
            for (size, weight) in form.counts() {
                let offset = if *weight > Rational::ZERO { &least } else { &most };
                let cap = ((-offset / weight).floor() + Integer::ONE).max(Integer::ONE);
                caps[size] = u32::try_from(cap).unwrap_or(u32::MAX).max(caps[size]);
            }
        }
        caps
    }
}
