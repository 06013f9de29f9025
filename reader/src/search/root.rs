//! Scores and best moves, put together from null-window tests.

use super::{
    Choice, MAX_PLIES, SearchError,
    bounds::Bounds,
    node::{Node, bits},
    order::{Move, MoveList, Ranking},
    tree::Tree,
};
use crate::{Columns, MAX_WIDTH, Position, Score};
use heapless::Vec;

impl Tree<'_, '_> {
    /// What the rules and one look-up say of any position. Unless that is exact, the mover cannot
    /// win at once.
    fn known(&self, position: &Position) -> Result<Bounds, SearchError> {
        if let Some(score) = position.final_score() {
            return Ok(Bounds::exactly(score.get().into()));
        }
        let free = free_cells(position);
        let known = Bounds::from((self.oracle.look_up)(position, self.oracle.wanted)?);
        if known.low == known.high {
            return Ok(known);
        }
        let bounds = known.and(Bounds {
            low: -(free / 2),
            high: (free - 1) / 2,
        });
        if bounds.low > bounds.high {
            return Err(SearchError::Inconsistent);
        }
        Ok(bounds)
    }

    /// The score, or the nearest end of `window` if it lies outside.
    pub fn score(&mut self, position: &Position, window: Bounds) -> Result<Score, SearchError> {
        let mut bounds = self.known(position)?.and(window);
        if bounds.low < bounds.high {
            let node = Node::new(position);
            while bounds.low < bounds.high {
                let target = bounds.next_target(node.free);
                bounds = bounds.after_test(target, self.test(&node, target)?);
            }
        }
        Ok(Score(bounds.low.min(window.high) as i8))
    }

    /// The `value` of each move's score within `window`.
    pub fn columns<T>(
        &mut self,
        position: &Position,
        window: Bounds,
        value: fn(Score) -> T,
    ) -> Result<Columns<T>, SearchError> {
        let playable = position.board.playable(position.occupied);
        let mut values = Columns::new();
        for column in 0..position.board.width() {
            let cell = playable & position.board.column(column);
            let child = (cell != 0).then(|| position.with_stone(cell));
            let score = child.map(|child| self.score(&child, window)).transpose()?;
            // No board is wider than the list is long.
            let _ = values.push(score.map(|score| value(-score)));
        }
        Ok(values)
    }

    pub fn best_moves(&mut self, position: &Position) -> Result<Vec<u8, MAX_WIDTH>, SearchError> {
        let score = self.score(position, Bounds::ANY)?.get().into();
        let mut best = Vec::new();
        for bit in bits(position.board.playable(position.occupied)) {
            if self.test_move(position, bit, score)? >= score {
                // No board is wider than the list is long.
                let _ = best.push(column(position, bit));
            }
        }
        if best.is_empty() {
            Err(SearchError::Inconsistent)
        } else {
            Ok(best)
        }
    }

    pub fn best_line(&mut self, position: &Position) -> Result<Vec<u8, MAX_PLIES>, SearchError> {
        let mut score = self.score(position, Bounds::ANY)?;
        let (mut line, mut position) = (Vec::new(), *position);
        while !position.is_over() {
            let bit = self.move_keeping(&position, score.get().into())?;
            // No game is longer than the list.
            let _ = line.push(column(&position, bit));
            (position, score) = (position.with_stone(1 << bit), -score);
        }
        Ok(line)
    }

    pub fn choose_move(&mut self, position: &Position) -> Result<Choice, SearchError> {
        let mut bit = 0;
        let proven = match self.improve(position, &mut bit) {
            Ok(()) => true,
            Err(SearchError::OutOfBudget) => false,
            Err(error) => return Err(error),
        };
        Ok(Choice {
            column: column(position, bit),
            proven,
        })
    }

    /// Tests the score of a move, for the side that makes it.
    fn test_move(
        &mut self,
        position: &Position,
        bit: u32,
        target: i32,
    ) -> Result<i32, SearchError> {
        let child = position.with_stone(1 << (bit % 64));
        Ok(-match self.known(&child)?.decide(1 - target) {
            Some(bound) => bound,
            None => self.test(&Node::new(&child), 1 - target)?,
        })
    }

    /// The first of the [`candidates`](Self::candidates) that keeps the position's `score`.
    fn move_keeping(&mut self, position: &Position, score: i32) -> Result<u32, SearchError> {
        for bit in self.candidates(position) {
            if self.test_move(position, bit.into(), score)? >= score {
                return Ok(bit.into());
            }
        }
        Err(SearchError::Inconsistent)
    }

    /// Finds the same move as [`move_keeping`](Self::move_keeping), but holds the best one known
    /// in `choice` all along, for when the budget runs out.
    fn improve(&mut self, position: &Position, choice: &mut u32) -> Result<(), SearchError> {
        let candidates = self.candidates(position);
        *choice = candidates.first().map_or(0, |&bit| bit.into());
        if candidates.len() == 1 {
            return Ok(());
        }
        let mut bounds = self.known(position)?;
        let mut held = self.move_keeping(position, bounds.low)?;
        *choice = held;
        while bounds.low < bounds.high {
            let target = bounds.next_target(free_cells(position));
            let mut best = bounds.low;
            // Those before the held move have failed a lower target.
            for bit in candidates
                .iter()
                .map(|&bit| u32::from(bit))
                .skip_while(move |&bit| bit != held)
            {
                // Once the choice is shown to lose, a move that may not is the better bet.
                let lost = bit != held && target <= 0;
                if lost && self.test_move(position, bit, bounds.low)? >= bounds.low {
                    *choice = bit;
                }
                best = best.max(self.test_move(position, bit, target)?);
                if best >= target {
                    held = bit;
                    break;
                }
            }
            *choice = held;
            bounds = bounds.after_test(target, best);
        }
        Ok(())
    }

    /// The bits of the moves worth a look, the most promising first. The order depends on the
    /// position alone, so the best move is the same with any table and any memory.
    fn candidates(&self, position: &Position) -> Vec<u8, MAX_WIDTH> {
        let (shape, node) = (&self.memory.shape, Node::new(position));
        let playable = shape.board.playable(node.occupied);
        // If every move loses at once, a block at least looks like resistance.
        let moves = [
            playable & node.threats,
            node.safe_moves(shape.board),
            playable & node.dangers,
        ]
        .into_iter()
        .find(|&moves| moves != 0)
        .unwrap_or(playable);
        let (ranking, mut list) = (Ranking::new(shape, &node, true), MoveList::default());
        for (slot, bit) in bits(moves).enumerate() {
            list.set(
                slot,
                bit,
                ranking.rank(shape, bit, &node.play(shape, bit), 0),
            );
        }
        let (mut sorted, mut last) = (Vec::new(), Move::START);
        while let Some(next) = list.after(last, shape.board.width()) {
            // No board is wider than the list is long.
            let _ = sorted.push(next.bit() as u8);
            last = next;
        }
        sorted
    }
}

fn free_cells(position: &Position) -> i32 {
    i32::from(position.board.cells() - position.ply())
}

fn column(position: &Position, bit: u32) -> u8 {
    (bit / (u32::from(position.board.height()) + 1)) as u8
}
