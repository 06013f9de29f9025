//! Numbers every way to stack a ply's stones and share them evenly between the sides. Each position
//! of the ply is one of these, but not each of these is a position that play reaches.

use c4_reader::{Board, Position};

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

    /// Colouring `number` of a ply, unless the side to move has a line in it.
    pub fn position(&self, ply: u8, number: u64) -> Option<Position> {
        let mut stones = usize::from(ply);
        let mut seconds = stones / 2;
        // Every profile has the same number of colourings.
        let per_profile = self.choose[stones][seconds];
        let (mut profile, mut colouring) = (number / per_profile, number % per_profile);
        let (mut occupied, mut second) = (0, 0);
        for column in 0..self.board.width() {
            let later = &self.profiles[usize::from(self.board.width() - 1 - column)];
            let mut cell = self.board.bit(column, 0);
            // The profiles in which the column ends here come first, then those with a stone more.
            while profile >= later[stones] {
                profile -= later[stones];
                stones -= 1;
                // Likewise, the colourings that give this stone to the first player come first.
                let as_first = self.choose[stones][seconds];
                let is_second = colouring >= as_first;
                colouring -= as_first * u64::from(is_second);
                seconds -= usize::from(is_second);
                second |= cell * u64::from(is_second);
                occupied |= cell;
                cell <<= 1;
            }
        }
        Position::from_bitboards(self.board, occupied ^ second, second).ok()
    }
}
