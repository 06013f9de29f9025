//! Small tables, and ways to go through their positions.

use crate::minimax::Grid;
use c4_builder::{Layout, Options, build_in_memory};
use c4_reader::{AnyBoard, Board, BoardError, Position, ReadAt, ReadError, Rules, Values};
use fastrand::Rng;
use std::{
    collections::BTreeMap,
    fs::File,
    io::Write,
    path::Path,
    sync::{Arc, Mutex, OnceLock},
    time::{Duration, SystemTime},
};

/// The default options of a board such as `5x4`.
pub fn options(board: &str) -> Options {
    Options::new(board.parse().unwrap())
}

/// The names of the boards of a size, with lines of each length, flat and as a cylinder where that
/// is allowed, in normal play and in misère. The plain board is left out.
pub fn under_all_rules(size: &str, lengths: &[u8]) -> Vec<String> {
    let mut names = Vec::new();
    for length in lengths {
        for suffix in ["", "-misere", "-cylinder", "-cylinder-misere"] {
            match format!("{size}-connect{length}{suffix}").parse::<AnyBoard>() {
                Ok(board) if board.rules() == Rules::PLAIN => {}
                Ok(board) => names.push(board.to_string()),
                Err(error) => assert_eq!(error, BoardError::NarrowCylinder),
            }
        }
    }
    names
}

/// The bytes of a table. A process builds each only once, however many tests ask for it.
pub fn table(board: Board, values: Values, layout: Layout) -> Vec<u8> {
    type Slot = Arc<OnceLock<Vec<u8>>>;
    static BUILT: Mutex<BTreeMap<String, Slot>> = Mutex::new(BTreeMap::new());
    let name = format!("{board} {values:?} {layout:?}");
    let slot = Arc::clone(BUILT.lock().unwrap().entry(name).or_default());
    let mut options = Options::new(board);
    (options.values, options.layout) = (values, layout);
    let bytes = slot.get_or_init(|| build_in_memory(&options).unwrap());
    bytes.clone()
}

/// Writes a table with an old date. The engine waits for a moment before it opens a new one.
pub fn write(path: &Path, bytes: &[u8]) {
    let mut file = File::create(path).unwrap();
    file.write_all(bytes).unwrap();
    let a_minute_ago = SystemTime::now() - Duration::from_secs(60);
    file.set_modified(a_minute_ago).unwrap();
}

/// The position after the moves of a grid.
pub fn position_of(board: Board, grid: &Grid) -> Position {
    let play = |position: Position, &column| position.play(column).unwrap();
    grid.moves().iter().fold(Position::new(board), play)
}

/// The positions after each legal move.
pub fn children(position: Position) -> impl Iterator<Item = Position> {
    (0..position.board().width()).filter_map(move |column| position.play(column).ok())
}

/// The unfinished positions of some random games, in which no one wins while that can be helped.
pub fn random_positions(board: Board, games: usize, seed: u64) -> Vec<Position> {
    let mut rng = Rng::with_seed(seed);
    let mut positions = Vec::new();
    for _ in 0..games {
        positions.extend(std::iter::successors(
            Some(Position::new(board)),
            |&position| {
                rng.choice(
                    children(position)
                        .filter(|child| !child.is_over())
                        .collect::<Vec<_>>(),
                )
            },
        ));
    }
    positions
}

/// A device that holds these bytes and insists on whole, aligned sectors.
#[derive(Debug)]
pub struct Sectors<'a>(pub &'a [u8]);

impl ReadAt for Sectors<'_> {
    fn size(&self) -> u64 {
        self.0.len() as u64
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        assert_eq!(offset % 512, 0);
        buffer.copy_from_slice(self.0.chunks(512).nth(offset as usize / 512).unwrap());
        Ok(())
    }
}
