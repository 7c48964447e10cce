//! The integer model in LP format, for other solvers.
//!
//! Every number in it is exact. A solver's answer need not be, so the model says when one unit
//! lies within the usual tolerances.

use jamsearch_sim::{Instance, Integer, Rational, number, sort};

use crate::OptError;
use crate::knapsack::Item;
use crate::model::Model;
use crate::model::packing::{Rest, Waiting};
use crate::prices::best_cut;

/// The most whole variables that are written. The text is built in memory.
const MAX_VARIABLES: usize = 2_000_000;
/// Solvers read floats, which hold whole numbers exactly up to here.
const MAX_NUMBER: u64 = 1 << 53;
/// The inverses of common default tolerances. A variable within 10⁻⁵ of a whole number passes for
/// it, a scaled row may be off by 10⁻⁶, and GLPK gives up on gains below 10⁻⁷ of the objective.
const RESOLVED_ROW: u32 = 100_000;
const RESOLVED_ROOM: u32 = 1_000_000;
const RESOLVED_TOTAL: u32 = 10_000_000;

/// An integer program whose optimum is the instance's, times `scale`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntegerModel {
    /// The program in LP format.
    pub text: String,
    /// 1, unless some size has no short exact decimal.
    pub scale: Integer,
    /// Why a solver that works in floats may get this program wrong, if it may.
    pub warning: Option<String>,
}

/// Terms with their signs, a few to a line, since some readers limit a line's length.
#[derive(Clone, Default)]
struct Terms {
    text: String,
    count: usize,
}

impl Terms {
    fn push(&mut self, term: &str) {
        const PER_LINE: usize = 6;
        self.text += if (self.count + 1).is_multiple_of(PER_LINE) { "\n   " } else { " " };
        self.text += term;
        self.count += 1;
    }
}

fn exact(number: &Integer) -> Result<&Integer, OptError> {
    let cause = "the LP file would need whole numbers above 2^53, which solvers round";
    if *number > MAX_NUMBER.into() { Err(OptError::TooLarge(cause.into())) } else { Ok(number) }
}

/// Writes the model with a whole variable for each block and kind of packet.
///
/// # Errors
///
/// As [`solve`](crate::solve), and if the model has too many variables or a number that a float
/// cannot hold.
pub fn integer_model(instance: &Instance) -> Result<IntegerModel, OptError> {
    let (model, _) = Model::new(instance)?;
    let is_decimal = !number::plain(&model.unit).contains('/');
    let scale = if is_decimal { Integer::ONE } else { model.unit.denominator().clone().into() };
    let worth = &model.unit * &scale;
    exact(&(&worth * model.weights.last().unwrap_or(&Integer::ONE)).ceil())?;

    let sent = vec![Terms::default(); model.lots.len()];
    let mut program = Program { worth, sent, ..Program::default() };
    let all = Rest::all(&model);
    let mut waiting = Waiting::new(&model);
    for group in &model.groups {
        waiting.admit(&model, &all, group.inside.start);
        let sizes = || waiting.fitting(&model, &group.room);
        let mut items = waiting.items(&model, &all, group, sizes(), |_| Integer::ZERO);
        sort::by_key(&mut items, |item| item.room);
        // More blocks than packets are of no use.
        let inside = group.inside.clone().map(|lot| &model.lots[lot].count);
        let packets: Integer = sizes().map(|size| &waiting.count[size]).chain(inside).sum();
        program.add_blocks(&items, packets.min(group.count.clone()))?;
    }
    program.add_lots(&model)?;
    let warning = program.warning(&model);
    Ok(IntegerModel { text: program.text(&model, &scale, warning.as_deref()), scale, warning })
}

/// The program so far.
#[derive(Default)]
struct Program {
    /// What the model's unit adds to the objective.
    worth: Rational,
    objective: Terms,
    rows: String,
    /// The whole variables: all of them, and those that draw on each lot.
    whole: Terms,
    sent: Vec<Terms>,
    blocks: usize,
    /// The highest sum of the weights in a block's row, and the highest room.
    heaviest_row: Integer,
    longest_room: Integer,
}

