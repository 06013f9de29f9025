//! Before a command writes over a file: says what would go, and on a terminal asks if that is a loss.

use crate::{console::note, table_file::contents, units};
use anyhow::{Context, Result, ensure};
use c4_builder::Info;
use c4_engine::MappedFile;
use std::{
    io::{self, IsTerminal, Write},
    path::Path,
};

#[derive(clap::Args)]
#[group(id = "replace")]
pub struct Args {
    /// Replace an existing file without asking; only a terminal is ever asked
    #[arg(short, long)]
    yes: bool,
}

impl Args {
    /// As [`confirm`](Self::confirm), for a file that is made from `input`. To name the input is to
    /// ask for its replacement.
    pub fn confirm_unless_input(&self, path: &Path, input: &Path) -> Result<()> {
        if path.canonicalize().ok() == input.canonicalize().ok() {
            return Ok(());
        }
        self.confirm(path, |_| false)
    }

    /// Fails if the user declines. `is_covered` says whether the new file holds all that a table does.
    pub fn confirm(&self, path: &Path, is_covered: impl Fn(&Info) -> bool) -> Result<()> {
        let Some(existing) = path.metadata().ok().filter(|file| file.is_file()) else {
            return Ok(());
        };
        let mapped = MappedFile::open(path).ok();
        let table = mapped.and_then(|bytes| c4_builder::info(&bytes).ok());
        let what = match &table {
            Some(info) => format!("a {} table with {}", info.board, contents(info)),
            None => "not a table".to_owned(),
        };
        let bytes = table.as_ref().map_or(existing.len(), |info| info.bytes);
        let (name, size) = (path.display(), units::size(bytes));
        note(format_args!(
            "{name} exists ({size}, {what}), and will be replaced when the new file is whole."
        ));
        let is_loss = existing.len() > 0 && !table.is_some_and(|info| is_covered(&info));
        let can_ask = io::stdin().is_terminal() && io::stderr().is_terminal();
        if is_loss && can_ask && !self.yes {
            ensure!(
                ask("Replace it? [y/N] ")?,
                "{name} is kept; name another file, or add --yes"
            );
        }
        Ok(())
    }
}

fn ask(question: &str) -> Result<bool> {
    let _ = io::stderr().write_all(question.as_bytes());
    let mut answer = String::new();
    let read = io::stdin().read_line(&mut answer);
    read.context("cannot read the answer")?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
