//! Holds a position to the side that its fields give the turn to, or say began.
//!
//! In a grid with equal counts, such a field decides. Anywhere else the stones do, and it must agree.

use super::{Reader, claim::whole_number};
use crate::{
    error::{Error, ErrorKind, Result},
    evidence::Turns,
    names::{Field, Fields, Role},
};
use c4_reader::{
    Player,
    notation::{AnyNotation, AnyReading, ErrorKind as Cause, Mark},
};

/// Reads the position of a record in some notation.
type Read<'a> = dyn Fn(&mut Reader, AnyNotation) -> Result<AnyReading> + 'a;

/// How a field fits a reading.
#[derive(PartialEq)]
enum Fit {
    /// It names the side by a mark that the grid has, or by its place.
    Confirms,
    /// It names the other mark of the grid.
    Reverses,
    Contradicts,
    /// It is no side, or may mean either.
    Open,
}

impl Reader {
    pub(super) fn with_turn(
        &mut self,
        fields: &Fields,
        notation: AnyNotation,
        read: &Read,
    ) -> Result<AnyReading> {
        let is_side = |field: &&Field| matches!(field.role, Role::Turn | Role::Side | Role::First);
        let sides = fields.list.iter().filter(is_side);
        if sides.clone().next().is_none() {
            return read(self, notation);
        }
        for number in sides.clone().filter_map(|field| whole_number(&field.text)) {
            match number {
                1 => {}
                0 => self.evidence.turn_numbers[0] = true,
                2 | -1 => self.evidence.turn_numbers[1] = true,
                _ => self.evidence.turn_numbers[2] = true,
            }
        }
        let (mut told, may_reverse) = (notation, notation.first.is_none());
        told.either_first |= may_reverse;
        let mut reading = read(self, told).or_else(|error| {
            // Without the field, nothing tells who began, or the side that seems to be to move has won.
            let is_level = matches!(
                error.kind(),
                ErrorKind::Position(Cause::FirstPlayer | Cause::PlayedOn)
            );
            told.first = sides.clone().find_map(|field| Mark::new(&field.text));
            if is_level && may_reverse {
                read(self, told).or(Err(error))
            } else {
                Err(error)
            }
        })?;
        let position = reading.position();
        let is_level = reading.game().is_none() && position.to_move() == Player::First;
        // A game has no marks, so unless something says otherwise, `x` began.
        let knows_first =
            !may_reverse || notation.either_first || fields.get(Role::First).is_some();
        let turns = self.form.turns.max(self.evidence.form().turns);
        let fits = |reading: AnyReading| {
            sides
                .clone()
                .map(move |field| (field, fit(field, &reading, turns, knows_first)))
        };
        if is_level && may_reverse && fits(reading).any(|(_, fit)| fit == Fit::Reverses) {
            told.first = reading.mark(Player::Second);
            reading = read(self, told)?;
            self.evidence.has_other_turn = true;
        }
        if let Some((field, _)) =
            fits(reading).find(|(_, fit)| matches!(fit, Fit::Reverses | Fit::Contradicts))
        {
            let Field { name, text, .. } = field;
            self.evidence.wrong_turn.get_or_insert((self.line, name));
            let cause = format!(
                "`{name}` holds {text:.20}, which is not the side that the stones give; mend it, or rename it"
            );
            return Err(Error::new(ErrorKind::Position(Cause::Turn), cause));
        }
        let confirming = fits(reading).find(|(_, fit)| *fit == Fit::Confirms);
        match confirming {
            Some((field, _)) => {
                self.evidence.has_numbered_turn |= is_level && whole_number(&field.text).is_some()
            }
            None if reading.game().is_none() => return read(self, notation),
            None => {}
        }
        Ok(reading)
    }
}

fn fit(field: &Field, reading: &AnyReading, turns: Turns, knows_first: bool) -> Fit {
    let position = reading.position();
    let first = reading.mark(Player::First);
    let is_open_game = first.is_none() && field.role != Role::Turn;
    if position.is_over() || is_open_game || (reading.game().is_none() && position.ply() == 0) {
        return Fit::Open;
    }
    let wanted = if field.role == Role::First {
        Player::First
    } else {
        position.to_move()
    };
    let judge = |is_first: bool, right, wrong| {
        if is_first == (wanted == Player::First) {
            right
        } else {
            wrong
        }
    };
    let text = field.text.to_lowercase();
    if let "first" | "second" = &*text {
        return judge(text == "first", Fit::Confirms, Fit::Contradicts);
    }
    let text = text
        .trim_start_matches("player")
        .trim_start_matches(['p', '_', ' ']);
    let text = if whole_number(text).is_some() {
        text
    } else {
        &field.text
    };
    let is_numeric = |mark: Mark| whole_number(&mark.to_string()).is_some();
    let mark = match (whole_number(text), turns) {
        (Some(_), Turns::Counts) => None,
        (Some(number), Turns::FromZero) => Mark::new(if number == 0 { "1" } else { "2" }),
        // `turn` may count the moves, and two is as far as that can be taken for a mark.
        (Some(2), _) if field.name == "turn" && position.ply() == 2 => None,
        // Where the stones have no numbers, 1 may be the first side or, from 0, the second.
        (Some(1), _) if !first.is_some_and(is_numeric) => None,
        _ => Mark::new(text),
    };
    let Some(mark) = mark else {
        // Only the field could tell whose turn it is here, and it names no side.
        let is_needed = field.role == Role::Turn && first.is_some() && wanted == Player::First;
        if is_needed && !knows_first && !text.is_empty() && whole_number(text).is_none() {
            return Fit::Contradicts;
        }
        return Fit::Open;
    };
    let marks = [first, reading.mark(Player::Second)];
    if marks.contains(&Some(mark)) {
        return judge(first == Some(mark), Fit::Confirms, Fit::Reverses);
    }
    // Another set of marks than the grid's says only whether it is the side that usually begins. Of colours,
    // not even that is known.
    let is_colour = !is_numeric(mark) && ![Mark::new("x"), Mark::new("o")].contains(&Some(mark));
    match first {
        None if knows_first || is_colour => Fit::Open,
        _ => {
            let is_first = mark.usually_begins() == first.is_none_or(Mark::usually_begins);
            judge(is_first, Fit::Open, Fit::Contradicts)
        }
    }
}
