//! An explanation as a proposition of a paper, with its proof. Nothing in the proof is rounded and no
//! block is left out, so it defines the file's instances and accounts for both totals.

mod math;
mod table;

use jamsearch_check::counterexample::ValidN;
use jamsearch_check::{Linear, Ratio};
use jamsearch_sim::number::{decimal, plain};
use jamsearch_sim::{Integer, Rational};

use self::math::{Math, formula, listed};
use super::notation::Notation;
use super::story::{Amount, BlockStory, StageStory, Total};
use super::subject::Explanation;
use crate::{escape, label};

/// With more sizes or stages than this, the proof leaves them to the table.
const MAX_LISTED: usize = 12;
const MAX_FILE_NAME: usize = 80;

const CLASS: &str = r"% Compile with pdflatex, or copy what is between the two rules into a paper.
\documentclass{article}
";
const BEFORE: &str = r"\newtheorem{proposition}{Proposition}
\newenvironment{proof}{\par\noindent\emph{Proof.}}{\hfill\fbox{}\par}
\begin{document}
\sloppy
% ----------------------------------------------------------------------
";

const AFTER: &str = r"% ----------------------------------------------------------------------
\end{document}
";

pub(super) fn write(
    explanation: &Explanation<'_>,
    notation: &Notation<'_>,
    file: Option<&str>,
) -> String {
    let writer = Writer { explanation, math: Math::new(notation) };
    let (set_ups, stages) = split(&explanation.story.stages, notation);
    // The table decides which notation needs explaining.
    let table = table::write(&stages, &writer.math);
    [
        CLASS,
        if table.is_scaled { "\\usepackage{graphicx}\n" } else { "" },
        BEFORE,
        &writer.proposition(file),
        "\n\\begin{proof}\n",
        &writer.sizes(),
        &writer.instance(&stages),
        &writer.set_ups(&set_ups),
        &writer.math.key(),
        &table.tex,
        &writer.totals(&stages),
        &writer.conclusion(),
        "\\end{proof}\n",
        AFTER,
    ]
    .concat()
}

/// A block that only releases packets, and the number in the table of the stage that follows it.
type SetUp<'a> = (&'a BlockStory, usize);

/// The set-up blocks, and the other stages. Those after the last other stage stay in the table.
fn split<'a>(
    all: &'a [StageStory],
    notation: &Notation<'_>,
) -> (Vec<SetUp<'a>>, Vec<&'a StageStory>) {
    let last = all.iter().rposition(|stage| stage.set_up(notation).is_none()).unwrap_or(0);
    let mut set_ups = Vec::new();
    let mut stages = Vec::new();
    for (i, stage) in all.iter().enumerate() {
        match stage.set_up(notation) {
            Some(block) if i < last => set_ups.push((block, stages.len() + 1)),
            _ => stages.push(stage),
        }
    }
    (set_ups, stages)
}

struct Writer<'a> {
    explanation: &'a Explanation<'a>,
    math: Math<'a>,
}

