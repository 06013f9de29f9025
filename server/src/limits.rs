//! The limits on what a client may send and how long it may take. `docs/server.md` states them.

use std::time::Duration;

/// The most bytes in a request's path and query.
pub const ADDRESS_BYTES: usize = 4096;

/// The most bytes of a request's line and headers.
pub const HEAD_BYTES: usize = 32 << 10;

/// The most bytes in the body of one question, and in a line of a batch.
pub const BODY_BYTES: usize = 16 << 10;

/// The most bytes and lines in the body of a batch.
pub const BATCH_BYTES: usize = 256 << 10;
pub const BATCH_LINES: usize = 1000;

/// The most steps of a search for a game that reaches a grid. It runs outside the pool, so it must be short.
pub const GRID_STEPS: u64 = 1 << 13;

/// The most connections that are open at a time. It leaves room under the usual limit of 1,024 files.
pub const CONNECTIONS: usize = 512;

/// The longest that a client may take for its first request's headers or for a body, or leave a reply
/// unread. If all places are taken, it is also the longest that a connection keeps one after an answer.
pub const CLIENT_TIME: Duration = Duration::from_secs(10);

/// The longest from the end of a reply to the end of the next request's headers.
pub const IDLE_TIME: Duration = Duration::from_secs(75);

// A load balancer keeps an idle connection for 60 s, and fails a request if the server closes it first.
const _: () = assert!(IDLE_TIME.as_secs() > 60);
