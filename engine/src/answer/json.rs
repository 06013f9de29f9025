//! The JSON objects of the program and the server, and the groups of keys that they are joined from.

use super::{Answer, Move, Reviewed, SideSummary, Summary, Worth, winner};
use crate::{
    AnyPosition, AnyTablebase, Bounds, Player, ReviewedMoveOf, Score, Source, Verdict,
    explain::{Cell, Explanation, Threat, threats},
    notation::AnyNotation as Notation,
};
use c4_reader::Numbering;
use serde_json::json;

pub type Object = serde_json::Map<String, serde_json::Value>;

pub fn object<const N: usize>(keys: [(&str, serde_json::Value); N]) -> Object {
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

/// The object of `probe`.
pub fn probe(
    answer: &Answer,
    game: Option<&[u8]>,
    (tablebase, searched): (&AnyTablebase, bool),
    notation: Notation,
) -> Object {
    let mut keys = position(&answer.position, game, notation);
    keys.extend(value(answer, notation));
    keys.extend(columns(answer));
    keys.extend(origin(tablebase, searched));
    keys
}

/// The move to play, of which a finished game has none.
pub fn choice(chosen: Option<&Move>, tablebase: &AnyTablebase, notation: Notation) -> Object {
    let mut keys = origin(tablebase, chosen.is_some_and(|chosen| chosen.searched));
    keys.extend(object([
        (
            "column",
            json!(chosen.map(|chosen| notation.number(chosen.column))),
        ),
        ("proven", json!(chosen.map(|chosen| chosen.proven))),
    ]));
    keys.extend(
        chosen
            .and_then(|chosen| chosen.bounds)
            .map(bounds)
            .unwrap_or_default(),
    );
    keys
}

/// The threats of a position, and its explanation, whose keys are null if there was no time for it.
pub fn explanation(
    position: &AnyPosition,
    why: Option<&Explanation<u128>>,
    notation: Notation,
) -> Object {
    let cell = |cell: Cell| {
        object([
            ("column", json!(notation.number(cell.column))),
            ("row", json!(cell.row + 1)),
        ])
    };
    let threat = |threat: Threat| {
        let mut keys = cell(threat.cell);
        keys.extend(object([
            ("player", json!(player(threat.player))),
            (
                "parity",
                json!(if threat.is_odd() { "odd" } else { "even" }),
            ),
            ("playable", json!(threat.is_playable)),
        ]));
        keys
    };
    let line =
        why.map(|why| Vec::from_iter(why.line().iter().map(|&column| notation.number(column))));
    let number = |at: usize| usize::from(position.ply()) + 1 + at;
    object([
        (
            "threats",
            json!(Vec::from_iter(threats(position).map(threat))),
        ),
        ("line", json!(line)),
        (
            "forced",
            json!(why.map(|why| Vec::from_iter(why.forced().map(number)))),
        ),
        (
            "deciding_cell",
            json!(why.and_then(Explanation::deciding_cell).map(cell)),
        ),
        ("reason", json!(why.map(|why| why.kind().to_string()))),
        (
            "explanation",
            json!(why.map(|why| why.text(notation).to_string())),
        ),
    ])
}

/// The object of `review`.
pub fn review(reviewed: &Reviewed, notation: Notation) -> Object {
    let review = &reviewed.review;
    let number = |judged: &ReviewedMoveOf<u128>| judged.position.ply() + 1;
    let one_move = |(at, judged): (usize, &ReviewedMoveOf<u128>)| {
        let held_by = judged.held_by.iter().map(|&held| notation.number(held));
        let mut keys = object([
            ("number", json!(number(judged))),
            ("player", json!(player(judged.position.to_move()))),
            ("column", json!(notation.number(judged.column))),
            ("score", json!(judged.score.get())),
            ("best_score", json!(judged.best_score.get())),
            ("best_column", json!(notation.number(judged.best))),
            ("verdict", json!(judged.verdict.to_string())),
            ("held_by", json!(Vec::from_iter(held_by))),
        ]);
        if let Some(explanations) = &reviewed.explanations
            && judged.verdict == Verdict::Mistake
            && let Ok(after) = judged.position.play(judged.column)
        {
            keys.extend(explanation(&after, explanations[at].as_ref(), notation));
        }
        keys
    };
    let winner = (review.end_score).and_then(|score| winner(&review.end, score.outcome()));
    let mut keys = object([
        ("board", json!(review.end.board().to_string())),
        ("game", json!(notation.write(&reviewed.game).to_string())),
        ("game_over", json!(review.end.is_over())),
        ("winner", json!(winner.map(player))),
        ("deciding_move", json!(review.deciding_move().map(number))),
        (
            "moves",
            json!(Vec::from_iter(
                review.moves.iter().enumerate().map(one_move)
            )),
        ),
    ]);
    if notation.numbering == Numbering::FromZero {
        keys.insert("zero_based".to_owned(), json!(true));
    }
    if reviewed.is_timed {
        keys.extend(object([
            ("proven", json!(review.proven)),
            ("unjudged", json!(review.unjudged)),
            ("end_proven", json!(review.end_score.is_some())),
        ]));
    }
    keys
}

/// How each side has played in some games.
pub fn summary(summary: &Summary) -> serde_json::Value {
    let [first, second] = summary.sides.map(|side: SideSummary| {
        json!({
            "wins": side.wins,
            "moves": side.moves,
            "best": side.best,
            "slower": side.slower,
            "mistakes": side.mistakes,
            "deciding_mistakes": side.deciding_mistakes,
        })
    });
    json!({ "games": summary.games, "first": first, "second": second })
}
