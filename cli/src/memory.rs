//! Fits the process to a limit on memory, in the ways that a library must leave to the program.

#![allow(unsafe_code)]

use std::env;
#[cfg(unix)]
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Below this limit, huge pages that are only partly used would take too much of it. They cost
/// some tens of megabytes, and save some time.
#[cfg(target_os = "linux")]
const LEAST_FOR_HUGE_PAGES: u64 = 1 << 29;

/// The stack of each of OxiDD's threads.
const OXIDD_STACK_BYTES: usize = 32 << 20;

/// Prepares for a build, a count or a search for an order within `limit` bytes.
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

/// Makes an allocation that the system refuses end the program as any other error does.
///
/// Large arrays and threads are fitted to the caps beforehand, but under a tight one any allocation may
/// fail. Rust then aborts, and stable Rust has no hook for that. So the abort itself is caught.
#[cfg(unix)]
pub fn explain_exhaustion() {
    const MESSAGE: &str = "error: out of memory; raise the limit on it (`ulimit -v`), or lower --memory or --threads\n";
    static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

    extern "C" fn on_allocator_error(code: libc::c_int, _: *mut libc::c_void) {
        WAS_REFUSED.fetch_or(code == libc::ENOMEM, Relaxed);
    }

    extern "C" fn on_abort(_: libc::c_int) {
        // SAFETY: a signal's handler may make each of these calls, and `MESSAGE` has that length.
        unsafe {
            if WAS_REFUSED.load(Relaxed) {
                libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
                libc::_exit(1);
            }
        }
        let _ = signal_hook::low_level::emulate_default_handler(libc::SIGABRT);
    }

    // SAFETY: both functions may run on any thread at any time, and neither allocates.
    unsafe {
        libmimalloc_sys::mi_register_error(Some(on_allocator_error), std::ptr::null_mut());
        libc::signal(libc::SIGABRT, on_abort as *const () as libc::sighandler_t);
    }
}

#[cfg(not(unix))]
pub fn explain_exhaustion() {}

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
        // The C library would reserve 64 MiB for each thread, though it allocates next to nothing here.
        #[cfg(target_env = "gnu")]
        // SAFETY: the call takes only numbers.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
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
