//! Reading string tables. `docs/formats/strings.md` describes their data.
//!
//! A standalone file gets a copy of each module that it needs. So they use only `core` and the two constants here, and
//! keep to Rust 1.63 and to what all editions share.

pub mod coded;
pub mod duplicates;
pub mod plain;
pub mod text;

/// The byte that ends a string. UTF-8 never has it.
pub const END: u8 = 0xff;

/// The index has the place of one string in so many. The others are found by skipping.
pub const GROUP: usize = 16;

/// The source of each module, by its name.
pub const SOURCES: [(&str, &str); 4] = [
    ("coded", include_str!("coded.rs")),
    ("duplicates", include_str!("duplicates.rs")),
    ("plain", include_str!("plain.rs")),
    ("text", include_str!("text.rs")),
];
