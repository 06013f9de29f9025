//! A plain memoised minimax on a grid, to judge the product by.
//!
//! It shares no code with the product: no bitboards, no pruning, no symmetry.

use rustc_hash::{FxHashMap, FxHashSet};

/// The most columns and the most cells of any board.
const MOST_COLUMNS: usize = 64;
const MOST_CELLS: usize = 128;

/// A game in progress. Columns and rows count from 0 at the bottom left.
#[derive(Clone, Debug)]
pub struct Grid {
    width: usize,
    height: usize,
    /// Column after column, each from the bottom up; `true` is a stone of the first player.
    cells: [bool; MOST_CELLS],
    /// The number of stones in each column. The cells above them mean nothing.
    stones: [u8; MOST_COLUMNS],
    /// A number that no other grid of its size has: the sum of the [weights](Self::weight) of its stones.
    key: u128,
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
            width: width.into(),
            height: height.into(),
            cells: [false; MOST_CELLS],
            stones: [0; MOST_COLUMNS],
            key: 0,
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
        let has_stone = row < usize::from(*self.stones.get(column)?);
        has_stone.then(|| self.cells[column * self.height + row])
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
        let columns = 0..self.width as u8;
        columns.filter(|&column| self.is_open(column)).collect()
    }

    fn is_open(&self, column: u8) -> bool {
        !self.has_line && usize::from(self.stones[usize::from(column)]) < self.height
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
        self.width * self.height - self.moves.len()
    }

    fn drop_stone(&mut self, column: u8) {
        let colour = self.colour_to_move();
        assert!(
            usize::from(column) < self.width && self.is_open(column),
            "an illegal move"
        );
        let row = usize::from(self.stones[usize::from(column)]);
        self.has_line = self.would_complete(column.into(), row);
        self.moves.push(column);
        let column = usize::from(column);
        self.cells[column * self.height + row] = colour;
        self.stones[column] += 1;
        self.key += self.weight(column, row);
    }

    fn colour_to_move(&self) -> bool {
        self.moves.len().is_multiple_of(2) != self.has_passed
    }

    /// Whether a stone of the side to move on a free cell would complete a line, even if the cell is in the air.
    pub fn would_complete(&self, column: usize, row: usize) -> bool {
        let colour = self.colour_to_move();
        let run = |right: isize, up: isize| {
            let same = |&steps: &isize| {
                let mut column = column as isize + right * steps;
                if self.cylinder {
                    column = column.rem_euclid(self.width as isize);
                }
                self.cell(column as usize, row.wrapping_add_signed(up * steps)) == Some(colour)
            };
            (1..self.line).take_while(same).count() as isize
        };
        [(0, 1), (1, 0), (1, 1), (1, -1)]
            .into_iter()
            .any(|(right, up)| run(right, up) + run(-right, -up) + 1 >= self.line)
    }

    fn take_back(&mut self) {
        let column = usize::from(self.moves.pop().expect("a move to take back"));
        self.stones[column] -= 1;
        self.key -= self.weight(column, self.stones[column].into());
        self.has_line = false;
    }

    /// A column is a number in base 2 whose digits are 1 and 2, so that its height counts too.
    fn weight(&self, column: usize, row: usize) -> u128 {
        let digit = 1 + u128::from(self.cells[column * self.height + row]);
        digit << (column * (self.height + 1) + row)
    }

    /// Calls `visit` once for this position and for each that can follow, finished ones included.
    pub fn for_each_reachable(&self, mut visit: impl FnMut(&Grid)) {
        self.clone().walk(&mut FxHashSet::default(), &mut visit);
    }

    fn walk(&mut self, seen: &mut FxHashSet<u128>, visit: &mut impl FnMut(&Grid)) {
        if seen.insert(self.key) {
            visit(self);
            for column in 0..self.width as u8 {
                if self.is_open(column) {
                    self.drop_stone(column);
                    self.walk(seen, visit);
                    self.take_back();
                }
            }
        }
    }
}

/// Exact scores of the positions of one board, remembered once found.
#[derive(Debug, Default)]
pub struct Minimax {
    scores: FxHashMap<u128, i8>,
}

impl Minimax {
    /// The score for the side to move. A finished game has one too.
    pub fn score(&mut self, grid: &Grid) -> i8 {
        match self.scores.get(&grid.key) {
            Some(&score) => score,
            None => self.solve(&mut grid.clone(), &mut |_, _| {}),
        }
    }

    /// Calls `visit` with the score of `grid` and of each position that can follow it, finished ones
    /// included. Those that have been scored before are left out.
    pub fn for_each_new(&mut self, grid: &Grid, mut visit: impl FnMut(&Grid, i8)) {
        self.solve(&mut grid.clone(), &mut visit);
    }

    fn solve(&mut self, grid: &mut Grid, visit: &mut dyn FnMut(&Grid, i8)) -> i8 {
        if let Some(&score) = self.scores.get(&grid.key) {
            return score;
        }
        let mut best = None;
        for column in 0..grid.width as u8 {
            if grid.is_open(column) {
                grid.drop_stone(column);
                best = best.max(Some(-self.solve(grid, visit)));
                grid.take_back();
            }
        }
        let win = (grid.free_cells() / 2 + 1) as i8;
        let score = match best {
            Some(best) => best,
            None if !grid.has_line => 0,
            None if grid.misere => win,
            None => -win,
        };
        self.scores.insert(grid.key, score);
        visit(grid, score);
        score
    }
}
