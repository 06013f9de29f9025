//! Finds a game that reaches a position.
//!
//! Without a line on the board, any order of the stones is a game if it takes each column from the
//! bottom and the sides take turns. So each column is a pile, and the piles must be dealt out in
//! alternating colours. That is NP-hard in general, and the search is exhaustive. Three things keep
//! it short:
//!
//! - A deal can be found from the first move or from the last. A position with no game nearly
//!   always jams close to one end, so both ends are tried in turn, with a budget that doubles.
//! - Piles are kept sorted. The tallest is tried first, which leaves the most choice for later, and
//!   equal piles are tried once.
//! - Sets of piles that jammed are remembered.

use super::{Bitboard, GameOf, Player, PositionOf};
use core::fmt;

/// The steps after which every front end gives up the search for a game. They take some milliseconds.
pub const GAME_STEPS: u64 = 1 << 18;
/// The steps that each end gets before memory is set up. Most positions need one for each stone.
const FIRST_BUDGET: u64 = 128;
/// How many jams are remembered.
const JAMS: usize = 1024;

impl<B: Bitboard> PositionOf<B> {
    /// A game that reaches this position, or `None` if no order of moves does. The same position
    /// always gives the same game. It takes up to 16 KiB of stack, or twice that for an
    /// [`AnyPosition`](super::AnyPosition).
    ///
    /// ```
    /// use c4_reader::{Board, Position};
    /// let board = Board::STANDARD;
    /// let (d1, d2) = (board.bit(3, 0), board.bit(3, 1));
    /// assert_eq!(Position::from_bitboards(board, d1, d2)?.find_game().unwrap().columns(), [3, 3]);
    /// // The first player's only stone lies on one of the second player's.
    /// assert_eq!(Position::from_bitboards(board, d2, d1)?.find_game(), None);
    /// # Ok::<(), c4_reader::PositionError>(())
    /// ```
    pub fn find_game(&self) -> Option<GameOf<B>> {
        self.find_game_within(u64::MAX).unwrap_or(None)
    }

    /// The same, unless that takes more steps than these, such as [`GAME_STEPS`]. On a tall board, a
    /// contrived grid can keep [`find_game`](Self::find_game) busy for very long.
    pub fn find_game_within(&self, most_steps: u64) -> Result<Option<GameOf<B>>, OutOfSteps> {
        if self.winner().is_none() {
            return game_without_line(self, most_steps);
        }
        // The last stone is on top of its column, and made every line.
        let last_stones = self.waiter() & self.board.geometry().top_stones(self.occupied);
        for column in 0..self.board.width() {
            let stone = last_stones & self.board.column(column);
            if self.board.has_line(self.waiter() ^ stone) {
                continue;
            }
            let mut before = *self;
            before.remove_stone(stone);
            if let Some(mut game) = game_without_line(&before, most_steps)? {
                game.push(column, *self);
                return Ok(Some(game));
            }
        }
        Ok(None)
    }
}

fn game_without_line<B: Bitboard>(
    position: &PositionOf<B>,
    most_steps: u64,
) -> Result<Option<GameOf<B>>, OutOfSteps> {
    from_either_end(position, FIRST_BUDGET.min(most_steps), &mut [])
        .or_else(|_| with_memory(position, most_steps))
}

// Not inlined, so that easy positions do not pay for the memory.
#[inline(never)]
fn with_memory<B: Bitboard>(
    position: &PositionOf<B>,
    most_steps: u64,
) -> Result<Option<GameOf<B>>, OutOfSteps> {
    let mut jams = [B::EMPTY; JAMS];
    let mut budget = FIRST_BUDGET;
    loop {
        budget = budget.saturating_mul(2);
        if budget > most_steps {
            return Err(OutOfSteps);
        }
        if let Ok(answer) = from_either_end(position, budget, &mut jams) {
            return Ok(answer);
        }
    }
}

/// The search for a game that reaches a position has given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

impl fmt::Display for OutOfSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "it takes too long to tell whether a game reaches this grid; give its moves instead",
        )
    }
}

impl core::error::Error for OutOfSteps {}

fn from_either_end<B: Bitboard>(
    position: &PositionOf<B>,
    budget: u64,
    jams: &mut [B],
) -> Result<Option<GameOf<B>>, OutOfSteps> {
    from_end(position, End::First, budget, jams)
        .or_else(|_| from_end(position, End::Last, budget, jams))
}

/// The move that a deal starts with.
#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

