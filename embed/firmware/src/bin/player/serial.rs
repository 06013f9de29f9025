//! The serial line: UART0 of the LM3S6965, polled, at 115,200 baud from the board's crystal.

use crate::crystal;

const CLOCK_GATES_1: *mut u32 = 0x400f_e104 as _;
const CLOCK_GATES_2: *mut u32 = 0x400f_e108 as _;
const PORT_A_FUNCTIONS: *mut u32 = 0x4000_4420 as _;
const PORT_A_DIGITAL: *mut u32 = 0x4000_451c as _;
const DATA: *mut u32 = 0x4000_c000 as _;
const FLAGS: *mut u32 = 0x4000_c018 as _;
const DIVISOR: *mut u32 = 0x4000_c024 as _;
const DIVISOR_64THS: *mut u32 = 0x4000_c028 as _;
const LINE_CONTROL: *mut u32 = 0x4000_c02c as _;
const CONTROL: *mut u32 = 0x4000_c030 as _;

const NOTHING_RECEIVED: u32 = 1 << 4;
const NO_ROOM_TO_SEND: u32 = 1 << 5;
const EIGHT_DATA_BITS: u32 = 0b11 << 5;
/// Queues 16 bytes each way. Without it, all but one of the keys that come during a move are lost.
const FIFO: u32 = 1 << 4;
const SEND_AND_RECEIVE: u32 = 0x301;
/// The bits beside a received byte that tell of a framing error, a parity error or a break.
const GARBLED: u32 = 0b111 << 8;

const BAUD: u32 = 115_200;
/// The UART takes 16 samples of each bit, and divides the clock in steps of a 64th.
const DIVISOR_IN_64THS: u32 = (crystal::HERTZ / 16 * 64 + BAUD / 2) / BAUD;

/// Switches the line on, with eight data bits and no parity. The chip must run on its crystal.
pub fn open() {
    let settings = [
        (CLOCK_GATES_1, 1),
        (CLOCK_GATES_2, 1),
        (PORT_A_FUNCTIONS, 0b11),
        (PORT_A_DIGITAL, 0b11),
        (DIVISOR, DIVISOR_IN_64THS / 64),
        (DIVISOR_64THS, DIVISOR_IN_64THS % 64),
        (LINE_CONTROL, EIGHT_DATA_BITS | FIFO),
        (CONTROL, SEND_AND_RECEIVE),
    ];
    for (register, value) in settings {
        // SAFETY: these are the chip's registers, and nothing else uses them.
        unsafe { register.write_volatile(value) };
        // A unit needs three cycles after its clock is switched on.
        cortex_m::asm::delay(3);
    }
}

fn wait_while(flag: u32) {
    // SAFETY: reading the flags changes nothing.
    while unsafe { FLAGS.read_volatile() } & flag != 0 {}
}

/// Waits for the next byte that arrives whole. A garbled one could pass for a move.
pub fn receive() -> u8 {
    loop {
        wait_while(NOTHING_RECEIVED);
        // SAFETY: only this module uses the UART.
        let received = unsafe { DATA.read_volatile() };
        if received & GARBLED == 0 {
            return received as u8;
        }
    }
}

pub fn send_byte(byte: u8) {
    if byte == b'\n' {
        send_byte(b'\r');
    }
    wait_while(NO_ROOM_TO_SEND);
    // SAFETY: only this module uses the UART.
    unsafe { DATA.write_volatile(byte.into()) };
}

pub fn send(text: &str) {
    text.bytes().for_each(send_byte);
}

pub fn send_number(number: u32) {
    if number >= 10 {
        send_number(number / 10);
    }
    send_byte(b'0' + (number % 10) as u8);
}
