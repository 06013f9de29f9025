//! Holds drills, tricky moves, puzzles and explanations to an exact table, which the builder made without search.

use crate::minimax::Grid;
use c4_engine::{Level, Notation, Opponent, Outcome, Position, Solver, puzzle::Puzzles};
use fastrand::Rng;
use std::ops::RangeInclusive;

/// Each check panics at a disagreement.
pub struct Examiner {
    /// It is examined, and should not have the table.
    pub solver: Solver,
    /// It has the score of every position.
    pub table: Solver,
    /// Picks the cases.
    pub random: Rng,
}

impl Examiner {
    /// Plays a drill to its end, with random tries. Gives the number of those.
    pub fn drill(&mut self, plies: RangeInclusive<u8>) -> usize {
        let start = self.random_game(plies).1;
        let mut drill = (self.solver.drill(&start, None, self.random.u64(..))).unwrap();
        assert_ne!(drill.outcome(), Outcome::Loss);
        let mut tries = 0;
        while !drill.position().is_over() {
            let position = drill.position();
            assert_eq!(position.to_move(), drill.side());
            assert_eq!(self.outcome(&position), drill.outcome(), "{position:?}");
            let column = self.random.choice(open_columns(&position)).unwrap();
            let mistake = self.solver.play_drill(&mut drill, column).unwrap();
            let holds = self.holding(&position).contains(&column);
            assert_eq!(mistake.is_none(), holds, "{position:?} {column}");
            assert_eq!(drill.position() != position, holds);
            tries += 1;
        }
        let winner = drill.outcome().winner(drill.side());
        assert_eq!(drill.position().winner(), winner);
        tries
    }

    /// A tricky move keeps the outcome, and is the same with the table.
    pub fn tricky_move(&mut self, plies: RangeInclusive<u8>) {
        let (position, seed) = (self.random_game(plies).1, self.random.u64(..));
        let [searched, stored] = [&mut self.solver, &mut self.table].map(|own| {
            own.play(&mut Opponent::tricky(seed), &position, None)
                .unwrap()
        });
        assert!(searched == stored && searched.proven, "{position:?}");
        assert!(self.holding(&position).contains(&searched.column));
    }

    /// Checks `count` puzzles of these plies, which arise from a random game of `start` moves.
    pub fn puzzles(&mut self, count: usize, plies: RangeInclusive<u8>, start: u8) {
        let start = self.random_game(start..=start).0;
        let game = c4_engine::Game::from_columns(self.solver.board(), start.moves().to_vec());
        let puzzles = Puzzles::new(self.random.u64(..), None).of_plies(plies.clone());
        let mut puzzles = puzzles.arising_from(game.unwrap());
        for _ in 0..count {
            let puzzle = puzzles.next(&mut self.solver).unwrap();
            let position = puzzle.game.position();
            assert!(plies.contains(&position.ply()));
            assert!(puzzle.game.columns().starts_with(start.moves()));
            assert_eq!(puzzle.score, self.table.score(&position).unwrap());
            assert_eq!(self.holding(&position), puzzle.solution[..1]);
            assert!(open_columns(&position).len() > 1);
            self.check_line(position, &puzzle.solution);
        }
    }

    /// Checks the line, the replies to each column, and what the text says happens soon. Gives the number of
    /// such sentences.
    pub fn explanation(&mut self, plies: RangeInclusive<u8>) -> usize {
        let (grid, position) = self.random_game(plies);
        for (column, own) in (0..).zip(self.solver.replies(&position).unwrap()) {
            let truth = position
                .play(column)
                .ok()
                .map(|child| (open_columns(&child).len(), self.holding(&child)));
            let found = own.map(|own| (own.legal().into(), own.holding_columns().collect()));
            assert_eq!(found, truth, "{position:?} {column}");
        }
        let why = self.solver.explain(&position).unwrap();
        assert_eq!(why.outcome(), self.outcome(&position));
        self.check_line(position, why.line());
        let text = why.text(Notation::new(position.board())).to_string();
        let sentences = text.split_terminator('.').map(str::trim);
        let soon = sentences.filter(|own| self.check_sentence(own, &grid, position));
        soon.count()
    }

