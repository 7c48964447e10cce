//! The common denominator of a file's numbers, which stays short enough for quick sums.

use dashu_base::BitTest;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::{Integer, Rational, number};

/// The longest common denominator. 2^3322 is about 10^1000.
pub(crate) const MAX_BITS: usize = 3322;

/// A multiple of the denominator of every number seen so far.
#[derive(Clone, Debug)]
pub(crate) struct Denominator(Integer);

impl Denominator {
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Self {
        Self(values.into_iter().fold(Integer::ONE, number::widen))
    }

    /// Takes in the `value` that was read from `node`, and hands it back.
    pub(crate) fn admit(
        &mut self,
        node: &Node<'_>,
        value: Rational,
    ) -> Result<Rational, InputError> {
        self.0 = number::widen(std::mem::take(&mut self.0), &value);
        if self.0.bit_len() > MAX_BITS {
            return Err(node.error("the sizes' common denominator may have at most 1000 digits"));
        }
        Ok(value)
    }

    /// `value` times the denominator, rounded towards 0.
    pub(crate) fn scale(&self, value: &Rational) -> Integer {
        value.numerator() * &self.0 / value.denominator()
    }

    /// `whole` divided by the denominator.
    pub(crate) fn unscale(&self, whole: &Integer) -> Rational {
        number::ratio(whole.clone(), self.0.clone())
    }
}
