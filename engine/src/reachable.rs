//! Every position of a ply, by a depth-first walk that remembers where it has been.

use crate::{Error, colourings::Colourings, error::narrow};
use c4_machine::Room;
use c4_reader::{Board, Player, Position};
use std::collections::HashSet;

/// The most positions that may have to be remembered. They take up to about 1 GB.
const MOST_POSITIONS: u64 = 64_000_000;

/// The bytes for each key of a set that has just doubled.
const KEY_BYTES: u64 = 21;

/// The unfinished positions that play reaches with a given number of stones.
///
/// Each comes once, with the first game in dictionary order that leads to it. Mirror images count
/// separately.
///
/// ```
/// use c4_engine::{Board, Reachable};
///
/// assert_eq!(Reachable::new(Board::STANDARD, 3)?.count(), 238);
/// # Ok::<(), c4_engine::Error>(())
/// ```
#[derive(Debug)]
pub struct Reachable {
    ply: u8,
    seen: HashSet<u64>,
    /// The positions still to visit, the next one last, each with the column that led to it.
    pending: Vec<(Position, u8)>,
    /// The game that leads to the position that was visited last.
    game: Vec<u8>,
}

impl Reachable {
    /// The positions of `ply` stones, unless those up to that ply might not fit in 1 GB.
    pub fn new(board: crate::Board, ply: u8) -> Result<Self, Error> {
        if ply > board.cells() {
            return Err(Error::NoSuchPly { board, ply });
        }
        let last = last_ply(narrow(board)?);
        if ply > last {
            return Err(Error::TooMany { board, ply, last });
        }
        Ok(Self {
            ply,
            seen: HashSet::new(),
            pending: vec![(Position::new(narrow(board)?), 0)],
            game: Vec::new(),
        })
    }
}

impl Iterator for Reachable {
    /// The columns of a game, and the position after it.
    type Item = Result<(Vec<u8>, crate::Position), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some((position, column)) = self.pending.pop() {
            if let Err(error) = make_room(&mut self.seen, 1) {
                self.pending.clear();
                return Some(Err(error));
            }
            if position.is_over() || !self.seen.insert(key(&position)) {
                continue;
            }
            if let Some(before) = position.ply().checked_sub(1) {
                self.game.truncate(before.into());
                self.game.push(column);
            }
            if position.ply() == self.ply {
                return Some(Ok((self.game.clone(), position.to_any())));
            }
            for column in (0..position.board().width()).rev() {
                if let Ok(child) = position.play(column) {
                    self.pending.push((child, column));
                }
            }
        }
        None
    }
}

/// A number that no other position of the board has. Adding a column's first-player stones to its
/// run of occupied cells loses nothing, and carries no further than the spare bit above it.
pub(crate) fn key(position: &Position) -> u64 {
    let first = position.stones(Player::First);
    first + (first | position.stones(Player::Second))
}

/// Lets a set take `more` keys, if the caps on memory allow it.
pub(crate) fn make_room(keys: &mut HashSet<u64>, more: usize) -> Result<(), Error> {
    let len = keys.len() + more;
    let bytes = KEY_BYTES * len as u64;
    if len > keys.capacity() && (bytes > Room::now().memory() || keys.try_reserve(more).is_err()) {
        return Err(Error::Memory(bytes));
    }
    Ok(())
}

/// The last ply up to which the positions surely fit. Every balanced colouring of every profile is
/// counted, reachable or not.
fn last_ply(board: Board) -> u8 {
    let colourings = Colourings::new(board);
    let mut total = 0;
    for ply in 0..=board.cells() {
        total += colourings.count(ply);
        if total > MOST_POSITIONS {
            return ply - 1;
        }
    }
    board.cells()
}
