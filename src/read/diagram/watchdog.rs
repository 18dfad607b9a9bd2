//! The last guard against a layout that fails or does not end.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::sketch::Failure;

/// Real diagrams take a second or two at most, but a busy machine must not change the pages.
pub(super) const PATIENCE: Duration = Duration::from_secs(120);
/// The layouts recurse along the paths of a graph.
const STACK_BYTES: usize = 64 << 20;

/// Runs each layout on a thread of its own, which it can abandon. The limits on the size of a
/// diagram should make that needless, but nothing proves that of other people's algorithms.
#[derive(Default)]
pub(super) struct Watchdog {
    /// Set at the first layout that overruns, so that a manuscript cannot have one after another.
    has_given_up: AtomicBool,
}

impl Watchdog {
    pub fn run<T: Send + 'static>(
        &self,
        layout: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        if self.has_given_up.load(Ordering::Relaxed) {
            return Err(Failure::new("another diagram took too long"));
        }
        let (sender, receiver) = channel();
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || sender.send(layout()).is_ok())
            .map_err(|error| Failure::new(error.to_string()))?;
        receiver.recv_timeout(PATIENCE).unwrap_or_else(|error| match error {
            RecvTimeoutError::Disconnected => Err(Failure::new("its layout failed")),
            RecvTimeoutError::Timeout => {
                self.has_given_up.store(true, Ordering::Relaxed);
                Err(Failure::new(format!("it takes longer than the limit of {} seconds", PATIENCE.as_secs())))
            }
        })
    }
}
