//! Signals, Slurm, and the spinner.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::{Ran, Scratch, root};

/// This takes minutes, and its first point a fraction of a second.
const LONG_SWEEP: &str = "sweep --speeds 1:2:0.0002 --threads 1 --out . --json";

fn start(scratch: &Scratch, script: &str) -> Child {
    scratch.shell_command(script).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn wait_until(child: &mut Child, is_ready: impl Fn(u32) -> bool) {
    while !is_ready(child.id()) {
        assert!(child.try_wait().unwrap().is_none(), "the program has ended");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn certificates(scratch: &Scratch) -> usize {
    scratch.path("certificates").read_dir().map_or(0, Iterator::count)
}

#[test]
fn a_signal_saves_a_sweep_and_shows_in_the_exit_code() {
    for (signal, code) in [("TERM", 143), ("HUP", 129), ("INT", 0)] {
        let scratch = Scratch::new();
        // The tests themselves may run under `nohup`.
        let mut child = start(&scratch, &format!("exec env --default-signal \"$0\" {LONG_SWEEP}"));
        wait_until(&mut child, |_| certificates(&scratch) > 0);
        send(signal, &child);
        let ran = Ran::from(child.wait_with_output().unwrap());
        let report = ran.json();
        assert_eq!((ran.code, report["stop"].as_str()), (code, Some("interrupted")));
        assert_eq!(
            (&report["finished"], &report["total"]),
            (&certificates(&scratch).into(), &5001.into())
        );
    }
}

#[test]
fn two_sigterms_still_let_a_search_report() {
    let scratch = Scratch::new();
    let mut child = start(&scratch, "exec \"$0\" threshold --policy laf --effort high --json");
    let catches_sigterm = |id| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & (1 << 14) != 0
    };
    wait_until(&mut child, catches_sigterm);
    send("TERM", &child);
    send("TERM", &child);
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.code, ran.json()["stop"].as_str()), (143, Some("interrupted")));
}

#[test]
fn under_nohup_a_sweep_outlives_its_terminal() {
    let scratch = Scratch::new();
    let mut child = start(&scratch, &format!("exec nohup \"$0\" {LONG_SWEEP}"));
    wait_until(&mut child, |_| certificates(&scratch) > 0);
    send("HUP", &child);
    let then = certificates(&scratch);
    wait_until(&mut child, |_| certificates(&scratch) > then + 2);
    send("INT", &child);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}

#[test]
fn the_slurm_script_gives_each_task_of_any_array_its_own_shard() {
    let script = root().join("scripts/sweep.slurm");
    for (first, last, step) in [(0, 7, 1), (1, 8, 1), (10, 17, 1), (1, 15, 2)] {
        let shard = |task: usize| {
            let numbers = [("ID", task), ("MIN", first), ("MAX", last), ("STEP", step)];
            let variables =
                numbers.map(|(name, n)| (format!("SLURM_ARRAY_TASK_{name}"), n.to_string()));
            let mut bash = Command::new("bash");
            bash.arg(&script).args(["config", "out"]).env("JAMSEARCH", "echo").envs(variables);
            Ran::from(bash.output().unwrap()).stdout.split_whitespace().last().unwrap().to_owned()
        };
        let shards: BTreeSet<String> = (first..=last).step_by(step).map(shard).collect();
        assert_eq!(shards, (1..=8).map(|index| format!("{index}/8")).collect());
    }
}

#[test]
fn any_command_that_takes_long_shows_movement_on_a_terminal() {
    let scratch = Scratch::new();
    if scratch.shell("command -v script").code != 0 {
        return eprintln!("skipped: this needs util-linux's `script` for a terminal");
    }
    // The input comes only once the terminal has shown that a second has passed.
    let input = "for i in \\$(seq 300); do grep -q ' 1s' shown && break; sleep 0.1; done";
    scratch.shell(&format!("TERM=xterm script -qfc \"({input}) | '$0' check -\" shown"));
    assert!(scratch.read("shown").contains(" 1s"), "{}", scratch.read("shown"));
}
