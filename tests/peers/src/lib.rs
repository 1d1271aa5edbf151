//! Other implementations, and the example decoders, for tests, benchmarks and fuzzing.

pub mod examples;
pub mod libzstd;
pub mod nghttp2;
