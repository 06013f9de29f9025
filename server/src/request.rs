//! The parameters of a question, from a query or from a JSON object.

use crate::{limits::GRID_STEPS, refusal::Refusal};
use c4_engine::{Board, Level, reader::notation::AnyReading};
use c4_records::Flag;
use serde::{Deserialize, Deserializer, de::Error};
use serde_json::Value;
use std::{fmt::Display, str::FromStr, time::Duration};
use utoipa::ToSchema;

pub type Object = serde_json::Map<String, Value>;

/// What a route asks.
#[derive(Clone, Copy, PartialEq)]
pub enum Ask {
    Solve,
    Probe,
    Move,
    Review,
}

impl Ask {
    /// Those under `/v1`, by name.
    pub const NAMED: [(&str, Self); 3] = [
        ("probe", Self::Probe),
        ("move", Self::Move),
        ("review", Self::Review),
    ];

    /// The names of the [`Parameters`] that it takes.
    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Solve => &["pos", "board"],
            Self::Probe | Self::Review => &["pos", "board", "time", "explain"],
            Self::Move => &["pos", "board", "time", "level", "seed", "explain"],
        }
    }
}

/// The parameters of all routes. The comments here are the text of the OpenAPI description.
#[derive(Deserialize, ToSchema)]
pub struct Parameters {
    /// A game, with columns from 1, or a grid; by default the empty board.
    #[serde(default, deserialize_with = "position")]
    #[schema(examples("4453"))]
    pos: String,
    /// The size and any rules; by default those of the first table.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = String, examples("7x6", "5x4-misere"))]
    board: Option<Board>,
    /// The most seconds to take. The server's own limit holds too.
    #[serde(default, deserialize_with = "seconds")]
    #[schema(value_type = f64, minimum = 0)]
    time: Option<Duration>,
    /// A strength, in tenths. Without it the move is always the same best one.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = f64, minimum = 1, maximum = 5)]
    level: Option<Level>,
    /// Fixes the random choice of a level.
    #[serde(default, deserialize_with = "seed")]
    #[schema(value_type = u64)]
    seed: Option<u64>,
    /// Whether to add the threats, a perfect line and the reason.
    #[serde(default, deserialize_with = "switch")]
    explain: bool,
}

/// A value as a query has it, so that both kinds of request are read alike.
fn word<'de, D: Deserializer<'de>>(given: D) -> Result<String, D::Error> {
    Ok(match Value::deserialize(given)? {
        Value::String(text) => text,
        other => other.to_string(),
    })
}

fn parsed<'de, D, T>(given: D) -> Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err: Display>,
{
    word(given)?.parse().map(Some).map_err(Error::custom)
}

fn position<'de, D: Deserializer<'de>>(given: D) -> Result<String, D::Error> {
    match Value::deserialize(given)? {
        Value::String(text) => Ok(text),
        list @ Value::Array(_) => Ok(list.to_string()),
        _ => Err(Error::custom(
            r#"send a string, such as "4453"; a number may have lost digits"#,
        )),
    }
}

/// A time that is too long to hold is no limit.
fn seconds<'de, D: Deserializer<'de>>(given: D) -> Result<Option<Duration>, D::Error> {
    match word(given)?.parse() {
        Ok(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).ok()),
        _ => Err(Error::custom("give the most seconds to take, 0 or more")),
    }
}

fn seed<'de, D: Deserializer<'de>>(given: D) -> Result<Option<u64>, D::Error> {
    parsed(given).map_err(|_| Error::custom("give a whole number, 0 or more"))
}

fn switch<'de, D: Deserializer<'de>>(given: D) -> Result<bool, D::Error> {
    match word(given)?.as_str() {
        "true" | "1" | "" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(Error::custom("give true or false")),
    }
}

/// A question whose parameters are sound.
pub struct Request {
    pub ask: Ask,
    /// `pos` as it was sent, and as it was read.
    pub text: String,
    pub reading: AnyReading,
    pub time: Option<Duration>,
    pub level: Option<Level>,
    pub seed: u64,
    pub explains: bool,
}

/// Adds the parameters of a query to `given`, as strings.
pub fn add_query(given: &mut Object, query: &str) -> Result<(), Refusal> {
    for (name, value) in form_urlencoded::parse(query.as_bytes()) {
        if given.insert(name.to_string(), value.into()).is_some() {
            return Err(Refusal::bad_request(format!(
                "`{name:.40}` is given twice; give it once"
            )));
        }
    }
    Ok(())
}

/// The parameters in a body or a line of JSON.
pub fn parse_object(bytes: &[u8]) -> Result<Object, Refusal> {
    serde_json::from_slice(bytes).map_err(|error| {
        let example = r#"send one such as {"pos": "4453"}"#;
        Refusal::bad_request(format!("this is no JSON object ({error:.200}); {example}"))
    })
}

impl Request {
    pub fn read(ask: Ask, mut given: Object, default_board: Board) -> Result<Self, Refusal> {
        let is_taken = |name: &str| ask.parameters().contains(&name);
        // Clients of gamesolver.org may add anything, such as a number against caching.
        if ask == Ask::Solve {
            given.retain(|name, _| is_taken(name));
        }
        if let Some(name) = given.keys().find(|name| !is_taken(name)) {
            let known = ask.parameters().join(", ");
            let message = format!("`{name:.40}` is not taken here; use {known}");
            return Err(Refusal::bad_request(message));
        }
        let given: Parameters =
            serde_path_to_error::deserialize(given).map_err(Refusal::bad_request)?;
        if given.seed.is_some() && given.level.is_none() {
            return Err(Refusal::bad_request("`seed` is for a level; add `level`"));
        }
        let mut options = c4_records::Options::new(given.board.unwrap_or(default_board));
        options.grid_steps = Some(GRID_STEPS);
        let reading = c4_records::read_one(&given.pos, &options)
            .map_err(|error| Refusal::bad_request(format!("pos: {}", error.message(spell))))?;
        if ask == Ask::Review && reading.game().is_none() {
            let message = "pos: a grid does not say in which order its stones fell; send the moves";
            return Err(Refusal::bad_request(message));
        }
        Ok(Self {
            ask,
            text: given.pos,
            reading,
            time: given.time,
            level: given.level,
            seed: given.seed.unwrap_or_else(|| fastrand::u64(..)),
            explains: given.explain,
        })
    }
}

/// Words a flag that the parser names. Only the board is a parameter here.
fn spell(flag: &Flag) -> String {
    match flag.name {
        "board" => format!("board={}", flag.value),
        _ => format!("`{flag}` in `c4-cli probe`"),
    }
}
