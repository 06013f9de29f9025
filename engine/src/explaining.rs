//! The reader's [explanations](c4_reader::explain), with a solver to check them.

use crate::{Error, Limits, Position, Solver, exact::Exact};

/// A perfect game from a position, and the reason for its result.
pub type Explanation = c4_reader::explain::Explanation<u128>;

impl Solver {
    /// Says why a position has its outcome. It may be finished.
    ///
    /// ```
    /// use c4_engine::{Position, Solver, explain::Kind};
    ///
    /// let mut solver = Solver::new();
    /// let explanation = solver.explain(&Position::from_moves(solver.board(), "4455")?)?;
    /// assert_eq!((explanation.kind(), explanation.line().len()), (Kind::DoubleThreat, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&mut self, position: &Position) -> Result<Explanation, Error> {
        self.check_board(position)?;
        let explained = Explanation::of(position, &mut Exact::new(self));
        explained.map_err(|error| self.tablebase().explain(error))
    }

    /// Says what is wrong with a move, and gives the line that refutes it.
    pub fn explain_move(&mut self, position: &Position, column: u8) -> Result<Explanation, Error> {
        self.check_board(position)?;
        let number = usize::from(position.ply()) + 1;
        (position.play(column)).map_err(|cause| Error::Move { number, cause })?;
        let explained = Explanation::of_move(position, column, &mut Exact::new(self));
        explained.map_err(|error| self.tablebase().explain(error))
    }

    /// Explains a position, or with a `column` that move in it; `None` if the `limits` do not allow it.
    pub fn explain_within(
        &mut self,
        position: &Position,
        column: Option<u8>,
        limits: impl Into<Limits>,
    ) -> Result<Option<Explanation>, Error> {
        let explained = self.within(limits.into(), |solver| match column {
            Some(column) => solver.explain_move(position, column),
            None => solver.explain(position),
        });
        match explained {
            Err(Error::OutOfTime | Error::OutOfBudget) => Ok(None),
            explained => explained.map(Some),
        }
    }
}
