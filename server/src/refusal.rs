//! Replies in JSON, and the reply to a request that gets no answer.

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use c4_engine::Error;
use serde_json::{Value, json};
use std::{
    fmt::Display,
    io::{self, Write},
};

pub const JSON: &str = "application/json";

/// A value on one line.
pub fn reply(value: &Value) -> Response {
    let kind = [(header::CONTENT_TYPE, HeaderValue::from_static(JSON))];
    (kind, serde_json::to_vec(value).unwrap_or_default()).into_response()
}

/// Why a request gets no answer: `{"error": "..."}`.
#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    pub message: String,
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
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::OutOfTime => Self::new(
                StatusCode::GATEWAY_TIMEOUT,
                "the search ran out of time; /v1/probe gives what is proven by then",
            ),
            Error::GameOver | Error::Move { .. } => Self::bad_request(error),
            _ => Self::new(StatusCode::INTERNAL_SERVER_ERROR, error),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        if self.status == StatusCode::INTERNAL_SERVER_ERROR {
            // Quoted, so that no text in it can pass for another line of the log.
            let _ = writeln!(io::stderr(), "error: {:?}", self.message);
        }
        let mut response = (self.status, reply(&json!({ "error": self.message }))).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            (response.headers_mut()).insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}
