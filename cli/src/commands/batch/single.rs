//! Answers one record at a time, and hands each answer over before the next is read.

use super::{Args, Need, Question, player::Device, report::Report};
use crate::{
    analysis::Analysis,
    json::{self, Object},
    solver,
};
use anyhow::Result;
use c4_engine::{Position, Solver, Tablebase, Value, Values, notation::Notation};
use c4_records::Record;
use serde_json::json;

pub struct Answerer {
    solver: Solver,
    device: Option<Device>,
}

/// A move, and what is known of it.
pub struct Move {
    pub column: u8,
    /// Whether it is the best, or for a strategy whether it keeps the outcome.
    pub proven: bool,
    pub searched: bool,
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
            .solver_on(tablebase, solver::values(args.weak))?;
        solver.set_budget(args.budget.or(device.as_ref().map(Device::budget)));
        Ok(Self { solver, device })
    }

    pub fn tablebase(&self) -> &Tablebase {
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
                report.column(record, chosen.column)?;
            }
            Ok(record) => {
                let analysis = self.analyse(record.reading.position(), args.need(record))?;
                report.values(question.line, record, &analysis)?;
            }
        }
        report.flush()
    }

    /// The analysis has no columns unless they are needed.
    fn analyse(&mut self, position: Position, need: Need) -> Result<Analysis> {
        if need.columns || position.is_over() {
            return Analysis::new(&mut self.solver, position, need.values);
        }
        Ok(Analysis {
            position,
            value: self.solver.value(&position, need.values)?,
            columns: Vec::new(),
        })
    }

    fn choose(&mut self, args: &Args, position: &Position) -> Result<Move> {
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
            None => self.search(position, args.budget.is_some()),
        }
    }

    fn search(&mut self, position: &Position, has_budget: bool) -> Result<Move> {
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
        let mut need = args.need(record);
        // The best moves by score take less search than the score of every column.
        need.columns |= need.values == Values::Outcomes;
        let mut analysis = self.analyse(position, need)?;
        if args.check {
            let matches = report.judge(record, &analysis).is_none();
            object.insert("matches".to_owned(), json!(matches));
        }
        if analysis.columns.is_empty() {
            analysis.columns = self.best_columns(&position, analysis.value)?;
        }
        object.extend(json::value(&position, analysis.value));
        object.extend(json::columns(&analysis, notation));
        if !args.analyze {
            object.remove("columns");
        }
        object.extend(json::origin(self.tablebase(), self.solver.nodes() > nodes));
        Ok(object)
    }

    /// The position's `value` for each column that keeps it, and nothing for the others.
    fn best_columns(&mut self, position: &Position, value: Value) -> Result<Vec<Option<Value>>> {
        let best = self.solver.best_moves(position)?;
        let columns = 0..position.board().width();
        Ok(columns
            .map(|c| best.contains(&c).then_some(value))
            .collect())
    }

    fn move_keys(
        &mut self,
        args: &Args,
        position: &Position,
        notation: Notation,
    ) -> Result<Object> {
        let chosen = (!position.is_over()).then(|| self.choose(args, position));
        let chosen = chosen.transpose()?;
        let searched = chosen.as_ref().is_some_and(|chosen| chosen.searched);
        let mut keys = json::origin(self.tablebase(), searched);
        let column = chosen.as_ref().map(|chosen| notation.number(chosen.column));
        keys.insert("column".to_owned(), json!(column));
        keys.insert("proven".to_owned(), json!(chosen.map(|c| c.proven)));
        Ok(keys)
    }
}
