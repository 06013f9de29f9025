//! Fits the process to a limit on memory, in the ways that a library must leave to the program.

#![allow(unsafe_code)]

use std::env;

/// Below this limit, huge pages that are only partly used would take too much of it. They cost
/// some tens of megabytes, and save some time.
#[cfg(target_os = "linux")]
const LEAST_FOR_HUGE_PAGES: u64 = 1 << 29;

/// Prepares for a build or a count within `limit` bytes. Call it before any thread is started.
pub fn prepare(limit: u64) {
    ask_for_small_stacks();
    avoid_huge_pages(limit);
}

/// The allocator keeps what is freed for a second, in which a count can take enough to pass any
/// limit. Giving it back at once costs a large count up to a tenth more time, and a small one a
/// third. Call it before any thread is started.
pub fn keep_nothing_freed() {
    /// `mi_option_purge_delay`, which the bindings do not name.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    // SAFETY: there is no other thread yet that could read the option.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, 0) };
}

/// OxiDD would map 1 GiB of stack for each thread, which `ulimit -v` or a small machine refuses.
/// A count recurses only once for each variable, and only the environment can say so.
fn ask_for_small_stacks() {
    const NAME: &str = "OXIDD_STACK_SIZE";
    if env::var_os(NAME).is_none() {
        // SAFETY: there is no other thread yet that could read the environment.
        unsafe { env::set_var(NAME, (32 << 20).to_string()) };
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
