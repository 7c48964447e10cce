//! Debt in words: which plan it runs for which full sizes and weights.
//!
//! No descent ends in a leaf, so only the tests that lead to another plan are shown.

use jamsearch_sim::number::{plain, smallest_integers};
use jamsearch_sim::{Integer, Rational};

use super::{Case, Debt, Proof, Tree, listed};
use crate::debt::Error;
use crate::plan::Packets;

/// The most rows, and about the most lines of plans, that are printed.
const SHOWN_ROWS: usize = 100;
const SHOWN_LINES: usize = 400;

impl Debt {
    /// The algorithm in words. A long list of rows or plans is cut short, and the text says so.
    pub(in crate::debt) fn explain(&self, proof: Proof) -> Result<String, Error> {
        let mut words = Words { claim: self, proof, lines: Vec::new(), plans: 0 };
        for case in &self.cases {
            if words.lines.len() < SHOWN_LINES {
                words.case(case)?;
            }
        }
        if words.plans < words.proof.plans() {
            let rest = words.proof.plans() - words.plans;
            words.lines.push(format!("and {rest} more plans, which are in the file"));
        }
        Ok(self.introduction() + &words.lines.join("\n") + "\n")
    }

    fn introduction(&self) -> String {
        let largest = plain(&self.sizes[self.sizes.len() - 1]);
        let mut text = format!(
            "Debt keeps a debt for each row of prices of the sizes {}:\n",
            listed(&self.sizes)
        );
        for (position, row) in self.prices.iter().enumerate().take(SHOWN_ROWS) {
            text += &format!("  row {position}: {}\n", listed(row));
        }
        if self.prices.len() > SHOWN_ROWS {
            text +=
                &format!("  and {} more, which are in the file\n", self.prices.len() - SHOWN_ROWS);
        }
        text + &format!(
            "Let M = {largest}/ε. A size is full if its pending packets total at least M + {largest}, \
             and Debt waits until one is.\n\
             A round runs one plan, whose last packet repeats, until a fault or until it has completed \
             M.\n\
             Then each debt grows by what the adversary could have gained in the round at the prices of \
             the row's follower,\n\
             less what Debt gained at those prices, less {} + ε times Debt's work. No debt falls below \
             0.\n\
             The weight wᵢ is the sum of debt + 1 over the rows whose follower is row i.\n",
            plain(&(&self.ratio - Rational::ONE))
        )
    }
}

struct Words<'a> {
    claim: &'a Debt,
    proof: Proof,
    lines: Vec<String>,
    /// The nodes that were printed.
    plans: usize,
}

impl Words<'_> {
    fn case(&mut self, case: &Case) -> Result<(), Error> {
        let heading = format!("full {}:", listed(&case.full));
        if let Tree::Node { plan, next } = &case.tree
            && next.iter().all(|child| matches!(child, Tree::Leaf(_)))
        {
            self.plans += 1;
            self.lines.push(format!("{heading} {}", send(plan)));
            return Ok(());
        }
        let followers = self.claim.followers(case).into_iter().enumerate().take(SHOWN_ROWS);
        let moved: Vec<String> = followers
            .filter_map(|(row, follower)| Some((row, case.rows[follower?])))
            .filter(|(row, follower)| row != follower)
            .map(|(row, follower)| format!("{row} → {follower}"))
            .collect();
        if moved.is_empty() {
            self.lines.push(heading);
        } else {
            self.lines.push(format!("{heading} (row → follower: {})", moved.join(", ")));
        }
        self.tree(case, &case.tree, "  ", "")
    }

    /// Prints a subtree. `condition` is the line that leads to it, which a lone plan shares.
    fn tree(
        &mut self,
        case: &Case,
        tree: &Tree,
        indent: &str,
        condition: &str,
    ) -> Result<(), Error> {
        let Tree::Node { plan, next } = tree else { return Ok(()) };
        if self.lines.len() >= SHOWN_LINES {
            self.lines.push(format!("{condition} …"));
            return Ok(());
        }
        self.plans += 1;
        if next.iter().all(|child| matches!(child, Tree::Leaf(_))) {
            self.lines.push(format!("{condition} {}", send(plan)));
            return Ok(());
        }
        if !condition.is_empty() {
            self.lines.push(condition.into());
        }
        let positions = self.claim.positions(plan).expect("the check has passed");
        let mut word = "if";
        for (test, child) in self.proof.tests(&positions, case)?.iter().zip(next) {
            if matches!(child, Tree::Leaf(_)) {
                continue;
            }
            if self.lines.len() > SHOWN_LINES {
                self.lines.push(format!("{indent}…"));
                return Ok(());
            }
            let condition = format!("{indent}{word} {}:", inequality(test, &case.rows));
            self.tree(case, child, &format!("{indent}  "), &condition)?;
            word = "else if";
        }
        self.lines.push(format!("{indent}else: {}", send(plan)));
        Ok(())
    }
}

/// The plan 2, 5, 5 as "send 2, then 5, 5, …".
fn send(plan: &[Rational]) -> String {
    let last = &plan[plan.len() - 1];
    let opening = plan.iter().rposition(|size| size != last).map_or(0, |other| other + 1);
    let forever = format!("{0}, {0}, …", plain(last));
    if opening == 0 {
        return format!("send {forever}");
    }
    format!("send {}, then {forever}", plan[..opening].iter().collect::<Packets>())
}

/// When a test fails, as in "7·w0 > 5·w1".
fn inequality(test: &[Integer], rows: &[usize]) -> String {
    let entries: Vec<Rational> = test.iter().cloned().map(Rational::from).collect();
    let entries = smallest_integers(&entries);
    let side = |sign: i8| {
        let terms: Vec<String> = (entries.iter().zip(rows))
            .map(|(entry, row)| (entry * sign, row))
            .filter(|(entry, _)| *entry > Integer::ZERO)
            .map(
                |(entry, row)| {
                    if entry.is_one() { format!("w{row}") } else { format!("{entry}·w{row}") }
                },
            )
            .collect();
        if terms.is_empty() { "0".into() } else { terms.join(" + ") }
    };
    format!("{} > {}", side(1), side(-1))
}
