//! Many look-ups at once, for `c4-engine`. A single one mostly waits for memory; these overlap.
//!
//! [`Table::begin_look_up`] does all that needs no block, and leaves a [`Request`]. The caller may
//! sort those, and hands them to [`Table::finish_look_ups`]. Everything here is inlined, so that it
//! is compiled for the instructions that the caller has enabled.

use super::{ProbeError, Storage, Table, look_up::Settling};
use crate::{
    Board, Bounds, Position,
    format::{
        Fields,
        diagram::Head,
        index::Slot,
        lanes::{LANES, Lanes},
        ranked,
    },
};
use core::iter::Fuse;

/// The [`Lanes`] that take turns. `bench/run batch` shows the effect of this and of [`BURST`].
const GROUPS: usize = 4;
/// The blocks that are located together, so that their misses in the page tables overlap.
const BURST: usize = 64;

/// Storage that is one slice, on a processor with a cache. It must [remember](Storage::REMEMBERS) blocks,
/// since the walks here test nothing.
pub trait InMemory: Storage {
    /// The whole table.
    fn bytes(&self) -> &[u8];

    /// Starts to load the byte at `offset`, which may lie past the end.
    fn prefetch(bytes: &[u8], offset: u64);
}

/// The first half of a look-up.
#[derive(Clone, Copy, Debug)]
pub enum Begun {
    /// It needed no more.
    Known(Bounds),
    /// A diagram has the answer.
    Waiting(Request),
}

/// A look-up that has yet to walk its diagram.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    mover: u64,
    slot: Slot,
    sign: i8,
}

impl Request {
    /// The bits that [`order`](Self::order) can have: those of a ply and of a profile's number.
    pub const ORDER_BITS: u32 = 6 + PROFILE_BITS;

    /// Requests in this order read each ply from front to back, and each block at one time.
    #[inline]
    pub fn order(&self) -> u64 {
        u64::from(self.slot.ply) << PROFILE_BITS | u64::from(self.slot.profile)
    }
}

const PROFILE_BITS: u32 = crate::format::header::MAX_PROFILES.ilog2();

/// A request on its way to a lane.
#[derive(Clone, Copy, Default)]
struct Job {
    /// The caller's name for it.
    id: u32,
    request: Request,
    /// The offset of its block.
    start: u64,
}

/// What becomes of the terminal on which a lane ends.
#[derive(Clone, Copy, Default)]
struct Ending {
    id: u32,
    least: u8,
    ply: u8,
    sign: i8,
}

#[derive(Clone, Copy, Default)]
struct Group {
    lanes: Lanes,
    endings: [Ending; LANES],
    /// A bit for each lane that owes an answer.
    busy: u32,
}

/// The requests whose blocks are found and on their way into the cache.
struct Queue<I> {
    requests: Fuse<I>,
    jobs: [Job; BURST],
    len: usize,
    taken: usize,
}

impl<S: InMemory> Table<S> {
    /// Begins to look up a position that holds no line.
    #[doc(hidden)]
    #[inline(always)]
    pub fn begin_look_up(&self, position: &Position) -> Result<Begun, ProbeError> {
        const { assert!(S::REMEMBERS) };
        if position.board != self.board() {
            Err(ProbeError::WrongBoard)
        } else if position.board == Board::STANDARD {
            // With the size a constant, the loops over columns and directions fold away.
            let board = Board::STANDARD;
            self.begin_on_board(&Position { board, ..*position })
        } else {
            self.begin_on_board(position)
        }
    }

    #[inline(always)]
    fn begin_on_board(&self, position: &Position) -> Result<Begun, ProbeError> {
        let stored = match self.settle(position) {
            Settling::Known(known) => return Ok(Begun::Known(known)),
            Settling::Stored(stored) => stored,
        };
        let bytes = self.storage.bytes();
        let slot = Slot::new(&bytes, position.board, stored.occupied)?;
        if self.is_ranked(slot.ply) {
            // These plies are small, and take one read.
            let start = self.block(slot, &bytes)?;
            let block = Fields {
                words: &bytes,
                start,
            };
            let value = ranked::value(&block, stored.occupied, stored.mover)?;
            let known = self.known_from(slot.ply, stored.sign, Some(value))?;
            return Ok(Begun::Known(known));
        }
        Ok(Begun::Waiting(Request {
            mover: stored.mover,
            slot,
            sign: stored.sign,
        }))
    }

