//! Answers records in runs, on several threads and in the order of the input.

use super::{Args, Need, Question, Questions, report::Report, single::Answerer};
use crate::{analysis::Analysis, solver};
use anyhow::Result;
use c4_engine::{Columns, Error, Position, Value, Values, batch::Batch};
use std::{
    num::NonZeroUsize,
    thread,
    time::{Duration, Instant},
};

/// Runs grow for as long as they take less than this: look-ups are fastest in bulk, and searched
/// answers should not keep the reader waiting.
const RUN_TIME: Duration = Duration::from_secs(1);
const MOST_RECORDS: usize = 1 << 13;

/// By default no thread gets less memory than this, so that one hard position stays fast.
const THREAD_MEMORY: u64 = 32 << 20;

fn threads(args: &Args) -> NonZeroUsize {
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let shares = usize::try_from(args.solver.memory / THREAD_MEMORY).unwrap_or(cores);
    let threads = args.threads.map_or(cores.min(shares), usize::from);
    NonZeroUsize::new(threads).unwrap_or(NonZeroUsize::MIN)
}

pub fn answer_all(
    args: &Args,
    questions: &mut Questions,
    answerer: &mut Answerer,
    report: &mut Report,
) -> Result<()> {
    let threads = threads(args);
    let tablebase = answerer.tablebase().clone();
    let values = solver::values(args.weak);
    let mut batch = args.solver.batch_on(tablebase, values, Some(threads));
    let mut run = Vec::new();
    let mut len = threads.get();
    loop {
        let goes_on = read_run(questions, &mut run, len);
        let began = Instant::now();
        match analyse(args, &run, &mut batch) {
            Ok(analyses) => write(&run, analyses, report)?,
            // One by one, the records before the damage still get their answers.
            Err(_) => {
                for question in &run {
                    answerer.answer(args, question, report)?;
                }
            }
        }
        if !goes_on? {
            return Ok(());
        }
        if began.elapsed() < RUN_TIME {
            len = (2 * len).min(MOST_RECORDS);
        } else if began.elapsed() > 4 * RUN_TIME {
            len = (len / 2).max(threads.get());
        }
    }
}

/// Reads up to `len` records, but waits only for the first. Gives whether more may follow.
fn read_run(questions: &mut Questions, run: &mut Vec<Question>, len: usize) -> Result<bool> {
    run.clear();
    while run.is_empty() || (run.len() < len && questions.records.has_arrived()) {
        match questions.next() {
            Some(question) => run.push(question?),
            None => return Ok(false),
        }
    }
    Ok(true)
}

/// An analysis for each good record, with columns only where they are needed.
fn analyse(
    args: &Args,
    run: &[Question],
    batch: &mut Batch,
) -> Result<Vec<Option<Analysis>>, Error> {
    let mut analyses: Vec<_> = run.iter().map(|_| None).collect();
    for values in [Values::Outcomes, Values::Scores] {
        for columns in [false, true] {
            let need = Need { values, columns };
            let wanted = run.iter().enumerate().filter_map(|(row, question)| {
                let record = question.record.as_ref().ok()?;
                (args.need(record) == need).then(|| (row, record.reading.position()))
            });
            let (rows, positions): (Vec<_>, Vec<_>) = wanted.unzip();
            for (row, analysis) in rows
                .into_iter()
                .zip(analyse_alike(&positions, need, batch)?)
            {
                analyses[row] = Some(analysis);
            }
        }
    }
    Ok(analyses)
}

fn analyse_alike(
    positions: &[Position],
    need: Need,
    batch: &mut Batch,
) -> Result<Vec<Analysis>, Error> {
    if !need.columns {
        let values = batch.values(positions, need.values)?;
        let analysis = |(&position, value)| Analysis {
            position,
            value,
            columns: Vec::new(),
        };
        return Ok(positions.iter().zip(values).map(analysis).collect());
    }
    let all_columns = batch.column_values(positions, need.values)?;
    let analysis = |(&position, columns): (&Position, Columns<Value>)| {
        let best = columns.iter().flatten().max().copied();
        let value = best.or(position.final_score().map(Value::Score));
        Ok(Analysis {
            position,
            value: value.ok_or(Error::GameOver)?,
            columns: columns.to_vec(),
        })
    };
    positions.iter().zip(all_columns).map(analysis).collect()
}

fn write(run: &[Question], analyses: Vec<Option<Analysis>>, report: &mut Report) -> Result<()> {
    for (question, analysis) in run.iter().zip(analyses) {
        match (&question.record, analysis) {
            (Ok(record), Some(analysis)) => report.values(question.line, record, &analysis)?,
            (Err(error), _) => report.bad(question, error)?,
            (Ok(_), None) => unreachable!("every need is one of the four"),
        }
    }
    report.flush()
}
