//! The reader's [explanations](c4_reader::explain), with a solver to check them.

use crate::{
    error::Error,
    review::Exact,
    solver::{SolverOf, deadline},
};
use c4_reader::{Bitboard, PositionOf, explain::Explanation};

impl<B: Bitboard> SolverOf<B> {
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
    pub fn explain(&mut self, position: &PositionOf<B>) -> Result<Explanation<B>, Error> {
        self.check_board(position)?;
        let deadline = self.time_limit().and_then(deadline);
        let explained = Explanation::of(position, &mut Exact::new(self, deadline));
        explained.map_err(|error| self.tablebase().explain(error))
    }

    /// Says what is wrong with a move, and gives the line that refutes it.
    pub fn explain_move(
        &mut self,
        position: &PositionOf<B>,
        column: u8,
    ) -> Result<Explanation<B>, Error> {
        self.check_board(position)?;
        let number = usize::from(position.raw().ply()) + 1;
        (position.play(column)).map_err(|cause| Error::Move { number, cause })?;
        let deadline = self.time_limit().and_then(deadline);
        let explained = Explanation::of_move(position, column, &mut Exact::new(self, deadline));
        explained.map_err(|error| self.tablebase().explain(error))
    }
}
