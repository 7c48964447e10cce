//! Runs the commands that the manual and `--help` show, so that they cannot go stale.

use std::fs;
use std::process::Command;

use crate::{files_under, root, run};

/// Runs commands in order in a scratch copy of the repository's data, and returns how many. Each
/// must exit 0, or 1 if it ends in `# exits 1`.
fn run_all(page: &str, lines: &[&str]) -> usize {
    let scratch = tempfile::tempdir().unwrap();
    for file in ["configs", "results", "tests"]
        .into_iter()
        .flat_map(|folder| files_under(&root().join(folder)))
    {
        let copy = scratch.path().join(file.strip_prefix(root()).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    let programs = ["jamsearch ", "cargo run --release -- "];
    let commands: Vec<&str> = lines
        .iter()
        .filter_map(|line| programs.iter().find_map(|program| line.trim().strip_prefix(program)))
        .collect();
    for line in &commands {
        let (command, comment) = line.split_once('#').unwrap_or((line, ""));
        let mut program = Command::new(env!("CARGO_BIN_EXE_jamsearch"));
        let output =
            program.current_dir(&scratch).args(command.split_whitespace()).output().unwrap();
        let expected = i32::from(comment.trim() == "exits 1");
        assert_eq!(
            output.status.code(),
            Some(expected),
            "{page}: {line}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
    commands.len()
}

#[test]
fn the_commands_in_the_manual_run() {
    let mut pages = files_under(&root().join("docs"));
    pages.push(root().join("README.md"));
    let mut commands = 0;
    for page in pages.iter().filter(|page| page.extension().is_some_and(|e| e == "md")) {
        let text = fs::read_to_string(page).unwrap();
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        commands +=
            run_all(&page.display().to_string(), &blocks.flat_map(str::lines).collect::<Vec<_>>());
    }
    assert!(commands > 20, "{commands}");
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    for page in files_under(&root().join("docs")).into_iter().chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap_or_default();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_command_has_an_example_that_runs() {
    let mut waiting = vec![String::new()];
    while let Some(command) = waiting.pop() {
        let help = run(&format!("{command} --help")).stdout;
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        let names: Vec<&str> = listed
            .filter_map(|line| line.split_whitespace().next())
            .filter(|name| *name != "help")
            .collect();
        waiting.extend(names.iter().map(|name| format!("{command} {name}")));
        let examples: Vec<&str> =
            help.lines().skip_while(|line| !line.starts_with("Example")).collect();
        assert!(run_all(&command, &examples) > 0 || !names.is_empty(), "{command} has no example");
    }
}
