//! Games as people paste them: links, spreadsheet cells, lines that end in a score. The moves
//! themselves are the reader's to parse. What could mean two things is refused, with advice.

use anyhow::{Result, anyhow, bail, ensure};
use c4_reader::{Board, MoveError, Moves, Numbering, ParseError, Position};
use std::borrow::Cow;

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
        let numbering = if self.zero_based {
            Numbering::FromZero
        } else {
            Numbering::FromOne
        };
        Notation { board, numbering }
    }
}

/// The flags of a command that also reads positions.
#[derive(clap::Args)]
#[group(id = "input")]
pub struct InputArgs {
    #[command(flatten)]
    columns: Args,
}

impl InputArgs {
    pub fn on(&self, board: Board) -> Notation {
        self.columns.on(board)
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
    /// The column of the last stone, if the user said which that was.
    pub fn last_move(&self) -> Option<u8> {
        let game = self.game.as_ref().filter(|_| !self.is_grid)?;
        game.last().copied()
    }
}

/// How columns are written, in input and output.
#[derive(Clone, Copy)]
pub struct Notation {
    pub board: Board,
    pub numbering: Numbering,
}

/// A run of moves or a number, with the separators that stand before it.
struct Field<'a> {
    gap: &'a str,
    text: &'a str,
}

/// A line without the white space and the invisible marks around it.
pub fn trimmed(line: &str) -> &str {
    line.trim_matches(is_blank)
}

fn is_blank(character: char) -> bool {
    // Joined files keep their byte-order marks, web pages add zero-width spaces, and DOS ends a
    // file with Ctrl-Z.
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
}

fn is_separator(character: char) -> bool {
    is_blank(character) || matches!(character, ',' | ';' | '"')
}

/// Whether a line holds separators at most, as an empty row of a spreadsheet does.
pub fn is_empty(line: &str) -> bool {
    line.chars().all(is_separator)
}

fn fields(mut rest: &str) -> Vec<Field<'_>> {
    let mut fields = Vec::new();
    while let Some(start) = rest.find(|c| !is_separator(c)) {
        let (gap, text) = rest.split_at(start);
        let (text, after) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
        let gap = gap.trim_matches(' ');
        fields.push(Field { gap, text });
        rest = after;
    }
    fields
}

/// The moves of a link such as `https://example.org/?pos=4453`; any other text as it is.
fn without_link(text: &str) -> &str {
    match text.split_once("?pos=").or(text.split_once("&pos=")) {
        Some((_, moves)) => moves.split(['&', '#']).next().unwrap_or(moves),
        None => text,
    }
}

fn number(text: &str) -> Option<i32> {
    let text = match text.strip_prefix('−') {
        Some(digits) => Cow::Owned(format!("-{digits}")),
        None => Cow::Borrowed(text),
    };
    text.parse().ok()
}

const LETTERS: u8 = 26;

fn letter(column: u8) -> char {
    char::from(b'a' + column)
}

impl Notation {
    /// Whether digits are too few for the columns.
    pub fn uses_letters(self) -> bool {
        self.board.width() + self.numbering.first() > 10
    }

    /// The number of a column that counts from 0.
    pub fn number(self, column: u8) -> u8 {
        column + self.numbering.first()
    }

    /// What heads a column in a drawing.
    pub fn label(self, column: u8) -> String {
        match self.uses_letters() && self.board.width() <= LETTERS {
            true => letter(column).to_string(),
            false => self.number(column).to_string(),
        }
    }

    /// A game as text that [`game`](Self::game) reads back, unless it is a lone move past column
    /// `z`: that has only its number, which could be two moves.
    pub fn write(self, columns: &[u8]) -> String {
        if self.uses_letters() && columns.iter().all(|&column| column < LETTERS) {
            return columns.iter().map(|&column| letter(column)).collect();
        }
        let numbers = columns.iter().map(|&c| self.number(c).to_string());
        let gap = if self.uses_letters() { " " } else { "" };
        numbers.collect::<Vec<_>>().join(gap)
    }

    /// The range of the labels: `1-7`.
    pub fn columns(self) -> String {
        format!("{}-{}", self.label(0), self.label(self.board.width() - 1))
    }

    /// The position in a command's arguments.
    pub fn arguments(self, arguments: &[String]) -> Result<Given> {
        let (game, position) = self.game(&arguments.join(" "))?;
        Ok(Given {
            position,
            game: Some(game),
            is_grid: false,
        })
    }

