//! Cuts a curve into stretches with one formula each, and chooses the further speeds to search.
//!
//! A stretch passes exactly through every limit known between its ends, and its ends are speeds that
//! were searched. The speeds chosen depend only on the limits so far, so a fit is the same on any
//! number of threads and after a resume.

use std::ops::RangeInclusive;

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;
use jamsearch_sim::number::ratio;

use super::formula::{Formula, MAX_SAMPLES};
use crate::tuning::{
    CONFIRMATIONS, EXPLORED_AT_ONCE, EXPLORED_FINENESS, FINENESS, MAX_SEARCHES, MIN_SPEEDS,
    SEARCHES_PER_SPEED, SIMPLE_DENOMINATOR,
};

/// A formula, and the first and last speeds at which the limit was seen to follow it.
#[derive(Debug)]
pub(super) struct FittedRange {
    pub(super) from: Rational,
    pub(super) to: Rational,
    pub(super) formula: Formula,
    /// The number of speeds searched in it.
    pub(super) speeds: usize,
}

struct Sample {
    speed: Rational,
    limit: Ratio,
    /// Whether the fit chose the speed, which the sweep did not list.
    is_further: bool,
}

impl Sample {
    fn finite(&self) -> Option<(&Rational, &Rational)> {
        match &self.limit {
            Ratio::Finite(limit) => Some((&self.speed, limit)),
            Ratio::Infinite => None,
        }
    }

    fn follows(&self, formula: &Formula) -> bool {
        self.finite().is_some_and(|(speed, limit)| formula.at(speed).as_ref() == Some(limit))
    }
}

/// A formula that is not confirmed yet, and the positions of its samples.
struct Guess {
    formula: Formula,
    samples: RangeInclusive<usize>,
}

/// The stretches of a curve with these limits at distinct speeds. `search` gives the limits at a
/// batch of further speeds.
pub(super) fn stretches<E>(
    listed: Vec<(Rational, Ratio)>,
    mut search: impl FnMut(&[Rational]) -> Result<Vec<Ratio>, E>,
) -> Result<Vec<FittedRange>, E> {
    if listed.len() < MIN_SPEEDS {
        return Ok(Vec::new());
    }
    let mut budget = (SEARCHES_PER_SPEED * listed.len()).min(MAX_SEARCHES);
    let sample = |is_further| move |(speed, limit)| Sample { speed, limit, is_further };
    let mut samples: Vec<Sample> = listed.into_iter().map(sample(false)).collect();
    loop {
        samples.sort_by(|a, b| a.speed.cmp(&b.speed));
        let fit = Fit::of(&samples);
        let mut speeds = fit.wanted();
        speeds.truncate(budget);
        if speeds.is_empty() {
            return Ok(fit.confirmed());
        }
        budget -= speeds.len();
        let limits = search(&speeds)?;
        samples.extend(speeds.into_iter().zip(limits).map(sample(true)));
    }
}

/// Gap i lies between samples i and i + 1.
struct Fit<'a> {
    samples: &'a [Sample],
    guesses: Vec<Guess>,
}

impl<'a> Fit<'a> {
    /// Takes each formula as far as it goes. Where a curve only bends, two share a sample.
    fn of(samples: &'a [Sample]) -> Self {
        let mut guesses = Vec::new();
        let mut first = 0;
        while first < samples.len() {
            let rest = &samples[first..];
            let points: Vec<_> = rest.iter().take(MAX_SAMPLES).map_while(Sample::finite).collect();
            let Some(formula) = Formula::through(&points) else {
                first += 1;
                continue;
            };
            let last =
                first + rest.iter().take_while(|sample| sample.follows(&formula)).count() - 1;
            guesses.push(Guess { formula, samples: first..=last });
            first = last;
        }
        Self { samples, guesses }
    }

