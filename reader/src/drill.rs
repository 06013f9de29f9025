//! A game in which a learner has to keep a win or a draw.

use crate::{
    Bitboard, Outcome, Player, PositionOf, SearchError,
    review::{Evaluator, outcome_of},
    rules::List,
    tricky::{self, Style},
};
use core::fmt;
use fastrand::Rng;

/// A game in which a learner has to keep the outcome, to its end. The machine's replies are
/// [tricky](crate::Opponent::tricky), and vary with the seed. A mistake is not played.
///
/// A reply depends only on the position and the seed. After an error, a drill is as it was.
#[derive(Clone, Debug)]
pub struct Drill<B: Bitboard> {
    position: PositionOf<B>,
    side: Player,
    outcome: Outcome,
    seed: u64,
    /// No game has more moves.
    moves: heapless::Vec<u8, 127>,
}

/// Why a position is no drill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrillError {
    /// The learner's side has nothing to keep.
    Lost,
    /// The game is over, or the evaluator has failed.
    Search(SearchError),
}

impl<B: Bitboard> Drill<B> {
    /// Begins a drill. By default the learner has the `side` that wins, or in a draw the one to move. If the
    /// machine is to move, it does so at once.
    pub fn new(
        position: PositionOf<B>,
        side: Option<Player>,
        seed: u64,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<Self, DrillError> {
        if position.is_over() {
            return Err(SearchError::GameOver.into());
        }
        let mover = position.raw().to_move();
        let winner = evaluator.outcome(&position)?.winner(mover);
        let side = side.or(winner).unwrap_or(mover);
        let outcome = match winner {
            None => Outcome::Draw,
            Some(winner) if winner == side => Outcome::Win,
            Some(_) => return Err(DrillError::Lost),
        };
        let mut drill = Self {
            position,
            side,
            outcome,
            seed,
            moves: heapless::Vec::new(),
        };
        if side != mover {
            drill.reply(evaluator)?;
        }
        Ok(drill)
    }

    /// Plays the learner's move and the machine's reply, or gives false if the move is a mistake. One that
    /// cannot be played gives [`SearchError::GameOver`].
    pub fn play(
        &mut self,
        column: u8,
        evaluator: &mut impl Evaluator<B>,
    ) -> Result<bool, SearchError> {
        let mut next = self.clone();
        next.drop_stone(column)?;
        let is_kept = -outcome_of(&next.position, evaluator)? == self.outcome;
        if is_kept {
            next.reply(evaluator)?;
            *self = next;
        }
        Ok(is_kept)
    }

    /// The learner is to move in it, unless the game is over.
    pub const fn position(&self) -> PositionOf<B> {
        self.position
    }

    /// The learner's side.
    pub const fn side(&self) -> Player {
        self.side
    }

    /// What the learner has to keep: a win or a draw.
    pub const fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The columns that both sides have played since the drill began.
    pub fn moves(&self) -> &[u8] {
        &self.moves
    }

    fn reply(&mut self, evaluator: &mut impl Evaluator<B>) -> Result<(), SearchError> {
        if self.position.is_over() {
            return Ok(());
        }
        let mut numbers = Rng::with_seed(self.seed);
        let random = (0..=self.position.raw().ply()).fold(0, |_, _| numbers.u64(..));
        let column = tricky::choose(&self.position, Style::Varied, random, evaluator)?;
        self.drop_stone(column)
    }

    fn drop_stone(&mut self, column: u8) -> Result<(), SearchError> {
        self.position = self.position.play(column).or(Err(SearchError::GameOver))?;
        self.moves.add(column);
        Ok(())
    }
}

impl From<SearchError> for DrillError {
    fn from(error: SearchError) -> Self {
        Self::Search(error)
    }
}

impl fmt::Display for DrillError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lost => f.write_str(
                "that side loses with perfect play, so it has nothing to keep; take the other side",
            ),
            Self::Search(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for DrillError {}
