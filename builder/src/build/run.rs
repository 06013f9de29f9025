//! One run of a build: its state between two profiles, and the loop that takes it from ply to ply.
//! It is the same loop for one process and for many.
//!
//! Profiles are committed in index order, so that state is a ply, the slot that it has reached, the
//! table so far and two stores of diagrams. A checkpoint holds just that. Several ranks have such a
//! state in common only between two plies.

use super::{
    blocks::BlockSink,
    context::Context,
    exchange::Exchange,
    lists,
    record::{self, Checkpoint},
    reporter::Reporter,
    share::Share,
    store::Store,
    totals::Totals,
    worker::{PlyInputs, Sums, Worker},
};
use crate::{
    Error, Progress,
    census::Reached,
    pace::{Backlog, Pace, most_growth},
    table::write::{ReadBack, Writer, WriterState},
    team::Partition,
    threads::{ReadyJobs, in_order_when_ready},
};
use std::{
    io::{self, Cursor},
    ops::ControlFlow::{Break, Continue},
    time::Instant,
};

/// Where a table is written.
pub trait Output: ReadBack {
    /// Makes all that has been written durable.
    fn sync(&mut self) -> io::Result<()>;
}

impl Output for Cursor<Vec<u8>> {
    fn sync(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a run ends with. Only the first rank has the table.
pub struct RunResult<W> {
    pub table: Option<(W, WriterState)>,
    pub totals: Totals,
}

/// The ply in progress.
struct PlyState<'a> {
    ply: u8,
    /// The slots before this one are solved.
    next_slot: u64,
    /// This rank's part of the ply.
    solved: Share<'a>,
    /// Its part of the next ply, which is solved.
    children: Share<'a>,
    /// The children that it has from other ranks.
    borrowed: Store<'a>,
    exchange: Exchange,
}

impl<'a> PlyState<'a> {
    fn new(
        context: Context<'a>,
        ply: u8,
        next_slot: u64,
        solved: Share<'a>,
        children: Share<'a>,
    ) -> Self {
        let threads = context.options.threads.get();
        let exchange = Exchange::plan(context.geometry, &solved, next_slot, &children, threads);
        let stem = format!("borrowed-{ply}-{}", solved.rank);
        Self {
            ply,
            next_slot,
            solved,
            children,
            borrowed: context.store(exchange.borrowed(), stem),
            exchange,
        }
    }

    fn backlog(&self) -> Backlog {
        self.solved.store.backlog(&self.children.store)
    }
}

/// Why [`Run::solve_profiles`] returned.
#[derive(PartialEq)]
enum Pause {
    PlySolved,
    CheckpointDue,
}

/// One rank's state during a build.
pub struct Run<'a, W> {
    context: Context<'a>,
    blocks: BlockSink<'a, W>,
    state: PlyState<'a>,
    totals: Totals,
    pace: Pace,
    /// The number of checkpoints that earlier runs of this build wrote.
    earlier_checkpoints: u32,
    /// That number with this run's checkpoints added.
    checkpoints: u32,
}

impl<'a, W: Output> Run<'a, W> {
    /// Only the first rank has an output.
    pub fn start(context: Context<'a>, out: Option<W>) -> Result<Self, Error> {
        let writer = out.map(|out| Writer::new(out, context.geometry));
        let writer = writer.transpose().map_err(context.table_error())?;
        let ply = context.geometry.board.cells();
        let children = Share::new(
            context,
            0,
            ply + 1,
            Partition::whole(0, context.placement().ranks),
        );
        let solved = Share::balanced(&children, context, 0, ply, 0);
        let state = PlyState::new(context, ply, 0, solved, children);
        Ok(Self::new(context, writer, state, Totals::default(), 0))
    }

    /// `None` if any rank finds its part of the checkpoint damaged.
    pub fn resume(
        context: Context<'a>,
        out: Option<W>,
        checkpoint: Checkpoint,
    ) -> Result<Option<Self>, Error> {
        let Some([solved, children]) = lists::restore(context, &checkpoint)? else {
            return Ok(None);
        };
        let writer = out.map(|out| Writer::resume(out, context.geometry, checkpoint.written));
        let writer = writer.transpose().map_err(context.table_error())?;
        let state = PlyState::new(
            context,
            checkpoint.ply,
            checkpoint.next_slot,
            solved,
            children,
        );
        let mut run = Self::new(context, writer, state, checkpoint.totals, checkpoint.number);
        run.remove_unsaved_files();
        Ok(Some(run))
    }

    fn new(
        context: Context<'a>,
        writer: Option<Writer<'a, W>>,
        state: PlyState<'a>,
        totals: Totals,
        checkpoints: u32,
    ) -> Self {
        Self {
            context,
            blocks: writer.map_or_else(|| BlockSink::spool(context), BlockSink::Table),
            state,
            totals,
            pace: Pace::new(context.options),
            earlier_checkpoints: checkpoints,
            checkpoints,
        }
    }

