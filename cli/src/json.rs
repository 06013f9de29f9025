//! The keys of the program's JSON objects, in groups that a command joins as it needs them.

use crate::{
    analysis::{Analysis, plies_to_end, winner},
    notation::Notation,
};
use c4_engine::{Player, Position, Score, Source, Tablebase, Value};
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
pub fn position(position: &Position, game: Option<&[u8]>, notation: Notation) -> Object {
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

/// What a position is worth, and who wins it.
pub fn value(position: &Position, value: Value) -> Object {
    let mut keys = worth(position, value);
    let winner = winner(position, value.outcome()).map(player);
    keys.insert("winner".to_owned(), json!(winner));
    keys
}

fn worth(position: &Position, value: Value) -> Object {
    object([
        ("outcome", json!(value.outcome().to_string())),
        ("score", json!(value.score().map(Score::get))),
        ("plies_to_end", json!(plies_to_end(position, value))),
    ])
}

/// What each column is worth, and the best of them.
pub fn columns(analysis: &Analysis, notation: Notation) -> Object {
    let best: Vec<_> = analysis.best().map(|best| notation.number(best)).collect();
    let column = |value: &Option<Value>| value.map(|value| worth(&analysis.position, value));
    let columns: Vec<_> = analysis.columns.iter().map(column).collect();
    object([("best", json!(best)), ("columns", json!(columns))])
}

/// Where an answer came from. `table` is the first of the tables.
pub fn origin(tablebase: &Tablebase, searched: bool) -> Object {
    let name = |source: &Source| match source {
        Source::BuiltIn => "built-in".to_owned(),
        file => file.to_string(),
    };
    let first = tablebase.sources().next().map(name);
    object([("table", json!(first)), ("searched", json!(searched))])
}
