//! The choices of a list of rules. Its state is the work, the remainder of the total work and the
//! registers, each cut off, as the digits of one number.

use jamsearch_sim::policy::Pick;
use jamsearch_sim::policy::list::{Action, Line, List, Quantity, Sum, Test};

use super::sums::{Estimate, Kept, MAX_REGISTERS, Scaling, Situation, Terms, mentions};
use super::{Grid, MAX_SIZE, Pending, State, Unfinished, above_root, narrow, too_large};

/// Each note that may or may not fire can double the readings that are followed.
const MAX_OPEN_NOTES: usize = 12;

pub(super) struct ListRules {
    rules: Vec<Rule>,
    is_relative: Vec<bool>,
    /// One unit of the grid's work, in the units of a register.
    register_unit: i64,
    keeps_work: bool,
    keeps_total: bool,
    open_notes: usize,
}

struct Rule {
    action: Action,
    /// One for each size, the preferred first, or just one for `wait` and `note`.
    cases: Vec<Case>,
}

/// A rule for one candidate size.
struct Case {
    size: usize,
    tests: Vec<Test<Terms>>,
    sets: Vec<Assignment>,
}

struct Assignment {
    register: usize,
    value: Terms,
    /// Whether it mentions a pending total or the total work, of which too little is known.
    is_lost: bool,
}

impl Case {
    fn new(line: &Line, size: usize, scaling: &Scaling<'_>) -> Result<Self, Unfinished> {
        let terms = |sum| scaling.terms(sum, size, None);
        let tests = line.tests.iter().map(|test| {
            Ok(match test {
                Test::Positive(sum) => Test::Positive(terms(sum)?),
                Test::NotNegative(sum) => Test::NotNegative(terms(sum)?),
                Test::Divides(divisor, dividend) => {
                    Test::Divides(terms(divisor)?, terms(dividend)?)
                }
            })
        });
        let sets = line.sets.iter().map(|(register, value): &(usize, Sum)| {
            let is_lost = value.terms.iter().any(|(quantity, _)| {
                !matches!(
                    quantity,
                    Quantity::Size | Quantity::Above | Quantity::Work | Quantity::Register(_)
                )
            });
            let value = scaling.terms(value, size, Some(*register))?;
            Ok(Assignment { register: *register, value, is_lost })
        });
        Ok(Self {
            size,
            tests: tests.collect::<Result<_, _>>()?,
            sets: sets.collect::<Result<_, _>>()?,
        })
    }

    /// Whether every condition may hold, and whether every one must.
    #[inline]
    fn holds(&self, known: &Situation<'_>) -> (bool, bool) {
        let mut all_must = true;
        for test in &self.tests {
            let (may, must) = match test {
                Test::Positive(terms) => known.estimate(terms).reaches(1),
                Test::NotNegative(terms) => known.estimate(terms).reaches(0),
                Test::Divides(divisor, dividend) => known.divides(divisor, dividend),
            };
            if !may {
                return (false, false);
            }
            all_must &= must;
        }
        (true, all_must)
    }
}

impl ListRules {
    pub(super) fn new(list: &List, grid: &Grid) -> Result<Self, Unfinished> {
        let is_open_note = |line: &&Line| line.action == Action::Note && !line.tests.is_empty();
        let open_notes = list.lines.iter().filter(is_open_note).count();
        if list.registers > MAX_REGISTERS || open_notes > MAX_OPEN_NOTES {
            return Err(too_large(&format!(
                "a graph follows at most {MAX_REGISTERS} registers, and {MAX_OPEN_NOTES} notes with conditions"
            )));
        }
        let scaling = Scaling::new(list, grid);
        let rule = |line: &Line| {
            let sizes: Vec<usize> = match line.action {
                Action::Start(Pick::Smallest) => (0..grid.sizes.len()).collect(),
                Action::Start(Pick::Largest) => (0..grid.sizes.len()).rev().collect(),
                Action::Wait | Action::Note => vec![0],
            };
            let cases = sizes.into_iter().map(|size| Case::new(line, size, &scaling));
            Ok(Rule { action: line.action, cases: cases.collect::<Result<_, _>>()? })
        };
        Ok(Self {
            rules: list.lines.iter().map(rule).collect::<Result<_, _>>()?,
            register_unit: narrow(scaling.register_unit)?,
            is_relative: scaling.is_relative,
            keeps_work: list.sums().any(|sum| mentions(sum, &Quantity::Work)),
            keeps_total: list.sums().any(|sum| mentions(sum, &Quantity::TotalWork)),
            open_notes,
        })
    }

