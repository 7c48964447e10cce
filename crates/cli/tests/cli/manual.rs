//! Runs the commands that the manual and `--help` show, so that they cannot go stale.

use std::fs;

use crate::{Scratch, files_under, root, run};

/// A scratch copy of the repository's data.
fn checkout() -> Scratch {
    let scratch = Scratch::new();
    let folders = ["configs", "results", "tests"].map(|folder| files_under(&root().join(folder)));
    for file in folders.concat() {
        let copy = scratch.path(file.strip_prefix(root()).unwrap().to_str().unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    scratch
}

/// Runs commands in order, and returns how many. Each must exit 0, or 1 if it ends in `# exits 1`.
fn run_all(scratch: &Scratch, page: &str, lines: &[&str]) -> usize {
    let programs = ["jamsearch ", "cargo run --release -- "];
    let commands: Vec<&str> = lines
        .iter()
        .filter_map(|line| programs.iter().find_map(|program| line.trim().strip_prefix(program)))
        .collect();
    for line in &commands {
        let (command, comment) = line.split_once('#').unwrap_or((line, ""));
        let (ran, expected) = (scratch.run(command), i32::from(comment.trim() == "exits 1"));
        assert_eq!(ran.code, expected, "{page}: {line}\n{}", ran.stderr);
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
        commands += run_all(
            &checkout(),
            &page.display().to_string(),
            &blocks.flat_map(str::lines).collect::<Vec<_>>(),
        );
    }
    assert!(commands > 20, "{commands}");
}

/// The anchor of each heading, as GitHub makes it.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect()
    };
    headings.map(anchor).collect()
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    for page in files_under(&root().join("docs")).into_iter().chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap_or_default();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor =
                || anchors(&fs::read_to_string(&target).unwrap()).contains(&anchor.into());
            assert!(
                target.exists() && (anchor.is_empty() || has_anchor()),
                "{}: {link}",
                page.display()
            );
        }
    }
}

#[test]
fn every_command_has_an_example_that_runs_in_an_empty_folder() {
    let mut waiting = vec![String::new()];
    while let Some(command) = waiting.pop() {
        let help = run(&format!("{command} --help")).stdout;
        // The lists of commands stand between the usage and the flags.
        let listed = help
            .lines()
            .skip_while(|line| !line.starts_with("Usage:"))
            .take_while(|line| !["Arguments:", "Options:"].contains(line));
        // A description that wraps goes on further to the right.
        let names: Vec<&str> = listed
            .filter(|line| line.starts_with("  ") && !line.starts_with("   "))
            .filter_map(|line| line.split_whitespace().next())
            .filter(|name| *name != "help")
            .collect();
        waiting.extend(names.iter().map(|name| format!("{command} {name}")));
        let examples: Vec<&str> =
            help.lines().skip_while(|line| !line.starts_with("Example")).collect();
        assert!(
            run_all(&Scratch::new(), &command, &examples) > 0 || !names.is_empty(),
            "{command} has no example"
        );
    }
}
