//! Accepts connections within the limits, and ends in good order on a signal.

use crate::{
    limits::{CLIENT_TIME, CONNECTIONS, HEAD_BYTES, IDLE_TIME},
    places::{Activity, Places},
};
use axum::Router;
use hyper::{
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
    service::TowerToHyperService,
};
use std::{io, net::ToSocketAddrs, sync::Arc, time::Duration};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::Semaphore,
    time::{sleep, timeout},
};
use tokio_io_timeout::TimeoutStream;

/// The connections past the limit that may be being turned away. Further ones are closed unanswered.
const MOST_TURNED_AWAY: usize = 128;

/// The pause after a failure to accept, as when no descriptor is free, and the longest that turning a
/// connection away may take.
const PAUSE: Duration = Duration::from_millis(200);

pub fn listen(address: impl ToSocketAddrs) -> io::Result<TcpListener> {
    let listener = std::net::TcpListener::bind(address)?;
    listener.set_nonblocking(true)?;
    TcpListener::from_std(listener)
}

/// SIGTERM and Ctrl-C.
#[derive(Debug)]
pub struct StopSignals {
    #[cfg(unix)]
    both: [tokio::signal::unix::Signal; 2],
}

impl StopSignals {
    pub fn new() -> io::Result<Self> {
        #[cfg(unix)]
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self {
            #[cfg(unix)]
            both: [
                signal(SignalKind::terminate())?,
                signal(SignalKind::interrupt())?,
            ],
        })
    }

    #[cfg(unix)]
    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.both;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }

    #[cfg(not(unix))]
    async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    }
}

pub async fn serve(listener: TcpListener, router: Router, mut signals: StopSignals) {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(IDLE_TIME)
        .max_buf_size(HEAD_BYTES);
    let mut places = Places::default();
    let doors = Arc::new(Semaphore::new(MOST_TURNED_AWAY));
    let graceful = GracefulShutdown::new();
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = signals.next() => break,
        };
        let Ok((stream, _)) = accepted else {
            sleep(PAUSE).await;
            continue;
        };
        if places.make_room() {
            // Without this, a short reply may wait for the last one's acknowledgement.
            let _ = stream.set_nodelay(true);
            let mut stream = TimeoutStream::new(stream);
            stream.set_write_timeout(Some(CLIENT_TIME));
            let activity = Activity::default();
            let (routes, noted) = (TowerToHyperService::new(router.clone()), activity.clone());
            let service = service_fn(move |request| noted.clone().answer(routes.call(request)));
            let connection = http.serve_connection(TokioIo::new(Box::pin(stream)), service);
            places.spawn(graceful.watch(connection), activity);
        } else if let Ok(door) = doors.clone().try_acquire_owned() {
            tokio::spawn(
                async move { (timeout(PAUSE, turn_away(stream)).await.is_ok(), drop(door)) },
            );
        }
    }
    drop(listener);
    tokio::select! {
        () = graceful.shutdown() => {}
        () = signals.next() => {}
    }
}

async fn turn_away(mut stream: TcpStream) -> io::Result<()> {
    let body =
        format!(r#"{{"error":"the server has {CONNECTIONS} connections, its most; try again"}}"#);
    let reply = format!(
        "HTTP/1.1 503 Service Unavailable\r\ncontent-type: application/json\r\nretry-after: 1\r\n\
         cache-control: no-store\r\n\
         access-control-allow-origin: *\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    );
    stream.write_all(reply.as_bytes()).await?;
    stream.shutdown().await?;
    // Closing with the request unread would reset the connection, and could lose the reply.
    while stream.read(&mut [0; 1024]).await? > 0 {}
    Ok(())
}
