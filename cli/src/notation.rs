//! The flags that say how positions are written, and the position in a command's arguments.

use crate::console::note;
use anyhow::{Result, bail, ensure};
use c4_engine::{Board, Notation};
use c4_reader::{Numbering, notation::AnyReading};
use c4_records::{ErrorKind, Options, Record, Records, Source};
use std::{
    io::{self, IsTerminal, Read},
    path::Path,
};

/// The flags of a command that writes games as CSV.
#[derive(clap::Args)]
#[group(id = "csv")]
pub struct OutputArgs {
    #[command(flatten)]
    columns: ColumnArgs,
    #[command(flatten)]
    csv: CsvArgs,
}

impl OutputArgs {
    pub fn csv_notation(&self, board: Board) -> Notation {
        self.csv.apply(self.columns.notation(board))
    }
}

/// The flag that such a command adds to those about columns.
#[derive(clap::Args)]
#[group(id = "digits_in_csv")]
pub struct CsvArgs {
    /// Write games as digits in place of letters. A spreadsheet or pandas takes those for a number
    #[arg(long, conflicts_with = "letters")]
    digits: bool,
}

impl CsvArgs {
    /// Games are letters, since a number loses its leading zeros and its last digits in a spreadsheet.
    pub fn apply(&self, mut notation: Notation) -> Notation {
        notation.letters = !self.digits;
        notation
    }
}

/// The flags that say how columns are written.
#[derive(clap::Args)]
#[group(id = "notation")]
pub struct ColumnArgs {
    /// Count columns from 0, in input and output
    #[arg(long)]
    zero_based: bool,
    /// Write games as letters, as CSV does by default
    #[arg(long)]
    letters: bool,
}

impl ColumnArgs {
    pub fn notation(&self, board: Board) -> Notation {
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
    field: Option<String>,
    /// The order of a grid's cells: `rows` from the top, `rows-up` from the bottom, `columns` from the
    /// bottom, or `columns-down` from the top [default: as gravity tells]
    #[arg(long, value_name = "ORDER")]
    cells: Option<String>,
    /// Take the input as a grid, even if it could be a game
    #[arg(long)]
    grid: bool,
}

impl GameArgs {
    pub fn options(&self, board: Board) -> Result<Options> {
        let mut options = Options::new(board);
        options.notation = self.columns.notation(board);
        options.notation.grid = self.grid;
        set(
            &mut options,
            [("field", &self.field), ("cells", &self.cells)],
        )?;
        Ok(options)
    }
}

fn set(options: &mut Options, flags: [(&str, &Option<String>); 2]) -> Result<()> {
    for (name, value) in flags {
        value
            .iter()
            .try_for_each(|value| options.set(name, value))?;
    }
    Ok(())
}

/// The flags of a command that reads positions with or without their games.
#[derive(clap::Args)]
#[group(id = "input")]
pub struct InputArgs {
    #[command(flatten)]
    games: GameArgs,
    /// The mark of the side that began in a grid, such as 2, o or yellow; or `either`, if that differs from
    /// grid to grid [default: the side with more stones, else x, 1 or red]
    #[arg(long, value_name = "MARK", allow_negative_numbers = true)]
    first: Option<String>,
    /// The position is two integers: `mover,all` or `first,second`
    #[arg(long, value_name = "KIND")]
    bitboards: Option<String>,
}

impl InputArgs {
    pub fn options(&self, board: Board) -> Result<Options> {
        let mut options = self.games.options(board)?;
        set(
            &mut options,
            [("first", &self.first), ("bitboards", &self.bitboards)],
        )?;
        options.validate()?;
        Ok(options)
    }

    /// One of the flags that bear only on input, if any was given.
    pub fn reading_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--field", self.games.field.is_some()),
            ("--cells", self.games.cells.is_some()),
            ("--grid", self.games.grid),
            ("--first", self.first.is_some()),
            ("--bitboards", self.bitboards.is_some()),
        ];
        (flags.into_iter()).find_map(|(flag, is_given)| is_given.then_some(flag))
    }
}

/// Whether an error is that of flags which do not go together.
pub fn is_usage_error(error: &anyhow::Error) -> bool {
    let error = error.downcast_ref::<c4_records::Error>();
    error.is_some_and(|error| error.kind() == ErrorKind::Options)
}

/// The position in a command's arguments, or for `-` on standard input.
pub fn read(arguments: &[String], options: &Options) -> Result<Record> {
    match arguments.join(" ").as_str() {
        "-" => read_input(standard_input(), options),
        text => c4_records::read_one(text, options).or_else(|error| {
            refuse_other_arguments(arguments)?;
            Err(error.into())
        }),
    }
}

pub fn standard_input() -> io::Stdin {
    announce_wait("a game or a grid on the terminal");
    io::stdin()
}

/// The one position in what has come from standard input.
pub fn read_input(input: impl Read + Send, options: &Options) -> Result<Record> {
    let mut text = c4_records::read_text(input)?;
    // A command that failed earlier in a pipeline must not pass for the empty board.
    ensure!(
        !text.is_empty(),
        "standard input is empty; for the empty board, give no position"
    );
    // A drawing may have been saved with its colours.
    if text.contains('\x1b') {
        text = anstream::adapter::strip_str(&text).to_string();
    }
    Ok(c4_records::read_one(&text, options)?)
}

/// The records on standard input. If that is a file, they are decided as a file's are.
pub fn records_of_stdin(options: &Options) -> Result<Records<'static>> {
    #[cfg(unix)]
    if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
        return Ok(Records::of_file(copy.into(), options)?);
    }
    // Windows calls a pipe a file, so there only a terminal is told apart.
    let source = if io::stdin().is_terminal() {
        Source::Terminal
    } else {
        Source::Pipe
    };
    Ok(Records::new(io::stdin(), source, options)?)
}

/// The column that a number or a letter names. It may be off the board.
pub fn column(word: &str, notation: Notation) -> Option<u8> {
    match word.to_ascii_lowercase().as_bytes() {
        [letter @ b'a'..=b'z'] => Some(letter - b'a'),
        _ => Some(
            word.parse::<u8>()
                .ok()?
                .wrapping_sub(notation.numbering.first()),
        ),
    }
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
