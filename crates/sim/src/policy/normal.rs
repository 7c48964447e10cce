//! The normal form of a policy: one list of rules, however the policy was spelt.
//!
//! Two rules become three lines and a register. Conditions that always hold, registers that no
//! condition depends on, and the names and order of registers are then dropped. Each step keeps
//! every choice of the policy, so policies with equal normal forms are the same algorithm.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::list::{Action, HI, LO, Line, Linear, List, Quantity, Test};
use super::{Condition, Form, Rule};
use crate::{Integer, Rational};

/// Conditions are compared in pairs only in a rule with at most this many.
const MOST_COMPARED: usize = 16;

/// Two rules as a list. Its register holds the work at the start of the phase:
///
/// 1. `next`, where `work > base`, with `work - base` for `phase_work`;
/// 2. `note`, which sets `base = work`;
/// 3. `first`, with 0 for `phase_work`.
pub(super) fn of_two_rules(first: &Rule, next: &Rule) -> Vec<Line<Linear>> {
    let size = Linear::of(Quantity::Size);
    let work = Linear::of(Quantity::Work);
    let line = |rule: &Rule, phase_work: &Linear| {
        let test = |condition: &Condition| match condition {
            Condition::Divides => Test::Divides(size.clone(), phase_work.clone()),
            Condition::Linear(form) => comparison(form, phase_work),
        };
        let tests = rule.conditions().iter().map(test).collect();
        Line { action: Action::Start(rule.pick()), tests, sets: Vec::new() }
    };
    let phase_work = work.clone().plus(-1, &Linear::of(Quantity::Register(0)));
    let mut going_on = line(next, &phase_work);
    going_on.tests.push(Test::Positive(phase_work));
    let note = Line { action: Action::Note, tests: Vec::new(), sets: vec![(0, work)] };
    vec![going_on, note, line(first, &Linear::default())]
}

fn comparison(form: &Form<Integer>, phase_work: &Linear) -> Test<Linear> {
    let side = Linear { constant: form.constant.clone().into(), ..Linear::default() }
        .plus(form.size.clone(), &Linear::of(Quantity::Size))
        .plus(form.smaller.clone(), &Linear::of(Quantity::SmallerPending))
        .plus(form.work.clone(), phase_work);
    if form.strict { Test::Positive(side) } else { Test::NotNegative(side) }
}

/// A sum without its terms that are always 0.
pub(super) fn without_zeros(sum: &Linear) -> Linear {
    let mut sum = Linear::default().plus(1, sum);
    sum.terms
        .retain(|quantity, _| !matches!(quantity, Quantity::Pending(x) if *x <= Rational::ZERO));
    sum
}

/// The lines on some sizes, with each constant f split into a + b·lo + c·hi, and whether no
/// coefficient depends on `hi`. The parser has folded `lo` and `hi` in, so the split is by
/// differences: c from raising `hi` by `lo`, and a = 2f − f(2·lo, 2·hi).
pub(super) fn with_free_ends(
    sizes: &[Rational],
    lines_on: impl Fn(&[Rational]) -> Option<Vec<Line<Linear>>>,
) -> Option<(Vec<Line<Linear>>, bool)> {
    let (lo, hi) = (sizes.first()?, sizes.last()?);
    let wider = lines_on(&[sizes, &[hi + lo]].concat())?;
    let doubled = lines_on(&Vec::from_iter(sizes.iter().map(|size| size + size)))?;
    let mut moved = wider.iter().flat_map(Line::sums).zip(doubled.iter().flat_map(Line::sums));
    let mut is_linear = true;
    let mut split = |sum: &Linear| {
        let (wider, doubled) = moved.next().unwrap_or((sum, sum));
        is_linear &= wider.terms.values().eq(sum.terms.values());
        let f = &sum.constant;
        let c = (&wider.constant - f) / lo;
        let a = f + f - &doubled.constant;
        let b = (f - &a - &c * hi) / lo;
        Linear { constant: a, ..sum.clone() }.plus(b, &Linear::of(LO)).plus(c, &Linear::of(HI))
    };
    let lines = lines_on(sizes)?.iter().map(|line| line.map(&mut split)).collect();
    Some((lines, is_linear))
}

