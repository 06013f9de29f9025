//! Compares the search with the solved board, on tiny and dirty scratch memory, with any table or
//! none, and after queries that ran out of budget.

#![no_main]

use arbitrary::Arbitrary;
use c4_fuzz::{Pick, Solved, game};
use c4_reader::{Level, Opponent, Position, Search, SearchError, Table};
use libfuzzer_sys::fuzz_target;
use std::time::Duration;

/// Without memory an opening can take millions of nodes, which would starve the fuzzer.
const MOST_NODES: u16 = 20_000;

/// Half the inputs get so many more words: the least with which a search goes by reasons, and a few for
/// aligning them.
const REASON_WORDS: usize = 8200;

#[derive(Arbitrary, Debug)]
struct Input {
    words: u8,
    dirt: u64,
    /// They share one search, so that what one leaves behind can mislead the next.
    queries: [Option<Query>; 4],
}

#[derive(Arbitrary, Debug)]
struct Query {
    pick: Pick,
    without_table: bool,
    kind: Kind,
    budget: u16,
    ply: u8,
    choices: [u8; 20],
}

#[derive(Arbitrary, Debug)]
enum Kind {
    Outcome,
    Score,
    ColumnOutcomes,
    ColumnScores,
    BestMoves,
    BestMove,
    BestLine,
    ChooseMove,
    /// An opponent of so many tenths above level 1, which thinks in two calls.
    Opponent(u8),
}

fuzz_target!(|input: Input| {
    let words = usize::from(input.words);
    let mut memory = vec![input.dirt; words + words % 2 * REASON_WORDS];
    let mut search = Search::new(&mut memory);
    for query in input.queries.iter().flatten() {
        let (solved, sample) = query.pick.get();
        let table = match query.without_table {
            true => Table::empty(solved.board),
            false => Table::new(&sample.bytes).unwrap(),
        };
        let positions = game(solved.board, &query.choices);
        let position = &positions[usize::from(query.ply) % positions.len()];
        let budget = u64::from(query.budget % MOST_NODES);
        search.set_budget(Some(budget));
        match ask(&mut search, &table, solved, position, &query.kind) {
            Ok(()) => assert!(search.nodes() <= budget),
            Err(error) => assert_eq!((error, search.nodes()), (SearchError::OutOfBudget, budget)),
        }
    }
});

fn ask(
    search: &mut Search,
    table: &Table<&[u8]>,
    solved: &Solved,
    position: &Position,
    kind: &Kind,
) -> Result<(), SearchError> {
    let (score, columns) = (solved.score(position), solved.columns(position));
    let is_best = |column: u8| columns[usize::from(column)] == Some(score);
    match kind {
        Kind::Outcome => assert_eq!(search.outcome(table, position)? as i8, score.signum()),
        Kind::Score => assert_eq!(search.score(table, position)?.get(), score),
        Kind::ColumnOutcomes => {
            let found = search.column_outcomes(table, position)?;
            let found = found.iter().map(|outcome| outcome.map(|o| o as i8));
            assert!(found.eq(columns.iter().map(|score| score.map(i8::signum))));
        }
        Kind::ColumnScores => {
            let found = search.column_scores(table, position)?;
            let found = found.iter().map(|score| score.map(|score| score.get()));
            assert_eq!(found.collect::<Vec<_>>(), columns);
        }
        Kind::BestMoves => {
            let best: Vec<_> = (0..solved.board.width()).filter(|&c| is_best(c)).collect();
            assert_eq!(search.best_moves(table, position)?[..], best);
        }
        Kind::BestMove => assert!(is_best(search.best_move(table, position)?)),
        Kind::BestLine => {
            let (mut position, mut score) = (*position, score);
            for column in search.best_line(table, &position)? {
                (position, score) = (position.play(column).unwrap(), -score);
                assert_eq!(solved.score(&position), score);
            }
            assert!(position.is_over());
        }
        Kind::ChooseMove => {
            let choice = search.choose_move(table, position).unwrap();
            assert!(position.play(choice.column).is_ok());
            assert!(!choice.proven || is_best(choice.column));
        }
        &Kind::Opponent(tenths) => {
            let level = Level::from_tenths(10 + tenths % 41).unwrap();
            let (mut opponent, mut playouts) = (Opponent::new(level, tenths.into()), [0; 100]);
            for _ in 0..2 {
                let analysis = opponent.analysis(position);
                let query = search.using(table);
                (query.analyse(analysis, Duration::MAX, &Duration::default, &mut playouts))
                    .unwrap();
                for (bounds, score) in analysis.columns().zip(&columns) {
                    let range = bounds.map(|bounds| bounds.low().get()..=bounds.high().get());
                    assert!(score.is_none_or(|score| range.unwrap().contains(&score)));
                }
            }
            let choice = opponent.play(position).unwrap();
            assert!(position.play(choice.column).is_ok());
            assert!(!choice.proven || level != Level::PERFECT || is_best(choice.column));
        }
    }
    Ok(())
}
