//! Positions to test on, and the comparisons with minimax that the tests share.

use c4_reader::{Board, Position, Search, SearchError, Storage, Table};
use c4_tests::{
    minimax::{Grid, Minimax},
    truth,
};
use fastrand::Rng;

pub fn board(text: &str) -> Board {
    text.parse().unwrap()
}

pub fn empty_grid(board: Board) -> Grid {
    Grid::named(&board.to_string())
}

pub fn position_of(board: Board, grid: &Grid) -> Position {
    let play = |position: Position, &column| position.play(column).unwrap();
    grid.moves().iter().fold(Position::new(board), play)
}

/// A random unfinished game with `free` cells left.
pub fn endgame(board: Board, free: u8, rng: &mut Rng) -> Grid {
    empty_grid(board).endgame(free.into(), rng)
}

/// Checks the score of every position that can follow `start`.
pub fn check_scores(search: &mut Search, table: &Table<impl Storage>, start: &Grid) {
    let (board, mut minimax) = (table.board(), Minimax::default());
    start.for_each_reachable(|grid| {
        let score = search.score(table, &position_of(board, grid));
        let expected = match grid.is_over() {
            true => Err(SearchError::GameOver),
            false => Ok(minimax.score(grid)),
        };
        assert_eq!(
            score.map(|score| score.get()),
            expected,
            "{board} {:?}",
            grid.moves()
        );
    });
}

/// Checks every query on each position of a random game from `start`.
pub fn check_queries(
    search: &mut Search,
    table: &Table<impl Storage>,
    minimax: &mut Minimax,
    start: &Grid,
    rng: &mut Rng,
) {
    let (board, mut grid) = (table.board(), start.clone());
    while let Some(next) = rng.choice(grid.open_columns()) {
        let (position, score) = (position_of(board, &grid), minimax.score(&grid));
        let columns = Vec::from_iter((0..board.width()).map(|column| {
            let open = grid.open_columns().contains(&column);
            open.then(|| -minimax.score(&grid.play(column)))
        }));
        let best =
            Vec::from_iter((0..board.width()).filter(|&c| columns[usize::from(c)] == Some(score)));
        let context = format!("{board} {:?}", grid.moves());

        let column = search.best_move(table, &position).unwrap();
        assert!(best.contains(&column), "{context}");
        assert_eq!(
            search.outcome(table, &position).unwrap() as i8,
            score.signum(),
            "{context}"
        );
        let found = search.score(table, &position).unwrap();
        assert_eq!(found.get(), score, "{context}");
        assert_eq!(
            search.best_moves(table, &position).unwrap()[..],
            best,
            "{context}"
        );
        let outcomes = search.column_outcomes(table, &position).unwrap();
        let signs = columns.iter().map(|score| score.map(i8::signum));
        assert!(
            outcomes.iter().map(|o| o.map(|o| o as i8)).eq(signs),
            "{context}"
        );
        let scores = search.column_scores(table, &position).unwrap();
        assert!(
            scores.iter().map(|s| s.map(|s| s.get())).eq(columns),
            "{context}"
        );

        let line = search.best_line(table, &position).unwrap();
        assert_eq!(line[0], column, "{context}");
        assert_eq!(
            line.len(),
            usize::from(found.plies_to_end(&position)),
            "{context}"
        );
        let end = line.iter().fold(grid.clone(), |grid, &column| {
            let child = grid.play(column);
            assert_eq!(-minimax.score(&child), minimax.score(&grid), "{context}");
            child
        });
        assert!(end.is_over(), "{context}");
        grid = grid.play(next);
    }
}

/// The positions of one of Pascal Pons's sets, with their scores.
pub fn published(set: &str) -> Vec<(Position, i8)> {
    let text = truth::pons_set(set);
    let case = |line: &str| {
        let (moves, score) = line.split_once(' ').unwrap();
        (
            Position::from_moves(Board::STANDARD, moves).unwrap(),
            score.parse().unwrap(),
        )
    };
    text.lines().map(case).collect()
}
