//! Every claim of an explanation, against the plain minimax.

use crate::engine::{Shelf, board, position_after};
use c4_engine::{
    Board, Explanation, Notation, Player, Solver, Tablebase,
    explain::{Kind, threats},
};
use c4_tests::minimax::{Grid, Minimax};
use std::collections::BTreeSet;

/// The columns in which the side to move completes a line.
fn completing(grid: &Grid) -> Vec<u8> {
    let mut columns = grid.open_columns();
    columns.retain(|&column| grid.play(column).is_won());
    columns
}

/// The moves after which the side to move has not lost, nor can lose to the next stone.
fn safe(grid: &Grid, is_misere: bool) -> Vec<u8> {
    let mut columns = grid.open_columns();
    columns.retain(|&column| match is_misere {
        true => !grid.play(column).is_won(),
        false => completing(&grid.play(column)).is_empty(),
    });
    columns
}

struct Judge {
    board: Board,
    minimax: Minimax,
    /// For the games in which a side has passed, by that side.
    after_pass: [Minimax; 2],
    kinds: BTreeSet<String>,
}

impl Judge {
    /// Checks that the line is perfect, and returns the grid before each move and at the end.
    fn check_line(&mut self, start: &Grid, why: &Explanation) -> Vec<Grid> {
        let mut grids = vec![start.clone()];
        for &column in why.line() {
            let (last, next) = (grids.last().unwrap(), grids.last().unwrap().play(column));
            assert_eq!(self.minimax.score(last), -self.minimax.score(&next));
            grids.push(next);
        }
        assert!(grids.last().unwrap().is_over());
        assert_eq!(why.outcome() as i8, self.minimax.score(start).signum());
        let is_misere = self.board.rules().is_misere();
        for at in why.forced() {
            assert!(
                safe(&grids[at], is_misere)
                    .iter()
                    .all(|&column| column == why.line()[at])
            );
            assert!(is_misere || completing(&grids[at].pass()) == [why.line()[at]]);
        }
        if let Some(cell) = why.deciding_cell() {
            let owner = |grid: &Grid| grid.cell(cell.column.into(), cell.row.into());
            let [.., before, end] = &grids[..] else {
                panic!("no move")
            };
            assert!(end.is_won() && owner(before).is_none() && owner(end).is_some());
        }
        grids
    }

    /// `before` is the grid before the move, if a move is explained.
    fn check(&mut self, start: &Grid, before: Option<&Grid>, why: &Explanation) {
        let grids = self.check_line(start, why);
        let text = why.text(Notation::new(self.board)).to_string();
        let (is_misere, len) = (self.board.rules().is_misere(), why.line().len());
        let outcome = why.outcome() as i8;
        let losers_turns = Vec::from_iter(
            grids[..len]
                .iter()
                .skip(usize::from(outcome > 0))
                .step_by(2),
        );
        let names = |column: u8| {
            text.to_lowercase()
                .contains(&format!("column {}", column + 1))
        };
        let holds = match why.kind() {
            Kind::Immediate if len == 0 => start.is_won(),
            Kind::Immediate if is_misere => safe(start, true).is_empty(),
            Kind::Immediate => completing(start).into_iter().any(names),
            Kind::DoubleThreat => {
                let threatened = completing(&losers_turns[0].pass());
                let is_stacked = text.contains("just above");
                assert!(
                    threatened.iter().filter(|&&c| names(c)).count() >= 2 - usize::from(is_stacked)
                );
                len <= 3 && safe(losers_turns[0], false).is_empty()
            }
            Kind::ForcingSequence => losers_turns.iter().all(|grid| match is_misere {
                true => safe(grid, true).len() < 2,
                false => !completing(&grid.pass()).is_empty(),
            }),
            Kind::Zugzwang => {
                let grid = &grids[why.zugzwang_after().unwrap()];
                let by_pass = -self.after_pass[grid.moves().len() % 2]
                    .score(&grid.pass())
                    .signum();
                assert!(text.contains(["a pass would draw", "a pass would win"][by_pass as usize]));
                assert!(text.contains(["X is in", "O is in"][grid.moves().len() % 2]));
                by_pass > self.minimax.score(grid).signum()
            }
            Kind::UnderThreat if text.contains("its own threat") => {
                let column = *start.moves().last().unwrap();
                completing(&start.pass()).contains(&column) && names(column)
            }
            Kind::UnderThreat if len == 1 => {
                completing(start).contains(start.moves().last().unwrap())
            }
            Kind::UnderThreat => text.contains("can only play under a threat"),
            Kind::MissedBlock => completing(&before.unwrap().pass()).contains(&why.line()[0]),
            Kind::MissedWin => {
                let before = before.unwrap();
                let column = before
                    .open_columns()
                    .into_iter()
                    .find(|&column| names(column));
                let after = before.play(column.unwrap());
                self.minimax.score(&after) < 0 && after.is_won() == text.contains("at once")
            }
            Kind::Line => text.contains("line shows") || len == 0,
            other => panic!("{other}"),
        };
        assert!(holds, "{:?}: {text}", start.moves());
        if text.contains("can only play under a threat") {
            let last = losers_turns.last().unwrap();
            assert!(
                last.open_columns()
                    .iter()
                    .all(|c| completing(&last.play(*c)).contains(c))
            );
        }
        assert!((1..=3).contains(&text.matches('.').count()), "{text}");
        self.kinds.insert(why.kind().to_string());
    }
}

