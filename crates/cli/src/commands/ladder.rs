//! `jamsearch ladder`. What it finds is checked again before it is reported.

use std::path::PathBuf;

use clap::ArgGroup;
use jamsearch_adversary::ladder::{self, Game};
use jamsearch_check::Ladder;
use jamsearch_sim::Rational;
use serde_json::{Value, json};

use crate::args::{self, PolicyArg};
use crate::outputs::{Output, Outputs};
use crate::reply::{Failure, Report};
use crate::report::{self, huge, ladder_speeds, refusal::out_of_reach, table};
use crate::searching::start_threads;

/// With more rungs than this, only those at the two ends are listed.
const LISTED_RUNGS: usize = 16;
/// The same for a game's leads, and for the characters of one rung's sizes.
const LISTED_LEADS: usize = 4;
const RUNG_WIDTH: usize = 80;

/// Find a ladder: a proof that no deterministic algorithm is 1-competitive at a speed
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch ladder --speed 3 --play",
    group = ArgGroup::new("goal").required(true).args(["speed", "max_sizes"]),
    mut_arg("policy", |policy| policy.requires("play")),
    mut_arg("parameter", |parameter| parameter.requires("play")),
)]
pub(crate) struct Args {
    /// Find the fewest sizes for this speed, such as 3.3 or 10/3
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Option<Rational>,
    /// Find the highest speed, to six decimals, that this many sizes reach
    #[arg(long, value_name = "N", value_parser = args::small_count)]
    max_sizes: Option<usize>,
    /// Write the ladder as a certificate
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Play the ladder's strategy against a policy, with the full counts
    #[arg(long)]
    play: bool,
    /// The additive constant A that the adversary must beat
    #[arg(long, value_name = "A", default_value = "100", value_parser = args::additive, allow_negative_numbers = true, requires = "play")]
    additive: Rational,
    #[command(flatten)]
    policy: PolicyArg,
    /// With --max-sizes: write the highest speed against the number of sizes, as CSV
    #[arg(long, value_name = "FILE", conflicts_with = "speed")]
    table: Option<PathBuf>,
    /// With --max-sizes: draw the same as an SVG chart
    #[arg(long, value_name = "FILE", conflicts_with = "speed")]
    chart: Option<PathBuf>,
}

/// The outputs that were asked for.
struct Files {
    ladder: Option<Output>,
    table: Option<Output>,
    chart: Option<Output>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let policy = self.policy.load()?;
        let files = self.reserve()?;
        let most = self.max_sizes.unwrap_or_default();
        let found =
            self.speed.as_ref().map_or_else(|| ladder::highest_speed(most), ladder::fewest_sizes);
        let found = match found {
            Ok(found) => found,
            Err(error) => return out_of_reach(error),
        };
        let Report { mut text, mut json, mut holds } =
            report::verdict::report(&found.clone().into(), None)?;
        json["rungs"] = found.to_json()["rungs"].take();
        text += &rungs_text(&found);
        text += &match self.max_sizes {
            Some(most) => format!("no ladder of {most} sizes reaches a speed higher by 0.000001\n"),
            None => "no ladder with fewer sizes reaches this speed\n".into(),
        };
        text += "this project's result: machine-checked, not peer reviewed\n";
        text += &files.write(&found, most)?;
        if self.play {
            let game = ladder::play(&found, &self.additive, &policy)
                .map_err(|error| format!("{}: {error}", policy.label()))?;
            let additive = huge::rational(&self.additive);
            text += &format!(
                "\nPlay against {}, with A = {additive}:\n{}",
                policy.label(),
                game_text(&game)
            );
            json["policy"] = json!(policy.label());
            json["additive"] = json!(self.additive.to_string());
            add_game(&game, &mut json);
            holds &= game.holds();
        }
        json["holds"] = json!(holds);
        Ok(Report { text, json, holds })
    }

    fn reserve(&self) -> Result<Files, Failure> {
        let mut outputs = Outputs::reading(self.policy.file());
        Ok(Files {
            ladder: outputs.reserve_if(self.out.as_deref(), &["json"])?,
            table: outputs.reserve_if(self.table.as_deref(), &["csv"])?,
            chart: outputs.reserve_if(self.chart.as_deref(), &["svg"])?,
        })
    }
}

