//! What a robot or a game on a small device asks: the move in a camera's grid, the moves of weaker
//! players, and moves off a strategy's path. The judge is the plain grid and its minimax.

use c4_builder::Layout;
use c4_reader::{
    AnyBoard, AnyPosition, Board, GridFaultKind, Level, Player, Position, Search, Table, Values,
    strategy::{PlayError, Strategy},
};
use c4_tests::{
    minimax::{Grid, Minimax},
    tables::{position_of, table},
};
use fastrand::Rng;

/// A camera's picture, by column and row.
type Picture = Vec<Vec<Option<Player>>>;

fn picture(board: AnyBoard, grid: &Grid) -> Picture {
    let player = |first| if first { Player::First } else { Player::Second };
    let column = |x| (0..board.height().into()).map(move |y| grid.cell(x, y).map(player));
    (0..board.width().into())
        .map(|x| column(x).collect())
        .collect()
}

/// Whether the cell at `x` and `y` has this fault, in a picture that should follow `before`.
fn has_fault(
    grid: &Grid,
    before: &Picture,
    seen: &Picture,
    kind: GridFaultKind,
    x: usize,
    y: usize,
) -> bool {
    let (old, new) = (before[x][y], seen[x][y]);
    let stones = |picture: &Picture| picture.iter().flatten().flatten().count();
    let is_added = old.is_none() && new.is_some();
    let is_firsts_turn = grid.moves().len().is_multiple_of(2);
    match kind {
        GridFaultKind::Floating => new.is_some() && y > 0 && seen[x][y - 1].is_none(),
        GridFaultKind::Missing => old.is_some() && new.is_none(),
        GridFaultKind::Recoloured => old.is_some() && new.is_some() && old != new,
        GridFaultKind::AfterTheEnd => is_added && grid.is_over(),
        GridFaultKind::SeveralStones => is_added && stones(seen) > stones(before) + 1,
        GridFaultKind::WrongColour => is_added && (new == Some(Player::First)) != is_firsts_turn,
        _ => false,
    }
}

#[test]
fn a_picture_is_a_move_only_if_it_is_one_and_otherwise_names_a_cell_that_is_wrong() {
    let mut rng = Rng::with_seed(1);
    let (mut kinds, mut moves) = (Vec::new(), 0);
    for name in [
        "7x6",
        "4x4-connect3-misere",
        "1x5",
        "32x1",
        "8x7",
        "9x9",
        "16x7",
    ]
    .repeat(20)
    {
        let board: AnyBoard = name.parse().unwrap();
        let (mut grid, mut position) = (Grid::named(name), AnyPosition::new(board));
        loop {
            let before = picture(board, &grid);
            let open = if grid.is_over() {
                Vec::new()
            } else {
                grid.open_columns()
            };
            let next = Vec::from_iter(open.iter().map(|&x| (x, picture(board, &grid.play(x)))));
            for _ in 0..20 {
                // Up to two cells are set, which are near the top of their columns.
                let mut seen = before.clone();
                for _ in 0..rng.u8(..=2) {
                    let column = &mut seen[rng.usize(..before.len())];
                    let y = (column.iter().flatten().count() + rng.usize(..4)).saturating_sub(2);
                    let y = y.min(column.len() - 1);
                    column[y] = [None, Some(Player::First), Some(Player::Second)][rng.usize(..3)];
                }
                let played = next
                    .iter()
                    .find(|(_, after)| *after == seen)
                    .map(|&(x, _)| x);
                match position.find_move(|x, y| seen[usize::from(x)][usize::from(y)]) {
                    Ok(found) => {
                        assert!(found == played && (found.is_some() || seen == before));
                        moves += usize::from(found.is_some());
                    }
                    Err(fault) => {
                        let (x, y) = (fault.column.into(), fault.row.into());
                        assert!(
                            played.is_none() && has_fault(&grid, &before, &seen, fault.kind, x, y)
                        );
                        let place = format!("column {}, row {} ", x + 1, y + 1);
                        assert!(fault.to_string().contains(&place));
                        if !kinds.contains(&fault.kind) {
                            kinds.push(fault.kind);
                        }
                    }
                }
            }
            let Some(column) = rng.choice(open) else {
                break;
            };
            (grid, position) = (grid.play(column), position.play(column).unwrap());
        }
    }
    assert!(kinds.len() == 6 && moves > 1000, "{kinds:?}, {moves} moves");
}

