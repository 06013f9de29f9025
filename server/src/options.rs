//! The settings of a server, and why one may not start.

use std::{io, num::NonZeroUsize, path::PathBuf, time::Duration};

/// The settings of a server. Under a cap on memory, it uses as much of the searches and their memory as fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The tables, of any boards. Those of one board add up, and the board of the first is the default.
    /// With none, the table is the one that [`Tablebase::find`](c4_engine::Tablebase::find) gives.
    pub tables: Vec<PathBuf>,
    /// The folder of the web page. It is served with the `tables`.
    pub site: Option<PathBuf>,
    /// The most time for a request, its wait for a search included; 10 seconds by default.
    pub time: Duration,
    /// The searches that run at a time; by default one for each core.
    pub searches: NonZeroUsize,
    /// The searches that may wait for their turn; 64 by default.
    pub queue: usize,
    /// The most bytes of memory for each running search.
    pub memory: u64,
    /// The score of a full column in the answers of `/solve`; 100 by default.
    pub full_column: i32,
}

impl Default for Options {
    fn default() -> Self {
        let engine = c4_engine::Options::default();
        Self {
            tables: Vec::new(),
            site: None,
            time: Duration::from_secs(10),
            searches: engine.threads,
            queue: 64,
            memory: engine.memory,
            full_column: 100,
        }
    }
}

/// Why a server cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A table cannot be opened, or a search cannot have its memory.
    #[error(transparent)]
    Engine(#[from] c4_engine::Error),
    /// The page cannot be read.
    #[error("cannot read {}: {cause}; name the folder that `embed/web/build` makes", path.display())]
    Site {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Two files of the site would have one address.
    #[error("two files would be served as {0}; rename one of the tables")]
    SameName(String),
    /// The system refused the address.
    #[error("cannot listen: {0}; choose another host or port")]
    Listen(io::Error),
}
