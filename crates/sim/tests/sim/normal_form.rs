//! The normal form of a list of rules, by which two policies are the same.

use jamsearch_sim::input::Source;
use jamsearch_sim::policy::list::{HI, LO, Quantity};
use jamsearch_sim::{Integer, Policy};

/// PG as a list, with further registers, and with the conditions of its first rule as given.
fn is_pg(registers: &str, conditions: &str, sets: &str) -> bool {
    let text = format!(
        "registers = [{registers}]\nrules = [{{ pick = 'largest', where = [{conditions}] }},\n\
         {{ pick = 'note', set = [{sets}] }},\n\
         {{ pick = 'largest', where = 'smaller_pending < size' }}]"
    );
    Policy::read(&Source::new("test", text)).unwrap().same_as_built_in() == Some("pg")
}

#[test]
fn the_spelling_of_a_list_does_not_matter() {
    assert!(is_pg("'b'", "'work > b', 'size <= work - b'", "'b = work'"));
    assert!(is_pg("'b'", "'2 * size + 2 * b <= 2 * work'", "'b = work'"));
    assert!(is_pg("'a', 'b'", "'size <= work - b'", "'a = a + work / 3', 'b = work'"));
    assert!(is_pg("'a', 'b'", "'size <= work - b + a'", "'b = work'"));
    assert!(is_pg("'b'", "'size <= work - b', 'size <= all_pending'", "'b = work'"));
}

#[test]
fn lo_and_hi_are_taken_out_of_the_constants() {
    let free = |condition: &str| {
        let text = format!("rules = [{{ pick = 'largest', where = '{condition}' }}]");
        let policy = Policy::read(&Source::new("test", text)).unwrap();
        let (list, is_linear) = policy.with_sizes(&[2.into(), 7.into()]).unwrap().with_free_ends();
        (list.sums().next().unwrap().clone(), is_linear)
    };
    let (sum, is_linear) = free("size <= 3 * hi - 2 * lo + 5");
    let terms = [(Quantity::Size, -1), (LO, -2), (HI, 3)].map(|(q, c)| (q, Integer::from(c)));
    assert_eq!((sum.terms, sum.constant, is_linear), (terms.to_vec(), 5.into(), true));
    assert!(!free("hi / lo * size <= work").1);
}

#[test]
fn what_changes_a_choice_is_kept() {
    assert!(!is_pg("'b'", "'size < work - b'", "'b = work'"));
    assert!(!is_pg("'b'", "'size <= work - b', 'size < work - b'", "'b = work'"));
    assert!(!is_pg("'b'", "'size <= work - b', 'size < all_pending'", "'b = work'"));
    assert!(!is_pg("'b'", "'size <= work - b', 'b > 0'", "'b = work'"));
    assert!(!is_pg("'a', 'b'", "'size <= work - b'", "'b = work + a', 'a = 1'"));
}
