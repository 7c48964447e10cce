//! The program's commands, and their list in `--help`.

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{commands, progress, reply};

/// The commands, by what a user wants to do.
const GROUPS: [(&str, &[&str]); 5] = [
    ("Find bounds on a ratio", &["search", "prove", "sweep", "threshold"]),
    ("Check and publish a certificate", &["check", "export", "play"]),
    ("Study one instance", &["simulate", "opt"]),
    ("See what is proved already", &["bounds", "verify", "ladder"]),
    ("Get started", &["sample", "completions"]),
];

/// Find and prove bounds for online packet scheduling under jamming.
///
/// Exit codes: 0 if done or the claim holds, 1 if the claim does not hold, 2 for bad input or usage.
#[derive(Parser)]
#[command(name = "jamsearch", version)]
pub(crate) struct Cli {
    /// Print one JSON object in place of the report
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Search(commands::search::Args),
    Sweep(commands::sweep::Args),
    Threshold(commands::threshold::Args),
    Prove(commands::prove::Args),
    Check(commands::check::Args),
    Export(commands::export::Args),
    Simulate(commands::simulate::Args),
    Verify(commands::verify::Args),
    Ladder(commands::ladder::Args),
    Play(commands::play::Args),
    Opt(commands::opt::Args),
    Bounds(commands::bounds::Args),
    Sample(commands::sample::Args),
    Completions(commands::completions::Args),
}

/// The help's layout. clap has no headings for commands, so their list is written here.
fn help_template(program: &clap::Command) -> String {
    let style = program.get_styles();
    let heading = style.get_header();
    let literal = style.get_literal();
    let mut commands = String::new();
    for (group, names) in GROUPS {
        commands += &format!("{heading}{group}:{heading:#}\n");
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            commands += &format!("  {literal}{:11}{literal:#}  {about}\n", command.get_name());
        }
        commands += "\n";
    }
    format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{commands}{heading}Options:{heading:#}\n{{options}}\n\n\
         `jamsearch help COMMAND` lists a command's flags, with an example."
    )
}

/// Runs the program on these arguments, of which the first is its name, and returns its exit code.
/// It prints, and takes over the process's signals and threads, so a process can call it only once.
pub fn run_program(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let program = Cli::command();
    let template = help_template(&program);
    let matches = program.help_template(template).get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    progress::start();
    let result = match cli.command {
        Command::Search(args) => args.run(),
        Command::Sweep(args) => args.run(),
        Command::Threshold(args) => args.run(),
        Command::Prove(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Export(args) => args.run(),
        Command::Simulate(args) => args.run(),
        Command::Verify(args) => args.run(),
        Command::Ladder(args) => args.run(),
        Command::Play(args) => args.run(),
        Command::Opt(args) => args.run(),
        Command::Bounds(args) => args.run(),
        Command::Sample(args) => args.run(),
        Command::Completions(args) => args.run(),
    };
    reply::finish(result, cli.json)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_lists_every_command_once() {
        let program = Cli::command();
        let mut all: Vec<&str> = program.get_subcommands().map(clap::Command::get_name).collect();
        let mut listed = GROUPS.map(|(_, names)| names).concat();
        all.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, all);
    }
}
