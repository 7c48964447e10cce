//! Puts a point's certificates into the folder. Where that holds a stronger one, the point takes it,
//! so a summary always says what its files prove.

use std::path::PathBuf;

use jamsearch_sim::Rational;

use crate::error::Error;
use crate::point::Point;
use crate::point::curve::Curve;
use crate::point::evidence::Evidence;
use crate::store::files;
use crate::store::folder::{self, Turn};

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
        if point.speed.as_ref() != Some(claim.speed()) {
            point.speed = Some(claim.speed().clone());
            point.finding.forget_its_speed();
        }
        point.kept.extend(point.file.clone());
        point.finding.adopt(claim);
    }
    // An upper bound says nothing of a threshold, so it gets no file.
    if speed.is_some() {
        let stronger;
        (point.upper_file, stronger) =
            place.put(&upper_stem, point.finding.upper_claim().as_ref())?;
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
            self.remove_partial(stem, stronger.as_ref().or(own))?;
        }
        Ok(((new.is_some() || stronger.is_some()).then_some(path), stronger))
    }

    /// Removes what a stopped search has left. If that says more than `best`, as it may after a
    /// higher effort, it is set aside: taking it would make the summary depend on interruptions.
    fn remove_partial<E: Evidence>(&mut self, stem: &str, best: Option<&E>) -> Result<(), Error> {
        let path = folder::partial(stem);
        if let Some(text) = self.turn.read(&path)
            && let Some(partial) = E::answer_in(&text, self.curve, self.speed)
            && best.is_none_or(|best| partial.is_stronger_than(best))
        {
            self.turn.set_aside(&folder::certificate(stem), &text)?;
        }
        self.turn.remove(path)
    }
}
