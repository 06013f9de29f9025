//! From the numbers in one board's cells to a position: which side is which.
//!
//! It follows the rules of `Notation::read_cells`, which takes as long as a look-up and so would slow a
//! batch, and also reads observations in planes. For the message of an error it calls that function.

use c4_engine::{
    Board, Notation, Player, Position,
    reader::{Numbering, PositionError},
};

/// The cells that hold each of the numbers that a board may hold.
#[derive(Clone, Copy)]
pub struct CellsByNumber {
    pub ones: u128,
    pub twos: u128,
    pub minus_ones: u128,
}

impl CellsByNumber {
    /// Sorts `codes`, which are one more than the number on each bit of a bitboard of `board`. It gives
    /// `None` if a number is not from -1 to 2.
    #[inline]
    pub fn new(board: Board, codes: &[[u8; 64]; 2]) -> Option<Self> {
        let [ones, twos, minus_ones] = sort_word(&codes[0])?.map(u128::from);
        let is_narrow = board.fit::<u64>().is_some();
        let high = if is_narrow {
            [0; 3]
        } else {
            sort_word(&codes[1])?
        };
        let high = high.map(|cells| u128::from(cells) << 64);
        Some(Self {
            ones: ones | high[0],
            twos: twos | high[1],
            minus_ones: minus_ones | high[2],
        })
    }
}

/// The bits of one word that hold 1, 2 and -1.
#[inline]
fn sort_word(codes: &[u8; 64]) -> Option<[u64; 3]> {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    // The product has the lowest bit of each of the word's bytes in its top byte.
    let gather = |word: u64| (word & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let (mut low, mut high, mut any) = (0, 0, 0);
    for (n, &bytes) in codes.as_chunks::<8>().0.iter().enumerate() {
        let word = u64::from_le_bytes(bytes);
        low |= gather(word) << (8 * n);
        high |= gather(word >> 1) << (8 * n);
        any |= word;
    }
    (any & !(3 * LOW_BITS) == 0).then_some([high & !low, high & low, !high & !low])
}

/// What the caller knows of the observer, whose stones are a plane or are the cells that hold 1.
/// `_layouts.py` has the numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Observer {
    First,
    Second,
    ToMove,
    Waiting,
    /// The side that would be next to move, in a game that the environment has ended.
    AfterTheEnd,
    Unknown,
}

impl Observer {
    pub fn from_number(number: i8) -> Self {
        match number {
            0 => Self::First,
            1 => Self::Second,
            2 => Self::ToMove,
            3 => Self::Waiting,
            4 => Self::AfterTheEnd,
            _ => Self::Unknown,
        }
    }
}

/// Why stones are no position. It holds no text, since few errors of a batch are ever shown.
#[derive(Clone, Copy)]
pub enum StonesError {
    /// These cannot be the stones of the first player and of the second.
    Impossible([u128; 2]),
    /// In planes, the side that is said to have moved second has more stones.
    WrongObserver,
    /// The same in an array of cells.
    WrongFirst,
    /// The environment has ended a game that the rules have not.
    Forfeited,
    TwoCodings,
}

/// The position of one array of cells. Unless `ones` says whether 1 moved first or second, the side
/// with more stones moved first, and with equal counts it is 1.
#[inline]
pub fn from_cells(
    board: Board,
    cells: CellsByNumber,
    ones: Observer,
) -> Result<Position, StonesError> {
    if cells.twos != 0 && cells.minus_ones != 0 {
        return Err(StonesError::TwoCodings);
    }
    let others = cells.twos | cells.minus_ones;
    let lead = cells.ones.count_ones() as i32 - others.count_ones() as i32;
    match ones {
        Observer::First if lead < 0 => Err(StonesError::WrongFirst),
        Observer::Second if lead > 0 => Err(StonesError::WrongFirst),
        _ if lead < 0 || ones == Observer::Second => place(board, others, cells.ones),
        _ => place(board, cells.ones, others),
    }
}

/// The position in which the `observer` has its `own` stones.
///
/// Unequal counts tell which side moved first, and so does a line. Otherwise the stones fit both
/// ways, and an observer of whom nothing is known is taken to be the side to move.
#[inline]
pub fn from_planes(
    board: Board,
    own: u128,
    other: u128,
    observer: Observer,
) -> Result<Position, StonesError> {
    let lead = own.count_ones() as i32 - other.count_ones() as i32;
    let [first, second] = match observer {
        Observer::First if lead < 0 => return Err(StonesError::WrongObserver),
        Observer::Second if lead > 0 => return Err(StonesError::WrongObserver),
        Observer::First => return place(board, own, other),
        Observer::Second => return place(board, other, own),
        Observer::AfterTheEnd => {
            let [first, second] = if lead < 0 { [other, own] } else { [own, other] };
            let position = place(board, first, second).ok();
            return position
                .filter(Position::is_over)
                .ok_or(StonesError::Forfeited);
        }
        _ if lead < 0 || (lead == 0 && observer == Observer::Waiting) => [other, own],
        _ => [own, other],
    };
    match Position::from_bitboards(board, first, second) {
        Ok(position) => Ok(position),
        Err(PositionError::PlayedOn) if lead == 0 => place(board, second, first),
        Err(_) => Err(StonesError::Impossible([first, second])),
    }
}

#[inline]
fn place(board: Board, first: u128, second: u128) -> Result<Position, StonesError> {
    Position::from_bitboards(board, first, second)
        .map_err(|_| StonesError::Impossible([first, second]))
}

impl StonesError {
    /// The cause and the remedy.
    pub fn explain(self, board: Board) -> String {
        match self {
            Self::TwoCodings => "the cells hold both 2 and -1; code the sides as 1 and 2, or as 1 \
                                 and -1"
                .to_owned(),
            Self::WrongObserver => "the side that should have moved second has more stones; check \
                                    whether the layout is egocentric, and that `observer` is 0 for \
                                    the side that moved first (pgx's `current_player` is not)"
                .to_owned(),
            Self::WrongFirst => {
                "the side that should have moved second has more stones; check `first`".to_owned()
            }
            Self::Forfeited => "the environment ended this game on an illegal move, so its board \
                                is no position; leave it out"
                .to_owned(),
            Self::Impossible([first, second]) if first & second != 0 => {
                "both planes have a stone in one cell; check the layout".to_owned()
            }
            Self::Impossible([first, second]) => {
                let mut notation = Notation::new(board);
                notation.numbering = Numbering::FromZero;
                let refusal = notation.read_cells(of_stones(board, first, second)).err();
                refusal.map_or("this is no position".to_owned(), |error| error.to_string())
            }
        }
    }
}

/// The cells by rows from the top: 0 if free, 1 for the first player and 2 for the second.
pub fn of_position(position: Position) -> impl Iterator<Item = i8> {
    let first = position.stones(Player::First);
    of_stones(position.board(), first, position.stones(Player::Second))
}

fn of_stones(board: Board, first: u128, second: u128) -> impl Iterator<Item = i8> {
    let rows = (0..board.height()).rev();
    rows.flat_map(move |row| (0..board.width()).map(move |column| board.bit(column, row)))
        .map(move |bit| i8::from(first & bit != 0) + 2 * i8::from(second & bit != 0))
}
