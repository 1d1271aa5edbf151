//! The program `messages` without hufftab: the strings end to end, and an offset for each.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::fmt::{self, Write};
use hufftab_firmware::{Uart, start_at_main};

include!(concat!(env!("OUT_DIR"), "/plain.rs"));

fn get(index: usize) -> Option<&'static str> {
    BLOB.get(usize::from(*OFFSETS.get(index)?)..usize::from(*OFFSETS.get(index + 1)?))
}

fn main() -> fmt::Result {
    (0..).map_while(get).try_for_each(|message| writeln!(Uart, "{message}"))
}

start_at_main!();
