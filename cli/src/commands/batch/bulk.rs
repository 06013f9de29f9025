//! Answers records in runs, on several threads and in the order of the input.

use super::{
    args::{Args, Need},
    check::Found,
    input::{Entry, Input},
    report::Report,
    single::Answerer,
};
use crate::{solver, wait::Remedy};
use anyhow::Result;
use c4_engine::{Bounds, Position, Values, batch::Batch};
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
    input: &mut Input,
    answerer: &mut Answerer,
    report: &mut Report,
) -> Result<()> {
    let threads = threads(args);
    let tablebase = answerer.solver.tablebase().clone();
    let values = solver::values(args.weak);
    let mut batch = args
        .solver
        .batch(tablebase, (values, Remedy::TimeOrTable), threads);
    let mut run = Vec::new();
    let mut len = threads.get();
    loop {
        let goes_on = read_run(input, &mut run, len);
        let began = Instant::now();
        match analyse(args, &run, &mut batch) {
            Ok(answers) => write(&run, answers, report)?,
            // One by one, the records before the damage still get their answers.
            Err(_) => {
                for entry in &run {
                    answerer.answer(args, entry, report)?;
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
fn read_run(input: &mut Input, run: &mut Vec<Entry>, len: usize) -> Result<bool> {
    run.clear();
    while run.is_empty() || (run.len() < len && input.records.has_arrived()) {
        match input.next() {
            Some(entry) => run.push(entry?),
            None => return Ok(false),
        }
    }
    Ok(true)
}

/// An answer for each good record, with columns only where they are needed.
fn analyse(args: &Args, run: &[Entry], batch: &mut Batch) -> Result<Vec<Option<Found>>> {
    let mut answers: Vec<_> = run.iter().map(|_| None).collect();
    for values in [Values::Outcomes, Values::Scores] {
        for columns in [false, true] {
            let need = Need { values, columns };
            let wanted = run.iter().enumerate().filter_map(|(row, entry)| {
                let record = entry.record.as_ref().ok()?;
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

fn analyse_alike(positions: &[Position], need: Need, batch: &mut Batch) -> Result<Vec<Found>> {
    let values = need.values;
    if !need.columns {
        let found = batch.values(positions, values)?.into_iter();
        return Ok(found.map(|bounds| Found::new(bounds, values)).collect());
    }
    let of_columns = |(position, columns): (&Position, Vec<_>)| {
        let best = columns
            .iter()
            .flatten()
            .copied()
            .max_by_key(|own: &Bounds| own.low());
        let bounds = best.or(position.final_score().map(Bounds::from));
        Found {
            columns,
            ..Found::new(bounds.expect("a game goes on or is over"), values)
        }
    };
    let rows = batch.column_values(positions, values)?;
    Ok(positions.iter().zip(rows).map(of_columns).collect())
}

fn write(run: &[Entry], answers: Vec<Option<Found>>, report: &mut Report) -> Result<()> {
    for (entry, answer) in run.iter().zip(answers) {
        match (&entry.record, answer) {
            (Ok(record), Some(answer)) => report.values(entry.line, record, &answer)?,
            (Err(error), _) => report.bad(entry, error)?,
            (Ok(_), None) => unreachable!("every need is one of the four"),
        }
    }
    report.flush()
}
