//! Answers one record at a time, and hands each answer over before the next is read.

use super::{args::Args, check::Found, device, input::Entry, report::Report};
use crate::solver;
use anyhow::Result;
use c4_engine::{Goal, Limits, Opponent, Solver, json::Question, strategy::Device};
use c4_records::Record;

pub struct Answerer {
    pub solver: Solver,
    device: Option<Device<'static>>,
    opponent: Option<Opponent>,
}

impl Answerer {
    pub fn new(args: &Args) -> Result<Self> {
        let device = args.strategy.as_ref().map(|path| device::open(path, args));
        let device = device.transpose()?;
        let tablebase = match &device {
            Some(device) => device.tablebase().clone(),
            None => args.solver.tablebase()?,
        };
        let seed = args.seed.unwrap_or_else(|| fastrand::u64(..));
        Ok(Self {
            solver: (args.solver).solver(tablebase, solver::values(args.weak), &args.limits)?,
            device,
            opponent: match args.level {
                Some(level) => Some(Opponent::new(level, seed)),
                None => args.tricky.then(|| Opponent::tricky(seed)),
            },
        })
    }

    pub fn answer(&mut self, args: &Args, entry: &Entry, report: &mut Report) -> Result<()> {
        match &entry.record {
            Ok(record) => self.answer_record(args, entry, record, report)?,
            Err(error) => report.bad(entry, error)?,
        }
        report.flush()
    }

    fn answer_record(
        &mut self,
        args: &Args,
        entry: &Entry,
        record: &Record,
        report: &mut Report,
    ) -> Result<()> {
        let (solver, reading, time) = (&mut self.solver, &record.reading, args.limits.time);
        let question = Question {
            // Only JSON can say that it counts columns as its record does.
            notation: report.notation(record.numbering.filter(|_| args.json)),
            limits: Limits {
                nodes: args.budget,
                ..time.into()
            },
            explains: false,
        };
        if let Some(device) = &mut self.device {
            return report.column(entry, record, question.follow(device, reading)?);
        }
        if args.best {
            // What earlier records taught the search would change how far a budget goes.
            if args.budget.is_some() {
                solver.clear();
            }
            let chosen = question.choose(solver, reading, self.opponent.as_mut())?;
            return report.column(entry, record, chosen);
        }
        let (position, need) = (reading.position(), args.need(record));
        let goal = match (need.columns, args.json) {
            (true, _) => Goal::Columns,
            (false, true) => Goal::BestMoves,
            (false, false) => Goal::Value,
        };
        if args.json {
            let probe = question.probe(solver, reading, goal, need.values)?;
            return report.probe(entry, record, probe);
        }
        let found = match (goal, time) {
            // An analysis takes longer to set up than a look-up does.
            (Goal::Value, None) => Found::new(solver.value(&position, need.values)?, need.values),
            _ => Found::of(&solver.analyse(&position, goal, need.values, time)?),
        };
        report.values(entry.line, record, &found)
    }
}
