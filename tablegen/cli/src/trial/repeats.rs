//! An estimate of what a compressor that looks for repeats, such as Zstandard, would leave.

use super::entropy;
use super::excerpt::Excerpt;

/// Shorter repeats rarely pay for their description.
const LEAST_REPEAT: usize = 6;

/// What a repeat takes to describe, beside the bits of its distance.
const REPEAT_BITS: u32 = 8;

/// A Huffman code spends this much on a byte at the least. So a long repeat always pays, and is never compared twice.
const LEAST_BYTE_BITS: f64 = 1.0;

/// A place is remembered by so many bits of a hash of the bytes there.
const HASH_BITS: u32 = 18;

/// The result's share of the input. If the messages are stored `apart`, a repeat must lie within one.
pub(super) fn estimate(excerpt: &Excerpt, apart: bool) -> f64 {
    let bytes = &excerpt.bytes;
    let byte_bits = entropy(&hufftab::dynamic::count_bytes(bytes)).max(LEAST_BYTE_BITS);
    let mut last_seen = vec![usize::MAX; 1 << HASH_BITS];
    let mut others = [0; 256];
    let mut repeat_bits = 0;
    for message in &excerpt.messages {
        let reach = if apart { message.start } else { 0 };
        let mut place = message.start;
        while place < message.end {
            let rest = &bytes[place..message.end];
            let earlier = std::mem::replace(&mut last_seen[hash(rest)], place);
            let before = if (reach..place).contains(&earlier) { &bytes[earlier..] } else { &[] };
            let len = rest.iter().zip(before).take_while(|(new, old)| new == old).count();
            let bits = (len >= LEAST_REPEAT).then(|| REPEAT_BITS + (place - earlier).ilog2());
            if let Some(bits) = bits.filter(|&bits| f64::from(bits) < len as f64 * byte_bits) {
                repeat_bits += u64::from(bits);
                place += len;
            } else {
                others[usize::from(rest[0])] += 1;
                place += 1;
            }
        }
    }
    let other_bits = others.iter().sum::<u64>() as f64 * entropy(&others);
    (repeat_bits as f64 + other_bits) / 8.0 / bytes.len() as f64
}

fn hash(bytes: &[u8]) -> usize {
    /// This is 2^64 divided by the golden ratio, as in Knuth's multiplicative hashing.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

    let word = bytes.iter().take(LEAST_REPEAT).fold(0, |word, &byte| word << 8 | u64::from(byte));
    (word.wrapping_mul(MULTIPLIER) >> (u64::BITS - HASH_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With no entropy, a search that took no repeat would compare all the rest at every byte.
    #[test]
    fn a_run_of_one_byte_is_one_repeat() {
        let zeros = Excerpt::of(&[vec![0; 1 << 16]]);
        assert_eq!(estimate(&zeros, false), f64::from(REPEAT_BITS) / 8.0 / 65_536.0);
    }
}
