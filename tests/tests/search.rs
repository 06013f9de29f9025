//! The search against minimax.

use c4_reader::{Board, Position, Search, Table};
use c4_tests::minimax::{Grid, Minimax};

#[test]
fn scores_equal_minimax() {
    let (board, mut minimax) = (Board::new(4, 4).unwrap(), Minimax::default());
    let (table, mut memory) = (Table::empty(board), vec![7; 1 << 16]);
    let mut search = Search::new(&mut memory);
    Grid::new(4, 4).for_each_reachable(|grid| {
        let play = |position: Position, &column| position.play(column).unwrap();
        let position = grid.moves().iter().fold(Position::new(board), play);
        if !grid.is_over() {
            let score = search.score(&table, &position).unwrap();
            assert_eq!(score.get(), minimax.score(grid));
            let line = search.best_line(&table, &position).unwrap();
            assert_eq!(line.len(), score.plies_to_end(&position).into());
        }
    });
}
