//! Zstandard's Huffman weights: a symbol of weight w has 2^(w - 1) entries of the decode table, and
//! none if w is 0.

use crate::canonical::{Census, LENGTHS, STREAM_MAX_LEN, tally};
use crate::{BuildError, MAX_SYMBOLS};

/// Whether a list of weights has its last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Last {
    /// It has.
    Given,
    /// It has a zero in its place, and the weight is whatever completes the code, as in a header.
    Implied,
}

/// Turns `weights` into lengths in place.
#[inline(always)]
pub fn to_lengths(weights: &mut [u8], last: Last) -> Result<Census, BuildError> {
    if weights.len() > MAX_SYMBOLS {
        return Err(BuildError::AlphabetTooLarge { limit: MAX_SYMBOLS });
    }
    let too_long = |len| BuildError::CodeTooLong { len, limit: STREAM_MAX_LEN };
    let heaviest = u32::from(weights.iter().copied().fold(0, u8::max));
    if heaviest > STREAM_MAX_LEN {
        return Err(too_long(heaviest));
    }
    let mut per_weight = tally(weights);
    let used = weights.len() - per_weight[0] as usize + usize::from(last == Last::Implied);
    let mut filled: u32 =
        (1..=STREAM_MAX_LEN).map(|weight| per_weight[weight as usize] << (weight - 1)).sum();
    match (used, last, weights.last_mut()) {
        (0, ..) => return Err(BuildError::NoSymbols),
        (1, ..) => return Err(BuildError::OneSymbol),
        (_, Last::Implied, Some(last)) => {
            let weight = ((2 << filled.ilog2()) - filled).ilog2() + 1;
            *last = weight as u8;
            per_weight[weight as usize] += 1;
            filled += 1 << (weight - 1);
        }
        _ => {}
    }

    let depth = filled.ilog2();
    if !filled.is_power_of_two() {
        return Err(BuildError::IncompleteWeights);
    }
    if depth > STREAM_MAX_LEN {
        return Err(too_long(depth));
    }
    if per_weight[1] == 0 {
        return Err(BuildError::NoWeightOne);
    }
    for weight in weights {
        *weight = if *weight == 0 { 0 } else { (depth as u8 + 1).wrapping_sub(*weight) };
    }
    let mut per_len = [0; LENGTHS];
    for len in 1..=depth as usize {
        per_len[len] = per_weight[depth as usize + 1 - len];
    }
    Census::from_tally(per_len, depth)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It is that of RFC 8878, section 4.2.1.
    #[test]
    fn the_last_weight_completes_the_code() {
        let mut weights = [4, 3, 2, 0, 1, 0];
        to_lengths(&mut weights, Last::Implied).unwrap();
        assert_eq!(weights, [1, 2, 3, 0, 4, 4]);
        assert_eq!(to_lengths(&mut [2, 1], Last::Given).err(), Some(BuildError::IncompleteWeights));
    }
}
