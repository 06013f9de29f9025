//! Files of whole games, as people keep them: with tags, comments and resignations.
//!
//! A file without tags has a game on each line, or is any other input of [`Records`]. In a file with
//! tags, as in chess's PGN, a game is its tags and the lines up to the next tag or empty line.

use crate::{
    error::{Error, ErrorKind, Result},
    input::Source,
    lines::Lines,
    options::Options,
    records::Records,
};
use c4_reader::{AnyBoard, Player, notation::AnyGame};
use std::io::{Cursor, Read};

/// The words that end a game by resignation.
const RESIGNATIONS: [&str; 3] = ["resign", "resigns", "resigned"];

/// The results that name a loser.
const DECISIVE_RESULTS: [(&str, Player); 2] = [("1-0", Player::Second), ("0-1", Player::First)];

/// The most memory that is taken for a line, for each of its bytes and tags, and for a game beside the text
/// of its error. Lists may be twice as long as they need to be.
const LINE_BYTES: usize = 2 * (2 * size_of::<String>() + size_of::<Draft>());
const COPIES: usize = 4;
const TAG_BYTES: usize = 4 * size_of::<(String, String)>();
const GAME_BYTES: usize = 2 * size_of::<GameEntry>();

/// One game of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GameEntry {
    /// The line on which it starts, from 1.
    pub line: u64,
    /// Its `id`, as JSON.
    pub id: Option<String>,
    /// The name and the value of each tag.
    pub tags: Vec<(String, String)>,
    /// The side that resigned: the loser by the game's result, or else the side to move.
    pub resigned: Option<Player>,
    /// An error here costs only this game.
    pub game: Result<AnyGame>,
}

/// The text of a game, before its moves are read.
#[derive(Default)]
struct Draft {
    line: u64,
    tags: Vec<(String, String)>,
    moves: String,
    is_resigned: bool,
    /// The loser by a result that stood beside the resignation.
    loser: Option<Player>,
}

/// The bytes of memory that are left for an input.
struct Allowance(u64);

impl Allowance {
    fn take(&mut self, bytes: usize) -> Result<()> {
        let message =
            "its games do not fit in memory; split the file, or raise the limit on memory";
        let left = self.0.checked_sub(bytes as u64);
        self.0 = left.ok_or_else(|| Error::new(ErrorKind::TooLong, message))?;
        Ok(())
    }
}

/// The games of an input, all of which is held in memory, within [`Options::games_memory`].
pub fn read_games(reader: impl Read + Send, options: &Options) -> Result<Vec<GameEntry>> {
    let mut allowance = Allowance(options.games_memory);
    let mut lines = Vec::new();
    for line in Lines::new(reader) {
        let line = line?;
        let tags = line.matches("\"]").count();
        allowance.take(LINE_BYTES + COPIES * line.len() + TAG_BYTES * tags)?;
        lines.push(line);
    }
    let lines = without_comments(lines)?;
    let has_tags = lines.iter().any(|line| tags_of(line).is_some());
    let mut drafts = if has_tags {
        paragraphs(&lines)
    } else {
        one_for_each_line(lines)
    };
    drafts.iter_mut().for_each(Draft::take_resignation);
    let texts = Vec::from_iter(drafts.iter().map(|draft| draft.moves.clone()));
    let records = if has_tags {
        Records::from_texts(texts, options)?
    } else {
        Records::new(Cursor::new(texts.join("\n")), Source::File, options)?
    };
    let mut games = Vec::new();
    for entry in records {
        let entry = entry?;
        let draft = &mut drafts[entry.line as usize - 1];
        // As a position, an empty line is the empty board. Here it only stands between games.
        if !has_tags && draft.moves.trim().is_empty() {
            continue;
        }
        let game = draft.check(options.notation.board).and_then(|()| {
            let game = entry.record?.reading.game();
            game.ok_or_else(|| {
                Error::malformed("a grid does not say in which order its stones fell")
            })
        });
        let unfinished = game
            .iter()
            .map(AnyGame::position)
            .find(|end| !end.is_over());
        let error_bytes = game
            .as_ref()
            .err()
            .map_or(0, |error| error.to_string().len());
        allowance.take(GAME_BYTES + COPIES * error_bytes)?;
        games.push(GameEntry {
            line: draft.line,
            id: entry.id,
            resigned: (unfinished.filter(|_| draft.is_resigned))
                .map(|end| draft.loser().unwrap_or(end.to_move())),
            tags: std::mem::take(&mut draft.tags),
            game,
        });
    }
    Ok(games)
}

/// Removes what stands in braces, which may span lines. A line that had nothing else becomes a `#`
/// comment. Lines of JSON and tags stay as they are.
fn without_comments(mut lines: Vec<String>) -> Result<Vec<String>> {
    let is_json = |line: &str| line.trim_start_matches(['{', '[', ' ']).starts_with('"');
    let first = lines
        .iter()
        .map(|line| line.trim())
        .find(|line| !line.is_empty());
    if first.is_some_and(|line| line == "{" || line == "[" || (line.contains('{') && is_json(line)))
    {
        return Ok(lines);
    }
    let mut opened_on = None;
    for (number, line) in (1u64..).zip(&mut lines) {
        if opened_on.is_none() && (tags_of(line).is_some() || line.trim_start().starts_with('#')) {
            continue;
        }
        let had_comment = opened_on.is_some() || line.contains('{');
        let mut kept = String::new();
        for c in line.chars() {
            match (opened_on, c) {
                (None, '{') => opened_on = Some(number),
                (None, c) => kept.push(c),
                (Some(_), '}') => opened_on = None,
                (Some(_), _) => {}
            }
        }
        if had_comment {
            *line = Vec::from_iter(kept.split_whitespace()).join(" ");
            if line.is_empty() {
                line.push('#');
            }
        }
    }
    match opened_on {
        Some(number) => Err(Error::malformed(format!(
            "line {number}: a comment begins with `{{` and never ends; close it with `}}`"
        ))),
        None => Ok(lines),
    }
}