impl Files {
    /// Returns a line for each file written. The table and the chart go up to `most` sizes.
    fn write(&self, found: &Ladder, most: usize) -> Result<String, Failure> {
        if let Some(out) = &self.ladder {
            out.write_json(&found.to_json())?;
        }
        if self.table.is_some() || self.chart.is_some() {
            start_threads(None)?;
            let ladders = ladder_speeds::ladders(most)?;
            if let Some(out) = &self.table {
                out.write(&ladder_speeds::csv(&ladders))?;
            }
            if let Some(out) = &self.chart {
                out.write(&ladder_speeds::chart(&ladders).to_svg())?;
            }
        }
        let written = [&self.ladder, &self.table, &self.chart].into_iter().flatten();
        Ok(written.map(|out| format!("wrote {out}\n")).collect())
    }
}

fn rungs_text(ladder: &Ladder) -> String {
    let row = |(i, rung): (usize, &Vec<Rational>)| {
        let mut sizes: Vec<String> = rung.iter().map(huge::rational).collect();
        if sizes.iter().map(String::len).sum::<usize>() > RUNG_WIDTH && sizes.len() > 2 {
            sizes.splice(1..sizes.len() - 1, [format!("({} more)", rung.len() - 2)]);
        }
        vec![format!("  rung {}", i + 1), sizes.join(" ")]
    };
    let mut rows: Vec<_> = ladder.rungs.iter().enumerate().map(row).collect();
    if rows.len() > LISTED_RUNGS {
        rows.splice(3..rows.len() - 2, [vec!["  …".into()]]);
    }
    table(&rows)
}

fn game_text(game: &Game) -> String {
    let lead =
        |lead: &ladder::Lead| format!("rung {} (size {})", lead.rung, huge::rational(&lead.size));
    let mut leads: Vec<String> = game.leads.iter().map(lead).collect();
    if leads.len() > LISTED_LEADS {
        leads.splice(2..leads.len() - 1, [format!("{} more", leads.len() - 3)]);
    }
    let [most, fewest] = [&game.counts[0], &game.counts[game.counts.len() - 1]].map(huge::integer);
    let steps = match &game.breach {
        None => format!("hold in all {} distinct blocks", game.distinct_blocks),
        Some(how) => format!("FAIL: {how}"),
    };
    let rows = [
        ("packets", format!("{most} of the smallest size, down to {fewest} of the largest")),
        ("blocks", huge::integer(&game.blocks)),
        ("proof's steps", steps),
        ("leads", leads.join(", then ")),
        ("adversary", huge::rational(&game.adversary)),
        ("algorithm", huge::rational(&game.algorithm)),
        ("difference", huge::rational(&(&game.adversary - &game.algorithm))),
        ("margin over A", huge::rational(&game.margin)),
    ];
    table(&rows.map(|(name, value)| vec![format!("  {name}"), value]))
        + report::game_verdict(game.holds())
}

fn add_game(game: &Game, json: &mut Value) {
    let lead = |lead: &ladder::Lead| json!({"rung": lead.rung, "size": lead.size.to_string()});
    json["counts"] = game.counts.iter().map(ToString::to_string).collect();
    json["leads"] = game.leads.iter().map(lead).collect();
    json["blocks"] = json!(game.blocks.to_string());
    json["distinct_blocks"] = json!(game.distinct_blocks);
    json["adversary"] = json!(game.adversary.to_string());
    json["algorithm"] = json!(game.algorithm.to_string());
    json["difference"] = json!((&game.adversary - &game.algorithm).to_string());
    json["margin"] = json!(game.margin.to_string());
    json["reason"] = json!(game.breach);
}
