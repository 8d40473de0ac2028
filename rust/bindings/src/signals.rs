//! Lets Ctrl-C stop a long call that runs without the GIL.

use std::sync::mpsc::{RecvTimeoutError, channel};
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
        let (mut checked, mut signal) = (Instant::now(), Ok(()));
        let result = work(&mut || {
            if signal.is_ok() && checked.elapsed() >= BETWEEN_CHECKS {
                (signal, checked) = (Python::attach(|py| py.check_signals()), Instant::now());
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
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || sender.send(work()).ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(BETWEEN_CHECKS) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(_) => return Err(PyRuntimeError::new_err("the engine gave no result")),
            }
        }
    })
}
