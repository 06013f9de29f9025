//! What each route asks of a solver, and the object that it answers with.

use crate::{
    oracle::Attempt,
    request::{Ask, Request},
};
use c4_engine::{
    AnySolver, Bounds, Error, Goal, Values,
    answer::{
        Answer, Move, Reviewed, explain_within,
        json::{self, Object},
    },
    notation::AnyNotation,
};
use serde_json::{Value, json};
use std::{
    path::Path,
    time::{Duration, Instant},
};

impl Request {
    /// A look-up gives the same keys as a search that had enough time.
    pub fn answer(
        &self,
        solver: &mut AnySolver,
        attempt: Attempt,
        full_column: i32,
    ) -> Result<Object, Error> {
        let time = match attempt {
            Attempt::Search(time) => Some(time),
            // An explanation always searches, for what a pass would be worth.
            Attempt::LookUp if self.explains => return Err(Error::OutOfBudget),
            Attempt::LookUp => None,
        };
        let (position, began) = (self.reading.position(), Instant::now());
        let notation = AnyNotation::new(position.board());
        let mut object = match self.ask {
            Ask::Solve => return self.solve(solver, time, full_column),
            Ask::Review => return self.review(solver, time, notation),
            Ask::Probe => self.probe(solver, time, notation)?,
            Ask::Move => self.choose(solver, time, notation)?,
        };
        // Clients get the name of the table's file, and not its folder.
        if let Some(Value::String(table)) = object.get_mut("table") {
            let name = Path::new(table).file_name().unwrap_or_default();
            *table = name.to_string_lossy().into_owned();
        }
        if self.explains {
            let left = time.map(|time| time.saturating_sub(began.elapsed()));
            let why = explain_within(solver, &position, None, left)?;
            object.extend(json::explanation(&position, why.as_ref(), notation));
        }
        Ok(object)
    }

    fn solve(
        &self,
        solver: &mut AnySolver,
        time: Option<Duration>,
        full_column: i32,
    ) -> Result<Object, Error> {
        solver.set_time_limit(time);
        let scores = solver.column_scores(&self.reading.position());
        solver.set_time_limit(None);
        let numbers = scores?
            .into_iter()
            .map(|score| score.map_or(full_column, |s| s.get().into()));
        Ok(json::object([
            ("pos", json!(self.text)),
            ("score", numbers.collect()),
        ]))
    }

    fn probe(
        &self,
        solver: &mut AnySolver,
        time: Option<Duration>,
        notation: AnyNotation,
    ) -> Result<Object, Error> {
        let nodes = solver.nodes();
        let mut answer = Answer::find(
            solver,
            self.reading.position(),
            (Goal::Columns, Values::Scores),
            time,
        )?;
        if time.is_none() {
            answer = answer.with_bounds();
        }
        let game = self.reading.find_game();
        let origin = (solver.tablebase(), solver.nodes() > nodes);
        Ok(json::probe(
            &answer,
            game.as_ref().map(|game| game.columns()),
            origin,
            notation,
        ))
    }

    fn choose(
        &self,
        solver: &mut AnySolver,
        time: Option<Duration>,
        notation: AnyNotation,
    ) -> Result<Object, Error> {
        let position = self.reading.position();
        let chosen =
            (!position.is_over()).then(|| Move::find(solver, &position, self.player, time));
        let mut chosen = chosen.transpose()?;
        if let Some(chosen) = chosen.as_mut().filter(|_| time.is_none()) {
            chosen.bounds = Some(Bounds::from(solver.score(&position)?));
        }
        let game = self.reading.find_game();
        let mut object = json::position(
            &position,
            game.as_ref().map(|game| game.columns()),
            notation,
        );
        object.extend(json::choice(chosen.as_ref(), solver.tablebase(), notation));
        Ok(object)
    }

    fn review(
        &self,
        solver: &mut AnySolver,
        time: Option<Duration>,
        notation: AnyNotation,
    ) -> Result<Object, Error> {
        let game = self.reading.game().map(|game| game.columns().to_vec());
        let mut reviewed = Reviewed::find(solver, &game.unwrap_or_default(), time, self.explains)?;
        reviewed.is_timed = true;
        Ok(json::review(&reviewed, notation))
    }
}
