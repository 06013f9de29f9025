//! The objects about one position: its values, or the move to play.

use super::why::{Why, numbers, player};
use crate::{Analysis, Bounds, Explanation, Notation, Score, Source, Tablebase, Values, explain};
use c4_reader::{Numbering, notation::AnyReading};
use serde::Serialize;

/// The value of a position and of each column. What is not proven is null.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Probe {
    /// Which position it is.
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(flatten)]
    value: Evaluation,
    /// The side that wins with perfect play.
    winner: Option<&'static str>,
    /// The columns that are proven best. If none is, the one that c4 would play.
    best: Vec<u32>,
    /// Where there is an estimate, the columns that c4 expects both sides to play.
    expected_line: Option<Vec<u32>>,
    /// Whether all that was asked for is proven.
    proven: bool,
    /// For the side that drops there; null if the column cannot be played.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<Option<Evaluation>>>,
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Why))]
    why: Option<Why>,
    /// What the keys were made from, for those who answer in words.
    #[serde(skip)]
    pub analysis: Analysis,
    /// The same, if it was asked for and found in time.
    #[serde(skip)]
    pub explanation: Option<Explanation>,
    /// The same of the replies to each column.
    #[serde(skip)]
    pub replies: Option<Vec<Option<explain::Replies>>>,
}

/// The move to play.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Move {
    /// Which position it is.
    #[serde(flatten)]
    pub subject: Subject,
    /// Null if the game is over.
    pub column: Option<u8>,
    /// Whether no move is better; for a level, whether the values that it chose by are proven.
    pub proven: Option<bool>,
    /// The least and the most that the position's score can be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) bounds: Option<[i8; 2]>,
    /// The chances of the side to move, if its outcome is not proven.
    pub(super) estimate: Option<Estimate>,
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Why))]
    pub(super) why: Option<Why>,
    /// Whether wider limits would give the same move.
    #[serde(skip)]
    pub is_final: bool,
}

/// A position, and where the answer about it came from.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Subject {
    board: String,
    /// A game that reaches it, if any does.
    pub moves: Option<String>,
    /// Its rows, if no game reaches it.
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<String>,
    /// Whether columns count from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zero_based: Option<bool>,
    ply: u8,
    /// `first` or `second`.
    to_move: &'static str,
    game_over: bool,
    /// The first table: a file, or `built-in`.
    table: Option<String>,
    /// Whether the tables were not enough.
    pub searched: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Evaluation {
    /// `win`, `draw` or `loss`.
    outcome: Option<String>,
    score: Option<i8>,
    plies_to_end: Option<u8>,
    /// The least and the most that the score can be.
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[i8; 2]>,
    /// Null if the outcome is proven, or if the network does not know the board.
    estimate: Option<Estimate>,
    /// Only of a column, and with `explain`. Null if the time ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "openapi", schema(value_type = Option<Replies>))]
    replies: Option<Option<Replies>>,
}

/// The other side's moves after a column.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Replies {
    legal: u8,
    /// How many of them keep that side's outcome.
    holding: u8,
}

/// The chances of how the game ends, if c4 plays both sides. They are not proven.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Estimate {
    win: f64,
    draw: f64,
    loss: f64,
}

impl From<crate::Estimate> for Estimate {
    fn from(estimate: crate::Estimate) -> Self {
        let [win, draw, loss] = estimate.percent().map(|percent| f64::from(percent) / 100.0);
        Self { win, draw, loss }
    }
}

impl Subject {
    pub(super) fn new(
        reading: &AnyReading,
        notation: Notation,
        tablebase: &Tablebase,
        searched: bool,
    ) -> Self {
        let (position, game) = (reading.position(), reading.find_game());
        let name = |source: &Source| match source {
            Source::BuiltIn => "built-in".to_owned(),
            file => file.to_string(),
        };
        Self {
            board: position.board().to_string(),
            moves: game.map(|game| notation.write(game.columns()).to_string()),
            grid: game.is_none().then(|| c4_records::write_rows(&position)),
            zero_based: (notation.numbering == Numbering::FromZero).then_some(true),
            ply: position.ply(),
            to_move: player(position.to_move()),
            game_over: position.is_over(),
            table: tablebase.sources().next().map(name),
            searched,
        }
    }
}

impl Probe {
    pub(super) fn new(
        subject: Subject,
        analysis: Analysis,
        (why, explanation): (Option<Why>, Option<Explanation>),
        replies: Option<Vec<Option<explain::Replies>>>,
        notation: Notation,
        has_bounds: bool,
    ) -> Self {
        let position = analysis.position();
        // A question for outcomes may happen to prove a score. It is left out, so that the answer does not
        // depend on the tables or on the threads.
        let has_scores = analysis.values() == Values::Scores || position.is_over();
        let plies_to_end = |score: Score| {
            if position.is_over() {
                return 0;
            }
            score.plies_to_end(&position)
        };
        let value = |bounds: Bounds, estimate: Option<crate::Estimate>| {
            let score = bounds.score().filter(|_| has_scores);
            Evaluation {
                outcome: bounds.outcome().map(|outcome| outcome.to_string()),
                score: score.map(Score::get),
                plies_to_end: score.map(plies_to_end),
                bounds: has_bounds.then(|| pair(bounds)),
                estimate: estimate.map(Estimate::from),
                replies: None,
            }
        };
        let column = |column| {
            let own = replies.as_ref().and_then(|all| all[usize::from(column)]);
            let own = own.map(|own| Replies {
                legal: own.legal(),
                holding: own.holding(),
            });
            Some(Evaluation {
                replies: why.is_some().then_some(own),
                ..value(analysis.column(column)?, analysis.column_estimate(column))
            })
        };
        let mut best = Vec::from_iter(analysis.best_moves());
        if best.is_empty() {
            best.extend(analysis.choice().map(|guess| guess.column));
        }
        let outcome = analysis.bounds().outcome();
        let winner = outcome.and_then(|outcome| outcome.winner(position.to_move()));
        Self {
            subject,
            value: value(analysis.bounds(), analysis.estimate()),
            winner: winner.map(player),
            best: numbers(&best, notation),
            expected_line: analysis.expected_line().map(|line| numbers(line, notation)),
            proven: analysis.is_proven(),
            columns: Some((0..position.board().width()).map(column).collect()),
            why,
            analysis,
            explanation,
            replies,
        }
    }
}

pub fn pair(bounds: Bounds) -> [i8; 2] {
    [bounds.low().get(), bounds.high().get()]
}
