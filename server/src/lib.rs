//! Perfect Connect Four over HTTP: the `/solve` route of gamesolver.org, and the JSON of `c4-cli`.
//!
//! ```no_run
//! let mut options = c4_server::Options::default();
//! options.tables.push("7x6.c4t".into());
//! let server = c4_server::Server::bind("127.0.0.1:8004", options)?;
//! println!("http://{}", server.address());
//! server.run();
//! # Ok::<(), c4_server::Error>(())
//! ```
//!
//! `docs/server.md` has the routes and the limits. There is no authentication.

#![forbid(unsafe_code)]

// A request passes from the last of these modules to the first:
//
// - `limits`, `refusal`, `options`
// - `table_file` reads a table's bytes, and `download` sends a file
// - `queue` runs the searches, and `oracle` chooses between those and a look-up; `site` has the files
// - `request` reads the parameters, and `question` knows what each route asks
// - `openapi` describes the `routes`; `places` and `connections`
mod connections;
mod download;
mod limits;
mod openapi;
mod options;
mod oracle;
mod places;
mod question;
mod queue;
mod refusal;
mod request;
mod routes;
mod site;
mod table_file;

pub use options::{Error, Options};

use axum::Router;
use c4_machine::Room;
use connections::StopSignals;
use std::net::{SocketAddr, ToSocketAddrs};
use tokio::{
    net::TcpListener,
    runtime::{Builder, Runtime},
};

/// The threads that are left for reading files while all searches run.
const FILE_THREADS: usize = 4;

/// A server that has its tables and its port, and has not begun to answer.
#[derive(Debug)]
pub struct Server {
    router: Router,
    address: SocketAddr,
    listener: TcpListener,
    signals: StopSignals,
    runtime: Runtime,
}

impl Server {
    /// Opens the tables, and listens on `address`. Port 0 takes any free one.
    ///
    /// From here on, SIGTERM and Ctrl-C no longer end the process: they end [`run`](Self::run).
    pub fn bind(address: impl ToSocketAddrs, options: Options) -> Result<Self, Error> {
        let router = routes::router(&options)?;
        let cores = c4_engine::Options::default().threads;
        let runtime = Builder::new_multi_thread()
            .worker_threads(Room::now().threads(cores).get())
            .max_blocking_threads(Room::now().threads(options.searches).get() + FILE_THREADS)
            .enable_all()
            .build()
            .map_err(Error::Listen)?;
        let listen = || {
            let _context = runtime.enter();
            let listener = connections::listen(address)?;
            Ok((listener.local_addr()?, listener, StopSignals::new()?))
        };
        let (address, listener, signals) = listen().map_err(Error::Listen)?;
        Ok(Self {
            router,
            address,
            listener,
            signals,
            runtime,
        })
    }

    /// The address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Answers until SIGTERM or Ctrl-C, and then finishes the requests in hand. A second signal does not
    /// wait for those. Failures of the server's own are written to stderr.
    pub fn run(self) {
        (self.runtime).block_on(connections::serve(self.listener, self.router, self.signals));
    }
}
