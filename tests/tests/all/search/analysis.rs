//! Analyses that stop anywhere: what they call proven is true.

use crate::search::wide::position_of;
use c4_reader::{
    Analysis, AnyBoard, AnyPosition, AnySearch, Bounds, Goal, Outcome, SearchError, Table, Values,
};
use c4_tests::{
    minimax::{Grid, Minimax},
    tables::under_all_rules,
};
use fastrand::Rng;
use std::{cell::Cell, time::Duration};

const GOALS: [Goal; 4] = [Goal::Value, Goal::BestMove, Goal::BestMoves, Goal::Columns];
const OPENING: &[u8] = include_bytes!("../../../../engine/opening-7x6.c4t");

/// Checks all that an analysis claims against the true `scores` of the columns.
pub fn check(analysis: &Analysis, scores: &[Option<i8>], (goal, values): (Goal, Values)) {
    let holds = |bounds: Bounds, score| (bounds.low().get()..=bounds.high().get()).contains(&score);
    let asked = |score: i8| {
        if values == Values::Scores {
            score
        } else {
            score.signum()
        }
    };
    let is_settled = |bounds: Bounds| asked(bounds.low().get()) == asked(bounds.high().get());
    let best = scores.iter().flatten().copied().max().unwrap();
    let is_proven = analysis.is_proven();
    assert!(holds(analysis.bounds(), best), "{analysis:?}");
    assert!(!is_proven || goal == Goal::BestMove || is_settled(analysis.bounds()));
    for (column, &score) in (0..).zip(scores) {
        assert_eq!(analysis.column(column).is_some(), score.is_some());
        let (Some(bounds), Some(score)) = (analysis.column(column), score) else {
            continue;
        };
        let is_best = asked(score) == asked(best);
        assert!(holds(bounds, score), "{analysis:?}");
        assert!(is_best || !analysis.is_best(column), "{analysis:?}");
        if is_proven && matches!(goal, Goal::BestMoves | Goal::Columns) {
            assert_eq!(analysis.is_best(column), is_best);
            assert!(goal != Goal::Columns || is_settled(bounds));
        }
    }
    let choice = analysis.choice().unwrap();
    assert!(!choice.proven || analysis.is_best(choice.column));
    assert!(choice.proven || !is_proven || goal == Goal::Value);
    // No move is proven to be better than the choice.
    let own = analysis.column(choice.column).unwrap();
    let mut others = (0..scores.len() as u8).filter_map(|column| analysis.column(column));
    assert!(others.all(|other| asked(other.low().get()) <= asked(own.high().get())));
}

#[test]
fn what_is_proven_is_true_after_every_step() {
    let (mut rng, mut memory, mut playouts) = (Rng::with_seed(3), [0; 1000], [0; 600]);
    let (mut search, mut unproven) = (AnySearch::new(&mut memory), 0);
    for name in [
        under_all_rules("5x4", &[3, 4]),
        under_all_rules("9x7", &[4]),
        vec!["7x6".into(), "8x8".into()],
    ]
    .concat()
    {
        let (board, mut minimax) = (name.parse::<AnyBoard>().unwrap(), Minimax::default());
        // Under some rules, hardly any game gets nearer to a full board.
        let frees = if name == "7x6" {
            [1, 2, 3, 12]
        } else {
            [11; 4]
        };
        for free in frees {
            let grid = Grid::named(&name).endgame(free, &mut rng);
            let position = position_of(board, &grid);
            let mut score = |column| -minimax.score(&grid.play(column));
            let is_open = |column: &u8| grid.open_columns().contains(column);
            let scores = Vec::from_iter((0..board.width()).map(|c| is_open(&c).then(|| score(c))));
            search.set_budget(None);
            let best_move = search.using(&()).best_move(&position).unwrap();
            for (goal, values) in GOALS
                .into_iter()
                .flat_map(|g| [(g, Values::Scores), (g, Values::Outcomes)])
            {
                let mut analysis = Analysis::new(position, goal, values);
                search.clear();
                for budget in 0.. {
                    analysis.play_out(&mut playouts, |played| played < 30);
                    check(&analysis, &scores, (goal, values));
                    if analysis.is_proven() {
                        break;
                    }
                    unproven += 1;
                    search.set_budget(Some(budget * budget));
                    search.using(&()).prove(&mut analysis).unwrap();
                    assert!(search.nodes() <= budget * budget);
                }
                let mut exact = Analysis::new(position, goal, values);
                search.set_budget(None);
                search.using(&()).prove(&mut exact).unwrap();
                assert!(exact.is_proven());
                check(&exact, &scores, (goal, values));
                if values == Values::Scores && goal != Goal::Value {
                    assert_eq!(analysis.choice().unwrap().column, best_move);
                }
            }
        }
    }
    assert!(
        unproven > 500,
        "the rules alone settled nearly all: {unproven}"
    );
}

