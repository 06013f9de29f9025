//! The parameters of a question, from a query or from a JSON object. [`PARAMETERS`] lists them for the
//! reader here and for the OpenAPI description alike.

use crate::refusal::Refusal;
use c4_engine::{AnyBoard, Level, answer::json::Object, notation::AnyReading};
use c4_records::Flag;
use serde_json::Value;
use std::time::Duration;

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

    pub fn parameters(self) -> impl Iterator<Item = &'static Parameter> {
        PARAMETERS
            .iter()
            .filter(move |parameter| parameter.asks.contains(&self))
    }
}

/// The values that a parameter takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Position,
    Board,
    Seconds,
    Level,
    Seed,
    Switch,
}

pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub about: &'static str,
    asks: &'static [Ask],
}

const ALL: &[Ask] = &[Ask::Solve, Ask::Probe, Ask::Move, Ask::Review];
const VERSIONED: &[Ask] = &[Ask::Probe, Ask::Move, Ask::Review];

const PARAMETERS: [Parameter; 6] = [
    Parameter {
        name: "pos",
        kind: Kind::Position,
        about: "a game such as 4453, with columns from 1, or a grid; by default the empty board",
        asks: ALL,
    },
    Parameter {
        name: "board",
        kind: Kind::Board,
        about: "the size and any rules, such as 6x5-misere; by default that of the first table",
        asks: ALL,
    },
    Parameter {
        name: "time",
        kind: Kind::Seconds,
        about: "the most seconds to take, 0 or more; the server's own limit holds too",
        asks: VERSIONED,
    },
    Parameter {
        name: "level",
        kind: Kind::Level,
        about: "a strength from 1 to 5; without it the move is always the same best one",
        asks: &[Ask::Move],
    },
    Parameter {
        name: "seed",
        kind: Kind::Seed,
        about: "a whole number, 0 or more, that fixes the random choice of a level",
        asks: &[Ask::Move],
    },
    Parameter {
        name: "explain",
        kind: Kind::Switch,
        about: "true or false: whether to add the threats, a perfect line and the reason",
        asks: VERSIONED,
    },
];

/// A question whose parameters are sound.
#[derive(Clone)]
pub struct Request {
    pub ask: Ask,
    /// `pos` as it was sent, and as it was read.
    pub text: String,
    pub reading: AnyReading,
    pub time: Duration,
    /// A level, and its random bits.
    pub player: Option<(Level, u64)>,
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
    pub fn read(ask: Ask, given: &Object, mut board: AnyBoard) -> Result<Self, Refusal> {
        let (mut text, mut time, mut explains) = (String::new(), Duration::MAX, false);
        let (mut level, mut seed) = (None, None);
        for (name, value) in given {
            let Some(parameter) = ask.parameters().find(|parameter| parameter.name == name) else {
                // Clients of gamesolver.org may add anything, such as a number against caching.
                if ask == Ask::Solve {
                    continue;
                }
                let known = Vec::from_iter(ask.parameters().map(|parameter| parameter.name));
                let message = format!("`{name:.40}` is not taken here; use {}", known.join(", "));
                return Err(Refusal::bad_request(message));
            };
            let wrong = || Refusal::bad_request(format!("`{name}` is {}", parameter.about));
            let word = match (value, parameter.kind) {
                (Value::String(text), _) => text.clone(),
                // A game that was sent as a number may have lost digits.
                (Value::Number(_), Kind::Position) => return Err(wrong_number()),
                (Value::Array(_), Kind::Position) | (Value::Number(_) | Value::Bool(_), _) => {
                    value.to_string()
                }
                _ => return Err(wrong()),
            };
            match parameter.kind {
                Kind::Position => text = word,
                Kind::Board => {
                    board =
                        (word.parse()).map_err(|e| Refusal::bad_request(format!("board: {e}")))?;
                }
                Kind::Seconds => {
                    let seconds = word.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
                    time = Duration::try_from_secs_f64(seconds.ok_or_else(wrong)?).unwrap_or(time);
                }
                Kind::Level => {
                    level = Some(word.parse().ok().and_then(Level::new).ok_or_else(wrong)?)
                }
                Kind::Seed => seed = Some(word.parse().map_err(|_| wrong())?),
                Kind::Switch => {
                    explains = match word.as_str() {
                        "true" | "1" | "" => true,
                        "false" | "0" => false,
                        _ => return Err(wrong()),
                    };
                }
            }
        }
        if seed.is_some() && level.is_none() {
            return Err(Refusal::bad_request("`seed` is for a level; add `level`"));
        }
        let mut options = c4_records::Options::new(board);
        options.grid_steps = Some(crate::limits::GRID_STEPS);
        let reading = c4_records::read_one(&text, &options)
            .map_err(|error| Refusal::bad_request(format!("pos: {}", error.message(spell))))?;
        if ask == Ask::Review && reading.game().is_none() {
            let message = "pos: a grid does not say in which order its stones fell; send the moves";
            return Err(Refusal::bad_request(message));
        }
        let bits = || {
            seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed)
                .u64(..)
        };
        Ok(Self {
            ask,
            text,
            reading,
            time,
            player: level.map(|level| (level, bits())),
            explains,
        })
    }
}

fn wrong_number() -> Refusal {
    Refusal::bad_request(
        r#"`pos` is a number, which may have lost digits; send a string, such as "4453""#,
    )
}

/// Words a flag that the parser names. Only the board is a parameter here.
fn spell(flag: &Flag) -> String {
    match flag.name {
        "board" => format!("board={}", flag.value),
        _ => format!("`{flag}` in `c4-cli probe`"),
    }
}
