//! The format `jamsearch-debt/1`.

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use serde_json::{Value, json};

use super::{Case, Debt, MAX_BYTES, MAX_ROWS, MAX_SIZES, Tree};
use crate::debt::strings;

pub(in crate::debt) const KIND: &str = "jamsearch-debt";

impl Debt {
    pub(in crate::debt) fn read(root: Node<'_>, format: Node<'_>) -> Result<Self, InputError> {
        format.format_version(KIND, 1)?;
        if root.file_bytes() > MAX_BYTES {
            let cause = format!("a certificate for Debt may have at most {} MiB", MAX_BYTES >> 20);
            return Err(root.error(cause));
        }
        let table = root.table(&["format", "speed", "ratio", "sizes", "prices", "cases"])?;
        let speed = table.require("speed")?.speed()?;
        let ratio = table.require("ratio")?.number()?;
        let sizes = read_sizes(&table.require("sizes")?.items_up_to(MAX_SIZES, "sizes")?)?;
        let prices = table.require("prices")?.items_up_to(MAX_ROWS, "rows of prices")?;
        let prices = prices.into_iter().map(read_numbers).collect::<Result<_, _>>()?;
        let cases = table.require("cases")?.items_up_to((1 << MAX_SIZES) - 1, "cases")?;
        let cases = cases.into_iter().map(read_case).collect::<Result<_, _>>()?;
        Ok(Self { speed, ratio, sizes, prices, cases })
    }

    /// The JSON form, which [`Certificate::read`](crate::Certificate::read) reads back.
    pub fn to_json(&self) -> Value {
        let case = |case: &Case| json!({"full": strings(&case.full), "rows": case.rows, "tree": tree_json(&case.tree)});
        json!({
            "format": format!("{KIND}/1"),
            "speed": self.speed.to_string(),
            "ratio": self.ratio.to_string(),
            "sizes": strings(&self.sizes),
            "prices": self.prices.iter().map(|row| strings(row)).collect::<Value>(),
            "cases": self.cases.iter().map(case).collect::<Value>(),
        })
    }
}

fn read_sizes(nodes: &[Node<'_>]) -> Result<Vec<Rational>, InputError> {
    nodes.iter().map(|node| node.positive("a size")).collect()
}

fn read_numbers(list: Node<'_>) -> Result<Vec<Rational>, InputError> {
    let items = list.items()?;
    // A file may have millions of short leaves, so none keeps spare room.
    let mut numbers = Vec::with_capacity(items.len());
    for item in items {
        numbers.push(item.number()?);
    }
    Ok(numbers)
}

fn read_case(node: Node<'_>) -> Result<Case, InputError> {
    let table = node.table(&["full", "rows", "tree"])?;
    let position = |node: &Node<'_>| {
        let number = node.number()?;
        match usize::try_from(number.floor()) {
            Ok(position) if number.is_int() => Ok(position),
            _ => Err(node.error("expected the position of a row in `prices`, counted from 0")),
        }
    };
    let rows = table.require("rows")?.items_up_to(MAX_ROWS, "rows")?;
    Ok(Case {
        full: read_sizes(&table.require("full")?.items_up_to(MAX_SIZES, "sizes")?)?,
        rows: rows.iter().map(position).collect::<Result<_, _>>()?,
        tree: read_tree(table.require("tree")?)?,
    })
}

/// The limit on the nesting of JSON bounds this recursion.
fn read_tree(node: Node<'_>) -> Result<Tree, InputError> {
    if node.is_list() {
        return read_numbers(node).map(Tree::Leaf);
    }
    if !node.is_table() {
        return Err(node.error("expected a plan with its children in { }, or multipliers in [ ]"));
    }
    let table = node.table(&["plan", "next"])?;
    let plan = read_sizes(&table.require("plan")?.items()?)?;
    let mut next = Vec::new();
    for child in table.require("next")?.items()? {
        next.push(read_tree(child)?);
    }
    Ok(Tree::Node { plan, next })
}

fn tree_json(tree: &Tree) -> Value {
    match tree {
        Tree::Leaf(multipliers) => strings(multipliers),
        Tree::Node { plan, next } => {
            let next = next.iter().map(tree_json).collect();
            [("plan", strings(plan)), ("next", next)].into_iter().collect()
        }
    }
}
