//! A set of positions of one ply, at eight bytes each.

use super::Error;
use c4_reader::{Board, Player, Position};
use rayon::slice::ParallelSliceMut;

/// The most positions that a layer holds, repeats included. They take 2 GB.
const MOST_POSITIONS: usize = 250_000_000;

/// A position in one word: in each column the first player's stones, under a bit that marks the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Packed(u64);

impl Packed {
    pub fn new(position: &Position) -> Self {
        let board = position.board();
        let bottom: u64 = (0..board.width()).map(|column| board.bit(column, 0)).sum();
        let first = position.stones(Player::First);
        Self(first + (first | position.stones(Player::Second)) + bottom)
    }

    /// The same for a position and its mirror image.
    pub fn folded(position: &Position) -> Self {
        Self::new(position).min(Self::new(&position.mirrored()))
    }

    pub fn position(self, board: Board) -> Position {
        let stride = u32::from(board.height()) + 1;
        let mut occupied = 0;
        for shift in (0..u32::from(board.width())).map(|column| column * stride) {
            let height = (self.0 >> shift & ((1 << stride) - 1)).ilog2();
            occupied |= ((1 << height) - 1) << shift;
        }
        Position::from_bitboards(board, occupied & self.0, occupied & !self.0)
            .expect("it was packed from a position")
    }
}

/// The positions of one ply, as they are gathered.
pub(super) struct Layer {
    pub ply: u8,
    positions: Vec<Packed>,
}

impl Layer {
    pub fn new(ply: u8) -> Self {
        Self {
            ply,
            positions: Vec::new(),
        }
    }

    /// Every position in which `side` makes its first move.
    pub fn first(board: Board, side: Player, pack: fn(&Position) -> Packed) -> Self {
        let empty = Position::new(board);
        match side {
            Player::First => Self {
                ply: 0,
                positions: vec![pack(&empty)],
            },
            Player::Second => Self {
                ply: 1,
                positions: replies(empty).map(|position| pack(&position)).collect(),
            },
        }
    }

    pub fn extend(&mut self, more: &[Packed]) -> Result<(), Error> {
        let mut fits = self.positions.len() + more.len() <= MOST_POSITIONS;
        if !fits {
            self.drop_repeats();
            // With less room won, the next sort would come too soon.
            fits = self.positions.len() + more.len() <= MOST_POSITIONS / 4 * 3;
        }
        if !fits || self.positions.try_reserve(more.len()).is_err() {
            return Err(Error::TooManyPositions { ply: self.ply });
        }
        self.positions.extend(more);
        Ok(())
    }

    /// The positions in order, each once.
    pub fn finish(mut self) -> Vec<Packed> {
        self.drop_repeats();
        self.positions.shrink_to_fit();
        self.positions
    }

    fn drop_repeats(&mut self) {
        self.positions.par_sort_unstable();
        self.positions.dedup();
    }
}

/// The unfinished positions that the side to move can bring about.
pub(super) fn replies(position: Position) -> impl Iterator<Item = Position> {
    let columns = 0..position.board().width();
    let children = columns.filter_map(move |column| position.play(column).ok());
    children.filter(|child| !child.is_over())
}

/// Whether the side to move can make four at once.
pub(super) fn wins_at_once(position: &Position) -> bool {
    use c4_reader::format::{Settled, settle};
    matches!(settle(position), Settled::Decided(score) if score.get() > 0)
}

/// The positions that need a thought of the device's next, if it plays `column`.
pub(super) fn after(position: &Position, column: u8) -> Vec<Packed> {
    let played = position.play(column).expect("the column is open");
    let open = replies(played).filter(|reply| !wins_at_once(reply));
    let mut open: Vec<_> = open.map(|reply| Packed::folded(&reply)).collect();
    open.sort_unstable();
    open.dedup();
    open
}
