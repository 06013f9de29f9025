//! The search against minimax and published results, with any memory, table and budget.

use c4_reader::{Board, Position, ProbeError, Search, SearchError, Storage, Table};
use c4_tests::{
    minimax::{Grid, Minimax},
    truth,
};
use fastrand::Rng;

fn board(text: &str) -> Board {
    text.parse().unwrap()
}

fn empty_grid(board: Board) -> Grid {
    Grid::new(board.width(), board.height())
}

fn position_of(board: Board, grid: &Grid) -> Position {
    let play = |position: Position, &column| position.play(column).unwrap();
    grid.moves().iter().fold(Position::new(board), play)
}

/// A random unfinished game with `free` cells left. Neither side is left a win while that can be
/// helped, or most games would be over in a move.
fn endgame(board: Board, free: u8, rng: &mut Rng) -> Grid {
    let next = |grid: &Grid| Vec::from_iter(grid.open_columns().iter().map(|&c| grid.play(c)));
    let mut grid = empty_grid(board);
    while grid.moves().len() < usize::from(board.cells() - free) {
        let mut choices = next(&grid);
        choices.retain(|grid| !grid.is_won());
        rng.shuffle(&mut choices);
        let safe = choices
            .iter()
            .find(|grid| !next(grid).iter().any(Grid::is_won));
        grid = safe
            .or(choices.first())
            .cloned()
            .unwrap_or_else(|| empty_grid(board));
    }
    grid
}

/// Checks the score of every position that can follow `start`.
fn check_scores(search: &mut Search, table: &Table<impl Storage>, start: &Grid) {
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
fn check_queries(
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
            found.plies_to_end(&position).into(),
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

/// The published positions of one set, with their scores.
fn published(set: &str) -> Vec<(Position, i8)> {
    let text = truth::read(&format!("scores/7x6-{set}.txt")).unwrap_or_default();
    let case = |line: &str| {
        let (moves, score) = line.split_once(' ').unwrap();
        (
            Position::from_moves(Board::STANDARD, moves).unwrap(),
            score.parse().unwrap(),
        )
    };
    text.lines().map(case).collect()
}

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
    let touched = memory.iter().rposition(|&word| word != u64::MAX).unwrap();
    assert!(
        (touched as u64) < 8 * nodes,
        "{touched} words for {nodes} nodes"
    );
}

#[test]
fn a_mirror_image_is_found_in_the_cache() {
    let table = Table::empty(Board::STANDARD);
    let position = Position::from_moves(Board::STANDARD, "226744515337").unwrap();
    let mut memory = vec![0; 1 << 18];
    let mut search = Search::new(&mut memory);
    let (score, nodes) = (search.score(&table, &position), search.nodes());
    assert_eq!(search.score(&table, &position.mirrored()), score);
    assert!(search.nodes() * 100 < nodes);
}

#[test]
fn published_scores_are_found_without_a_table() {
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
    for row in truth::rows("outcomes.csv").unwrap_or_default() {
        let Ok(board) = format!("{}x{}", row[0], row[1]).parse::<Board>() else {
            continue;
        };
        if board.cells() <= 32 {
            let start = Position::new(board);
            let line = search.best_line(&Table::empty(board), &start).unwrap();
            let end = line
                .iter()
                .fold(start, |end, &column| end.play(column).unwrap());
            let winner = end
                .winner()
                .map_or("draw".into(), |side| format!("{side:?}").to_lowercase());
            assert_eq!([winner, end.ply().to_string()], row[2..4], "{board}");
        }
    }
}

#[test]
fn a_budget_stops_a_query_and_asking_again_goes_on() {
    let table = Table::empty(Board::STANDARD);
    let position = Position::from_moves(Board::STANDARD, "475772722323").unwrap();
    let mut memory = vec![0; 1 << 20];
    let mut search = Search::new(&mut memory);
    let (score, nodes) = (search.score(&table, &position), search.nodes());
    assert_eq!(score.unwrap().get(), 4);
    for (budget, expected) in [(nodes, score), (nodes - 1, Err(SearchError::OutOfBudget))] {
        search.clear();
        search.set_budget(Some(budget));
        assert_eq!(
            (search.score(&table, &position), search.nodes()),
            (expected, budget)
        );
    }

    search.clear();
    search.set_budget(Some(nodes / 20));
    assert_eq!(
        search.best_move(&table, &position),
        Err(SearchError::OutOfBudget)
    );
    let answer = (0..40)
        .map(|_| search.score(&table, &position))
        .find(Result::is_ok);
    assert_eq!(answer, Some(score));
}

#[test]
fn any_budget_gives_a_sensible_move() {
    let (board, mut rng) = (Board::STANDARD, Rng::with_seed(4));
    let (table, mut memory) = (Table::empty(board), [0; 2000]);
    let mut unproven = 0;
    for _ in 0..100 {
        let (grid, mut minimax) = (endgame(board, 13, &mut rng), Minimax::default());
        let position = position_of(board, &grid);
        let best = Search::new(&mut []).best_move(&table, &position).unwrap();
        for budget in [0, 1, 10, 100, 1000] {
            let mut search = Search::new(&mut memory);
            search.set_budget(Some(budget));
            let choice = search.choose_move(&table, &position).unwrap();
            assert!(search.nodes() <= budget);
            assert!(!choice.proven || choice.column == best);
            unproven += usize::from(!choice.proven);
            // With 13 cells free, a win at once scores 7 and a loss to the reply -6.
            let (chosen, score) = (
                -minimax.score(&grid.play(choice.column)),
                minimax.score(&grid),
            );
            assert_eq!((chosen == 7, chosen == -6), (score == 7, score == -6));
        }
    }
    assert!(unproven > 0, "no budget was small enough");
}

#[test]
fn a_position_on_another_board_is_refused() {
    let (table, position) = (Board::STANDARD, board("6x7"));
    let score = Search::new(&mut []).score(&Table::empty(table), &Position::new(position));
    assert_eq!(
        score,
        Err(SearchError::Probe(ProbeError::WrongBoard {
            table,
            position
        }))
    );
}