    fn cases(&self) -> impl Iterator<Item = &Case> {
        self.rules.iter().flat_map(|rule| &rule.cases)
    }

    fn comparisons(&self) -> impl Iterator<Item = &Terms> {
        self.cases().flat_map(|case| &case.tests).filter_map(|test| match test {
            Test::Positive(terms) | Test::NotNegative(terms) => Some(terms),
            Test::Divides(..) => None,
        })
    }

    /// Whether remainders matter.
    pub(super) fn divides(&self) -> bool {
        self.cases().flat_map(|case| &case.tests).any(|test| matches!(test, Test::Divides(..)))
    }

    /// See [`Choices::cost`](super::Choices::cost). Most notes are decided, so half of them count.
    pub(super) fn cost(&self) -> usize {
        let expressions: usize = self.cases().map(|case| case.tests.len() + case.sets.len()).sum();
        (2 + expressions / 16) << (self.open_notes / 2)
    }

    /// Above every threshold on the work or a register, and every constant that one is set to.
    pub(super) fn default_top(&self) -> i128 {
        let unit = i128::from(self.register_unit);
        let beyond = |constant: i64, weight: i128| i128::from(constant).abs() / weight.abs() + 1;
        let compared = self.comparisons().flat_map(|terms| {
            let registers = terms.registers.iter().map(|(_, weight)| i128::from(*weight) * unit);
            let weights = registers.chain([terms.work.into()]).filter(|weight| *weight != 0);
            weights.map(|weight| beyond(terms.constant, weight))
        });
        let set =
            self.cases().flat_map(|case| &case.sets).map(|set| beyond(set.value.constant, unit));
        compared.chain(set).max().unwrap_or(1)
    }

    /// Enough of each size to pass every threshold, with the work and registers at 0 or at the top.
    pub(super) fn default_caps(&self, grid: &Grid) -> Vec<i128> {
        let mut caps = vec![1; grid.sizes.len()];
        for terms in self.comparisons() {
            let registers =
                terms.registers.iter().map(|(_, weight)| i128::from(*weight) * self.limit(grid));
            let moves = registers.chain([i128::from(terms.work) * i128::from(grid.top)]);
            for &(size, weight) in &terms.counts {
                let against = moves.clone().filter(|by| by.signum() != weight.signum().into());
                let offset = against.sum::<i128>() + i128::from(terms.constant);
                caps[size] = caps[size].max(above_root(offset, weight.into()));
            }
        }
        caps
    }

    /// The top, in the units of a register.
    fn limit(&self, grid: &Grid) -> i128 {
        i128::from(grid.top) * i128::from(self.register_unit)
    }

    /// How many values the total, the work and each register can have.
    fn bases(&self, grid: &Grid) -> (i64, i64, i64) {
        let total = if self.keeps_total { grid.period } else { 1 };
        let work = if self.keeps_work { grid.top.saturating_add(grid.period) } else { 1 };
        (total, work, i64::try_from(2 * self.limit(grid) + 2).unwrap_or(i64::MAX))
    }

    /// Refuses states that do not fit into one number.
    pub(super) fn require_few_states(&self, grid: &Grid) -> Result<(), Unfinished> {
        let (total, work, register) = self.bases(grid);
        let mut bases = [total, work].into_iter().chain(self.is_relative.iter().map(|_| register));
        let states = bases.try_fold(1, i64::checked_mul).filter(|states| *states < 1 << 60);
        match states.is_some() && grid.period < MAX_SIZE {
            true => Ok(()),
            false => Err(too_large("the work and the registers have too many values to follow")),
        }
    }

