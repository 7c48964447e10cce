//! The finder on all sizes. It bisects r, and for each r fills in a table in floating point.
//!
//! The levels make dⱼ + r a geometric series, so that rounding a share down to its level costs the
//! same part of a packet's worth everywhere. A larger bound cⱼ only helps the levels below j. So from
//! the top level down, each takes the largest bound that passes.

use jamsearch_check::Ratio;
use jamsearch_check::debt::{DebtAll, Error};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, plain, ratio};

use crate::tuning::{
    self, BISECTIONS, BOUND_GROWTH, BOUND_TIMES_R, COPIES, DESCENT, DESCENTS, LEAST_R, MAX_SPEED,
    MOST_R, R_PRECISION,
};
use crate::{Effort, Found, Observer};

/// The stride and the grid of the check's sweep.
const STRIDE: f64 = 1e-4;
const GRID: f64 = 1e6;
/// The work w is raised by this, so that rounding errors fall on the safe side.
const TOLERANCE: f64 = 2e-6;
/// Levels and r are multiples of 1/`SHARE_UNIT`, and bounds of 1/`BOUND_UNIT`.
const SHARE_UNIT: f64 = 1e8;
const BOUND_UNIT: f64 = 1e4;

/// Bounds Debt's ratio on all sizes. The observer is told the best upper bound so far.
///
/// There is no table below a speed of about 1.55.
pub fn on_all_sizes(speed: &Rational, effort: Effort, observer: &dyn Observer) -> Found<DebtAll> {
    if *speed > Rational::from(MAX_SPEED) {
        return Found::none(format!("no table for Debt is sought above speed {MAX_SPEED}"));
    }
    let mut reason = format!(
        "at speed {}, no table gives Debt a ratio of {} or less on all sizes",
        plain(speed),
        1.0 + MOST_R
    );
    let mut best: Option<DebtAll> = None;
    let mut last_r = None;
    let mut guess = MOST_R;
    let mut factor = 4.0;
    let rounds = tuning::levels(effort);
    for (round, &levels) in rounds.iter().enumerate() {
        let finder = Finder { speed: approximate(speed), levels, observer };
        let Ok(table) = finder.least(guess, factor) else { return Found::stopped(best) };
        let Some(table) = table else { break };
        // What the levels cost falls about as their number grows, which is threefold.
        let gain = last_r.map_or(1.3, |last: f64| (last / table.r).max(1.0));
        guess = table.r / gain.powf(0.35);
        factor = gain.powf(0.06).max(R_PRECISION);
        last_r = Some(table.r);

        let claim = table.claim(speed);
        if best.as_ref().is_some_and(|best| best.ratio <= claim.ratio) {
            continue;
        }
        match claim.check_until(&|| observer.should_stop()) {
            Ok(_) => {
                observer.progress(round + 1, rounds.len(), &Ratio::Finite(claim.ratio.clone()));
                best = Some(claim);
            }
            Err(Error::Stopped) => return Found::stopped(best),
            Err(error) => reason = format!("the table for Debt did not pass its check: {error}"),
        }
    }
    Found { certificate: best.ok_or(reason), converged: true }
}

struct Stopped;

struct Finder<'a> {
    speed: f64,
    levels: usize,
    observer: &'a dyn Observer,
}

impl Finder<'_> {
    /// The table with the least r: an exponential search from `guess`, then bisection.
    fn least(&self, guess: f64, mut factor: f64) -> Result<Option<Table>, Stopped> {
        let mut best: Option<Table> = None;
        let mut failed = None;
        let mut r = short(guess);
        loop {
            match self.fill(r)? {
                Some(table) => best = Some(table),
                None => failed = Some(r),
            }
            let passed = best.as_ref().map(|table| table.r);
            r = short(match (failed, passed) {
                (Some(low), Some(high)) if high <= low * R_PRECISION => return Ok(best),
                (Some(low), Some(high)) => (low * high).sqrt(),
                (Some(low), None) => (low * factor).max(low + last_place(low)),
                (None, _) => (r / factor).min(r - last_place(r)),
            });
            if Some(r) == failed || Some(r) == passed {
                return Ok(best);
            }
            factor *= factor;
        }
    }

    /// A table for r, if each level finds a bound.
    fn fill(&self, r: f64) -> Result<Option<Table>, Stopped> {
        let mut table = Table::new(self.speed, r, self.levels);
        if !table.d.is_sorted_by(|a, b| a < b) {
            return Ok(None);
        }
        for j in (1..=self.levels).rev() {
            if self.observer.should_stop() {
                return Err(Stopped);
            }
            if !table.choose_bound(j) {
                return Ok(None);
            }
        }
        Ok(Some(table))
    }
}

/// The value of the last decimal place of r: it has three digits, and at least four places.
fn last_place(r: f64) -> f64 {
    if r >= 1e-2 {
        1e-4
    } else if r >= 1e-3 {
        1e-5
    } else {
        1e-6
    }
}

/// The nearest short decimal in the range of r.
fn short(r: f64) -> f64 {
    let r = r.clamp(LEAST_R, MOST_R);
    let rounded = (r / last_place(r)).round() * last_place(r);
    (rounded * SHARE_UNIT).round() / SHARE_UNIT
}

