//! The nearest point that meets linear inequalities, by Goldfarb and Idnani's dual method.
//!
//! Projecting a point that lies far out in the objective's direction solves an LP, and of all optimal
//! solutions gives the one that moves the least. A general solver would send the variables that the
//! objective does not fix to a corner, where many new plans survive. A row can be added to a solved
//! programme, and each solve has a budget of pivots.
//!
//! Between pivots, the point is the projection of the start onto the active rows, whose multipliers
//! are not negative.

/// A row may be violated by this distance.
const TOLERANCE: f64 = 1e-11;
/// A row depends on the active ones if its part outside their span has a smaller squared length.
const DEPENDENT: f64 = 1e-18;
/// Below this squared length, one pass of Gram–Schmidt has lost too many digits.
const CANCELLED: f64 = 1e-4;
/// A solve that needs more pivots for each variable is cycling.
const PIVOTS_PER_VARIABLE: usize = 12;

/// The inequality `constant + Σ coefficient · variable ≥ 0`, scaled so that its left side is a distance.
#[derive(Clone)]
pub(super) struct Row {
    terms: Vec<(usize, f64)>,
    constant: f64,
}

impl Row {
    /// Each variable may be named once.
    pub(super) fn new(mut terms: Vec<(usize, f64)>, constant: f64) -> Self {
        let norm = terms.iter().map(|(_, a)| a * a).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        for (_, a) in &mut terms {
            *a /= norm;
        }
        Self { terms, constant: constant / norm }
    }

    fn dot(&self, vector: &[f64]) -> f64 {
        self.terms.iter().map(|&(variable, a)| a * vector[variable]).sum()
    }

    /// How far inside the row's half-space a point lies.
    pub(super) fn slack(&self, point: &[f64]) -> f64 {
        self.constant + self.dot(point)
    }
}

/// A row that holds with equality.
#[derive(Clone)]
struct Active {
    row: usize,
    multiplier: f64,
}

#[derive(Clone)]
pub(super) struct Projection {
    point: Vec<f64>,
    active: Vec<Active>,
    /// The QR factors of the active rows' normals. Each has a column of `point.len()` entries for each row.
    q: Vec<f64>,
    r: Vec<f64>,
}

impl Projection {
    pub(super) fn of(start: Vec<f64>) -> Self {
        Self { point: start, active: Vec::new(), q: Vec::new(), r: Vec::new() }
    }

    pub(super) fn point(&self) -> &[f64] {
        &self.point
    }

    /// The rows that hold the point back, each with its multiplier.
    pub(super) fn binding(&self) -> impl Iterator<Item = (usize, f64)> {
        self.active.iter().map(|active| (active.row, active.multiplier))
    }

    /// Moves to the nearest point that meets `rows`, which must begin with those of the last solve.
    /// False if there is none. Adds its arithmetic to `steps`.
    pub(super) fn solve(&mut self, rows: &[Row], steps: &mut usize) -> bool {
        for _ in 0..PIVOTS_PER_VARIABLE * self.point.len() {
            *steps += 3 * rows.len() + self.q.len() / 2 + 50;
            let slacks = rows.iter().map(|row| row.slack(&self.point)).enumerate();
            let worst =
                slacks.fold((0, 0.0), |worst, next| if next.1 < worst.1 { next } else { worst });
            if worst.1 >= -TOLERANCE {
                return true;
            }
            if !self.activate(worst.0, &rows[worst.0], steps) {
                return false;
            }
        }
        false
    }

    /// Moves onto a violated row, and lets go of each active row whose multiplier reaches 0 on the way.
    fn activate(&mut self, index: usize, row: &Row, steps: &mut usize) -> bool {
        let mut multiplier = 0.0;
        loop {
            let (inside, outside) = self.split(row);
            let squared = dot(&outside, &outside);
            let to_row =
                if squared < DEPENDENT { f64::INFINITY } else { -row.slack(&self.point) / squared };
            let rates = self.back_substitute(&inside);
            let first_at_zero = self.first_at_zero(&rates, to_row);
            let step = first_at_zero.map_or(to_row, |(_, step)| step);
            if !step.is_finite() {
                return false;
            }
            if to_row.is_finite() {
                add_multiple(&mut self.point, step, &outside);
            }
            for (active, rate) in self.active.iter_mut().zip(&rates) {
                active.multiplier -= step * rate;
            }
            multiplier += step;
            let Some((position, _)) = first_at_zero else {
                self.append(Active { row: index, multiplier }, inside, &outside);
                return true;
            };
            self.release(position);
            *steps += self.q.len() + 50;
        }
    }

    /// The position of the active row whose multiplier, falling at its rate, reaches 0 first, and the
    /// step at which it does, if that is below `most`.
    fn first_at_zero(&self, rates: &[f64], most: f64) -> Option<(usize, f64)> {
        (self.active.iter().zip(rates).enumerate())
            .filter(|(_, (_, rate))| **rate > TOLERANCE)
            .map(|(position, (active, rate))| (position, active.multiplier / rate))
            .filter(|(_, step)| *step < most)
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Adds an active row, with its normal as [`Self::split`] gives it.
    fn append(&mut self, active: Active, mut inside: Vec<f64>, outside: &[f64]) {
        let length = dot(outside, outside).sqrt();
        self.q.extend(outside.iter().map(|entry| entry / length));
        inside.push(length);
        inside.resize(self.point.len(), 0.0);
        self.r.extend(inside);
        self.active.push(active);
    }

    /// A normal's coordinates in the span of the active rows, and its part outside that span.
    fn split(&self, row: &Row) -> (Vec<f64>, Vec<f64>) {
        let n = self.point.len();
        let mut outside = vec![0.0; n];
        for &(variable, a) in &row.terms {
            outside[variable] = a;
        }
        let mut inside = Vec::with_capacity(n);
        for column in self.q.chunks_exact(n) {
            let along = row.dot(column);
            add_multiple(&mut outside, -along, column);
            inside.push(along);
        }
        if dot(&outside, &outside) < CANCELLED {
            for (column, coordinate) in self.q.chunks_exact(n).zip(&mut inside) {
                let along = dot(&outside, column);
                add_multiple(&mut outside, -along, column);
                *coordinate += along;
            }
        }
        (inside, outside)
    }

    /// Solves R · x = `right`.
    fn back_substitute(&self, right: &[f64]) -> Vec<f64> {
        let mut x = right.to_vec();
        for (i, column) in self.r.chunks_exact(self.point.len()).enumerate().rev() {
            x[i] /= column[i];
            let (before, rest) = x.split_at_mut(i);
            add_multiple(before, -rest[0], column);
        }
        x
    }

    /// Drops an active row, and makes R triangular again by rotations.
    fn release(&mut self, position: usize) {
        let n = self.point.len();
        self.active.remove(position);
        self.r.drain(position * n..(position + 1) * n);
        for i in position..self.active.len() {
            let (a, b) = (self.r[i * n + i], self.r[i * n + i + 1]);
            let length = (a * a + b * b).sqrt();
            let (cos, sin) = (a / length, b / length);
            let rotate = |x: f64, y: f64| (cos * x + sin * y, cos * y - sin * x);
            for column in self.r[i * n..].chunks_exact_mut(n) {
                (column[i], column[i + 1]) = rotate(column[i], column[i + 1]);
            }
            let (first, second) = self.q[i * n..(i + 2) * n].split_at_mut(n);
            for (x, y) in first.iter_mut().zip(second) {
                (*x, *y) = rotate(*x, *y);
            }
        }
        self.q.truncate(self.active.len() * n);
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}
