//! The search on 128-bit boards, against a minimax on an array of cells.

extern crate std;

use super::{
    bounds::Bounds,
    tables::Plies,
    tree::{Memory, Oracle, Tree},
};
use crate::{
    Rules, Values,
    rules::{Bitboard, Geometry, RawPosition, Settled},
    table::Known,
};
use std::{vec, vec::Vec};

/// The stones of each column from the bottom up, as the parity of the ply that dropped them.
struct Columns {
    stones: Vec<Vec<i32>>,
    height: usize,
    rules: Rules,
    free: i32,
}

impl Columns {
    /// Drops a stone, and says whether it completes a line.
    fn drop(&mut self, column: usize) -> bool {
        let (side, row) = (self.free % 2, self.stones[column].len() as i32);
        self.stones[column].push(side);
        self.free -= 1;
        let length = i32::from(self.rules.line_length());
        let run = |right: i32, up: i32| {
            let is_own = |&steps: &i32| {
                let mut column = column as i32 + right * steps;
                if self.rules.is_cylinder() {
                    column = column.rem_euclid(self.stones.len() as i32);
                }
                let stones = self.stones.get(column as usize);
                stones.and_then(|stones| stones.get((row + up * steps) as usize)) == Some(&side)
            };
            (1..length).take_while(is_own).count() as i32
        };
        let directions = [(0, 1), (1, 0), (1, 1), (1, -1)];
        (directions.iter()).any(|&(right, up)| run(right, up) + run(-right, -up) + 1 >= length)
    }

    fn take_back(&mut self, column: usize) {
        self.stones[column].pop();
        self.free += 1;
    }

    fn open(&self) -> Vec<usize> {
        let is_open = |&column: &usize| self.stones[column].len() < self.height;
        (0..self.stones.len()).filter(is_open).collect()
    }

    fn score(&mut self) -> i32 {
        let win = (self.free + 1) / 2;
        let scores = self.open().into_iter().map(|column| {
            let score = match self.drop(column) {
                true if self.rules.is_misere() => -win,
                true => win,
                false => -self.score(),
            };
            self.take_back(column);
            score
        });
        scores.max().unwrap_or(0)
    }
}

/// A game in which no line is completed until `free` cells are left, if these random moves find one.
fn endgame(
    board: Geometry<u128>,
    free: i32,
    random: &mut u64,
) -> Option<(RawPosition<u128>, Columns)> {
    let mut columns = Columns {
        stones: vec![Vec::new(); board.width.into()],
        height: board.height.into(),
        rules: board.rules,
        free: board.cells().into(),
    };
    let mut position = RawPosition {
        board,
        mover: 0,
        occupied: 0,
    };
    while columns.free > free {
        *random = random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        let mut open = columns.open();
        let first = (*random >> 33) as usize % open.len();
        open.rotate_left(first);
        let column = open.into_iter().find(|&column| {
            let completes_line = columns.drop(column);
            columns.take_back(column);
            !completes_line
        })?;
        columns.drop(column);
        position = position.with_stone(position.playable() & board.column(column as u8));
    }
    Some((position, columns))
}

#[test]
fn endgames_of_wide_boards_equal_minimax() {
    let mut words = [0; 500];
    let mut memory = Memory::new(&mut words);
    let oracle = Oracle {
        look_up: &|position: &RawPosition<u128>, _| match position.settle() {
            Settled::Decided(score) => Ok(Known::Score(score)),
            _ => Ok(Known::Nothing),
        },
        plies: Plies::default(),
        wanted: Values::Scores,
    };
    let (mut random, mut nodes) = (1, 0);
    for (width, height) in [(8, 8), (9, 7), (16, 7), (1, 127), (64, 1)] {
        let bottom = (0..width).map(|column| u128::cell(column * (height + 1)));
        let long_enough = |rules: &Rules| rules.line_length() >= 5;
        for rules in (0..=u8::MAX)
            .filter_map(Rules::from_code)
            .filter(long_enough)
        {
            if rules.is_cylinder() && width < rules.line_length().into() {
                continue;
            }
            let board = Geometry {
                width: width as u8,
                height: height as u8,
                rules,
                bottom: bottom.clone().sum(),
            };
            let free = if width > 16 { 6 } else { 8 };
            let games = core::iter::repeat_with(|| endgame(board, free, &mut random));
            for (position, mut columns) in games.flatten().take(4) {
                let mut tree = Tree::new(board, &mut memory, oracle, u64::MAX);
                let score = tree.score(&position, Bounds::ANY).unwrap();
                assert_eq!(i32::from(score.get()), columns.score(), "{rules:?}");
                nodes += tree.nodes;
            }
        }
    }
    assert!(nodes > 500, "the rules alone settled nearly all: {nodes}");
}
