//! The request to end a search early, which every long loop asks for.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use jamsearch_search::Observer;

/// An observer's request to stop. Once seen it stays, so that all threads wind down together.
pub(crate) struct Stop<'a> {
    observer: &'a dyn Observer,
    seen: AtomicBool,
}

impl<'a> Stop<'a> {
    pub(crate) fn new(observer: &'a dyn Observer) -> Self {
        Self { observer, seen: AtomicBool::new(false) }
    }

    /// Whether to return the best result so far.
    pub(crate) fn is_due(&self) -> bool {
        if !self.was_seen() && self.observer.should_stop() {
            self.seen.store(true, Relaxed);
        }
        self.was_seen()
    }

    /// Whether some loop has been cut short.
    pub(crate) fn was_seen(&self) -> bool {
        self.seen.load(Relaxed)
    }
}
