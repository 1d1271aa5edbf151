//! The FSE table description: RFC 8878, section 4.1.1.
//!
//! Each weight is stored plus one, in just enough bits for the cells still unclaimed; the spare
//! bit patterns give the smallest values one bit fewer. A zero weight is followed by a count of
//! further zeros.

use super::traits::FseWeights;
use crate::bits::{BitReader, BitWriter, Lsb, Padding};
use crate::{BuildError, EncodeError};
use hufftab_core::compat::take;
use hufftab_core::fse::{MIN_ACCURACY_LOG, check_accuracy};

/// What a description held, beside its weights.
pub(crate) struct Header {
    pub(crate) len: usize,
    pub(crate) symbols: usize,
    pub(crate) accuracy_log: u32,
}

/// The bits of the accuracy log.
const LOG_BITS: u32 = 4;

/// The bits of a count of further zeros. Its highest value means that another count follows.
const ZEROS_BITS: u32 = 2;
const MORE_ZEROS: u32 = (1 << ZEROS_BITS) - 1;

/// The longest description, in which each symbol has the widest weight and a count.
#[inline]
pub(crate) const fn max_len(symbols: usize) -> usize {
    (LOG_BITS as usize + (u16::BITS + ZEROS_BITS) as usize * symbols).div_ceil(8)
}

/// For values from 0 to `unclaimed + 1`: the bits of a short one, and how many are short.
#[inline(always)]
fn widths(unclaimed: u32) -> (u32, u32) {
    let short_bits = (unclaimed + 1).ilog2();
    (short_bits, (2 << short_bits) - (unclaimed + 2))
}

/// Reads a description into `weights`, which must be zeros. They then add up to a power of two.
#[inline(always)]
pub(crate) fn read(
    src: &[u8],
    max_accuracy_log: u32,
    weights: &mut [i32],
) -> Result<Header, BuildError> {
    let mut reader = BitReader::<Lsb>::new(src);
    let truncated = |_| BuildError::TruncatedHeader;
    let accuracy_log = reader.read_bits(LOG_BITS).map_err(truncated)? + MIN_ACCURACY_LOG;
    check_accuracy(accuracy_log, max_accuracy_log)?;

    let limit = weights.len();
    let mut unclaimed = 1u32 << accuracy_log;
    let mut symbols = 0;
    while unclaimed > 0 {
        let weight = weights.get_mut(symbols).ok_or(BuildError::AlphabetTooLarge { limit })?;
        let (short_bits, shorts) = widths(unclaimed);
        reader.refill();
        let bits = reader.window() as u32;
        let low = bits & ((1 << short_bits) - 1);
        let is_long = low >= shorts;
        let is_high = is_long & (bits >> short_bits & 1 != 0);
        reader.read_up_to_32(short_bits + u32::from(is_long)).map_err(truncated)?;
        *weight = (low + u32::from(is_high) * ((1 << short_bits) - shorts)) as i32 - 1;
        unclaimed -= weight.unsigned_abs();
        symbols += 1;

        let mut more_zeros = *weight == 0;
        while more_zeros && symbols <= limit {
            let zeros = reader.read_bits(ZEROS_BITS).map_err(truncated)?;
            symbols += zeros as usize;
            more_zeros = zeros == MORE_ZEROS;
        }
    }
    Ok(Header { len: src.len() - reader.align_to_byte().len(), symbols, accuracy_log })
}

/// See [`WriteHeader`](crate::WriteHeader).
#[inline]
pub fn write_fse_header(table: &impl FseWeights, dst: &mut [u8]) -> Result<usize, EncodeError> {
    match (table.weights(), table.accuracy_log()) {
        ([], _) => Err(EncodeError::NoCode),
        (_, 0) => Err(EncodeError::NoHeader),
        (weights, log) => write(weights, log, dst),
    }
}

/// Writes the description of `weights`, which add up to 2^`accuracy_log`.
#[inline]
pub(crate) fn write(
    weights: &[i32],
    accuracy_log: u32,
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    let mut writer = BitWriter::<Lsb>::new(dst);
    writer.write_bits(accuracy_log - MIN_ACCURACY_LOG, LOG_BITS)?;
    let mut unclaimed = 1u32 << accuracy_log;
    let mut rest = weights;
    while let (1.., Some(&[weight])) = (unclaimed, take(&mut rest, 1)) {
        let (short_bits, shorts) = widths(unclaimed);
        let value = (weight + 1) as u32;
        let stored = if value >> short_bits == 0 { value } else { value + shorts };
        writer.write_bits(stored, short_bits + u32::from(value >= shorts))?;
        unclaimed -= weight.unsigned_abs();
        if weight == 0 {
            let zeros = rest.iter().take_while(|&&weight| weight == 0).count();
            rest = &rest[zeros..];
            for _ in 0..zeros as u32 / MORE_ZEROS {
                writer.write_bits(MORE_ZEROS, ZEROS_BITS)?;
            }
            writer.write_bits(zeros as u32 % MORE_ZEROS, ZEROS_BITS)?;
        }
    }
    writer.finish(Padding::Zeros)
}
