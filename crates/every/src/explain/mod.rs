//! A valid certificate in words, and its decision tree as text or DOT.
//!
//! Sizes are named x1, x2, … from the smallest, since their digits say little.

mod decisions;

use jamsearch_check::restock::Proof;
use jamsearch_check::{Bids, Certificate, Restock};
use jamsearch_sim::{Rational, number};

use self::decisions::Node;
use crate::Error;
use crate::strategy::Strategy;

/// The most nodes of a tree that is printed, and of one that is drawn.
const PRINTED_NODES: usize = 40;
const DRAWN_NODES: usize = 500;
/// With more sizes than this, only `SIZES_AT_AN_END` at each end are listed.
const LISTED_SIZES: usize = 64;
const SIZES_AT_AN_END: usize = 5;
/// A longer number is shown by its first digits.
const LONGEST_NUMBER: usize = 24;

/// The sizes and prices of a restock or bids certificate, what the adversary does with them, and its
/// decision tree if that is small.
pub fn explain(certificate: &Certificate) -> Result<String, Error> {
    let strategy = Strategy::of(certificate)?;
    let mut text = match &strategy {
        Strategy::Restock(claim, proof) => prices(claim, proof),
        Strategy::Bids(claim) => bids(claim),
    };
    match decisions::tree(&strategy, PRINTED_NODES) {
        Some(root) => {
            text += "\nDecision tree. Follow the plan's packets for as long as they end by the deadline, then send:\n";
            let mut rows = vec![["plan begins with", "work", "send", "deadline"].map(String::from)];
            tree_rows(&root, "nothing yet".into(), 0, &mut rows);
            text += &table(&rows);
            text += match strategy {
                Strategy::Restock(..) => {
                    "A next packet that is not listed leaves the load as it is.\n"
                }
                Strategy::Bids(_) => {
                    "Only records are listed: a packet no larger than an earlier one only adds work.\n"
                }
            };
        }
        None => text += "The decision tree is too large to print.\n",
    }
    Ok(text)
}

/// The decision tree of a small restock or bids certificate, for Graphviz.
pub fn dot(certificate: &Certificate) -> Result<String, Error> {
    let strategy = Strategy::of(certificate)?;
    let root = decisions::tree(&strategy, DRAWN_NODES).ok_or_else(|| {
        Error::TooLarge(format!("the decision tree is too large to draw: it may have at most {DRAWN_NODES} nodes, and only short plans"))
    })?;
    let legend: Vec<String> = match &strategy {
        Strategy::Restock(claim, _) => (claim.sizes.iter().enumerate())
            .map(|(i, one)| {
                format!("{} = {}, price {}", name(i), short(&one.size), short(&one.price))
            })
            .collect(),
        Strategy::Bids(claim) => (claim.sizes.iter().enumerate().take(LISTED_SIZES))
            .map(|(i, size)| format!("{} = {}", name(i), short(size)))
            .collect(),
    };
    let mut text = format!(
        "digraph decisions {{\n  rankdir=LR;\n  node [shape=box];\n  label=\"Speed {}. Follow the plan's packets while they end by the deadline, then send.\\l{}\\l\";\n",
        short(strategy.speed()),
        legend.join("\\l")
    );
    draw(&root, &mut 0, &mut text);
    Ok(text + "}\n")
}

fn prices(claim: &Restock, proof: &Proof) -> String {
    let smallest = &claim.sizes[0].size;
    let rows = claim.sizes.iter().enumerate().map(|(i, one)| {
        [
            name(i),
            short(&one.size),
            quotient(&one.size, smallest),
            short(&one.price),
            quotient(&one.price, &one.size),
        ]
    });
    let loss = Rational::ONE - Rational::ONE / &claim.ratio;
    format!(
        "{}\nAt each fault the adversary sends a load, and then releases the same load again. It takes a\n\
         load whose price, less ρ times its length, covers the price of what the algorithm\n\
         completes meanwhile. So the algorithm loses the share ρ = 1 − 1/ratio ≈ {} of all that is sent.\n\
         Plans reach {} unbeaten states, and no load is longer than {}.\n",
        size_table(["", "size", "≈ size/x1", "price", "≈ price/size"], rows),
        number::decimal(&loss, 6),
        proof.states(),
        short(&proof.longest_load()),
    )
}

fn bids(claim: &Bids) -> String {
    let rows = claim.sizes.iter().enumerate().map(|(i, size)| {
        let step = i.checked_sub(1).map(|before| quotient(size, &claim.sizes[before]));
        [name(i), short(size), step.unwrap_or_default()]
    });
    size_table(["", "size", "≈ size/previous"], rows)
        + "\nAt each fault the adversary sends one packet, and then releases it again. It takes a\n\
           size during which the algorithm completes nothing as large. Read with the largest size first,\n\
           the algorithm's pending counts rise in every block, so its backlog grows without bound.\n"
}

fn name(size: usize) -> String {
    format!("x{}", size + 1)
}

fn load_name(load: &[(usize, usize)]) -> String {
    let run = |&(size, count): &(usize, usize)| match count {
        1 => name(size),
        _ => format!("{count} × {}", name(size)),
    };
    load.iter().map(run).collect::<Vec<_>>().join(" + ")
}

fn short(value: &Rational) -> String {
    let (exact, whole) = (number::plain(value), value.floor().to_string());
    if exact.len() <= LONGEST_NUMBER {
        exact
    } else if whole.len() <= LONGEST_NUMBER {
        format!("≈ {}", number::decimal(value, 6))
    } else {
        format!("≈ {}.{}e{}", &whole[..1], &whole[1..8], whole.len() - 1)
    }
}

/// To four decimals.
fn quotient(value: &Rational, unit: &Rational) -> String {
    let quotient = value / unit;
    Some(number::decimal(&quotient, 4))
        .filter(|text| text.len() <= LONGEST_NUMBER)
        .unwrap_or_else(|| short(&quotient))
}

/// A table with a row for each size, without the middle of a long list.
fn size_table<const N: usize>(
    header: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]> + Clone,
) -> String {
    let mut shown = vec![header.map(String::from)];
    let count = rows.len();
    if count <= LISTED_SIZES {
        shown.extend(rows);
    } else {
        shown.extend(rows.clone().take(SIZES_AT_AN_END));
        shown.push(std::array::from_fn(|_| "…".into()));
        shown.extend(rows.skip(count - SIZES_AT_AN_END));
    }
    table(&shown)
}

fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: String =
            row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

fn tree_rows(node: &Node, label: String, depth: usize, rows: &mut Vec<[String; 4]>) {
    rows.push([label, short(&node.work), load_name(&node.load), short(&node.deadline)]);
    for (size, child) in &node.children {
        let then = if depth == 0 { "" } else { "then " };
        tree_rows(child, format!("{}{then}{}", "  ".repeat(depth), name(*size)), depth + 1, rows);
    }
}

/// Numbers the nodes from `next` on, parents first.
fn draw(node: &Node, next: &mut usize, text: &mut String) {
    let own = *next;
    *next += 1;
    let (work, load, deadline) = (short(&node.work), load_name(&node.load), short(&node.deadline));
    *text += &format!("  n{own} [label=\"work {work}\\nsend {load}\\ndeadline {deadline}\"];\n");
    for (size, child) in &node.children {
        *text += &format!("  n{own} -> n{next} [label=\"{}\"];\n", name(*size));
        draw(child, next, text);
    }
}
