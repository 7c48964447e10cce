//! `jamsearch verify`. A claim holds only if the checks for every algorithm and the replay agree.

mod examples;

use jamsearch_adversary::paper::{Case, Construction, Finding, Replay};
use jamsearch_adversary::{Error, Surd};
use jamsearch_sim::{Rational, number};
use serde_json::{Value, json};

use crate::args::{self, PolicyArg};
use crate::reply::{Failure, Report};
use crate::report::{construction, huge, refusal::out_of_reach};

/// Verify the paper's lower bounds
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch verify golden --speed 2.618")]
pub(crate) struct Args {
    #[command(subcommand)]
    statement: Statement,
}

#[derive(clap::Subcommand)]
enum Statement {
    /// No deterministic algorithm is 1-competitive below speed 2, even on two sizes
    #[command(
        after_help = "Example:\n  jamsearch verify two-sizes --speed 3/2 --size 7 --additive 10"
    )]
    TwoSizes {
        #[command(flatten)]
        game: GameArgs,
        /// The larger size ℓ [default: the least integer above 2s/(2−s)]
        #[arg(long, value_name = "L", value_parser = number::parse, allow_negative_numbers = true)]
        size: Option<Rational>,
    },
    /// No deterministic algorithm is 1-competitive below speed φ+1
    #[command(after_help = "Example:\n  jamsearch verify golden --speed 5/2 --k 6 --epsilon 1/200")]
    Golden {
        #[command(flatten)]
        game: GameArgs,
        /// How many sizes there are besides ε, up to 100 [default: the least that is enough]
        #[arg(long, value_name = "K", value_parser = args::small_count)]
        k: Option<usize>,
    },
    Examples(examples::Args),
}

#[derive(clap::Args)]
struct GameArgs {
    /// The algorithm's speed, such as 2.618 or 3/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    /// The additive constant A that the adversary must beat
    #[arg(long, value_name = "A", default_value = "100", value_parser = args::additive, allow_negative_numbers = true)]
    additive: Rational,
    /// How long before a packet's end it is jammed [default: small enough for the speed]
    #[arg(long, value_name = "E", value_parser = number::parse, allow_negative_numbers = true)]
    epsilon: Option<Rational>,
    #[command(flatten)]
    policy: PolicyArg,
}

/// What the reports of the two theorems say differently.
struct Theorem {
    name: &'static str,
    /// The formula for an ε that is small enough, ready to be followed by its value.
    safe_epsilon: &'static str,
    /// What the paper asks of the sizes.
    condition: &'static str,
}

const TWO_SIZES: Theorem =
    Theorem { name: "Theorem 5.1", safe_epsilon: "", condition: "ℓ > 2s/(2−s)" };
const GOLDEN: Theorem = Theorem {
    name: "Theorem 5.2",
    safe_epsilon: "(φ+1−s)/(2φs) = ",
    condition: "s < φ + 1 − 1/φ^(k−1)",
};

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        match self.statement {
            Statement::TwoSizes { game, size } => {
                let epsilon = game.epsilon.clone();
                game.verify(
                    &TWO_SIZES,
                    Construction::two_sizes(&game.speed, &game.additive, size, epsilon),
                )
            }
            Statement::Golden { game, k } => {
                let epsilon = game.epsilon.clone();
                game.verify(&GOLDEN, Construction::golden(&game.speed, &game.additive, k, epsilon))
            }
            Statement::Examples(args) => args.run(),
        }
    }
}

impl GameArgs {
    fn verify(
        &self,
        theorem: &Theorem,
        built: Result<Construction, Error>,
    ) -> Result<Report, Failure> {
        let policy = self.policy.load()?;
        let game = match built {
            Ok(game) => game,
            Err(error) => return out_of_reach(error),
        };
        let findings = game.check_every_algorithm();
        let replay = game.play(&policy).map_err(|error| format!("{}: {error}", policy.label()))?;
        let reason = reason(theorem, &findings, &replay);

        let speed = number::plain(&self.speed);
        let mut text = format!(
            "The paper's {} at speed {speed}, with A = {}\n{}ε = {}; it is small enough up to {}{}\n\n",
            theorem.name,
            huge::rational(&self.additive),
            construction::instance_text(&game),
            game.epsilon(),
            theorem.safe_epsilon,
            significant(game.safe_epsilon()),
        );
        text += &construction::findings_text(&findings);
        text += &format!(
            "\nReplay against {}:\n{}\n",
            policy.label(),
            construction::replay_text(&replay)
        );
        text += &match &reason {
            None => format!(
                "holds: at speed {speed} every deterministic algorithm ends more than A behind\n"
            ),
            Some(reason) => format!("DOES NOT HOLD: {reason}\n"),
        };

        let mut json = construction::replay_json(&replay);
        json["holds"] = json!(reason.is_none());
        json["reason"] = json!(reason);
        json["policy"] = json!(policy.label());
        json["speed"] = json!(self.speed.to_string());
        json["additive"] = json!(self.additive.to_string());
        json["epsilon"] = json!(game.epsilon().to_string());
        json["safe_epsilon"] = json!(game.safe_epsilon().to_string());
        json["sizes"] = game.sizes().iter().map(Surd::to_string).collect();
        json["counts"] = game.counts().iter().map(ToString::to_string).collect();
        json["every_algorithm"] =
            findings.iter().map(construction::finding_json).collect::<Value>();
        Ok(Report { text, json, holds: reason.is_none() })
    }
}

/// Why the claim does not hold, if it does not.
fn reason(theorem: &Theorem, findings: &[Finding], replay: &Replay) -> Option<String> {
    let failed = findings.iter().find_map(|finding| Some((finding, finding.failure.as_ref()?)));
    let Some((finding, failure)) = failed else {
        let contradiction =
            "the replay contradicts the checks for every algorithm; please report this";
        return (!replay.holds()).then(|| contradiction.into());
    };
    Some(match finding.case {
        Some(case @ (Case::D3 | Case::B6)) => {
            format!("in case {case} {}; the paper needs {}", failure.reason, theorem.condition)
        }
        Some(case) => format!("in case {case} {}", failure.reason),
        None => format!("it is not true that {}: {}", finding.claim, failure.reason),
    })
}

/// The first four digits of a positive number, rounded down.
fn significant(value: &Surd) -> String {
    if value.b.is_zero() {
        return number::plain(&value.a);
    }
    let mut scaled = value.clone();
    let mut places = 0;
    while scaled.floor() < 1000.into() {
        (scaled, places) = (scaled * Surd::from(Rational::from(10)), places + 1);
    }
    let shown = number::ratio(scaled.floor(), jamsearch_sim::Integer::from(10).pow(places));
    format!("{}…", number::decimal(&shown, places))
}
