//! The progress of a long job on stderr, with the time left: a bar on a terminal, and a plain line
//! now and then anywhere else.

use crate::{console::note, units};
use c4_builder::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::{
    fmt::Display,
    time::{Duration, Instant},
};

const STEPS: u64 = 1000;
/// Plain lines come after one second, and then ever more rarely, down to one in this time.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

pub struct Meter {
    bar: ProgressBar,
    /// The first report. A resumed job does not start from nothing.
    first: Option<(Instant, f64)>,
    next_line: Duration,
}

impl Meter {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("[{bar:30}] {wide_msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
        Self {
            bar: ProgressBar::new(STEPS)
                .with_style(style)
                .with_finish(ProgressFinish::AndClear),
            first: None,
            next_line: Duration::from_secs(1),
        }
    }

    /// Shows that the job is at `stage`, with the share `done` (from 0 to 1) behind it.
    pub fn update(&mut self, stage: impl Display, done: f64) {
        let (began, done_before) = *self.first.get_or_insert((Instant::now(), done));
        let elapsed = began.elapsed();
        let gained = done - done_before;
        let mut line = format!("{:3.0}%  {stage}", (done * 100.0).floor());
        // The pace of the first moments says little about the rest.
        if gained >= 0.005 && elapsed >= Duration::from_millis(500) {
            let left = elapsed.mul_f64((1.0 - done).max(0.0) / gained);
            line += &format!(", about {} left", units::time(left));
        }
        if !self.bar.is_hidden() {
            self.bar.set_position((done * STEPS as f64) as u64);
            self.bar.set_message(line);
        } else if elapsed >= self.next_line {
            self.next_line = elapsed + elapsed.min(LONGEST_SILENCE);
            note(line);
        }
    }

    /// Shows news from the builder.
    pub fn report(&mut self, progress: Progress) {
        let news = match progress {
            Progress::Working { ply, done } => return self.update(format_args!("ply {ply}"), done),
            Progress::Ordering { done } => return self.update("finding an order", done),
            Progress::Preparing { ply: 0 } => {
                "Finding the reachable positions, for the census.".to_owned()
            }
            Progress::Preparing { ply } => {
                return self.bar.set_message(format!("reachable: ply {ply}"));
            }
            Progress::Resumed { ply } => format!("Resuming from the checkpoint at ply {ply}."),
            Progress::Restarted(reason) => {
                format!("Starting afresh: there is a checkpoint, but {reason}.")
            }
            Progress::Unlocked => {
                "This file system has no locks; a file in the work folder keeps other writers away."
                    .to_owned()
            }
            _ => return,
        };
        self.note(news);
    }

    /// Writes a line above the bar.
    pub fn note(&self, news: impl Display) {
        self.bar.suspend(|| note(news));
    }
}
