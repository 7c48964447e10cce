//! What is refused before a search starts, since it would fail or take too long.

use jamsearch_check::SizeClass;
use jamsearch_sim::Rational;

use crate::point::curve::Curve;
use crate::tuning::MAX_DIGITS;

/// Refuses a number that is too long. `what` names it, as in "a speed".
///
/// # Errors
///
/// If its numerator or denominator has over 100 digits.
pub fn admit_number(what: &str, value: &Rational) -> Result<(), String> {
    let parts = [value.numerator().to_string(), value.denominator().to_string()];
    admit_digits(
        what,
        parts.iter().map(|part| part.trim_start_matches('-').len()).max().unwrap_or(0),
    )
}

fn admit_digits(what: &str, digits: usize) -> Result<(), String> {
    if digits <= MAX_DIGITS {
        return Ok(());
    }
    Err(format!(
        "{what} has {digits} digits as a fraction, and a search takes at most {MAX_DIGITS}"
    ))
}

impl Curve {
    /// Whether the curve can be searched at these speeds.
    ///
    /// # Errors
    ///
    /// If a number has over 100 digits, or the policy divides by zero at a speed or on the sizes.
    pub fn admit(&self, speeds: &[Rational]) -> Result<(), String> {
        for speed in speeds {
            admit_number("a speed", speed)?;
        }
        let listed = match &self.sizes {
            SizeClass::List(sizes) => Some(sizes),
            _ => None,
        };
        if let SizeClass::Separated(alpha) = &self.sizes {
            admit_number("α", alpha)?;
        }
        for size in listed.into_iter().flatten() {
            admit_number("a size", size)?;
        }
        let Some(policy) = self.policy() else { return Ok(()) };
        admit_digits(&format!("a coefficient of {}", policy.label()), policy.digits())?;
        // Its constants may divide by zero at some speed, or on these sizes.
        let policy = listed.map_or(Ok(policy.clone()), |sizes| policy.with_sizes(sizes))?;
        for speed in speeds {
            policy.at_speed(speed)?;
        }
        Ok(())
    }
}
