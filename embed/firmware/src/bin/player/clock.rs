//! Times work in ticks of the core's clock. With `-icount`, QEMU's ticks count instructions.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use cortex_m::peripheral::{SYST, syst::SystClkSource};

/// The ticks in one round of the timer, which has 24 bits.
const ROUND: u32 = 1 << 24;

static ROUNDS: AtomicU32 = AtomicU32::new(0);

#[cortex_m_rt::exception]
fn SysTick() {
    ROUNDS.store(ROUNDS.load(Relaxed).wrapping_add(1), Relaxed);
}

pub struct Clock(SYST);

impl Clock {
    pub fn new(mut timer: SYST) -> Self {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(ROUND - 1);
        timer.enable_interrupt();
        Self(timer)
    }

    /// The result of `work`, and the ticks that it took.
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> (T, u32) {
        ROUNDS.store(0, Relaxed);
        self.0.clear_current();
        self.0.enable_counter();
        let result = core::hint::black_box(work());
        self.0.disable_counter();
        let part = ROUND.wrapping_sub(SYST::get_current()) % ROUND;
        (result, ROUNDS.load(Relaxed).wrapping_mul(ROUND) | part)
    }

    /// The ticks that a million instructions take.
    pub fn gauge(&mut self) -> u32 {
        // SAFETY: the loop changes one register and the flags.
        let spin = || unsafe {
            core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) 500_000_usize => _, options(nomem, nostack));
        };
        self.time(spin).1
    }
}
