//! The open connections, and which of them has to go.
//!
//! An idle connection may stay for long, as a load balancer's must. So that such ones and slow downloads
//! cannot keep others out, the one that was answered longest ago gives way when all places are taken.

use crate::limits::{CLIENT_TIME, CONNECTIONS};
use std::{
    future::pending,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Instant,
};
use tokio::{task::JoinHandle, time::sleep};

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// No request has come yet.
    #[default]
    New,
    Answering,
    /// The last reply began then. The client may still be reading it.
    Answered(Instant),
}

/// What one connection is doing.
#[derive(Clone, Default)]
pub struct Activity(Arc<Mutex<State>>);

impl Activity {
    /// Awaits the reply to a request.
    pub async fn answer<T>(self, reply: impl Future<Output = T>) -> T {
        *self.state() = State::Answering;
        let reply = reply.await;
        *self.state() = State::Answered(Instant::now());
        reply
    }

    /// Ends if the first request does not come in time, and else never.
    async fn stays_silent(&self) {
        sleep(CLIENT_TIME).await;
        if *self.state() != State::New {
            pending().await
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct Places(Vec<(JoinHandle<()>, Activity)>);

impl Places {
    /// Whether there is a place for another connection. If need be, one is closed for it.
    pub fn make_room(&mut self) -> bool {
        if self.0.len() == CONNECTIONS {
            self.0.retain(|(task, _)| !task.is_finished());
        }
        if self.0.len() == CONNECTIONS
            && let Some(stalest) = self.stalest()
        {
            self.0.swap_remove(stalest).0.abort();
        }
        self.0.len() < CONNECTIONS
    }

    /// Runs a connection in the place that has been made. If it fails, that is the client's concern.
    pub fn spawn(&mut self, connection: impl Future + Send + 'static, activity: Activity) {
        let watched = activity.clone();
        let task = tokio::spawn(async move {
            tokio::select! {
                _ = connection => {}
                () = watched.stays_silent() => {}
            }
        });
        self.0.push((task, activity));
    }

    /// The connection that was answered longest ago, if it has had its time.
    fn stalest(&self) -> Option<usize> {
        let answered =
            (0..)
                .zip(&self.0)
                .filter_map(|(index, (_, activity))| match *activity.state() {
                    State::Answered(then) => Some((then, index)),
                    _ => None,
                });
        let (then, index) = answered.min()?;
        (then.elapsed() >= CLIENT_TIME).then_some(index)
    }
}
