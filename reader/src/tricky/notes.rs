//! Lets the search for a trap go on where a limit stopped it.
//!
//! That search asks the same questions in the same order each time. Asking hundreds of them again could take
//! longer than a frame, and it would then never end. So the answers are noted.

use crate::{Bitboard, Bounds, Outcome, PositionOf, SearchError, review::Evaluator};

/// An evaluator that answers from its notes, for as long as they last.
pub struct Noted<'a, E> {
    evaluator: &'a mut E,
    /// A word for each answer. The first that is 0 ends them.
    answers: core::slice::IterMut<'a, u64>,
}

impl<'a, E> Noted<'a, E> {
    /// The `notes` begin with the position that they are about, and are wiped if that is another.
    pub fn new<B: Bitboard>(
        position: &PositionOf<B>,
        evaluator: &'a mut E,
        notes: &'a mut [u64],
    ) -> Self {
        let (position, board) = (position.to_any(), position.board());
        let (mover, all) = (position.mover, position.occupied);
        let name = [board.width(), board.height(), board.rules().code(), 0];
        let name = u32::from_le_bytes(name).into();
        let heading = [name, mover, mover >> 64, all, all >> 64].map(|part| part as u64);
        let (own, answers) = notes.split_at_mut(heading.len().min(notes.len()));
        if own.len() == heading.len() && *own != heading {
            own.copy_from_slice(&heading);
            answers.fill(0);
        }
        let answers = answers.iter_mut();
        Self { evaluator, answers }
    }

    fn answer(
        &mut self,
        ask: impl FnOnce(&mut E) -> Result<Bounds, SearchError>,
    ) -> Result<Bounds, SearchError> {
        let mut spare = 0;
        let note = self.answers.next().unwrap_or(&mut spare);
        if *note == 0 {
            let Bounds { low, high } = ask(self.evaluator)?;
            *note = u32::from_le_bytes([low as u8, high as u8, 1, 0]).into();
        }
        let [low, high] = [*note, *note >> 8].map(|byte| i32::from(byte as i8));
        Ok(Bounds { low, high })
    }
}

impl<B: Bitboard, E: Evaluator<B>> Evaluator<B> for Noted<'_, E> {
    fn value(&mut self, position: &PositionOf<B>) -> Result<Bounds, SearchError> {
        self.answer(|evaluator| evaluator.value(position))
    }

    fn outcome(&mut self, position: &PositionOf<B>) -> Result<Outcome, SearchError> {
        let bounds = self.answer(|evaluator| evaluator.outcome(position).map(Bounds::from))?;
        Ok(bounds.low().outcome())
    }

    fn best_move(&mut self, position: &PositionOf<B>) -> Result<Option<u8>, SearchError> {
        self.evaluator.best_move(position)
    }

    fn expect_moves(&mut self, position: &PositionOf<B>) -> Result<(), SearchError> {
        self.evaluator.expect_moves(position)
    }
}
