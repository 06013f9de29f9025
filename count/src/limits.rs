//! The memory and the threads that a count may use, and how the machine narrows them.

use crate::{Error, machine};
use c4_machine::Room;
use std::{env, num::NonZeroUsize};

/// The bytes that the process takes beside a count: its code, its stacks and the allocator's
/// metadata.
const PROCESS_BYTES: u64 = 8 << 20;

/// The most bytes that the allocator keeps of arrays that have been freed. Each step frees arrays of
/// new lengths, which cannot be reused at once. On 6x5 and 7x6 they come to less than this, and to
/// less than twice the bytes in use.
const FREED_BYTES: u64 = 160 << 20;

/// The bytes that a thread maps beside its stack: the heap that the C library may reserve for it.
const THREAD_HEAP_BYTES: u64 = 64 << 20;

/// What a count may use. It never takes more than the machine has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes of memory; by default three quarters of what is available.
    pub memory: u64,
    /// Worker threads; by default one for each core.
    pub threads: NonZeroUsize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            memory: machine::memory().available / 4 * 3,
            threads: machine::cores(),
        }
    }
}

impl Limits {
    /// What is left for the count's own data. OxiDD reserves all its nodes and threads at once, and
    /// aborts if the system refuses, so it must never be asked for too much.
    pub(crate) fn within_machine(self) -> Result<Self, Error> {
        let memory = self.memory.min(machine::memory().total);
        let limits = Self {
            // A tiny limit cannot be kept, but should still allow a tiny count.
            memory: memory - PROCESS_BYTES.min(memory / 4),
            threads: self.threads.min(machine::cores()),
        };
        match Room::now().address_space() {
            Some(room) => limits.within_address_space(room, oxidd_stack_bytes()),
            None => Ok(limits),
        }
    }

    /// The bytes that a count may have in use, if it makes new arrays at each step.
    pub(crate) fn memory_for_arrays(self) -> u64 {
        self.memory - FREED_BYTES.min(self.memory / 3 * 2)
    }

    /// Threads get up to half of the `room`, or what one needs. The data gets half of the rest,
    /// since an allocator maps well more than it hands out.
    fn within_address_space(self, room: u64, stack: u64) -> Result<Self, Error> {
        let thread_bytes = stack.saturating_add(THREAD_HEAP_BYTES);
        let fitting = NonZeroUsize::new((room / 2 / thread_bytes) as usize);
        let threads = self.threads.min(fitting.unwrap_or(NonZeroUsize::MIN));
        // OxiDD has one more thread, with a small stack, that collects garbage.
        let rest = (room.saturating_sub(THREAD_HEAP_BYTES))
            .checked_sub(threads.get() as u64 * thread_bytes)
            .ok_or(Error::AddressSpace)?;
        Ok(Self {
            memory: self.memory.min(rest / 2),
            threads,
        })
    }
}

/// The stack that OxiDD gives each of its threads. Only the environment can change it.
fn oxidd_stack_bytes() -> u64 {
    let chosen = env::var("OXIDD_STACK_SIZE").ok();
    chosen.and_then(|text| text.parse().ok()).unwrap_or(1 << 30)
}

#[test]
fn threads_and_memory_shrink_to_fit_the_address_space() {
    let threads = NonZeroUsize::new(64).unwrap();
    let wanted = Limits {
        memory: 1 << 40,
        threads,
    };
    let fit = |room: u64| wanted.within_address_space(room << 30, 1 << 30);
    assert_eq!(fit(1), Err(Error::AddressSpace));
    for (room, threads) in [(2, 1), (3, 1), (9, 4), (1000, 64)] {
        let limits = fit(room).unwrap();
        assert_eq!(limits.threads.get() as u64, threads);
        assert!(limits.memory > 0 && (threads << 30) + limits.memory < room << 30);
    }
}
