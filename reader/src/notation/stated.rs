//! What words say of the board: `9x7`, `connect 5`, `misère`, or `whoever completes 3 in a row wins`.
//!
//! A position has another value on another board. So such words are never passed over, whether they stand
//! in a caption, a link, a title or a field.

use super::text;
use crate::{AnyBoard, Rules};

const NUMBERS: [&str; 6] = ["three", "four", "five", "six", "seven", "eight"];
const MISERE: [&str; 3] = ["misere", "misère", "misÈre"];
const CYLINDER: [&str; 4] = ["cylinder", "cylindrical", "wraparound", "wrapped"];
/// Games that are played with the same stones, and that are not solved here.
const OTHER_GAMES: [&str; 5] = ["popout", "popten", "pop10", "torus", "toroidal"];
const PLAIN: [&str; 7] = [
    "standard", "classic", "normal", "plain", "default", "regular", "none",
];
/// Words that may stand in a name of rules, and say nothing.
const FILLERS: [&str; 10] = [
    "connect",
    "connectx",
    "connectfour",
    "rules",
    "game",
    "board",
    "in",
    "a",
    "row",
    "x",
];

/// What is said of a board. `None` is what is left open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stated {
    /// The columns.
    pub width: Option<u32>,
    /// The rows.
    pub height: Option<u32>,
    /// The stones in a line.
    pub line_length: Option<u32>,
    /// Whether lines run on from the last column into the first.
    pub cylinder: Option<bool>,
    /// Whether whoever completes a line loses.
    pub misere: Option<bool>,
    /// Whether it names rules that no board has.
    pub is_unknown: bool,
}

impl From<AnyBoard> for Stated {
    fn from(board: AnyBoard) -> Self {
        Self {
            width: Some(board.width().into()),
            height: Some(board.height().into()),
            line_length: Some(board.rules().line_length().into()),
            cylinder: Some(board.rules().is_cylinder()),
            misere: Some(board.rules().is_misere()),
            is_unknown: false,
        }
    }
}

impl Stated {
    /// What a line of free text says, such as a caption. Only words that are sure to mean a board count.
    pub fn in_prose(line: &str) -> Self {
        let (label, rest) = text::split_run(line, |c| c != ':' && c != '=');
        let is_label = |labels: &[&str]| {
            is_any(label.trim_matches(|c: char| !c.is_alphabetic()), labels) && !rest.is_empty()
        };
        if is_label(&["rules", "variant"]) {
            return Self::in_name(rest);
        }
        // `c4-cli probe` names its table, whose file may be called anything.
        if is_label(&["table"]) {
            return Self::default();
        }
        Self::scan(line, false)
    }

    /// What a text says that is there to name the rules. A word that is not known makes them unknown.
    pub fn in_name(name: &str) -> Self {
        Self::scan(name, true)
    }

