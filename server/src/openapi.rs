//! The OpenAPI description, from the types that the routes read and write.

use crate::{
    limits::{BATCH_BYTES, BATCH_LINES},
    question::{Ranked, Scores},
    refusal::{JSON, JSON_LINES, Refusal},
    request::{Ask, Parameters},
};
use c4_engine::json::{Move, Probe, Review};
use utoipa::{
    OpenApi, PartialSchema,
    openapi::{
        self, ArrayBuilder, Content, HttpMethod, ObjectBuilder, Ref, RefOr, ResponseBuilder,
        Schema, Type,
        path::{OperationBuilder, ParameterBuilder, ParameterIn},
        request_body::RequestBodyBuilder,
        schema::AdditionalProperties,
    },
};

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

#[derive(OpenApi)]
#[openapi(
    info(
        title = "c4",
        description = "Perfect Connect Four. Columns count from 1, and values are for the side to move. Objects may gain keys."
    ),
    components(schemas(Scores, Ranked, Probe, Move, Review, Refusal))
)]
struct Types;

pub fn description() -> openapi::OpenApi {
    let mut description = Types::openapi();
    let mut add = |path: &str, method, operation: OperationBuilder| {
        (description.paths).add_path_operation(path, vec![method], operation);
    };
    add("/healthz", HttpMethod::Get, health());
    add("/solve", HttpMethod::Get, get("solve", Ask::Solve));
    add("/solve/connect4", HttpMethod::Get, get("rank", Ask::Rank));
    add("/v1/batch", HttpMethod::Post, batch());
    for (name, ask) in Ask::NAMED {
        add(&format!("/v1/{name}"), HttpMethod::Get, get(name, ask));
        add(&format!("/v1/{name}"), HttpMethod::Post, post(name, ask));
    }
    description
}

fn operation(id: &str, summary: &str, media: &str, schema: RefOr<Schema>) -> OperationBuilder {
    let response = |about: &str, media: &str, schema: RefOr<Schema>| {
        (ResponseBuilder::new().description(about)).content(media, Content::new(Some(schema)))
    };
    let mut operation = (OperationBuilder::new().operation_id(Some(id)))
        .summary(Some(summary))
        .response("200", response(summary, media, schema));
    for (status, about) in REFUSALS {
        let refusal = Ref::from_schema_name("Refusal").into();
        operation = operation.response(status, response(about, JSON, refusal));
    }
    operation
}

fn health() -> OperationBuilder {
    let summary = "Whether the server answers, and knows of no fault in its tables";
    let status = ObjectBuilder::new().property("status", String::schema());
    operation("health", summary, JSON, status.required("status").into())
}

fn question(id: &str, ask: Ask) -> OperationBuilder {
    let (answer, summary) = match ask {
        Ask::Solve => (
            "Scores",
            "The score of each column, as gamesolver.org has it",
        ),
        Ask::Rank => {
            let list = ArrayBuilder::new().items(Ref::from_schema_name("Ranked"));
            let summary = "The open columns with their scores, as ludolab.net has them";
            return operation(id, summary, JSON, list.into());
        }
        Ask::Probe => ("Probe", "The value of a position and of each column"),
        Ask::Move => ("Move", "The column to play"),
        Ask::Review => ("Review", "Each move of a game against the best one"),
    };
    operation(id, summary, JSON, Ref::from_schema_name(answer).into())
}

/// The name and the schema of each parameter that a route takes.
fn parameters(ask: Ask) -> impl Iterator<Item = (&'static str, RefOr<Schema>)> {
    let RefOr::T(Schema::Object(all)) = Parameters::schema() else {
        unreachable!("a struct is an object");
    };
    ask.parameters().map(move |name| match (ask, name) {
        (_, "position") => (name, all.properties["pos"].clone()),
        (Ask::Rank, "level") => {
            let level = ObjectBuilder::new()
                .schema_type(Type::Integer)
                .minimum(Some(1))
                .maximum(Some(10));
            (
                name,
                level
                    .description(Some("Below 10, a weaker player's move comes first."))
                    .into(),
            )
        }
        _ => (name, all.properties[name].clone()),
    })
}

fn get(name: &str, ask: Ask) -> OperationBuilder {
    parameters(ask).fold(question(name, ask), |operation, (name, schema)| {
        let parameter = ParameterBuilder::new().name(name).schema(Some(schema));
        operation.parameter(parameter.parameter_in(ParameterIn::Query))
    })
}

fn post(name: &str, ask: Ask) -> OperationBuilder {
    let mut object = ObjectBuilder::new();
    for (name, schema) in parameters(ask) {
        object = object.property(name, schema);
    }
    let object = object.additional_properties(Some(AdditionalProperties::FreeForm(false)));
    let body = RequestBodyBuilder::new().content(JSON, Content::new(Some(object)));
    question(&format!("{name}_post"), ask).request_body(Some(body.build()))
}

fn batch() -> OperationBuilder {
    let about = format!(
        "At most {BATCH_LINES} lines and {BATCH_BYTES} bytes. Each line is an object with the parameters \
         of a route under /v1, which its `ask` names: probe (the default), move or review."
    );
    let mut lines = Content::new(Some(String::schema()));
    lines.example = Some("{\"id\":1,\"pos\":\"4453\"}\n".into());
    let body = (RequestBodyBuilder::new().description(Some(about)))
        .content(JSON_LINES, lines.clone())
        .content("text/plain", lines);
    let summary = "An answer for each line, with that line's `id`";
    operation("batch", summary, JSON_LINES, String::schema()).request_body(Some(body.build()))
}