    /// A register's value as it is kept.
    fn cut(&self, grid: &Grid, Estimate { value, rises, falls }: Estimate) -> Estimate {
        let limit = self.limit(grid);
        match value {
            _ if grid.literal => Estimate::at_least(value.clamp(-limit, limit), false),
            _ if value >= limit && !falls => Estimate::at_least(limit, true),
            _ if value <= -limit && !rises => Estimate { value: -limit, rises: false, falls: true },
            _ if rises || falls => Estimate::ANYTHING,
            _ => Estimate::at_least(value, false),
        }
    }

    /// A register's digit is its value modulo the base, or the one digit left over for anything.
    fn pack(&self, grid: &Grid, kept: &Kept) -> State {
        let (totals, works, base) = self.bases(grid);
        let registers = kept.registers[..self.is_relative.len()].iter().rev();
        let digits = registers.fold(0, |digits, register| match *register {
            Estimate::ANYTHING => digits * base + base / 2,
            Estimate { value, .. } => digits * base + (value as i64).rem_euclid(base),
        });
        State((digits * works + kept.work) * totals + kept.total)
    }

    fn unpack(&self, grid: &Grid, State(number): &State) -> Kept {
        let (totals, works, base) = self.bases(grid);
        let mut kept =
            Kept { total: number % totals, work: number / totals % works, ..Kept::default() };
        let mut digits = number / totals / works;
        for register in &mut kept.registers[..self.is_relative.len()] {
            *register = match digits % base {
                digit if digit == base / 2 => Estimate::ANYTHING,
                digit => {
                    let value = if digit < base / 2 { digit } else { digit - base };
                    self.cut(grid, Estimate::at_least(value.into(), false))
                }
            };
            digits /= base;
        }
        kept
    }

    pub(super) fn after_fault(&self, grid: &Grid, state: &State) -> State {
        self.pack(grid, &Kept { total: self.unpack(grid, state).total, ..Kept::default() })
    }

    fn after_packet(&self, grid: &Grid, mut kept: Kept, size: i64) -> State {
        if self.keeps_work {
            kept.work = grid.reduced(kept.work + size);
        }
        if self.keeps_total {
            kept.total = (kept.total + size) % grid.period;
        }
        for (register, is_relative) in kept.registers.iter_mut().zip(&self.is_relative) {
            if *is_relative {
                register.value -= i128::from(size) * i128::from(self.register_unit);
                *register = self.cut(grid, *register);
            }
        }
        self.pack(grid, &kept)
    }

    /// Gives each possible outcome of a reading: the size that is started, if any, and the state once
    /// it is complete.
    pub(super) fn read(
        &self,
        grid: &Grid,
        pending: Pending<'_>,
        state: &State,
        outcome: &mut impl FnMut(Option<usize>, State),
    ) {
        self.read_from(0, &Situation { grid, pending, kept: self.unpack(grid, state) }, outcome);
    }

    fn read_from(
        &self,
        first: usize,
        known: &Situation<'_>,
        outcome: &mut impl FnMut(Option<usize>, State),
    ) {
        let Situation { grid, pending, .. } = known;
        for (position, rule) in self.rules.iter().enumerate().skip(first) {
            for case in &rule.cases {
                let has_packet =
                    !matches!(rule.action, Action::Start(_)) || pending.counts[case.size] > 0;
                if !has_packet && pending.or_more >> case.size & 1 == 0 {
                    continue;
                }
                let (may, must) = case.holds(known);
                if may {
                    let fired = self.fired(case, known);
                    match rule.action {
                        Action::Note => self.read_from(position + 1, &fired, outcome),
                        Action::Wait => outcome(None, self.pack(grid, &fired.kept)),
                        Action::Start(_) => outcome(
                            Some(case.size),
                            self.after_packet(grid, fired.kept, grid.sizes[case.size]),
                        ),
                    }
                }
                if must && has_packet {
                    return;
                }
            }
        }
        outcome(None, self.pack(grid, &known.kept));
    }

    fn fired<'a>(&self, case: &Case, known: &Situation<'a>) -> Situation<'a> {
        let mut known = *known;
        for Assignment { register, value, is_lost } in &case.sets {
            let is_lost = *is_lost && !known.grid.literal;
            let value = if is_lost { Estimate::ANYTHING } else { known.estimate(value) };
            known.kept.registers[*register] = self.cut(known.grid, value);
        }
        known
    }
}
