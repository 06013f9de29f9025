//! Lets Ctrl-C end a call that has released the GIL.
//!
//! Python runs its signal handlers only when asked, and only on the main thread. So the calling
//! thread asks now and then, and keeps the handler's exception until the call has wound up.

use pyo3::{exceptions::PyKeyboardInterrupt, prelude::*};
use std::{
    cell::Cell,
    sync::Arc,
    time::{Duration, Instant},
};

/// Taking the GIL can mean a wait of 5 ms, if another thread runs Python.
const ASK_EVERY: Duration = Duration::from_millis(100);

thread_local! {
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// A watcher for the engine: it returns false once a handler has raised.
pub fn watcher() -> impl FnMut(u64) -> bool + Send {
    watcher_with(None)
}

/// The same, but it also calls `progress` with the nodes so far, and stops if that raises.
pub fn watcher_with(progress: Option<Arc<Py<PyAny>>>) -> impl FnMut(u64) -> bool + Send {
    let mut asked_at = Instant::now();
    move |nodes| {
        if asked_at.elapsed() < ASK_EVERY {
            return true;
        }
        let ask = |py: Python| {
            py.check_signals()?;
            progress
                .iter()
                .try_for_each(|call| call.call1(py, (nodes,)).map(drop))
        };
        let raised = Python::try_attach(|py| ask(py).err()).flatten();
        asked_at = Instant::now();
        let goes_on = raised.is_none();
        RAISED.set(raised);
        goes_on
    }
}

/// The exception that made a watcher on this thread return false, if one did.
pub fn raised() -> Option<PyErr> {
    RAISED.take()
}

/// That exception, for a call that has been stopped.
pub fn take() -> PyErr {
    raised().unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))
}
