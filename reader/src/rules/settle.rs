//! What the rules alone say about a position, with no table and no search. Tables store only what
//! this leaves open, so it is part of the file format.

use super::{Bitboard, Geometry, Player, Score};

/// The stones on a board. [`PositionOf`](super::PositionOf) is its public face, and has the same
/// invariants.
#[derive(Clone, Copy)]
pub struct RawPosition<B> {
    /// The board, with its rules.
    pub board: Geometry<B>,
    /// The stones of the side to move.
    pub mover: B,
    /// The stones of both sides.
    pub occupied: B,
}

/// The state of a position that holds no line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled<B = u64> {
    /// The game ends within two plies, with this score.
    Decided(Score),
    /// Threats leave only the move on this cell; every other loses as soon as a move can.
    Forced(B),
    /// The rules settle nothing.
    Quiet,
}

impl<B: Bitboard> RawPosition<B> {
    /// The same position in another integer, if its board fits.
    #[inline(always)]
    pub fn fit<Other: Bitboard>(&self) -> Option<RawPosition<Other>> {
        self.board.fit::<Other>().map(|_| self.cast())
    }

    /// The same position in an integer that it is known to fit.
    #[inline(always)]
    pub fn cast<Other: Bitboard>(&self) -> RawPosition<Other> {
        RawPosition {
            board: self.board.cast(),
            mover: self.mover.cast(),
            occupied: self.occupied.cast(),
        }
    }

    /// The side whose turn it is.
    #[inline(always)]
    pub fn to_move(&self) -> Player {
        Player::at_ply(self.ply())
    }

    /// The number of stones.
    #[inline(always)]
    pub fn ply(&self) -> u8 {
        self.occupied.count() as u8
    }

    /// The number of free cells.
    #[inline(always)]
    pub fn free(&self) -> i32 {
        i32::from(self.board.cells() - self.ply())
    }

    /// The stones of the side that moved last.
    #[inline(always)]
    pub fn waiter(&self) -> B {
        self.mover ^ self.occupied
    }

    /// The cells on which a stone can be dropped.
    #[inline(always)]
    pub fn playable(&self) -> B {
        self.board.playable(self.occupied)
    }

    /// The position after a stone is dropped on `cell`, which must be playable.
    #[inline(always)]
    pub fn with_stone(&self, cell: B) -> Self {
        Self {
            board: self.board,
            mover: self.waiter(),
            occupied: self.occupied | cell,
        }
    }

    /// The score for the side to move, if the game is over.
    #[inline(always)]
    pub fn final_score(&self) -> Option<Score> {
        if !self.board.has_line(self.waiter()) {
            return (self.occupied == self.board.all()).then_some(Score(0));
        }
        let win = Score::win(self.board.cells(), self.ply() - 1);
        Some(if self.board.rules().is_misere() {
            win
        } else {
            -win
        })
    }

    /// The moves worth a look in a [quiet](Settled::Quiet) position: those that complete no line.
    /// Only in misère can a quiet position have others.
    #[inline(always)]
    pub fn quiet_moves(&self) -> B {
        if self.board.rules().is_misere() {
            self.playable() & !self.board.threats(self.mover)
        } else {
            self.playable()
        }
    }

    /// Classifies a position that holds no line.
    // Always inlined on a host: a call would lose the instructions that a batch of look-ups has
    // enabled, and its constant board.
    #[cfg_attr(target_os = "none", inline)]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn settle(&self) -> Settled<B> {
        let (board, playable) = (self.board, self.playable());
        if playable.is_empty() {
            return Settled::Decided(Score(0));
        }
        let mut urgent = board.threats(self.mover) & playable;
        if !board.rules().is_misere() {
            if urgent.any() {
                return Settled::Decided(Score::win(board.cells(), self.ply()));
            }
            urgent = board.threats(self.waiter()) & playable;
        }
        if urgent.is_empty() {
            return Settled::Quiet;
        }
        match board.moves_left(playable, urgent) {
            moves if moves.is_empty() => {
                Settled::Decided(Score(board.soonest_loss(self.free()) as i8))
            }
            moves if moves.has_several() => Settled::Quiet,
            cell => Settled::Forced(cell),
        }
    }
}

impl<B: Bitboard> Geometry<B> {
    /// The `playable` cells that do not lose to an `urgent` threat. Those are the playable threats of
    /// the other side, which must be blocked. In misère they are the mover's own, which must be avoided.
    #[inline(always)]
    pub fn moves_left(self, playable: B, urgent: B) -> B {
        if self.rules().is_misere() {
            playable & !urgent
        } else if urgent.is_empty() {
            playable
        } else if urgent.has_several() {
            B::EMPTY
        } else {
            urgent
        }
    }

    /// The score of a side that has no [move left](Self::moves_left), with `free` cells free. It loses
    /// by the other side's next stone, or in misère by its own. On a full board this is a draw.
    #[inline(always)]
    pub fn soonest_loss(self, free: i32) -> i32 {
        -((free + i32::from(self.rules().is_misere())) / 2)
    }
}
