//! The network's search: its moves are good, its chances come true, and it proves nothing that is false.

use crate::search::{
    analysis::{check, decisive_openings},
    wide::position_of,
};
use c4_reader::{
    Analysis, AnyBoard, AnyPosition, AnySearch, Estimate, Goal, Level, Network, Opponent, Outcome,
    Values,
};
use c4_tests::minimax::{Grid, Minimax};
use fastrand::Rng;
use std::{cell::Cell, time::Duration};

fn rated(position: AnyPosition, goal: Goal, visits: u32) -> Analysis {
    let mut analysis = Analysis::new(position, goal, Values::Scores);
    analysis.play_out(&mut vec![0; 1 << 14], |made| made < visits);
    analysis
}

fn after(board: &str, moves: &str) -> AnyPosition {
    AnyPosition::from_moves(board.parse().unwrap(), moves).unwrap()
}

#[test]
fn the_network_gives_away_fewer_outcomes_than_playouts_and_lower_levels_more() {
    let (mut memory, mut tree, mut rng) = ([0; 1000], vec![0; 1 << 14], Rng::with_seed(6));
    let mut search = AnySearch::new(&mut memory);
    search.set_budget(Some(10_000));
    let mut errors = [0; 5];
    for (position, outcomes) in decisive_openings(300) {
        let mut think = |network, goal| {
            let mut analysis = Analysis::new(position, goal, Values::Scores);
            let query = search.using(&()).guided_by(network);
            query
                .analyse(&mut analysis, Duration::MAX, &|| Duration::ZERO, &mut tree)
                .unwrap();
            analysis
        };
        let by_playouts = think(None, Goal::BestMove);
        assert_eq!(by_playouts.estimate(), None);
        let by_network = think(Some(Network::BUILT_IN), Goal::Columns);
        let mut at = |level| {
            let mut opponent = Opponent::new(Level::new(level).unwrap(), rng.u64(..));
            *opponent.analysis(&position) = by_network.clone();
            opponent.play(&position).unwrap().column
        };
        let by_order = Analysis::new(position, Goal::BestMove, Values::Scores).choice();
        let columns = [
            by_order.unwrap().column,
            by_playouts.choice().unwrap().column,
            at(5),
            at(3),
            at(1),
        ];
        for (errors, column) in errors.iter_mut().zip(columns) {
            *errors += u32::from(Some(&outcomes[usize::from(column)]) < outcomes.iter().max());
        }
    }
    let [by_order, by_playouts, perfect, middle, weakest] = errors;
    assert!(
        by_playouts < by_order && 2 * perfect < by_playouts,
        "{errors:?}"
    );
    assert!(perfect < middle && middle < weakest, "{errors:?}");
}

#[test]
fn the_chances_of_a_win_come_true_across_their_range() {
    let mut fifths = [(0.0, 0.0, 0.0); 5];
    for (position, outcomes) in decisive_openings(400) {
        let analysis = rated(position, Goal::Columns, 200);
        for (column, outcome) in (0..).zip(outcomes) {
            if let Some(estimate) = analysis.column_estimate(column) {
                let (count, said, won) = &mut fifths[(estimate.win() * 5.0) as usize];
                *count += 1.0;
                *said += estimate.win();
                *won += f32::from(outcome == Some(Outcome::Win));
            }
        }
    }
    for (count, said, won) in fifths {
        assert!(
            count > 50.0 && (said - won).abs() < 0.15 * count,
            "{fifths:?}"
        );
    }
}

