//! Puts a question to a solver, and makes the object that answers it.

use super::{
    position::{Move, Probe, Subject, pair},
    review::Review,
    why::Why,
};
use crate::{
    Error, Explanation, Game, Goal, Limits, Notation, Opponent, Position, Solver, Values,
    strategy::{self, Device},
};
use c4_reader::notation::AnyReading;
use std::time::Instant;

/// How a front end asks.
#[derive(Clone, Debug)]
pub struct Question {
    /// How the answer writes columns and games.
    pub notation: Notation,
    /// The time is for the whole answer: an explanation gets what the analysis leaves.
    pub limits: Limits,
    /// Whether the answer says why.
    pub explains: bool,
}

impl Question {
    /// The value of a position, and as much about its moves as the `goal` asks for.
    pub fn probe(
        &self,
        solver: &mut Solver,
        reading: &AnyReading,
        goal: Goal,
        values: Values,
    ) -> Result<Probe, Error> {
        let (position, began, nodes) = (reading.position(), Instant::now(), solver.nodes());
        let analysis = solver.analyse(&position, goal, values, self.limits.clone())?;
        let explained = self.explain(solver, &position, began)?;
        let replies = match explained {
            (_, Some(_)) => solver.if_in_limits(self.left(began), |own| own.replies(&position))?,
            _ => None,
        };
        let searched = solver.nodes() > nodes;
        let subject = Subject::new(reading, self.notation, solver.tablebase(), searched);
        let (notation, has_bounds) = (self.notation, self.has_bounds());
        Ok(Probe::new(
            subject, analysis, explained, replies, notation, has_bounds,
        ))
    }

    /// The move of an `opponent`, or else the one best move that depends on the position alone.
    pub fn choose(
        &self,
        solver: &mut Solver,
        reading: &AnyReading,
        opponent: Option<&mut Opponent>,
    ) -> Result<Move, Error> {
        let (position, began, nodes) = (reading.position(), Instant::now(), solver.nodes());
        let limits = self.limits.clone();
        let best;
        let (is_final, choice, analysis) = match opponent {
            Some(opponent) => {
                let is_final = solver.ponder(opponent, &position, limits)?;
                (
                    is_final,
                    opponent.play(&position),
                    &*opponent.analysis(&position),
                )
            }
            None => {
                best = solver.analyse(&position, Goal::BestMove, Values::Scores, limits)?;
                (best.is_proven(), best.choice(), &best)
            }
        };
        let (why, _) = self.explain(solver, &position, began)?;
        let searched = solver.nodes() > nodes;
        Ok(Move {
            subject: Subject::new(reading, self.notation, solver.tablebase(), searched),
            column: choice.map(|choice| self.notation.number(choice.column)),
            proven: choice.map(|choice| choice.proven),
            bounds: (choice.is_some() && self.has_bounds()).then(|| pair(analysis.bounds())),
            estimate: analysis.estimate().map(Into::into),
            why,
            is_final,
        })
    }

    /// The move of a device, which has limits of its own and explains nothing.
    pub fn follow(
        &self,
        device: &mut Device,
        reading: &AnyReading,
    ) -> Result<Move, strategy::Error> {
        let position = reading.position();
        let decision = (!position.is_over()).then(|| device.choose_move(&position));
        let decision = decision.transpose()?;
        let searched = decision.is_some_and(|decision| decision.nodes > 0);
        Ok(Move {
            subject: Subject::new(reading, self.notation, device.tablebase(), searched),
            column: decision.map(|decision| self.notation.number(decision.column)),
            proven: decision.map(|decision| decision.proven),
            bounds: None,
            estimate: None,
            why: None,
            is_final: true,
        })
    }

    /// As much of a game's review as the limits allow.
    pub fn review(&self, solver: &mut Solver, game: &Game) -> Result<Review, Error> {
        let review = if self.explains {
            solver.review_and_explain(game.columns(), self.limits.clone())?
        } else {
            solver.review_within(game.columns(), self.limits.clone())?
        };
        Ok(Review::new(review, self.notation, self.explains))
    }

    /// Without a limit, all that was asked for gets proven, and bounds would only show what else a search
    /// happened to find.
    fn has_bounds(&self) -> bool {
        self.limits.time.is_some() || self.limits.nodes.is_some()
    }

    /// What is left of the limits of an answer that `began` then.
    fn left(&self, began: Instant) -> Limits {
        let mut limits = self.limits.clone();
        limits.time = limits.time.map(|time| time.saturating_sub(began.elapsed()));
        limits
    }

    fn explain(
        &self,
        solver: &mut Solver,
        position: &Position,
        began: Instant,
    ) -> Result<(Option<Why>, Option<Explanation>), Error> {
        if !self.explains {
            return Ok((None, None));
        }
        let explanation = solver.explain_within(position, None, self.left(began))?;
        let why = Why::new(position, explanation.as_ref(), self.notation);
        Ok((Some(why), explanation))
    }
}
