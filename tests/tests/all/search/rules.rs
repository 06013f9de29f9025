//! The search under other rules. Each shortcut that `docs/method.md` lists is at work in these, so
//! one that did not hold would give a wrong score.

use crate::search::check::{board, check_queries, check_scores, empty_grid, endgame};
use c4_builder::Layout;
use c4_reader::{Position, ProbeError, Search, SearchError, Table, Values};
use c4_tests::{
    minimax::Minimax,
    tables::{random_positions, table, under_all_rules},
};
use fastrand::Rng;

/// One search serves all the boards, so what it learnt under other rules would show.
#[test]
fn every_position_of_small_boards_equals_minimax() {
    let mut memory = [0; 1000];
    let mut search = Search::new(&mut memory);
    for (size, lengths) in [("4x4", &[3, 4][..]), ("5x3", &[3, 5]), ("1x63", &[3, 8])] {
        for name in under_all_rules(size, lengths) {
            let board = board(&name);
            check_scores(&mut search, &Table::empty(board), &empty_grid(board));
        }
    }
}

#[test]
fn every_query_on_endgames_of_large_boards_equals_minimax() {
    let (mut rng, mut memory) = (Rng::with_seed(1), [0; 200]);
    let mut search = Search::new(&mut memory);
    for (size, lengths) in [
        ("7x6", &[4, 5][..]),
        ("8x7", &[5, 8]),
        ("9x5", &[4, 6, 7]),
        ("5x4", &[3]),
        ("16x3", &[8]),
    ] {
        for name in under_all_rules(size, lengths) {
            let (board, mut minimax) = (board(&name), Minimax::default());
            let table = Table::empty(board);
            for _ in 0..3 {
                let grid = endgame(board, if board.width() > 9 { 7 } else { 11 }, &mut rng);
                check_scores(&mut search, &table, &grid);
                check_queries(&mut search, &table, &mut minimax, &grid, &mut rng);
            }
        }
    }
}

/// The builder uses none of the search's shortcuts, and reaches deeper than minimax does.
#[test]
fn whole_games_equal_the_table_of_scores() {
    let mut memory = vec![0; 1 << 16];
    let mut search = Search::new(&mut memory);
    let boards = [
        under_all_rules("5x4", &[3, 4]),
        under_all_rules("5x5", &[4]),
    ];
    for board in boards.iter().flatten().map(|name| board(name)) {
        let files = [Values::Scores, Values::Outcomes].map(|v| table(board, v, Layout::Small));
        let [scores, outcomes] = files.each_ref().map(|bytes| Table::new(bytes).unwrap());
        for (number, position) in random_positions(board, 100, 3).iter().enumerate() {
            let helper = [Table::empty(board), outcomes][number % 2];
            let expected = scores.probe_score(position).unwrap();
            assert_eq!(
                search.score(&helper, position),
                Ok(expected),
                "{position:?}"
            );
        }
    }
}

#[test]
fn a_table_serves_no_other_rules() {
    let names = ["4x4", "4x4-misere", "4x4-cylinder", "4x4-connect3"];
    for name in names {
        let bytes = table(board(name), Values::Scores, Layout::Full);
        let table = Table::new(&bytes).unwrap();
        assert_eq!(table.board(), board(name));
        // Readers that know nothing of rules take only versions 1 and 2, and so cannot mistake the game.
        assert!(bytes[8] > 2);
        for other in names.into_iter().filter(|&other| other != name) {
            let position = Position::new(board(other));
            assert_eq!(table.probe(&position), Err(ProbeError::WrongBoard));
            let score = Search::new(&mut []).score(&table, &position);
            assert_eq!(score, Err(SearchError::Probe(ProbeError::WrongBoard)));
        }
    }
}
