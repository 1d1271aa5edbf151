//! Code construction and table filling, shared by hufftab's compiler and its runtime.
//!
//! This crate is an implementation detail with no stable API: depend on `hufftab` or
//! `hufftab-gen`. Nothing here allocates; functions work in slices that the caller sizes.

#![no_std]
#![deny(unsafe_code)]

#[cfg(target_pointer_width = "16")]
compile_error!("hufftab needs a target with pointers of 32 bits or more");

#[cfg(feature = "std")]
extern crate std;

pub mod alias;
pub mod alphabet;
mod assign;
pub mod canonical;
pub mod codebook;
pub mod compare;
pub mod compat;
mod error;
pub mod fingerprint;
pub mod flat;
pub mod fse;
pub mod levels;
pub mod logarithm;
pub mod multi;
pub mod offsets;
pub mod ones;
pub mod optimal;
pub mod pairs;
pub mod phrases;
pub mod pivot;
pub mod strings;
mod symbol;
pub mod weights;

pub use assign::Assign;
use compat::Arrays;
pub use error::BuildError;
pub use symbol::{ByWidth, Symbol};

/// The largest alphabet.
pub const MAX_SYMBOLS: usize = 1 << 16;

/// The longest codeword.
pub const MAX_CODE_LEN: u32 = 32;

/// The end of a byte at which a stream's first bit lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// Most significant bit first, as in JPEG and HPACK.
    Msb,
    /// Least significant bit first, as in DEFLATE.
    Lsb,
}

/// What fills the rest of a stream's last byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Padding {
    /// Zero bits, as in DEFLATE.
    Zeros,
    /// One bits, as in JPEG and HPACK.
    Ones,
}

/// The fewest bits that tell `n` things apart.
#[inline]
pub const fn ceil_log2(n: usize) -> u32 {
    if n <= 1 { 0 } else { (n - 1).ilog2() + 1 }
}

/// This many bytes cannot overflow a tally of 32 bits.
const MAX_TALLIED: usize = 1 << 30;

/// The log of the least total that [`rescale`] gives.
const RESCALED_LOG: u32 = 31;

/// Adds each byte of `data` to its count.
pub fn count_bytes(data: &[u8], counts: &mut [u64; 256]) {
    /// With this many tallies, a run of one byte does not wait on its own last store.
    const TALLIES: usize = 8;

    for piece in data.chunks(MAX_TALLIED) {
        let mut tallies = [[0u32; 256]; TALLIES];
        let (words, rest) = piece.arrays::<TALLIES>();
        for word in words {
            // The stores set the pace, and loading four bytes at once leaves them more of the ports.
            for (quad, tallies) in word.arrays::<4>().0.iter().zip(tallies.arrays_mut::<4>().0) {
                let quad = u32::from_le_bytes(*quad);
                for (place, tally) in (0..).zip(tallies) {
                    tally[usize::from((quad >> (place * u8::BITS)) as u8)] += 1;
                }
            }
        }
        for &byte in rest {
            tallies[0][usize::from(byte)] += 1;
        }
        for (byte, count) in counts.iter_mut().enumerate() {
            *count += u64::from(tallies.iter().map(|tally| tally[byte]).sum::<u32>());
        }
    }
}

/// Shifts counts so that they add up to between 2^30 and 2^32, whatever their magnitude.
/// Rare symbols may come out as zero.
pub(crate) fn rescale(total: u128) -> impl Fn(u64) -> u64 + Copy {
    let magnitude = total.ilog2();
    let up = RESCALED_LOG.saturating_sub(magnitude);
    let down = magnitude.saturating_sub(RESCALED_LOG);
    move |count| (count << up) >> down
}

/// The sum of `counts`, which cannot overflow.
pub(crate) fn total(counts: &[u64]) -> u128 {
    counts.iter().map(|&count| u128::from(count)).sum()
}
