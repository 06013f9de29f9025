//! Answers records in runs, on several threads and in the order of the input.

use super::{Args, Need, Question, Questions, report::Report, single::Answerer};
use crate::{solver, wait::Remedy};
use anyhow::Result;
use c4_engine::answer::Answer;
use c4_engine::{AnyPosition, Values, batch::AnyBatch};
use std::{
    num::NonZeroUsize,
    time::{Duration, Instant},
};

/// Runs grow for as long as they take less than this: look-ups are fastest in bulk, and searched
/// answers should not keep the reader waiting.
const RUN_TIME: Duration = Duration::from_secs(1);
const MOST_RECORDS: usize = 1 << 13;

/// By default no thread gets less memory than this, so that one hard position stays fast.
const THREAD_MEMORY: u64 = 32 << 20;

fn threads(args: &Args) -> NonZeroUsize {
    let threads = args.limits.threads();
    let shares = usize::try_from(args.solver.memory / THREAD_MEMORY).unwrap_or(usize::MAX);
    match args.limits.threads {
        Some(_) => threads,
        None => threads.min(NonZeroUsize::new(shares).unwrap_or(NonZeroUsize::MIN)),
    }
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
    let mut batch = args
        .solver
        .batch(tablebase, (values, Remedy::TimeOrTable), threads);
    let mut run = Vec::new();
    let mut len = threads.get();
    loop {
        let goes_on = read_run(questions, &mut run, len);
        let began = Instant::now();
        match analyse(args, &run, &mut batch) {
            Ok(answers) => write(&run, answers, report)?,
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

/// An answer for each good record, with columns only where they are needed.
fn analyse(args: &Args, run: &[Question], batch: &mut AnyBatch) -> Result<Vec<Option<Answer>>> {
    let mut answers: Vec<_> = run.iter().map(|_| None).collect();
    for values in [Values::Outcomes, Values::Scores] {
        for columns in [false, true] {
            let need = Need { values, columns };
            let wanted = run.iter().enumerate().filter_map(|(row, question)| {
                let record = question.record.as_ref().ok()?;
                (args.need(record) == need).then(|| (row, record.reading.position()))
            });
            let (rows, positions): (Vec<_>, Vec<_>) = wanted.unzip();
            for (row, answer) in rows
                .into_iter()
                .zip(analyse_alike(&positions, need, batch)?)
            {
                answers[row] = Some(answer);
            }
        }
    }
    Ok(answers)
}

fn analyse_alike(
    positions: &[AnyPosition],
    need: Need,
    batch: &mut AnyBatch,
) -> Result<Vec<Answer>> {
    if !need.columns {
        let values = positions.iter().zip(batch.values(positions, need.values)?);
        let answer = |(&position, value)| Answer::of_value(position, need.values, value);
        return Ok(values.map(answer).collect());
    }
    let rows = positions
        .iter()
        .zip(batch.column_values(positions, need.values)?);
    rows.map(|(&position, columns)| Ok(Answer::of_columns(position, need.values, &columns)?))
        .collect()
}

fn write(run: &[Question], answers: Vec<Option<Answer>>, report: &mut Report) -> Result<()> {
    for (question, answer) in run.iter().zip(answers) {
        match (&question.record, answer) {
            (Ok(record), Some(answer)) => report.values(question.line, record, &answer)?,
            (Err(error), _) => report.bad(question, error)?,
            (Ok(_), None) => unreachable!("every need is one of the four"),
        }
    }
    report.flush()
}
