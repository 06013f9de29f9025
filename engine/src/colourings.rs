//! Numbers every way to stack a ply's stones and share them evenly between the sides. Each position
//! of the ply is one of these, but not each of these is a position that play reaches.

use c4_reader::Board;

/// The tables from which the colourings of a board are counted. No count overflows, since each
/// colouring has a 64-bit key of its own.
pub(crate) struct Colourings {
    board: Board,
    /// `profiles[k][s]` is the number of ways to put `s` stones in `k` columns.
    profiles: Vec<Vec<u64>>,
    /// `choose[n][k]` is the number of ways to pick `k` of `n`.
    choose: Vec<[u64; 64]>,
}

impl Colourings {
    pub fn new(board: Board) -> Self {
        let cells = usize::from(board.cells());
        let mut profiles = vec![vec![0; cells + 1]; usize::from(board.width()) + 1];
        profiles[0][0] = 1;
        for columns in 1..profiles.len() {
            for stones in 0..=cells {
                let least = stones.saturating_sub(board.height().into());
                profiles[columns][stones] = profiles[columns - 1][least..=stones].iter().sum();
            }
        }
        let mut choose = vec![[0; 64]; cells + 1];
        for n in 0..=cells {
            choose[n][0] = 1;
            for k in 1..=n {
                choose[n][k] = choose[n - 1][k - 1] + choose[n - 1][k];
            }
        }
        Self {
            board,
            profiles,
            choose,
        }
    }

    /// How many there are with `ply` stones.
    pub fn count(&self, ply: u8) -> u64 {
        let ply = usize::from(ply);
        self.profiles[usize::from(self.board.width())][ply] * self.choose[ply][ply / 2]
    }
}
