//! Puts a point's certificates into the folder. Where that holds a stronger one, the point takes it,
//! so a summary always says what its files prove.

use std::path::PathBuf;

use jamsearch_sim::Rational;

use crate::curve::Curve;
use crate::error::Error;
use crate::evidence::Evidence;
use crate::files;
use crate::folder::{self, Turn};
use crate::point::Point;

/// Writes the files of the point that answers a speed, or with none the threshold.
pub(crate) fn point(
    turn: &mut Turn<'_>,
    point: &mut Point,
    speed: Option<&Rational>,
) -> Result<(), Error> {
    let [lower_stem, upper_stem] = stems(&point.curve, speed);
    let finished = point.finding.converged;
    let mut place = PointFiles { turn, curve: &point.curve.clone(), speed, finished };

    let stronger;
    (point.file, stronger) = place.put(&lower_stem, point.finding.claim.as_ref())?;
    if let Some(claim) = stronger {
        point.speed = Some(claim.speed().clone());
        point.kept.extend(point.file.clone());
        point.finding.adopt(claim);
    }
    // A threshold has no upper bound.
    if speed.is_some() {
        let stronger;
        (point.upper_file, stronger) = place.put(&upper_stem, point.finding.upper.as_ref())?;
        if let Some(bound) = stronger {
            point.kept.extend(point.upper_file.clone());
            point.finding.adopt_upper(bound);
        }
    }
    Ok(())
}

/// The names of a point's lower and upper bound, without their endings.
pub(crate) fn stems(curve: &Curve, speed: Option<&Rational>) -> [String; 2] {
    let stem = curve.stem(speed);
    [stem.clone(), stem + "-upper"]
}

/// Where one point's files go.
struct PointFiles<'a, 't> {
    turn: &'a mut Turn<'t>,
    curve: &'a Curve,
    speed: Option<&'a Rational>,
    finished: bool,
}

impl PointFiles<'_, '_> {
    /// Returns the file if there now is one, and its certificate if that is stronger than `own`.
    fn put<E: Evidence>(
        &mut self,
        stem: &str,
        own: Option<&E>,
    ) -> Result<(Option<PathBuf>, Option<E>), Error> {
        let path = if self.finished { folder::certificate(stem) } else { folder::partial(stem) };
        let new = own.map(|own| files::json_text(&own.to_json()));
        let old = self.turn.read(&path).filter(|old| Some(old) != new.as_ref());
        let rival = old.and_then(|old| E::answer_in(&old, self.curve, self.speed));
        let is_outdone = rival.is_some();
        let stronger = rival.filter(|rival| own.is_none_or(|own| rival.is_stronger_than(own)));
        match (&new, &stronger) {
            (_, Some(_)) => {}
            (Some(new), None) if is_outdone || !self.finished => self.turn.outdo(&path, new)?,
            (None, None) if !self.finished => {}
            (new, None) => self.turn.replace(&path, new.as_deref())?,
        }
        if self.finished {
            self.turn.remove(folder::partial(stem))?;
        }
        Ok(((new.is_some() || stronger.is_some()).then_some(path), stronger))
    }
}
