//! Finite State Entropy: Yann Collet's form of Jarek Duda's tabled ANS, as RFC 8878 defines it.
//!
//! A distribution is a list of *weights* that add up to the number of cells, 2^accuracy_log. A
//! weight of -1 marks a symbol rarer than one cell, and takes one. A table of a single cell is RLE
//! mode.

mod normalize;
mod tables;

pub use normalize::normalize;
pub use tables::{Cells, Transform, ValueCell, spread};

use crate::BuildError;

/// The lowest accuracy log outside RLE mode.
pub const MIN_ACCURACY_LOG: u32 = 5;

/// The highest accuracy log.
pub const MAX_ACCURACY_LOG: u32 = 15;

/// Checks `weights` and returns their accuracy log, which is at most `limit`.
pub fn accuracy_of(weights: &[i32], limit: u32) -> Result<u32, BuildError> {
    let sum: u64 = weights.iter().map(|weight| u64::from(weight.unsigned_abs())).sum();
    if sum == 0 {
        return Err(BuildError::NoSymbols);
    }
    if !sum.is_power_of_two() || weights.iter().copied().fold(0, i32::min) < -1 {
        return Err(BuildError::BadWeights { sum: sum.try_into().unwrap_or(u32::MAX) });
    }
    match sum.ilog2() {
        0 => Ok(0),
        log => check_accuracy(log, limit).map(|()| log),
    }
}

/// Refuses an accuracy log below the least or above `limit`.
pub fn check_accuracy(log: u32, limit: u32) -> Result<(), BuildError> {
    let limit = limit.min(MAX_ACCURACY_LOG);
    if (MIN_ACCURACY_LOG..=limit).contains(&log) {
        Ok(())
    } else {
        Err(BuildError::BadAccuracy { log, limit })
    }
}

/// Writes the weights under which each symbol costs exactly its length in a complete Huffman code.
pub fn weights_of_lengths(
    lengths: &[u8],
    accuracy_log: u32,
    weights: &mut [i32],
) -> Result<(), BuildError> {
    check_accuracy(accuracy_log, MAX_ACCURACY_LOG)?;
    crate::canonical::Census::of(lengths, accuracy_log)?.require_complete()?;
    for (weight, &len) in weights.iter_mut().zip(lengths) {
        *weight = if len == 0 { 0 } else { 1 << (accuracy_log - u32::from(len)) };
    }
    Ok(())
}
