//! The one table of names, for columns, keys, tags and parameters alike, and the fields that have them.

use std::sync::LazyLock;

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The position, in any form, because the options name this field. Bitboards take two.
    Given,
    Game,
    /// A game too, in an object that has no other position. In a table it may be a rank.
    Pos,
    /// A game whose columns count from 0 if OpenSpiel wrote it.
    History,
    /// A grid, or the name of the board, or the number of a table in a tournament.
    Board,
    Grid,

    Width,
    Height,
    LineLength,
    /// `9x7`, or a list of the two.
    Size,
    /// A name of rules.
    Rules,
    /// Whether the rule that the field is named after holds.
    Rule,
    /// Free text, which may name the board.
    Note,

    /// The side to move.
    Turn,
    /// The same beside a grid. Beside a game it may be anybody.
    Side,
    /// The side that began.
    First,
    ZeroBased,

    Score,
    Outcome,
    /// The value of one column of the board. A record has one for each, from the left.
    Column,
    /// How the game ended: `1-0` or `0-1`.
    Result,
    Id,

    /// An object whose keys count as those of its record.
    Group,
    /// The steps of a Kaggle episode.
    Steps,
    /// In a list of moves, the column of one, and its number.
    Move,
    Number,
    /// A key of this project's own replies, which is passed over in silence.
    Own,
    /// Often the position, though too often something else to be read unasked.
    Likely,
    /// Never the position, however much its numbers look like games.
    Unlikely,
}

