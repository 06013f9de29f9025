//! Draws positions straight into the cells of an array, so that no list of them is held.

use crate::{cells, signals};
use c4_engine::{
    Error,
    batch::Batch,
    sample::{Method, Options, Sampler},
};

/// The positions that are drawn between two looks for a signal. Uniform ones can be rare, and so
/// slow, while games are played fastest many at a time.
const UNIFORM_RUN: usize = 64;
const PLAYED_RUN: usize = 1 << 16;

/// The cells of `count` positions, one position after the other. If they are `with_games`, also as many
/// numbers again for each: the columns of its game, and then -1.
pub fn draw(
    batch: &mut Batch,
    count: usize,
    options: &Options,
    with_games: bool,
) -> Result<[Vec<i8>; 2], Error> {
    let board = batch.tablebase().board();
    let mut sampler = Sampler::new(board, options)?;
    let most = sampler.most();
    if count as u64 > most {
        return Err(Error::TooFew { most });
    }
    let len = count.saturating_mul(board.cells().into());
    let (mut boards, mut games) = (Vec::new(), Vec::new());
    let refused = |_| Error::Memory(len as u64);
    boards.try_reserve_exact(len).map_err(refused)?;
    games
        .try_reserve_exact(len * usize::from(with_games))
        .map_err(refused)?;

    let run = match options.method {
        Method::Play => PLAYED_RUN,
        _ => UNIFORM_RUN,
    };
    let mut goes_on = signals::watcher();
    for drawn in (0..count).step_by(run) {
        for game in sampler.draw(run.min(count - drawn), batch)? {
            boards.extend(cells::of_position(game.position().into()));
            if with_games {
                games.extend(game.columns().iter().map(|&column| column as i8));
                games.resize(boards.len(), -1);
            }
        }
        if !goes_on(0) {
            return Err(Error::Stopped);
        }
    }
    Ok([boards, games])
}
