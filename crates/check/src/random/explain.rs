//! A valid random certificate in words: each load with its probability, and the sum that gives the ratio.

use jamsearch_sim::number::{approximate, plain};
use jamsearch_sim::{Integer, Rational};

use super::{Block, Priced, Proof, Random, placed};
use crate::words::{LISTED_SIZES, name, quotient, short, size_table};

/// A longer exact number is shown by its first digits.
const LONGEST_EXACT: usize = 12;
/// A smaller number is shown with an exponent.
const SMALLEST_DECIMAL: f64 = 1e-3;

impl Random {
    /// Its prices, its loads with their probabilities, and the sum that gives the ratio.
    #[doc(hidden)]
    pub fn explain(&self, proof: &Proof) -> String {
        let sizes = self.increasing_sizes();
        let size_rows = sizes.iter().enumerate().map(|(i, Priced { size, price })| {
            [name(i), short(size), brief(price), quotient(price, size)]
        });
        let total = self.total_weight();
        let load_rows = self.blocks.iter().map(|block| {
            let price = placed(&sizes, block)
                .fold(Rational::ZERO, |sum, (size, count)| sum + &sizes[size].price * count);
            [
                load_name(&sizes, block),
                brief(&(&block.weight / &total)),
                short(&block.length()),
                brief(&price),
            ]
        });
        let omitted = if sizes.len().max(self.blocks.len()) > LISTED_SIZES {
            format!("The file has all {} sizes and {} loads.\n", sizes.len(), self.blocks.len())
        } else {
            String::new()
        };
        format!(
            "{}\nThe adversary is oblivious: it draws the whole instance before the algorithm tosses a coin. For\n\
             each block it draws a load L, sends it, and at its end puts a fault and releases L again.\n\
             {}{omitted}\n\
             A load's expected length is E|L| {}, and its expected price is E[p(L)] {}.\n\
             The algorithm chooses its plan without knowing L, and completes an expected price of at most\n\
             M {}. The plan {} reaches that.\n\
             So it loses the share ρ = (E[p(L)] − M)/E|L| {} of all that is sent, and its ratio is at\n\
             least 1/(1 − ρ) {}.\n",
            size_table(["", "size", "price", "≈ price/size"], size_rows),
            size_table(["load", "probability", "length", "price"], load_rows),
            equals(&proof.mean_length),
            equals(&proof.mean_price),
            equals(&proof.best_value),
            proof.best_plan,
            equals(&proof.loss()),
            equals(&proof.ratio()),
        )
    }
}

fn load_name(sizes: &[&Priced], block: &Block) -> String {
    let run = |(size, count): (usize, &Integer)| {
        if count.is_one() { name(size) } else { format!("{count} × {}", name(size)) }
    };
    placed(sizes, block).map(run).collect::<Vec<_>>().join(" + ")
}

/// The exact value if it is short, and otherwise its first digits after a ≈.
fn brief(value: &Rational) -> String {
    let exact = plain(value);
    let float = approximate(value);
    if exact.len() <= LONGEST_EXACT || !float.is_normal() {
        short(value)
    } else if float < SMALLEST_DECIMAL {
        format!("≈ {float:.5e}")
    } else {
        format!("≈ {float:.8}")
    }
}

/// `= 1/4` or `≈ 0.30303030`.
fn equals(value: &Rational) -> String {
    let text = brief(value);
    if text.starts_with('≈') { text } else { format!("= {text}") }
}
