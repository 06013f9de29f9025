//! The keys of the program's JSON objects, in groups that a command joins as it needs them.

use crate::{
    answer::{Answer, Worth},
    answer_text::winner,
    notation::Notation,
};
use c4_engine::{AnyPosition, AnyTablebase, Bounds, Player, Score, Source};
use c4_reader::Numbering;
use serde_json::json;

pub type Object = serde_json::Map<String, serde_json::Value>;

fn object<const N: usize>(keys: [(&str, serde_json::Value); N]) -> Object {
    keys.into_iter()
        .map(|(key, value)| (key.to_owned(), value))
        .collect()
}

pub fn player(player: Player) -> &'static str {
    match player {
        Player::First => "first",
        Player::Second => "second",
    }
}

/// Which position it is. `game` is absent if none reaches it, and then `grid` takes its place.
pub fn position(position: &AnyPosition, game: Option<&[u8]>, notation: Notation) -> Object {
    let moves = game.map(|game| notation.write(game).to_string());
    let mut keys = object([
        ("board", json!(position.board().to_string())),
        ("moves", json!(moves)),
        ("ply", json!(position.ply())),
        ("to_move", json!(player(position.to_move()))),
        ("game_over", json!(position.is_over())),
    ]);
    if notation.numbering == Numbering::FromZero {
        keys.insert("zero_based".to_owned(), json!(true));
    }
    if game.is_none() {
        keys.insert("grid".to_owned(), json!(c4_records::write_rows(position)));
    }
    keys
}

/// What a position is worth, who wins it, and its best moves.
pub fn value(answer: &Answer, notation: Notation) -> Object {
    let position = &answer.position;
    let mut keys = worth(position, answer.worth);
    let winner = answer
        .worth
        .outcome()
        .and_then(|outcome| winner(position, outcome));
    let best = answer.best.iter().chain(&answer.guess);
    let best: Vec<_> = best.map(|&column| notation.number(column)).collect();
    keys.extend(object([
        ("winner", json!(winner.map(player))),
        ("best", json!(best)),
    ]));
    if let Some(proven) = answer.proven {
        keys.insert("proven".to_owned(), json!(proven));
    }
    keys
}

fn worth(position: &AnyPosition, worth: Worth) -> Object {
    let mut keys = object([
        (
            "outcome",
            json!(worth.outcome().map(|outcome| outcome.to_string())),
        ),
        ("score", json!(worth.score().map(Score::get))),
        ("plies_to_end", json!(worth.plies_to_end(position))),
    ]);
    keys.extend(worth.bounds.map(bounds).unwrap_or_default());
    keys
}

/// The least and the most that a score can be.
pub fn bounds(bounds: Bounds) -> Object {
    object([("bounds", json!([bounds.low().get(), bounds.high().get()]))])
}

/// What each column is worth.
pub fn columns(answer: &Answer) -> Object {
    let column = |own: &Option<Worth>| own.map(|own| worth(&answer.position, own));
    object([(
        "columns",
        json!(Vec::from_iter(answer.columns.iter().map(column))),
    )])
}

/// Where an answer came from. `table` is the first of the tables.
pub fn origin(tablebase: &AnyTablebase, searched: bool) -> Object {
    let name = |source: &Source| match source {
        Source::BuiltIn => "built-in".to_owned(),
        file => file.to_string(),
    };
    let first = tablebase.sources().next().map(name);
    object([("table", json!(first)), ("searched", json!(searched))])
}
