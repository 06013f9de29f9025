//! The search against minimax and published results, with any memory, table and budget.

mod analysis;
mod budget;
mod check;
mod estimates;
mod reasons;
mod rules;
mod tables;
mod wide;

use c4_reader::{Board, Position, Search, Table};
use c4_tests::{minimax::Minimax, published::PERFECT_GAMES};
use check::{board, check_queries, check_scores, empty_grid, endgame, position_of, published};
use fastrand::Rng;

/// Checks whole boards with one search. Its memory is small, so that most values are searched for.
fn check_boards(boards: &[&str]) {
    let mut memory = [0; 1000];
    let mut search = Search::new(&mut memory);
    for board in boards.iter().map(|text| board(text)) {
        check_scores(&mut search, &Table::empty(board), &empty_grid(board));
    }
}

#[test]
fn every_position_of_small_boards_equals_minimax() {
    check_boards(&[
        "1x1", "1x63", "2x7", "3x4", "4x3", "4x4", "5x3", "6x2", "9x1",
    ]);
}

#[test]
#[ignore = "takes minutes and a gigabyte"]
fn every_position_of_larger_boards_equals_minimax() {
    check_boards(&["5x4", "4x5", "6x3", "3x7", "8x2", "13x1"]);
}

/// Boards with odd and even sides, among them all the widest and tallest.
const LARGE: [&str; 12] = [
    "7x6", "6x7", "8x7", "9x6", "7x5", "5x6", "4x15", "12x4", "16x3", "21x2", "32x1", "2x31",
];

#[test]
fn every_position_of_endgames_on_large_boards_equals_minimax() {
    let (mut rng, mut memory) = (Rng::with_seed(1), [0; 200]);
    let mut search = Search::new(&mut memory);
    for board in LARGE.map(board) {
        let free = if board.width() > 9 { 8 } else { 13 };
        for _ in 0..8 {
            check_scores(
                &mut search,
                &Table::empty(board),
                &endgame(board, free, &mut rng),
            );
        }
    }
}

#[test]
fn every_query_is_right_with_no_tiny_or_dirty_memory() {
    let mut rng = Rng::with_seed(2);
    // What one search leaves behind looks like real entries to the next.
    let mut memory = Vec::from_iter((0..5000).map(|_| rng.u64(..)));
    for board in LARGE.map(board) {
        let mut minimax = Minimax::default();
        for (start, len) in [(0, 0), (1, 2), (0, 7), (3, 11), (2, 100), (1, 4999)] {
            let grid = endgame(board, if board.width() > 9 { 7 } else { 12 }, &mut rng);
            let mut search = Search::new(&mut memory[start..start + len]);
            check_queries(
                &mut search,
                &Table::empty(board),
                &mut minimax,
                &grid,
                &mut rng,
            );
        }
    }
}

#[test]
fn old_contents_of_the_memory_are_ignored_and_little_of_it_is_touched() {
    let table = Table::empty(Board::STANDARD);
    let position = Position::from_moves(Board::STANDARD, "226744515337").unwrap();
    let mut memory = vec![u64::MAX; 1 << 22];
    let mut solve = || {
        let mut search = Search::new(&mut memory);
        (
            search.score(&table, &position).unwrap().get(),
            search.nodes(),
        )
    };
    let (score, nodes) = solve();
    assert_eq!((score, solve()), (7, (7, nodes)));
    let touched = memory.iter().filter(|&&word| word != u64::MAX).count();
    assert!(
        (touched as u64) < 8 * nodes,
        "{touched} words for {nodes} nodes"
    );
}

#[test]
fn a_mirror_image_is_found_in_the_cache() {
    let table = Table::empty(Board::STANDARD);
    let position = Position::from_moves(Board::STANDARD, "475772722323").unwrap();
    let mut memory = vec![0; 1 << 18];
    let mut search = Search::new(&mut memory);
    let (score, nodes) = (search.score(&table, &position), search.nodes());
    assert_eq!(search.score(&table, &position.mirrored()), score);
    assert!(
        search.nodes() * 20 < nodes,
        "{} after {nodes}",
        search.nodes()
    );
}

#[test]
#[ignore = "needs Pascal Pons's sets of positions in C4_TRUTH"]
fn published_sets_are_solved_without_a_table() {
    let (table, mut memory) = (Table::empty(Board::STANDARD), vec![0; 1 << 20]);
    let mut search = Search::new(&mut memory);
    for (set, count) in [
        ("L3_R1", 1000),
        ("L2_R1", 1000),
        ("L2_R2", 300),
        ("L1_R1", 300),
        ("L1_R2", 20),
    ] {
        for (position, score) in published(set).into_iter().take(count) {
            assert_eq!(
                search.score(&table, &position).unwrap().get(),
                score,
                "{position:?}"
            );
        }
    }
}

#[test]
fn games_played_by_best_move_last_as_long_as_the_score_says() {
    let (table, mut memory) = (Table::empty(Board::STANDARD), vec![0; 1 << 18]);
    let (mut search, mut rng) = (Search::new(&mut memory), Rng::with_seed(3));
    for _ in 0..40 {
        let start = position_of(Board::STANDARD, &endgame(Board::STANDARD, 25, &mut rng));
        let score = search.score(&table, &start).unwrap();
        let mut position = start;
        while !position.is_over() {
            position = position
                .play(search.best_move(&table, &position).unwrap())
                .unwrap();
        }
        assert_eq!(position.ply() - start.ply(), score.plies_to_end(&start));
        assert_eq!(position.winner() == Some(start.to_move()), score.get() > 0);
        assert_eq!(position.winner().is_none(), score.get() == 0);
    }
}

#[test]
fn perfect_games_end_as_published() {
    let mut memory = vec![0; 1 << 20];
    let mut search = Search::new(&mut memory);
    for game in PERFECT_GAMES {
        let start = Position::new(game.board.parse().unwrap());
        let table = Table::empty(start.board());
        let line = search.best_line(&table, &start).unwrap();
        let end = line
            .iter()
            .fold(start, |end, &column| end.play(column).unwrap());
        assert_eq!(end.winner(), game.winner, "{game:?}");
        assert_eq!(end.ply(), game.last_move, "{game:?}");
    }
}
