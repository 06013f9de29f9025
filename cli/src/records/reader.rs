//! Reads the position of each record, and learns the habits of a file from the records that leave
//! no doubt: the order of its cells, and whether its lines end in one score or in one for each column.

use super::{
    Claim, Fields, Question, Rules, advice,
    plain::{self, Split},
    text,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use c4_reader::{
    Board, Numbering,
    notation::{CellOrder, ErrorKind, Notation, Reading},
};
use std::mem;

/// The orders with their words for `--cells`. Of two that are as common, the later is a file's.
const ORDERS: [(CellOrder, &str); 3] = [
    (CellOrder::RowsUp, "rows-up"),
    (CellOrder::Columns, "columns"),
    (CellOrder::Rows, "rows"),
];

pub struct Reader {
    rules: Rules,
    /// The grids that could only be in each of [`ORDERS`].
    votes: [u64; ORDERS.len()],
    /// The file's order, as a place in [`ORDERS`]. It never changes once it is set.
    order: Option<usize>,
    /// The lines that surely had a score for each column, less those that surely had one.
    lead_of_columns: i64,
    in_doubt: bool,
}

impl Reader {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules,
            votes: [0; ORDERS.len()],
            order: None,
            lead_of_columns: 0,
            in_doubt: false,
        }
    }

    /// Whether other records could have changed a reading since the last call.
    pub fn take_doubt(&mut self) -> bool {
        mem::take(&mut self.in_doubt)
    }

    /// Fixes the order of the cells, if some grid has shown it.
    pub fn settle(&mut self) {
        let shown = (0..ORDERS.len()).filter(|&order| self.votes[order] > 0);
        self.order = self.order.or(shown.max_by_key(|&order| self.votes[order]));
    }

    pub fn line(&mut self, line: &str) -> Result<Question> {
        let read = if self.rules.check {
            self.scored(line)
        } else {
            self.unscored(line)
        };
        let (reading, claim) = read.map_err(|e| advice::on_line(e, line, self.rules.notation))?;
        Ok(Question {
            reading,
            line: Some(text::trimmed(line).to_owned()),
            claim,
        })
    }

    pub fn fields(&mut self, fields: &Fields) -> Result<Question> {
        let reading = self.position_in(fields)?;
        ensure!(
            !self.rules.check || !fields.claim.is_empty(),
            "no value to check; --check needs one in `score` or `outcome`"
        );
        Ok(Question {
            reading,
            line: None,
            claim: fields.claim.clone(),
        })
    }

    fn unscored(&mut self, line: &str) -> Result<(Reading, Claim)> {
        let notation = self.rules.notation;
        let reading = match plain::with_outcome(line) {
            Some(split) if plain::before_comment(line).is_none() => {
                let reading = self.head(&split)?;
                // After a game, the word may as well be how it ended.
                ensure!(
                    reading.game().is_none(),
                    "the line ends in an outcome; drop it, or to compare outcomes use --check"
                );
                reading
            }
            _ => self.position(line, notation)?,
        };
        Ok((reading, Claim::default()))
    }

    fn scored(&mut self, line: &str) -> Result<(Reading, Claim)> {
        // `batch` writes its scores after a comment, and people write theirs before it.
        self.ending_in_values(line)
            .or_else(|error| self.ending_in_values(plain::before_comment(line).ok_or(error)?))
    }

    fn ending_in_values(&mut self, line: &str) -> Result<(Reading, Claim)> {
        let notation = self.rules.notation;
        let single = plain::with_score(line, notation.board).or_else(|| plain::with_outcome(line));
        let single = single.map(|split| Ok((self.head(&split)?, split.claim)));
        let columns = plain::with_columns(line, notation.board);
        // Cut off from a grid, the last cells look like scores and the others like moves.
        let is_grid = matches!(single, Some(Ok((reading, _))) if Reading::game(&reading).is_none());
        let columns = columns.filter(|_| !is_grid && notation.board.width() > 1);
        let columns = columns.map(|split| Ok((self.head(&split)?, split.claim)));
        match (single, columns) {
            (Some(single), Some(Ok(columns))) => {
                if self.has_columns(line, single.is_ok()) {
                    Ok(columns)
                } else {
                    single
                }
            }
            (Some(single), _) => {
                self.lead_of_columns -= i64::from(single.is_ok());
                single
            }
            (None, Some(columns)) => {
                self.lead_of_columns += i64::from(columns.is_ok());
                columns
            }
            (None, None) => bail!(
                "no score at the end; --check needs the moves and then their score, such as \
                 `4453 -2`"
            ),
        }
    }

    /// Whether a line that may end in a score for each column does. In `4 4 1 2 2 3 1 2 1` they may
    /// also be more moves and one score.
    fn has_columns(&mut self, line: &str, may_be_moves: bool) -> bool {
        let notation = self.rules.notation;
        if plain::has_plain_columns(line, notation) || (!may_be_moves && self.lead_of_columns >= 0)
        {
            self.lead_of_columns += 1;
            return true;
        }
        if self.lead_of_columns == 0 {
            self.in_doubt = true;
            return plain::are_columns_set_off(line, notation);
        }
        self.lead_of_columns > 0
    }

    fn head(&mut self, split: &Split) -> Result<Reading> {
        let notation = self.rules.notation;
        self.position(split.position(), notation).or_else(|error| {
            // The separators at the end may be the empty cells of a grid.
            let cells = split.head.strip_suffix(text::is_separator);
            let cells = cells.filter(|cells| cells.ends_with(text::is_separator));
            let Some(cells) = cells else {
                return Err(error);
            };
            self.position(cells, as_grid(notation)).map_err(|_| error)
        })
    }

    fn position_in(&mut self, fields: &Fields) -> Result<Reading> {
        let notation = self.rules.notation;
        let mut board = fields.board.as_deref().filter(|text| !text.is_empty());
        if let Some(size) = board.and_then(|text| text.parse::<Board>().ok()) {
            ensure!(
                size == notation.board,
                "the record is for {size}, but the board is {}; use --board {size}",
                notation.board
            );
            board = None;
        }
        let grid = fields.grid.as_deref().filter(|text| !text.is_empty());
        // Beside a game, a short `board` is the number of a table in a tournament, or the like.
        let is_long = |text: &&str| text.len() >= notation.board.cells().into();
        match (fields.moves.as_deref(), board.filter(is_long).or(grid)) {
            (Some(moves), Some(cells)) if !moves.is_empty() && !notation.grid => {
                agreeing(self.moves(moves)?, cells, notation)
            }
            (_, Some(cells)) => self.position(cells, as_grid(notation)),
            (Some(moves), None) => self.moves(moves),
            (None, None) => {
                let text = board.context("no position; put it in `moves` or `board`")?;
                // A spreadsheet drops the zeros that a line of cells starts with.
                let could_be_cells = text.chars().all(|c| matches!(c, '0'..='2'));
                let grid = could_be_cells.then(|| as_grid(notation));
                self.position(text, grid.unwrap_or(notation))
            }
        }
    }

    fn moves(&mut self, cell: &str) -> Result<Reading> {
        let notation = self.rules.notation;
        let may_be_number = notation.numbering == Numbering::FromOne && !notation.uses_letters();
        let digits = text::whole_digits(cell).filter(|_| may_be_number);
        let reading = self.position(digits.as_deref().unwrap_or(cell), notation);
        // `NaN` and `#N/A` are best explained by showing them.
        if cell.len() < 16 && !cell.contains(|c: char| c.is_ascii_digit()) {
            return reading.with_context(|| format!("`moves` holds {cell:?}"));
        }
        reading
    }

    /// Reads `text`, holding a grid to the file's order.
    fn position(&mut self, text: &str, mut notation: Notation) -> Result<Reading> {
        let read = notation.read(text);
        let is_grid = match read {
            Ok(reading) => reading.game().is_none(),
            // These depend on the order that was tried.
            Err(error) => matches!(
                error.kind(),
                ErrorKind::CellOrder
                    | ErrorKind::Floating { .. }
                    | ErrorKind::TwoWinners
                    | ErrorKind::PlayedOn
            ),
        };
        if !is_grid || notation.cells.is_some() {
            return read.map_err(|error| advice::explain(error, text, notation));
        }
        let shown = read.ok().and_then(|reading| reading.cell_order());
        let shown = ORDERS.iter().position(|&(order, _)| Some(order) == shown);
        if let Some(shown) = shown {
            self.votes[shown] += 1;
        }
        self.in_doubt |= self.order.is_none();
        let is_unanimous = self.votes.iter().filter(|&&votes| votes > 0).count() == 1;
        match (self.order, shown) {
            (Some(order), Some(shown)) if order != shown => bail!(
                "this grid fits only --cells {}, but the others are in the order of --cells {}; \
                 check it for a floating stone, or keep the two kinds in files of their own",
                ORDERS[shown].1,
                ORDERS[order].1
            ),
            (Some(order), None) if is_unanimous => {
                notation.cells = Some(ORDERS[order].0);
                notation.read(text)
            }
            _ => read,
        }
        .map_err(|error| advice::explain(error, text, notation))
    }
}

fn as_grid(mut notation: Notation) -> Notation {
    notation.grid = true;
    notation
}

/// The `game` of a record, if its `cells` show the same position in some order.
fn agreeing(game: Reading, cells: &str, mut notation: Notation) -> Result<Reading> {
    let agrees = ORDERS.into_iter().any(|(order, _)| {
        notation.cells = Some(order);
        let grid = notation.read_grid(cells);
        grid.is_ok_and(|grid| grid.position() == game.position())
    });
    agrees.then_some(game).ok_or_else(|| {
        anyhow!(
            "`moves` and the grid are not one position; drop one, or add --grid to use the grid"
        )
    })
}