fn from_end<B: Bitboard>(
    position: &PositionOf<B>,
    end: End,
    budget: u64,
    jams: &mut [B],
) -> Result<Option<GameOf<B>>, OutOfSteps> {
    let width = position.board.width();
    let mut piles = B::per_column(Pile::default());
    let piles = piles.as_mut().get_mut(..width.into()).unwrap_or_default();
    for column in (0..width).rev() {
        let sorted = piles.get_mut(column.into()..).unwrap_or_default();
        if let Some(first) = sorted.first_mut() {
            *first = Pile::new(position, column, end);
        }
        sink(sorted);
    }
    let mut deal = Deal {
        piles,
        pile_bits: position.board.height() + 1,
        columns: B::NO_PLIES,
        budget,
        jams,
    };
    if !deal.finish(position.raw().ply())? {
        return Ok(None);
    }
    let mut columns = deal.columns;
    if end == End::First {
        let played = columns.as_mut().get_mut(..position.raw().ply().into());
        played.unwrap_or_default().reverse();
    }
    Ok(Some(GameOf {
        position: *position,
        columns,
    }))
}

/// What is left of a column.
#[derive(Clone, Copy, Default)]
struct Pile<B> {
    /// A bit for each stone, the next one lowest, and then a 1 that marks the end. A stone is 1 if
    /// its side takes the last stone of the deal, and so every stone with an odd number left. This
    /// makes a set of piles the same problem from either end.
    stones: B,
    column: u8,
}

impl<B: Bitboard> Pile<B> {
    fn new(position: &PositionOf<B>, column: u8, end: End) -> Self {
        let board = position.board;
        let height = (position.occupied & board.column(column)).count();
        let in_column =
            |stones: B| (stones & board.column(column)) >> (column * (board.height() + 1)).into();
        let stones = match end {
            End::First => in_column(position.waiter()),
            End::Last => {
                let first = in_column(position.stones(Player::First));
                first.reversed() >> 1 >> (B::BITS - 1 - height)
            }
        };
        Self {
            stones: stones | B::cell(height),
            column,
        }
    }
}

/// Moves the first pile to its place among the others, which are sorted with the tallest first.
/// Gives that place.
fn sink<B: Bitboard>(piles: &mut [Pile<B>]) -> usize {
    let mut place = 0;
    while let Some([pile, next]) = piles.get_mut(place..place + 2)
        && pile.stones < next.stones
    {
        core::mem::swap(pile, next);
        place += 1;
    }
    place
}

/// Undoes [`sink`]: moves the pile at `place` to the front.
fn lift<B>(piles: &mut [Pile<B>], place: usize) {
    for before in (0..place).rev() {
        if let Some([other, pile]) = piles.get_mut(before..before + 2) {
            core::mem::swap(other, pile);
        }
    }
}

struct Deal<'a, B: Bitboard> {
    piles: &'a mut [Pile<B>],
    pile_bits: u8,
    /// The column that was taken from, by the number of stones left afterwards.
    columns: B::PerPly,
    budget: u64,
    /// A hash table of whole keys, in which a newer one replaces an older.
    jams: &'a mut [B],
}

impl<B: Bitboard> Deal<'_, B> {
    /// Whether the `left` stones can be dealt out. If not, the piles are as they were.
    fn finish(&mut self, left: u8) -> Result<bool, OutOfSteps> {
        if left == 0 {
            return Ok(true);
        }
        self.budget = self.budget.checked_sub(1).ok_or(OutOfSteps)?;
        if self.jam().is_some_and(|(slot, key)| *slot == key) {
            return Ok(false);
        }
        let mut tried = B::EMPTY;
        for index in 0..self.piles.len() {
            let Some(&pile) = self
                .piles
                .get(index)
                .filter(|pile| pile.stones > B::cell(0))
            else {
                break;
            };
            if pile.stones & B::cell(0) == B::from_u64((left & 1).into()) && pile.stones != tried {
                tried = pile.stones;
                if self.finish_from(index, pile, left - 1)? {
                    return Ok(true);
                }
            }
        }
        if let Some((slot, key)) = self.jam() {
            *slot = key;
        }
        Ok(false)
    }

    /// Takes a stone from the `pile` at `index`, and deals out the `left` others.
    fn finish_from(&mut self, index: usize, pile: Pile<B>, left: u8) -> Result<bool, OutOfSteps> {
        let piles = self.piles.get_mut(index..).unwrap_or_default();
        if let Some(first) = piles.first_mut() {
            first.stones = first.stones >> 1;
        }
        let place = sink(piles);
        if self.finish(left)? {
            if let Some(column) = self.columns.as_mut().get_mut(usize::from(left)) {
                *column = pile.column;
            }
            return Ok(true);
        }
        let piles = self.piles.get_mut(index..).unwrap_or_default();
        lift(piles, place);
        if let Some(first) = piles.first_mut() {
            *first = pile;
        }
        Ok(false)
    }

    /// The slot for the present piles, and their key: all of them side by side, as on the board.
    fn jam(&mut self) -> Option<(&mut B, B)> {
        if self.jams.is_empty() {
            return None;
        }
        let key = self.piles.iter().fold(B::EMPTY, |key, pile| {
            key << (u32::from(self.pile_bits) % B::BITS) | pile.stones
        });
        let slot = key.mixed() >> (64 - JAMS.ilog2());
        Some((self.jams.get_mut(slot as usize)?, key))
    }
}
