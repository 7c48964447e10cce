//! Theorem 5.2: cases B1 to B6, on sizes ℓ_0 = ε and ℓ_i = φ^(i−1), for speeds below φ + 1.

use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Integer, Rational, Scalar};

use super::rule::{Action, Case, Condition, Fact, Rule};
use super::{Construction, Exit, Stage, finish};
use crate::error::{require, require_additive, require_speed};
use crate::{Error, Surd, int};

/// The largest k. It is enough for every speed up to φ + 1 − 10^−20.
const MAX_K: usize = 100;
const PHI: &Surd = &Surd::PHI;

impl Construction {
    /// The strategy on k + 1 sizes. By default k is the least with s < φ + 1 − 1/φ^(k−1), and ε
    /// is the largest power of ten that is small enough.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfReach`] if the speed is above φ + 1 or ε is 1 or more, and
    /// [`Error::BadParameter`] if a value is out of range.
    pub fn golden(
        speed: &Rational,
        additive: &Rational,
        k: Option<usize>,
        epsilon: Option<Rational>,
    ) -> Result<Self, Error> {
        require_speed(speed)?;
        require_additive(additive)?;
        require(
            k.is_none_or(|k| (1..=MAX_K).contains(&k)),
            format!("k must be from 1 to {MAX_K}"),
        )?;
        require(epsilon.as_ref().is_none_or(|epsilon| *epsilon > int(0)), "ε must be above 0")?;
        let s = Surd::from(speed.clone());
        let a = Surd::from(additive.clone());
        let gap = PHI + Surd::one() - &s;
        if gap <= Surd::zero() {
            return Err(Error::OutOfReach(format!(
                "speed {} is above φ+1 ≈ 2.618034: no k has s < φ + 1 − 1/φ^(k−1), which case B6 \
                 needs to jam the largest packet",
                plain(speed)
            )));
        }
        let k = k.map_or_else(|| least_k(&gap), Ok)?;
        let safe_epsilon = gap / (Surd::int(2) * PHI * &s);
        let epsilon = epsilon.map_or_else(|| power_of_ten_up_to(&safe_epsilon), Surd::from);
        if epsilon >= Surd::one() {
            return Err(Error::OutOfReach(format!(
                "ε = {epsilon} is too large: it is the smallest size, so it must be below ℓ_1 = 1"
            )));
        }
        let sizes: Vec<Surd> =
            std::iter::once(epsilon.clone()).chain(Surd::powers_of_phi().take(k)).collect();
        let longest = PHI * &sizes[k];

        let main = Stage {
            out_of_small: Some(Case::B1),
            exit: Exit::SomeSizeSent(Case::B2),
            rules: rules(&sizes, &s),
        };
        Ok(Self {
            stages: std::iter::once(main).chain(finish::stages(&sizes, &s)).collect(),
            counts: counts(&sizes, &s, &a),
            reserve: (&longest / &epsilon).ceil(),
            gain_sources: ["Lemma 5.8", "Lemma 5.9"],
            speed: s,
            additive: a,
            epsilon,
            safe_epsilon,
            sizes,
            longest,
        })
    }
}

/// The least k for which 1/φ^(k−1) is below the gap to φ + 1.
fn least_k(gap: &Surd) -> Result<usize, Error> {
    let position = Surd::powers_of_phi().take(MAX_K).position(|power| power * gap > Surd::one());
    let cause = || format!("a speed this close to φ+1 needs k above the limit of {MAX_K}");
    position.map(|i| i + 1).ok_or_else(|| Error::BadParameter(cause()))
}

fn power_of_ten_up_to(bound: &Surd) -> Surd {
    let mut power = Surd::one();
    while power > *bound {
        power = power * Surd::from(ratio(1, 10));
    }
    power
}

/// N_0, …, N_k: going down, the least integers that meet the paper's strict inequalities.
fn counts(sizes: &[Surd], s: &Surd, a: &Surd) -> Vec<Integer> {
    let epsilon = &sizes[0];
    let k = sizes.len() - 1;
    let mut counts = vec![Integer::ZERO; k + 1];
    // φ·s·ℓ_k times the sum of the counts so far.
    let mut loss = Surd::zero();
    for i in (1..=k).rev() {
        counts[i] = (&loss + a / &sizes[i]).next_integer();
        loss = loss + PHI * s * &sizes[k] * Surd::from_integer(&counts[i]);
    }
    counts[0] = ((a + Surd::one() + PHI * &sizes[k]) / (epsilon * epsilon) * loss).next_integer();
    counts
}

/// B3 to B6.
fn rules(sizes: &[Surd], s: &Surd) -> Vec<Rule> {
    let k = sizes.len() - 1;
    let too_early = |i: usize| &sizes[i] / (PHI * s);
    let send = |case, condition, i, source| Rule {
        case,
        condition,
        action: Action::Send(i),
        blocks_from: i,
        source,
    };
    // Lemma 5.9 takes for granted that B3 and B4 let no packet from ℓ_1 up through.
    let mut rules = vec![Rule::jam(Case::B3, 1..2, too_early(1), 1, "Lemma 5.3")];
    if k >= 2 {
        rules.push(Rule::jam(Case::B4, 2..k + 1, too_early(2), 1, "Lemma 5.3"));
    }
    for i in 1..k {
        let skips = Condition::Any((i + 1..=k).map(|j| Fact::Precedes(j, i)).collect());
        rules.push(send(Case::B5, skips, i, "Lemmas 5.4, 5.5"));
    }
    // The paper says "otherwise". This is what Lemma 5.6 takes that to mean, written out so that
    // the check for behaviour left out has something to check.
    let in_order = (1..k).map(|i| Fact::Precedes(i, i + 1));
    let facts = in_order.chain([Fact::NotBefore(1, too_early(1))]).collect();
    rules.push(send(Case::B6, Condition::All(facts), k, "Lemmas 5.4, 5.6"));
    rules
}
