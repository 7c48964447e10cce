//! What the search reads off a policy's rules before it runs them. It sees only their normal form,
//! so every spelling of a policy gets the same search.

use std::collections::BTreeSet;

use dashu_base::Abs;
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::list::{List, Quantity, Sum, Test};
use jamsearch_sim::{Integer, Policy, Rational};

/// The listed sizes on which rules are read while the true ones are open.
const ANY_LIST: [u8; 2] = [2, 7];

fn dividends(policy: &Policy) -> impl Iterator<Item = &Sum> {
    policy.as_list().lines.iter().flat_map(|line| &line.tests).filter_map(|test| match test {
        Test::Divides(_, dividend) => Some(dividend),
        _ => None,
    })
}

pub(crate) fn has_divides(policy: &Policy) -> bool {
    dividends(policy).next().is_some()
}

/// Whether a remainder of `total_work` carries over from block to block.
pub(crate) fn carries_remainder(policy: &Policy) -> bool {
    dividends(policy).flat_map(|sum| &sum.terms).any(|term| term.0 == Quantity::TotalWork)
}

/// 1 plus the magnitudes of all coefficients.
pub(crate) fn weight(policy: &Policy) -> Integer {
    let terms = policy.as_list().sums().flat_map(|sum| &sum.terms);
    terms.fold(Integer::ONE, |sum, (_, coefficient)| sum + coefficient.abs())
}

/// A pending total so large that no condition can tell it from a larger one, while no size, register
/// or block's work exceeds `largest`.
pub(crate) fn plenty(policy: &Policy, unit: &Integer, largest: &Integer) -> Integer {
    let constants: Integer = policy.as_list().sums().map(|sum| (&sum.constant).abs()).sum();
    weight(policy) * largest * 2 + (constants + 1) * unit
}

/// The sizes that the rules name, such as 5 in `size <= work + 5` or `pending(5) > 0`. The constants
/// of a register that only counts, or that is a flag, are no sizes.
pub(crate) fn constant_sizes(policy: &Policy) -> Vec<Rational> {
    let Ok(policy) = policy.with_sizes(&ANY_LIST.map(Rational::from)) else {
        return Vec::new();
    };
    let (list, _) = policy.with_free_ends();
    let tested = list.lines.iter().flat_map(|line| &line.tests).flat_map(Test::sums);
    let tested = tested.filter_map(|sum| {
        let (_, by) = sum.terms.iter().find(|(quantity, _)| is_length(&list, quantity))?;
        Some(ratio(sum.constant.clone(), by.clone()))
    });
    let sets = list.lines.iter().flat_map(|line| &line.sets);
    let set = (sets.filter(|(register, _)| is_length(&list, &Quantity::Register(*register))))
        .map(|(_, value)| ratio(value.constant.clone(), list.register_scale.clone()));
    let named = list.sums().flat_map(|sum| &sum.terms).filter_map(|term| match &term.0 {
        Quantity::Pending(size) if !policy.needs_sizes() => Some(size.clone()),
        _ => None,
    });
    let sizes = tested.chain(set).chain(named).map(Abs::abs).filter(|size| !size.is_zero());
    Vec::from_iter(BTreeSet::from_iter(sizes))
}

/// Whether a quantity is measured as sizes are. A register is, if it is set from or compared with
/// anything but registers.
fn is_length(list: &List, quantity: &Quantity) -> bool {
    let Quantity::Register(register) = quantity else { return true };
    let sets = list.lines.iter().flat_map(|line| &line.sets);
    let values = sets.filter(|(set, _)| set == register).map(|(_, value)| value);
    let readers = list.sums().filter(|sum| sum.terms.iter().any(|term| term.0 == *quantity));
    let mut terms = values.chain(readers).flat_map(|sum| &sum.terms);
    terms.any(|(quantity, _)| !matches!(quantity, Quantity::Register(_)))
}

/// The leads to try against a policy with constant sizes: far below those, near them, and far above.
/// For the constant 5 they are 5/1024, 5/2, 5, 10, 40 and 5120. There are none without constants.
pub(crate) fn lead_scales(constants: &[Rational]) -> BTreeSet<Rational> {
    let (Some(least), Some(most)) = (constants.first(), constants.last()) else {
        return BTreeSet::new();
    };
    let near = [ratio(1, 2), ratio(1, 1), ratio(2, 1), ratio(8, 1)];
    let near = near.iter().flat_map(|times| [least * times, most * times]);
    near.chain([least / ratio(1 << 10, 1), most * ratio(1 << 10, 1)]).collect()
}

/// What only short lists of small sizes try against this policy, as a sentence.
pub(crate) fn out_of_reach(policy: &Policy) -> Option<String> {
    let policy = policy.with_sizes(&ANY_LIST.map(Rational::from)).ok()?;
    let list = policy.as_list();
    let gaps = [
        (carries_remainder(&policy), "blocks that change the remainder of `total_work`"),
        (list.uses(&Quantity::Above), "wide gaps between a size and `above(size)`"),
        (!policy.with_free_ends().1, "most ratios of `hi` to `lo`"),
        (list.feedback() > Integer::ONE, "long runs in which a register is multiplied"),
    ];
    let gaps: Vec<&str> = gaps.iter().filter(|gap| gap.0).map(|gap| gap.1).collect();
    (!gaps.is_empty()).then(|| {
        format!(
            "For these rules the search tries {} only on short lists, so the true ratio may be well \
             above what it finds.",
            gaps.join(", and ")
        )
    })
}
