//! The state of a build between two profiles, and the loop that takes it from ply to ply.

use super::{
    Progress, Totals,
    checkpoint::Checkpoint,
    store::{Budget, Store},
    worker::Ply,
};
use crate::{
    Error, Options,
    block::ranked,
    census::{Tally, alternation},
    estimate::work_by_ply,
    geometry::Geometry,
    solve::Stepper,
    table::write::{Writer, Written},
    threads::in_order,
    workspace::Workspace,
};
use c4_reader::format::header::Coding;
use std::{
    collections::HashMap,
    io::{Seek, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

/// The least time between two reports of progress within a ply.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// What stays the same throughout a build.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub budget: &'a Budget,
    /// Absent for a build in memory, whose budget has no limit.
    pub workspace: Option<&'a Workspace>,
}

impl<'a> Setting<'a> {
    fn store(self, ply: u8) -> Store<'a> {
        let path = self.workspace.map(|workspace| workspace.diagrams(ply));
        Store::new(
            self.geometry.canonical_profiles(ply),
            self.budget,
            path.unwrap_or_default(),
        )
    }

    fn table_path(self) -> PathBuf {
        self.workspace.map(Workspace::partial).unwrap_or_default()
    }
}

pub struct Sweep<'a, W> {
    setting: Setting<'a>,
    writer: Writer<'a, W>,
    /// The ply in progress, and how many of its profiles are done.
    pub ply: u8,
    done: usize,
    solved: Store<'a>,
    children: Store<'a>,
    totals: Totals,
    /// The ply of the last checkpoint, whose files must stay.
    saved_ply: Option<u8>,
}

impl<'a, W: Write + Seek> Sweep<'a, W> {
    pub fn new(setting: Setting<'a>, out: W) -> Result<Self, Error> {
        let writer =
            Writer::new(out, setting.geometry).map_err(Error::at(&setting.table_path()))?;
        let ply = setting.geometry.board.cells();
        let (solved, children) = (setting.store(ply), setting.store(ply + 1));
        Ok(Self {
            setting,
            writer,
            ply,
            done: 0,
            solved,
            children,
            totals: Totals::default(),
            saved_ply: None,
        })
    }

    pub fn resume(setting: Setting<'a>, out: W, checkpoint: Checkpoint) -> Result<Self, Error> {
        let Checkpoint {
            ply,
            done,
            written,
            totals,
            ..
        } = checkpoint;
        let writer = Writer::resume(out, setting.geometry, written)
            .map_err(Error::at(&setting.table_path()))?;
        let (solved, children) = (setting.store(ply), setting.store(ply + 1));
        children.restore(&checkpoint.children)?;
        solved.restore(&checkpoint.solved)?;
        let sweep = Self {
            setting,
            writer,
            ply,
            done,
            solved,
            children,
            totals,
            saved_ply: Some(ply),
        };
        sweep.remove_unused_files();
        sweep.expect_uses();
        Ok(sweep)
    }

    fn expect_uses(&self) {
        for &parent in &self.solved.profiles[self.done..] {
            for (_, child) in self.setting.geometry.children(parent) {
                self.children
                    .expect_use(self.setting.geometry.canonical(child));
            }
        }
    }

    fn remove_unused_files(&self) {
        let in_use = |at: u8, ply: u8| at == ply || at == ply + 1;
        if let Some(workspace) = self.setting.workspace {
            workspace.remove_diagrams(|at| {
                in_use(at, self.ply) || self.saved_ply.is_some_and(|ply| in_use(at, ply))
            });
        }
    }

    fn save(
        &mut self,
        workspace: &Workspace,
        sync: impl Fn(&mut W) -> std::io::Result<()>,
    ) -> Result<(), Error> {
        let (solved, children) = (self.solved.save()?, self.children.save()?);
        sync(&mut self.writer.out).map_err(Error::at(&workspace.partial()))?;
        let (written, totals) = (self.writer.written.clone(), self.totals.clone());
        let checkpoint = Checkpoint {
            ply: self.ply,
            done: self.done,
            written,
            solved,
            children,
            totals,
        };
        checkpoint.save(workspace, self.setting.options, self.setting.geometry)?;
        self.saved_ply = Some(self.ply);
        self.remove_unused_files();
        Ok(())
    }

    /// Solves all that is left and finishes the table. `sync` makes the output durable.
    pub fn run(
        mut self,
        sync: impl Fn(&mut W) -> std::io::Result<()>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(W, Written, Totals), Error> {
        let Setting {
            options,
            geometry,
            workspace,
            ..
        } = self.setting;
        let (board, path, work) = (
            options.board,
            self.setting.table_path(),
            work_by_ply(options),
        );
        let stepper = |_| Stepper::new(geometry, options.values, !options.portable);
        let mut steppers: Vec<_> = (0..options.threads.get()).map(stepper).collect();
        let reached = if options.census {
            alternation::all(geometry, &mut steppers, |ply| {
                progress(Progress::Preparing { ply })
            })
        } else {
            HashMap::new()
        };
        let with_tally = |stepper| (stepper, Tally::new(!options.portable));
        let mut workers: Vec<_> = steppers.into_iter().map(with_tally).collect();
        let mut saved_at = Instant::now();
        loop {
            let (ply, count) = (self.ply, self.solved.profiles.len());
            let (later, own) = (
                work[usize::from(ply) + 1..].iter().sum::<f64>(),
                work[usize::from(ply)],
            );
            let mut report = |done: usize| {
                progress(Progress::Working {
                    ply,
                    done: (later + own * done as f64 / count as f64).min(1.0),
                });
                Instant::now()
            };
            let mut reported_at = report(self.done);
            let is_due =
                move || workspace.filter(|_| saved_at.elapsed() >= options.checkpoint_every);
            let shared = Ply {
                options,
                geometry,
                ply,
                children: &self.children,
                solved: &self.solved,
                reached: &reached,
            };
            let solve = |(stepper, tally): &mut _, profile| shared.solve(stepper, tally, profile);
            in_order(
                &mut workers,
                &self.solved.profiles[self.done..],
                solve,
                |solved| {
                    if let Some((block, nodes)) = solved.block {
                        self.writer.block(&block, nodes).map_err(Error::at(&path))?;
                    }
                    self.totals.nodes += solved.nodes;
                    let sums = self.totals.unfinished.entry(ply).or_default();
                    sums.iter_mut()
                        .zip(solved.unfinished)
                        .for_each(|(sum, count)| *sum += count);
                    self.done += 1;
                    if reported_at.elapsed() >= REPORT_EVERY {
                        reported_at = report(self.done);
                    }
                    Ok(is_due().is_none())
                },
            )?;
            if self.done == count {
                if options.layout.stores(board, ply) {
                    let coding = if ranked::suits(board, ply) {
                        Coding::Ranked
                    } else {
                        Coding::Diagram
                    };
                    self.writer
                        .end_ply(ply, options.values, coding)
                        .map_err(Error::at(&path))?;
                }
                if ply == 0 {
                    let (out, written) = self.writer.finish().map_err(Error::at(&path))?;
                    return Ok((out, written, self.totals));
                }
                (self.ply, self.done) = (ply - 1, 0);
                self.children = std::mem::replace(&mut self.solved, self.setting.store(self.ply));
                self.remove_unused_files();
                self.expect_uses();
            }
            if let Some(workspace) = is_due() {
                let began = Instant::now();
                self.save(workspace, &sync)?;
                self.totals.checkpoint_time += began.elapsed();
                saved_at = Instant::now();
            }
        }
    }
}