/// Random 7x6 openings in which some moves give away the outcome, with the outcome of each.
pub fn decisive_openings(count: usize) -> Vec<(AnyPosition, Vec<Option<Outcome>>)> {
    let (table, mut rng, mut found) = (Table::new(OPENING).unwrap(), Rng::with_seed(5), Vec::new());
    while found.len() < count {
        let grid = Grid::new(7, 6).endgame(rng.usize(34..=38), &mut rng);
        let position = position_of(AnyBoard::STANDARD, &grid);
        let outcomes = table.probe_moves(&position.fit().unwrap()).unwrap();
        if outcomes.iter().flatten().min() != outcomes.iter().flatten().max() {
            found.push((position, outcomes.to_vec()));
        }
    }
    found
}

#[test]
fn playouts_go_on_where_they_stopped_unless_their_memory_was_used() {
    let position = AnyPosition::from_moves("9x7-cylinder".parse().unwrap(), "556").unwrap();
    let start = Analysis::new(position, Goal::BestMove, Values::Scores);
    let (mut memory, mut rng) = (vec![u64::MAX; 1 << 12], Rng::with_seed(7));
    let after = |calls: &[u32], memory: &mut [u64], between: &mut dyn FnMut(&mut [u64])| {
        let mut analysis = start.clone();
        for &playouts in calls {
            between(memory);
            analysis.play_out(memory, |played| played < playouts);
        }
        position.play(analysis.choice().unwrap().column).unwrap();
        format!("{analysis:?}")
    };
    let at_once = after(&[600], &mut memory, &mut |_| {});
    assert_eq!(after(&[6; 100], &mut memory, &mut |_| {}), at_once);
    assert_ne!(after(&[6], &mut memory, &mut |_| {}), at_once);
    let mut another = |memory: &mut [u64]| {
        let mut mirrored = Analysis::new(position.mirrored(), Goal::BestMove, Values::Scores);
        mirrored.play_out(memory, |played| played < 50);
    };
    assert_eq!(after(&[50, 600], &mut memory, &mut another), at_once);
    // Not even a tree that is spoilt behind its first words makes a move illegal.
    after(&[50; 20], &mut memory, &mut |memory| {
        memory[2..].fill_with(|| rng.u64(..) & 0x0200_3f07_0000_003f);
    });
}

#[test]
fn tables_prove_without_a_search_and_are_followed_past_their_last_ply() {
    let (table, mut memory) = (Table::new(OPENING).unwrap(), vec![0; 1 << 16]);
    let mut search = AnySearch::new(&mut memory);
    for (moves, needs_search) in [("4453", false), ("2267445153374", true)] {
        let position = AnyPosition::from_moves(AnyBoard::STANDARD, moves).unwrap();
        let mut analysis = Analysis::new(position, Goal::BestMove, Values::Scores);
        search.using(&table).prove(&mut analysis).unwrap();
        assert_eq!(search.nodes() > 0, needs_search);
        let choice = analysis.choice().unwrap();
        assert_eq!(
            (Ok(choice.column), choice.proven),
            (search.best_move(&table, &position), true)
        );
    }
}

/// The clock here moves a millisecond each time that it is read.
#[test]
fn an_analysis_ends_when_its_clock_or_its_watcher_says() {
    let position = AnyPosition::from_moves("8x8".parse().unwrap(), "445").unwrap();
    let (mut memory, mut playouts) = (vec![0; 1 << 14], vec![0; 1 << 14]);
    let mut search = AnySearch::new(&mut memory);
    let now = Cell::new(0);
    let elapsed = || Duration::from_millis(now.replace(now.get() + 1));
    let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
    let time = Duration::from_millis(500);
    search
        .using(&())
        .analyse(&mut analysis, time, &elapsed, &mut playouts)
        .unwrap();
    assert!((499..=501).contains(&now.get()) && !analysis.is_proven());
    // Only a stone beside the two in the bottom row holds.
    for column in 0..8 {
        let outcome = analysis.column(column).unwrap().outcome();
        assert_eq!(
            outcome,
            (![2, 5].contains(&column)).then_some(Outcome::Loss)
        );
    }
    assert!([2, 5].contains(&analysis.choice().unwrap().column));

    let mut stop = |_| false;
    let query = search.using(&()).watched(&mut stop);
    let stopped = query.analyse(&mut analysis, Duration::MAX, &elapsed, &mut playouts);
    assert_eq!(stopped, Err(SearchError::Stopped));
    assert_eq!(
        search.using(&()).until(&|| true).score(&position),
        Err(SearchError::OutOfTime)
    );
}
