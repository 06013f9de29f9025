//! Answers one record at a time, and hands each answer over before the next is read.

use super::{Args, Question, check::Finding, player::Device, report::Report};
use crate::solver;
use anyhow::Result;
use c4_engine::{
    AnyPosition, AnySolver, AnyTablebase, Goal,
    answer::{
        Answer, Move,
        json::{self, Object},
    },
};
use c4_records::Record;
use serde_json::json;

pub struct Answerer {
    solver: AnySolver,
    device: Option<Device>,
    /// For the choices of `--level`.
    random: fastrand::Rng,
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
        let random = args
            .seed
            .map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed);
        Ok(Self {
            solver,
            device,
            random,
        })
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
        Ok(Answer::find(
            &mut self.solver,
            position,
            (goal, need.values),
            args.limits.time,
        )?)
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
                let other = self.search(position)?;
                Ok(if other.proven { other } else { chosen })
            }
            None if args.budget.is_some() => self.search(position),
            None => {
                let player = args.level.map(|level| (level, self.random.u64(..)));
                Ok(Move::find(
                    &mut self.solver,
                    position,
                    player,
                    args.limits.time,
                )?)
            }
        }
    }

    /// The best move that the solver's budget finds.
    fn search(&mut self, position: &AnyPosition) -> Result<Move> {
        // What earlier records taught the search would make a move depend on them.
        self.solver.clear();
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
            let chosen = (!position.is_over()).then(|| self.choose(args, &position));
            object.extend(json::choice(
                chosen.transpose()?.as_ref(),
                self.tablebase(),
                notation,
            ));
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
}
