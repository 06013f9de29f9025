//! One run of a build: its state between two profiles, and the loop that takes it from ply to ply.
//!
//! Profiles are committed in index order, so that state is a ply, a count of profiles, the table so
//! far and two stores of diagrams. A checkpoint holds just that.

use super::{
    Progress, Totals,
    record::{self, Checkpoint, Finished, Setback},
    store::{Allowance, Store},
    worker::{PlyInputs, Worker},
};
use crate::{
    Error, Options,
    block::ranked,
    census::{Reached, Tally},
    estimate::work_by_ply,
    geometry::Geometry,
    solve::Stepper,
    table::write::Writer,
    threads::in_order,
    workspace::Workspace,
};
use c4_reader::format::header::Coding;
use std::{
    io::{self, Cursor, Seek, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

/// The least time between two reports of progress within a ply.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Where a table is written.
pub trait Output: Write + Seek {
    /// Makes all that has been written durable.
    fn sync(&mut self) -> io::Result<()>;
}

impl Output for Cursor<Vec<u8>> {
    fn sync(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What stays the same throughout a build.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub allowance: &'a Allowance,
    /// Absent for a build in memory, whose allowance has no limit.
    pub workspace: Option<&'a Workspace>,
}

impl<'a> Setting<'a> {
    fn store(self, ply: u8) -> Store<'a> {
        let path = self.workspace.map(|workspace| workspace.diagrams(ply));
        Store::new(
            self.geometry.canonical_profiles(ply),
            self.allowance,
            path.unwrap_or_default(),
        )
    }

    /// For `map_err` on a write to the table.
    fn table_error(self) -> impl Fn(io::Error) -> Error {
        move |cause| {
            let path: Option<PathBuf> = self.workspace.map(Workspace::partial);
            Error::at(&path.unwrap_or_default())(cause)
        }
    }

    fn is_checkpoint_due(self, saved_at: Instant) -> bool {
        self.options.is_stopped()
            || (self.workspace.is_some() && saved_at.elapsed() >= self.options.checkpoint_every)
    }
}

pub struct Run<'a, W> {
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

impl<'a, W: Output> Run<'a, W> {
    pub fn start(setting: Setting<'a>, out: W) -> Result<Self, Error> {
        let ply = setting.geometry.board.cells();
        Ok(Self {
            setting,
            writer: Writer::new(out, setting.geometry).map_err(setting.table_error())?,
            ply,
            done: 0,
            solved: setting.store(ply),
            children: setting.store(ply + 1),
            totals: Totals::default(),
            saved_ply: None,
        })
    }

    pub fn resume(setting: Setting<'a>, out: W, checkpoint: Checkpoint) -> Result<Self, Setback> {
        let ply = checkpoint.ply;
        let run = Self {
            setting,
            writer: Writer::resume(out, setting.geometry, checkpoint.written)
                .map_err(setting.table_error())?,
            ply,
            done: checkpoint.done,
            solved: setting.store(ply),
            children: setting.store(ply + 1),
            totals: checkpoint.totals,
            saved_ply: Some(ply),
        };
        run.children.restore(&checkpoint.children)?;
        run.solved.restore(&checkpoint.solved)?;
        run.remove_unused_files();
        run.expect_uses();
        Ok(run)
    }

    /// Solves all that is left and finishes the table.
    pub fn finish(mut self, progress: &mut dyn FnMut(Progress)) -> Result<(W, Finished), Error> {
        let Setting {
            options, geometry, ..
        } = self.setting;
        let mut workers: Vec<_> = (0..options.threads.get())
            .map(|_| Worker {
                stepper: Stepper::new(geometry, options.values, !options.portable),
                tally: Tally::new(!options.portable),
            })
            .collect();
        let reached = options.census.then(|| {
            let steppers = workers.iter_mut().map(|worker| &mut worker.stepper);
            Reached::new(geometry, steppers.collect(), |ply| {
                progress(Progress::Preparing { ply });
            })
        });
        let mut saved_at = Instant::now();
        loop {
            self.solve_profiles(&mut workers, reached.as_ref(), saved_at, progress)?;
            if self.done == self.solved.profiles.len() {
                self.write_index()?;
                if self.ply == 0 {
                    break;
                }
                self.go_to_ply_before();
            }
            if self.setting.is_checkpoint_due(saved_at) {
                self.save()?;
                if options.is_stopped() {
                    return Err(Error::Stopped);
                }
                saved_at = Instant::now();
            }
        }
        let (out, written) = self.writer.finish().map_err(self.setting.table_error())?;
        let totals = self.totals;
        Ok((out, Finished { written, totals }))
    }

    /// Goes on with the ply until it is solved or a checkpoint is due.
    fn solve_profiles(
        &mut self,
        workers: &mut [Worker],
        reached: Option<&Reached>,
        saved_at: Instant,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(), Error> {
        let setting = self.setting;
        let ply = self.ply;
        let profiles = &self.solved.profiles;
        let work = &work_by_ply(setting.options)[usize::from(ply)..];
        let later_plies: f64 = work[1..].iter().sum();
        let mut report = |done: usize| {
            let done = (later_plies + work[0] * done as f64 / profiles.len() as f64).min(1.0);
            progress(Progress::Working { ply, done });
        };
        report(self.done);
        let mut reported_at = Instant::now();
        let inputs = PlyInputs {
            options: setting.options,
            geometry: setting.geometry,
            ply,
            children: &self.children,
            solved: &self.solved,
            reached,
        };
        in_order(
            workers,
            &profiles[self.done..],
            |worker, profile| worker.solve(&inputs, profile),
            |solved| {
                if let Some(block) = &solved.block {
                    self.writer
                        .block(&block.bytes, block.nodes)
                        .map_err(setting.table_error())?;
                }
                self.totals.add(ply, &solved);
                self.done += 1;
                if reported_at.elapsed() >= REPORT_EVERY {
                    report(self.done);
                    reported_at = Instant::now();
                }
                Ok(!setting.is_checkpoint_due(saved_at))
            },
        )
    }

    fn write_index(&mut self) -> Result<(), Error> {
        let options = self.setting.options;
        if !options.layout.stores(options.board, self.ply) {
            return Ok(());
        }
        let coding = if ranked::suits(options.board, self.ply) {
            Coding::Ranked
        } else {
            Coding::Diagram
        };
        self.writer
            .end_ply(self.ply, options.values, coding)
            .map_err(self.setting.table_error())
    }

    fn go_to_ply_before(&mut self) {
        self.ply -= 1;
        self.done = 0;
        self.children = std::mem::replace(&mut self.solved, self.setting.store(self.ply));
        self.remove_unused_files();
        self.expect_uses();
    }

    fn expect_uses(&self) {
        let geometry = self.setting.geometry;
        for &parent in &self.solved.profiles[self.done..] {
            for (_, child) in geometry.children(parent) {
                self.children.expect_use(geometry.canonical(child));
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

    fn save(&mut self) -> Result<(), Error> {
        let Some(workspace) = self.setting.workspace else {
            return Ok(());
        };
        let began = Instant::now();
        let checkpoint = Checkpoint {
            ply: self.ply,
            done: self.done,
            written: self.writer.written.clone(),
            solved: self.solved.save()?,
            children: self.children.save()?,
            totals: self.totals.clone(),
        };
        self.writer.out.sync().map_err(self.setting.table_error())?;
        record::save(
            &checkpoint,
            &workspace.checkpoint(),
            self.setting,
            workspace,
        )?;
        self.saved_ply = Some(self.ply);
        self.remove_unused_files();
        self.totals.checkpoint_time += began.elapsed();
        Ok(())
    }
}
