//! Threads for whole searches. These wait for one another's trees, which rayon's own must never do.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{io, thread};

use rayon::ThreadPoolBuilder;

use crate::error::Error;

/// Works off a queue of at most `length` items, and keeps their order. After an error no further
/// item is begun.
pub(crate) fn map<T, U: Send>(
    queue: impl Iterator<Item = T> + Send,
    length: usize,
    work: impl Fn(T) -> Result<U, Error> + Sync,
) -> Result<Vec<U>, Error> {
    let queue = Mutex::new(queue.enumerate());
    let failed = AtomicBool::new(false);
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
    // A caller that has a pool of its own wants no more threads than that, and none of the global
    // pool's, which a forked process lacks. So each worker gets its share of them as a pool.
    let has_own_pool = rayon::current_thread_index().is_some();
    let share = rayon::current_num_threads() / threads.max(1);
    thread::scope(|scope| {
        let start = |number| {
            let refused = |cause| Error::Thread(threads + number, cause);
            let pool = has_own_pool.then(|| ThreadPoolBuilder::new().num_threads(share).build());
            let pool = pool.transpose().map_err(|cause| refused(io::Error::other(cause)))?;
            let run = move || match pool {
                Some(pool) => pool.install(worker),
                None => worker(),
            };
            thread::Builder::new().spawn_scoped(scope, run).map(drop).map_err(refused)
        };
        let started = (1..=threads).try_for_each(start);
        failed.fetch_or(started.is_err(), Relaxed);
        started
    })?;
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_by_key(|(position, _)| *position);
    results.into_iter().map(|(_, result)| result).collect()
}
