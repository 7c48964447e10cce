//! The search for a bids certificate with few sizes. Whatever it returns has passed the exact check.
//!
//! One more size never spoils a certificate, so a fixed list is decided by the check and then thinned.
//! Free sizes are laid at even gaps, and a beam search then looks for a shorter list.

mod chain;

use jamsearch_check::bids::MAX_SIZES;
use jamsearch_check::{Bids, SizeClass};
use jamsearch_sim::{Integer, Rational, number, sort};
use rayon::prelude::*;

use self::chain::Chain;
use crate::stop::Stop;
use crate::tuning::bids::{
    BEAM_EXTENSIONS, BEAM_GAPS, DOUBLINGS, FURTHEST, GAP_SHRINKS_BY, NARROWEST_BEAM, NARROWEST_GAP,
    NEAREST, REACHES_TRIED, SIZES_BETWEEN_STOPS, STEPS_TRIED,
};

/// The significant digits of a free size.
const DIGITS: usize = 8;
/// Beyond this size, floats are about to overflow.
const LARGEST: f64 = 1e290;
/// Lists whose delays are closer than this count as one, which leaves room for different ones.
const SAME_DELAY: f64 = 1e-9;

/// A certificate on sizes of the class.
pub(crate) fn search(class: &SizeClass, speed: &Rational, stop: &Stop) -> Option<Bids> {
    let sizes = match class {
        SizeClass::List(sizes) => return thinned(speed, sizes.clone(), stop),
        SizeClass::Divisible => {
            return thinned(
                speed,
                (0..=DOUBLINGS).map(|power| (Integer::ONE << power).into()).collect(),
                stop,
            );
        }
        _ => {
            free_sizes(number::approximate(speed), number::approximate(&class.separation()), stop)?
        }
    };
    let whole = |size: f64| {
        number::parse(&format!("{:.*e}", DIGITS - 1, size * 10f64.powi(DIGITS as i32 - 1)))
    };
    let sizes = sizes.into_iter().map(whole).collect::<Result<Vec<_>, _>>().ok()?;
    Some(Bids { speed: speed.clone(), sizes })
        .filter(|bids| bids.check().is_ok() && class.contains(&bids.sizes))
}

/// The list without the sizes that it can spare, if it is a certificate at all.
fn thinned(speed: &Rational, sizes: Vec<Rational>, stop: &Stop) -> Option<Bids> {
    let mut bids = Bids { speed: speed.clone(), sizes };
    bids.check().ok()?;
    for position in (0..bids.sizes.len()).rev() {
        if stop.is_due() {
            break;
        }
        let size = bids.sizes.remove(position);
        if bids.check().is_err() {
            bids.sizes.insert(position, size);
        }
    }
    Some(bids)
}

/// The shortest list that even gaps or a beam can close, starting with size 1.
fn free_sizes(speed: f64, separation: f64, stop: &Stop) -> Option<Vec<f64>> {
    let start = Chain::new(speed, separation);
    let mut best: Option<(f64, Vec<f64>)> = None;
    let mut gap = 1.0;
    while gap > NARROWEST_GAP && !stop.was_seen() {
        let most = best.as_ref().map_or(MAX_SIZES, |(_, sizes)| sizes.len() - 1);
        if let Some(sizes) = at_even_gaps(start.clone(), gap, most, stop) {
            best = Some((gap, sizes));
        }
        gap *= GAP_SHRINKS_BY;
    }
    // On separated sizes a beam may close a list where even gaps do not.
    let (gap, most) = match &best {
        Some((gap, sizes)) => (*gap, sizes.len() - 1),
        None => (separation - 1.0, BEAM_EXTENSIONS / NARROWEST_BEAM),
    };
    let beams: Vec<_> =
        BEAM_GAPS.par_iter().filter_map(|factor| beam(&start, gap * factor, most, stop)).collect();
    beams.into_iter().min_by_key(Vec::len).or(best.map(|(_, sizes)| sizes))
}

/// Steps by `gap`, or to just beyond a reach where one is near. The first step clears the first reach.
fn at_even_gaps(mut chain: Chain, gap: f64, most: usize, stop: &Stop) -> Option<Vec<f64>> {
    let mut sizes = vec![1.0];
    while sizes.len() < most && chain.after(0.0) < LARGEST {
        if let Some(size) = chain.closing() {
            sizes.push(size);
            return Some(sizes);
        }
        if sizes.len().is_multiple_of(SIZES_BETWEEN_STOPS) && stop.is_due() {
            return None;
        }
        let is_near = |size: &f64| sizes.len() == 1 || *size <= chain.after(FURTHEST * gap);
        let beyond = chain.beyond_reaches(chain.after(NEAREST * gap)).next().filter(is_near);
        let size = beyond.unwrap_or(chain.after(gap));
        chain.push(size);
        sizes.push(size);
    }
    None
}

/// Keeps, for each number of sizes, the lists that delay a plan the most.
fn beam(start: &Chain, gap: f64, most: usize, stop: &Stop) -> Option<Vec<f64>> {
    let width = BEAM_EXTENSIONS / most;
    if width < NARROWEST_BEAM || gap <= 0.0 || stop.is_due() {
        return None;
    }
    let mut beam = vec![(start.clone(), vec![1.0])];
    for _ in 1..most {
        let mut longer = Vec::new();
        for (chain, sizes) in &beam {
            if let Some(size) = chain.closing() {
                return Some([sizes.as_slice(), &[size]].concat());
            }
            for size in next_sizes(chain, gap) {
                let mut chain = chain.clone();
                chain.push(size);
                longer.push((chain.delay(), chain, sizes, size));
            }
        }
        sort::by(&mut longer, |a, b| b.0.total_cmp(&a.0));
        longer.dedup_by(|a, b| b.0 - a.0 < SAME_DELAY);
        let kept = longer.into_iter().take(width);
        beam = kept
            .map(|(_, chain, sizes, size)| (chain, [sizes.as_slice(), &[size]].concat()))
            .collect();
    }
    None
}

/// The sizes by which a beam extends a list.
fn next_sizes(chain: &Chain, gap: f64) -> impl Iterator<Item = f64> {
    let least = chain.after(NEAREST * gap);
    (chain.beyond_reaches(least).take(REACHES_TRIED))
        .chain([chain.harmless()])
        .chain(STEPS_TRIED.map(|multiple| chain.after(multiple * gap)))
        .filter(move |size| (least..LARGEST).contains(size))
}