/// A table that is being filled in. The names are those of the check, and levels count from 1.
struct Table {
    s: f64,
    r: f64,
    d: Vec<f64>,
    c: Vec<f64>,
    /// For the level being tried: its limits, and min(cₖ, …, c_h) at position h.
    e: Vec<f64>,
    least: Vec<f64>,
}

impl Table {
    fn new(s: f64, r: f64, m: usize) -> Self {
        let level = |j: usize| r * (1.0 + 1.0 / r).powf(j as f64 / m as f64) - r;
        let d = (0..=m).map(|j| (level(j) * SHARE_UNIT).round() / SHARE_UNIT).collect();
        let zeros = vec![0.0; m + 1];
        Self { s, r, d, c: zeros.clone(), e: zeros.clone(), least: zeros }
    }

    fn claim(&self, speed: &Rational) -> DebtAll {
        let exact = |value: f64, unit: f64| ratio((value * unit).round() as u64, unit as u64);
        DebtAll {
            speed: speed.clone(),
            ratio: exact(self.r, SHARE_UNIT) + Rational::ONE,
            copies: COPIES,
            levels: self.d[1..].iter().map(|&d| exact(d, SHARE_UNIT)).collect(),
            bounds: self.c[1..].iter().map(|&c| exact(c, BOUND_UNIT)).collect(),
        }
    }

    /// Gives level j about the largest bound that passes, if one does.
    fn choose_bound(&mut self, j: usize) -> bool {
        let cut = |bound: f64| (bound * BOUND_UNIT).floor() / BOUND_UNIT;
        let most = ((self.s - 1.0 - 2.0 * TOLERANCE) / self.d[j]).min(BOUND_TIMES_R / self.r);
        let mut high = cut(self.c.get(j + 1).map_or(most, |above| most.min(above * BOUND_GROWTH)));
        let mut low = high;
        let mut descents = 0;
        while low <= 0.0 || !self.passes(j, low) {
            if descents == DESCENTS {
                return false;
            }
            descents += 1;
            high = low;
            low = cut(low * DESCENT);
        }
        if descents > 0 {
            for _ in 0..BISECTIONS {
                let middle = cut(low.midpoint(high));
                if self.passes(j, middle) { low = middle } else { high = middle }
            }
        }
        self.c[j] = low;
        true
    }

    /// The check of level j with this bound, a little stricter than the exact one.
    fn passes(&mut self, j: usize, bound: f64) -> bool {
        self.c[j] = bound;
        let w = bound * self.d[j] + TOLERANCE;
        let p = self.d[j - 1];
        let mut top = self.s - w;
        for k in (j..self.d.len()).rev() {
            let bound = self.c[k];
            self.least[k] = bound;
            for least in self.least[k + 1..].iter_mut().take_while(|least| **least > bound) {
                *least = bound;
            }
            let mut z = 0.5;
            let mut n = 1;
            while z < top && n <= COPIES {
                match self.interval_end(w, p, k, n, z) {
                    Some(end) if end >= top.min(z + STRIDE) => {
                        z = end;
                        n = 1;
                    }
                    _ => n += 1,
                }
            }
            top = top.min(z);
            if top < 1.0 {
                return false;
            }
            self.e[k] = top;
        }
        true
    }

    /// The end of the interval from z that n bundles of level k cover.
    fn interval_end(&self, w: f64, p: f64, k: usize, n: usize, z: f64) -> Option<f64> {
        let Self { s, d, .. } = self;
        let g = d[k - 1] + self.r;
        let ahead = z + STRIDE;
        let work = |i: usize, z: f64| w + i as f64 * z;
        let worth = |i: usize, z: f64| p + i as f64 * z * g;
        let needed = (work(n, z) / worth(n, z)).max(work(n, ahead) / worth(n, ahead));
        if self.least[k] < needed {
            return None;
        }
        let first_late = (2..=n).find(|&i| work(i, ahead) > *s).unwrap_or(n + 1);
        let shares = (first_late..=n).map(|i| s * worth(i - 1, z) / work(i, ahead));
        let share = shares.fold(1.0, f64::min);
        let mut count = self.least[k..].partition_point(|least| *least >= needed);
        if d[k + count - 1] > share {
            count = d[k..][..count].partition_point(|d| *d <= share);
        }
        let h = k + count.checked_sub(1)?;

        // Each condition is slope·z ≤ room.
        let mut end = *s;
        let mut impose = |slope: f64, room: f64| {
            if slope * z > room {
                return None;
            }
            if slope * end > room {
                end = room / slope;
            }
            Some(())
        };
        let c = self.least[h];
        impose(n as f64 * (1.0 - c * g), c * p - w)?;
        if let Some(e) = self.e.get(h + 1) {
            impose(n as f64 * g, d[h] * e - p)?;
        }
        for i in 2..first_late {
            impose(i as f64, s - w)?;
        }
        for i in first_late..=n {
            impose(d[h] * i as f64 - s * (i - 1) as f64 * g, s * p - d[h] * w)?;
        }
        Some((end * GRID).floor() / GRID)
    }
}
