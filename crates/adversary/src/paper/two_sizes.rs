//! Theorem 5.1: cases D1 to D4, on sizes ℓ_0 = 1 and ℓ_1 = ℓ, for speeds below 2.

use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Integer, Rational, Scalar};

use super::rule::{Action, Case, Condition, Rule};
use super::{Construction, Exit, Stage};
use crate::error::{require, require_additive, require_speed};
use crate::{Error, Surd, int};

const SOURCE: &str = "Theorem 5.1";

impl Construction {
    /// The strategy on two sizes. By default ℓ is the least integer above 2s/(2 − s), and ε is 1/100.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfReach`] if the speed is 2 or more, and [`Error::BadParameter`] if a value is
    /// out of range.
    pub fn two_sizes(
        speed: &Rational,
        additive: &Rational,
        size: Option<Rational>,
        epsilon: Option<Rational>,
    ) -> Result<Self, Error> {
        require_speed(speed)?;
        require_additive(additive)?;
        require(size.as_ref().is_none_or(|size| *size > int(1)), "the size ℓ must be above 1")?;
        let epsilon = epsilon.unwrap_or_else(|| ratio(1, 100));
        require(epsilon > int(0), "ε must be above 0")?;
        if *speed >= int(2) {
            return Err(Error::OutOfReach(format!(
                "speed {} is not below 2: no size ℓ has (2 − s)·ℓ > 2s, which case D3 needs to jam \
                 a packet of size ℓ",
                plain(speed)
            )));
        }
        let s = speed;
        let a = additive;
        let l = size.unwrap_or_else(|| int(1) + (int(2) * s / (int(2) - s)).floor());

        let n1 = (a / &l).ceil() + Integer::ONE;
        let n0 = (int(2) * &l / s * ((s - int(1)) * &l * &n1 + a + int(1))).ceil();

        let threshold = Surd::from(&l / s - int(2));
        let d3 = Rule {
            case: Case::D3,
            condition: Condition::late(1..2, &threshold),
            action: Action::Send(1),
            blocks_from: 1,
            source: SOURCE,
        };
        let d4 = Rule::jam(Case::D4, 1..2, threshold, 1, SOURCE);
        let main = Stage {
            out_of_small: Some(Case::D1),
            exit: Exit::SomeSizeSent(Case::D2),
            rules: vec![d3, d4],
        };
        Ok(Self {
            speed: s.clone().into(),
            additive: a.clone().into(),
            epsilon: epsilon.into(),
            safe_epsilon: Surd::one(),
            counts: vec![n0, n1],
            reserve: (int(2) * &l / s).ceil(),
            longest: (int(2) * &l / s).into(),
            sizes: vec![Surd::one(), l.into()],
            stages: vec![main, Stage::drain(Case::D2, SOURCE)],
            gain_sources: [SOURCE; 2],
        })
    }
}
