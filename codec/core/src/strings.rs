//! Reading string tables. `docs/formats/strings.md` describes their data.
//!
//! The decoder is in `strings.rs.in`, of which a standalone file gets the sections that it needs. So it uses only `core`
//! and the two constants here, and keeps to Rust 1.63 and to what all editions share.

/// The byte that ends a string. UTF-8 never has it.
pub const END: u8 = 0xff;

/// The index has the place of the first string in each group of this many. The others are found by skipping.
pub const GROUP: usize = 16;

/// The decoder's source, with `$PUB` for the visibility of each item.
pub const TEMPLATE: &str = include_str!("strings.rs.in");

include!(concat!(env!("OUT_DIR"), "/strings.rs"));