impl Writer<'_> {
    fn proposition(&self, file: Option<&str>) -> String {
        let Explanation { claim, proved, .. } = self.explanation;
        // A file that claims more than it proves is no certificate.
        let source = match file {
            Some(file) if *proved >= claim.ratio => {
                let file = escape::tex(&escape::one_line(file, MAX_FILE_NAME));
                format!("[{{certificate \\texttt{{{file}}}}}]")
            }
            _ => String::new(),
        };
        let name = escape::tex(&label::name(label::paper_name(&claim.policy.label())));
        let has = match self.bound() {
            Some(bound) => format!("has competitive ratio at least ${bound}$"),
            None => "is not $R$-competitive for any $R$".into(),
        };
        let speed = formula(&plain(&claim.speed));
        format!(
            "\\begin{{proposition}}{source}\nAt speed ${speed}$, {name} {has}.\n\\end{{proposition}}\n"
        )
    }

    /// The proved ratio, unless it is infinite. In the limit it is the simple fraction that it is near
    /// to, less a gap that is rounded up, so that the file proves it as it stands.
    fn bound(&self) -> Option<String> {
        let Ratio::Finite(proved) = &self.explanation.proved else { return None };
        Some(match self.explanation.limit() {
            Some(Ratio::Finite(limit)) if limit <= *proved => formula(&limit.to_string()),
            Some(Ratio::Finite(limit)) => {
                format!("{} - {}", formula(&limit.to_string()), rounded_up(&(&limit - proved)))
            }
            _ if proved.is_int() => proved.to_string(),
            _ => format!("{} \\approx {}", formula(&proved.to_string()), decimal(proved, 4)),
        })
    }

    fn sizes(&self) -> String {
        let Explanation { claim, story, scale, .. } = self.explanation;
        let mut tex = String::new();
        if let Some(scale) = scale {
            tex += &format!(
                "Let $\\varepsilon = {}$.\n\
                 Our unit of size and of time is what the certificate calls ${}$.\n",
                scale.epsilon(),
                formula(&plain(&scale.lead))
            );
        }
        let sizes = || listed(story.sizes.iter().map(|size| self.math.amount(size)));
        if claim.policy.sizes().is_some() {
            tex += &format!("The algorithm is told that the packet sizes are {}.\n", sizes());
        } else if (2..=MAX_LISTED).contains(&story.sizes.len()) {
            tex += &format!("The packet sizes are {}.\n", sizes());
        }
        // A paragraph of its own.
        if scale.is_some() { tex + "\n" } else { tex }
    }

    fn instance(&self, stages: &[&StageStory]) -> String {
        let Explanation { n, valid, .. } = self.explanation;
        let which = match n {
            Some(n) => format!(
                "The certificate defines a family of instances.\nThe one for $n = {n}$ has the stages in the table."
            ),
            None => format!(
                "For {}, consider the instance with the stages in the table.",
                values(valid)
            ),
        };
        let has_cycle = stages.iter().any(|stage| stage.blocks.len() > 1);
        let repeats = if has_cycle { "its cycle of blocks" } else { "one block" };
        format!(
            "{which}\nA stage repeats {repeats}, each block ends in a fault, \
             and times count from the start of the block.\n"
        )
    }

    fn set_ups(&self, set_ups: &[SetUp<'_>]) -> String {
        let Some((first, _)) = set_ups.first() else { return String::new() };
        let is_one_length = set_ups.iter().all(|(block, _)| block.length == first.length);
        let each = set_ups.iter().map(|(block, stage)| {
            let packets =
                block.releases.iter().map(|(_, packets)| self.math.packets_in_words(packets));
            let mut tex = listed(packets);
            if !is_one_length {
                tex += &format!(" in a block of length {}", self.math.amount(&block.length));
            }
            tex + &format!(" before stage~{stage}")
        });
        let each = each.collect::<Vec<_>>().join(";\nthen ");
        let (blocks, release) = match set_ups {
            [_] => ("an extra block", "releases"),
            _ => ("extra blocks", "release"),
        };
        let mut length = String::new();
        if is_one_length {
            length = format!(" of length {}", self.math.amount(&first.length));
        }
        format!(
            "To set up a backlog, {blocks}{length}, in which neither side completes a packet,\n\
             {release} at time $0$ {each}.\n"
        )
    }

    fn totals(&self, stages: &[&StageStory]) -> String {
        let adversary = self.sum(stages.iter().map(|stage| &stage.adversary));
        let algorithm = self.sum(stages.iter().map(|stage| &stage.policy));
        format!(
            "Adding up the stages, the adversary completes packets of total size\n${adversary}$,\n\
             and the algorithm\n${algorithm}$.\n"
        )
    }

    /// The stages' shares, if they are few, and their sum.
    fn sum<'t>(&self, shares: impl Iterator<Item = &'t Total>) -> String {
        let shares: Vec<&Total> = shares.filter(|share| !share.is_zero()).collect();
        let sum = self.math.total(&Total::sum(shares.iter().copied()));
        if !(2..=MAX_LISTED).contains(&shares.len()) {
            return sum;
        }
        let terms: Vec<String> = shares.iter().map(|share| self.math.term(share)).collect();
        let terms = terms.join(" + ");
        if terms == sum { sum } else { format!("{terms} = {sum}") }
    }

    fn conclusion(&self) -> String {
        let Explanation { n, valid, totals, story, proved, .. } = self.explanation;
        let mut tex = String::new();
        if n.is_some() {
            let [adversary, algorithm] = totals.each_ref().map(linear);
            tex += &format!(
                "For {}, the certificate's totals are ${adversary}$ and ${algorithm}$.\n",
                values(valid)
            );
        }
        let Some(bound) = self.bound() else {
            return tex + "As $n$ grows, only the adversary's total is unbounded.\n";
        };
        tex += "As $n$ grows, an additive constant ceases to matter, and the quotient tends to\n";
        let Some(limit) = self.explanation.limit() else { return tex + &format!("${bound}$.\n") };
        let [adversary, algorithm] = story.growth().map(|shares| {
            let sum = shares.into_iter().fold(Amount::default(), |sum, share| sum.plus(share));
            self.math.in_line(&sum)
        });
        tex += &format!("\\[ \\frac{{{adversary}}}{{{algorithm}}} \\ge {bound}");
        match limit {
            Ratio::Finite(limit) if Ratio::Finite(limit.clone()) != *proved => {
                let limit = formula(&limit.to_string());
                tex + &format!(", \\]\nwhich is ${limit}$ but for the terms in $\\varepsilon$.\n")
            }
            _ => tex + ". \\]\n",
        }
    }
}

/// `every even $n \ge 4$`.
fn values(ValidN { multiple_of, least, .. }: &ValidN) -> String {
    match u8::try_from(multiple_of) {
        Ok(1) => format!("every integer $n \\ge {least}$"),
        Ok(2) => format!("every even $n \\ge {least}$"),
        _ => format!("every $n \\ge {least}$ that is a multiple of ${multiple_of}$"),
    }
}

fn linear(value: &Linear) -> String {
    let [slope, offset] = [&value.slope, &value.offset].map(|part| Amount::fixed(part.clone()));
    formula(&Notation::new(None, &[], plain).total(&Total { slope, offset }))
}

/// A positive number, rounded up to one digit: `3 \cdot 10^{-8}`.
fn rounded_up(value: &Rational) -> String {
    let places = (Rational::ONE / value).floor().to_string().len();
    let digit = (value * Integer::from(10).pow(places)).ceil();
    match u8::try_from(&digit) {
        Ok(10) if places > 1 => format!("10^{{-{}}}", places - 1),
        _ => format!("{digit} \\cdot 10^{{-{places}}}"),
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::ratio;

    use super::*;

    #[test]
    fn a_gap_is_rounded_up() {
        assert_eq!(rounded_up(&ratio(4, 162_000_009)), r"3 \cdot 10^{-8}");
        assert_eq!(rounded_up(&ratio(1, 1000)), "10^{-3}");
        assert_eq!(rounded_up(&ratio(1, 1001)), "10^{-3}");
        assert_eq!(rounded_up(&ratio(1, 999)), r"2 \cdot 10^{-3}");
    }
}
