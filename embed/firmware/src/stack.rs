//! Measures the stack, which the start-up code has filled with a pattern.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use cortex_m_rt::STACK_PAINT_VALUE;

unsafe extern "C" {
    static _stack_end: u32;
    static _stack_start: u32;
}

static CALLER: AtomicUsize = AtomicUsize::new(0);

/// Notes where the caller's frame ends, before it calls the reader.
#[inline(always)]
pub fn mark_stack() {
    CALLER.store(cortex_m::register::msp::read() as usize, Relaxed);
}

/// The bytes down to the lowest word that was ever written: from the mark, and from the top.
pub fn most_stack_used() -> [usize; 2] {
    let (mut word, top) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: all between the two symbols is RAM.
    while word < top && unsafe { word.read_volatile() } == STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    [CALLER.load(Relaxed), top.addr()].map(|from| from.wrapping_sub(word.addr()))
}
