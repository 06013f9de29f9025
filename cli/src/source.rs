//! Finds the table that answers: `--table`, `$C4_TABLE`, `./WxH.c4t`, the built-in one, or none.
//! A file that is found but cannot be used is an error, never a reason to try the next.

use crate::{table_file::map, words::BoardArg};
use anyhow::{Context, Result, ensure};
use c4_reader::{Board, Table};
use memmap2::Mmap;
use std::{env, fmt, path::PathBuf};

/// Exact 7x6 scores through ply 12.
static OPENING: &[u8] = include_bytes!("../../engine/opening-7x6.c4t");

#[derive(clap::Args)]
pub struct Args {
    /// The table [default: $C4_TABLE, else ./WxH.c4t, else the built-in 7x6 opening table]
    #[arg(short, long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// The board, width first [default: the table's, else 7x6]
    #[arg(long, value_name = "WxH")]
    board: Option<BoardArg>,
}

pub enum Source {
    File { path: PathBuf, bytes: Mmap },
    BuiltIn,
    Nothing(Board),
}

impl Source {
    pub fn find(args: &Args) -> Result<Self> {
        let wanted = args.board.as_ref().map(BoardArg::get).transpose()?;
        if let Some(path) = &args.table {
            return Self::open(path.clone(), wanted);
        }
        if let Some(path) = env::var_os("C4_TABLE").filter(|path| !path.is_empty()) {
            return Self::open(path.into(), wanted).context("$C4_TABLE");
        }
        let board = wanted.unwrap_or(Board::STANDARD);
        let nearby = PathBuf::from(format!("{board}.c4t"));
        // A link that leads nowhere counts as found: its table was meant to answer.
        if nearby.symlink_metadata().is_ok() {
            Self::open(nearby, Some(board))
        } else if board == Board::STANDARD {
            Ok(Self::BuiltIn)
        } else {
            Ok(Self::Nothing(board))
        }
    }

    fn open(path: PathBuf, wanted: Option<Board>) -> Result<Self> {
        let bytes = map(&path)?;
        let source = Self::File { path, bytes };
        let found = source.table()?.board();
        let wanted = wanted.unwrap_or(found);
        ensure!(
            wanted == found,
            "{source} is a table for {found}, but the board is {wanted}; use --board {found}, or \
             a table for {wanted}"
        );
        Ok(source)
    }

    pub fn table(&self) -> Result<Table<&[u8]>> {
        match self {
            Self::File { bytes, .. } => Table::new(bytes).with_context(|| self.to_string()),
            Self::BuiltIn => Table::new(OPENING).with_context(|| self.to_string()),
            Self::Nothing(board) => Ok(Table::empty(*board)),
        }
    }

    /// The name for scripts: a path, `built-in`, or none.
    pub fn name(&self) -> Option<String> {
        match self {
            Self::File { .. } => Some(self.to_string()),
            Self::BuiltIn => Some("built-in".to_owned()),
            Self::Nothing(_) => None,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File { path, .. } => path.display().fmt(f),
            Self::BuiltIn => f.write_str("the built-in opening table"),
            Self::Nothing(_) => f.write_str("no table"),
        }
    }
}
