//! Batches against brute force and against single look-ups, with every set of instructions.

use crate::engine::{children, narrow, random_positions, table};
use c4_builder::{Layout, Trim, trim_in_memory};
use c4_engine::{
    Board, Bounds, Error, Instructions, Limits, Options, Player, Position, Solver, Tablebase,
    Values,
    batch::{Batch, FULL, SKIPPED},
};
use c4_reader::{
    Table,
    format::{checksum, header, index},
};
use c4_tests::{
    damage::{seal_part, seal_sectors},
    tables::write,
};
use fastrand::Rng;
use std::{collections::HashMap, num::NonZeroUsize, sync::Arc, thread};
use tempfile::TempDir;

const INSTRUCTIONS: [Instructions; 3] = [
    Instructions::Portable,
    Instructions::Avx2,
    Instructions::Avx512,
];

/// A tablebase of these tables, and the folder that holds their files.
fn open(board: Board, tables: &[&[u8]]) -> (Tablebase, TempDir) {
    let folder = TempDir::new().unwrap();
    let mut paths = Vec::new();
    for (n, bytes) in tables.iter().enumerate() {
        paths.push(folder.path().join(format!("{n}.c4t")));
        write(&paths[n], bytes);
    }
    (Tablebase::open(paths, Some(board)).unwrap(), folder)
}

fn batch(tablebase: &Tablebase, threads: usize, instructions: Instructions) -> Batch {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(threads).unwrap();
    options.memory = 1 << 20;
    options.instructions = instructions;
    Batch::with_options(tablebase.clone(), &options)
}

/// Scores `position` and all that follow it by plain negamax.
fn brute_force(position: Position, scores: &mut HashMap<Position, i8>) -> i8 {
    if let Some(&score) = scores.get(&position) {
        return score;
    }
    let score = match position.final_score() {
        Some(score) => score.get(),
        None => children(position)
            .map(|child| -brute_force(child, scores))
            .max()
            .unwrap(),
    };
    scores.insert(position, score);
    score
}

fn numbers(values: Vec<Bounds>) -> Vec<i8> {
    Vec::from_iter(values.iter().map(|value| value.score().unwrap().get()))
}

#[test]
fn every_position_and_column_is_right_from_any_tables() {
    let board = "4x4".parse().unwrap();
    let mut scores = HashMap::new();
    brute_force(Position::new(board), &mut scores);
    let positions: Vec<_> = scores.keys().copied().collect();
    let exact = table(board, Values::Scores, Layout::Full);
    let outcomes = table(board, Values::Outcomes, Layout::Full);
    let small = table(board, Values::Scores, Layout::Small);
    let mut trim = Trim::default();
    trim.max_ply = Some(7);
    let opening = trim_in_memory(&exact, &trim).unwrap();
    let choices: [&[&[u8]]; 5] = [
        &[&exact],
        &[&outcomes],
        &[&small],
        &[&outcomes, &opening],
        &[],
    ];
    for tables in choices {
        let (tablebase, _folder) = open(board, tables);
        let mut batch = batch(&tablebase, 3, Instructions::widest());
        for values in [Values::Scores, Values::Outcomes] {
            let expected = |position: &Position| match values {
                Values::Scores => scores[position],
                _ => scores[position].signum(),
            };
            let number = |value: Bounds| value.number(values).unwrap();
            let found = batch.values(&positions, values).unwrap();
            assert!(
                found
                    .into_iter()
                    .map(number)
                    .eq(positions.iter().map(expected))
            );
            // More numbers than one round takes.
            let rows = batch.column_values(&positions, values).unwrap();
            for (position, row) in positions.iter().zip(rows) {
                let moves = (0..4).map(|column| position.play(column).ok());
                let wanted = moves.map(|child| child.map(|child| -expected(&child)));
                assert!(row.iter().map(|value| value.map(number)).eq(wanted));
            }
        }
        assert_eq!(batch.nodes() == 0, tables == [&exact]);
    }
}

