//! The search with each kind of table: whole, thinned, cut short and damaged.

use crate::search::check::{board, check_queries, check_scores, empty_grid, endgame, position_of};
use c4_builder::{Layout, Options, Trim, build_in_memory, trim_in_memory};
use c4_reader::{Board, Position, ProbeError, Search, SearchError, Table, Values};
use c4_tests::minimax::Minimax;
use fastrand::Rng;

fn build(board: Board, values: Values) -> Vec<u8> {
    let mut options = Options::new(board);
    options.values = values;
    build_in_memory(&options).unwrap()
}

/// Tables of scores and of outcomes, in both layouts, whole and cut at an odd and an even ply.
fn every_kind(board: Board) -> Vec<Vec<u8>> {
    let (exact, mut tables) = (build(board, Values::Scores), Vec::new());
    for values in [Values::Scores, Values::Outcomes] {
        for layout in [Layout::Full, Layout::Small] {
            for max_ply in [
                None,
                Some(3),
                Some(board.cells() / 2),
                Some(board.cells() - 5),
            ] {
                let mut trim = Trim::default();
                (trim.values, trim.layout, trim.max_ply) = (Some(values), layout, max_ply);
                tables.push(trim_in_memory(&exact, &trim).unwrap());
            }
        }
    }
    tables
}

#[test]
fn every_kind_of_table_gives_the_same_answers() {
    let (mut rng, mut memory) = (Rng::with_seed(5), [0; 300]);
    let mut shared = Search::new(&mut memory);
    for board in ["4x4", "5x3", "5x4", "4x5"].map(board) {
        let mut minimax = Minimax::default();
        let starts = [(); 6].map(|()| endgame(board, 15, &mut rng));
        for bytes in every_kind(board) {
            let table = Table::new(&bytes).unwrap();
            for start in &starts {
                check_queries(&mut shared, &table, &mut minimax, start, &mut rng);
                check_queries(
                    &mut Search::new(&mut []),
                    &table,
                    &mut minimax,
                    start,
                    &mut rng,
                );
                let position = position_of(board, start);
                let unaided = shared.best_move(&Table::empty(board), &position);
                assert_eq!(Search::new(&mut []).best_move(&table, &position), unaided);
            }
        }
    }
}

#[test]
fn outcomes_and_search_give_the_score_of_every_position() {
    let bytes = build(board("4x4"), Values::Outcomes);
    let table = Table::new(&bytes).unwrap();
    check_scores(
        &mut Search::new(&mut [0; 100]),
        &table,
        &empty_grid(table.board()),
    );
}

#[test]
fn scores_end_the_search_and_outcomes_prune_it() {
    let (board, mut rng) = (board("5x5"), Rng::with_seed(6));
    let (scores, outcomes) = (build(board, Values::Scores), build(board, Values::Outcomes));
    let tables = [
        Table::new(&scores).unwrap(),
        Table::new(&outcomes).unwrap(),
        Table::empty(board),
    ];
    let positions = [(); 100].map(|()| position_of(board, &endgame(board, 20, &mut rng)));
    let [with_scores, with_outcomes, unaided] = tables.map(|table| {
        let nodes = |position| {
            let mut memory = [0; 4000];
            let mut search = Search::new(&mut memory);
            search.column_scores(&table, position).unwrap();
            search.nodes()
        };
        positions.iter().map(nodes).sum::<u64>()
    });
    assert_eq!(with_scores, 0);
    assert!(with_outcomes * 4 < unaided, "{with_outcomes} and {unaided}");

    let mut search = Search::new(&mut []);
    search.set_budget(Some(0));
    for position in positions {
        let column = search.choose_move(&tables[1], &position).unwrap().column;
        let kept = search.column_outcomes(&tables[1], &position).unwrap()[usize::from(column)];
        assert_eq!(kept, Some(tables[0].probe(&position).unwrap()));
    }
}

#[test]
fn a_damaged_table_gives_no_panic_and_when_checked_no_wrong_line() {
    let (board, mut rng) = (board("5x4"), Rng::with_seed(7));
    let positions = [(); 20].map(|()| position_of(board, &endgame(board, 14, &mut rng)));
    let (mut refused, mut memory) = (0, [0; 300]);
    for values in [Values::Scores, Values::Outcomes] {
        let sound = build(board, values);
        for _ in 0..20 {
            let mut bytes = sound.clone();
            for _ in 0..bytes.len() / 30 {
                bytes[rng.usize(sound.len() / 8..sound.len())] = rng.u8(..);
            }
            let (plain, mut search) = (Table::new(&bytes).unwrap(), Search::new(&mut memory));
            for position in &positions {
                let _ = search.best_line(&plain, position);
                let _ = search.column_scores(&plain, position);
                if let Ok(choice) = search.choose_move(&plain, position) {
                    assert!(position.play(choice.column).is_ok());
                }
            }
            search.clear();
            for position in &positions {
                match search.best_line(&plain.checked(&mut []), position) {
                    Err(SearchError::Probe(_)) => refused += 1,
                    line => assert_eq!(line, search.best_line(&Table::empty(board), position)),
                }
            }
        }
    }
    assert!(refused > 0, "no query met the damage");
}

#[test]
fn a_position_on_another_board_is_refused() {
    let (table, position) = (Board::STANDARD, board("6x7"));
    let score = Search::new(&mut []).score(&Table::empty(table), &Position::new(position));
    assert_eq!(score, Err(SearchError::Probe(ProbeError::WrongBoard)));
}
