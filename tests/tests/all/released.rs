//! Tables as earlier releases wrote them must open and answer for ever.
//!
//! The files in `tables/` are never made again; a new format version adds files of its own.
//!
//! - Those of version 1 are whole tables, with ranked blocks in their first plies and diagrams in the
//!   rest.
//! - The smallest whole table of version 2 has over a gigabyte. So those files hold only the last
//!   four plies, as the builder of release 82cae9d solved them and its `trim` wrote them.
//! - The folder `pieces-1` has the 5x4 table of version 1, as `split` of release 2217b39 wrote it.
//! - The folder `checkpoint-5x4-exact-small` is the work folder of a build by that release, which
//!   was stopped within ply 13.

use c4_builder::{Layout, Options, Progress, build, build_in_memory, info, verify};
use c4_engine::MappedFile;
use c4_reader::{Board, Player, Position, Table, Values};
use c4_tests::minimax::{Grid, Minimax};
use fastrand::Rng;
use std::{
    collections::{BTreeSet, HashSet},
    fs,
    path::Path,
};

/// Compares the value of one unfinished game with minimax, and returns its position and score.
fn compare(
    table: &Table<&[u8]>,
    values: Values,
    grid: &Grid,
    minimax: &mut Minimax,
) -> (Position, i8) {
    let play = |position: Position, &column| position.play(column).unwrap();
    let position = grid.moves().iter().fold(Position::new(table.board()), play);
    let expected = minimax.score(grid);
    match values {
        Values::Scores => assert_eq!(table.probe_score(&position).unwrap().get(), expected),
        _ => assert_eq!(table.probe(&position).unwrap() as i8, expected.signum()),
    }
    (position, expected)
}

/// Compares all positions that follow the `opening` with minimax.
fn check(bytes: &[u8], values: Values, opening: &[u8]) {
    verify(bytes, |_| {}).unwrap();
    let info = info(bytes).unwrap();
    assert!(info.plies.iter().all(|ply| ply.values == values));
    for coding in ["ranked", "diagram"] {
        assert!(info.plies.iter().any(|ply| ply.coding() == coding));
    }
    let table = Table::new(bytes).unwrap();
    let board = info.board;
    let mut minimax = Minimax::default();
    let empty = Grid::new(board.width(), board.height());
    opening
        .iter()
        .fold(empty, |grid, &column| grid.play(column))
        .for_each_reachable(|grid| {
            if !grid.is_over() {
                compare(&table, values, grid, &mut minimax);
            }
        });
}

#[test]
fn version_1_outcomes() {
    check(
        include_bytes!("../../tables/v1-4x4-wdl.c4t"),
        Values::Outcomes,
        &[],
    );
}

#[test]
fn version_1_small_layout_with_levels_of_several_chunks() {
    check(
        include_bytes!("../../tables/v1-5x4-exact-small.c4t"),
        Values::Scores,
        &[2, 2, 1, 3, 0],
    );
}

#[test]
fn version_1_scores() {
    check(
        include_bytes!("../../tables/v1-4x4-exact.c4t"),
        Values::Scores,
        &[],
    );
}

#[test]
fn version_4_scores() {
    let bytes = include_bytes!("../../tables/v4-4x4-exact.c4t");
    assert_eq!(info(bytes).unwrap().version, 4);
    check(bytes, Values::Scores, &[]);
}

#[test]
fn version_4_other_rules() {
    let bytes = include_bytes!("../../tables/v4-4x4-misere-exact.c4t");
    verify(bytes, |_| {}).unwrap();
    let (table, mut minimax) = (Table::new(bytes).unwrap(), Minimax::default());
    Grid::named("4x4-misere").for_each_reachable(|grid| {
        if !grid.is_over() {
            compare(&table, Values::Scores, grid, &mut minimax);
        }
    });
}

#[test]
fn pieces_of_version_1_are_their_table() {
    let list = Path::new(env!("CARGO_MANIFEST_DIR")).join("tables/pieces-1/5x4.c4t");
    let joined = MappedFile::open(&list).unwrap();
    assert!(joined[..] == include_bytes!("../../tables/v1-5x4-exact-small.c4t")[..]);
}

/// A random game that leaves `free` cells in random columns and has no line of four, or `None` if
/// it ran into one.
fn late_game(board: Board, free: u8, rng: &mut Rng) -> Option<Grid> {
    let mut stones_to_come = vec![board.height(); board.width().into()];
    for _ in 0..free {
        stones_to_come[usize::from(rng.u8(..board.width()))] -= 1;
    }
    let mut grid = Grid::new(board.width(), board.height());
    let mut columns = Vec::from_iter(0..board.width());
    for _ in free..board.cells() {
        rng.shuffle(&mut columns);
        let open = columns
            .iter()
            .filter(|&&column| stones_to_come[usize::from(column)] > 0);
        grid = open
            .map(|&column| grid.play(column))
            .find(|next| !next.is_won())?;
        stones_to_come[usize::from(*grid.moves().last()?)] -= 1;
    }
    Some(grid)
}

/// Compares a table of the last four plies with minimax. There are too many positions to try all,
/// so it follows random games to their ends, and checks that they have met all the `profiles` that
/// have one to three free cells.
fn check_last_plies(bytes: &[u8], values: Values, profiles: usize) {
    verify(bytes, |_| {}).unwrap();
    let info = info(bytes).unwrap();
    assert_eq!(info.version, 2);
    assert!(info.plies.iter().all(|ply| ply.values == values));
    let table = Table::new(bytes).unwrap();
    let mut rng = Rng::with_seed(1);
    let mut minimax = Minimax::default();
    let mut profiles_met = HashSet::new();
    let mut outcomes_met = BTreeSet::new();
    let games = std::iter::repeat_with(|| late_game(info.board, 3, &mut rng));
    for game in games.flatten().take(10_000) {
        game.for_each_reachable(|grid| {
            if !grid.is_over() {
                let (position, score) = compare(&table, values, grid, &mut minimax);
                profiles_met
                    .insert(position.stones(Player::First) | position.stones(Player::Second));
                outcomes_met.insert(score.signum());
            }
        });
    }
    assert_eq!(profiles_met.len(), profiles);
    assert_eq!(outcomes_met, [-1, 0, 1].into());
}

#[test]
fn version_2_outcomes() {
    let bytes = include_bytes!("../../tables/v2-11x4-wdl-last-plies.c4t");
    check_last_plies(bytes, Values::Outcomes, 11 + 66 + 286);
}

#[test]
fn version_2_scores() {
    let bytes = include_bytes!("../../tables/v2-9x6-exact-last-plies.c4t");
    check_last_plies(bytes, Values::Scores, 9 + 45 + 165);
}

/// A build may take days, so an upgrade must not cost its checkpoint.
#[test]
fn a_released_checkpoint_resumes() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tables/checkpoint-5x4-exact-small");
    let folder = tempfile::tempdir().unwrap();
    let work = folder.path().join("t.c4t.build");
    fs::create_dir(&work).unwrap();
    for file in fs::read_dir(released).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), work.join(file.file_name())).unwrap();
    }
    let mut options = Options::new("5x4".parse().unwrap());
    (options.values, options.layout) = (Values::Scores, Layout::Small);
    let path = folder.path().join("t.c4t");
    let mut first = None;
    build(&options, &path, |progress| {
        _ = first.get_or_insert(progress)
    })
    .unwrap();
    assert_eq!(first, Some(Progress::Resumed { ply: 13 }));
    assert!(fs::read(path).unwrap() == build_in_memory(&options).unwrap());
}
