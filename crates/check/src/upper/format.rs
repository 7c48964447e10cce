//! The JSON form of an upper bound. Reading checks its shape and limits, and leaves the claim alone.

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::policy::MAX_CONDITIONS;
use jamsearch_sim::{Policy, Rational};
use serde_json::{Value, json};

use super::{Cutoffs, MAX_ROWS, MAX_SIZES, RegisterCutoff, UpperBound};
use crate::denominator::Denominator;

pub(crate) const KIND: &str = "jamsearch-upper-bound";
/// The values of the key `at_faults`: whether the graphs keep what is pending.
const AT_FAULTS: [&str; 2] = ["forget", "remember"];

fn read_caps(list: Node<'_>) -> Result<Vec<u32>, InputError> {
    let cap = |node: &Node<'_>| Ok(u32::try_from(node.count()?).unwrap_or(u32::MAX));
    list.items_up_to(MAX_SIZES, "caps")?.iter().map(cap).collect()
}

fn read_registers(list: Node<'_>) -> Result<Vec<RegisterCutoff>, InputError> {
    let cutoff = |node: &Node<'_>| {
        let table = node.table(&["top", "period"])?;
        Ok(RegisterCutoff {
            top: table.require("top")?.positive("a top")?,
            period: table.get("period").map(|period| period.positive("a period")).transpose()?,
        })
    };
    list.items_up_to(MAX_CONDITIONS, "registers")?.iter().map(cutoff).collect()
}

fn register_to_json(RegisterCutoff { top, period }: &RegisterCutoff) -> Value {
    let mut value = json!({"top": top.to_string()});
    if let Some(period) = period {
        value["period"] = json!(period.to_string());
    }
    value
}

impl UpperBound {
    pub(crate) fn read(root: Node<'_>, format: Node<'_>) -> Result<Self, InputError> {
        let version = format.format_version(KIND, 2)?;
        let keys = &[
            "format",
            "policy",
            "speed",
            "ratio",
            "sizes",
            "prices",
            "caps",
            "top",
            "at_faults",
            "registers",
        ];
        let table = root.table(if version >= 2 { keys } else { &keys[..keys.len() - 1] })?;
        let registers = if version >= 2 { table.get("registers") } else { None };
        let mut denominator = Denominator::of([]);
        let mut sizes = Vec::new();
        for node in table.require("sizes")?.items_up_to(MAX_SIZES, "sizes")? {
            sizes.push(denominator.admit(&node, node.positive("a size")?)?);
        }
        let read_row = |row: Node<'_>| {
            let mut denominator = denominator.clone();
            let price = |node: &Node<'_>| denominator.admit(node, node.number()?);
            row.items()?.iter().map(price).collect::<Result<Vec<_>, _>>()
        };
        let rows = table.require("prices")?.items_up_to(MAX_ROWS, "rows of prices")?;
        let at_faults = table.get("at_faults").map(|node| node.choice("value", &AT_FAULTS));
        Ok(Self {
            policy: Policy::from_node(table.require("policy")?)?,
            speed: table.require("speed")?.speed()?,
            ratio: table.require("ratio")?.number()?,
            prices: rows.into_iter().map(read_row).collect::<Result<_, _>>()?,
            sizes,
            cutoffs: Cutoffs {
                caps: table.get("caps").map(read_caps).transpose()?,
                top: table.get("top").map(|top| top.positive("the top")).transpose()?,
                registers: registers.map(read_registers).transpose()?,
            },
            across_faults: at_faults.transpose()? == Some(1),
        })
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        let row = |row: &Vec<Rational>| row.iter().map(Rational::to_string).collect::<Value>();
        let version = if self.cutoffs.registers.is_some() { 2 } else { 1 };
        let mut value = json!({
            "format": format!("{KIND}/{version}"),
            "policy": self.policy.to_json(),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
            "sizes": row(&self.sizes),
            "prices": self.prices.iter().map(row).collect::<Value>(),
        });
        if let Some(caps) = &self.cutoffs.caps {
            value["caps"] = caps.iter().map(u32::to_string).collect();
        }
        if let Some(top) = &self.cutoffs.top {
            value["top"] = json!(top.to_string());
        }
        if let Some(registers) = &self.cutoffs.registers {
            value["registers"] = registers.iter().map(register_to_json).collect();
        }
        if self.across_faults {
            value["at_faults"] = json!(AT_FAULTS[1]);
        }
        value
    }
}
