//! One run of a build: its state between two profiles, and the loop that takes it from ply to ply.
//! It is the same loop for one process and for many.
//!
//! Profiles are committed in index order, so that state is a ply, the slot that it has reached, the
//! table so far and two stores of diagrams. A checkpoint holds just that. Several ranks have such a
//! state in common only between two plies.

use super::{
    Pace, Progress, Totals,
    blocks::Blocks,
    exchange::Exchange,
    lists,
    pace::{Backlog, most_growth},
    record::{self, Checkpoint},
    setting::Setting,
    share::Share,
    store::Store,
    worker::{PlyInputs, Sums, Worker},
};
use crate::{
    Error,
    census::Reached,
    estimate::work_by_ply,
    table::write::{Writer, Written},
    team::Partition,
    threads::{Supply, in_order_as_supplied},
};
use std::{
    io::{self, Cursor, Seek, Write},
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

/// What a run ends with. Only the first rank has the table.
pub struct Ending<W> {
    pub table: Option<(W, Written)>,
    pub totals: Totals,
}

/// The ply in progress.
struct Step<'a> {
    ply: u8,
    /// The slots before this one are solved.
    next_slot: u64,
    solved: Share<'a>,
    children: Share<'a>,
    borrowed: Store<'a>,
    exchange: Exchange,
}

impl<'a> Step<'a> {
    fn new(
        setting: Setting<'a>,
        ply: u8,
        next_slot: u64,
        solved: Share<'a>,
        children: Share<'a>,
    ) -> Self {
        let threads = setting.options.threads.get();
        let exchange = Exchange::plan(setting.geometry, &solved, next_slot, &children, threads);
        let stem = format!("borrowed-{ply}-{}", solved.rank);
        Self {
            ply,
            next_slot,
            solved,
            children,
            borrowed: setting.store(exchange.borrowed(), stem),
            exchange,
        }
    }

    fn backlog(&self) -> Backlog {
        self.solved.store.backlog(&self.children.store)
    }
}

pub struct Run<'a, W> {
    setting: Setting<'a>,
    blocks: Blocks<'a, W>,
    step: Step<'a>,
    totals: Totals,
    pace: Pace,
    /// The checkpoints of this build: before this run, and so far.
    earlier_checkpoints: u32,
    checkpoints: u32,
}

impl<'a, W: Output> Run<'a, W> {
    /// Only the first rank has an output.
    pub fn start(setting: Setting<'a>, out: Option<W>) -> Result<Self, Error> {
        let writer = out.map(|out| Writer::new(out, setting.geometry));
        let writer = writer.transpose().map_err(setting.table_error())?;
        let ply = setting.geometry.board.cells();
        let children = Share::new(
            setting,
            0,
            ply + 1,
            Partition::whole(0, setting.seat().ranks),
        );
        let solved = Share::above(&children, setting, 0, ply, 0);
        let step = Step::new(setting, ply, 0, solved, children);
        Ok(Self::new(setting, writer, step, Totals::default(), 0))
    }

    /// `None` if any rank finds its part of the checkpoint damaged.
    pub fn resume(
        setting: Setting<'a>,
        out: Option<W>,
        checkpoint: Checkpoint,
    ) -> Result<Option<Self>, Error> {
        let Some([solved, children]) = lists::restore(setting, &checkpoint)? else {
            return Ok(None);
        };
        let writer = out.map(|out| Writer::resume(out, setting.geometry, checkpoint.written));
        let writer = writer.transpose().map_err(setting.table_error())?;
        let step = Step::new(
            setting,
            checkpoint.ply,
            checkpoint.next_slot,
            solved,
            children,
        );
        let mut run = Self::new(setting, writer, step, checkpoint.totals, checkpoint.number);
        run.settle();
        Ok(Some(run))
    }

    fn new(
        setting: Setting<'a>,
        writer: Option<Writer<'a, W>>,
        step: Step<'a>,
        totals: Totals,
        checkpoints: u32,
    ) -> Self {
        Self {
            setting,
            blocks: writer.map_or_else(|| Blocks::spool(setting), Blocks::Table),
            step,
            totals,
            pace: Pace::new(setting.options.checkpoint_every),
            earlier_checkpoints: checkpoints,
            checkpoints,
        }
    }

    /// Solves all that is left and finishes the table.
    pub fn finish(mut self, progress: &mut dyn FnMut(Progress)) -> Result<Ending<W>, Error> {
        let setting = self.setting;
        let options = setting.options;
        let mut workers = Worker::for_each_thread(setting.geometry, options);
        let reached = options.census.then(|| {
            let steppers = workers.iter_mut().map(|worker| &mut worker.stepper);
            Reached::new(setting.geometry, steppers.collect(), |ply| {
                progress(Progress::Preparing { ply });
            })
        });
        loop {
            if self.solve_profiles(&mut workers, reached.as_ref(), progress)? {
                self.blocks.end_ply(setting, self.step.ply)?;
                if self.step.ply == 0 {
                    break;
                }
                self = self.at_ply_before();
            }
            let is_due = is_checkpoint_due(setting, &self.pace, self.step.backlog());
            if setting.team.any(is_due) {
                self.save()?;
                if setting.team.any(options.is_stopped()) {
                    return Err(Error::Stopped);
                }
            }
        }
        let table = match self.blocks {
            Blocks::Table(writer) => Some(writer.finish().map_err(setting.table_error())?),
            Blocks::Spool(_) => None,
        };
        let totals = self.totals;
        Ok(Ending { table, totals })
    }

