//! The parameters of a question, from a query or from a JSON object.

use crate::{limits::GRID_STEPS, refusal::Refusal};
use c4_engine::{Board, Level, Notation, reader::notation::AnyReading};
use c4_records::{Flag, Options};
use serde::{Deserialize, Deserializer, de::Error};
use serde_json::Value;
use std::{fmt::Display, str::FromStr, time::Duration};
use utoipa::ToSchema;

pub type Object = serde_json::Map<String, Value>;

/// What a route asks.
#[derive(Clone, Copy, PartialEq)]
pub enum Ask {
    /// As gamesolver.org.
    Solve,
    /// As ludolab.net.
    Rank,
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
    pub fn parameters(self) -> impl Iterator<Item = &'static str> {
        let (own, reading): (&[_], &[_]) = match self {
            Self::Solve => (&["pos", "board"], &[]),
            Self::Rank => (&["position", "level", "board"], &[]),
            Self::Probe | Self::Review => (&["pos", "board", "time", "explain"], &READING),
            Self::Move => (
                &["pos", "board", "time", "level", "tricky", "seed", "explain"],
                &READING,
            ),
        };
        own.iter().chain(reading).copied()
    }

    /// The parameter that holds the position.
    fn position(self) -> &'static str {
        if self == Self::Rank {
            "position"
        } else {
            "pos"
        }
    }
}

/// The parameters that say what `pos` is. Each is the program's flag of that name.
const READING: [&str; 6] = ["zero_based", "grid", "cells", "first", "field", "bitboards"];

