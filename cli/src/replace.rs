//! `--yes`, and the question that a terminal is asked in its place. What counts as a loss is the
//! builder's to say.

use crate::console::note;
use c4_builder::Error;
use std::io::{self, IsTerminal, Write};

#[derive(clap::Args)]
#[group(id = "replace")]
pub struct Args {
    /// Replace a file even if it holds something that the new one will not
    #[arg(short, long)]
    yes: bool,
}

impl Args {
    /// Runs `job`, which is told whether it may replace anything. If it refuses and the user at a
    /// terminal agrees to the loss, it is run again.
    pub fn run<T>(&self, mut job: impl FnMut(bool) -> anyhow::Result<T>) -> anyhow::Result<T> {
        let result = job(self.yes);
        let error = result.as_ref().err().and_then(|error| error.downcast_ref());
        match error {
            Some(Error::WouldLose { loss, .. }) if is_accepted(loss) => job(true),
            _ => result,
        }
    }

    pub fn is_given(&self) -> bool {
        self.yes
    }
}

fn is_accepted(loss: &str) -> bool {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return false;
    }
    note(format_args!("{loss}."));
    let _ = io::stderr().write_all(b"Replace it? [y/N] ");
    let mut answer = String::new();
    io::stdin().read_line(&mut answer).is_ok()
        && matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")
}
