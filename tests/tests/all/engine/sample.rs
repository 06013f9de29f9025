//! Samples: distinct, reachable, uniform, and the same however they are drawn.

use crate::engine::{Shelf, board, grid_after, position_after};
use c4_engine::{
    Board, Error, Game, Outcome, Player, Position, Tablebase, Values,
    batch::Batch,
    sample::{Method, Options, Sampler},
};
use std::{collections::HashSet, num::NonZeroUsize, ops::RangeInclusive};

fn options(method: Method, plies: RangeInclusive<u8>, seed: u64) -> Options {
    let mut options = Options::default();
    options.method = method;
    options.plies = Some(plies);
    options.seed = seed;
    options
}

fn draw(board: Board, options: &Options, count: usize) -> Result<Vec<Game>, Error> {
    Sampler::new(board, options)?.draw(count, &mut Batch::new(Tablebase::new(board)))
}

#[test]
fn a_uniform_sample_can_hold_each_unfinished_position_once_and_no_more() {
    for board in ["4x4", "5x3", "2x7", "7x1"].map(board) {
        let mut left = HashSet::new();
        grid_after(board, &[]).for_each_reachable(|grid| {
            if !grid.is_over() {
                left.insert(position_after(board, grid.moves()));
            }
        });
        let total = left.len();
        let options = options(Method::Uniform, 0..=board.cells(), 1);
        for game in draw(board, &options, total).unwrap() {
            assert!(
                left.remove(&position_after(board, game.columns())),
                "{game:?}"
            );
        }
        let more = draw(board, &options, total + 1);
        assert!(matches!(more, Err(Error::TooFew { most }) if most == total as u64));
    }
}

#[test]
fn over_many_seeds_each_position_of_a_ply_comes_first_as_often() {
    let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
    let mut counts = [[0.0f64; 7]; 7];
    for seed in 0..4900 {
        let mut sampler = Sampler::new(Board::STANDARD, &options(Method::Uniform, 2..=2, seed));
        let game = sampler.as_mut().unwrap().draw(1, &mut batch).unwrap()[0];
        counts[usize::from(game.columns()[0])][usize::from(game.columns()[1])] += 1.0;
    }
    let deviations = counts
        .as_flattened()
        .iter()
        .map(|n| (n - 100.0).powi(2) / 100.0);
    // With 48 degrees of freedom, chance exceeds this once in 1,000.
    assert!(deviations.sum::<f64>() < 84.0, "{counts:?}");
}

/// Unfinished 7x6 positions that the first player wins, draws and loses, by ply: the census of
/// M. Böck (arXiv 2507.05267), less the games that have ended, which on these plies the second won.
const CENSUS: [(u8, [f64; 3]); 3] = [
    (12, [8_191_645.0, 541_825.0, 3_502_631.0 - 573_323.0]),
    (
        24,
        [
            34_623_818_387.0,
            845_872_717.0,
            25_361_122_355.0 - 14_654_767_176.0,
        ],
    ),
    (
        34,
        [
            180_530_409_295.0,
            11_668_229_290.0,
            241_273_091_751.0 - 195_427_938_799.0,
        ],
    ),
];

#[test]
fn uniform_samples_have_the_shares_of_the_published_census() {
    let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
    for (ply, census) in CENSUS {
        let count = 20_000;
        let games = draw(
            Board::STANDARD,
            &options(Method::Uniform, ply..=ply, 3),
            count,
        )
        .unwrap();
        let positions: Vec<Position> = games.iter().map(Game::position).collect();
        assert!(
            positions
                .iter()
                .all(|position| position.to_move() == Player::First)
        );
        let values = batch.values(&positions, Values::Outcomes).unwrap();
        let outcomes = [Outcome::Win, Outcome::Draw, Outcome::Loss];
        for (outcome, published) in outcomes.into_iter().zip(census) {
            let share = published / census.iter().sum::<f64>();
            let found = values
                .iter()
                .filter(|v| v.outcome() == Some(outcome))
                .count() as f64;
            let deviation = (count as f64 * share * (1.0 - share)).sqrt();
            let errors = (found - count as f64 * share) / deviation;
            println!(
                "ply {ply}, {outcome}: {:.4} against {share:.4}",
                found / count as f64
            );
            assert!(
                errors.abs() < 3.5,
                "ply {ply}, {outcome}: {errors} standard errors"
            );
        }
    }
}

#[test]
fn the_rows_depend_on_neither_threads_nor_tables_nor_the_size_of_draws() {
    let board = board("5x4");
    let shelf = Shelf::new();
    let exact = shelf.exact(board);
    for (method, count) in [(Method::Uniform, 30_000), (Method::Play, 600)] {
        let mut options = options(method, 9..=14, 7);
        let expected = draw(board, &options, count).unwrap();
        let distinct: HashSet<_> = expected.iter().map(Game::position).collect();
        assert_eq!(distinct.len(), count);
        assert!(
            distinct
                .iter()
                .all(|p| (9..=14).contains(&p.ply()) && !p.is_over())
        );
        for (threads, at_a_time) in [(1, count), (5, 3)] {
            options.threads = NonZeroUsize::new(threads).unwrap();
            let mut means = c4_engine::Options::default();
            means.threads = options.threads;
            let mut batch = Batch::with_options(exact.clone(), &means);
            let mut sampler = Sampler::new(board, &options).unwrap();
            for expected in expected.chunks(at_a_time) {
                assert_eq!(sampler.draw(at_a_time, &mut batch).unwrap(), expected);
            }
        }
        options.seed += 1;
        assert_ne!(draw(board, &options, 10).unwrap(), expected[..10]);
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    for method in [Method::Uniform, Method::Play] {
        let drawn = |plies, count| draw(Board::STANDARD, &options(method, plies, 0), count);
        assert!(matches!(
            drawn(0..=43, 1),
            Err(Error::NoSuchPly { ply: 43, .. })
        ));
        assert!(matches!(drawn(42..=42, 1), Err(Error::TooFew { most: 0 })));
        assert!(matches!(drawn(0..=2, 58), Err(Error::TooFew { most: 57 })));
        assert!(matches!(
            drawn(3..=3, 239),
            Err(Error::TooFew { most: ..=238 })
        ));
    }
    let large = Sampler::new(board("8x8"), &Options::default());
    assert!(matches!(large, Err(Error::TooLarge(_))));
    let tower = draw(board("1x63"), &options(Method::Uniform, 40..=40, 0), 1);
    assert!(matches!(tower, Err(Error::TooRare { ply: 40 })));
}
