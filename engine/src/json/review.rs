//! The object about a game.

use super::why::{Why, numbers, player};
use crate::{Notation, Verdict};
use c4_reader::Numbering;
use serde::Serialize;

/// Each move of a game against the best one.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Review {
    board: String,
    game: String,
    /// Whether columns count from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    zero_based: Option<bool>,
    game_over: bool,
    /// The side that has won, or that wins from here with perfect play.
    winner: Option<&'static str>,
    /// The number of the last mistake.
    deciding_move: Option<u8>,
    moves: Vec<ReviewedMove>,
    /// Whether nothing is missing. If not, a `held_by` may lack columns too.
    proven: bool,
    /// The moves at the start that are not in `moves`.
    unjudged: usize,
    /// Whether the value of the last position is proven.
    end_proven: bool,
    /// Those of the unjudged moves that seem to be mistakes, the costliest first. They are not proven.
    doubtful: Vec<Doubt>,
    /// What the keys were made from, for those who answer in words.
    #[serde(skip)]
    pub review: crate::Review,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct ReviewedMove {
    number: u8,
    player: &'static str,
    column: u8,
    score: i8,
    /// `best`, `slower` or `mistake`.
    verdict: String,
    best_column: u8,
    best_score: i8,
    /// After a mistake, the columns that would have kept the outcome.
    held_by: Vec<u32>,
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Why))]
    why: Option<Why>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct Doubt {
    number: u8,
    player: &'static str,
    column: u8,
    /// The column that seems best.
    better: u8,
    /// The points that it seems to have cost its side, where a win has 1 and a draw a half.
    fall: f64,
}

impl Review {
    pub(super) fn new(review: crate::Review, notation: Notation, explains: bool) -> Self {
        let number = |judged: &crate::ReviewedMove| judged.position.ply() + 1;
        let one_move = |judged: &crate::ReviewedMove| {
            let is_explained = explains && judged.verdict == Verdict::Mistake;
            let after = judged.position.play(judged.column).ok();
            let why = |after| Why::new(&after, judged.explanation.as_ref(), notation);
            ReviewedMove {
                number: number(judged),
                player: player(judged.position.to_move()),
                column: notation.number(judged.column),
                score: judged.score.get(),
                verdict: judged.verdict.to_string(),
                best_column: notation.number(judged.best),
                best_score: judged.best_score.get(),
                held_by: numbers(&judged.held_by, notation),
                why: after.filter(|_| is_explained).map(why),
            }
        };
        let one_doubt = |doubt: &crate::Doubt| Doubt {
            number: doubt.number(),
            player: player(doubt.position.to_move()),
            column: notation.number(doubt.column),
            better: notation.number(doubt.better),
            fall: doubt.fall(),
        };
        let end = review.game.position();
        let game = notation.write(review.game.columns()).to_string();
        let winner = (review.end_score).and_then(|score| score.outcome().winner(end.to_move()));
        Self {
            board: end.board().to_string(),
            game,
            zero_based: (notation.numbering == Numbering::FromZero).then_some(true),
            game_over: end.is_over(),
            winner: winner.map(player),
            deciding_move: review.deciding_move().map(number),
            moves: review.moves.iter().map(one_move).collect(),
            proven: review.proven,
            unjudged: review.unjudged(),
            end_proven: review.end_score.is_some(),
            doubtful: review.doubtful.iter().map(one_doubt).collect(),
            review,
        }
    }
}
