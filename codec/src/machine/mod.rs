//! What differs from one CPU to the next, and the contract of a round.

pub(crate) mod cache;
pub(crate) mod cpu;
pub(crate) mod in_place;
pub(crate) mod output;
pub(crate) mod round;
pub(crate) mod simd;
#[cfg(x86)]
pub(crate) mod x86;
