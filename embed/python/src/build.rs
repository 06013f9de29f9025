//! Builds a table without the GIL. An exception from a signal or from the progress callback stops
//! the build at a checkpoint, and is raised once that is written.

use crate::{errors::from_builder, position::Board};
use c4_builder::{Layout, Options, Progress};
use c4_engine::Values;
use pyo3::prelude::*;
use std::{
    num::NonZeroUsize,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

/// The keys of the dictionary of settings.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    exact: bool,
    small: bool,
    threads: Option<NonZeroUsize>,
    memory: Option<u64>,
    replace: bool,
    restart: bool,
}

/// Calls `report(stage, ply, done)` as the build goes.
#[pyfunction]
pub fn build(
    py: Python,
    board: &Board,
    path: PathBuf,
    settings: Settings,
    report: Py<PyAny>,
) -> PyResult<()> {
    let stop = Arc::new(AtomicBool::new(false));
    let mut options = Options::new(board.narrow("a table")?);
    if settings.exact {
        options.values = Values::Scores;
    }
    if settings.small {
        options.layout = Layout::Small;
    }
    options.threads = settings.threads.unwrap_or(options.threads);
    options.memory = settings.memory;
    options.replace = settings.replace;
    options.restart = settings.restart;
    options.stop = Some(stop.clone());

    let mut raised = None;
    let progress = |progress| {
        let news = match progress {
            _ if raised.is_some() => return,
            Progress::Working { ply, done } => ("working", Some(ply), Some(done)),
            Progress::Resumed { ply } => ("resumed", Some(ply), None),
            Progress::Restarted(_) => ("restarted", None, None),
            _ => return,
        };
        let tell = |py: Python| {
            py.check_signals()
                .and_then(|()| report.call1(py, news))
                .err()
        };
        raised = Python::try_attach(tell).flatten();
        stop.store(raised.is_some(), Relaxed);
    };
    let built = py.detach(|| c4_builder::build(&options, &path, progress));
    match raised {
        Some(exception) => Err(exception),
        None => built.map(drop).map_err(from_builder),
    }
}
