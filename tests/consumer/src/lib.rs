//! The same tables through every front door.

// A public table must compile even where these lints are forbidden.
#![forbid(dead_code, deprecated, unused)]

/// From `tables.toml`.
pub mod from_toml {
    include!(concat!(env!("OUT_DIR"), "/tables.rs"));
}

/// From the typed builder.
pub mod from_builder {
    include!(concat!(env!("OUT_DIR"), "/built.rs"));
}

/// From the macros.
pub mod from_macros {
    entropy::huff_table! {
        pub struct Text { sample: "data/sample.txt", layout: pivot }
        pub struct Six { sample: "data/sample.txt", layout: streams6 }
        pub struct Padded { sample: "data/sample.txt", padding: ones, max_len: 20 }
        pub struct Valued { lengths: [1, 2, 3, 4, 5, 6, 7, 8, 9, 9], base: [0, 100_000], lookup: compare }
        pub struct Alias { counts: "data/counts.csv", layout: alias }
    }
    entropy::fse_table! {
        pub struct Skewed { counts: "data/counts.csv", states: 8, extra_bits: [0, 1, 2, 3] }
    }
    entropy::huff_table! {
        pub struct Pasted {
            codes: [0x1, 0x1, 0x1, 0x0],
            lengths: [1, 3, 2, 3],
            items: (u8, i8) = { 0: (0, 0), 1: (0, -1), 2: (1 << 4, 2), 3: (u8::MAX, 0) },
        }
        pub struct Flags { counts: [900, 70, 25, 5], layout: pivot_fse, unseen: keep }
        pub struct Phrases { phrases: "data/words.phrases" }
    }
    entropy::string_table! {
        pub struct Named { strings: { GREETING: "Hello, world", again: "Hello, world" } }
        pub struct Lines { lines: "data/counts.csv" }
    }
}

entropy::huff_table! {
    /// A sample that the build script made.
    pub struct Made { sample: concat!(env!("OUT_DIR"), "/", ::core::concat!("sample.txt")), layout: pivot }
}
const _: () = assert!(Made::FINGERPRINT == from_macros::Text::FINGERPRINT);

#[cfg(test)]
mod tests;
