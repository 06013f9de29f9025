//! Puzzles and decisive samples, against the plain minimax and one that looks only so deep.

use crate::engine::{Shelf, board, grid_after};
use c4_engine::{
    Error, Solver, Tablebase,
    batch::Batch,
    puzzle::{Difficulty, Puzzles},
    sample::{Method, Options, Sampler, Split},
};
use c4_tests::minimax::{Grid, Minimax};
use std::collections::{HashMap, HashSet};

/// The outcome for the side to move as far as `depth` plies show it; 0 if they do not.
fn seen(grid: &Grid, depth: u8, known: &mut HashMap<(Vec<Option<bool>>, u8), i8>) -> i8 {
    if grid.is_won() || depth == 0 {
        return -i8::from(grid.is_won());
    }
    let cells = Vec::from_iter((0..20).map(|cell| grid.cell(cell / 4, cell % 4)));
    if let Some(&outcome) = known.get(&(cells.clone(), depth)) {
        return outcome;
    }
    let moves = grid.open_columns().into_iter();
    let outcome = moves
        .map(|column| -seen(&grid.play(column), depth - 1, known))
        .max()
        .unwrap_or(0);
    known.insert((cells, depth), outcome);
    outcome
}

fn is_quiet(grid: &Grid) -> bool {
    let can_win = |grid: &Grid| {
        grid.open_columns()
            .iter()
            .any(|&column| grid.play(column).is_won())
    };
    !can_win(grid) && !can_win(&grid.pass())
}

fn outcomes(grid: &Grid, minimax: &mut Minimax) -> Vec<(u8, i8)> {
    let columns = grid.open_columns().into_iter();
    Vec::from_iter(columns.map(|column| (column, -minimax.score(&grid.play(column)).signum())))
}

#[test]
fn a_puzzle_has_one_good_move_which_a_plain_search_finds_at_its_depth() {
    let (shelf, board) = (Shelf::new(), board("5x4"));
    let (mut solver, mut searcher) = (
        Solver::on(shelf.exact(board)),
        Solver::on(Tablebase::new(board)),
    );
    let (mut minimax, mut known, mut positions) =
        (Minimax::default(), HashMap::new(), HashSet::new());
    for (number, depths) in (1..).zip([1..=3, 4..=6, 7..=10, 11..=15]) {
        let mut puzzles = Puzzles::new(5, Difficulty::new(number));
        let mut same = puzzles.clone();
        for _ in 0..8 {
            let puzzle = puzzles.next(&mut solver).unwrap();
            assert_eq!(same.next(&mut searcher).unwrap().solution, puzzle.solution);
            assert!(positions.insert(puzzle.game.position()));
            let grid = grid_after(board, puzzle.game.columns());
            assert!(is_quiet(&grid) && puzzle.score.get() == minimax.score(&grid));
            let mut good = outcomes(&grid, &mut minimax);
            good.retain(|&(_, outcome)| outcome == puzzle.score.outcome() as i8);
            assert_eq!(good, [(puzzle.solution[0], puzzle.score.get().signum())]);
            assert!(puzzle.score.get() >= 0 && grid.open_columns().len() > 1);

            let is_sure = |&depth: &u8| {
                let mut value = |column| -seen(&grid.play(column), depth - 1, &mut known);
                let (best, mut columns) = (value(good[0].0), grid.open_columns().into_iter());
                columns.all(|column| column == good[0].0 || value(column) < best)
            };
            assert!(
                depths.contains(&(1..).find(is_sure).unwrap()),
                "{:?}",
                grid.moves()
            );
        }
    }
}

#[test]
fn a_board_without_puzzles_says_so() {
    for name in ["1x1", "3x3"] {
        let mut solver = Solver::on(Tablebase::new(board(name)));
        assert!(matches!(
            Puzzles::new(0, None).next(&mut solver),
            Err(Error::NoPuzzle(_))
        ));
    }
}

#[test]
fn a_decisive_sample_is_the_decisive_part_of_a_plain_one() {
    let (shelf, board, mut minimax) = (Shelf::new(), board("5x4"), Minimax::default());
    let mut batch = Batch::new(shelf.exact(board));
    for method in [Method::Uniform, Method::Play] {
        let mut options = Options::default();
        (options.method, options.plies) = (method, Some(8..=18));
        let mut all = Sampler::new(board, &options)
            .unwrap()
            .draw(1500, &mut batch)
            .unwrap();
        all.retain(|game| {
            let grid = grid_after(board, game.columns());
            let outcomes = outcomes(&grid, &mut minimax);
            is_quiet(&grid) && outcomes.iter().any(|own| own.1 != outcomes[0].1)
        });
        options.decisive = true;
        let mut sampler = Sampler::new(board, &options).unwrap();
        let decisive = [7, all.len() - 7].map(|count| sampler.draw(count, &mut batch).unwrap());
        assert_eq!(decisive.concat(), all);
    }
}

#[test]
fn no_seed_puts_a_position_or_its_mirror_image_in_both_parts() {
    let board = board("7x6");
    let mut batch = Batch::new(Tablebase::new(board));
    let mut draw = |split, seed, count| {
        let mut options = Options::default();
        (options.split, options.seed, options.plies) = (split, seed, Some(5..=5));
        let games = Sampler::new(board, &options)?.draw(count, &mut batch)?;
        Ok::<HashSet<_>, Error>(games.iter().map(|game| game.position()).collect())
    };
    // The test part has 427 of the ply's 4,263 positions, in every release.
    let train = draw(Some(Split::Train), 1, 4263 - 427).unwrap();
    let test = draw(Some(Split::Test), 2, 427).unwrap();
    assert!(
        test.iter()
            .all(|own| !train.contains(own) && !train.contains(&own.mirrored()))
    );
}
