//! From the numbers in one board's cells to a position: which side is which.
//!
//! This is `Notation::read_cells` on whole bitboards, at a speed that keeps up with a batch, and
//! for observations in planes. That function words every fault that it knows.

use c4_engine::{
    Board, Player, Position,
    reader::{Numbering, PositionError, notation::Notation},
};

/// The cells that hold each of the numbers that a board may hold.
#[derive(Clone, Copy)]
pub struct Marked {
    pub ones: u64,
    pub twos: u64,
    pub minus_ones: u64,
}

impl Marked {
    /// Sorts `codes`, which are one more than the number on each bit of a bitboard. It gives `None`
    /// if a number is not from -1 to 2.
    #[inline]
    pub fn new(codes: &[u8; 64]) -> Option<Self> {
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
        (any & !(3 * LOW_BITS) == 0).then_some(Self {
            ones: high & !low,
            twos: high & low,
            minus_ones: !high & !low,
        })
    }
}

/// What the caller knows of the observer, whose stones are a plane. `_layouts.py` has the numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Observer {
    First,
    Second,
    ToMove,
    Waiting,
    Unknown,
}

impl Observer {
    pub fn from_number(number: i8) -> Self {
        match number {
            0 => Self::First,
            1 => Self::Second,
            2 => Self::ToMove,
            3 => Self::Waiting,
            _ => Self::Unknown,
        }
    }
}

/// Why stones are no position. It is small, since the words are seldom wanted.
#[derive(Clone, Copy)]
pub enum Fault {
    /// These cannot be the stones of the first player and of the second.
    Stones([u64; 2]),
    /// The side that is said to have moved second has more stones.
    Seats,
    TwoCodings,
}

/// The position of one array of cells. The side with more stones moved first, or else 1.
#[inline]
pub fn from_cells(board: Board, cells: Marked) -> Result<Position, Fault> {
    if cells.twos != 0 && cells.minus_ones != 0 {
        return Err(Fault::TwoCodings);
    }
    let others = cells.twos | cells.minus_ones;
    if others.count_ones() > cells.ones.count_ones() {
        place(board, others, cells.ones)
    } else {
        place(board, cells.ones, others)
    }
}

/// The position in which the `observer` has its `own` stones.
///
/// Unequal counts tell which side moved first, and so does a four. Otherwise the stones fit both
/// ways, and an observer of whom nothing is known is taken to be the side to move.
#[inline]
pub fn from_planes(
    board: Board,
    own: u64,
    other: u64,
    observer: Observer,
) -> Result<Position, Fault> {
    let lead = own.count_ones() as i32 - other.count_ones() as i32;
    let [first, second] = match observer {
        Observer::First if lead < 0 => return Err(Fault::Seats),
        Observer::Second if lead > 0 => return Err(Fault::Seats),
        Observer::First => return place(board, own, other),
        Observer::Second => return place(board, other, own),
        _ if lead < 0 || (lead == 0 && observer == Observer::Waiting) => [other, own],
        _ => [own, other],
    };
    match Position::from_bitboards(board, first, second) {
        Ok(position) => Ok(position),
        Err(PositionError::PlayedOn) if lead == 0 => place(board, second, first),
        Err(_) => Err(Fault::Stones([first, second])),
    }
}

#[inline]
fn place(board: Board, first: u64, second: u64) -> Result<Position, Fault> {
    Position::from_bitboards(board, first, second).map_err(|_| Fault::Stones([first, second]))
}

impl Fault {
    /// The cause and the remedy.
    pub fn explain(self, board: Board) -> String {
        match self {
            Self::TwoCodings => "the cells hold both 2 and -1; code the sides as 1 and 2, or as 1 \
                                 and -1"
                .to_owned(),
            Self::Seats => "the side that should have moved second has more stones; check \
                            `observer`, and whether the layout is egocentric"
                .to_owned(),
            Self::Stones([first, second]) if first & second != 0 => {
                "both planes have a stone in one cell; check the layout".to_owned()
            }
            Self::Stones([first, second]) => {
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

fn of_stones(board: Board, first: u64, second: u64) -> impl Iterator<Item = i8> {
    let rows = (0..board.height()).rev();
    rows.flat_map(move |row| (0..board.width()).map(move |column| board.bit(column, row)))
        .map(move |bit| i8::from(first & bit != 0) + 2 * i8::from(second & bit != 0))
}
