//! Keeps the process alive when a mapped file is cut short or becomes unreadable.
//!
//! Reading such a page raises `SIGBUS`, which by default ends the process. The handler here puts zeros
//! in place of the whole mapping and sets its flag. The read then goes on, and whoever made it sees the
//! flag and drops the result. Any other `SIGBUS` goes to the handler that was there before.

#![allow(unsafe_code)]

use std::{
    ffi::{c_int, c_void},
    ops::Range,
    ptr,
    sync::{
        Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
};

/// The addresses of a mapping, and the flag that a fault in it sets.
type Mapping = (Range<usize>, Arc<AtomicBool>);

/// The handler may lock this. It runs on the thread that read the page, and no thread reads a mapped
/// file while it holds the lock.
static MAPPINGS: Mutex<Vec<Mapping>> = Mutex::new(Vec::new());

static PREVIOUS: OnceLock<libc::sigaction> = OnceLock::new();

fn mappings() -> MutexGuard<'static, Vec<Mapping>> {
    MAPPINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Faults in a mapping are caught until this is dropped.
#[derive(Debug)]
pub struct Guard(Range<usize>);

impl Guard {
    /// # Safety
    ///
    /// `bytes` must be a whole read-only mapping, which outlives the guard.
    pub unsafe fn new(bytes: &[u8], failed: Arc<AtomicBool>) -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(install);
        let start = bytes.as_ptr().addr();
        let addresses = start..start + bytes.len();
        mappings().push((addresses.clone(), failed));
        Self(addresses)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        mappings().retain(|(addresses, _)| *addresses != self.0);
    }
}

fn install() {
    let handler: extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void) = on_bus_error;
    // SAFETY: all zeros are a valid action, and the handler has the signature of `SA_SIGINFO`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGBUS, ptr::null(), &raw mut action);
        PREVIOUS.get_or_init(|| action);
        action.sa_sigaction = handler as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &raw const action, ptr::null_mut());
    }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes a valid description of the signal.
    let (code, address) = unsafe { ((*info).si_code, (*info).si_addr().addr()) };
    // A signal that another process has sent has no positive code, and no address.
    if code > 0 && replace_with_zeros(address) {
        return;
    }
    let Some(previous) = PREVIOUS.get() else {
        return;
    };
    // SAFETY: the previous handler is called with the signature that its flags state.
    unsafe {
        match previous.sa_sigaction {
            libc::SIG_DFL | libc::SIG_IGN => {
                libc::sigaction(signal, previous, ptr::null_mut());
                libc::raise(signal);
            }
            handler if previous.sa_flags & libc::SA_SIGINFO != 0 => {
                type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
                std::mem::transmute::<usize, Handler>(handler)(signal, info, context);
            }
            handler => std::mem::transmute::<usize, extern "C" fn(c_int)>(handler)(signal),
        }
    }
}

/// Whether `address` lies in a guarded mapping, which now reads as zeros.
fn replace_with_zeros(address: usize) -> bool {
    let mappings = mappings();
    let Some((addresses, failed)) = mappings.iter().find(|(all, _)| all.contains(&address)) else {
        return false;
    };
    // First, so that no thread reads a zero and then finds the flag clear.
    failed.store(true, SeqCst);
    let (place, len) = (
        ptr::without_provenance_mut(addresses.start),
        addresses.len(),
    );
    let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_FIXED;
    // SAFETY: the range is one mapping, which stays until its guard has had the lock.
    unsafe { libc::mmap(place, len, libc::PROT_READ, flags, -1, 0) != libc::MAP_FAILED }
}