#[test]
fn without_a_budget_lower_levels_err_more_often_and_level_5_never() {
    let mut rng = Rng::with_seed(2);
    let mut memory = [0; 4096];
    for name in ["5x4", "4x4-connect3-misere"] {
        let (board, mut minimax) = (name.parse().unwrap(), Minimax::default());
        let mut errors = [0; 5];
        for seed in 0..300 {
            let grid = Grid::named(name).endgame(10, &mut rng);
            for (number, errors) in (1..).zip(&mut errors) {
                let (level, position) = (Level::new(number).unwrap(), position_of(board, &grid));
                let mut search = Search::new(&mut memory);
                let column = search
                    .using(&())
                    .move_at_level(&position, level, seed)
                    .unwrap();
                *errors += u32::from(-minimax.score(&grid.play(column)) < minimax.score(&grid));
            }
        }
        let [first, _, third, fourth, fifth] = errors;
        assert!(
            first > third && third > fourth && fourth > 0 && fifth == 0,
            "{name}: {errors:?}"
        );
    }
}

#[test]
fn within_a_small_budget_a_higher_level_still_beats_a_lower_one() {
    let mut memory = [0; 4096];
    let mut search = Search::new(&mut memory);
    search.set_budget(Some(2000));
    let mut wins = 0;
    for game in 0..40 {
        let stronger = [Player::First, Player::Second][game % 2];
        let mut position = Position::new(Board::STANDARD);
        while !position.is_over() {
            let level = Level::new(if position.to_move() == stronger { 4 } else { 1 }).unwrap();
            let seed = 100 * game as u64 + u64::from(position.ply());
            let column = search.using(&()).move_at_level(&position, level, seed);
            position = position.play(column.unwrap()).unwrap();
        }
        wins += usize::from(position.winner() == Some(stronger));
    }
    assert!(wins >= 32, "{wins} of 40");
}

#[test]
fn off_the_path_a_proven_move_keeps_the_outcome_and_a_table_proves_all() {
    let strategy = Strategy::new(include_bytes!("../../../strategies/v1-5x4.c4s")).unwrap();
    let bytes = table(strategy.board(), Values::Outcomes, Layout::Full);
    let full = Table::new(&bytes).unwrap();
    let (mut rng, mut minimax, mut memory) = (Rng::with_seed(3), Minimax::default(), [0; 4096]);
    // The positions that are not proven by the strategy alone, and with 300 and 100,000 nodes more.
    let mut unproven = [0; 3];
    for _ in 0..1000 {
        let grid = Grid::named("5x4").endgame(rng.usize(12..20), &mut rng);
        let position = position_of(strategy.board(), &grid);
        let alone = strategy.choose_move(&position, &mut memory).unwrap();
        let [little, much] = [300, 100_000].map(|nodes| {
            let decision = strategy
                .choose_move_with(&position, &mut memory, &(), nodes)
                .unwrap();
            assert!(decision.nodes <= alone.nodes + nodes);
            decision
        });
        let with_table = strategy
            .choose_move_with(&position, &mut memory, &full, 0)
            .unwrap();
        assert!(with_table.proven);
        for decision in [little, much, with_table] {
            let kept = -minimax.score(&grid.play(decision.column)).signum();
            assert!(
                !decision.proven || kept == minimax.score(&grid).signum(),
                "{:?}",
                grid.moves()
            );
            assert!(!alone.proven || decision == alone);
        }
        for (count, decision) in unproven.iter_mut().zip([alone, little, much]) {
            *count += usize::from(!decision.proven);
        }
    }
    assert!(
        unproven[0] > unproven[1] && unproven[1] > 0 && unproven[2] == 0,
        "{unproven:?}"
    );

    let (start, other) = (
        Position::new(strategy.board()),
        Table::empty(Board::STANDARD),
    );
    let refusal = strategy.choose_move_with(&start, &mut memory, &other, 0);
    assert_eq!(refusal, Err(PlayError::WrongTable));
}
