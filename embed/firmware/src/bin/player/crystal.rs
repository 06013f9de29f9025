//! Runs the LM3S6965 on the crystal of its evaluation board. After a reset it runs on an inner
//! oscillator that may be 30% off, and a serial line bears only about 2%.

/// The frequency of the crystal, and so of the core.
pub const HERTZ: u32 = 8_000_000;

/// The register RCC. A reset leaves the PLL and the divider bypassed, and they stay so.
const CLOCK_SETTINGS: *mut u32 = 0x400f_e060 as _;

const CRYSTAL_OFF: u32 = 1;
/// The oscillator in use, which is the crystal if these bits are 0.
const SOURCE: u32 = 0b11 << 4;
const CRYSTAL_KIND: u32 = 0xf << 6;
const KIND_8_MHZ: u32 = 0xe << 6;

/// The cycles for which the crystal is left to settle, which are over 30 ms. No flag tells when it has.
const SETTLING_CYCLES: u32 = 1 << 19;

/// Starts the crystal, and switches to it.
pub fn start() {
    change(|settings| settings & !(CRYSTAL_OFF | CRYSTAL_KIND) | KIND_8_MHZ);
    cortex_m::asm::delay(SETTLING_CYCLES);
    change(|settings| settings & !SOURCE);
}

fn change(edit: impl FnOnce(u32) -> u32) {
    // SAFETY: this is the chip's register, and nothing else uses it.
    unsafe { CLOCK_SETTINGS.write_volatile(edit(CLOCK_SETTINGS.read_volatile())) }
}
