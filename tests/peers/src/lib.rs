//! Other implementations, and the example decoders, for tests, benchmarks and fuzzing.

pub mod csv;
pub mod examples;
pub mod libzstd;
pub mod nghttp2;