#[test]
fn each_set_of_instructions_agrees_with_single_look_ups() {
    for missing in INSTRUCTIONS
        .into_iter()
        .filter(|&set| set > Instructions::widest())
    {
        // The test harness would hide what `eprintln!` prints.
        let notice =
            format!("\nNOT TESTED: batches with {missing:?}, which this processor cannot run\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    // 5x5 has levels of many chunks, and 2x24 has cells in both halves of a bitboard.
    let other_rules = ["5x4-misere", "5x4-connect3-cylinder"];
    for board in ["5x5", "6x4", "2x24", "3x12"].iter().chain(&other_rules) {
        let board = board.parse().unwrap();
        let bytes = table(board, Values::Scores, Layout::Full);
        let positions = random_positions(board, 2000, 1);
        let single = Table::new(&bytes).unwrap();
        let probe = |&position| single.probe_score(&narrow(position)).unwrap().get();
        let expected: Vec<_> = positions.iter().map(probe).collect();
        let (tablebase, _folder) = open(board, &[&bytes]);
        for instructions in INSTRUCTIONS {
            let mut batch = batch(&tablebase, 1, instructions);
            for len in [0, 1, 31, 32, 33, 129, positions.len()] {
                let tail = positions.len() - len;
                let found = batch.values(&positions[tail..], Values::Scores).unwrap();
                assert!(
                    numbers(found) == expected[tail..],
                    "{board} {instructions:?}"
                );
            }
            assert_eq!(batch.nodes(), 0);
        }
    }
}

#[test]
fn the_opening_table_and_search_agree_with_a_solver() {
    let mut positions = random_positions(Board::STANDARD, 20, 2);
    positions.retain(|position| !(13..24).contains(&position.ply()));
    let mut solver = Solver::new();
    let score = |position| solver.score(position).unwrap().get();
    let expected: Vec<_> = positions.iter().map(score).collect();
    let mut batch = Batch::new(solver.tablebase().clone());
    let found = batch.values(&positions, Values::Scores).unwrap();
    assert_eq!(numbers(found), expected);
}

/// Look-ups have a copy of their code for plain 7x6. No table of 7x6 under other rules builds in the
/// time of a test, so the opening table is relabelled: its stored values are then false, but those
/// that the rules settle show which rules were applied.
#[test]
fn the_code_for_plain_7x6_serves_no_other_rules() {
    for (name, game, score) in [
        ("7x6-connect3", "1122", 19),
        ("7x6-cylinder", "776611", 18),
        ("7x6-connect5", "12121212", 17),
    ] {
        let board: Board = name.parse().unwrap();
        let fields = board.fit().unwrap();
        let mut bytes = include_bytes!("../../../../engine/opening-7x6.c4t").to_vec();
        bytes[header::BOARD_AT as usize..][..4].copy_from_slice(&header::board_fields(fields));
        seal_part(&mut bytes[..header::len(fields) as usize]);
        seal_sectors(&mut bytes);

        let (tablebase, _folder) = open(board, &[&bytes]);
        let win_at_once = Position::from_moves(board, game).unwrap();
        for instructions in INSTRUCTIONS {
            let mut batch = batch(&tablebase, 1, instructions);
            let found = batch.values(&[win_at_once], Values::Scores).unwrap();
            assert_eq!((numbers(found), batch.nodes()), (vec![score], 0), "{name}");
        }
    }
}

#[test]
fn rows_without_a_position_or_a_move_are_marked() {
    let game = |moves| Position::from_moves(Board::STANDARD, moves).ok();
    let rows = [game("444444"), None, game("1212121")];
    let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
    let mut values = [0; 3];
    let filled = batch.fill_values(&mut values, Values::Scores, |row| rows[row]);
    filled.unwrap();
    assert_eq!(values[1..], [SKIPPED, -18]);
    let mut columns = [0; 21];
    let filled = batch.fill_column_values(&mut columns, Values::Scores, |row| rows[row]);
    filled.unwrap();
    assert_eq!(columns[3], FULL);
    assert_eq!(columns[..7].iter().max(), Some(&values[0]));
    assert_eq!(columns[7..], [[SKIPPED; 7], [FULL; 7]].concat());
}

#[test]
fn a_position_of_another_board_is_refused() {
    let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
    let other = Position::new("6x7".parse().unwrap());
    let error = batch.values(&[other], Values::Scores).unwrap_err();
    assert!(matches!(error, Error::WrongBoard { .. }), "{error}");
}

#[test]
fn a_caller_stops_an_endless_search_and_the_batch_goes_on() {
    let board = "9x6".parse().unwrap();
    let mut batch = batch(&Tablebase::new(board), 2, Instructions::widest());
    let caller = thread::current().id();
    let stop = move |nodes| {
        assert_eq!(thread::current().id(), caller);
        nodes > 0
    };
    batch.set_limits(Limits {
        stop: Some(Arc::new(stop)),
        ..Limits::default()
    });
    let error = batch.values(&[Position::new(board); 5], Values::Scores);
    assert!(matches!(error, Err(Error::Stopped)));
    let won = Position::from_moves(board, "121212").unwrap();
    assert_eq!(numbers(batch.values(&[won], Values::Scores).unwrap()), [24]);
}

#[test]
fn nonsense_with_a_right_checksum_gives_an_error_or_a_possible_score() {
    let board = "5x4".parse().unwrap();
    let bytes = table(board, Values::Scores, Layout::Full);
    let occupied = |p: &Position| (p.stones(Player::First) | p.stones(Player::Second)) as u64;
    let mut positions = random_positions(board, 300, 5);
    positions.retain(|p| p.ply() == 12 && index::is_canonical(narrow(*p).board(), occupied(p)));
    let mut rng = Rng::with_seed(6);
    let mut errors = 0;
    for position in positions.iter().cycle().take(600) {
        let span =
            index::locate(&&bytes[..], narrow(*position).board(), occupied(position)).unwrap();
        let mut damaged = bytes.clone();
        let block = &mut damaged[span.start as usize..][..span.len as usize];
        let fields = block.len() - checksum::LEN as usize;
        for _ in 0..3 {
            block[rng.usize(..fields.min(40))] = rng.u8(..);
        }
        seal_part(block);
        seal_sectors(&mut damaged);
        let (tablebase, _folder) = open(board, &[&damaged]);
        let mut batch = batch(&tablebase, 1, rng.choice(INSTRUCTIONS).unwrap());
        match batch.values(&[*position], Values::Scores) {
            Ok(found) => assert!(numbers(found)[0].abs() <= 4),
            Err(Error::Damaged { .. }) => errors += 1,
            Err(error) => panic!("{error}"),
        }
    }
    assert!((20..580).contains(&errors), "{errors}");
}
