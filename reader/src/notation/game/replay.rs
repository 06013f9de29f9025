//! Plays the fields of a game. [`MovesOf`] reads the runs of letters and digits; what stands between
//! them is dropped only where it cannot change their meaning.

use super::{
    fields::Field,
    record::{self, Record},
};
use crate::{
    Bitboard, MovesOf, ParseError,
    notation::{ErrorKind, GameOf, NotationOf, text},
    rules::{Style, narrow},
};

/// A comment on the move before it.
fn is_mark(character: char) -> bool {
    matches!(narrow(character), '!' | '?' | '+' | '#' | '*' | '‼' | '⁉')
}

/// What may join single moves, as in `4-4-5-3`.
fn is_joiner(character: char) -> bool {
    matches!(narrow(character), '-' | '–' | '—' | '>' | '→' | '|')
}

fn is_quote(character: char) -> bool {
    matches!(character, '\'' | '`' | '‘' | '’' | '“' | '”')
}

fn is_in_move(character: char) -> bool {
    narrow(character).is_ascii_alphanumeric()
}

/// A game has one pair of brackets at most, around all of it. More would be coordinates or rows.
#[derive(Clone, Copy, PartialEq)]
enum List {
    None,
    Open { closing: char },
    Closed,
}

pub struct Replay<'a, B: Bitboard> {
    moves: MovesOf<'a, B>,
    game: GameOf<B>,
    record: Record,
    list: List,
    /// The first joiner, as the error that it is if moves also run together.
    joiner: Option<ErrorKind>,
    /// Whether digits or letters have run together, as in `44`.
    has_run: bool,
}

impl<'a, B: Bitboard> Replay<'a, B> {
    pub fn of(
        notation: NotationOf<B>,
        mut fields: impl Iterator<Item = Field<'a>> + Clone,
    ) -> Result<Self, ErrorKind> {
        let is_split = |field: Field| !field.moves().trim_matches(is_quote).chars().all(is_in_move);
        let separated =
            notation.uses_letters() && (fields.clone().count() > 1 || fields.clone().any(is_split));
        let mut replay = Self {
            moves: MovesOf::in_pieces(notation.board, notation.numbering, separated),
            game: GameOf::new(notation.board),
            record: Record::new(),
            list: List::None,
            joiner: None,
            has_run: false,
        };
        fields.try_for_each(|field| replay.field(field.moves()))?;
        replay.record.finish(replay.ply())?;
        match (replay.list, replay.joiner) {
            (List::Open { .. }, _) => Err(ErrorKind::Brackets),
            (_, Some(error)) if replay.has_run => Err(error),
            _ => Ok(replay),
        }
    }

    pub fn game(&self) -> GameOf<B> {
        self.game
    }

    pub fn style(&self) -> Option<Style> {
        self.moves.style()
    }

    pub fn is_joined(&self) -> bool {
        self.joiner.is_some()
    }

    /// Whether numbers, brackets or rows show that all the moves belong to one game.
    pub fn is_one_whole(&self) -> bool {
        self.record.is_numbered() || self.list != List::None || self.style() == Some(Style::Square)
    }

    pub fn ply(&self) -> u8 {
        self.game.position().raw().ply()
    }

    fn field(&mut self, mut rest: &'a str) -> Result<(), ErrorKind> {
        // Without a move before it in its field, a dash and a digit are a negative number.
        let is_negative = rest
            .strip_prefix(['-', '–'])
            .is_some_and(|r| r.starts_with(text::is_digit));
        while let Some((character, after)) = text::split_first(rest) {
            let in_parentheses = self.list == List::Open { closing: ')' };
            rest = if is_quote(character) {
                after
            } else if self.list == List::Closed {
                return Err(ErrorKind::Brackets);
            } else if let Some((number, after)) = record::split_number(rest, in_parentheses) {
                self.record.note(number, self.ply())?;
                after
            } else if let Some(square) = rest.trim_start_matches(['P', 'p']).strip_prefix(['@']) {
                // A drop, as Fairy-Stockfish writes it: `P@d1`.
                square
            } else if is_in_move(character) {
                self.run(rest)?
            } else if is_joiner(character) && self.ply() > 0 && !is_negative {
                self.joiner = self.joiner.or(Some(self.stray(character)));
                after
            } else {
                self.bracket(character)?;
                after
            };
        }
        Ok(())
    }

    /// Plays the moves that `text` starts with, and gives what follows them and their marks.
    fn run(&mut self, text: &'a str) -> Result<&'a str, ErrorKind> {
        let (run, rest) = text::split_run(text, is_in_move);
        let before = self.ply();
        self.moves.feed(run);
        for step in &mut self.moves {
            let (column, position) = step.map_err(ErrorKind::Move)?;
            self.game.push(column, position);
        }
        if self.ply() > before + 1 && self.style() != Some(Style::Square) {
            // In `44?3` the mark may stand for a move that is not known.
            self.has_run = true;
            return Ok(rest);
        }
        let rest = rest.trim_start_matches(is_mark);
        // After a number, a full stop would make it that of a move.
        let is_stop = rest == "." && self.style() != Some(Style::Number);
        Ok(if is_stop { "" } else { rest })
    }

    fn bracket(&mut self, character: char) -> Result<(), ErrorKind> {
        let is_start = self.ply() == 0 && self.list == List::None;
        self.list = match (text::closing_bracket(character), self.list) {
            (Some(closing), _) if is_start => List::Open { closing },
            (None, List::Open { closing }) if narrow(character) == closing => List::Closed,
            (Some(_), _) => return Err(ErrorKind::Brackets),
            (None, _) => return Err(self.stray(character)),
        };
        Ok(())
    }

    fn stray(&self, character: char) -> ErrorKind {
        let number = self.ply() + 1;
        ErrorKind::Move(ParseError::Character { number, character })
    }
}
