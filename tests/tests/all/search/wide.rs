//! Boards that do not fit 64 bits: their rules, their notation and their search.

use c4_reader::{
    AnyBoard, AnyPosition, AnySearch, Board, BoardError, Player, Position, ProbeError, Search,
    SearchError, Table,
    notation::{AnyGame, AnyNotation},
};
use c4_tests::{
    minimax::{Grid, Minimax},
    tables::under_all_rules,
    truth,
};
use fastrand::Rng;

pub fn position_of(board: AnyBoard, grid: &Grid) -> AnyPosition {
    let game = AnyGame::from_columns(board, grid.moves().iter().copied());
    game.unwrap().position()
}

#[test]
fn the_limit_is_128_bits() {
    for name in [
        "8x8",
        "9x7",
        "64x1",
        "1x127",
        "16x7-connect8-cylinder-misere",
    ] {
        let board: AnyBoard = name.parse().unwrap();
        assert_eq!(board.to_string(), name);
        assert_eq!(
            (board.fit::<u64>(), name.parse::<Board>()),
            (None, Err(BoardError::TooLarge))
        );
    }
    for name in ["65x1", "1x128", "11x11", "300x1"] {
        assert_eq!(name.parse::<AnyBoard>(), Err(BoardError::TooLargeToSearch));
    }
    let position = AnyPosition::new("8x8".parse().unwrap());
    let score = AnySearch::new(&mut []).score(&Table::empty(Board::STANDARD), &position);
    assert_eq!(score, Err(SearchError::Probe(ProbeError::WrongBoard)));
}

/// One search serves all the boards, narrow ones among them, so what it learnt on another would show.
#[test]
fn endgames_of_the_widest_and_the_tallest_boards_equal_minimax() {
    let (mut rng, mut memory, mut nodes) = (Rng::with_seed(1), [0; 500], 0);
    let mut search = AnySearch::new(&mut memory);
    for (size, lengths, free) in [
        ("8x8", &[4, 6][..], 11),
        ("7x6", &[4], 11),
        ("9x7", &[4, 5], 10),
        ("10x6", &[4], 10),
        ("16x7", &[5, 8], 8),
        ("32x3", &[4, 7], 7),
        ("64x1", &[4, 8], 7),
        ("4x31", &[4], 12),
        ("2x63", &[3, 4], 16),
        ("1x127", &[3], 127),
    ] {
        let plain = (lengths[0] <= 4).then(|| size.to_owned());
        for name in under_all_rules(size, lengths).into_iter().chain(plain) {
            let (board, mut minimax) = (name.parse().unwrap(), Minimax::default());
            for _ in 0..2 {
                let grid = Grid::named(&name).endgame(free, &mut rng);
                let position = position_of(board, &grid);
                let columns = search.using(&()).column_scores(&position).unwrap();
                nodes += search.nodes();
                for (column, score) in (0..).zip(columns) {
                    let is_open = grid.open_columns().contains(&column);
                    let expected = is_open.then(|| -minimax.score(&grid.play(column)));
                    assert_eq!(
                        score.map(|s| s.get()),
                        expected,
                        "{name} {:?}",
                        grid.moves()
                    );
                }
                let score = search.using(&()).score(&position).unwrap();
                let line = search.using(&()).best_line(&position).unwrap();
                assert_eq!(score.get(), minimax.score(&grid));
                assert_eq!(line.len(), usize::from(score.plies_to_end(&position)));
                assert!(
                    line.iter()
                        .fold(grid, |grid, &column| grid.play(column))
                        .is_over()
                );
            }
        }
    }
    assert!(nodes > 5000, "the rules alone settled nearly all: {nodes}");
}

/// These scores are past what a board of 64 bits can have.
#[test]
fn quick_wins_on_large_boards_keep_their_scores() {
    let mut memory = vec![0; 1 << 12];
    let mut search = AnySearch::new(&mut memory);
    for (name, moves, score) in [("16x7", "ddee", 53), ("10x11", "ddeef", -52)] {
        let position = AnyPosition::from_moves(name.parse().unwrap(), moves).unwrap();
        assert_eq!(
            search.using(&()).score(&position).unwrap().get(),
            score,
            "{name}"
        );
    }
}

#[test]
fn a_narrow_board_is_searched_alike_in_both_types() {
    let position = Position::from_moves(Board::STANDARD, "475772722323").unwrap();
    let (mut one, mut other) = (vec![0; 1 << 20], vec![0; 1 << 20]);
    let (mut narrow, mut any) = (Search::new(&mut one), AnySearch::new(&mut other));
    let best = narrow.using(&()).best_move(&position);
    assert_eq!(any.using(&()).best_move(&position.into()), best);
    assert_eq!(any.nodes(), narrow.nodes());
}

#[test]
fn games_and_grids_read_back() {
    let mut rng = Rng::with_seed(2);
    for name in ["8x8", "9x7", "10x6", "16x7", "32x3", "64x1", "4x31", "2x63"] {
        let board: AnyBoard = name.parse().unwrap();
        let notation = AnyNotation::new(board);
        for free in [4, 20, 40] {
            let grid = Grid::named(name).endgame(free, &mut rng);
            let position = position_of(board, &grid);
            let mark = |column: u8, row: u8| match grid.cell(column.into(), row.into()) {
                Some(true) => 'x',
                Some(false) => 'o',
                None => '.',
            };
            let row = |row| String::from_iter((0..board.width()).map(|column| mark(column, row)));
            let rows = Vec::from_iter((0..board.height()).rev().map(row));
            let game = notation.write(grid.moves()).to_string();
            for text in [game, rows.join("\n"), rows.join("/")] {
                let reading = notation
                    .read(&text)
                    .unwrap_or_else(|error| panic!("{text}: {error}"));
                assert_eq!(reading.position(), position, "{text}");
                let found = reading.find_game().unwrap();
                let replayed = AnyGame::from_columns(board, found.columns().iter().copied());
                assert_eq!(replayed.unwrap().position(), position);
            }
            let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
            assert_eq!(
                AnyPosition::from_bitboards(board, first, second),
                Ok(position)
            );
        }
    }
}

#[test]
#[ignore = "needs Christophe Steininger's sets in C4_TRUTH"]
fn published_sets_of_wider_boards_have_their_scores() {
    let mut memory = vec![0; 1 << 22];
    let mut search = AnySearch::new(&mut memory);
    for (name, set, count) in [
        ("10x6", "opening_L1", 1000),
        ("10x6", "midgame_L1", 1000),
        ("10x6", "midgame_L2", 20),
        ("9x5", "midgame_L2", 200),
    ] {
        for line in truth::set(&format!("{name}/{set}")).lines().take(count) {
            let (moves, score) = line.split_once(' ').unwrap();
            let position = AnyPosition::from_moves(name.parse().unwrap(), moves).unwrap();
            assert_eq!(
                search.using(&()).score(&position).unwrap().to_string(),
                score,
                "{line}"
            );
        }
    }
}