#[test]
fn there_is_an_estimate_just_where_the_outcome_is_open() {
    let mut rng = Rng::with_seed(8);
    for name in ["4x4", "8x8", "9x7", "16x7", "4x31", "10x11"] {
        let board = name.parse::<AnyBoard>().unwrap();
        for stones in [0, 1, 6, 9] {
            let grid = Grid::named(name).endgame(usize::from(board.cells()) - stones, &mut rng);
            let position = position_of(board, &grid);
            let (analysis, mirrored) = (
                rated(position, Goal::Columns, 100),
                rated(position.mirrored(), Goal::Columns, 100),
            );
            let is_unsure = |estimate: Estimate| {
                let percent = estimate.percent();
                percent.iter().sum::<u8>() == 100 && !percent.contains(&100)
            };
            for (column, bounds) in (0..).zip(analysis.columns()) {
                let estimate = analysis.column_estimate(column);
                let is_open = bounds.is_some_and(|bounds| bounds.outcome().is_none());
                assert_eq!(
                    estimate.map(is_unsure),
                    is_open.then_some(true),
                    "{analysis:?}"
                );
                if position != position.mirrored() {
                    assert_eq!(
                        estimate,
                        mirrored.column_estimate(board.width() - 1 - column)
                    );
                }
            }
            let is_open = analysis.bounds().outcome().is_none();
            assert_eq!(analysis.estimate().map(is_unsure), is_open.then_some(true));
            assert_eq!(analysis.expected_line().is_some(), is_open);
            if let Some(line) = analysis.expected_line() {
                assert_eq!(line[0], analysis.choice().unwrap().column);
                line.iter()
                    .try_fold(position, |now, &column| now.play(column))
                    .unwrap();
            }
        }
    }
    // A column that has had no visit has none.
    let hasty = rated(after("9x7", "866"), Goal::Columns, 2);
    assert_eq!(
        (0..9)
            .filter_map(|column| hasty.column_estimate(column))
            .count(),
        2
    );
    for name in [
        "9x7-misere",
        "9x7-cylinder",
        "9x7-connect5",
        "17x6",
        "3x9",
        "9x3",
    ] {
        assert_eq!(
            rated(after(name, "11"), Goal::Columns, 100).estimate(),
            None
        );
    }
}

#[test]
fn a_move_that_allows_an_open_three_is_doubted() {
    let analysis = rated(after("8x8", "445"), Goal::Columns, 500);
    assert_eq!(analysis.doubt(analysis.choice().unwrap().column), None);
    assert!(analysis.expected_line().unwrap().len() > 2);
    let doubt = analysis.doubt(7).unwrap();
    assert_eq!((doubt.number(), doubt.column), (4, 7));
    assert!(
        [2, 5].contains(&doubt.better) && doubt.after.percent()[2] > 95,
        "{doubt:?}"
    );
}

/// The clock stands at the start of the time for ratings, so all that gets proven is found from the graph.
#[test]
fn what_the_graph_leads_to_is_true_even_if_its_memory_is_spoilt() {
    let (mut rng, mut memory, mut graph) = (Rng::with_seed(9), [0; 1000], [0; 2000]);
    let (mut search, mut gains) = (AnySearch::new(&mut memory), 0);
    for (round, name) in ["5x4", "7x6", "9x7", "8x8"]
        .repeat(6)
        .into_iter()
        .enumerate()
    {
        let (grid, mut minimax) = (Grid::named(name).endgame(12, &mut rng), Minimax::default());
        let position = position_of(name.parse().unwrap(), &grid);
        let score = |column| {
            grid.open_columns()
                .contains(&column)
                .then(|| -minimax.score(&grid.play(column)))
        };
        let scores = Vec::from_iter((0..position.board().width()).map(score));
        let mut analysis = Analysis::new(position, Goal::Columns, Values::Outcomes);
        let was_proven = analysis.is_proven();
        for _ in 0..4 {
            let now = Cell::new(601);
            let elapsed = || Duration::from_millis(now.replace(now.get() + 1));
            search
                .using(&())
                .analyse(&mut analysis, Duration::from_secs(1), &elapsed, &mut graph)
                .unwrap();
            check(&analysis, &scores, (Goal::Columns, Values::Outcomes));
            // Tags stay, so that the false records are found.
            let stride = usize::from(position.board().width()) + 2;
            for slot in graph[1..].chunks_mut(stride).filter(|_| round % 3 == 0) {
                slot[1..].fill_with(|| rng.u64(..) & !(0x1f_ff00 << 32));
            }
        }
        gains += u32::from(analysis.is_proven() && !was_proven);
    }
    assert!(gains >= 8, "{gains}");
}

#[test]
fn visits_go_on_where_they_stopped_unless_their_memory_was_used() {
    let position = after("9x7", "556");
    let mut memory = vec![u64::MAX; 1 << 14];
    let mut estimates = |calls: &[u32], between: &mut dyn FnMut(&mut [u64])| {
        let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
        for &visits in calls {
            between(&mut memory);
            analysis.play_out(&mut memory, |made| made < visits);
        }
        Vec::from_iter((0..9).map(|column| analysis.column_estimate(column)))
    };
    let at_once = estimates(&[600], &mut |_| {});
    assert_eq!(estimates(&[6; 100], &mut |_| {}), at_once);
    assert_ne!(estimates(&[60], &mut |_| {}), at_once);
    let mut another = |memory: &mut [u64]| {
        Analysis::new(after("8x8", "4"), Goal::Columns, Values::Scores)
            .play_out(memory, |made| made < 50);
    };
    assert_eq!(estimates(&[50, 600, 50], &mut another), at_once);
}
