//! What `build` says before and after it solves.

use super::default_path;
use crate::{console::note, units, words::values_word};
use c4_builder::{Estimate, Options, Report, shell_word};
use c4_engine::Values;
use std::{path::Path, time::Duration};

/// How to use the finished table.
fn usage(options: &Options, out: &Path) -> String {
    let weak = match options.values {
        Values::Outcomes => " --weak",
        _ => "",
    };
    let name = shell_word(out);
    let mut text = format!("Try it with `c4-cli probe{weak} --table {name}`.");
    if out == default_path(options) {
        let board = options.board;
        text += &format!(" In this folder, every command on {board} finds it without --table.");
    }
    text
}

pub fn expectation(estimate: &Estimate) -> String {
    format!(
        "Expect roughly {}, {} of memory and {} of disk, for a table of {}.",
        units::time(estimate.time),
        units::size(estimate.memory),
        units::size(estimate.disk),
        units::size(estimate.table)
    )
}

pub fn announce(options: &Options, estimate: &Estimate, ranks: usize) {
    let mut means = units::counted(options.threads.get() as u64, "thread", "threads");
    if ranks > 1 {
        means = format!("{ranks} ranks of {means}; the memory below is that of one rank");
    }
    note(format_args!(
        "Solving {} ({}) on {means}.",
        options.board,
        values_word(options.values),
    ));
    note(expectation(estimate));
    if estimate.spills {
        note("What does not fit in that memory is spilled to disk; see --memory.");
    }
    if estimate.time > (options.checkpoint_every).unwrap_or(Options::USUAL_CHECKPOINT_EVERY) {
        note("If the build is stopped, the same command resumes it.");
    }
}

pub fn conclude(options: &Options, out: &Path, report: &Report, time: Duration) {
    note(format_args!(
        "Wrote {} ({}) in {}.",
        out.display(),
        units::size(report.bytes),
        units::time(time)
    ));
    if report.bytes_lent > 0 {
        note(format_args!(
            "The ranks lent each other {} bytes of diagrams.",
            report.bytes_lent
        ));
    }
    note(usage(options, out));
}