    /// The speeds to search next: those that locate or confirm a guess, or else those that explore.
    fn wanted(&self) -> Vec<Rational> {
        let mut wanted: Vec<Rational> = Vec::new();
        for guess in &self.guesses {
            let (first, last) = (*guess.samples.start(), *guess.samples.end());
            let beside = first.checked_sub(1).into_iter().chain([last]);
            let ends: Vec<_> = beside.filter_map(|gap| bisect(self.gap(gap)?)).collect();
            // Bisection brings further speeds too, so it goes first.
            if ends.is_empty() && !self.is_confirmed(guess) {
                wanted.extend(self.widest(first..last).into_iter().take(1).filter_map(off_centre));
            }
            wanted.extend(ends);
        }
        wanted.dedup();
        if wanted.is_empty() { self.explore() } else { wanted }
    }

    /// The middles of the widest gaps that no formula covers.
    fn explore(&self) -> Vec<Rational> {
        let covers = |gap: usize, Guess { samples, .. }: &Guess| {
            samples.contains(&gap) && samples.contains(&(gap + 1))
        };
        let open = (0..self.samples.len() - 1).filter(|gap| {
            let has_finite_end = self.samples[*gap..][..2].iter().any(|end| end.finite().is_some());
            has_finite_end && !self.guesses.iter().any(|guess| covers(*gap, guess))
        });
        let is_wide = |(from, to): &Gap<'_>| *to - *from > ratio(1, EXPLORED_FINENESS);
        let widest = self.widest(open).into_iter().filter(is_wide).take(EXPLORED_AT_ONCE);
        widest.filter_map(|gap| inside(gap, ratio(1, 2))).collect()
    }

    fn gap(&self, gap: usize) -> Option<Gap<'a>> {
        Some((&self.samples[gap].speed, &self.samples.get(gap + 1)?.speed))
    }

    /// These gaps, the widest first.
    fn widest(&self, gaps: impl Iterator<Item = usize>) -> Vec<Gap<'a>> {
        let mut gaps: Vec<Gap<'a>> = gaps.filter_map(|gap| self.gap(gap)).collect();
        gaps.sort_by_cached_key(|(from, to)| *from - *to);
        gaps
    }

    fn is_confirmed(&self, guess: &Guess) -> bool {
        let samples = &self.samples[guess.samples.clone()];
        samples.iter().filter(|sample| sample.is_further).count() >= CONFIRMATIONS
    }

    fn confirmed(&self) -> Vec<FittedRange> {
        let stretch = |Guess { formula, samples }: &Guess| FittedRange {
            from: self.samples[*samples.start()].speed.clone(),
            to: self.samples[*samples.end()].speed.clone(),
            formula: formula.clone(),
            speeds: samples.clone().count(),
        };
        self.guesses.iter().filter(|one| self.is_confirmed(one)).map(stretch).collect()
    }
}

/// Two neighbouring speeds that were searched.
type Gap<'a> = (&'a Rational, &'a Rational);

/// Whether bisection would stop at a gap between these speeds.
pub(super) fn is_closed(from: &Rational, to: &Rational) -> bool {
    to - from <= ratio(1, FINENESS)
}

/// The next speed to search in a gap that holds the end of a stretch.
fn bisect(gap @ (from, to): Gap<'_>) -> Option<Rational> {
    if is_closed(from, to) {
        return None;
    }
    let simple = (1..=SIMPLE_DENOMINATOR).find_map(|parts| {
        let next = ratio((from * Rational::from(parts)).floor() + 1, parts);
        (next <= *to).then_some(next)
    });
    match simple {
        Some(simple) if simple < *to => Some(simple),
        // A curve mostly has its new value at the jump itself, so the jump may be just below.
        Some(_) => Some(ratio((to * Rational::from(FINENESS)).ceil() - 1, FINENESS)),
        None => inside(gap, ratio(1, 2)),
    }
}

/// A speed that is unlikely to be as round as those of the sweep.
fn off_centre(gap: Gap<'_>) -> Option<Rational> {
    inside(gap, ratio(37, 100))
}

