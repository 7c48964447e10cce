//! Threads for whole searches. These wait for one another's trees, which rayon's own must never do.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::Error;

/// Works off a queue of at most `length` items, and keeps their order. After an error no further
/// item is begun.
pub(crate) fn map<T, U: Send>(
    queue: impl Iterator<Item = T> + Send,
    length: usize,
    work: impl Fn(T) -> Result<U, Error> + Sync,
) -> Result<Vec<U>, Error> {
    let (queue, failed) = (Mutex::new(queue.enumerate()), AtomicBool::new(false));
    let results = Mutex::new(Vec::new());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || {
        for (position, item) in std::iter::from_fn(next).take_while(|_| !failed.load(Relaxed)) {
            let result = work(item);
            failed.fetch_or(result.is_err(), Relaxed);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((position, result));
        }
    };
    let threads = rayon::current_num_threads().min(length);
    thread::scope(|scope| {
        let start = |number| {
            let spawned = thread::Builder::new().spawn_scoped(scope, worker);
            spawned.map(drop).map_err(|cause| Error::Thread(threads + number, cause))
        };
        let started = (1..=threads).try_for_each(start);
        failed.fetch_or(started.is_err(), Relaxed);
        started
    })?;
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}