    fn scan(text: &str, is_name: bool) -> Self {
        let mut stated = Self::default();
        let mut words = text
            .split(|c: char| !c.is_alphanumeric() && c != '×')
            .filter(|word| !word.is_empty());
        let (mut before, mut is_sentence, mut is_plain, mut has_other) = ("", false, false, false);
        while let Some(word) = words.next() {
            let ahead = |index| words.clone().nth(index).unwrap_or_default();
            let goes_on = |rest: &[&str]| (0..).zip(rest).all(|(i, &w)| is_any(ahead(i), &[w]));
            let holds = !is_any(before, &["no", "not", "non"])
                && !is_any(ahead(0), &["false", "no", "off", "0"]);
            let (head, tail) = text::split_run(word, |c| !text::is_digit(c));
            if let Some((width, height)) = size(word, ahead(0), ahead(1)) {
                (stated.width, stated.height) = (Some(width), Some(height));
            } else if let Some(length) = number(word) {
                // "3 in a row wins", "a line of 3 loses", "connect 5".
                let is_row = goes_on(&["in", "a", "row"]);
                let result = ahead(if is_row { 3 } else { 0 });
                let is_rule = (is_row || before == "of") && is_any(result, &["wins", "loses"]);
                if is_rule {
                    stated.misere = Some(is_any(result, &["loses"]));
                }
                // "Connect Four" is also the name of the whole family.
                let is_named = is_any(before, &["connect"]) && (is_name || length != 4);
                if is_rule || is_named || (is_row && is_name) {
                    stated.line_length = Some(length);
                }
            } else if let (true, Some(length)) = (is_any(head, &["connect"]), number(tail)) {
                stated.line_length = Some(length).filter(|_| is_name || length != 4);
            } else if is_any(word, &MISERE) {
                stated.misere = Some(holds);
            } else if is_any(word, &CYLINDER) || (word == "run" && goes_on(&["on", "from"])) {
                stated.cylinder = Some(holds);
            } else if is_any(word, &OTHER_GAMES) || (is_any(word, &["pop"]) && goes_on(&["out"])) {
                stated.is_unknown |= holds;
            } else {
                is_sentence |= is_any(word, &["whoever"]);
                is_plain |= is_name && is_any(word, &PLAIN);
                has_other |= !is_any(word, &PLAIN) && !is_any(word, &FILLERS);
            }
            before = word;
        }
        // Such a sentence is this project's own, and leaves no rule out.
        let is_own = is_sentence && stated.misere.is_some();
        if is_plain || is_own {
            stated.line_length.get_or_insert(4);
            stated.cylinder.get_or_insert(false);
            stated.misere.get_or_insert(false);
        }
        stated.is_unknown |= is_name && has_other && !is_own;
        stated
    }

    /// Both statements together. Where they differ, the first holds.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            width: self.width.or(other.width),
            height: self.height.or(other.height),
            line_length: self.line_length.or(other.line_length),
            cylinder: self.cylinder.or(other.cylinder),
            misere: self.misere.or(other.misere),
            is_unknown: self.is_unknown || other.is_unknown,
        }
    }

    /// Whether all that it says is true of `board`.
    pub fn fits(self, board: AnyBoard) -> bool {
        self.or(board.into()) == board.into()
    }

    /// The same for the caption of a grid. Many call the standard board 6x7, and the grid shows that they mean it.
    pub fn fits_either_way(self, board: AnyBoard) -> bool {
        let (width, height) = (self.height, self.width);
        self.fits(board)
            || (width.and(height).is_some()
                && Self {
                    width,
                    height,
                    ..self
                }
                .fits(board))
    }

    /// The board that it describes, if there is one. What it leaves open is as on `board`.
    pub fn board(self, board: AnyBoard) -> Option<AnyBoard> {
        let all = self.or(board.into());
        let byte = |number: Option<u32>| u8::try_from(number?).ok();
        let rules = Rules::PLAIN.with_line_length(byte(all.line_length)?).ok()?;
        let rules = rules.with_cylinder(all.cylinder?).with_misere(all.misere?);
        let board = AnyBoard::new(byte(all.width)?, byte(all.height)?).ok()?;
        board.with_rules(rules).ok().filter(|_| !self.is_unknown)
    }
}

fn is_any(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| word.eq_ignore_ascii_case(known))
}

fn number(word: &str) -> Option<u32> {
    let named = (3..).zip(NUMBERS).find(|(_, name)| is_any(word, &[name]));
    text::whole_number(word).or(named.map(|(number, _)| number))
}

/// The width and the height in `9x7`, or in the three words `9 x 7`.
fn size(word: &str, next: &str, third: &str) -> Option<(u32, u32)> {
    let (width, rest) = text::split_run(word, text::is_digit);
    let height = match rest {
        // In a list of moves, `1 X 4` is a number, a side and a column.
        "" if matches!(next, "x" | "×" | "by") => third,
        _ => rest.strip_prefix(['x', 'X', '×'])?,
    };
    let size = (text::whole_number(width)?, text::whole_number(height)?);
    // `0x10` is a number, and `1 x 2` may be cells.
    (size.0 > 0 && size.1 > 0 && size.0.max(size.1) > 2).then_some(size)
}
