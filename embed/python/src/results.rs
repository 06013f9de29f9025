//! The engine's results as dictionaries. Each has the fields of the class of its name in `_results.py`.

use crate::position::{Position, list};
use c4_engine::{self as engine, Notation, Score, explain::threats};
use numpy::PyArray1;
use pyo3::prelude::*;
use std::collections::BTreeMap;

/// The least and the most that a score can be, and the outcome if that is proven.
type Bounds = (i8, i8, Option<i8>);

fn bounds(bounds: engine::Bounds) -> Bounds {
    let outcome = bounds.outcome().map(|outcome| outcome as i8);
    (bounds.low().get(), bounds.high().get(), outcome)
}

/// The chances of a win, a draw and a loss.
fn estimate(estimate: engine::Estimate) -> [f64; 3] {
    estimate.percent().map(|percent| f64::from(percent) / 100.0)
}

#[derive(IntoPyObject)]
pub struct Analysis {
    proven: bool,
    bounds: Bounds,
    columns: Vec<Option<Bounds>>,
    best_moves: Vec<u32>,
    best: Option<u8>,
    estimate: Option<[f64; 3]>,
    column_estimates: Vec<Option<[f64; 3]>>,
    expected_line: Option<Vec<u32>>,
}

pub fn analysis(analysis: engine::Analysis) -> Analysis {
    let columns = 0..analysis.position().board().width();
    let of_column = |column| analysis.column_estimate(column).map(estimate);
    Analysis {
        proven: analysis.is_proven(),
        bounds: bounds(analysis.bounds()),
        columns: analysis.columns().map(|own| own.map(bounds)).collect(),
        best_moves: analysis.best_moves().map(u32::from).collect(),
        best: analysis.choice().map(|choice| choice.column),
        estimate: analysis.estimate().map(estimate),
        column_estimates: columns.map(of_column).collect(),
        expected_line: analysis.expected_line().map(list),
    }
}

#[derive(IntoPyObject)]
struct ReviewedMove {
    position: Position,
    column: u8,
    score: i8,
    best_score: i8,
    verdict: String,
    best: u8,
    held_by: Vec<u32>,
}

#[derive(IntoPyObject)]
pub struct Review {
    moves: Vec<ReviewedMove>,
    unjudged: usize,
    end: Position,
    end_score: Option<i8>,
    proven: bool,
    /// Its index in `moves`.
    deciding_move: Option<usize>,
    /// The number, the column, the better column and the fall of each.
    doubtful: Vec<(u8, u8, u8, f64)>,
}

pub fn review(review: engine::Review) -> Review {
    let moves = review.moves.iter().map(|reviewed| ReviewedMove {
        position: Position(reviewed.position),
        column: reviewed.column,
        score: reviewed.score.get(),
        best_score: reviewed.best_score.get(),
        verdict: reviewed.verdict.to_string(),
        best: reviewed.best,
        held_by: list(&reviewed.held_by),
    });
    let doubt = |own: &engine::Doubt| (own.number(), own.column, own.better, own.fall());
    Review {
        moves: moves.collect(),
        unjudged: review.unjudged(),
        end: Position(review.game.position()),
        end_score: review.end_score.map(Score::get),
        proven: review.proven,
        deciding_move: (review.deciding_move()).and_then(|own| review.moves.element_offset(own)),
        doubtful: review.doubtful.iter().map(doubt).collect(),
    }
}

#[derive(IntoPyObject)]
pub struct Explanation {
    text: String,
    reason: String,
    outcome: i8,
    line: Vec<u32>,
    forced: Vec<usize>,
    deciding_cell: Option<(u8, u8)>,
    threats: Vec<(u8, u8, u8, bool, bool)>,
}

pub fn explanation(why: engine::Explanation) -> Explanation {
    let position = why.position();
    let threats = threats(&position).map(|own| {
        let (column, row) = (own.cell.column, own.cell.row);
        (own.player as u8, column, row, own.is_odd(), own.is_playable)
    });
    Explanation {
        text: why.text(Notation::new(position.board())).to_string(),
        reason: why.kind().to_string(),
        outcome: why.outcome() as i8,
        line: list(why.line()),
        forced: why.forced().collect(),
        deciding_cell: why.deciding_cell().map(|cell| (cell.column, cell.row)),
        threats: threats.collect(),
    }
}

#[derive(IntoPyObject)]
pub struct Puzzle {
    position: Position,
    game: Vec<u32>,
    outcome: i8,
    score: i8,
    solution: Vec<u32>,
    difficulty: u8,
}

pub fn puzzle(puzzle: engine::puzzle::Puzzle) -> Puzzle {
    Puzzle {
        position: Position(puzzle.game.position()),
        game: list(puzzle.game.columns()),
        outcome: puzzle.score.outcome() as i8,
        score: puzzle.score.get(),
        solution: list(&puzzle.solution),
        difficulty: puzzle.difficulty.get(),
    }
}

#[derive(IntoPyObject)]
struct Share {
    count: u64,
    keeps_outcome: f64,
    random: f64,
}

fn share(part: engine::Decisions) -> Share {
    Share {
        count: part.count,
        keeps_outcome: part.keeps_outcome as f64 / part.count as f64,
        random: part.random / part.count as f64,
    }
}

#[derive(IntoPyObject)]
pub struct Grade {
    count: u64,
    keeps_outcome: f64,
    best_move: f64,
    illegal: f64,
    scores: Py<PyArray1<i8>>,
    best_scores: Py<PyArray1<i8>>,
    decisive: Option<Share>,
    by_ply: BTreeMap<u8, Share>,
    by_difficulty: BTreeMap<u8, Share>,
}

pub fn grade(py: Python, grade: engine::Grade, decisive: bool) -> Grade {
    let shares = |parts: BTreeMap<_, _>| parts.into_iter().map(|(key, part)| (key, share(part)));
    Grade {
        count: grade.count,
        keeps_outcome: grade.keeps_outcome as f64 / grade.count as f64,
        best_move: grade.best_move as f64 / grade.count as f64,
        illegal: grade.illegal as f64 / grade.count as f64,
        scores: PyArray1::from_vec(py, grade.scores).unbind(),
        best_scores: PyArray1::from_vec(py, grade.best_scores).unbind(),
        decisive: decisive.then(|| share(grade.decisive)),
        by_ply: shares(grade.by_ply).collect(),
        by_difficulty: shares(grade.by_difficulty).collect(),
    }
}
