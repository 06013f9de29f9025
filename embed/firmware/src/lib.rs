//! What the programs share. For all but `player`, the debugger's host stands in for an SD card and
//! a serial port.
//!
//! There is no allocator, and a program that could panic does not link.

#![no_std]

mod card;
mod host;
mod lines;
mod stack;

pub use card::Card;
pub use lines::{answer_lines, print_line};
pub use stack::{mark_stack, most_stack_used};

use cortex_m_semihosting::debug;

/// What went wrong, for the host's error stream.
pub type Failure = &'static str;

/// Reports the failure, or else the most stack that was used, and stops the machine.
pub fn finish(result: Result<(), Failure>) -> ! {
    let used = most_stack_used();
    match result {
        Ok(()) => used.iter().for_each(|&n| print_line(b"stack", n as i32)),
        Err(failure) => host::complain(failure),
    }
    loop {
        debug::exit(result.map_err(drop));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        // Defined nowhere, so the link fails unless every call to this handler is optimised away.
        safe fn this_firmware_must_not_be_able_to_panic() -> !;
    }
    this_firmware_must_not_be_able_to_panic()
}