/// A name as the table has it, and its role.
pub type Name = (&'static str, Role);

/// Each name, of at most 16 bytes, in lower case and without `_`, `-` and spaces. Of several roles, the first is the one it is read by.
#[rustfmt::skip]
const NAMES: [(Role, &str); 27] = [
    (Role::Game, "moves"),
    (Role::Pos, "pos"),
    (Role::History, "history historystr serialize serialized"),
    (Role::Board, "board"),
    (Role::Grid, "grid fen"),
    (Role::Width, "width w columns cols ncols ncolumns numcols numcolumns colcount columncount boardwidth"),
    (Role::Height, "height h rows nrows numrows rowcount boardheight"),
    (Role::LineLength, "inarow inrow xinrow ninarow connect connectn nconnect k linelength winlength winlen towin"),
    (Role::Size, "size boardsize gridsize dimensions dims shape"),
    (Role::Rules, "rules rule ruleset variant"),
    (Role::Rule, "misere misère cylinder cylindrical wrap wraparound popout popten torus toroidal"),
    (Role::Note, "game gamename gametype gamemode mode env"),
    (Role::Turn, "turn tomove toplay sidetomove playertomove currentplayer nextplayer activeplayer whoseturn stm"),
    (Role::Side, "player mark side color colour mover next current by"),
    (Role::First, "first firstplayer starter starts startingplayer began"),
    (Role::ZeroBased, "zerobased"),
    (Role::Score, "score"),
    (Role::Outcome, "outcome"),
    (Role::Result, "result"),
    (Role::Id, "id"),
    (Role::Group, "observation state configuration config settings options params parameters meta tags"),
    (Role::Steps, "steps"),
    (Role::Move, "col column move"),
    (Role::Number, "n number ply"),
    (Role::Own, "line fileline gameover winner pliestoend best table searched matches proven ignored bounds \
        decidingmove unjudged endproven resigned error summary threats explanation reason forced decidingcell \
        estimate expectedline doubtful replies"),
    (Role::Likely, "game pos position line history sequence seq opening movelist state cells"),
    (Role::Unlikely, "key hash index count nodes time date value label reply best bestmove solution rating elo"),
];

/// A name as one number, whatever its case and its gaps. NumPy puts a `#` before a header.
fn key_of(name: &str) -> Option<u128> {
    let mut bytes = crate::text::trimmed(name)
        .bytes()
        .filter(|byte| !matches!(byte, b'_' | b'-' | b'#' | b' '));
    bytes.try_fold(0u128, |key, byte| {
        Some(key.checked_mul(256)? | u128::from(byte.to_ascii_lowercase()))
    })
}

/// The table by key, for a binary search.
static SORTED: LazyLock<(Vec<u128>, Vec<Name>)> = LazyLock::new(|| {
    let each = |(role, names): (Role, &'static str)| names.split(' ').map(move |name| (name, role));
    let mut all = Vec::from_iter(NAMES.into_iter().flat_map(each));
    all.sort_by_key(|&(name, _)| key_of(name));
    (
        all.iter().filter_map(|&(name, _)| key_of(name)).collect(),
        all,
    )
});

/// The entries of the table for a name as it was written.
pub fn look_up(name: &str) -> &'static [Name] {
    let ((keys, entries), key) = (&*SORTED, key_of(name).unwrap_or(0));
    let start = keys.partition_point(|&known| known < key);
    &entries[start..][..keys[start..]
        .iter()
        .take_while(|&&known| known == key)
        .count()]
}

pub fn role(name: &str) -> Option<Role> {
    look_up(name).first().map(|&(_, role)| role)
}

pub fn is_likely(name: &str) -> bool {
    look_up(name).iter().any(|&(_, role)| role == Role::Likely)
}

/// Whether a field of this name could hold a position, or say what one means. A front end that passes
/// over unknown parameters must not pass over these.
pub fn bears_on_position(name: &str) -> bool {
    let bears = |role: Role| {
        let is_about_turn = matches!(role, Role::Turn | Role::First | Role::ZeroBased);
        role.is_position() || is_about_turn || (role.describes_board() && role != Role::Note)
    };
    role(name).is_some_and(bears) || is_likely(name)
}

impl Role {
    pub fn is_position(self) -> bool {
        use Role::{Board, Game, Given, Grid, History, Pos};
        matches!(self, Given | Game | Pos | History | Board | Grid)
    }

    pub fn is_value(self) -> bool {
        matches!(self, Role::Score | Role::Outcome | Role::Column)
    }

    pub fn describes_board(self) -> bool {
        use Role::{Board, Height, LineLength, Note, Rule, Rules, Size, Width};
        matches!(
            self,
            Board | Width | Height | LineLength | Size | Rules | Rule | Note
        )
    }

    /// Whether such a name makes a row of words a header, and not just a bad record.
    pub fn starts_table(self) -> bool {
        use Role::{Id, Likely, Note, Outcome, Result, Score, Turn};
        self.is_position() || matches!(self, Score | Outcome | Result | Id | Turn | Note | Likely)
    }

    /// Whether a record needs the text of such a field.
    pub fn is_read(self) -> bool {
        use Role::{Group, Id, Likely, Move, Number, Own, Steps, Unlikely};
        !matches!(
            self,
            Id | Group | Steps | Move | Number | Own | Likely | Unlikely
        )
    }
}

/// The one of some `fields` that is a game, if no other bears on it.
pub fn only_game<T>(fields: impl Iterator<Item = (T, Role)>) -> Option<T> {
    let mut bearing = fields.filter(|(_, role)| role.is_read() && !role.is_value());
    let (game, role) = bearing.next()?;
    (matches!(role, Role::Game | Role::Given) && bearing.next().is_none()).then_some(game)
}

/// One field of a record.
#[derive(Clone)]
pub struct Field {
    /// As the table has it.
    pub name: &'static str,
    pub role: Role,
    pub text: String,
}

/// What matters of a row, an object, a drawing or a game with tags.
#[derive(Clone, Default)]
pub struct Fields {
    pub list: Vec<Field>,
    /// The keys that mean nothing.
    pub ignored: Vec<String>,
    pub is_resigned: bool,
    /// Whether it is a whole line, which could have more fields than its header says.
    pub is_whole_line: bool,
    /// The text of an object, in case other options are tried on it.
    pub object: Option<String>,
}

impl Fields {
    pub fn of(name: &'static str, role: Role, text: String) -> Self {
        let mut fields = Self::default();
        fields.push(name, role, text);
        fields
    }

    pub fn push(&mut self, name: &'static str, role: Role, text: String) {
        self.list.push(Field { name, role, text });
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = &Field> + Clone {
        self.list.iter().filter(move |field| field.role == role)
    }

    pub fn get(&self, role: Role) -> Option<&str> {
        self.all(role).next().map(|field| &*field.text)
    }
}