    /// Says whether a sentence is one about what happens soon. If so, it must be true.
    fn check_sentence(&mut self, sentence: &str, grid: &Grid, mut position: Position) -> bool {
        let (moves, rest) = (sentence.strip_prefix("After "))
            .and_then(|own| own.split_once(", "))
            .filter(|(moves, _)| !moves.starts_with("move"))
            .unwrap_or(("", sentence));
        let mut grid = grid.clone();
        for column in numbers(moves) {
            (grid, position) = (grid.play(column - 1), position.play(column - 1).unwrap());
        }
        let Some(claim) = rest.strip_prefix(["X ", "O "][usize::from(position.ply() % 2)]) else {
            return false;
        };
        let (said, holding) = (numbers(claim), self.holding(&position));
        let verb = match self.outcome(&position) {
            Outcome::Draw => "holds the draw",
            Outcome::Win => "wins",
            Outcome::Loss => "loses",
        };
        let (legal, opens) = (grid.open_columns().len(), |start: &str| {
            claim.starts_with(start)
        });
        let holds = if claim.contains(" only with column ") {
            opens(verb) && said.iter().map(|own| own - 1).eq(holding)
        } else if claim.ends_with(" with any move") {
            opens(verb) && holding.len() == legal
        } else if claim.contains(" of its ") {
            opens(verb) && said == [holding.len() as u8, legal as u8]
        } else if opens("must block in ") {
            completes(&grid.pass(), said[0], said[1]) && stones(&grid, said[0]) + 1 == said[1]
        } else if opens("plays column ") {
            let after = grid.play(said[0] - 1);
            let is_urgent = stones(&after, said[1]) + 1 == said[2];
            completes(&after.pass(), said[1], said[2]) && is_urgent == claim.ends_with("must block")
        } else if opens("completes a line anywhere but") {
            let mut safe = grid.open_columns();
            safe.retain(|&column| !grid.play(column).is_won());
            safe == [said[0] - 1]
        } else {
            return false;
        };
        assert!(holds, "{:?}: {sentence}", grid.moves());
        true
    }

    /// Every move of a perfect line keeps the score, and it ends the game.
    fn check_line(&mut self, mut position: Position, line: &[u8]) {
        for &column in line {
            let scores = self.table.column_scores(&position).unwrap();
            assert_eq!(Some(&scores[usize::from(column)]), scores.iter().max());
            position = position.play(column).unwrap();
        }
        assert!(position.is_over());
    }

    fn outcome(&mut self, position: &Position) -> Outcome {
        let score = (position.final_score()).unwrap_or_else(|| self.table.score(position).unwrap());
        score.outcome()
    }

    /// The columns that keep the outcome.
    fn holding(&mut self, position: &Position) -> Vec<u8> {
        let (outcome, mut columns) = (self.outcome(position), open_columns(position));
        columns.retain(|&column| -self.outcome(&position.play(column).unwrap()) == outcome);
        columns
    }

    /// An unfinished game of random moves.
    fn random_game(&mut self, plies: RangeInclusive<u8>) -> (Grid, Position) {
        let empty = Position::new(self.solver.board());
        let empty = (Grid::named(&empty.board().to_string()), empty);
        let (ply, (mut grid, mut position)) = (self.random.u8(plies), empty.clone());
        while position.ply() < ply {
            let column = self.random.choice(open_columns(&position)).unwrap();
            (grid, position) = (grid.play(column), position.play(column).unwrap());
            if position.is_over() {
                (grid, position) = empty.clone();
            }
        }
        (grid, position)
    }
}

/// Whether level 4, which is to move in a position that it wins, does so against the defender. Each move of that
/// is asked of `defend`.
pub fn level_4_wins(
    solver: &mut Solver,
    mut position: Position,
    seed: u64,
    mut defend: impl FnMut(&Position) -> u8,
) -> bool {
    let mut attacker = Opponent::new(Level::new(4).unwrap(), seed);
    // The defender never errs, so a win that is given away stays lost.
    while !position.is_over() {
        let column = solver.play(&mut attacker, &position, None).unwrap().column;
        position = position.play(column).unwrap();
        if position.is_over() || solver.outcome(&position).unwrap() != Outcome::Loss {
            return position.winner().is_some();
        }
        position = position.play(defend(&position)).unwrap();
    }
    unreachable!("the defender has lost, so its move cannot end the game")
}

fn open_columns(position: &Position) -> Vec<u8> {
    Vec::from_iter((0..position.board().width()).filter(|&column| position.play(column).is_ok()))
}

fn numbers(text: &str) -> Vec<u8> {
    Vec::from_iter(text.split([' ', ',']).filter_map(|word| word.parse().ok()))
}

/// The stones in a column, which counts from 1.
fn stones(grid: &Grid, column: u8) -> u8 {
    let is_taken = |&row: &usize| grid.cell(usize::from(column - 1), row).is_some();
    (0..).take_while(is_taken).count() as u8
}

/// Whether a stone of the side to move on a free cell, counted from 1, would complete a line.
fn completes(grid: &Grid, column: u8, row: u8) -> bool {
    stones(grid, column) < row && grid.would_complete(usize::from(column - 1), usize::from(row - 1))
}
