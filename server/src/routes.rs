//! The routes, and what every reply has in common.

use crate::{
    Error, Options,
    limits::{ADDRESS_BYTES, BATCH_BYTES, BATCH_LINES, BODY_BYTES, CLIENT_TIME},
    openapi,
    oracle::Oracle,
    question,
    refusal::{JSON_LINES, NO_STORE, Refusal, reply},
    request::{self, Ask, Object, Request},
    site::Site,
};
use axum::{
    Router,
    body::{Body, HttpBody},
    extract::{Request as HttpRequest, State},
    handler::Handler,
    http::{Method, StatusCode, header, request::Parts},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::{get, post},
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde::Serialize;
use serde_json::{Value, json, value::RawValue};
use std::{
    collections::BTreeMap,
    sync::Arc,
    time::{Duration, Instant},
};
use tower_http::cors::{Any, CorsLayer};

/// A longer time counts as this one, which a clock can always add.
const LONGEST_TIME: Duration = Duration::from_secs(365 * 24 * 3600);

struct App {
    oracle: Oracle,
    site: Site,
    time: Duration,
    full_column: i32,
}

pub fn router(options: &Options) -> Result<Router, Error> {
    let oracle = Oracle::open(options)?;
    let app = App {
        site: Site::open(options, &oracle)?,
        oracle,
        time: options.time.min(LONGEST_TIME),
        full_column: options.full_column,
    };
    let asking = |ask| move |State(app), request| question(app, ask, request);
    let mut router = Router::new()
        .route("/healthz", get(health))
        .route(
            "/openapi.json",
            get(async || reply(&json!(openapi::description()))),
        )
        .route("/solve", get(asking(Ask::Solve)))
        .route("/solve/connect4", get(asking(Ask::Rank)))
        .route("/v1/batch", post(batch));
    for (name, ask) in Ask::NAMED {
        router = router.route(&format!("/v1/{name}"), get(asking(ask)).post(asking(ask)));
    }
    let wrong_method = async || {
        let message = "this route does not take that method; see /openapi.json";
        Refusal::new(StatusCode::METHOD_NOT_ALLOWED, message)
    };
    let file = async |State(app): State<Arc<App>>, head: Parts| app.site.serve(&head).await;
    let any_origin = CorsLayer::new()
        .allow_origin(Any)
        .allow_methods([Method::GET, Method::HEAD, Method::POST])
        .allow_headers(Any)
        .expose_headers(Any)
        .max_age(Duration::from_secs(24 * 3600));
    // A layer covers only what stands before it. So other origins get the routes, and not the site.
    Ok(router
        .method_not_allowed_fallback(wrong_method)
        .layer(middleware::from_fn(refuse_long_address))
        .layer(any_origin)
        .layer(middleware::map_response(preflight_has_no_content))
        .fallback(file.layer(middleware::from_fn(refuse_long_address)))
        .layer(middleware::map_response(async |response: Response| {
            ([(header::X_CONTENT_TYPE_OPTIONS, "nosniff")], response)
        }))
        .with_state(Arc::new(app)))
}

async fn refuse_long_address(request: HttpRequest, next: Next) -> Result<Response, Refusal> {
    let address = request.uri().path_and_query();
    if address.is_some_and(|address| address.as_str().len() > ADDRESS_BYTES) {
        let message = format!("an address has at most {ADDRESS_BYTES} bytes; send a POST instead");
        return Err(Refusal::new(StatusCode::URI_TOO_LONG, message));
    }
    Ok(next.run(request).await)
}

/// The CORS layer answers every OPTIONS itself, but with 200.
async fn preflight_has_no_content(method: Method, mut response: Response) -> Response {
    if method == Method::OPTIONS {
        *response.status_mut() = StatusCode::NO_CONTENT;
    }
    response
}

async fn health(State(app): State<Arc<App>>) -> Result<impl IntoResponse, Refusal> {
    app.oracle.check_health().await?;
    Ok((NO_STORE, reply(&json!({ "status": "ok" }))))
}

async fn question(app: Arc<App>, ask: Ask, request: HttpRequest) -> Result<Response, Refusal> {
    let (head, body) = request.into_parts();
    let mut given = Object::new();
    let text = read_body(body, BODY_BYTES).await?;
    if head.method != Method::POST && !text.is_empty() {
        let message = "a GET has no body; put the position in the query, as in ?pos=4453, or POST to /v1/probe";
        return Err(Refusal::bad_request(message));
    }
    if !text.is_empty() {
        given = request::parse_object(&text)?;
    }
    request::add_query(&mut given, head.uri.query().unwrap_or_default())?;
    let object = app.answer(ask, given, Instant::now() + app.time).await?;
    Ok(reply(&object))
}

/// Answers the lines one after another, all within one time. A bad line gets an error of its own.
async fn batch(State(app): State<Arc<App>>, request: HttpRequest) -> Result<Response, Refusal> {
    if request.uri().query().is_some_and(|query| !query.is_empty()) {
        return Err(Refusal::bad_request(
            "a batch takes no query; put the parameters in each line",
        ));
    }
    let text = read_body(request.into_body(), BATCH_BYTES).await?;
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    if lines().count() > BATCH_LINES {
        let message = format!("a batch has at most {BATCH_LINES} lines; send several");
        return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message));
    }
    let deadline = Instant::now() + app.time;
    let mut answers = String::new();
    for line in lines() {
        let mut id = None;
        let answer = match read_line(line, &mut id) {
            Ok((ask, given)) => app.answer(ask, given, deadline).await,
            Err(refusal) => Err(refusal),
        };
        let object = match answer {
            Ok(object) => object,
            // Answers that have been found are not given up for a queue that has filled since.
            Err(refusal)
                if refusal.status.is_client_error()
                    || (refusal.status == StatusCode::SERVICE_UNAVAILABLE
                        && !answers.is_empty()) =>
            {
                json!(refusal)
            }
            Err(refusal) => return Err(refusal),
        };
        let reply = serde_json::to_string(&BatchReply { id, object }).map_err(Refusal::failure)?;
        answers.extend([&c4_records::printable(&reply), "\n"]);
        // Other clients' look-ups need not wait for all of these.
        tokio::task::yield_now().await;
    }
    Ok(([(header::CONTENT_TYPE, JSON_LINES)], answers).into_response())
}

