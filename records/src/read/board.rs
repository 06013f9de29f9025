//! Holds what fields and words say of the size and the rules against the board that is being read.

use super::claim::whole_number;
use crate::{
    error::{Error, ErrorKind, Result},
    names::{self, Field, Fields, Role},
    text,
};
use c4_reader::{AnyBoard, internal::Stated};

/// No name of a board is longer.
const LONGEST_NAME: usize = 40;

/// The refusal of `what` for naming `other`, or with `None` a board that does not exist.
pub fn other_board(what: &str, other: Option<AnyBoard>, board: AnyBoard) -> Error {
    let Some(other) = other else {
        let example = "the name of one is like 7x6 or 9x7-connect5-cylinder-misere";
        let message = format!("{what} names a board that is not solved here; {example}");
        return Error::new(ErrorKind::OtherBoard, message);
    };
    let message = format!("{what} is for {other}, but the board is {board}");
    let error = Error::new(ErrorKind::OtherBoard, message);
    if other.width() != board.width()
        && (other.height(), other.width()) == (board.width(), board.height())
    {
        // Many write the rows first, and mean this very board.
        let words = format!(
            "write the width first, or if it is {} wide, use",
            other.width()
        );
        return error.advise(&words, "board", other);
    }
    error.advise("use", "board", other)
}

/// Refuses a record whose fields are of another board.
pub fn check_fields(fields: &Fields, board: AnyBoard) -> Result<()> {
    let has = |name| fields.list.iter().any(|field| field.name == name);
    let (mut all, mut misfit) = (Stated::default(), None);
    // Alone, `w` may be wins and `h` hours.
    let counts = |field: &&Field| !matches!(field.name, "w" | "h") || (has("w") && has("h"));
    for field in fields.list.iter().filter(counts) {
        let stated = stated_by(field, board)?;
        if stated.fits(board) {
            all = all.or(stated);
        } else {
            (all, misfit) = (stated.or(all), Some(field));
        }
    }
    match (misfit, all.board(board)) {
        (None, _) => Ok(()),
        (Some(field), None) => Err(other_board(&format!("`{:.40}`", field.text), None, board)),
        (Some(_), other) => Err(other_board("the record", other, board)),
    }
}

/// Refuses a title, a comment or a caption that is of another board. A grid shows its own size, so its
/// caption may have the rows first.
pub fn check_words(line: &str, is_caption: bool, board: AnyBoard) -> Result<()> {
    let stated = stated_in(line, board);
    if stated.fits(board) || (is_caption && stated.fits_either_way(board)) {
        return Ok(());
    }
    Err(other_board(
        &format!("`{:.60}`", text::trimmed(line)),
        stated.board(board),
        board,
    ))
}

/// Whether a field called `board` holds the name of one, which may be unknown.
pub fn is_name(text: &str) -> bool {
    // In FEN, `3x3` is a stone between free cells.
    if text.len() > LONGEST_NAME || text.contains('/') {
        return false;
    }
    let stated = Stated::in_prose(text);
    let is_size = stated
        .width
        .max(stated.height)
        .is_none_or(|side| side < 1000);
    text.parse::<AnyBoard>().is_ok() || (stated != Stated::default() && is_size)
}

/// What free text says: in words, and in pairs such as `rows=5` or `width: 9`.
fn stated_in(line: &str, board: AnyBoard) -> Stated {
    let pairs = line.match_indices(['=', ':']).filter_map(|(at, _)| {
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let name = line[..at].trim_end().rsplit(|c| !is_in_name(c)).next()?;
        let &(name, role) = names::look_up(name)
            .first()
            .filter(|(name, _)| name.len() > 1)?;
        let value = line[at + 1..].trim_start();
        let (value, rest) = value.split_at(value.find(|c| !is_in_name(c)).unwrap_or(value.len()));
        // `columns: 1 2 3` are labels, and `rows: 5000` are those of a table.
        let is_number =
            value.parse::<u8>().is_ok() && !rest.trim_start().starts_with(char::is_numeric);
        let is_wanted = matches!(role, Role::Width | Role::Height | Role::LineLength) && is_number;
        let text = is_wanted.then(|| value.to_owned())?;
        stated_by(&Field { name, role, text }, board).ok()
    });
    pairs.fold(Stated::in_prose(line), Stated::or)
}

fn stated_by(field: &Field, board: AnyBoard) -> Result<Stated> {
    let Field { name, role, text } = field;
    let unclear = |wanted| {
        Error::malformed(format!(
            "`{name}` holds {text:.40}; write {wanted}, or rename it"
        ))
    };
    let number = |text| whole_number(text).and_then(|number| u32::try_from(number).ok());
    let length = || number(text).map(Some).ok_or_else(|| unclear("a number"));
    let mut stated = Stated::default();
    match role {
        _ if text.is_empty() => {}
        Role::Width => stated.width = length()?,
        Role::Height => stated.height = length()?,
        Role::LineLength => stated.line_length = length()?,
        Role::Board | Role::Size | Role::Rules if let Ok(named) = text.parse::<AnyBoard>() => {
            stated = named.into();
            // A size alone leaves the rules open, unless it is the name of the board.
            if *role == Role::Size && !text.contains('-') {
                (stated.line_length, stated.cylinder, stated.misere) = (None, None, None);
            }
        }
        Role::Size => {
            let numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(number);
            match numbers.collect::<Vec<_>>()[..] {
                [width, height] => (stated.width, stated.height) = (Some(width), Some(height)),
                [cells] if cells == u32::from(board.cells()) => {}
                _ => return Err(unclear("a size such as 7x6")),
            }
        }
        Role::Rules => stated = Stated::in_name(text),
        Role::Board if is_name(text) => stated = Stated::in_name(text),
        Role::Rule => {
            let holds = text::truth(text).ok_or_else(|| unclear("true or false"))?;
            let rule = if *name == "wrap" { "cylinder" } else { name };
            stated = Stated::in_prose(&format!("{rule} {holds}"));
        }
        Role::Note => stated = stated_in(text, board),
        _ => {}
    }
    Ok(stated)
}
