//! The adversary's decision tree against every algorithm, as text or for Graphviz.
//!
//! The adversary reads the plan packet by packet. At each node it has a load in mind. If the plan's
//! next packet would end after that load does, it sends the load. Otherwise it goes on to that
//! packet's child. A child is left out if the same load answers everything below it.

use jamsearch_sim::Rational;

use super::{indented_table, load_name, name, short};
use crate::certificate::NoVerdict;

/// The most nodes of a tree that is printed, and of one that is drawn.
pub(crate) const PRINTED_NODES: usize = 40;
pub(crate) const DRAWN_NODES: usize = 500;
/// The most packets in a node's beginning. Trees are walked by recursion, on any thread's stack.
pub(crate) const MAX_DEPTH: usize = 300;

/// The beginning of a plan.
pub(crate) struct Node {
    pub(crate) work: Rational,
    /// The load: the position of a size, and how many of it.
    pub(crate) load: Vec<(usize, usize)>,
    /// The work done during that load.
    pub(crate) deadline: Rational,
    /// Each next packet that ends by the deadline and may change the answer, with its position.
    pub(crate) children: Vec<(usize, Node)>,
}

/// The tree as a table, followed by `footnote`. `None` stands for a tree that is too large.
pub(crate) fn text(root: Option<Node>, footnote: &str) -> String {
    let Some(root) = root else { return "The decision tree is too large to print.\n".into() };
    let mut rows = vec![["plan begins with", "work", "send", "deadline"].map(String::from)];
    add_rows(&root, "nothing yet".into(), 0, &mut rows);
    format!(
        "\nDecision tree. Follow the plan's packets for as long as they end by the deadline, then send:\n{}{footnote}\n",
        indented_table(&rows)
    )
}

/// The tree for Graphviz, with a line of `legend` for each size.
pub(crate) fn dot(
    root: Option<Node>,
    speed: &Rational,
    legend: &[String],
) -> Result<String, NoVerdict> {
    let Some(root) = root else {
        return Err(NoVerdict(format!(
            "the decision tree is too large to draw: it may have at most {DRAWN_NODES} nodes, and only short plans"
        )));
    };
    let mut text = format!(
        "digraph decisions {{\n  rankdir=LR;\n  node [shape=box];\n  label=\"Speed {}. Follow the plan's packets while they end by the deadline, then send.\\l{}\\l\";\n",
        short(speed),
        legend.join("\\l")
    );
    draw(&root, &mut 0, &mut text);
    Ok(text + "}\n")
}

fn add_rows(node: &Node, label: String, depth: usize, rows: &mut Vec<[String; 4]>) {
    rows.push([label, short(&node.work), load_name(&node.load), short(&node.deadline)]);
    for (size, child) in &node.children {
        let then = if depth == 0 { "" } else { "then " };
        add_rows(child, format!("{}{then}{}", "  ".repeat(depth), name(*size)), depth + 1, rows);
    }
}

/// Numbers the nodes from `next` on, parents first.
fn draw(node: &Node, next: &mut usize, text: &mut String) {
    let own = *next;
    *next += 1;
    let work = short(&node.work);
    let load = load_name(&node.load);
    let deadline = short(&node.deadline);
    *text += &format!("  n{own} [label=\"work {work}\\nsend {load}\\ndeadline {deadline}\"];\n");
    for (size, child) in &node.children {
        *text += &format!("  n{own} -> n{next} [label=\"{}\"];\n", name(*size));
        draw(child, next, text);
    }
}
