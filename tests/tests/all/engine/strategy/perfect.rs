//! Every game that a strategy allows, judged by minimax.

use super::{RELEASED_5X4, generate};
use crate::engine::{Shelf, board, children, narrow, position_after, random_positions, table};
use c4_builder::{Layout, Trim, trim_in_memory};
use c4_engine::{
    Outcome, Player, Position, Solver, Tablebase, Values,
    strategy::{self, Error, Options, Sides},
};
use c4_reader::strategy::Strategy;
use c4_tests::minimax::{Grid, Minimax};
use std::collections::HashSet;

/// Plays one side against every sequence of replies.
struct Match<'a> {
    strategy: Strategy<'a>,
    minimax: &'a mut Minimax,
    seen: HashSet<Position>,
    /// The positions won, drawn and lost, as the engine's check counts them.
    counts: [u64; 3],
    most_nodes: u32,
}

impl Match<'_> {
    fn own_turn(&mut self, grid: &Grid) {
        let position = position_after(self.strategy.board().into(), grid.moves());
        if grid.is_over() || !self.seen.insert(position) {
            return;
        }
        let limits = self.strategy.limits();
        let mut memory = vec![u64::MAX; limits.words()];
        let decision = self
            .strategy
            .choose_move(&narrow(position), &mut memory)
            .unwrap();
        let next = grid.play(decision.column);
        let outcome = self.minimax.score(grid).signum();
        assert_eq!(-self.minimax.score(&next).signum(), outcome, "{grid:?}");
        assert!(decision.proven, "{grid:?}");
        assert!(decision.nodes <= limits.nodes(), "{grid:?}");
        self.most_nodes = self.most_nodes.max(decision.nodes);
        if !next.is_won() {
            self.counts[(1 - outcome) as usize] += 1;
        }
        self.other_turn(&next);
    }

    fn other_turn(&mut self, grid: &Grid) {
        for column in grid.open_columns() {
            self.own_turn(&grid.play(column));
        }
    }
}

/// Also holds the engine's check to what minimax has seen.
fn assert_perfect(file: &[u8], tablebase: &Tablebase, minimax: &mut Minimax) {
    let strategy = Strategy::new(file).unwrap();
    let empty = Grid::new(strategy.board().width(), strategy.board().height());
    let mut reports = strategy::check(&strategy, tablebase, |_| {}).unwrap();
    for side in [Player::Second, Player::First] {
        if !strategy.sides().has(side) {
            continue;
        }
        let mut games = Match {
            strategy,
            minimax,
            seen: HashSet::new(),
            counts: [0; 3],
            most_nodes: 0,
        };
        match side {
            Player::First => games.own_turn(&empty),
            Player::Second => games.other_turn(&empty),
        }
        let report = reports.pop().unwrap();
        assert_eq!(report.side, side);
        assert_eq!([report.won, report.drawn, report.lost], games.counts);
        let longest = report.longest.first().map_or(0, |&(_, nodes)| nodes);
        assert_eq!(longest, games.most_nodes);
    }
    assert!(reports.is_empty());
}

#[test]
fn small_boards_are_played_perfectly_under_any_limits() {
    for name in ["4x4", "5x3", "3x5", "7x2", "2x7", "9x1", "1x9", "1x1"] {
        let (shelf, mut minimax) = (Shelf::new(), Minimax::default());
        let tablebase = shelf.exact(board(name));
        for (nodes, bytes) in [(1, 0), (7, 1024), (300, 16), (10_000, 32 << 10)] {
            let file = generate(&tablebase, Sides::Both, nodes, bytes);
            assert_perfect(&file, &tablebase, &mut minimax);
        }
    }
}

#[test]
fn on_5x4_new_and_released_files_are_perfect_and_no_proven_move_errs_anywhere() {
    let (shelf, mut minimax) = (Shelf::new(), Minimax::default());
    let tablebase = shelf.exact(board("5x4"));
    assert_perfect(RELEASED_5X4, &tablebase, &mut minimax);
    for (sides, nodes) in [(Sides::First, 5), (Sides::Second, 200)] {
        let file = generate(&tablebase, sides, nodes, 1024);
        assert!(Strategy::new(&file).unwrap().stored_moves() > 10);
        assert_perfect(&file, &tablebase, &mut minimax);
    }

    let strategy = Strategy::new(RELEASED_5X4).unwrap();
    let mut mistakes = 0;
    for position in random_positions(board("5x4"), 2000, 1) {
        let grid = crate::engine::grid_after(board("5x4"), position.find_game().unwrap().columns());
        let decision = strategy
            .choose_move(&narrow(position), &mut [0; 16])
            .unwrap();
        let after = -minimax.score(&grid.play(decision.column));
        if after.signum() != minimax.score(&grid).signum() {
            assert!(!decision.proven, "{grid:?}");
            mistakes += 1;
        }
    }
    assert!(mistakes > 0, "the games never left the path");
}

#[test]
fn a_won_game_is_won_and_a_lost_one_is_defended() {
    let shelf = Shelf::new();
    let path = shelf.put("6x4", &table(board("6x4"), Values::Outcomes, Layout::Full));
    let tablebase = Tablebase::open([path], None).unwrap();
    let file = generate(&tablebase, Sides::Both, 100, 1024);
    let reports = strategy::check(&Strategy::new(&file).unwrap(), &tablebase, |_| {}).unwrap();
    // The second player wins on 6x4.
    assert!(reports[0].lost > 0);
    assert_eq!(reports[1].won, reports[1].positions());
    assert!(
        reports[0]
            .quickest_loss
            .is_some_and(|stones| stones % 2 == 0)
    );
    assert_eq!(reports[1].quickest_loss, None);

    // Giving up would keep the outcome too, and make a smaller file.
    let strategy = Strategy::new(&file).unwrap();
    let mut solver = Solver::on(tablebase);
    let mut stored_defences = 0;
    let (mut positions, mut seen) = (vec![Position::new(board("6x4"))], HashSet::new());
    while let Some(position) = positions.pop() {
        if !seen.insert(position) || solver.outcome(&position).unwrap() != Outcome::Loss {
            continue;
        }
        let decision = strategy
            .choose_move(&narrow(position), &mut [0; 128])
            .unwrap();
        // An only move takes no nodes either, and is the best as well.
        if decision.nodes == 0 {
            let best = solver.best_moves(&position).unwrap();
            assert!(best.contains(&decision.column), "{position:?}");
            stored_defences += 1;
        }
        let after = position.play(decision.column).unwrap();
        positions.extend(children(after).filter(|next| !next.is_over()));
    }
    assert!(stored_defences > 10);
}

#[test]
fn every_full_table_gives_the_same_bytes_and_a_trimmed_one_is_refused() {
    let (shelf, board) = (Shelf::new(), board("5x4"));
    let expected = generate(&shelf.exact(board), Sides::Both, 40, 128);
    let small = table(board, Values::Outcomes, Layout::Small);
    let tablebase = Tablebase::open([shelf.put("small", &small)], None).unwrap();
    assert_eq!(generate(&tablebase, Sides::Both, 40, 128), expected);

    let mut trim = Trim::default();
    trim.max_ply = Some(12);
    let trimmed = shelf.put("trimmed", &trim_in_memory(&small, &trim).unwrap());
    let tablebase = Tablebase::open([trimmed], None).unwrap();
    let refused = strategy::generate(&tablebase, &Options::default(), |_| {});
    assert!(matches!(refused, Err(Error::NoFullTable(_))));
}