/// Explains the positions and the mistakes of random games, and returns the kinds that came up.
fn explain_games(
    name: &str,
    solver: &mut Solver,
    games: usize,
    most_free: usize,
) -> BTreeSet<String> {
    let (board, mut random) = (solver.board(), fastrand::Rng::with_seed(28));
    let mut judge = Judge {
        board,
        minimax: Minimax::default(),
        after_pass: Default::default(),
        kinds: BTreeSet::new(),
    };
    for _ in 0..games {
        let grid = Grid::named(name).endgame(random.usize(1..=most_free), &mut random);
        let position = position_after(board, grid.moves());
        judge.check(&grid, None, &solver.explain(&position).unwrap());
        for column in grid.open_columns() {
            let after = grid.play(column);
            if -judge.minimax.score(&after).signum() < judge.minimax.score(&grid).signum() {
                judge.check(
                    &after,
                    Some(&grid),
                    &solver.explain_move(&position, column).unwrap(),
                );
            }
        }
    }
    judge.kinds
}

#[test]
fn every_kind_of_reason_is_true() {
    let all = "double_threat forcing_sequence immediate line missed_block missed_win under_threat zugzwang";
    let kinds = explain_games("7x6", &mut Solver::new(), 300, 11);
    assert_eq!(Vec::from_iter(kinds).join(" "), all);
    // No table may be asked what a pass is worth.
    let shelf = Shelf::new();
    assert!(
        explain_games("5x4", &mut Solver::on(shelf.exact(board("5x4"))), 300, 12)
            .contains("zugzwang")
    );
}

#[test]
fn reasons_are_true_under_other_rules() {
    for name in [
        "5x4-misere",
        "5x4-cylinder",
        "5x4-connect3-misere",
        "6x5-connect5",
    ] {
        let kinds = explain_games(name, &mut Solver::on(Tablebase::new(board(name))), 100, 10);
        assert!(kinds.len() > 2, "{name}: {kinds:?}");
    }
}

#[test]
fn threats_have_their_side_and_their_row() {
    // X has three in the bottom row, and O three above them.
    let position = position_after(Board::STANDARD, &[1, 1, 2, 2, 3, 3]);
    let found = threats(&position).map(|t| (t.player, t.cell.column, t.is_odd(), t.is_playable));
    let (x, o) = (Player::First, Player::Second);
    let truth = [
        (x, 0, true, true),
        (x, 4, true, true),
        (o, 0, false, false),
        (o, 4, false, false),
    ];
    assert_eq!(Vec::from_iter(found), truth);
    assert_eq!(threats(&position.play(0).unwrap()).count(), 0);
}
