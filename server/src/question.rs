//! What each route asks of a solver, and the object that it answers with.

use crate::request::{Ask, Request};
use c4_engine::{Error, Goal, Level, Limits, Opponent, Score, Solver, Values, json::Question};
use serde::Serialize;
use serde_json::{Value, json};
use std::{cmp::Reverse, path::Path};
use utoipa::ToSchema;

/// The answer of gamesolver.org.
#[derive(Serialize, ToSchema)]
pub struct Scores<'a> {
    /// As it was sent.
    pos: &'a str,
    /// For each column.
    score: Vec<i32>,
}

/// One move in the answer of ludolab.net.
#[derive(Serialize, ToSchema)]
pub struct Ranked {
    /// The column, from 1.
    #[serde(rename = "move")]
    column: String,
    /// Exact at every level.
    score: f64,
}

/// The open columns, the best first. The move of a weaker level comes before them all.
fn rank(request: &Request, solver: &mut Solver) -> Result<Vec<Ranked>, Error> {
    let position = request.reading.position();
    let scores = solver.column_scores(&position)?;
    let weaker = request.level.filter(|&level| level != Level::PERFECT);
    let played = weaker
        .and_then(|level| Opponent::new(level, request.seed).play_by_scores(&position, &scores));
    let mut open = Vec::from_iter(
        (0..)
            .zip(scores)
            .filter_map(|(column, score)| Some((column, score?))),
    );
    open.sort_by_key(|&(column, score)| Reverse((Some(column) == played, score)));
    let ranked = |(column, score): (u8, Score)| Ranked {
        column: (column + 1).to_string(),
        score: score.get().into(),
    };
    Ok(open.into_iter().map(ranked).collect())
}

/// Under a limit on nodes, gives [`Error::OutOfBudget`] in place of an answer that a search could improve.
pub fn answer(
    request: &Request,
    solver: &mut Solver,
    limits: Limits,
    full_column: i32,
) -> Result<Value, Error> {
    let (reading, is_look_up) = (&request.reading, limits.nodes.is_some());
    // An explanation always searches, for what a pass would be worth.
    if is_look_up && request.explains {
        return Err(Error::OutOfBudget);
    }
    let question = Question {
        notation: request.notation,
        limits,
        explains: request.explains,
    };
    let (is_final, mut object) = match request.ask {
        Ask::Solve => {
            solver.set_limits(question.limits);
            let scores = solver.column_scores(&reading.position())?.into_iter();
            let score = scores.map(|score| score.map_or(full_column, |score| score.get().into()));
            let (pos, score) = (&request.text, score.collect());
            (true, json!(Scores { pos, score }))
        }
        Ask::Rank => {
            solver.set_limits(question.limits);
            (true, json!(rank(request, solver)?))
        }
        Ask::Probe => {
            let probe = question.probe(solver, reading, Goal::Columns, Values::Scores)?;
            (probe.analysis.is_proven(), json!(probe))
        }
        Ask::Move => {
            let mut opponent = match request.level {
                Some(level) => Some(Opponent::new(level, request.seed)),
                None => request.is_tricky.then(|| Opponent::tricky(request.seed)),
            };
            let chosen = question.choose(solver, reading, opponent.as_mut())?;
            (chosen.is_final, json!(chosen))
        }
        Ask::Review => {
            let game = reading.game().expect("a grid has been refused");
            let object = question.review(solver, &game)?;
            (object.review.proven, json!(object))
        }
    };
    if is_look_up && !is_final {
        return Err(Error::OutOfBudget);
    }
    // Clients get the name of the table's file, and not its folder.
    if let Some(Value::String(table)) = object.get_mut("table") {
        let name = Path::new(table).file_name().unwrap_or_default();
        *table = name.to_string_lossy().into_owned();
    }
    Ok(object)
}
