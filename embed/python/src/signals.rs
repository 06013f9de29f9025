//! Lets Ctrl-C end a call that has released the GIL.
//!
//! Python runs its signal handlers only when asked, and only on the main thread. So the calling
//! thread asks now and then, and keeps the handler's exception until the call has wound up.

use c4_engine::Stop;
use pyo3::prelude::*;
use std::{
    cell::Cell,
    sync::Arc,
    time::{Duration, Instant},
};

/// Taking the GIL can mean a wait of 5 ms, if another thread runs Python.
const ASK_EVERY: Duration = Duration::from_millis(100);

thread_local! {
    static ASKED_AT: Cell<Instant> = Cell::new(Instant::now());
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// For a loop that runs without the GIL: fails once a signal's handler has raised.
pub fn check() -> PyResult<()> {
    now_and_then(|_| Ok(()))
}

/// The same for the engine. It also calls `progress` with the nodes so far, which may raise too.
pub fn stop(progress: Option<Py<PyAny>>) -> Stop {
    Arc::new(move |nodes| {
        let report = |py: Python| match &progress {
            Some(progress) => progress.call1(py, (nodes,)).map(drop),
            None => Ok(()),
        };
        let keep = |raised| RAISED.set(Some(raised));
        now_and_then(report).map_err(keep).is_err()
    })
}

/// The exception that made [`stop`] end a call on this thread, if one did.
pub fn raised() -> Option<PyErr> {
    RAISED.take()
}

fn now_and_then(report: impl FnOnce(Python) -> PyResult<()>) -> PyResult<()> {
    if ASKED_AT.get().elapsed() < ASK_EVERY {
        return Ok(());
    }
    let asked = Python::try_attach(|py| py.check_signals().and_then(|()| report(py)));
    ASKED_AT.set(Instant::now());
    asked.unwrap_or(Ok(()))
}