/// The speed at about this share of a gap, if the gap has room for one.
fn inside((from, to): Gap<'_>, share: Rational) -> Option<Rational> {
    let steps = ((from + (to - from) * share) * Rational::from(FINENESS)).round();
    Some(ratio(steps, FINENESS)).filter(|speed| from < speed && speed < to)
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::plain;

    use super::*;

    /// The stretches of a curve listed at 1, 1.1, …, and the number of further searches.
    fn fitted(tenths: u32, curve: impl Fn(&Rational) -> Ratio) -> (Vec<String>, usize) {
        let listed = (10..=tenths).map(|i| ratio(i, 10)).map(|s| (s.clone(), curve(&s))).collect();
        let mut searched = Vec::new();
        let found = stretches(listed, |speeds| {
            searched.extend_from_slice(speeds);
            Ok::<_, ()>(speeds.iter().map(&curve).collect())
        });
        let distinct: std::collections::BTreeSet<_> = searched.iter().collect();
        assert_eq!(distinct.len(), searched.len(), "no speed is searched twice");
        let line =
            |s: &FittedRange| format!("{} to {}: {}", plain(&s.from), plain(&s.to), s.formula);
        (found.unwrap().iter().map(line).collect(), searched.len())
    }

    fn int(value: i32) -> Rational {
        value.into()
    }

    #[test]
    fn jumps_at_irrational_speeds_are_closed_in_on() {
        let (found, searches) = fitted(40, |s| {
            let terms = std::iter::successors(Some(int(1)), |x| Some(s * x / int(2) - int(1)));
            let sum = || terms.take_while(|x| x * s >= int(1)).fold(int(0), |sum, x| sum + x);
            if *s < int(4) { Ratio::Finite(int(1) + int(2) / (s * sum())) } else { Ratio::ONE }
        });
        let expected = [
            "1 to 2.732: 1 + 2/s",
            "2.7325 to 3.4795: 1 + 4/s^2",
            "3.48 to 3.7715: 1 + 8/(s^3 - 4*s)",
        ];
        assert_eq!(found[..3], expected);
        assert!(searches <= 40, "{searches} searches for {found:?}");
    }

    #[test]
    fn bends_and_jumps_at_simple_speeds_are_found_exactly() {
        let (found, _) = fitted(30, |s| {
            Ratio::Finite(match s {
                s if *s < ratio(5, 4) => int(1) + int(2) / (int(2) * s - int(1)),
                s if *s < ratio(3, 2) => int(1) + int(4) / (int(2) * s + int(1)),
                s if *s < int(2) => int(2),
                s if *s < ratio(7, 3) => s / (s - int(1)),
                s if *s < ratio(5, 2) => int(1) + int(2) / (int(3) * s - int(3)),
                _ => int(1),
            })
        });
        let expected = [
            "1 to 1.2495: 1 + 2/(2*s - 1)",
            "1.25 to 1.5: 1 + 4/(2*s + 1)",
            "1.5 to 2: 2",
            "2 to 2.333: s/(s - 1)",
            "7/3 to 2.4995: 1 + 2/(3*s - 3)",
            "2.5 to 3: 1",
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn a_formula_that_holds_only_at_the_listed_speeds_is_not_given() {
        let listed = |s: &Rational| (s * int(10)).is_int();
        let curve =
            |s: &Rational| Ratio::Finite(if listed(s) { int(2) } else { int(2) + s.pow(9) });
        assert_eq!(fitted(20, curve).0, [""; 0]);
    }

    #[test]
    fn a_curve_with_no_simple_formula_gets_none_within_the_budget() {
        let (found, searches) = fitted(20, |s| Ratio::Finite(int(1) + int(1) / (s.pow(7) + s)));
        assert!(found.is_empty() && searches <= 11 * SEARCHES_PER_SPEED, "{found:?}, {searches}");
        assert_eq!(fitted(20, |_| Ratio::Infinite), (Vec::new(), 0));
    }

    #[test]
    fn no_stretch_covers_a_speed_that_does_not_follow_it() {
        let curve =
            |s: &Rational| Ratio::Finite(if *s == int(2) { int(1) } else { (int(7) - s) / int(2) });
        assert_eq!(fitted(30, curve).0, ["1 to 1.9995: (7 - s)/2", "2.0005 to 3: (7 - s)/2"]);
    }
}
