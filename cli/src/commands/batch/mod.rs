//! `batch`: an answer for each record of a file or a pipe, in the form of Pascal Pons's solver or as
//! JSON. A bad record is reported and passed over; a damaged table ends the run.

mod args;
mod bulk;
mod check;
mod device;
mod input;
mod report;
mod single;

pub use args::Args;

use crate::console::{Reported, is_closed_pipe};
use anyhow::Result;
use c4_records::{Claims, Source};
use input::Input;
use report::Report;
use single::Answerer;

pub fn run(args: Args) -> Result<()> {
    let mut answerer = Answerer::new(&args)?;
    let mut options = args.notation.options(answerer.solver.board())?;
    options.replies_to_all = args.json;
    options.claims = match (args.check, args.weak) {
        (false, _) => Claims::Ignored,
        (true, false) => Claims::Scores,
        (true, true) => Claims::Signs,
    };
    let mut input = Input::open(&args, &options)?;
    let mut report = Report::new(&args, options.notation);
    // On a pipe a caller may wait for each answer, but nobody waits for a check to say nothing.
    let may_wait = input.records.source() == Source::File || args.check;
    let in_bulk = may_wait && !args.json && !args.best && args.limits.time.is_none();
    let result = if in_bulk {
        bulk::answer_all(&args, &mut input, &mut answerer, &mut report)
    } else {
        input.try_for_each(|entry| answerer.answer(&args, &entry?, &mut report))
    };
    match result.and_then(|()| report.finish(&input.name)) {
        // A reader that leaves early does not undo the failures that were already found.
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ if report.has_failures() => Err(Reported.into()),
        _ => Ok(()),
    }
}
