//! The largest boards that a table admits. No test can solve one, but their last plies are small,
//! and have the highest numbers of the index.

use crate::{
    Options,
    build::{
        context::Context,
        store::MemoryQuota,
        worker::{PlyInputs, Worker},
    },
    diagram::TERMINALS,
    geometry::Geometry,
    info,
    solve::Stepper,
    table::write::Writer,
    team::Alone,
    verify,
};
use c4_reader::{
    Board, OpenError, Position, ProbeError, Search, Table, Values,
    format::header::{self, Coding},
};
use fastrand::Rng;
use std::io::Cursor;

/// A table of the plies with at most `free` empty cells.
fn last_plies(board: Board, free: u8) -> Vec<u8> {
    let options = &Options::new(board);
    let geometry = &Geometry::new(board);
    let context = Context {
        options,
        geometry,
        quota: &MemoryQuota::unlimited(),
        workspace: None,
        team: &Alone,
    };
    let mut worker = Worker::for_each_thread(geometry, options).remove(0);
    let mut writer = Writer::new(Cursor::new(Vec::new()), geometry).unwrap();
    let mut children = context.store(Vec::new(), String::new());
    for ply in (board.cells() - free..=board.cells()).rev() {
        let solved = context.store(geometry.canonical_profiles(ply), String::new());
        for &child in &children.profiles {
            children.expect_uses(child, geometry.users(child).count() as u32);
        }
        let inputs = PlyInputs {
            options,
            geometry,
            ply,
            children: &children,
            borrowed: &children,
            solved: &solved,
            reached: None,
        };
        for &profile in &solved.profiles {
            let block = worker.solve(&inputs, profile).unwrap().block.unwrap();
            writer.block(&block.bytes, block.nodes).unwrap();
        }
        (writer.end_ply(ply, Values::Outcomes, Coding::Diagram)).unwrap();
        children = solved;
    }
    writer.finish().unwrap().0.into_inner()
}

/// A position of a random game that avoids every four, unless it cannot.
fn unfinished(board: Board, ply: u8, rng: &mut Rng) -> Option<Position> {
    (0..ply).try_fold(Position::new(board), |position, _| {
        let children = (0..board.width()).filter_map(|column| position.play(column).ok());
        rng.choice(Vec::from_iter(children.filter(|child| !child.is_over())))
    })
}

#[test]
fn the_last_plies_of_the_widest_boards_agree_with_search() {
    let mut rng = Rng::with_seed(15);
    let mut memory = vec![0; 1 << 10];
    let boards = ["9x6", "10x5", "11x4", "12x4", "14x3", "28x1"];
    for board in boards.map(|name| name.parse::<Board>().unwrap()) {
        let mut bytes = last_plies(board, 4);
        assert_eq!(info(&bytes).unwrap().version, 4, "{board}");
        verify(&bytes, |_| {}).unwrap();
        let table = Table::new(&bytes).unwrap();
        let mut search = Search::new(&mut memory);
        let mut compared = 0;
        while compared < 300 {
            let Some(position) = unfinished(board, board.cells() - rng.u8(1..=4), &mut rng) else {
                continue;
            };
            let searched = search.outcome(&Table::empty(board), &position).unwrap();
            assert_eq!(table.probe(&position), Ok::<_, ProbeError>(searched));
            compared += 1;
        }
        bytes[header::VERSION_AT as usize] = 1;
        assert_eq!(Table::new(&bytes).err(), Some(OpenError::Damaged));
    }
}

#[test]
fn every_board_has_few_enough_lines_and_narrow_wins() {
    let mut rng = Rng::with_seed(15);
    let boards =
        (1..=32).flat_map(|width| (1..64).flat_map(move |height| Board::new(width, height)));
    for board in boards.filter(|&board| header::profiles(board) <= header::MAX_PROFILES) {
        let geometry = Geometry::new(board);
        assert!(geometry.lines.len() <= 128, "{board}");
        let mut stepper = Stepper::new(&geometry, Values::Outcomes, true);
        for _ in 0..geometry.lines.len() {
            let ply = rng.u8(board.cells() / 2..=board.cells());
            let slot = rng.u64(0..geometry.slots.count(ply));
            let wins = stepper.wins(geometry.slots.profiles(ply, slot..slot + 1)[0]);
            let widths = wins.levels.iter().map(|level| level.nodes.len());
            assert!(
                widths.max().unwrap_or(0) + (TERMINALS as usize) < 1 << 16,
                "{board}"
            );
        }
    }
}
