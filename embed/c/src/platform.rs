//! All that differs between a system with `std` and a chip: panics, and the clock.

use core::{ffi::c_void, time::Duration};

/// A clock of yours, such as Arduino's `millis`: the milliseconds since any moment. It may wrap around.
pub type C4Clock = Option<unsafe extern "C" fn(context: *mut c_void) -> u32>;

/// A clock of the caller's, with its argument.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    read: unsafe extern "C" fn(*mut c_void) -> u32,
    context: *mut c_void,
}

impl Clock {
    /// Unless `clock` is null, it must be sound to call with `context` for as long as the result lives.
    pub unsafe fn new(clock: C4Clock, context: *mut c_void) -> Option<Self> {
        clock.map(|read| Self { read, context })
    }

    fn milliseconds(self) -> u32 {
        // SAFETY: the caller of `new` has promised it.
        unsafe { (self.read)(self.context) }
    }
}

/// A function that tells the time since this call, by `clock` or else by the system's. It is `None` if
/// there is neither.
pub(crate) fn stopwatch(clock: Option<Clock>) -> Option<impl Fn() -> Duration> {
    let own = clock.map(|clock| {
        let began = clock.milliseconds();
        move || Duration::from_millis(clock.milliseconds().wrapping_sub(began).into())
    });
    #[cfg(target_os = "none")]
    return own;
    #[cfg(not(target_os = "none"))]
    {
        let began = std::time::Instant::now();
        Some(move || own.map_or_else(|| began.elapsed(), |elapsed| elapsed()))
    }
}

/// The result of `body`, or `None` if it panics. On a chip nothing unwinds, and a panic is an `abort`.
pub(crate) fn unless_it_panics<T>(body: impl FnOnce() -> T) -> Option<T> {
    #[cfg(target_os = "none")]
    return Some(body());
    #[cfg(not(target_os = "none"))]
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).ok()
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        /// cbindgen:ignore
        safe fn abort() -> !;
    }
    abort()
}
