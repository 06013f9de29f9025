//! Tables add up, in the engine and in the reader's own search.

use crate::engine::{Shelf, board, grid_after, narrow, position_after, random_positions, table};
use c4_builder::{Layout, Trim, trim_in_memory};
use c4_engine::{
    Board, Bounds, Error, Limits, Outcome, Position, Score, Solver, Source, Tablebase, Values,
};
use c4_reader::{ProbeError, SECTOR, Search, SearchError, Table, Tables, format::index};
use c4_tests::{minimax::Minimax, tables::Sectors};
use fastrand::Rng;
use std::{
    ptr,
    sync::{Arc, mpsc},
    thread,
};

const OPENING: &[u8] = include_bytes!("../../../../engine/opening-7x6.c4t");

fn trimmed(exact: &[u8], values: Values, layout: Layout, max_ply: u8) -> Vec<u8> {
    let mut trim = Trim::default();
    trim.values = Some(values);
    trim.layout = layout;
    trim.max_ply = Some(max_ply);
    trim_in_memory(exact, &trim).unwrap()
}

#[test]
fn any_tables_in_any_order_give_the_values_of_minimax() {
    let board = board("5x4");
    let exact = table(board, Values::Scores, Layout::Full);
    let shelf = Shelf::new();
    let mut paths = Vec::new();
    for values in [Values::Scores, Values::Outcomes] {
        for layout in [Layout::Full, Layout::Small] {
            for max_ply in [4, 9, 14, 20] {
                let bytes = trimmed(&exact, values, layout, max_ply);
                paths.push(shelf.put(&paths.len().to_string(), &bytes));
            }
        }
    }
    let mut minimax = Minimax::default();
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        rng.shuffle(&mut paths);
        let tablebase = Tablebase::open(&paths[..rng.usize(..4)], Some(board)).unwrap();
        let mut solver = Solver::with_memory(tablebase, 1 << 16).unwrap();
        let mut grid = grid_after(board, &[]);
        while let Some(column) = rng.choice(grid.open_columns()) {
            let position = position_after(board, grid.moves());
            let score = minimax.score(&grid);
            let context = format!("{solver:?} {:?}", grid.moves());
            assert_eq!(
                solver.outcome(&position).unwrap() as i8,
                score.signum(),
                "{context}"
            );
            assert_eq!(solver.score(&position).unwrap().get(), score, "{context}");
            let best = solver.best_move(&position).unwrap();
            assert_eq!(-minimax.score(&grid.play(best)), score, "{context}");
            grid = grid.play(column);
        }
    }
}

#[test]
fn a_table_in_flash_and_one_on_a_card_search_less_than_either_alone() {
    let board = board("5x5");
    let exact = table(board, Values::Scores, Layout::Full);
    let opening = trimmed(&exact, Values::Scores, Layout::Full, 4);
    let outcomes = table(board, Values::Outcomes, Layout::Full);
    let flash = Table::new(&opening).unwrap();
    let mut buffer = [0; SECTOR];
    let card = Table::from_read_at(Sectors(&outcomes), &mut buffer).unwrap();
    let mut memory = [0; 4096];
    let mut search = Search::new(&mut memory);
    let mut nodes = [0; 3];
    for position in random_positions(board, 20, 2).into_iter().map(narrow) {
        let expected = Table::new(&exact).unwrap().probe_score(&position).unwrap();
        for (way, nodes) in nodes.iter_mut().enumerate() {
            search.clear();
            let score = match way {
                0 => search.score(&flash, &position),
                1 => search.score(&card, &position),
                _ => search.using(&(&card, flash)).score(&position),
            };
            assert_eq!(score, Ok(expected));
            *nodes += search.nodes();
        }
    }
    assert!(nodes[2] < nodes[0].min(nodes[1]), "{nodes:?}");

    let strangers = (flash, Table::empty(c4_reader::Board::STANDARD));
    let score = search
        .using(&strangers)
        .score(&narrow(Position::new(board)));
    assert_eq!(score, Err(SearchError::Probe(ProbeError::WrongBoard)));
}

#[test]
fn the_built_in_table_fills_in_the_scores_that_a_file_lacks() {
    let shelf = Shelf::new();
    let path = shelf.put("t", &trimmed(OPENING, Values::Outcomes, Layout::Full, 6));
    let tablebase = Tablebase::open([&path], None).unwrap();
    let sources: Vec<_> = tablebase.sources().cloned().collect();
    assert_eq!(sources, [Source::File(path), Source::BuiltIn]);
    assert_eq!(tablebase.holds(6), Some(Values::Scores));
    assert_eq!(tablebase.files_only().holds(6), Some(Values::Outcomes));
    assert_eq!(tablebase.files_only().holds(7), None);

    let mut solver = Solver::on(tablebase);
    let scores = solver.column_scores(&Position::new(Board::STANDARD));
    let scores: Vec<_> = scores.unwrap().iter().flatten().map(|s| s.get()).collect();
    assert_eq!(scores, [-2, -1, 0, 1, 0, -1, -2]);
    assert_eq!(solver.nodes(), 0);
}

