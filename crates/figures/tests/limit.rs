//! The pattern in the limit, on counterexamples whose limit is known from a proof.

use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::{Counterexample, Linear, Ratio};
use jamsearch_figures::{Explanation, Timeline};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Rational};

fn stage(repeat: Linear, length: Rational, releases: Vec<Release>, sent: &[i64]) -> Stage {
    let adversary = sent.iter().map(|size| Packets { size: (*size).into(), count: Integer::ONE });
    Stage { repeat, blocks: vec![Block { length, releases, adversary: adversary.collect() }] }
}

fn for_each_n(times: i64) -> Linear {
    Linear { slope: times.into(), offset: Rational::ZERO }
}

fn release(at: Rational, size: i64, count: i64) -> Release {
    Release { at, size: size.into(), count: count.into() }
}

fn claim(policy: &str, speed: Rational, stages: Vec<Stage>) -> Counterexample {
    Counterexample { policy: Policy::built_in(policy).unwrap(), speed, ratio: Ratio::ONE, stages }
}

/// The instances that show PG's exact ratio, at a speed in tenths, with filler 1 and this lead.
fn tight(tenths: i64, lead: i64) -> Counterexample {
    let (speed, start) = (ratio(tenths, 10), || Rational::ZERO);
    let (mut stages, mut length, mut all_filler) = (Vec::new(), lead, 0);
    while length * tenths >= lead * 10 {
        let blocker = tenths * length / 20 + 1;
        let filler = blocker.min(lead - 1);
        let set_up = vec![release(start(), 1, 2 * lead), release(start(), blocker, 1)];
        stages.push(stage(Rational::ONE.into(), ratio(1, 4), set_up, &[]));
        let mut releases = vec![release(start(), 1, filler)];
        releases.extend((length == lead).then(|| release(start(), lead, 1)));
        let fed = blocker - filler;
        releases.extend((fed > 0).then(|| release(Rational::from(filler) / &speed, fed, 1)));
        stages.push(stage(for_each_n(1), length.into(), releases, &[length]));
        (length, all_filler) = (fed, all_filler + filler);
    }
    stages.extend((length > 0).then(|| stage(for_each_n(1), length.into(), vec![], &[length])));
    stages.push(stage(for_each_n(all_filler), Rational::ONE, vec![], &[1]));
    claim("pg", speed, stages)
}

fn explained(claim: &Counterexample) -> Explanation<'_> {
    Explanation::new(claim, &claim.replay().unwrap()).in_the_limit()
}

fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn large_sizes_are_shown_in_units_of_the_lead() {
    let claim = tight(30, 40_000_000);
    let explanation = explained(&claim);
    assert_has(
        &explanation.text(),
        &[
            "sizes: ε, 1/2 + ε, 3/4 + ε, 1, 3/2 + ε\n",
            "completes filler of total 1 − ε, 1 × (1/2 + ε); size 3/2 + ε is jammed with 2ε to go",
            "(7/4 + ε)n/ε times: a block of length ε",
            "(1 + 1/2 + 7/4) / (3/2 + 3/4) = 13/9",
            "The file proves 26000001/18000001",
        ],
    );
    let svg = Timeline::of_explanation(&explanation).unwrap().svg();
    assert_has(&svg, &[">3/2 + ε<", ">t = 1/2 + ε<", ">adversary sends<"]);
    // A paper needs the numbers themselves: 20000002 is half of the lead, and two fillers.
    assert_has(
        &explanation.latex(),
        &[
            r"$\varepsilon = 1/40000000$",
            r"$\frac{1}{2} + 2\varepsilon$",
            // The file proves 13/9 − 4/162000009.
            r"PG has competitive ratio at least $\frac{13}{9} - 3 \cdot 10^{-8}$",
            r"\frac{13/4 + 5\varepsilon}{9/4 + 5\varepsilon}",
        ],
    );
}

#[test]
fn a_limit_that_is_shown_is_the_theorems() {
    for tenths in 10..40 {
        let s = ratio(tenths, 10);
        let next = |x: &Rational| Some(&s * x / ratio(2, 1) - Rational::ONE);
        let terms = std::iter::successors(Some(Rational::ONE), next);
        let sum = terms.take_while(|x| x * &s >= Rational::ONE).fold(Rational::ZERO, |a, x| a + x);
        let known = Some(Ratio::Finite(Rational::ONE + ratio(2, 1) / (&s * sum)));
        for lead in [160_000_000_000, 999_999_999_989] {
            assert_eq!(explained(&tight(tenths, lead)).limit(), known, "{s}, {lead}");
        }
        // These leads are too small to tell some of the fractions.
        for lead in [10_007, 123_457, 1_000_000, 32_000_240] {
            let limit = explained(&tight(tenths, lead)).limit();
            assert!(limit.is_none() || limit == known, "{s}, {lead}: {limit:?}");
        }
    }
}

#[test]
fn small_sizes_stay_as_they_are() {
    let text = explained(&tight(30, 100)).text();
    assert!(text.contains("size 151 is jammed") && !text.contains('ε'), "{text}");
}

#[test]
fn sizes_that_would_look_alike_get_exact_multiples() {
    let lead = 10_000_000;
    let releases = [0, 1, 2].map(|more| release(Rational::ZERO, lead + more, 1)).to_vec();
    let claim =
        claim("lpt", Rational::ONE, vec![stage(for_each_n(1), lead.into(), releases, &[lead])]);
    assert_has(&explained(&claim).text(), &["sizes: 1, 1 + ε, 1 + 2ε\n", "1 / 0 = inf"]);
}

#[test]
fn a_pattern_that_a_smaller_epsilon_breaks_is_not_shown() {
    // At this speed the larger packet is jammed only as long as ε is above 1/10^9.
    let (lead, speed) = (10_000_000, Rational::ONE + ratio(1, 1_000_000_000));
    let releases = [0, 1].map(|more| release(Rational::ZERO, lead + more, 1)).to_vec();
    let claim = claim("lpt", speed, vec![stage(for_each_n(1), lead.into(), releases, &[lead])]);
    assert_eq!(claim.replay().unwrap().ratio, Ratio::Infinite);
    assert_eq!(explained(&claim).limit(), None);
}
