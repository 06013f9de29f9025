//! One profile's way from its children to its block, and the threads that share out a ply.

use super::store::Store;
use crate::{
    Error, Options,
    block::{self, ranked, sealed},
    geometry::{Geometry, Profile},
    solve::{Stepper, prune},
};
use std::{
    collections::BTreeMap,
    convert::Infallible,
    sync::{
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

/// The profiles that a thread takes at a time, so that the writing thread is seldom woken.
const BATCH: usize = 8;

/// What came of one profile.
pub struct Solved {
    /// The sealed block and its nodes, if the ply is stored.
    pub block: Option<(Vec<u8>, u64)>,
    /// The nodes of the unpruned diagram.
    pub nodes: u64,
}

/// What the threads share while they solve a ply.
pub struct Ply<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub ply: u8,
    pub children: &'a Store<'a>,
    pub solved: &'a Store<'a>,
}

impl Ply<'_> {
    fn solve(&self, stepper: &mut Stepper, profile: Profile) -> Result<Solved, Error> {
        let (geometry, board, scale) =
            (self.geometry, self.geometry.board, stepper.scale(self.ply));
        let wins = stepper.wins(profile);
        let regrets = stepper.solve(profile, &wins, |child| self.children.fetch(child))?;
        let block = self.options.layout.stores(board, self.ply).then(|| {
            if ranked::suits(board, self.ply) {
                let Ok(block) = ranked::encode(board, profile, |position| {
                    let mover = geometry.variables(position.stones(position.to_move()));
                    Ok::<_, Infallible>(scale.value(regrets.evaluate(mover)))
                });
                return (block, 0);
            }
            let mut pruned = prune(&regrets, &wins, &mut stepper.draft);
            pruned.shrink(&mut stepper.draft.interner);
            block::diagram::encode(&pruned, &geometry.order, scale)
        });
        let nodes = regrets.size() as u64;
        self.solved
            .put(profile, stepper.hand_up(regrets, self.ply))?;
        Ok(Solved {
            block: block.map(|(bytes, nodes)| (sealed(bytes), nodes)),
            nodes,
        })
    }

    /// Solves the profiles from number `first` on, and hands the results to `commit` in order, on
    /// the calling thread. Once `commit` returns false no further profile is begun; all that were
    /// begun are still committed.
    pub fn run(
        &self,
        steppers: &mut [Stepper],
        first: usize,
        mut commit: impl FnMut(Solved) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let batches: Vec<_> = self.solved.profiles[first..].chunks(BATCH).collect();
        let (next, stop) = (AtomicUsize::new(0), AtomicBool::new(false));
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(64);
            for stepper in steppers.iter_mut().take(batches.len()) {
                let (sender, batches, next, stop) = (sender.clone(), &batches, &next, &stop);
                scope.spawn(move || {
                    while !stop.load(Relaxed) {
                        let number = next.fetch_add(1, Relaxed);
                        let Some(batch) = batches.get(number) else {
                            break;
                        };
                        let solved = batch.iter().map(|&profile| self.solve(stepper, profile));
                        if sender
                            .send((number, solved.collect::<Result<Vec<_>, _>>()))
                            .is_err()
                        {
                            break;
                        }
                    }
                });
            }
            drop(sender);
            let (mut early, mut due) = (BTreeMap::new(), 0);
            for (number, batch) in receiver {
                early.insert(number, batch?);
                while let Some(batch) = early.remove(&due) {
                    due += 1;
                    for solved in batch {
                        stop.fetch_or(!commit(solved)?, Relaxed);
                    }
                }
            }
            Ok(())
        })
    }
}
