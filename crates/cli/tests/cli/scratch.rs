//! An empty folder in which to run the program, as someone would who has only installed it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::{Ran, files_under, root};

const PROGRAM: &str = env!("CARGO_BIN_EXE_jamsearch");

/// Slow commands that several tests run, and that read no file. Each is run once, in an empty folder.
const SHARED: [&str; 2] = ["sweep", "search --speed 2.5 --simplest 0.15 --out small.json"];

/// What a shared command printed, and the name and text of each file that it wrote.
type Outcome = (Ran, Vec<(String, String)>);

pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Copies a text file from the repository.
    pub(crate) fn copy(&self, from: impl AsRef<Path>, name: &str) {
        self.write(name, &fs::read_to_string(root().join(from)).unwrap());
    }

    /// Every file in the folder and below it.
    pub(crate) fn names(&self) -> Vec<String> {
        let name = |file: PathBuf| file.strip_prefix(&self.0).unwrap().display().to_string();
        files_under(self.0.path()).into_iter().map(name).collect()
    }

    /// Runs the program, with arguments split at spaces.
    pub(crate) fn run(&self, arguments: &str) -> Ran {
        static OUTCOMES: [OnceLock<Outcome>; SHARED.len()] = [const { OnceLock::new() }; _];
        let Some(place) = SHARED.iter().position(|shared| *shared == arguments.trim()) else {
            return self.run_here(arguments);
        };
        let (ran, files) = OUTCOMES[place].get_or_init(|| {
            let empty = Self::new();
            let ran = empty.run_here(arguments);
            (ran, empty.names().into_iter().map(|name| (name.clone(), empty.read(&name))).collect())
        });
        for (name, text) in files {
            self.write(name, text);
        }
        ran.clone()
    }

    fn run_here(&self, arguments: &str) -> Ran {
        let mut program = Command::new(PROGRAM);
        program.current_dir(&self.0).args(arguments.split_whitespace()).output().unwrap().into()
    }

    #[track_caller]
    pub(crate) fn ok(&self, arguments: &str) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.code, 0, "{arguments}\n{}{}", ran.stdout, ran.stderr);
        ran
    }

    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &str, cause: &str) {
        let ran = self.run(arguments);
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{arguments}\n{}", ran.stderr);
    }

    /// A shell script, in which `$0` is the program.
    #[cfg(unix)]
    pub(crate) fn shell_command(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.current_dir(&self.0).args(["-c", script, PROGRAM]);
        shell
    }

    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Ran {
        self.shell_command(script).output().unwrap().into()
    }
}
