//! The integer model in LP format, for other solvers.

use jamsearch_sim::{Instance, Integer, Rational, number};

use crate::OptError;
use crate::model::Model;
use crate::plan::{Rest, Stock};

/// The most whole variables that are written.
const MAX_VARIABLES: usize = 2_000_000;
/// Solvers read floats, which hold whole numbers exactly up to here.
const MAX_NUMBER: u64 = 1 << 53;

/// An integer program whose optimum is the instance's, times `scale`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntegerModel {
    /// The program in LP format.
    pub text: String,
    /// 1, unless some size has no short exact decimal.
    pub scale: Integer,
}

/// Terms with their signs, a few to a line, since some readers limit a line's length.
#[derive(Clone, Default)]
struct Terms {
    text: String,
    count: usize,
}

impl Terms {
    fn push(&mut self, term: &str) {
        self.text += if self.count % 6 == 5 { "\n   " } else { " " };
        self.text += term;
        self.count += 1;
    }
}

fn exact(number: &Integer) -> Result<&Integer, OptError> {
    let cause = "the LP file would need whole numbers above 2^53, which solvers round";
    if *number > MAX_NUMBER.into() { Err(OptError::TooLarge(cause.into())) } else { Ok(number) }
}

/// Writes the model with a whole variable for each block and kind of packet.
pub fn integer_model(instance: &Instance) -> Result<IntegerModel, OptError> {
    let (model, _) = Model::new(instance)?;
    let is_decimal = !number::plain(&model.unit).contains('/');
    let scale = if is_decimal { Integer::ONE } else { model.unit.denominator().clone().into() };
    let worth = |weight: &Integer| number::plain(&(&model.unit * weight * &scale));
    exact(&(&model.unit * &scale * model.weights.last().unwrap_or(&Integer::ONE)).ceil())?;

    let (all, mut stock) = (Rest::all(&model), Stock::new(&model));
    let (mut objective, mut whole, mut rows) = (Terms::default(), Terms::default(), String::new());
    let (mut sent, mut block) = (vec![Terms::default(); model.lots.len()], 0);
    for group in &model.groups {
        stock.admit(&model, &all, group.inside.start);
        let sizes = stock.fitting(&model, &group.room);
        let mut items = stock.items(&model, &all, group, sizes, |_| Integer::ZERO);
        items.sort_by_key(|item| item.room);
        // More blocks than packets are of no use.
        let waiting: Integer = stock.fitting(&model, &group.room).map(|s| &stock.count[s]).sum();
        let copies = (waiting + group.inside.len()).min(group.count.clone());
        if &copies * items.len() + whole.count > MAX_VARIABLES.into() {
            return Err(OptError::TooLarge(format!(
                "the LP file may have at most {MAX_VARIABLES} whole variables, and it needs one \
                 for each block and size"
            )));
        }
        for _ in 0..usize::try_from(copies).unwrap_or_default() {
            block += 1;
            let (mut row, mut levels) = (Terms::default(), 0);
            for level in items.chunk_by(|a, b| a.room == b.room) {
                for item in level {
                    let name = format!("x{block}_{}", item.lot + 1);
                    objective.push(&format!("+ {} {name}", worth(item.weight)));
                    row.push(&format!("+ {} {name}", item.weight));
                    sent[item.lot].push(&format!("+ {name}"));
                    whole.push(&name);
                }
                let (room, terms) = (exact(level[0].room)?, std::mem::take(&mut row).text);
                if items.last().is_some_and(|last| last.room == room) {
                    rows += &format!(" block{block}:{terms} <= {room}\n");
                } else {
                    levels += 1;
                    let tail = format!("t{block}_{levels}");
                    rows += &format!(" sum_{tail}:{terms} - {tail} = 0\n");
                    rows += &format!(" room_{tail}: {tail} <= {room}\n");
                    row.push(&format!("+ {tail}"));
                }
            }
        }
    }
    let mut legend = String::new();
    for (j, lot) in model.lots.iter().enumerate() {
        let size: Rational = &model.unit * model.weight(j);
        legend += &format!("\\ lot {}: size {size}, released at {}\n", j + 1, lot.time);
        if let Some(earlier) = lot.earlier {
            sent[earlier].push(&format!("+ w{}", j + 1));
            sent[j].push(&format!("- w{}", j + 1));
        }
    }
    for (j, (lot, sent)) in
        model.lots.iter().zip(sent).enumerate().filter(|(_, (_, t))| t.count > 0)
    {
        rows += &format!(" lot{}:{} <= {}\n", j + 1, sent.text, exact(&lot.count)?);
    }
    if whole.count == 0 {
        objective.push("0 nothing");
        whole.push("nothing");
        rows += " empty: nothing <= 0\n";
    }
    let text = format!(
        "\\ The offline optimum of a jamsearch instance is this objective divided by {scale}.\n\
         \\ xB_L: the packets that block B sends from lot L or an earlier lot of its size.\n\
         \\ wL: the packets of that size still waiting when lot L is released.\n\
         \\ tB_K: what block B sends of the packets released near its end.\n\
         \\ Rooms are in units of {}. Between two releases, blocks are in order of length.\n\
         {legend}Maximize\n completed:{}\nSubject To\n{rows}General\n{}\nEnd\n",
        model.unit, objective.text, whole.text
    );
    Ok(IntegerModel { text, scale })
}