/// The answer to a line of a batch.
#[derive(Serialize)]
struct BatchReply<'a> {
    /// As it was written, since parsing it could round a large number.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    #[serde(flatten)]
    object: Value,
}

/// What a line of a batch asks, and its parameters. Its `id` is set even if it is refused.
fn read_line<'a>(line: &'a str, id: &mut Option<&'a RawValue>) -> Result<(Ask, Object), Refusal> {
    *id = request::parse_object::<BTreeMap<String, _>>(line)?.remove("id");
    let mut given: Object = request::parse_object(line)?;
    given.remove("id");
    if line.len() > BODY_BYTES {
        return Err(Refusal::bad_request(format!(
            "a line has at most {BODY_BYTES} bytes"
        )));
    }
    let Some(name) = given.remove("ask") else {
        return Ok((Ask::Probe, given));
    };
    let known = Ask::NAMED.into_iter().find(|&(known, _)| name == known);
    let (_, ask) = known.ok_or_else(|| Refusal::bad_request("`ask` is probe, move or review"))?;
    Ok((ask, given))
}

impl App {
    async fn answer(&self, ask: Ask, given: Object, deadline: Instant) -> Result<Value, Refusal> {
        let request = Request::read(ask, given, self.oracle.default_board())?;
        let time = request.time.map_or(self.time, |time| time.min(self.time));
        let deadline = deadline.min(Instant::now() + time);
        let (board, full_column) = (request.reading.position().board(), self.full_column);
        let ask =
            move |solver: &mut _, limits| question::answer(&request, solver, limits, full_column);
        self.oracle.ask(board, deadline, ask).await
    }
}

async fn read_body(body: Body, most: usize) -> Result<String, Refusal> {
    let too_large = || {
        let message = format!("this body may have at most {most} bytes; send less");
        Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.size_hint().lower() > most as u64 {
        return Err(too_large());
    }
    match tokio::time::timeout(CLIENT_TIME, Limited::new(body, most).collect()).await {
        Ok(Ok(collected)) => {
            let text =
                c4_records::read_text(&collected.to_bytes()[..]).map_err(Refusal::bad_request)?;
            // It may have been gzipped. Its last line has gained an ending.
            if text.len() > most + 1 {
                Err(too_large())
            } else {
                Ok(text)
            }
        }
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(_)) => Err(Refusal::bad_request(
            "the body was cut short; send it again",
        )),
        Err(_) => {
            let message = format!("the body did not arrive within {CLIENT_TIME:?}; send it faster");
            Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, message))
        }
    }
}