/// The parameters of all routes. The comments here are the text of the OpenAPI description.
#[derive(Deserialize, ToSchema)]
pub struct Parameters {
    /// A game or a grid, in any form that `c4-cli probe` reads; by default the empty board.
    #[serde(default, deserialize_with = "position", alias = "position")]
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
    /// In place of a level: of the moves that keep the outcome, one that makes an error of the other side likeliest.
    #[serde(default, deserialize_with = "switch")]
    tricky: bool,
    /// Fixes the random choice of a level, or of tricky play.
    #[serde(default, deserialize_with = "seed")]
    #[schema(value_type = u64)]
    seed: Option<u64>,
    /// Whether to add the threats, a perfect line and the reason.
    #[serde(default, deserialize_with = "switch")]
    explain: bool,
    /// Whether columns count from 0, in the position and in the answer.
    #[serde(default, deserialize_with = "switch")]
    zero_based: bool,
    /// Whether the position is a grid, even if it could be a game.
    #[serde(default, deserialize_with = "switch")]
    grid: bool,
    /// The order of a grid's cells: `rows`, `rows-up`, `columns` or `columns-down`.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = String, examples("rows"))]
    cells: Option<String>,
    /// The mark of the side that began in a grid, or `either`.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = String, examples("x"))]
    first: Option<String>,
    /// The name or the number of the field that holds the position, or `all`.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = String, examples("all"))]
    field: Option<String>,
    /// The position is two integers: `mover,all` or `first,second`.
    #[serde(default, deserialize_with = "parsed")]
    #[schema(value_type = String)]
    bitboards: Option<String>,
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
    pub notation: Notation,
    pub time: Option<Duration>,
    pub level: Option<Level>,
    pub is_tricky: bool,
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

/// The keys of a body or a line of JSON.
pub fn parse_object<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Refusal> {
    serde_json::from_str(text).map_err(|error| {
        let example = r#"send one such as {"pos": "4453"}"#;
        Refusal::bad_request(format!("this is no JSON object ({error:.200}); {example}"))
    })
}

impl Request {
    pub fn read(ask: Ask, mut given: Object, default_board: Board) -> Result<Self, Refusal> {
        refuse_unknown(ask, &mut given, default_board)?;
        let level = (ask == Ask::Rank)
            .then(|| level_of_ten(given.remove("level")))
            .transpose()?;
        let given: Parameters =
            serde_path_to_error::deserialize(given).map_err(Refusal::bad_request)?;
        if given.seed.is_some() && given.level.is_none() && !given.tricky {
            return Err(Refusal::bad_request(
                "`seed` is for a level; add `level` or `tricky`",
            ));
        }
        if given.tricky && given.level.is_some() {
            return Err(Refusal::bad_request(
                "tricky play never errs, so it has no `level`; drop one",
            ));
        }
        let spell = |flag: &Flag| spell(flag, ask);
        let mut options = Options::new(given.board.unwrap_or(default_board));
        options.notation.game_steps = GRID_STEPS;
        let switches = [given.zero_based, given.grid].map(|is_on| is_on.then(String::new));
        let values =
            switches
                .into_iter()
                .chain([given.cells, given.first, given.field, given.bitboards]);
        for (name, value) in READING.into_iter().zip(values) {
            let set = value.map_or(Ok(()), |value| options.set(&name.replace('_', "-"), &value));
            set.map_err(|error| Refusal::bad_request(error.message(spell)))?;
        }
        let refuse = |error: c4_records::Error| {
            Refusal::bad_request(format!("{}: {}", ask.position(), error.message(spell)))
        };
        let record = c4_records::read_one(&given.pos, &options).map_err(refuse)?;
        if ask == Ask::Review {
            record.game().map_err(refuse)?;
        }
        options.notation.numbering = record.numbering.unwrap_or(options.notation.numbering);
        Ok(Self {
            ask,
            text: given.pos,
            reading: record.reading,
            notation: options.notation,
            time: given.time,
            level: level.or(given.level),
            is_tricky: given.tricky,
            seed: given.seed.unwrap_or_else(|| fastrand::u64(..)),
            explains: given.explain,
        })
    }
}

/// Refuses a parameter that the route does not take. The clients of other sites add some of their own, such as a
/// number against caching. Those are dropped, unless they may be the position or bear on it.
fn refuse_unknown(ask: Ask, given: &mut Object, board: Board) -> Result<(), Refusal> {
    let is_taken = |name: &str| ask.parameters().any(|own| own == name);
    if matches!(ask, Ask::Solve | Ask::Rank) {
        let lacks_position = !given.contains_key(ask.position());
        let reads = |text: &str| {
            c4_records::read_one(text, &Options::new(board))
                .is_ok_and(|r| r.reading.position().ply() > 0)
        };
        given.retain(|name, value| {
            let text = value
                .as_str()
                .filter(|text| !text.is_empty())
                .unwrap_or(name);
            is_taken(name) || c4_records::bears_on_position(name) || (lacks_position && reads(text))
        });
    }
    let Some(name) = given.keys().find(|name| !is_taken(name)) else {
        return Ok(());
    };
    let (position, known) = (
        ask.position(),
        Vec::from_iter(ask.parameters().skip(1)).join(", "),
    );
    let message =
        format!("`{name:.40}` is not taken here; use `{position}` for the position, and {known}");
    Err(Refusal::bad_request(message))
}

/// ludolab.net's levels go from 1 to 10, and are spread evenly over those of this project.
fn level_of_ten(given: Option<Value>) -> Result<Level, Refusal> {
    let number = given.map_or(Some(10), |given| given.as_str()?.parse().ok());
    let tenths = number
        .filter(|number| (1..=10).contains(number))
        .map(|number: u16| 10 + (number - 1) * 40 / 9);
    let level = tenths.and_then(|tenths| Level::from_tenths(tenths as u8));
    level.ok_or_else(|| Refusal::bad_request("level: give a whole number from 1 to 10"))
}

/// Words a flag of the program as the parameter of that name.
fn spell(flag: &Flag, ask: Ask) -> String {
    let (name, value) = (
        flag.name.replace('-', "_"),
        if flag.value.is_empty() {
            "true"
        } else {
            &flag.value
        },
    );
    if ask.parameters().any(|own| own == name) {
        format!("{name}={value}")
    } else if READING.contains(&&*name) {
        format!("{name}={value} on /v1/probe")
    } else {
        format!("`{flag}` in `c4-cli`")
    }
}