/// The tags of a line such as `[First "Ann"] [Result "1-0"]`, if it has nothing else.
fn tags_of(line: &str) -> Option<Vec<(String, String)>> {
    let (mut tags, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() {
        let (name, after) = rest.strip_prefix('[')?.split_once(" \"")?;
        let (value, after) = after.split_once("\"]")?;
        let name = name.trim();
        if !name.starts_with(char::is_alphabetic) || name.contains(' ') {
            return None;
        }
        tags.push((name.to_owned(), value.replace("\\\"", "\"")));
        rest = after.trim_start();
    }
    Some(tags).filter(|tags| !tags.is_empty())
}

fn paragraphs(lines: &[String]) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    let mut after_gap = false;
    for (number, line) in (1..).zip(lines) {
        let tags = tags_of(line);
        let moves = line.split(['#', ';']).next().unwrap_or_default().trim();
        if tags.is_none() && moves.is_empty() {
            after_gap |= line.trim().is_empty();
            continue;
        }
        let begins_game = drafts.last().is_none_or(|draft| match tags {
            Some(_) => after_gap || !draft.moves.is_empty(),
            None => after_gap && !draft.moves.is_empty() && !goes_on(moves),
        });
        if begins_game {
            drafts.push(Draft::at(number));
        }
        after_gap = false;
        let draft = drafts.last_mut().expect("the first line begins a game");
        match tags {
            Some(tags) => draft.tags.extend(tags),
            None => draft.add(moves),
        }
    }
    drafts
}

/// A draft for each line, so that the records' line numbers are those of the file. A line that goes on
/// with a numbered game joins that game, and leaves a comment in its place.
fn one_for_each_line(lines: Vec<String>) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for (number, mut line) in (1..).zip(lines) {
        let last = drafts
            .iter_mut()
            .rfind(|draft| !draft.moves.starts_with('#'));
        let is_rest = |game: &&mut Draft| {
            (game.moves.trim_start().starts_with("1.") && goes_on(&line))
                || (!game.moves.is_empty() && is_resignation(line.trim()))
        };
        if let Some(game) = last.filter(is_rest) {
            game.moves
                .truncate(game.moves.find('#').unwrap_or(game.moves.len()));
            game.add(&std::mem::replace(&mut line, "#".to_owned()));
        }
        drafts.push(Draft {
            moves: line,
            ..Draft::at(number)
        });
    }
    drafts
}

/// Whether a line starts with a move number other than 1.
fn goes_on(line: &str) -> bool {
    let number = line
        .trim_start()
        .split_once('.')
        .and_then(|(number, _)| number.parse::<u8>().ok());
    number.is_some_and(|number| number > 1)
}

fn is_resignation(word: &str) -> bool {
    let word = word.trim_matches(['(', ')', '.', ',']);
    RESIGNATIONS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

fn loser_by(result: &str) -> Option<Player> {
    let known = DECISIVE_RESULTS.iter().find(|(text, _)| *text == result);
    known.map(|&(_, loser)| loser)
}

impl Draft {
    fn at(line: u64) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }

    fn add(&mut self, moves: &str) {
        if !self.moves.is_empty() {
            self.moves.push(' ');
        }
        self.moves += moves;
    }

    fn tag(&self, name: &str) -> Option<&str> {
        let tag = self
            .tags
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name));
        tag.map(|(_, value)| value.as_str())
    }

    /// Takes a resignation off the end of the moves, with a result or a move number beside it.
    fn take_resignation(&mut self) {
        let text = self.moves.split('#').next().unwrap_or_default();
        let mut words = Vec::from_iter(text.split_whitespace());
        let mut loser = words
            .pop_if(|word| loser_by(word).is_some())
            .and_then(loser_by);
        if words.pop_if(|word| is_resignation(word)).is_none() {
            return;
        }
        loser = loser.or(words
            .pop_if(|word| loser_by(word).is_some())
            .and_then(loser_by));
        if words.len() > 1 && words[0].starts_with("1.") {
            words.pop_if(|word| goes_on(word) && word.ends_with('.'));
        }
        self.moves = words.join(" ").trim_end_matches(',').to_owned();
        (self.is_resigned, self.loser) = (true, loser);
    }

    fn loser(&self) -> Option<Player> {
        self.loser.or(self.tag("Result").and_then(loser_by))
    }

    /// Refuses a game that its moves alone would misrepresent.
    fn check(&self, board: AnyBoard) -> Result<()> {
        for value in ["Board", "Size", "Variant"]
            .into_iter()
            .filter_map(|name| self.tag(name))
        {
            if let Some(own) = value.parse::<AnyBoard>().ok().filter(|&own| own != board) {
                let message = format!("this game is on {own}, but the board is {board}");
                return Err(Error::new(ErrorKind::OtherBoard, message).flag("; add ", "board", own));
            }
        }
        if self.tag("FEN").is_some() {
            return Err(Error::malformed(
                "this game starts from a position of its own; give its moves from the empty board",
            ));
        }
        if !self.tags.is_empty() && self.moves.rfind('(').is_some_and(|at| at > 0) {
            return Err(Error::malformed(
                "a variation in parentheses is not read; remove it, or put it in braces",
            ));
        }
        Ok(())
    }
}