    /// Finishes look-ups that this table began. Each comes with a number, which is passed to `found`
    /// with its answer, in no particular order.
    #[doc(hidden)]
    #[inline(always)]
    pub fn finish_look_ups(
        &self,
        requests: impl Iterator<Item = (u32, Request)>,
        mut found: impl FnMut(u32, Bounds),
    ) -> Result<(), ProbeError> {
        let bytes = self.storage.bytes();
        let prefetch = |offset| S::prefetch(bytes, offset);
        let mut queue = Queue {
            requests: requests.fuse(),
            jobs: [Job::default(); BURST],
            len: 0,
            taken: 0,
        };
        let mut groups = [Group::default(); GROUPS];
        let mut turn = 0;
        loop {
            let group = &mut groups[turn % GROUPS];
            if group.busy != 0 {
                group.lanes.follow(bytes)?;
                self.report_ended(group, &mut found)?;
            }
            self.fill_idle(group, &mut queue, &mut found)?;
            if group.busy != 0 {
                group.lanes.read_level(bytes, prefetch)?;
            } else if groups.iter().all(|group| group.busy == 0) {
                return Ok(());
            }
            // Half a round after a group's entries were prefetched, and half before its next turn.
            let opposite = &mut groups[(turn + GROUPS / 2) % GROUPS];
            if opposite.busy != 0 {
                opposite.lanes.find_chunk(bytes, prefetch)?;
            }
            turn = (turn + 1) % GROUPS;
        }
    }

    #[inline(always)]
    fn report_ended(
        &self,
        group: &mut Group,
        found: &mut impl FnMut(u32, Bounds),
    ) -> Result<(), ProbeError> {
        let mut ended = group.busy & group.lanes.idle();
        group.busy &= !ended;
        while ended != 0 {
            let lane = ended.trailing_zeros() as usize % LANES;
            ended &= ended - 1;
            let ending = group.endings[lane];
            let terminal = group.lanes.terminal(lane);
            let value = terminal.map(|terminal| (u32::from(ending.least) + terminal) as i8);
            found(ending.id, self.known_from(ending.ply, ending.sign, value)?);
        }
        Ok(())
    }

    /// Begins walks until no lane is idle, or the queue is empty.
    #[inline(always)]
    fn fill_idle(
        &self,
        group: &mut Group,
        queue: &mut Queue<impl Iterator<Item = (u32, Request)>>,
        found: &mut impl FnMut(u32, Bounds),
    ) -> Result<(), ProbeError> {
        let bytes = self.storage.bytes();
        while group.busy != u32::MAX {
            if queue.taken == queue.len {
                self.refill(queue)?;
                if queue.len == 0 {
                    break;
                }
            }
            let Job { id, request, start } = queue.jobs[queue.taken % BURST];
            queue.taken += 1;
            let Request { mover, slot, sign } = request;
            let block = Fields {
                words: &bytes,
                start,
            };
            let root = match Head::read(&block)? {
                Head::Root(root) => root,
                Head::Alone(value) => {
                    found(id, self.known_from(slot.ply, sign, value)?);
                    continue;
                }
            };
            let lane = group.busy.trailing_ones() as usize % LANES;
            group.busy |= 1 << lane;
            group.lanes.begin(lane, start, &root, mover);
            group.endings[lane] = Ending {
                id,
                least: root.least as u8,
                ply: slot.ply,
                sign,
            };
        }
        Ok(())
    }

    /// Takes the next requests. Each step has a loop of its own, in which the misses overlap.
    #[inline(always)]
    fn refill(
        &self,
        queue: &mut Queue<impl Iterator<Item = (u32, Request)>>,
    ) -> Result<(), ProbeError> {
        let bytes = self.storage.bytes();
        queue.taken = 0;
        queue.len = 0;
        for job in &mut queue.jobs {
            let Some((id, request)) = queue.requests.next() else {
                break;
            };
            job.id = id;
            job.request = request;
            queue.len += 1;
        }
        let jobs = queue.jobs.get_mut(..queue.len).unwrap_or_default();
        for job in jobs.iter() {
            S::prefetch(bytes, job.request.slot.part(&bytes)?);
        }
        for job in jobs.iter_mut() {
            job.start = self.block(job.request.slot, &bytes)?;
        }
        // The descriptors take about three lines.
        for line in 0..3 {
            for job in jobs.iter() {
                S::prefetch(bytes, job.start + 64 * line);
            }
        }
        Ok(())
    }
}

#[test]
fn the_last_profile_of_a_ply_comes_before_the_first_of_the_next() {
    let order = |ply, profile| {
        let mut request = Request::default();
        (request.slot.ply, request.slot.profile) = (ply, profile);
        request.order()
    };
    let last = (crate::format::header::MAX_PROFILES - 1) as u32;
    assert!(order(20, last) < order(21, 0));
    assert!(order(63, last) < 1 << Request::ORDER_BITS);
}