/// The list of these lines, without what changes no choice.
pub(super) fn normal_form(mut lines: Vec<Line<Linear>>, sizes: Option<&[Rational]>) -> Arc<List> {
    for line in &mut lines {
        drop_needless_tests(line);
    }
    let live = live_registers(&lines);
    let renumbered = |register: usize| live.iter().position(|known| *known == register);
    let rename = |sum: &Linear| {
        let terms = sum.terms.iter().filter_map(|(quantity, coefficient)| match quantity {
            // A register that is read and is not live is never set, so it is 0.
            Quantity::Register(i) => {
                Some((Quantity::Register(renumbered(*i)?), coefficient.clone()))
            }
            _ => Some((quantity.clone(), coefficient.clone())),
        });
        Linear { terms: terms.collect(), constant: sum.constant.clone() }
    };
    for line in &mut lines {
        line.tests = line.tests.iter().map(|test| test.map(rename)).collect();
        let sets = line.sets.iter().filter_map(|(i, value)| Some((renumbered(*i)?, rename(value))));
        line.sets = sets.collect();
    }
    lines.retain(|line| line.action != Action::Note || !line.sets.is_empty());
    let mut list = List::scaled(lines, live.len(), sizes);
    for line in &mut list.lines {
        line.tests.sort();
        line.tests.dedup();
    }
    Arc::new(list)
}

/// The registers on which some condition depends, in the order in which they are first set.
fn live_registers(lines: &[Line<Linear>]) -> Vec<usize> {
    let registers_in = |sum: &Linear| -> Vec<usize> {
        let register = |quantity: &Quantity| match quantity {
            Quantity::Register(i) => Some(*i),
            _ => None,
        };
        sum.terms.keys().filter_map(register).collect()
    };
    let sets = || lines.iter().flat_map(|line| &line.sets);
    let tested = lines.iter().flat_map(|line| &line.tests).flat_map(Test::sums);
    let mut waiting: Vec<usize> = tested.flat_map(registers_in).collect();
    let mut read = BTreeSet::new();
    while let Some(register) = waiting.pop() {
        if read.insert(register) {
            let values = sets().filter(|(set, _)| *set == register);
            waiting.extend(values.flat_map(|(_, value)| registers_in(value)));
        }
    }
    sets().map(|(register, _)| *register).filter(|register| read.remove(register)).collect()
}

/// Drops each condition that always holds, or that follows from one other.
fn drop_needless_tests(line: &mut Line<Linear>) {
    let has_candidate = matches!(line.action, Action::Start(_));
    line.tests.retain(|test| match test {
        Test::Positive(sum) => !always_holds(sum, true, has_candidate),
        Test::NotNegative(sum) => !always_holds(sum, false, has_candidate),
        Test::Divides(divisor, dividend) => *dividend != Linear::default() && divisor != dividend,
    });
    if line.tests.len() > MOST_COMPARED {
        return;
    }
    for position in (0..line.tests.len()).rev() {
        let test = line.tests.remove(position);
        if !line.tests.iter().any(|other| implies(other, &test, has_candidate)) {
            line.tests.insert(position, test);
        }
    }
}

/// Whether `wanted` is a positive multiple of `known` plus something that is never negative.
/// So `size <= work - base` implies `work > base`.
fn implies(known: &Test<Linear>, wanted: &Test<Linear>, has_candidate: bool) -> bool {
    let (Some((known, known_is_strict)), Some((wanted, is_strict))) =
        (known.as_comparison(), wanted.as_comparison())
    else {
        return false;
    };
    let mut terms = wanted.terms.iter().rev();
    let factor = terms.find_map(|(quantity, c)| Some(c / known.terms.get(quantity)?));
    factor.filter(|factor| *factor > Rational::ZERO).is_some_and(|factor| {
        let rest = wanted.clone().plus(-factor, known);
        always_holds(&rest, is_strict && !known_is_strict, has_candidate)
    })
}

/// Whether a sum is at least 0 in every state, or above 0 if `strict`. It may say no wrongly.
fn always_holds(sum: &Linear, strict: bool, has_candidate: bool) -> bool {
    use Quantity::{Above, AllPending, OwnPending, Size, SmallerPending, TotalWork, Work};
    // Each of these quantities is the sum of its parts and of a rest that is not negative. From
    // here on it stands for that rest.
    let wholes: [(Quantity, &[Quantity]); 4] = [
        (AllPending, if has_candidate { &[OwnPending, SmallerPending] } else { &[] }),
        (OwnPending, &[Size]),
        (Above, &[Size]),
        (TotalWork, &[Work]),
    ];
    let mut sum = sum.clone();
    for (whole, parts) in wholes {
        let coefficient = sum.terms.get(&whole).cloned().unwrap_or_default();
        for part in parts {
            sum = sum.plus(coefficient.clone(), &Linear::of(part.clone()));
        }
    }
    let never_lowers = |(quantity, coefficient): (&Quantity, &Rational)| {
        !matches!(quantity, Quantity::Register(_)) && *coefficient > Rational::ZERO
    };
    let is_above_zero = sum.constant > Rational::ZERO || sum.terms.contains_key(&Size);
    sum.terms.iter().all(never_lowers)
        && sum.constant >= Rational::ZERO
        && (is_above_zero || !strict)
}
