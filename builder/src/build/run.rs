//! One run of a build: its state between two profiles, and the loop that takes it from ply to ply.
//!
//! Profiles are committed in index order, so that state is a ply, a count of profiles, the table so
//! far and two stores of diagrams. A checkpoint holds just that.

use super::{
    Pace, Progress, Totals,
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
    workspace::{Workspace, disk},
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
        let path = |number| match self.workspace {
            Some(workspace) => workspace.segment(ply, number),
            None => PathBuf::new(),
        };
        Store::new(self.geometry.canonical_profiles(ply), self.allowance, path)
    }

    /// For `map_err` on a write to the table.
    fn table_error(self) -> impl Fn(io::Error) -> Error {
        move |cause| {
            let path: Option<PathBuf> = self.workspace.map(Workspace::partial);
            Error::at(&path.unwrap_or_default())(cause)
        }
    }

    fn is_checkpoint_due(self, pace: &Pace, solved: &Store, children: &Store) -> bool {
        let unsaved = solved.unsaved() + children.unsaved();
        self.options.is_stopped() || (self.workspace.is_some() && pace.is_due(unsaved))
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
    pace: Pace,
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
            pace: Pace::new(setting.options.checkpoint_every),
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
            pace: Pace::new(setting.options.checkpoint_every),
        };
        run.children.restore(&checkpoint.children)?;
        run.solved.restore(&checkpoint.solved)?;
        run.keep_only_saved_files();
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
        loop {
            self.solve_profiles(&mut workers, reached.as_ref(), progress)?;
            if self.done == self.solved.profiles.len() {
                self.write_index()?;
                if self.ply == 0 {
                    break;
                }
                self.go_to_ply_before();
            }
            if self
                .setting
                .is_checkpoint_due(&self.pace, &self.solved, &self.children)
            {
                self.save()?;
                if options.is_stopped() {
                    return Err(Error::Stopped);
                }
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
                Ok(!setting.is_checkpoint_due(&self.pace, &self.solved, &self.children))
            },
        )
    }

    fn write_index(&mut self) -> Result<(), Error> {
        let options = self.setting.options;
        if !options.stores(self.ply) {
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

    /// To be called when the last checkpoint is of the present state.
    fn keep_only_saved_files(&self) {
        if let Some(workspace) = self.setting.workspace {
            workspace.remove_segments(&[self.solved.pin(), self.children.pin()].concat());
        }
    }

    fn save(&mut self) -> Result<(), Error> {
        let Some(workspace) = self.setting.workspace else {
            return Ok(());
        };
        let began = Instant::now();
        let unsaved = self.solved.unsaved() + self.children.unsaved();
        let threads = self.setting.options.threads;
        let checkpoint = Checkpoint {
            ply: self.ply,
            done: self.done,
            written: self.writer.written.clone(),
            solved: self.solved.save(threads)?,
            children: self.children.save(threads)?,
            totals: self.totals.clone(),
        };
        self.writer.out.sync().map_err(self.setting.table_error())?;
        let path = workspace.checkpoint();
        let folder = disk::parent(&path);
        disk::sync_folder(folder).map_err(Error::at(folder))?;
        record::save(&checkpoint, &path, self.setting, workspace)?;
        self.keep_only_saved_files();
        self.pace.note(unsaved, began.elapsed());
        self.totals.checkpoint_time += began.elapsed();
        Ok(())
    }
}