    /// The columns (from 0) of a game, and the position they lead to.
    pub fn game(self, line: &str) -> Result<(Vec<u8>, Position)> {
        let fields = fields(line);
        // One score is what `batch` prints, and one for each column what `batch -a` does.
        for scores in [1, self.board.width().into()] {
            if self.ends_in_scores(&fields, scores) {
                let (moves, scores) = fields.split_at(fields.len() - scores);
                self.replay(moves)?;
                bail!(
                    "the final {} looks like a score: to compare scores use `batch --check`; if it \
                     is a move, separate all the moves alike or none",
                    scores[scores.len() - 1].text
                );
            }
        }
        self.replay(&fields)
    }

    /// A position and the score that stands after it.
    pub fn scored(self, line: &str) -> Result<(Position, i32)> {
        let advice = "--check needs the moves and then their score, such as `4453 -2`";
        let fields = fields(line);
        let Some((last, moves)) = fields.split_last() else {
            bail!(advice);
        };
        // The empty board's line is a separator and a score. A number alone is a game.
        let has_place = !moves.is_empty() || line.starts_with(is_separator);
        match number(last.text).filter(|&score| has_place && self.can_score(score)) {
            Some(score) => Ok((self.replay(moves)?.1, score)),
            None => bail!("no score at the end; {advice}"),
        }
    }

    fn can_score(self, number: i32) -> bool {
        number.unsigned_abs() <= u32::from(self.board.cells()).div_ceil(2)
    }

    /// Whether the last `count` fields are numbers that are set off from the moves before them.
    fn ends_in_scores(self, fields: &[Field], count: usize) -> bool {
        let Some(start) = fields.len().checked_sub(count) else {
            return false;
        };
        let (moves, scores) = fields.split_at(start);
        let is_score = |field: &Field| {
            number(field.text).is_some_and(|score| self.can_score(score) || score == -1000)
        };
        let is_signed = |field: &Field| !field.text.starts_with(|c: char| c.is_ascii_digit());
        let is_set_off = || match moves {
            [] => false,
            [only] => !self.is_one_number(only.text),
            [_, later @ ..] => later.iter().all(|field| field.gap != scores[0].gap),
        };
        scores.iter().all(is_score) && (scores.iter().any(is_signed) || is_set_off())
    }

    /// Whether a field is a single column, as a number.
    fn is_one_number(self, text: &str) -> bool {
        let last = self.number(self.board.width() - 1).max(9);
        text.parse::<u8>()
            .is_ok_and(|number| number <= last && number.to_string() == text)
    }

    fn replay(self, fields: &[Field]) -> Result<(Vec<u8>, Position)> {
        let texts: Vec<_> = fields.iter().map(|f| without_link(f.text)).collect();
        if let [text] = texts[..] {
            ensure!(
                text.len() < 2 || !self.is_one_number(text),
                "{text} could be one move or two on this board; use letters, or separate two moves"
            );
        }
        let text = texts.join(" ");
        let (mut columns, mut position) = (Vec::new(), Position::new(self.board));
        for step in Moves::new(self.board, &text, self.numbering) {
            let column;
            (column, position) = step.map_err(|error| self.explain(error, &text))?;
            columns.push(column);
        }
        Ok((columns, position))
    }

    fn explain(self, error: ParseError, text: &str) -> anyhow::Error {
        match error {
            ParseError::ColumnZero { .. } => {
                anyhow!("{error}; if your columns count from 0, add --zero-based")
            }
            ParseError::Character {
                number,
                character: '\0' | char::REPLACEMENT_CHARACTER,
            } => anyhow!("move {number}: this is not UTF-8 or UTF-16 text; save it as UTF-8"),
            ParseError::Character { .. } if text.contains("E+") => anyhow!(
                "a spreadsheet has rounded these moves to a number; format its column as text"
            ),
            ParseError::Move {
                number,
                column,
                cause,
            } => anyhow!("move {number}: {}", self.refusal(column, cause)),
            _ => error.into(),
        }
    }

    /// Why a stone cannot be dropped in a column.
    pub fn refusal(self, column: u8, cause: MoveError) -> String {
        match cause {
            MoveError::ColumnFull => format!("column {} is full", self.label(column)),
            MoveError::NoSuchColumn => {
                let mut text = format!(
                    "no such column; a {} board has columns {}",
                    self.board,
                    self.columns()
                );
                if self.numbering == Numbering::FromZero && column == self.board.width() {
                    text += " with --zero-based";
                }
                text
            }
            _ => cause.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn games_on_a_board_wider_than_the_alphabet_are_read_back() {
        let notation = Notation {
            board: Board::new(29, 1).unwrap(),
            numbering: Numbering::FromZero,
        };
        for (columns, text) in [(&[10][..], "k"), (&[1, 0], "ba"), (&[28, 1], "28 1")] {
            assert_eq!(notation.write(columns), text);
            assert_eq!(notation.game(text).unwrap().0, columns);
        }
        assert!(notation.game(&notation.write(&[28])).is_err());
    }
}
