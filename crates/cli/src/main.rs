//! The `jamsearch` program. It parses arguments, reserves files and words reports; the searches and
//! the checks are the libraries'.

mod args;
mod commands;
mod inputs;
mod optimum;
mod outputs;
mod progress;
mod reply;
mod report;
mod saving;
mod searching;
mod stop;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Find and prove lower bounds for online packet scheduling under jamming.
///
/// Exit codes: 0 if done or the claim holds, 1 if the claim does not hold, 2 for bad input or usage.
#[derive(Parser)]
#[command(name = "jamsearch", version)]
struct Cli {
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

fn main() -> ExitCode {
    let cli = Cli::parse();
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
