//! Replies in JSON, and the reply to a request that gets no answer.

use axum::{
    http::{HeaderName, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use c4_engine::Error;
use c4_records::printable;
use serde::Serialize;
use serde_json::{Value, json};
use std::{
    fmt::Display,
    io::{self, Write},
};
use utoipa::ToSchema;

pub const JSON: &str = "application/json";
pub const JSON_LINES: &str = "application/x-ndjson";

/// For a reply that may be another a moment later.
pub const NO_STORE: [(HeaderName, &str); 1] = [(header::CACHE_CONTROL, "no-store")];

/// A value on one line. It is safe to show in a terminal, though it may quote the request.
pub fn reply(value: &Value) -> Response {
    let kind = [(header::CONTENT_TYPE, HeaderValue::from_static(JSON))];
    (kind, printable(&value.to_string()).into_owned()).into_response()
}

/// Tells the operator of a failure.
pub fn log(cause: impl Display) {
    // Quoted, so that no text in it can pass for another line of the log.
    let _ = writeln!(io::stderr(), "error: {:?}", cause.to_string());
}

/// Why a request gets no answer.
#[derive(Debug, Serialize, ToSchema)]
pub struct Refusal {
    #[serde(skip)]
    pub status: StatusCode,
    #[serde(rename = "error")]
    message: String,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Display) -> Self {
        Self {
            status,
            message: message.to_string(),
        }
    }

    pub fn bad_request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn busy(message: impl Display) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    /// A failure of the server's own. The cause may name its files, so only the log gets that.
    pub fn failure(cause: impl Display) -> Self {
        log(cause);
        let message = "the server has failed; its operator finds the cause in its log";
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, message)
    }

    /// The same, where a table is at fault.
    pub fn bad_table(cause: impl Display) -> Self {
        let message = "a table is damaged, or has changed since the server started; its operator \
                       must restart it on a sound one, and finds the file's name in its log";
        Self {
            message: message.to_owned(),
            ..Self::failure(cause)
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::OutOfTime => Self::new(
                StatusCode::GATEWAY_TIMEOUT,
                "the search ran out of time; /v1/probe gives what is proven by then",
            ),
            Error::GameOver | Error::Move { .. } => Self::bad_request(error),
            Error::Damaged { .. } => Self::bad_table(error),
            _ => Self::failure(error),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let body = reply(&json!(self));
        let mut response = (self.status, NO_STORE, body).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            (response.headers_mut()).insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}
