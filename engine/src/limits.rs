//! What ends a question before it has its answer.

use std::{
    fmt,
    sync::Arc,
    time::{Duration, Instant},
};

/// Is told the nodes of a question so far, many times a second and on the thread that asked it. It returns
/// true to end the question with [`Error::Stopped`](crate::Error::Stopped).
pub type Stop = Arc<dyn Fn(u64) -> bool + Send + Sync>;

/// The limits of a question; by default there are none. A [`Duration`] converts to a limit on the time.
#[derive(Clone, Default)]
pub struct Limits {
    /// The most nodes of a search. It then has one thread, so that every run gets equally far.
    pub nodes: Option<u64>,
    /// The longest that it may take.
    pub time: Option<Duration>,
    /// Follows it, and may stop it.
    pub stop: Option<Stop>,
}

impl Limits {
    /// A limit on the nodes alone. With 0, only the rules and the tables answer.
    pub fn nodes(nodes: u64) -> Self {
        Self {
            nodes: Some(nodes),
            ..Self::default()
        }
    }

    /// These limits, and those of `others` where these have none.
    pub(crate) fn or(self, others: &Self) -> Self {
        Self {
            nodes: self.nodes.or(others.nodes),
            time: self.time.or(others.time),
            stop: self.stop.or_else(|| others.stop.clone()),
        }
    }

    /// The moment at which the time is up if it begins now, unless that is too far off to tell.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.time.and_then(|time| Instant::now().checked_add(time))
    }
}

/// The time until a deadline, if there is one.
pub fn time_left(deadline: Option<Instant>) -> Option<Duration> {
    deadline.map(|end| end.saturating_duration_since(Instant::now()))
}

impl From<Option<Duration>> for Limits {
    fn from(time: Option<Duration>) -> Self {
        Self {
            time,
            ..Self::default()
        }
    }
}

impl From<Duration> for Limits {
    fn from(time: Duration) -> Self {
        Some(time).into()
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("nodes", &self.nodes)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}
