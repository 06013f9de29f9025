//! Last words: how to go on after Ctrl-C.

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
    let _ = signal_hook::low_level::emulate_default_handler(libc::SIGINT);
    std::process::exit(130)
}
