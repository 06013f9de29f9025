//! A plain memoised minimax on a grid, to judge the product by.
//!
//! It shares no code with the product: no bitboards, no pruning, no symmetry.

use std::collections::{HashMap, HashSet};

/// A game in progress. Columns and rows count from 0 at the bottom left.
#[derive(Clone, Debug)]
pub struct Grid {
    height: usize,
    /// The stones of each column from the bottom up; `true` is the first player's.
    columns: Vec<Vec<bool>>,
    moves: Vec<u8>,
    /// The stones in a line.
    line: isize,
    cylinder: bool,
    misere: bool,
    has_line: bool,
    /// Whether a side has let the other move twice.
    has_passed: bool,
}

impl Grid {
    /// The empty board, under the plain rules.
    pub fn new(width: u8, height: u8) -> Self {
        Self {
            height: height.into(),
            columns: vec![Vec::new(); width.into()],
            moves: Vec::new(),
            line: 4,
            cylinder: false,
            misere: false,
            has_line: false,
            has_passed: false,
        }
    }

    /// The empty board that has a name such as `5x4-connect3-misere`.
    pub fn named(name: &str) -> Self {
        let (width, height) = name.split('-').next().unwrap().split_once('x').unwrap();
        let line = name
            .split_once("-connect")
            .map_or("4", |(_, rest)| &rest[..1]);
        Self {
            line: line.parse().unwrap(),
            cylinder: name.contains("-cylinder"),
            misere: name.contains("-misere"),
            ..Self::new(width.parse().unwrap(), height.parse().unwrap())
        }
    }

    /// The columns played so far.
    pub fn moves(&self) -> &[u8] {
        &self.moves
    }

    /// Whether a cell's stone is the first player's; `None` if it is free or off the board.
    pub fn cell(&self, column: usize, row: usize) -> Option<bool> {
        self.columns.get(column)?.get(row).copied()
    }

    /// Whether the last move completed a line, so that one side has won.
    pub fn is_won(&self) -> bool {
        self.has_line
    }

    /// Whether the game is won or the board is full.
    pub fn is_over(&self) -> bool {
        self.has_line || self.free_cells() == 0
    }

    /// The columns that can be played; none once the game is over.
    pub fn open_columns(&self) -> Vec<u8> {
        (0..self.columns.len() as u8)
            .filter(|&column| {
                !self.has_line && self.columns[usize::from(column)].len() < self.height
            })
            .collect()
    }

    /// The game after a move in one of the [`open_columns`](Self::open_columns).
    #[must_use]
    pub fn play(&self, column: u8) -> Self {
        let mut next = self.clone();
        next.drop_stone(column);
        next
    }

    /// The same stones with the other side to move. The grids that follow need a [`Minimax`] of their own.
    #[must_use]
    pub fn pass(&self) -> Self {
        Self {
            has_passed: !self.has_passed,
            ..self.clone()
        }
    }

    /// A random unfinished game from here with `free` cells left. Neither side is left a line to complete
    /// while that can be helped, or most games would be over in a move.
    #[must_use]
    pub fn endgame(&self, free: usize, rng: &mut fastrand::Rng) -> Self {
        let next = |grid: &Self| Vec::from_iter(grid.open_columns().iter().map(|&c| grid.play(c)));
        let mut grid = self.clone();
        while grid.free_cells() > free {
            let mut choices = next(&grid);
            choices.retain(|grid| !grid.is_won());
            rng.shuffle(&mut choices);
            let safe = choices
                .iter()
                .find(|grid| !next(grid).iter().any(Self::is_won));
            grid = safe.or(choices.first()).unwrap_or(self).clone();
        }
        grid
    }

    fn free_cells(&self) -> usize {
        self.columns.len() * self.height - self.moves.len()
    }

    fn drop_stone(&mut self, column: u8) {
        let colour = self.moves.len().is_multiple_of(2) != self.has_passed;
        self.moves.push(column);
        let column = usize::from(column);
        let row = self.columns[column].len();
        assert!(!self.has_line && row < self.height, "an illegal move");
        self.columns[column].push(colour);
        let run = |right: isize, up: isize| {
            let same = |&steps: &isize| {
                let mut column = column as isize + right * steps;
                if self.cylinder {
                    column = column.rem_euclid(self.columns.len() as isize);
                }
                self.cell(column as usize, row.wrapping_add_signed(up * steps)) == Some(colour)
            };
            (1..self.line).take_while(same).count() as isize
        };
        self.has_line = [(0, 1), (1, 0), (1, 1), (1, -1)]
            .into_iter()
            .any(|(right, up)| run(right, up) + run(-right, -up) + 1 >= self.line);
    }

    fn take_back(&mut self) {
        let column = self.moves.pop().expect("a move to take back");
        self.columns[usize::from(column)].pop();
        self.has_line = false;
    }

    /// A number that no other grid of its size has: for each column a 1, and then its stones.
    fn key(&self) -> u128 {
        self.columns.iter().fold(0, |key, stones| {
            let column = stones
                .iter()
                .fold(1, |bits, &stone| bits << 1 | u128::from(stone));
            key.unbounded_shl(self.height as u32 + 1) | column
        })
    }

    /// Calls `visit` once for this position and for each that can follow, finished ones included.
    pub fn for_each_reachable(&self, mut visit: impl FnMut(&Grid)) {
        self.clone().walk(&mut HashSet::new(), &mut visit);
    }

    fn walk(&mut self, seen: &mut HashSet<u128>, visit: &mut impl FnMut(&Grid)) {
        if seen.insert(self.key()) {
            visit(self);
            for column in self.open_columns() {
                self.drop_stone(column);
                self.walk(seen, visit);
                self.take_back();
            }
        }
    }
}

/// Exact scores of the positions of one board, remembered once found.
#[derive(Debug, Default)]
pub struct Minimax {
    scores: HashMap<u128, i8>,
}

impl Minimax {
    /// The score for the side to move. A finished game has one too.
    pub fn score(&mut self, grid: &Grid) -> i8 {
        match self.scores.get(&grid.key()) {
            Some(&score) => score,
            None => self.solve(&mut grid.clone()),
        }
    }

    fn solve(&mut self, grid: &mut Grid) -> i8 {
        if grid.has_line {
            let win = (grid.free_cells() / 2 + 1) as i8;
            return if grid.misere { win } else { -win };
        }
        let key = grid.key();
        if let Some(&score) = self.scores.get(&key) {
            return score;
        }
        let scores = grid.open_columns().into_iter().map(|column| {
            grid.drop_stone(column);
            let score = -self.solve(grid);
            grid.take_back();
            score
        });
        let best = scores.max().unwrap_or(0);
        self.scores.insert(key, best);
        best
    }
}
