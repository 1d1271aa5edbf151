//! Prints every message of a string table, with no `std` and no allocator.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::fmt::{self, Write};
use hufftab_firmware::{Uart, start_at_main};

hufftab::string_table! { struct Message { lines: env!("MESSAGES") } }

fn main() -> fmt::Result {
    (0..).map_while(Message::get).try_for_each(|message| writeln!(Uart, "{message}"))
}

start_at_main!();
