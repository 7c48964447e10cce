//! The JSON form of a counterexample. Version 2 adds stages of several blocks, and version 3 a
//! list of sizes for the policy. The lowest version that holds the claim is written.

use jamsearch_sim::input::{InputError, Node, Table};
use jamsearch_sim::{Policy, Rational, number};
use serde_json::{Value, json};

use super::{Block, Counterexample, Packets, Release, Stage};
use crate::Linear;

const KIND: &str = "jamsearch-counterexample";
/// The most stages, and the most entries in any other list.
const MAX_ENTRIES: usize = 10_000;

fn read_list<T>(
    table: &Table<'_>,
    key: &str,
    read: impl Fn(&Node<'_>) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let Some(list) = table.get(key) else { return Ok(Vec::new()) };
    list.items_up_to(MAX_ENTRIES, &format!("entries in `{key}`"))?.iter().map(read).collect()
}

impl Counterexample {
    pub(crate) fn read(root: Node<'_>, format: Node<'_>) -> Result<Self, InputError> {
        let version = format.format_version(KIND, 3)?;
        let keys = &["format", "policy", "speed", "ratio", "stages", "sizes"];
        let table = root.table(if version >= 3 { keys } else { &keys[..5] })?;
        let ratio = table.require("ratio")?;
        table.require("stages")?;
        let policy = table.require("policy")?;
        let mut claim = Self {
            policy: Policy::from_node(policy)?,
            speed: table.require("speed")?.speed()?,
            ratio: ratio.text()?.parse().map_err(|cause| ratio.error(cause))?,
            stages: read_list(&table, "stages", |node| read_stage(node, version))?,
        };
        let sizes = claim.read_sizes(&table)?;
        let told = if sizes.is_empty() {
            claim.policy.at_speed(&claim.speed)
        } else {
            claim.policy.ready_for(&claim.speed, &sizes)
        };
        claim.policy = told.map_err(|cause| policy.error(cause))?;
        Ok(claim)
    }

    /// The sizes that the policy is told of.
    fn read_sizes(&self, table: &Table<'_>) -> Result<Vec<Rational>, InputError> {
        let Some(list) = table.get("sizes") else {
            return Ok(self.sizes());
        };
        let sizes = read_list(table, "sizes", |node| node.positive("a size"))?;
        if !sizes.is_sorted_by(|a, b| a < b) {
            return Err(list.error("`sizes` must be increasing"));
        }
        match self.named_sizes().into_iter().find(|size| sizes.binary_search(size).is_err()) {
            Some(size) => Err(list.error(format!("`sizes` lacks {size}, which a stage names"))),
            None => Ok(sizes),
        }
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        let sizes = self.policy.sizes().filter(|sizes| !sizes.iter().eq(self.named_sizes()));
        let has_cycles = self.stages.iter().any(|stage| stage.blocks.len() != 1);
        let version = if sizes.is_some() {
            3
        } else if has_cycles {
            2
        } else {
            1
        };
        let stage = |stage: &Stage| {
            let mut value = json!({"repeat": stage.repeat.to_string()});
            match &stage.blocks[..] {
                [block] => write_block(block, &mut value),
                blocks => {
                    value["blocks"] = json!(vec![json!({}); blocks.len()]);
                    for (i, block) in blocks.iter().enumerate() {
                        write_block(block, &mut value["blocks"][i]);
                    }
                }
            }
            value
        };
        let mut file = json!({
            "format": format!("{KIND}/{version}"),
            "policy": self.policy.to_json(),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
        });
        if let Some(sizes) = sizes {
            file["sizes"] = sizes.iter().map(Rational::to_string).collect();
        }
        file["stages"] = self.stages.iter().map(stage).collect();
        file
    }
}

fn write_block(block: &Block, value: &mut Value) {
    let release = |r: &Release| json!({"at": r.at.to_string(), "size": r.size.to_string(), "count": r.count.to_string()});
    let packets = |p: &Packets| json!({"size": p.size.to_string(), "count": p.count.to_string()});
    value["length"] = json!(block.length.to_string());
    value["releases"] = block.releases.iter().map(release).collect();
    value["adversary"] = block.adversary.iter().map(packets).collect();
}

fn read_stage(node: &Node<'_>, version: u32) -> Result<Stage, InputError> {
    let cycle = version >= 2 && node.peek("blocks")?.is_some();
    let table = node.table(if cycle {
        &["repeat", "blocks"]
    } else {
        &["repeat", "length", "releases", "adversary"]
    })?;
    let blocks = if cycle {
        read_list(&table, "blocks", |node| {
            read_block(&node.table(&["length", "releases", "adversary"])?)
        })?
    } else {
        vec![read_block(&table)?]
    };
    let repeat = table.require("repeat")?;
    let cause = "`repeat` must be like 1, n, 99n or 2n+3, with whole numbers of at least 0";
    Ok(Stage { repeat: parse_repeat(&repeat.text()?).ok_or_else(|| repeat.error(cause))?, blocks })
}

fn parse_repeat(text: &str) -> Option<Linear> {
    let whole = |text: &str| {
        number::parse(text).ok().filter(|value| value.is_int() && *value >= Rational::ZERO)
    };
    let text = text.to_lowercase();
    let Some((slope, offset)) = text.split_once('n') else {
        return whole(&text).map(Linear::from);
    };
    let (slope, offset) = (slope.trim(), offset.trim());
    Some(Linear {
        slope: if slope.is_empty() {
            Rational::ONE
        } else {
            whole(slope.strip_suffix('*').unwrap_or(slope))?
        },
        offset: if offset.is_empty() { Rational::ZERO } else { whole(offset.strip_prefix('+')?)? },
    })
}

fn read_block(table: &Table<'_>) -> Result<Block, InputError> {
    let length = table.require("length")?.positive("a block's length")?;
    let release = |node: &Node<'_>| {
        let table = node.table(&["at", "size", "count"])?;
        let at = table.require("at")?;
        if at.time()? >= length {
            return Err(at.error(format!("`at` must be less than the block's length, {length}")));
        }
        Ok(Release {
            at: at.time()?,
            size: table.require("size")?.positive("a size")?,
            count: table.count()?,
        })
    };
    let packets = |node: &Node<'_>| {
        let table = node.table(&["size", "count"])?;
        Ok(Packets { size: table.require("size")?.positive("a size")?, count: table.count()? })
    };
    Ok(Block {
        releases: read_list(table, "releases", release)?,
        adversary: read_list(table, "adversary", packets)?,
        length,
    })
}
