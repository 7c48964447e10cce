//! The extension module `jamsearch._native`, on which the Python package in `python/` is built.
//!
//! | word | meaning |
//! | --- | --- |
//! | request | a call's keywords as a dict, each value written as its flag takes it: `{"speed": "5/2", …}` |
//! | job | one call of the library on a thread of its own, which never holds the GIL |
//! | answer | a result as texts: its report, its JSON, its certificates and its pictures |
//!
//! The modules, in working order:
//!
//! 1. `inputs` reads a request's files, policies and numbers with the program's own readers.
//! 2. `job` starts a call. Python waits for it, shows its progress, and stops it at Ctrl-C.
//! 3. `calls` has the request of each function, and calls the library.
//! 4. `answer` writes the result out.
//!
//! `python/jamsearch/_native.pyi` gives the module's types.

#![cfg(feature = "python")]

mod answer;
mod calls;
mod inputs;
mod job;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::panic::catch_unwind;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::calls::{check, optimum, prove, search, simulate, sweep};
    #[pymodule_export]
    use crate::job::{Error, Job};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// What a Rust program exits with after a panic. Python's 1 would say that a claim does not hold.
    const PANICKED: u8 = 101;

    /// Runs the whole program, and returns its exit code.
    #[pyfunction]
    fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| catch_unwind(|| jamsearch::run_program(arguments)).unwrap_or(PANICKED))
    }

    /// Names this module's file, so that a sweep resumes only with the same build.
    #[pyfunction]
    fn identify_program(file: PathBuf) {
        jamsearch_sweep::identify_program(&file);
    }
}