#[test]
fn a_damaged_table_is_named_and_never_passed_over() {
    let shelf = Shelf::new();
    let mut bytes = trimmed(OPENING, Values::Outcomes, Layout::Full, 1);
    let standard = c4_reader::Board::STANDARD;
    let block = index::locate(&&bytes[..], standard, standard.bit(3, 0)).unwrap();
    bytes[block.start as usize] ^= 1;
    let sound = shelf.put(
        "sound",
        &trimmed(OPENING, Values::Outcomes, Layout::Full, 0),
    );
    let damaged = shelf.put("damaged", &bytes);
    let mut solver = Solver::on(Tablebase::open([&sound, &damaged], None).unwrap());
    let error = solver
        .outcome(&position_after(Board::STANDARD, &[3]))
        .unwrap_err();
    let expected = format!("{}: the table is damaged in ply 1", damaged.display());
    assert!(error.to_string().starts_with(&expected), "{error}");

    let other = shelf.put("other", &table(board("3x3"), Values::Scores, Layout::Full));
    let opened = Tablebase::open([&sound, &other], None);
    assert!(matches!(opened, Err(Error::OtherBoard { path, .. }) if path == other));
    let opened = Tablebase::open([sound.with_extension("gone")], None);
    assert!(matches!(opened, Err(Error::Io { .. })));
}

#[test]
fn a_solver_moves_to_another_thread_and_refuses_what_it_cannot_answer() {
    let mut solver = Solver::on(Tablebase::new(board("5x4")));
    let answers = thread::spawn(move || {
        let won = position_after(solver.board(), &[0, 1, 0, 1, 0, 1, 0]);
        [won, Position::new(Board::STANDARD)].map(|position| solver.score(&position))
    });
    let answers = answers.join().unwrap();
    assert!(matches!(
        answers,
        [Err(Error::GameOver), Err(Error::WrongBoard { .. })]
    ));
    let greedy = Solver::with_memory(Tablebase::new(Board::STANDARD), u64::MAX);
    assert!(matches!(greedy, Err(Error::Memory(_))));
}

#[test]
fn a_caller_sees_a_search_go_on_and_can_stop_it() {
    let mut solver = Solver::with_memory(Tablebase::new(board("8x7")), 0).unwrap();
    let (sender, counts) = mpsc::channel();
    let stop = move |nodes| sender.send(nodes).is_err() || nodes > 150_000;
    solver.set_limits(Limits {
        stop: Some(Arc::new(stop)),
        ..Limits::default()
    });
    let empty = Position::new(solver.board());
    assert!(matches!(solver.choose_move(&empty), Err(Error::Stopped)));
    assert_eq!(
        Vec::from_iter(counts.try_iter()),
        [65_536, 131_072, 196_608]
    );

    solver.set_limits(Limits::nodes(100_000));
    assert!(matches!(solver.score(&empty), Err(Error::OutOfBudget)));
    assert_eq!(solver.nodes(), 196_608 + 100_000);
}

#[test]
fn tables_are_asked_in_one_order_until_one_has_told_enough() {
    let board = board("4x4");
    let exact = table(board, Values::Scores, Layout::Full);
    let bytes = [
        trimmed(&exact, Values::Outcomes, Layout::Full, 16),
        trimmed(&exact, Values::Scores, Layout::Full, 4),
        trimmed(&exact, Values::Scores, Layout::Full, 8),
    ];
    let tables = bytes.each_ref().map(|bytes| Table::new(bytes).unwrap());
    // The result, and the tables that were asked, if each would give its entry of `answers`.
    let add_up = |ply, wanted, answers: [Result<Bounds, ProbeError>; 3]| {
        let mut asked = Vec::new();
        let known = Tables::add_up(&tables, ply, wanted, |table| {
            let index = tables.iter().position(|t| ptr::eq(t, table)).unwrap();
            asked.push(index);
            answers[index]
        });
        if let Some(first) = Tables::first_to_ask(&tables, ply, wanted) {
            assert_eq!(asked[0], first);
        }
        (known, asked)
    };
    let (nothing, failure) = (Ok(Bounds::ANY), Err(ProbeError::Read));
    let [win, draw] = [Outcome::Win, Outcome::Draw].map(|outcome| Ok(Bounds::from(outcome)));
    let [two, minus_two] = [2, -2].map(|score| Ok(Bounds::from(Score::new(score))));
    let contradiction = Err(ProbeError::Damaged { ply: 3 });
    for (ply, wanted, answers, result, asked) in [
        (3, Values::Outcomes, [win, two, two], win, &[0][..]),
        (3, Values::Scores, [win, two, two], two, &[1]),
        (6, Values::Scores, [win, two, two], two, &[2]),
        (3, Values::Scores, [win, nothing, nothing], win, &[1, 2, 0]),
        (9, Values::Scores, [win, two, two], win, &[0]),
        (3, Values::Scores, [win, draw, two], draw, &[1]),
        (3, Values::Scores, [win, win, two], two, &[1, 2]),
        (3, Values::Scores, [win, failure, two], failure, &[1]),
        (
            3,
            Values::Scores,
            [win, win, minus_two],
            contradiction,
            &[1, 2],
        ),
    ] {
        assert_eq!(add_up(ply, wanted, answers), (result, asked.to_vec()));
    }
    assert_eq!(tables.plies().values(200), None);
}
