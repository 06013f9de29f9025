//! The OpenAPI description, from the same lists of routes, parameters and limits as the server uses.

use crate::{
    limits::{BATCH_BYTES, BATCH_LINES},
    refusal::JSON,
    request::{Ask, Kind, Parameter},
    routes::JSON_LINES,
};
use c4_engine::answer::json::{Object, object};
use serde_json::{Value, json};

/// The statuses of a refusal.
const REFUSALS: [(&str, &str); 7] = [
    ("400", "A parameter is wrong"),
    ("408", "The body came too slowly"),
    ("413", "The body is too large"),
    ("414", "The address is too long"),
    ("500", "A table is damaged, or has changed"),
    ("503", "Too many searches or connections; see Retry-After"),
    ("504", "The scores of /solve were not proven in time"),
];

pub fn description() -> Value {
    let health = operation(
        "health",
        "Whether the server answers, and knows of no fault in its tables",
        JSON,
        record(&[("status", text())], &[]),
    );
    let mut paths = object([
        (
            "/solve",
            json!({ "get": question("solve", Ask::Solve, false) }),
        ),
        ("/v1/batch", json!({ "post": batch() })),
        ("/healthz", json!({ "get": health })),
    ]);
    for (name, ask) in Ask::NAMED {
        let methods =
            json!({ "get": question(name, ask, false), "post": question(name, ask, true) });
        paths.insert(format!("/v1/{name}"), methods);
    }
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "c4",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "Perfect Connect Four. Columns count from 1, and values are for the side to move. Objects may gain keys.",
        },
        "paths": paths,
    })
}

fn operation(id: &str, summary: &str, media: &str, schema: Value) -> Value {
    let response = |about: &str, media: &str, schema| json!({ "description": about, "content": { media: { "schema": schema } } });
    let mut responses = object([("200", response(summary, media, schema))]);
    for (status, about) in REFUSALS {
        responses.insert(
            status.to_owned(),
            response(about, JSON, record(&[("error", text())], &[])),
        );
    }
    json!({ "operationId": id, "summary": summary, "responses": responses })
}

fn question(name: &str, ask: Ask, is_post: bool) -> Value {
    let summary = match ask {
        Ask::Solve => "The score of each column, as gamesolver.org gives it",
        Ask::Probe => "The value of a position and of each column",
        Ask::Move => "The column to play",
        Ask::Review => "Each move of a game against the best one",
    };
    let id = format!("{name}{}", if is_post { "_post" } else { "" });
    let mut operation = operation(&id, summary, JSON, answer(ask));
    if is_post {
        let properties =
            Object::from_iter(ask.parameters().map(|p| (p.name.to_owned(), schema(p))));
        let schema =
            json!({ "type": "object", "properties": properties, "additionalProperties": false });
        operation["requestBody"] = json!({ "content": { JSON: { "schema": schema } } });
    } else {
        let in_query =
            |p: &Parameter| json!({ "name": p.name, "in": "query", "schema": schema(p) });
        operation["parameters"] = ask.parameters().map(in_query).collect();
    }
    operation
}

fn batch() -> Value {
    let mut operation = operation(
        "batch",
        "An answer for each line, with that line's `id`",
        JSON_LINES,
        text(),
    );
    let about = format!(
        "At most {BATCH_LINES} lines and {BATCH_BYTES} bytes. Each line is an object with the parameters \
         of a route under /v1, which its `ask` names: probe (the default), move or review."
    );
    let content = json!({ "schema": text(), "example": "{\"id\":1,\"pos\":\"4453\"}\n" });
    let content = json!({ JSON_LINES: content, "text/plain": content });
    operation["requestBody"] = json!({ "description": about, "content": content });
    operation
}

fn schema(parameter: &Parameter) -> Value {
    let mut schema = match parameter.kind {
        Kind::Position => json!({ "type": "string", "examples": ["4453"] }),
        Kind::Board => json!({ "type": "string", "examples": ["7x6", "5x4-misere"] }),
        Kind::Seconds => json!({ "type": "number", "minimum": 0 }),
        Kind::Level => json!({ "type": "integer", "minimum": 1, "maximum": 5 }),
        Kind::Seed => json!({ "type": "integer", "minimum": 0, "maximum": u64::MAX }),
        Kind::Switch => typed("boolean"),
    };
    schema["description"] = parameter.about.into();
    schema
}

fn typed(name: &str) -> Value {
    json!({ "type": name })
}

fn text() -> Value {
    typed("string")
}

fn or_null(mut schema: Value) -> Value {
    schema["type"] = json!([schema["type"], "null"]);
    schema
}

fn list(items: Value) -> Value {
    json!({ "type": "array", "items": items })
}

type Keys<'a> = &'a [(&'a str, Value)];

/// An object that has all of `always`, and may have any of `sometimes`.
fn record(always: Keys, sometimes: Keys) -> Value {
    let all = always
        .iter()
        .chain(sometimes)
        .map(|(name, schema)| ((*name).to_owned(), schema.clone()));
    let required = Vec::from_iter(always.iter().map(|(name, _)| name));
    json!({ "type": "object", "properties": Object::from_iter(all), "required": required })
}

/// The keys that `explain` adds.
fn explanation() -> Vec<(&'static str, Value)> {
    let cell = [("column", typed("integer")), ("row", typed("integer"))];
    let threat = [
        ("player", text()),
        ("parity", text()),
        ("playable", typed("boolean")),
    ];
    vec![
        ("threats", list(record(&[&cell[..], &threat].concat(), &[]))),
        ("line", or_null(list(typed("integer")))),
        ("forced", or_null(list(typed("integer")))),
        ("deciding_cell", or_null(record(&cell, &[]))),
        ("reason", or_null(text())),
        ("explanation", or_null(text())),
    ]
}

fn answer(ask: Ask) -> Value {
    let (number, switch) = (|| typed("integer"), || typed("boolean"));
    let position = [
        ("board", text()),
        ("moves", or_null(text())),
        ("ply", number()),
        ("to_move", text()),
        ("game_over", switch()),
        ("table", or_null(text())),
        ("searched", switch()),
    ];
    let bounds = ("bounds", list(number()));
    let worth = [
        ("outcome", or_null(text())),
        ("score", or_null(number())),
        ("plies_to_end", or_null(number())),
        bounds.clone(),
    ];
    let extras = [explanation(), vec![("grid", text())]].concat();
    match ask {
        Ask::Solve => record(&[("pos", text()), ("score", list(number()))], &[]),
        Ask::Probe => {
            let own = [
                ("winner", or_null(text())),
                ("best", list(number())),
                ("proven", switch()),
                ("columns", list(or_null(record(&worth, &[])))),
            ];
            record(&[&position[..], &worth, &own].concat(), &extras)
        }
        Ask::Move => {
            let own = [("column", or_null(number())), ("proven", or_null(switch()))];
            record(
                &[&position[..], &own].concat(),
                &[extras, vec![bounds]].concat(),
            )
        }
        Ask::Review => {
            let numbers = ["number", "column", "score", "best_score", "best_column"]
                .map(|name| (name, number()));
            let others = [
                ("player", text()),
                ("verdict", text()),
                ("held_by", list(number())),
            ];
            let own = [
                ("board", text()),
                ("game", text()),
                ("game_over", switch()),
                ("winner", or_null(text())),
                ("deciding_move", or_null(number())),
                (
                    "moves",
                    list(record(&[&numbers[..], &others].concat(), &explanation())),
                ),
                ("proven", switch()),
                ("unjudged", number()),
                ("end_proven", switch()),
            ];
            record(&own, &[])
        }
    }
}
