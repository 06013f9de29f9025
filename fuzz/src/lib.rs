//! What the fuzz targets share: small solved boards with their tables of every kind, games made
//! from arbitrary bytes, and storage that is read a sector at a time.

use arbitrary::Arbitrary;
use c4_builder::{Layout, Options, Solution, Trim, build_in_memory, trim_in_memory};
use c4_reader::{Board, Position, ReadAt, ReadError, Rules, SECTOR, Values};
use std::{
    collections::HashMap,
    num::NonZeroUsize,
    sync::{LazyLock, Mutex},
};

/// Odd and even widths, boards with lines in one direction only, and one with none.
const SIZES: [(u8, u8); 8] = [
    (4, 4),
    (5, 4),
    (4, 5),
    (6, 2),
    (5, 3),
    (2, 7),
    (3, 3),
    (1, 8),
];

/// A solved board.
pub struct Solved {
    pub board: Board,
    solution: Solution,
    pub tables: Vec<Sample>,
}

/// A table, and what it promises.
pub struct Sample {
    pub bytes: Vec<u8>,
    pub values: Values,
    /// Whether a probe answers every position, with no search.
    pub complete: bool,
}

/// Picks a board, its rules and one of its tables.
#[derive(Arbitrary, Debug)]
pub struct Pick {
    size: u8,
    /// A byte that is the code of no rules that the size allows gives the plain ones.
    rules: u8,
    table: u8,
}

impl Pick {
    /// Each board is solved when it is first picked.
    pub fn get(&self) -> (&'static Solved, &'static Sample) {
        static SOLVED: LazyLock<Mutex<HashMap<Board, &Solved>>> = LazyLock::new(Mutex::default);
        let (width, height) = SIZES[usize::from(self.size) % SIZES.len()];
        let plain = Board::new(width, height).unwrap();
        let board =
            Rules::from_code(self.rules % 64).and_then(|rules| plain.with_rules(rules).ok());
        let board = board.unwrap_or(plain);
        let solve = || &*Box::leak(Box::new(Solved::new(board)));
        let solved = *SOLVED.lock().unwrap().entry(board).or_insert_with(solve);
        let table = usize::from(self.table) % solved.tables.len();
        (solved, &solved.tables[table])
    }
}

impl Solved {
    fn new(board: Board) -> Self {
        let mut tables = Vec::new();
        for values in [Values::Scores, Values::Outcomes] {
            for layout in [Layout::Full, Layout::Small] {
                let mut options = Options::new(board);
                (options.values, options.layout) = (values, layout);
                options.threads = NonZeroUsize::MIN;
                tables.push(Sample {
                    bytes: build_in_memory(&options).unwrap(),
                    values,
                    complete: true,
                });
                for max_ply in [None, Some(0), Some(5), Some(board.cells() * 3 / 4)] {
                    let mut trim = Trim::default();
                    (trim.values, trim.layout, trim.max_ply) = (Some(values), layout, max_ply);
                    tables.push(Sample {
                        bytes: trim_in_memory(&tables[0].bytes, &trim).unwrap(),
                        values,
                        complete: max_ply.is_none(),
                    });
                }
            }
        }
        Self {
            board,
            solution: Solution::new(board, Values::Scores).unwrap(),
            tables,
        }
    }

    /// The score of any position, from the builder's unpruned diagrams.
    pub fn score(&self, position: &Position) -> i8 {
        match position.final_score() {
            Some(score) => score.get(),
            None => self.solution.value(position).unwrap(),
        }
    }

    /// The score of each move.
    pub fn columns(&self, position: &Position) -> Vec<Option<i8>> {
        (0..self.board.width())
            .map(|column| Some(-self.score(&position.play(column).ok()?)))
            .collect()
    }
}

/// The unfinished positions of a game. Each byte picks among the moves that do not end it, so
/// that late plies are reached as often as early ones.
pub fn game(board: Board, choices: &[u8]) -> Vec<Position> {
    let mut positions = vec![Position::new(board)];
    for &choice in choices {
        let position = positions[positions.len() - 1];
        let children: Vec<_> = (0..board.width())
            .filter_map(|column| position.play(column).ok())
            .filter(|child| !child.is_over())
            .collect();
        if children.is_empty() {
            break;
        }
        positions.push(children[usize::from(choice) % children.len()]);
    }
    positions
}

/// A device that insists on what [`ReadAt`] promises it.
pub struct Device<'a>(pub &'a [u8]);

impl ReadAt for Device<'_> {
    fn size(&self) -> u64 {
        self.0.len() as u64
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        let offset = usize::try_from(offset).unwrap();
        assert_eq!(offset % SECTOR, 0);
        buffer.copy_from_slice(&self.0[offset..self.0.len().min(offset + SECTOR)]);
        Ok(())
    }
}
