//! The flags that say how positions are written, and the position in a command's arguments.

use crate::{console::note, lines::Lines, records};
use anyhow::{Context, Result, bail, ensure};
pub use c4_reader::notation::Notation;
use c4_reader::{Board, Numbering, Position, notation::CellOrder};
use std::{
    io::{self, IsTerminal},
    path::Path,
};

/// The most bytes of standard input that are taken for one position.
const LONGEST_INPUT: usize = 1 << 16;

/// The flags of a command that only writes games.
#[derive(clap::Args)]
#[group(id = "notation")]
pub struct Args {
    /// Count columns from 0, in input and output
    #[arg(long)]
    zero_based: bool,
}

impl Args {
    pub fn on(&self, board: Board) -> Notation {
        let mut notation = Notation::new(board);
        if self.zero_based {
            notation.numbering = Numbering::FromZero;
        }
        notation
    }
}

/// The flags of a command that also reads positions.
#[derive(clap::Args)]
#[group(id = "input")]
pub struct InputArgs {
    #[command(flatten)]
    columns: Args,
    /// The order of a grid's cells [default: as gravity tells]
    #[arg(long, value_name = "ORDER")]
    cells: Option<CellsArg>,
    /// Take the input as a grid, even if it could be a game
    #[arg(long)]
    grid: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CellsArg {
    /// Row by row from the top
    Rows,
    /// Row by row from the bottom
    RowsUp,
    /// Column by column, each from the bottom
    Columns,
}

impl InputArgs {
    pub fn on(&self, board: Board) -> Notation {
        let mut notation = self.columns.on(board);
        notation.grid = self.grid;
        notation.cells = self.cells.map(|cells| match cells {
            CellsArg::Rows => CellOrder::Rows,
            CellsArg::RowsUp => CellOrder::RowsUp,
            CellsArg::Columns => CellOrder::Columns,
        });
        notation
    }
}

/// A position as the user gave it.
pub struct Given {
    pub position: Position,
    /// Its moves. For a grid they are some game that reaches it, and absent if none does.
    pub game: Option<Vec<u8>>,
    pub is_grid: bool,
}

impl Given {
    /// The position in a command's arguments, or for `-` on standard input.
    pub fn read(arguments: &[String], notation: Notation) -> Result<Self> {
        let reading = match arguments.join(" ").as_str() {
            "-" => records::read_one(&standard_input()?, notation)?,
            text => records::read_one(text, notation).or_else(|error| {
                refuse_other_arguments(arguments)?;
                Err(error)
            })?,
        };
        Ok(Self {
            position: reading.position(),
            game: reading.find_game().map(|game| game.columns().to_vec()),
            is_grid: reading.game().is_none(),
        })
    }

    /// The column of the last stone, if the user said which that was.
    pub fn last_move(&self) -> Option<u8> {
        let game = self.game.as_ref().filter(|_| !self.is_grid)?;
        game.last().copied()
    }
}

/// Says where a table, a board or a file belongs, if one stands in place of a position.
fn refuse_other_arguments(arguments: &[String]) -> Result<()> {
    for argument in arguments {
        let path = Path::new(argument);
        if path.extension().is_some_and(|ending| ending == "c4t") {
            bail!("{argument} is a table, not a position; write --table {argument}");
        }
        if argument.parse::<Board>().is_ok() {
            bail!("{argument} is a board, not a position; write --board {argument}");
        }
        if path.is_file() && argument.contains(|c: char| !c.is_ascii_digit()) {
            bail!(
                "{argument} is a file, not a position; write `- < {argument}` for the position in \
                 it, or --table {argument} if it is a table. `batch` reads many positions"
            );
        }
    }
    Ok(())
}

/// Tells a user at a terminal that the program waits for `what`.
pub fn announce_wait(what: &str) {
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        note(format_args!("Waiting for {what}. {end} ends."));
    }
}

fn standard_input() -> Result<String> {
    announce_wait("a game or a grid on the terminal");
    let mut lines = Lines::new(io::stdin().lock());
    lines.set_limit(LONGEST_INPUT);
    let mut text = String::new();
    while let Some(line) = lines.read().context("cannot read standard input")? {
        let line = line.ok().filter(|l| text.len() + l.len() < LONGEST_INPUT);
        text += &line.with_context(|| {
            format!("no position has more than {LONGEST_INPUT} bytes; `batch` reads many positions")
        })?;
        text.push('\n');
    }
    // A command that failed earlier in a pipeline must not pass for the empty board.
    ensure!(
        !text.is_empty(),
        "standard input is empty; for the empty board, give no position"
    );
    // A drawing may have been saved with its colours.
    if text.contains('\x1b') {
        text = anstream::adapter::strip_str(&text).to_string();
    }
    Ok(text)
}
