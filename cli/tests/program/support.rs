//! A scratch folder to run the program in, and checks on what a run printed.

use c4_builder::{Options, build_in_memory};
use c4_reader::Values;
use c4_tests::minimax::{Grid, Minimax};
use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
    sync::LazyLock,
};
use tempfile::TempDir;

pub fn table(board: &str, values: Values) -> Vec<u8> {
    let mut options = Options::new(board.parse().unwrap());
    options.values = values;
    build_in_memory(&options).unwrap()
}

pub static EXACT_4X4: LazyLock<Vec<u8>> = LazyLock::new(|| table("4x4", Values::Scores));
pub static EXACT_5X4: LazyLock<Vec<u8>> = LazyLock::new(|| table("5x4", Values::Scores));

/// A game in the program's notation.
pub fn text(grid: &Grid) -> String {
    grid.moves().iter().map(|c| (c + 1).to_string()).collect()
}

/// The position after such a game.
pub fn after(board: &str, game: &str) -> Grid {
    (game.bytes()).fold(Grid::named(board), |grid, digit| grid.play(digit - b'1'))
}

/// The score of each of `width` columns; `None` for a full one.
pub fn column_scores(grid: &Grid, width: u8, minimax: &mut Minimax) -> Vec<Option<i8>> {
    let open = grid.open_columns();
    let score = |column| (open.contains(&column)).then(|| -minimax.score(&grid.play(column)));
    (0..width).map(score).collect()
}

/// The value that each object of a list has for a key.
pub fn each(objects: &serde_json::Value, key: &str) -> serde_json::Value {
    let objects = objects.as_array().unwrap().iter();
    objects.map(|object| object[key].clone()).collect()
}

/// The rows of `tests/opponent.csv`: a board, a start, a level, a seed, and the moves from there.
pub fn opponent_games() -> Vec<[&'static str; 5]> {
    let rows = include_str!("../../../tests/opponent.csv").lines().skip(1);
    let cells = |row: &'static str| Vec::from_iter(row.split(',')).try_into().unwrap();
    rows.map(cells).collect()
}

/// The unfinished positions of some random games.
pub fn random_positions(width: u8, height: u8, games: usize) -> Vec<Grid> {
    let (mut random, mut positions) = (fastrand::Rng::with_seed(4), Vec::new());
    for _ in 0..games {
        let mut grid = Grid::new(width, height);
        while let Some(column) = random.choice(grid.open_columns()) {
            let next = grid.play(column);
            positions.push(std::mem::replace(&mut grid, next));
        }
    }
    positions
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder that holds one file.
    pub fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, bytes);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
        let mut names: Vec<_> = entries.map(|entry| name(entry).unwrap()).collect();
        names.sort();
        names
    }

    /// The program with arguments that are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_c4-cli"));
        command.args(arguments.split_whitespace());
        command.current_dir(self.0.path());
        for name in ["C4_TABLE", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(arguments));
        command.write_stdin(input.as_ref()).output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    /// The stdout of a run that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).stdout
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The list of the objects on the lines of stdout.
    pub fn objects(&self) -> serde_json::Value {
        let object = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
        self.stdout.lines().map(object).collect()
    }

    /// Checks that stdout has each of the parts.
    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Self {
        for part in parts {
            assert!(self.stdout.contains(part), "no {part:?} in {self:?}");
        }
        self
    }

    /// Checks that stderr has each of the parts.
    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        for part in parts {
            assert!(self.stderr.contains(part), "no {part:?} in {self:?}");
        }
        self
    }

    /// Checks that the run failed on its input with no result, and with each part in its message.
    #[track_caller]
    pub fn refuses(self, parts: &[&str]) {
        assert_eq!(self.exits(1).says(parts).stdout, "");
    }
}
