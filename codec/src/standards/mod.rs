//! The parts of other people's formats that belong to their entropy stage.

pub mod jpeg;
/// The standards' tables. One that is never used is not linked.
#[cfg(feature = "presets")]
#[rustfmt::skip]
pub mod presets;
pub mod zstd;