    /// Solves all that is left and finishes the table.
    pub fn finish(mut self, progress: &mut dyn FnMut(Progress)) -> Result<RunResult<W>, Error> {
        let context = self.context;
        let options = context.options;
        let mut workers = Worker::for_each_thread(context.geometry, options);
        let reached = options.has_census().then(|| {
            let steppers = workers.iter_mut().map(|worker| &mut worker.stepper);
            Reached::new(context.geometry, steppers.collect(), |ply| {
                progress(Progress::Preparing { ply });
            })
        });
        loop {
            if self.solve_profiles(&mut workers, reached.as_ref(), progress)? == Pause::PlySolved {
                self.blocks.end_ply(context, self.state.ply)?;
                if self.state.ply == 0 {
                    break;
                }
                self = self.into_previous_ply();
            }
            let is_due = is_checkpoint_due(context, &self.pace, self.state.backlog());
            if context.team.any(is_due) {
                self.save()?;
                if context.team.any(options.is_stopped()) {
                    return Err(Error::Stopped);
                }
            }
        }
        let table = match self.blocks {
            BlockSink::Table(writer) => Some(writer.finish().map_err(context.table_error())?),
            BlockSink::Spool(_) => None,
        };
        let totals = self.totals;
        Ok(RunResult { table, totals })
    }

    /// Goes on with the ply until it is solved. A single process also pauses when a checkpoint is
    /// due.
    fn solve_profiles(
        &mut self,
        workers: &mut [Worker],
        reached: Option<&Reached>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Pause, Error> {
        let context = self.context;
        let state = &mut self.state;
        let ply = state.ply;
        let owned = state.solved.store.profiles.len();
        let profiles = state
            .solved
            .profiles_from(context.geometry, state.next_slot);
        let mut reporter = Reporter::new(context.options, ply, owned, progress);
        reporter.report(profiles.len());

        let inputs = PlyInputs {
            options: context.options,
            geometry: context.geometry,
            ply,
            children: &state.children.store,
            borrowed: &state.borrowed,
            solved: &state.solved.store,
            reached,
        };
        let is_alone = context.placement().is_alone();
        let exchange = &mut state.exchange;
        let mut pass_messages =
            |taken| exchange.pass_messages(context.team, inputs.children, inputs.borrowed, taken);
        let mut sums = Sums::default();
        let mut committed = 0;
        in_order_when_ready(
            workers,
            profiles,
            (!is_alone).then_some::<ReadyJobs<Error>>(&mut pass_messages),
            |worker, profile| worker.solve(&inputs, profile),
            |solved| {
                if let Some(block) = &solved.block {
                    self.blocks.add(context, block)?;
                }
                sums.add(solved.sums);
                committed += 1;
                reporter.report_if_due(profiles.len() - committed);
                let backlog = inputs.solved.backlog(inputs.children);
                let must_pause = is_alone && is_checkpoint_due(context, &self.pace, backlog);
                Ok(if must_pause { Break(()) } else { Continue(()) })
            },
        )?;
        let bytes_lent = state.exchange.finish(context.team, inputs.children)?;
        self.totals.add(context.team, ply, sums, bytes_lent);
        let Some(&next) = profiles.get(committed) else {
            return Ok(Pause::PlySolved);
        };
        state.next_slot = context.geometry.slots.of(next);
        Ok(Pause::CheckpointDue)
    }

    fn into_previous_ply(self) -> Self {
        let ply = self.state.ply - 1;
        let children = self.state.solved;
        drop((self.state.children, self.state.borrowed));
        let solved = Share::balanced(&children, self.context, self.earlier_checkpoints, ply, 0);
        let state = PlyState::new(self.context, ply, 0, solved, children);
        Self { state, ..self }
    }

    /// Keeps only the files of the last checkpoint, and tells the pace how much they hold. All ranks
    /// must call it, right after that checkpoint was saved or restored.
    fn remove_unsaved_files(&mut self) {
        let shares = [&self.state.solved, &self.state.children];
        lists::keep_only_saved_files(self.context, self.checkpoints, shares);
        let sizes = shares.iter().flat_map(|share| share.store.sizes());
        let held = sizes.map(|(_, bytes)| bytes).sum();
        let memory = self.context.quota.total();
        self.pace.most_growth = most_growth(self.context.options, held, memory);
    }

    /// Writes a checkpoint. All ranks must call it.
    fn save(&mut self) -> Result<(), Error> {
        let context = self.context;
        let Some(workspace) = context.workspace else {
            return Ok(());
        };
        let began = Instant::now();
        let state = &self.state;
        let unsaved = state.backlog().unsaved;
        self.checkpoints += 1;
        let list = lists::save(context, self.checkpoints, [&state.solved, &state.children])?;
        let lists = context.team.gather(list);
        if let (Some(lists), BlockSink::Table(writer)) = (lists, &mut self.blocks) {
            writer.out.sync().map_err(context.table_error())?;
            let checkpoint = Checkpoint {
                number: self.checkpoints,
                ply: state.ply,
                next_slot: state.next_slot,
                written: writer.written.clone(),
                solved: state.solved.partition.clone(),
                children: state.children.partition.clone(),
                lists,
                totals: self.totals.clone(),
            };
            record::save(&checkpoint, &workspace.checkpoint(), context, workspace)?;
        }
        self.remove_unsaved_files();
        self.pace.note(unsaved, began.elapsed());
        self.totals.checkpoint_time += began.elapsed();
        Ok(())
    }
}

fn is_checkpoint_due(context: Context, pace: &Pace, backlog: Backlog) -> bool {
    context.options.is_stopped() || (context.workspace.is_some() && pace.is_due(backlog))
}
