//! `jamsearch bounds`. The paper's bounds and this project's are kept apart.

use jamsearch_check::certificate::Algorithms;
use jamsearch_check::{SizeClass, bounds, known, ladder, random};
use jamsearch_sim::{Rational, number};
use jamsearch_sweep::Theorems;
use serde_json::json;

use crate::args::{self, Target};
use crate::reply::{Failure, Report};
use crate::report::{self, answer, found};
use crate::searching::Resources;
use crate::{Found, SearchOptions, search};

/// Show what the paper proves for a policy at a speed, and what this project adds
///
/// For every and randomised, theorems leave a wide gap, so both sides are also searched.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch bounds --speed 3 --sizes separated:1.5")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    target: Target,
    /// Show only the theorems, also for every and randomised
    #[arg(long)]
    no_search: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let curve = self.target.curve()?;
        let speed = &self.speed;
        let sizes = &curve.sizes;
        let theorems = Theorems::of(curve.algorithms(), sizes, speed);
        let mut text =
            format!("{} at speed {}, sizes {sizes}\n", answer::label(&curve), number::plain(speed));
        text += &report::bounds::text(&theorems);
        let mut json =
            json!({"policy": curve.label, "speed": speed.to_string(), "sizes": sizes.to_string()});
        theorems.add_to(&mut json);
        // At the top stand the paper's.
        json["lower"] = json["paper"]["lower"].clone();
        json["upper"] = json["paper"]["upper"].clone();
        json["as_limit"] = json!(theorems.upper().map(|upper| upper.as_limit));
        if let SizeClass::Separated(alpha) = sizes {
            let from = bounds::separated_speed(alpha);
            text += &format!("S_α = {}\n", number::both(&from));
            json["s_alpha"] = json!(from.to_string());
        }

        let has_coins = matches!(curve.algorithms(), Algorithms::Randomised);
        let by_paper = theorems.paper.none_is_one_competitive;
        // A ladder's sizes fit no class but the widest.
        let by_ladder = !has_coins && *sizes == SizeClass::Any && ladder::exists_at(speed);
        json["none_is_one_competitive"] = json!({"paper": by_paper.is_some(), "ladder": by_ladder});
        if has_coins {
            let why = random::exceeds_one(sizes, speed);
            text.extend(why.map(|why| {
                format!("no randomised algorithm has ratio 1 ({why}; this project's, not peer reviewed)\n")
            }));
            json["known_none_is_one_competitive"] = json!(why.is_some());
        } else {
            let by_bids = known::none_is_one_competitive(sizes, speed);
            text += &every_algorithm(by_paper, by_ladder, by_bids, sizes);
            json["known_none_is_one_competitive"] = json!(by_bids);
        }

        let mut report = Report { text, json, holds: true };
        // Theorems take numbers that are too long for a search.
        let can_search =
            curve.policy().is_none() && curve.admit(std::slice::from_ref(speed)).is_ok();
        if can_search && !self.no_search {
            let found = search(&curve, speed, &SearchOptions::default(), self.resources.start()?)?;
            add_search(&found, &mut report);
        }
        Ok(report)
    }
}

/// Puts what a search has found before the theorems.
fn add_search(found: &Found, report: &mut Report) {
    let searched = found.report();
    let hint = "`prove` with the same flags writes the certificates.";
    report.text = format!("{}{hint}\n\n{}", found::answer(found), report.text);
    for field in ["ratio", "above_one", "limit", "upper", "upper_source", "meets_upper", "stop"] {
        report.json["searched"][field] = searched.json[field].clone();
    }
    report.json["as_limit"] = searched.json["as_limit"].clone();
    report.holds = searched.holds;
}

/// The three lower bounds on speed, and whether each covers this speed and these sizes.
fn every_algorithm(
    by_paper: Option<&str>,
    by_ladder: bool,
    by_bids: bool,
    sizes: &SizeClass,
) -> String {
    let covers = |yes: bool| if yes { "applies here" } else { "does not apply here" }.to_owned();
    let paper = match by_paper {
        Some(why) if *sizes != SizeClass::Any => why,
        _ => "below speed φ+1 ≈ 2.618034",
    };
    let ours = "this project's; machine-checked, not peer reviewed";
    let rows = [
        vec!["  the paper:".into(), paper.into(), covers(by_paper.is_some())],
        vec![
            "  ladders:".into(),
            "below speed 3.3829757…".into(),
            format!("{} ({ours})", covers(by_ladder)),
        ],
        vec!["  bids:".into(), "below speed 4".into(), format!("{} ({ours})", covers(by_bids))],
    ];
    format!("no deterministic algorithm is 1-competitive\n{}", report::table(&rows))
}
