//! The reader's [explanations](c4_reader::explain), with a solver to check them.

use crate::{Error, Limits, Position, Solver, exact::Exact, explain::Replies};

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
        self.check_move(position, column)?;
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
        self.if_in_limits(limits.into(), |solver| match column {
            Some(column) => solver.explain_move(position, column),
            None => solver.explain(position),
        })
    }

    /// For each column, the other side's moves after it, and those that keep its outcome; `None` if the column
    /// cannot be played.
    ///
    /// ```
    /// use c4_engine::{Position, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let after_4 = solver.replies(&Position::from_moves(solver.board(), "4")?)?[3].unwrap();
    /// assert_eq!((after_4.legal(), after_4.holding()), (7, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replies(&mut self, position: &Position) -> Result<Vec<Option<Replies>>, Error> {
        self.check_board(position)?;
        let exact = &mut Exact::new(self);
        let children = (0..position.board().width()).map(|column| position.play(column).ok());
        let each = children.map(|child| child.map(|own| Replies::of(&own, exact)).transpose());
        let replies = each.collect::<Result<_, _>>();
        replies.map_err(|error| self.tablebase().explain(error))
    }

    /// The answer, unless it reaches one of the `limits`.
    pub(crate) fn if_in_limits<T>(
        &mut self,
        limits: Limits,
        question: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.within(limits, question) {
            Err(Error::OutOfTime | Error::OutOfBudget) => Ok(None),
            answer => answer.map(Some),
        }
    }
}
