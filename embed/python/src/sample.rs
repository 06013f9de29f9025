//! Draws positions straight into the cells of an array, so that no list of them is held.

use crate::{cells, errors::from_engine, signals};
use c4_engine::{
    Error,
    batch::Batch,
    sample::{Method, Options, Sampler, Split},
};
use pyo3::prelude::*;
use std::num::NonZeroUsize;

/// The positions that are drawn between two looks for a signal. Uniform ones can be rare, and so
/// slow, while games are played fastest many at a time.
const UNIFORM_RUN: usize = 64;
const PLAYED_RUN: usize = 1 << 16;

/// The keys of the dictionary of settings.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    plies: Option<(u8, u8)>,
    from_play: bool,
    seed: u64,
    decisive: bool,
    /// Whether the part is the test one, if there is a split.
    is_test: Option<bool>,
    with_games: bool,
}

/// The cells of `count` positions, one position after the other. If they are `with_games`, also as many
/// numbers again for each: the columns of its game, and then -1.
pub fn draw(
    batch: &mut Batch,
    count: usize,
    settings: &Settings,
    threads: NonZeroUsize,
) -> PyResult<[Vec<i8>; 2]> {
    let (mut options, mut run) = (Options::default(), UNIFORM_RUN);
    options.plies = settings.plies.map(|(first, last)| first..=last);
    options.seed = settings.seed;
    options.decisive = settings.decisive;
    options.split = (settings.is_test).map(|is| if is { Split::Test } else { Split::Train });
    options.threads = threads;
    if settings.from_play {
        (options.method, run) = (Method::Play, PLAYED_RUN);
    }
    let board = batch.tablebase().board();
    let mut sampler = Sampler::new(board, &options).map_err(from_engine)?;
    let most = sampler.most();
    if count as u64 > most {
        return Err(from_engine(Error::TooFew { most }));
    }
    let len = count.saturating_mul(board.cells().into());
    let (mut boards, mut games) = (Vec::new(), Vec::new());
    (boards.try_reserve_exact(len))
        .and_then(|()| games.try_reserve_exact(len * usize::from(settings.with_games)))
        .map_err(|_| from_engine(Error::Memory(len as u64)))?;

    for done in (0..count).step_by(run) {
        let drawn = sampler.draw(run.min(count - done), batch);
        for game in drawn.map_err(from_engine)? {
            boards.extend(cells::of_position(game.position()));
            if settings.with_games {
                games.extend(game.columns().iter().map(|&column| column as i8));
                games.resize(boards.len(), -1);
            }
        }
        signals::check()?;
    }
    Ok([boards, games])
}
