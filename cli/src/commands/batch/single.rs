//! Answers one record at a time, and hands each answer over before the next is read.

use super::{
    Args, Question,
    check::Finding,
    player::{Device, Move},
    report::Report,
};
use crate::{
    answer::Answer,
    json::{self, Object},
    notation::Notation,
    solver,
};
use anyhow::{Context, Result};
use c4_engine::{AnyPosition, AnySolver, AnyTablebase, Goal, Values};
use c4_records::Record;
use serde_json::json;
use std::time::Duration;

pub struct Answerer {
    solver: AnySolver,
    device: Option<Device>,
}

impl Answerer {
    pub fn new(args: &Args) -> Result<Self> {
        let device = args
            .strategy
            .as_deref()
            .map(|path| Device::open(path, args));
        let device = device.transpose()?;
        let tablebase = match &device {
            Some(device) => args.solver.named_tablebase(device.board())?,
            None => args.solver.tablebase()?,
        };
        let mut solver = args
            .solver
            .solver(tablebase, solver::values(args.weak), &args.limits)?;
        solver.set_budget(args.budget.or(device.as_ref().map(Device::budget)));
        Ok(Self { solver, device })
    }

    pub fn tablebase(&self) -> &AnyTablebase {
        self.solver.tablebase()
    }

    pub fn answer(&mut self, args: &Args, question: &Question, report: &mut Report) -> Result<()> {
        match &question.record {
            Err(error) => report.bad(question, error)?,
            Ok(record) if args.json => {
                let object = self.object(args, record, report)?;
                report.object(question, object)?;
            }
            Ok(record) if args.best => {
                let chosen = self.choose(args, &record.reading.position())?;
                report.column(record, &chosen)?;
            }
            Ok(record) => {
                let answer = self.find(args, record, Goal::Value)?;
                report.values(question.line, record, &answer)?;
            }
        }
        report.flush()
    }

    /// The answer to a record, which has its columns if those are needed, and else reaches `goal`.
    fn find(&mut self, args: &Args, record: &Record, goal: Goal) -> Result<Answer> {
        let need = args.need(record);
        let goal = if need.columns { Goal::Columns } else { goal };
        let position = record.reading.position();
        Answer::find(
            &mut self.solver,
            position,
            (goal, need.values),
            args.limits.time,
        )
    }

    fn choose(&mut self, args: &Args, position: &AnyPosition) -> Result<Move> {
        let by_device = self.device.as_mut().map(|device| device.choose(position));
        let by_device = by_device.transpose()?;
        // A move from a table could leave the strategy's path, on which alone it is perfect.
        let has_more = self.solver.tablebase().sources().next().is_some()
            || args.budget > self.device.as_ref().map(Device::budget);
        match by_device {
            Some(chosen) if chosen.proven || !has_more => Ok(chosen),
            Some(chosen) => {
                let other = self.search(position, true)?;
                Ok(if other.proven { other } else { chosen })
            }
            None => match args.limits.time {
                Some(time) => self.analyse(position, time),
                None => self.search(position, args.budget.is_some()),
            },
        }
    }

    fn analyse(&mut self, position: &AnyPosition, time: Duration) -> Result<Move> {
        let nodes = self.solver.nodes();
        let analysis = self
            .solver
            .analyse(position, Goal::BestMove, Values::Scores, time)?;
        let choice = analysis.choice().context("the game is already over")?;
        Ok(Move {
            column: choice.column,
            proven: choice.proven,
            searched: self.solver.nodes() > nodes,
            bounds: Some(analysis.bounds()),
        })
    }

    fn search(&mut self, position: &AnyPosition, has_budget: bool) -> Result<Move> {
        // What earlier records taught the search would make a move depend on them.
        if has_budget {
            self.solver.clear();
        }
        let nodes = self.solver.nodes();
        let choice = self.solver.choose_move(position)?;
        Ok(Move {
            column: choice.column,
            proven: choice.proven,
            searched: self.solver.nodes() > nodes,
            bounds: None,
        })
    }

    fn object(&mut self, args: &Args, record: &Record, report: &mut Report) -> Result<Object> {
        let notation = report.notation(record);
        let position = record.reading.position();
        let game = record.reading.find_game();
        let columns = game.as_ref().map(|game| game.columns());
        let mut object = json::position(&position, columns, notation);
        if args.best {
            object.extend(self.move_keys(args, &position, notation)?);
            return Ok(object);
        }
        let nodes = self.solver.nodes();
        let answer = self.find(args, record, Goal::BestMoves)?;
        if args.check {
            let matches = match report.judge(record, &answer) {
                Finding::Unproven => None,
                finding => Some(matches!(finding, Finding::Match)),
            };
            object.insert("matches".to_owned(), json!(matches));
        }
        object.extend(json::value(&answer, notation));
        if args.analyze {
            object.extend(json::columns(&answer));
        }
        object.extend(json::origin(self.tablebase(), self.solver.nodes() > nodes));
        Ok(object)
    }

    fn move_keys(
        &mut self,
        args: &Args,
        position: &AnyPosition,
        notation: Notation,
    ) -> Result<Object> {
        let chosen = (!position.is_over()).then(|| self.choose(args, position));
        let chosen = chosen.transpose()?;
        let searched = chosen.as_ref().is_some_and(|chosen| chosen.searched);
        let mut keys = json::origin(self.tablebase(), searched);
        let column = chosen.as_ref().map(|chosen| notation.number(chosen.column));
        keys.insert("column".to_owned(), json!(column));
        keys.extend(
            chosen
                .as_ref()
                .and_then(|c| c.bounds)
                .map(json::bounds)
                .unwrap_or_default(),
        );
        keys.insert("proven".to_owned(), json!(chosen.map(|c| c.proven)));
        Ok(keys)
    }
}
