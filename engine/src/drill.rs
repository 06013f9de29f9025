//! The reader's [drills](c4_reader::Drill), with a solver to judge and to reply.

use crate::{Error, Explanation, Player, Position, Solver, exact::Exact};
use c4_reader::DrillError;

/// A game in which a learner has to keep a win or a draw, against tricky and varied replies.
pub type Drill = c4_reader::Drill<u128>;

impl Solver {
    /// Begins a drill. By default the learner has the `side` that wins, or in a draw the one to move. If the
    /// machine is to move, it does so at once.
    ///
    /// ```
    /// use c4_engine::{Position, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let mut drill = solver.drill(&Position::new(solver.board()), None, 7)?;
    /// assert!(solver.play_drill(&mut drill, 0)?.is_some(), "column 0 is a mistake");
    /// assert!(solver.play_drill(&mut drill, 3)?.is_none());
    /// assert_eq!(drill.moves().len(), 2);
    /// # Ok::<(), c4_engine::Error>(())
    /// ```
    pub fn drill(
        &mut self,
        position: &Position,
        side: Option<Player>,
        seed: u64,
    ) -> Result<Drill, Error> {
        self.check_board(position)?;
        let drill = Drill::new(*position, side, seed, &mut Exact::new(self));
        drill.map_err(|error| match error {
            DrillError::Search(error) => self.tablebase().explain(error),
            refusal => Error::Drill(refusal),
        })
    }

    /// Plays the learner's move and the machine's reply. A mistake is not played, and its explanation is given.
    pub fn play_drill(
        &mut self,
        drill: &mut Drill,
        column: u8,
    ) -> Result<Option<Explanation>, Error> {
        let position = drill.position();
        self.check_move(&position, column)?;
        match drill.play(column, &mut Exact::new(self)) {
            Ok(true) => Ok(None),
            Ok(false) => self.explain_move(&position, column).map(Some),
            Err(error) => Err(self.tablebase().explain(error)),
        }
    }
}
