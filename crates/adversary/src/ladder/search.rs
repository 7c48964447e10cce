//! Finds a ladder with the fewest sizes for a speed, and the highest speed for a number of sizes.
//! Every ladder that leaves here has passed the same check as a file.

use jamsearch_check::Ladder;
use jamsearch_check::ladder::exists_at;
use jamsearch_sim::number::{self, plain, ratio};
use jamsearch_sim::{Integer, Rational};

use super::shape;
use crate::Error;
use crate::error::{require, require_speed};
use crate::tuning::FIRST_SIZE_TRIALS;

/// The most sizes that a search goes to. It is enough for every speed up to 3.38295.
pub const MAX_SIZES: usize = 20_000;
/// The highest speed is a multiple of one over this.
const SPEED_GRID: i64 = 1_000_000;

/// A checked ladder in small integers. No ladder with fewer sizes is valid at this speed.
///
/// # Errors
///
/// [`Error::OutOfReach`] if no ladder exists at this speed. [`Error::BadParameter`] if the speed is
/// below 1, or the ladder would have too many sizes or digits.
pub fn fewest_sizes(speed: &Rational) -> Result<Ladder, Error> {
    require_speed(speed)?;
    if !exists_at(speed) {
        return Err(Error::OutOfReach(format!(
            "no ladder exists at speed {}: ladders reach only the speeds below 3.3829757…, the real \
             root of (s − 1)³ = 4s. That does not mean that a 1-competitive algorithm exists there",
            plain(speed)
        )));
    }
    let shape = shape::fewest(speed, MAX_SIZES).ok_or_else(|| {
        Error::BadParameter(format!(
            "a ladder exists at speed {}, but it needs more sizes than the limit of {MAX_SIZES}",
            plain(speed)
        ))
    })?;
    let rungs = smallest(speed, &shape);
    let digits = rungs[rungs.len() - 1][0].to_string().len();
    let rule = format!("this ladder's sizes would have more than {} digits", number::MAX_DIGITS);
    require(digits <= number::MAX_DIGITS, rule)?;
    let exact = |rung: Vec<Integer>| rung.into_iter().map(Rational::from).collect();
    let ladder = Ladder { speed: speed.clone(), rungs: rungs.into_iter().map(exact).collect() };
    ladder
        .check()
        .map_err(|defect| Error::OutOfReach(format!("the ladder found fails: {defect}")))?;
    Ok(ladder)
}

/// A checked ladder of at most `sizes` sizes, at the highest multiple of 10^−6 that has one.
///
/// # Errors
///
/// If `sizes` is below 2 or above [`MAX_SIZES`], or the ladder would have too many digits.
pub fn highest_speed(sizes: usize) -> Result<Ladder, Error> {
    require(sizes <= MAX_SIZES, format!("a search goes to at most {MAX_SIZES} sizes"))?;
    if sizes < 2 {
        return Err(Error::OutOfReach("a ladder needs at least two sizes".into()));
    }
    // Two sizes reach speed 1, and none reach 4.
    let mut reached = SPEED_GRID;
    let mut missed = 4 * SPEED_GRID;
    while missed - reached > 1 {
        let middle = reached.midpoint(missed);
        let speed = ratio(middle, SPEED_GRID);
        if exists_at(&speed) && shape::fewest(&speed, sizes).is_some() {
            reached = middle;
        } else {
            missed = middle;
        }
    }
    fewest_sizes(&ratio(reached, SPEED_GRID))
}

/// Builds a shape from a small first size. A large enough one always works, since rounding to
/// integers then costs less than the shape has to spare.
fn smallest(speed: &Rational, shape: &[usize]) -> Vec<Vec<Integer>> {
    let one_by_one = FIRST_SIZE_TRIALS / shape.iter().sum::<usize>();
    let counted = (1..=one_by_one).map(Integer::from);
    let doubled =
        std::iter::successors(Some(Integer::from(one_by_one + 1)), |first| Some(first * 2));
    let found = counted.chain(doubled).find_map(|first| build(speed, shape, first));
    found.expect("the first sizes never end")
}

/// Starts each rung as low as the one before allows, and ends that one as high as it can.
fn build(speed: &Rational, shape: &[usize], mut first: Integer) -> Option<Vec<Vec<Integer>>> {
    let p = speed.numerator();
    let q = &Integer::from(speed.denominator().clone());
    let mut rungs = Vec::new();
    let mut below = Integer::ZERO;
    for &width in &shape[..shape.len() - 1] {
        let next: Integer = (p * &first / q - &below + Integer::ONE).max(&first + width);
        let mut rung = vec![first];
        for j in 1..width {
            let highest: Integer = ((&below + &rung[j - 1] + &next) * q - Integer::ONE) / p;
            rung.push(Some(highest.min(&next - (width - j))).filter(|size| *size > rung[j - 1])?);
        }
        below += &rung[width - 1];
        rungs.push(rung);
        first = next;
    }
    ((below + &first) * q > p * &first).then(|| {
        rungs.push(vec![first]);
        rungs
    })
}