    /// Goes on with the ply until a checkpoint is due, or else until it is solved, and says which.
    fn solve_profiles(
        &mut self,
        workers: &mut [Worker],
        reached: Option<&Reached>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<bool, Error> {
        let setting = self.setting;
        let step = &mut self.step;
        let ply = step.ply;
        let owned = step.solved.store.profiles.len();
        let profiles = step.solved.profiles_from(setting.geometry, step.next_slot);
        let work = &work_by_ply(setting.options)[usize::from(ply)..];
        let later_plies: f64 = work[1..].iter().sum();
        let mut report = |left: usize| {
            let share = 1.0 - left as f64 / owned.max(1) as f64;
            let done = (later_plies + work[0] * share).min(1.0);
            progress(Progress::Working { ply, done });
        };
        let mut left = profiles.len();
        report(left);
        let mut reported_at = Instant::now();

        let inputs = PlyInputs {
            options: setting.options,
            geometry: setting.geometry,
            ply,
            children: &step.children.store,
            borrowed: &step.borrowed,
            solved: &step.solved.store,
            reached,
        };
        let is_alone = setting.seat().is_alone();
        let exchange = &mut step.exchange;
        let mut tend = |taken| exchange.tend(setting.team, inputs.children, inputs.borrowed, taken);
        let mut sums = Sums::default();
        in_order_as_supplied(
            workers,
            profiles,
            (!is_alone).then_some::<Supply<Error>>(&mut tend),
            |worker, profile| worker.solve(&inputs, profile),
            |solved| {
                if let Some(block) = &solved.block {
                    self.blocks.add(setting, block)?;
                }
                sums.add(solved.sums);
                left -= 1;
                if reported_at.elapsed() >= REPORT_EVERY {
                    report(left);
                    reported_at = Instant::now();
                }
                let backlog = inputs.solved.backlog(inputs.children);
                Ok(!is_alone || !is_checkpoint_due(setting, &self.pace, backlog))
            },
        )?;
        let bytes_lent = step.exchange.finish(setting.team, inputs.children)?;
        self.totals.add(setting.team, ply, sums, bytes_lent);
        if left > 0 {
            step.next_slot = setting.geometry.slots.of(profiles[profiles.len() - left]);
        }
        Ok(left == 0)
    }

    fn at_ply_before(self) -> Self {
        let ply = self.step.ply - 1;
        let children = self.step.solved;
        drop((self.step.children, self.step.borrowed));
        let solved = Share::above(&children, self.setting, self.earlier_checkpoints, ply, 0);
        let step = Step::new(self.setting, ply, 0, solved, children);
        Self { step, ..self }
    }

    /// Keeps only the files of the last checkpoint, and tells the pace how much they hold. To be
    /// called on all ranks when that checkpoint is of the present state.
    fn settle(&mut self) {
        let shares = [&self.step.solved, &self.step.children];
        lists::keep_only_saved_files(self.setting, self.checkpoints, shares);
        let sizes = shares.iter().flat_map(|share| share.store.sizes());
        let held = sizes.map(|(_, bytes)| bytes).sum();
        let memory = self.setting.allowance.total();
        self.pace.most_growth = most_growth(self.setting.options, held, memory);
    }

    fn save(&mut self) -> Result<(), Error> {
        let setting = self.setting;
        let Some(workspace) = setting.workspace else {
            return Ok(());
        };
        let began = Instant::now();
        let step = &self.step;
        let unsaved = step.backlog().unsaved;
        self.checkpoints += 1;
        let list = lists::save(setting, self.checkpoints, [&step.solved, &step.children])?;
        let lists = setting.team.gather(list);
        if let (Some(lists), Blocks::Table(writer)) = (lists, &mut self.blocks) {
            writer.out.sync().map_err(setting.table_error())?;
            let checkpoint = Checkpoint {
                number: self.checkpoints,
                ply: step.ply,
                next_slot: step.next_slot,
                written: writer.written.clone(),
                solved: step.solved.partition.clone(),
                children: step.children.partition.clone(),
                lists,
                totals: self.totals.clone(),
            };
            record::save(&checkpoint, &workspace.checkpoint(), setting, workspace)?;
        }
        self.settle();
        self.pace.note(unsaved, began.elapsed());
        self.totals.checkpoint_time += began.elapsed();
        Ok(())
    }
}

fn is_checkpoint_due(setting: Setting, pace: &Pace, backlog: Backlog) -> bool {
    setting.options.is_stopped() || (setting.workspace.is_some() && pace.is_due(backlog))
}