impl Program {
    /// Adds equal blocks that may send these items, which are in order of room.
    fn add_blocks(&mut self, items: &[Item], copies: Integer) -> Result<(), OptError> {
        let Some(last) = items.last() else { return Ok(()) };
        if &copies * items.len() + self.whole.count > MAX_VARIABLES.into() {
            return Err(OptError::TooLarge(format!(
                "the LP file may have at most {MAX_VARIABLES} whole variables, and it needs one \
                 for each block and size"
            )));
        }
        let weights: Integer = items.iter().map(|item| item.weight).sum();
        self.heaviest_row = weights.max(self.heaviest_row.clone());
        self.longest_room = last.room.max(&self.longest_room).clone();
        for _ in 0..usize::try_from(copies).unwrap_or_default() {
            self.blocks += 1;
            let block = self.blocks;
            let mut row = Terms::default();
            for (level, number) in items.chunk_by(|a, b| a.room == b.room).zip(1..) {
                for item in level.iter() {
                    self.add_variable(item, &mut row);
                }
                let room = exact(level[0].room)?;
                let terms = std::mem::take(&mut row).text;
                if room == last.room {
                    self.rows += &format!(" block{block}:{terms} <= {room}\n");
                } else {
                    let tail = format!("t{block}_{number}");
                    self.rows += &format!(" sum_{tail}:{terms} - {tail} = 0\n");
                    self.rows += &format!(" room_{tail}: {tail} <= {room}\n");
                    row.push(&format!("+ {tail}"));
                }
            }
        }
        Ok(())
    }

    fn add_variable(&mut self, item: &Item, row: &mut Terms) {
        let name = format!("x{}_{}", self.blocks, item.lot + 1);
        let worth = number::plain(&(&self.worth * item.weight));
        self.objective.push(&format!("+ {worth} {name}"));
        row.push(&format!("+ {} {name}", item.weight));
        self.sent[item.lot].push(&format!("+ {name}"));
        self.whole.push(&name);
    }

    fn add_lots(&mut self, model: &Model) -> Result<(), OptError> {
        for (j, lot) in model.lots.iter().enumerate() {
            if let Some(earlier) = lot.earlier {
                self.sent[earlier].push(&format!("+ w{}", j + 1));
                self.sent[j].push(&format!("- w{}", j + 1));
            }
        }
        for (j, sent) in self.sent.iter().enumerate().filter(|(_, sent)| sent.count > 0) {
            self.rows +=
                &format!(" lot{}:{} <= {}\n", j + 1, sent.text, exact(&model.lots[j].count)?);
        }
        Ok(())
    }

    /// Why a solver's usual tolerances could hide one unit, if they could.
    fn warning(&self, model: &Model) -> Option<String> {
        let cause = if self.whole.count == 0 {
            return None;
        } else if self.heaviest_row >= RESOLVED_ROW.into() {
            format!("the sizes that one block can send add up to {}", self.heaviest_row)
        } else if self.longest_room >= RESOLVED_ROOM.into() {
            format!("a block's length is {}", self.longest_room)
        } else if best_cut(model).0 >= RESOLVED_TOTAL.into() {
            format!("the total may reach {}", best_cut(model).0)
        } else if &self.worth * Integer::from(RESOLVED_ROW) <= Rational::ONE {
            "the objective moves in steps of 1".to_owned()
        } else {
            return None;
        };
        Some(format!(
            "in units of {}, {cause}. Solvers' default tolerances cannot resolve one such unit, \
             so their answer may be too high or too low",
            number::plain(&model.unit)
        ))
    }

    fn text(mut self, model: &Model, scale: &Integer, warning: Option<&str>) -> String {
        if self.whole.count == 0 {
            self.objective.push("0 nothing");
            self.whole.push("nothing");
            self.rows += " empty: nothing <= 0\n";
        }
        let mut legend =
            warning.map(|warning| format!("\\ Warning: {warning}.\n")).unwrap_or_default();
        for (j, lot) in model.lots.iter().enumerate() {
            let size = &model.unit * model.weight(j);
            legend += &format!("\\ lot {}: size {size}, released at {}\n", j + 1, lot.time);
        }
        format!(
            "\\ The offline optimum of a jamsearch instance is this objective divided by {scale}.\n\
             \\ xB_L: the packets that block B sends from lot L or an earlier lot of its size.\n\
             \\ wL: the packets of that size still waiting when lot L is released.\n\
             \\ tB_K: what block B sends of the packets released near its end.\n\
             \\ Rooms are in units of {}. Between two releases, blocks are in order of length.\n\
             {legend}Maximize\n completed:{}\nSubject To\n{}General\n{}\nEnd\n",
            model.unit, self.objective.text, self.rows, self.whole.text
        )
    }
}
