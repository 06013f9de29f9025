//! Last words: how to go on after Ctrl-C, and what a bus error in a mapped table means.

#![allow(unsafe_code)]

use crate::console::note;
use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// Runs `last_words` on Ctrl-C, on a thread of its own, and then ends as Ctrl-C does.
pub fn on_interrupt(last_words: impl Fn() + Send + 'static) {
    // This fails where Ctrl-C is ignored, as in a shell's background, and then it stays ignored.
    let _ = ctrlc::try_set_handler(move || {
        last_words();
        end_interrupted();
    });
}

/// A flag that the first Ctrl-C sets, with the `first` message. Another ends the program, with the
/// `second`.
pub fn ask_to_stop(first: String, second: String) -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let is_asked = Arc::clone(&flag);
    let _ = ctrlc::try_set_handler(move || {
        if is_asked.swap(true, Relaxed) {
            note(format_args!("\n{second}"));
            end_interrupted();
        }
        note(format_args!("\n{first}"));
    });
    flag
}

/// Ends the program as Ctrl-C does.
pub fn end_interrupted() -> ! {
    // A shell ends its loop only if the program died of the signal itself.
    #[cfg(unix)]
    // SAFETY: the default disposition needs no handler.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    std::process::exit(130)
}

/// Turns the signal for a mapped page that cannot be read into a message and exit status 1.
#[cfg(unix)]
pub fn explain_bus_errors() {
    extern "C" fn explain(_: libc::c_int) {
        let message = "error: a table was cut short or became unreadable while it was open; run \
                       the command again, and replace a table only by renaming another over it\n";
        // SAFETY: a signal handler may make both calls, and the message outlives them.
        unsafe {
            libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
            libc::_exit(1);
        }
    }
    let handler: extern "C" fn(libc::c_int) = explain;
    // SAFETY: the handler has the signature that `signal` expects, and never returns.
    unsafe { libc::signal(libc::SIGBUS, handler as libc::sighandler_t) };
}

/// Windows refuses to cut a file short while it is mapped.
#[cfg(not(unix))]
pub fn explain_bus_errors() {}
