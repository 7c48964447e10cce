//! A call of the library on a thread of its own. Python's thread stays free to handle signals.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{process, thread};

use jamsearch::{Observer, Ratio, Watch, binding};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::inputs::{Fallible, optional};

pyo3::create_exception!(
    jamsearch,
    Error,
    PyValueError,
    "Bad input, or a limit that was reached. Its text is the program's message."
);

/// As for `--threads`.
const MAX_THREADS: usize = 1024;

/// The keywords that say what a job may use.
#[derive(Default, FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Resources {
    time_limit: Option<String>,
    threads: Option<String>,
}

/// How a job has ended.
enum Outcome {
    Answered(Box<Answer>),
    Refused(String),
    Panicked,
}

/// What a job and Python tell each other.
#[derive(Default)]
struct Status {
    must_stop: AtomicBool,
    /// Whether the call has asked if it must stop. Until then it has no result to keep.
    is_listening: AtomicBool,
    progress: Mutex<Option<(usize, usize, String)>>,
    /// It stays here once read, since Ctrl-C may make Python drop its copy and ask again.
    outcome: Mutex<Option<Outcome>>,
    has_ended: Condvar,
}

impl Observer for Status {
    fn should_stop(&self) -> bool {
        // All threads ask all the time, and a store would make them fight for the cache line.
        if !self.is_listening.load(Relaxed) {
            self.is_listening.store(true, Relaxed);
        }
        self.must_stop.load(Relaxed)
    }

    fn progress(&self, done: usize, total: usize, best: &Ratio) {
        *lock(&self.progress) = Some((done, total, best.decimal_down(6)));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A call that is under way.
#[pyclass(frozen, module = "jamsearch._native")]
pub(crate) struct Job {
    status: Arc<Status>,
}

impl Job {
    pub(crate) fn start(
        resources: Resources,
        call: impl FnOnce(Watch<'_>) -> Fallible<Answer> + Send + 'static,
    ) -> PyResult<Self> {
        let status = Arc::new(Status::default());
        let shared = status.clone();
        let work = move || {
            let run = || {
                let time_limit = optional("time_limit", &resources.time_limit, binding::seconds)?;
                let threads = optional("threads", &resources.threads, thread_count)?;
                on_threads(threads, || call(Watch::new(&*shared, time_limit)))
            };
            let outcome = match catch_unwind(AssertUnwindSafe(run)) {
                Ok(Ok(answer)) => Outcome::Answered(Box::new(answer)),
                Ok(Err(cause)) => Outcome::Refused(cause.to_string()),
                Err(_) => Outcome::Panicked,
            };
            *lock(&shared.outcome) = Some(outcome);
            shared.has_ended.notify_all();
        };
        thread::Builder::new().spawn(work).map_err(|cause| Error::new_err(no_thread(cause)))?;
        Ok(Self { status })
    }
}

#[pymethods]
impl Job {
    /// The answer, or `None` if it does not come within this time.
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<Option<Answer>> {
        let Status { outcome, has_ended, .. } = &*self.status;
        let timeout = Duration::from_millis(milliseconds);
        py.detach(|| {
            drop(has_ended.wait_timeout_while(lock(outcome), timeout, |ended| ended.is_none()));
        });
        match &*lock(outcome) {
            None => Ok(None),
            Some(Outcome::Answered(answer)) => Ok(Some(Answer::clone(answer))),
            Some(Outcome::Refused(message)) => Err(Error::new_err(message.clone())),
            Some(Outcome::Panicked) => Err(PyRuntimeError::new_err(
                "jamsearch has failed; please report this call, and what standard error shows",
            )),
        }
    }

    /// Asks the call to stop, and tells whether it will soon answer with its best result.
    fn stop(&self) -> bool {
        self.status.must_stop.store(true, Relaxed);
        self.status.is_listening.load(Relaxed) || lock(&self.status.outcome).is_some()
    }

    /// The parts that are done, those that are known, and a ratio as a decimal.
    fn progress(&self) -> Option<(usize, usize, String)> {
        lock(&self.status.progress).clone()
    }
}

fn thread_count(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(count @ 1..=MAX_THREADS) => Ok(count),
        _ => Err(format!("expected a whole number from 1 to {MAX_THREADS}")),
    }
}

/// Runs `call` with rayon's global pool, as the program does, or else in a pool of its own.
fn on_threads(
    threads: Option<usize>,
    call: impl FnOnce() -> Fallible<Answer> + Send,
) -> Fallible<Answer> {
    if threads.is_none() && has_global_pool() {
        return call();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    pool.map_err(no_thread)?.install(call)
}

fn no_thread(cause: impl Display) -> String {
    format!("the system refused a thread: {cause}")
}

/// Starts the global pool if need be. A process that `multiprocessing` has forked inherits the pool
/// without its threads, and would wait for them for ever.
fn has_global_pool() -> bool {
    static OWNER: OnceLock<u32> = OnceLock::new();
    static HAS_STARTED: OnceLock<bool> = OnceLock::new();
    *OWNER.get_or_init(process::id) == process::id()
        && *HAS_STARTED.get_or_init(|| binding::start_threads().is_ok())
}
