//! The file `jamsearch-random/1`, and its verdict.

use std::collections::BTreeSet;

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::{both, plain};
use jamsearch_sim::{Integer, Rational};
use serde_json::{Value, json};

use super::{Block, Error, Priced, Random};
use crate::Ratio;
use crate::certificate::{Algorithms, Format, Kind, NoVerdict, Side, Statement, Verdict};
use crate::denominator::Denominator;
use crate::words::short;

const KIND: &str = "jamsearch-random";
/// The most sizes in a file.
pub const MAX_SIZES: usize = 10_000;
/// The most blocks in a file.
pub const MAX_BLOCKS: usize = 10_000;

impl Random {
    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        let block = |block: &Block| {
            let load = block.load.iter().map(|(size, count)| (size.to_string(), count.to_string()));
            json!({"weight": block.weight.to_string(), "load": load.collect::<Value>()})
        };
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
            "sizes": self.sizes.iter().map(Priced::to_json).collect::<Value>(),
            "blocks": self.blocks.iter().map(block).collect::<Value>(),
        })
    }
}

impl Kind for Random {
    fn format() -> Format {
        Format { tag: KIND, keys: &["ratio", "sizes", "blocks"] }
    }

    fn read(root: Node<'_>, tag: Node<'_>) -> Result<Self, InputError> {
        tag.format_version(KIND, 1)?;
        let table = root.table(&["format", "speed", "ratio", "sizes", "blocks"])?;
        Ok(Self {
            speed: table.require("speed")?.speed()?,
            ratio: table.require("ratio")?.number()?,
            sizes: Priced::read_all(&table.require("sizes")?.items_up_to(MAX_SIZES, "sizes")?)?,
            blocks: read_blocks(table.require("blocks")?)?,
        })
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn statement(&self) -> Statement<'_> {
        Statement {
            algorithms: Algorithms::Randomised,
            speed: &self.speed,
            sizes: Some(self.increasing_sizes().iter().map(|one| one.size.clone()).collect()),
            side: Side::AtLeast(Ratio::Finite(self.ratio.clone())),
        }
    }

    fn verdict(&self, explain: bool) -> Result<Verdict, NoVerdict> {
        let proof = match self.check() {
            Ok(proof) => proof,
            Err(Error::Rejected(rejection)) => return Ok(rejection.into()),
            Err(limit) => return Err(NoVerdict(limit.to_string())),
        };
        let sentence = format!(
            "every randomised algorithm at speed {} has ratio at least {}, against an oblivious adversary",
            short(&self.speed),
            both(&self.ratio)
        );
        Ok(Verdict {
            explanation: if explain { self.explain(&proof) } else { String::new() },
            details: json!({
                "adversary": "oblivious",
                "states": proof.states,
                "mean_length": proof.mean_length.to_string(),
                "mean_price": proof.mean_price.to_string(),
                "best_value": proof.best_value.to_string(),
            }),
            ..Verdict::proved(self.statement().side, sentence)
        })
    }
}

fn read_blocks(list: Node<'_>) -> Result<Vec<Block>, InputError> {
    let mut denominator = Denominator::of([]);
    let mut blocks = Vec::new();
    for node in list.items_up_to(MAX_BLOCKS, "blocks")? {
        let entry = node.table(&["weight", "load"])?;
        let node = entry.require("weight")?;
        let weight = denominator.admit(&node, node.positive("a weight")?).map_err(|_| {
            node.error("the weights' common denominator may have at most 1000 digits")
        })?;
        blocks.push(Block { weight, load: read_load(entry.require("load")?)? });
    }
    Ok(blocks)
}

fn read_load(table: Node<'_>) -> Result<Vec<(Rational, Integer)>, InputError> {
    let mut seen = BTreeSet::new();
    let mut load = Vec::new();
    for (key, value) in table.entries()? {
        let size = key.positive("a size")?;
        if !seen.insert(size.clone()) {
            return Err(key.error(format!("this load already has the size {}", plain(&size))));
        }
        value.positive("a count")?;
        load.push((size, value.count()?));
    }
    Ok(load)
}
