//! `jamsearch sample`: files to start from, for someone who has only the program.

use std::path::PathBuf;

use jamsearch_sim::Policy;
use jamsearch_sim::input::unknown;
use jamsearch_sim::policy::built_in_names;

use crate::outputs::Outputs;
use crate::reply::{Failure, Report};

/// Each sample's name, ending and text. Of two with one name, the ending of `--out` chooses.
const SAMPLES: [(&str, &str, &str); 5] = [
    ("policy", "toml", include_str!("../../samples/policy.toml")),
    ("config", "toml", include_str!("../../samples/config.toml")),
    ("instance", "json", include_str!("../../samples/instance.json")),
    ("instance", "csv", include_str!("../../samples/instance.csv")),
    ("counterexample", "json", include_str!("../../samples/counterexample.json")),
];

/// Write a policy, a config, an instance or a counterexample to start from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch sample policy --out mine.toml\n  \
    jamsearch search --speed 3 --sizes 1,4,10 --policy mine.toml --parameter c=2")]
pub(crate) struct Args {
    /// policy, config, instance, counterexample, or a built-in policy such as pg
    name: String,
    /// A new file to write; an instance may be .json or .csv [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let out = self.out.as_deref().filter(|out| out.as_os_str() != "-");
        let wanted = out.and_then(|out| out.extension()).unwrap_or_default();
        let named = SAMPLES.iter().filter(|(name, ..)| self.name.eq_ignore_ascii_case(name));
        let sample = named.min_by_key(|(_, ending, _)| !wanted.eq_ignore_ascii_case(ending));
        let (ending, contents) = sample
            .map(|&(_, ending, text)| (ending, text))
            .or_else(|| Some(("toml", Policy::built_in_text(&self.name)?)))
            .ok_or_else(|| unknown("sample", &self.name, &names()))?;
        let Some(out) = Outputs::default().reserve_if(out, &[ending])? else {
            return Ok(Report::of_contents(contents.into()));
        };
        // A sample is there to be edited, and the same command must not undo that.
        if out.would_replace(contents) {
            return Err(format!("{out}: this file exists; choose another name").into());
        }
        out.write(contents)?;
        Ok(Report::of_written(&out))
    }
}

fn names() -> Vec<&'static str> {
    let mut names = SAMPLES.map(|(name, ..)| name).to_vec();
    names.dedup();
    [names, built_in_names()].concat()
}
