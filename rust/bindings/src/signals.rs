//! Lets Ctrl-C stop a long call that runs without the GIL.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const BETWEEN_CHECKS: Duration = Duration::from_millis(20);

/// Runs work that asks now and then whether to go on. If the answer was no, its result is dropped.
pub fn polling<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut dyn FnMut() -> bool) -> T + Send,
) -> PyResult<T> {
    py.detach(|| {
        let (mut checked, mut signal, mut is_first) = (None, Ok(()), true);
        let result = work(&mut || {
            // Most calls ask only once, and should not pay for a look at the clock.
            if !std::mem::take(&mut is_first)
                && signal.is_ok()
                && checked.get_or_insert_with(Instant::now).elapsed() >= BETWEEN_CHECKS
            {
                (signal, checked) = (Python::attach(|py| py.check_signals()), None);
            }
            signal.is_ok()
        });
        signal.map(|()| result)
    })
}

/// Runs work that cannot be stopped, but takes seconds at most, on a thread of its own. On Ctrl-C
/// the thread is left to finish unheard.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let slot = Arc::new(Mutex::new(None));
    let theirs = Arc::clone(&slot);
    wait_for(py, Box::new(move || _ = theirs.lock().map(|mut slot| *slot = Some(work()))))?;
    let result = slot.lock().ok().and_then(|mut slot| slot.take());
    result.ok_or_else(|| PyRuntimeError::new_err("the engine gave no result"))
}

/// Apart from its caller, so that it is compiled once and not for every type of result.
fn wait_for(py: Python<'_>, work: Box<dyn FnOnce() + Send>) -> PyResult<()> {
    let (sender, done) = channel();
    std::thread::Builder::new().spawn(move || {
        work();
        sender.send(()).ok();
    })?;
    py.detach(move || {
        while done.recv_timeout(BETWEEN_CHECKS) == Err(RecvTimeoutError::Timeout) {
            Python::attach(|py| py.check_signals())?;
        }
        Ok(())
    })
}
