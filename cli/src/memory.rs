//! Fits the process to a limit on memory, in the ways that a library must leave to the program.

#![allow(unsafe_code)]

use std::env;

/// Below this limit, huge pages that are only partly used would take too much of it. They cost
/// some tens of megabytes, and save some time.
#[cfg(target_os = "linux")]
const LEAST_FOR_HUGE_PAGES: u64 = 1 << 29;

/// The stack of each of OxiDD's threads.
const OXIDD_STACK_BYTES: usize = 32 << 20;

/// Prepares for a build or a count within `limit` bytes.
///
/// # Safety
///
/// No other thread may be running, since this changes the environment.
pub unsafe fn prepare(limit: u64) {
    // SAFETY: the caller's promise.
    unsafe { ask_for_small_stacks() };
    avoid_huge_pages(limit);
}

/// Makes the allocator return freed memory to the system at once. By default it waits a second, in
/// which a count can take enough to pass any limit. This costs a large count up to a tenth more time,
/// and a small one a third.
///
/// # Safety
///
/// No other thread may be running, since the allocator reads its options without a lock.
pub unsafe fn keep_nothing_freed() {
    /// `mi_option_purge_delay`, which the bindings do not name.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    // SAFETY: the caller's promise.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, 0) };
}

/// The system runs this before `main`. The allocator reserves 1 GiB at its first allocation, which the
/// standard library makes before that.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00099")]
static AT_START: extern "C" fn() = spare_address_space;

/// Under `ulimit -v`, leaves the address space to tables.
#[cfg(target_os = "linux")]
extern "C" fn spare_address_space() {
    /// `mi_option_arena_reserve`, which the bindings do not name.
    const ARENA_RESERVE: libmimalloc_sys::mi_option_t = 23;
    const RESERVE_KIB: libc::c_long = 32 << 10;
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: `limit` outlives the call, and stays as it is if that fails.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    if limit.rlim_cur != libc::RLIM_INFINITY {
        // SAFETY: only the system calls this, when there is no other thread to read the option.
        unsafe { libmimalloc_sys::mi_option_set(ARENA_RESERVE, RESERVE_KIB) };
    }
}

/// OxiDD would map 1 GiB of stack for each thread, which `ulimit -v` or a small machine refuses.
/// A count recurses only once for each variable, and only the environment can say so.
///
/// # Safety
///
/// No other thread may be running, since this changes the environment.
unsafe fn ask_for_small_stacks() {
    const NAME: &str = "OXIDD_STACK_SIZE";
    if env::var_os(NAME).is_none() {
        // SAFETY: the caller's promise.
        unsafe { env::set_var(NAME, OXIDD_STACK_BYTES.to_string()) };
    }
}

#[cfg(target_os = "linux")]
fn avoid_huge_pages(limit: u64) {
    if limit < LEAST_FOR_HUGE_PAGES {
        let [yes, unused]: [libc::c_ulong; 2] = [1, 0];
        // SAFETY: the call takes only numbers. If it fails, nothing changes.
        unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, yes, unused, unused, unused) };
    }
}

#[cfg(not(target_os = "linux"))]
fn avoid_huge_pages(_limit: u64) {}
