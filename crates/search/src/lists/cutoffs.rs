//! The caps, tops and periods of a list's graphs. They are chosen so that the graph does not depend
//! on how the policy is spelt, nor on the unit of size.
//!
//! A register that holds a phase's work needs its remainder for `divides`, as two rules keep it. A
//! flag such as `mode = 1` is no size: on the sizes 0.001 and 0.003, a common top above 1 would have
//! the work followed through a thousand values.

use jamsearch_check::upper::parts::{
    FIRST_REGISTER, Form, MAX_CAP, Rules, common_divisor, common_multiple,
};
use jamsearch_check::upper::{Cutoffs, RegisterCutoff};
use jamsearch_sim::policy::list::Test;
use jamsearch_sim::{Integer, Rational};

/// The cutoffs of a proof. Registers have their own only if one of them needs that.
pub(super) fn for_proof(rules: &Rules) -> Cutoffs {
    let live = rules.live_variables();
    let (isolated, shared): (Vec<usize>, Vec<usize>) =
        live.iter().partition(|variable| is_isolated(rules, **variable));
    let whole_top = rules.top_for(if shared.is_empty() { &isolated } else { &shared });
    let top = Rational::from(whole_top.clone());

    let cutoff = |register: usize| {
        let mut own = top.clone();
        if isolated.contains(&register) {
            let needed = own_top(rules, register);
            // One that is only set to constants has the same values under any higher top.
            if needed > top || rules.values_of(register).any(|value| value.reads(register)) {
                own = needed;
            }
        }
        let period = period(rules, register).map(|period| period / rules.unit());
        RegisterCutoff::new(own / rules.unit(), period)
    };
    let registers: Vec<_> =
        (FIRST_REGISTER..FIRST_REGISTER + rules.registers()).map(cutoff).collect();
    let common = RegisterCutoff::new(&top / rules.unit(), None);

    let mut cutoffs = Cutoffs::default();
    cutoffs.caps = Some(rules.caps_for(&whole_top));
    if registers.iter().any(|own| *own != common) {
        cutoffs.registers = Some(registers);
    }
    cutoffs.top = Some(common.top);
    cutoffs
}

/// The same for an attack, which may leave out moves. In place of a cap that is too high it stocks
/// up to twice the largest size.
pub(super) fn for_attack(rules: &Rules) -> Cutoffs {
    let mut cutoffs = for_proof(rules);
    let largest = rules.sizes()[rules.sizes().len() - 1];
    for (cap, size) in cutoffs.caps.iter_mut().flatten().zip(rules.sizes()) {
        if *cap > MAX_CAP {
            *cap = u32::try_from(2 * largest / size + 1).unwrap_or(u32::MAX);
        }
    }
    cutoffs
}

/// Whether a variable is a register that meets only constants, in conditions and in `set`.
fn is_isolated(rules: &Rules, variable: usize) -> bool {
    let is_alone = |test: &Test<Form>| {
        test.sums().all(|form| !form.reads(variable))
            || test.sums().all(|form| form.reads_only(variable))
    };
    let keeps_to_itself = |(target, value): &(usize, Form)| {
        if *target == variable { value.reads_only(variable) } else { !value.reads(variable) }
    };
    variable >= FIRST_REGISTER
        && !rules.is_relative(variable)
        && rules.tests().all(is_alone)
        && rules.cases().iter().flat_map(|case| &case.sets).all(keeps_to_itself)
}

/// The least value above an isolated register's threshold that it could take.
fn own_top(rules: &Rules, register: usize) -> Rational {
    let constants = rules.values_of(register).map(|value| &value.constant);
    let step = constants.fold(Rational::ZERO, |step, constant| common_divisor(&step, constant));
    let step = if step.is_zero() { Rational::ONE } else { step };
    &step * ((rules.threshold(register) / &step).floor() + Integer::ONE)
}

/// The modulus that decides each `divides` on a register, if there is one and it can be followed.
/// `6 divides 2 * x` needs 3.
fn period(rules: &Rules, register: usize) -> Option<Rational> {
    if !rules.values_of(register).all(|value| value.reads_only(register)) {
        return None;
    }
    let needed = |test: &Test<Form>| {
        let Test::Divides(divisor, dividend) = test else { return None };
        let (_, weight) = dividend.variables().find(|(variable, _)| *variable == register)?;
        if divisor.weights.is_empty() && !divisor.constant.is_zero() {
            return Some(&divisor.constant / weight);
        }
        Some(rules.common_multiple())
    };
    let needs: Vec<Rational> = rules.tests().filter_map(needed).collect();
    Some(needs.iter().fold(needs.first()?.clone(), |period, x| common_multiple(&period, x)))
}
