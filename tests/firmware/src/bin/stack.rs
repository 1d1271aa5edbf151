//! Sends every message a byte at a time, and then the most stack that this took.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::fmt::{self, Write};
use hufftab_firmware::{Uart, start_at_main};

hufftab::string_table! { struct Message { lines: env!("MESSAGES") } }

/// The whole decoder is this function and what it calls.
#[inline(never)]
fn send_message(message: Message) {
    for byte in message.bytes() {
        Uart.put(byte);
    }
}

/// The bytes of stack that `send_message` takes, found by painting the stack first.
#[cfg(target_os = "none")]
fn stack_for(message: Message) -> usize {
    const PAINT: u32 = 0x5eed_c0de;
    const WORDS: usize = 256;

    let top: *mut u32;
    // SAFETY: the board has that much RAM below the stack, and with no interrupt on nothing else uses it.
    unsafe {
        core::arch::asm!("mov {}, sp", out(reg) top);
        for depth in 1..WORDS {
            top.sub(depth).write_volatile(PAINT);
        }
        send_message(message);
        let mut depth = WORDS - 1;
        while top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        depth * size_of::<u32>()
    }
}

#[cfg(not(target_os = "none"))]
fn stack_for(message: Message) -> usize {
    send_message(message);
    0
}

fn main() -> fmt::Result {
    let mut most = 0;
    for message in (0..).map_while(Message::get) {
        most = most.max(stack_for(core::hint::black_box(message)));
        Uart.put(b'\n');
    }
    writeln!(Uart, "{most}")
}

start_at_main!();
