//! What each route asks of a solver, and the object that it answers with.

use crate::request::{Ask, Request};
use c4_engine::{Error, Goal, Limits, Notation, Opponent, Solver, Values, json::Question};
use serde::Serialize;
use serde_json::{Value, json};
use std::path::Path;
use utoipa::ToSchema;

/// The answer of gamesolver.org.
#[derive(Serialize, ToSchema)]
pub struct Scores<'a> {
    /// As it was sent.
    pos: &'a str,
    /// For each column.
    score: Vec<i32>,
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
        notation: Notation::new(solver.board()),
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
        Ask::Probe => {
            let probe = question.probe(solver, reading, Goal::Columns, Values::Scores)?;
            (probe.analysis.is_proven(), json!(probe))
        }
        Ask::Move => {
            let mut opponent = request
                .level
                .map(|level| Opponent::new(level, request.seed));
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
