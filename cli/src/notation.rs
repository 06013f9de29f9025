//! The flags that say how positions are written, and the position in a command's arguments.

use crate::console::note;
use anyhow::{Context, Result, bail, ensure};
use c4_engine::{Board, Notation};
use c4_reader::{
    Numbering,
    notation::{AnyReading, CellOrder, Mark},
};
use c4_records::{Bitboards, ErrorKind, Field, Lines, Options};
use std::{
    io::{self, IsTerminal},
    path::Path,
};

/// The most bytes of standard input that are taken for one position. A Kaggle episode is long.
const LONGEST_INPUT: usize = 1 << 20;

/// The flags of a command that writes games as CSV.
#[derive(clap::Args)]
#[group(id = "csv")]
pub struct OutputArgs {
    #[command(flatten)]
    columns: ColumnArgs,
    /// Write games as digits in place of letters. A spreadsheet or pandas takes those for a number
    #[arg(long, conflicts_with = "letters")]
    digits: bool,
}

impl OutputArgs {
    /// Games are letters, since a number loses its leading zeros and its last digits in a spreadsheet.
    pub fn csv_notation(&self, board: Board) -> Notation {
        let mut notation = self.columns.notation(board);
        notation.letters = !self.digits;
        notation
    }
}

/// The flags that say how columns are written.
#[derive(clap::Args)]
#[group(id = "notation")]
struct ColumnArgs {
    /// Count columns from 0, in input and output
    #[arg(long)]
    zero_based: bool,
    /// Write games as letters, as CSV does by default
    #[arg(long)]
    letters: bool,
}

impl ColumnArgs {
    fn notation(&self, board: Board) -> Notation {
        let mut notation = Notation::new(board);
        if self.zero_based {
            notation.numbering = Numbering::FromZero;
        }
        notation.letters = self.letters;
        notation
    }
}

/// The flags of a command that also reads games.
#[derive(clap::Args)]
#[group(id = "game_input")]
pub struct GameArgs {
    #[command(flatten)]
    columns: ColumnArgs,
    /// The column, key or field (from 1) that holds the position; two, with a comma, for bitboards;
    /// `all` takes the whole line as one game
    #[arg(long, value_name = "NAME|N")]
    field: Option<Field>,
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

impl GameArgs {
    pub fn options(&self, board: Board) -> Options {
        let mut options = Options::new(board);
        options.field = self.field.clone();
        options.notation = self.columns.notation(board);
        options.notation.grid = self.grid;
        options.notation.cells = self.cells.map(|cells| match cells {
            CellsArg::Rows => CellOrder::Rows,
            CellsArg::RowsUp => CellOrder::RowsUp,
            CellsArg::Columns => CellOrder::Columns,
        });
        options
    }
}

/// The flags of a command that reads positions with or without their games.
#[derive(clap::Args)]
#[group(id = "input")]
pub struct InputArgs {
    #[command(flatten)]
    games: GameArgs,
    /// The mark of the side that began in a grid, such as 2, o or yellow [default: the side with more
    /// stones, else x, 1 or red]
    #[arg(long, value_name = "MARK", value_parser = parse_mark, allow_negative_numbers = true)]
    first: Option<Mark>,
    /// The position is two integers: `mover,all` or `first,second`
    #[arg(long, value_name = "KIND")]
    bitboards: Option<Bitboards>,
}

fn parse_mark(text: &str) -> Result<Mark, &'static str> {
    Mark::new(text).ok_or("write the mark of a side, such as 2, -1, o or yellow")
}

impl InputArgs {
    pub fn options(&self, board: Board) -> Options {
        let mut options = self.games.options(board);
        options.notation.first = self.first;
        options.bitboards = self.bitboards;
        options
    }
}

/// Whether an error is that of flags which do not go together.
pub fn is_usage_error(error: &anyhow::Error) -> bool {
    let error = error.downcast_ref::<c4_records::Error>();
    error.is_some_and(|error| error.kind() == ErrorKind::Options)
}

/// The position in a command's arguments, or for `-` on standard input.
pub fn read(arguments: &[String], options: &Options) -> Result<AnyReading> {
    options.validate()?;
    let reading = match arguments.join(" ").as_str() {
        "-" => c4_records::read_one(&standard_input()?, options)?,
        text => c4_records::read_one(text, options).or_else(|error| {
            refuse_other_arguments(arguments)?;
            Err(anyhow::Error::new(error))
        })?,
    };
    if let (None, Some(mark)) = (options.notation.first, c4_records::other_first(&reading)) {
        note(format_args!(
            "No game reaches this grid unless {mark} began. If it did, add --first {mark}."
        ));
    }
    Ok(reading)
}

/// The column of the last stone, if the user said which that was.
pub fn last_move(reading: &AnyReading) -> Option<u8> {
    reading.game()?.columns().last().copied()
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
    let mut text = String::new();
    for line in Lines::new(io::stdin()) {
        let line = match line {
            Err(error) if error.kind() != ErrorKind::TooLong => return Err(error.into()),
            line => line.ok().filter(|l| text.len() + l.len() < LONGEST_INPUT),
        };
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
