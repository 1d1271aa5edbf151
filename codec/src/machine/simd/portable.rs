//! Sixteen bytes in two ordinary words.

use super::{Bytes, Half};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

type Words = [u64; 2];

const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = ONES << 7;

/// Spreads each byte's top bit over the byte.
#[inline]
fn spread_tops(word: u64) -> u64 {
    ((word & TOPS) >> 7) * 0xff
}

#[inline]
fn zip(a: Words, b: Words, op: impl Fn(u64, u64) -> u64) -> Words {
    [op(a[0], b[0]), op(a[1], b[1])]
}

// Sums and differences are taken without the top bits, so that no carry leaves its byte.
impl Bytes for Portable {
    type Vector = Words;
    const IS_HARDWARE: bool = false;

    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        crate::machine::cpu::outline(work)
    }

    #[inline]
    fn splat(self, byte: u8) -> Words {
        [u64::from(byte) * ONES; 2]
    }
    #[inline]
    fn and(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| a & b)
    }
    #[inline]
    fn or(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| a | b)
    }
    #[inline]
    fn xor(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| a ^ b)
    }
    #[inline]
    fn add(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| ((a & !TOPS) + (b & !TOPS)) ^ ((a ^ b) & TOPS))
    }
    #[inline]
    fn sub(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| ((a | TOPS) - (b & !TOPS)) ^ ((a ^ !b) & TOPS))
    }
    #[inline]
    fn shr(self, a: Words, bits: u32) -> Words {
        [a[0] >> bits, a[1] >> bits]
    }
    #[inline]
    fn shl(self, a: Words, bits: u32) -> Words {
        [a[0] << bits, a[1] << bits]
    }
    #[inline]
    fn at_least(self, a: Words, b: Words) -> Words {
        zip(a, b, |a, b| spread_tops(a & !b | !(a ^ b) & ((a | TOPS) - (b & !TOPS))))
    }
    #[inline]
    fn shuffle(self, table: Words, indices: Words) -> Words {
        // Unoptimised, `map` would take kibibytes of stack.
        let table = self.store(table);
        let mut bytes = self.store(indices);
        for byte in &mut bytes {
            *byte = table[usize::from(*byte % 16)];
        }
        self.load(&bytes)
    }
    #[inline]
    fn select(self, choice: Words, clear: Words, set: Words) -> Words {
        let differences = zip(clear, set, |clear, set| clear ^ set);
        let changes =
            zip(choice, differences, |choice, difference| spread_tops(choice) & difference);
        zip(clear, changes, |clear, change| clear ^ change)
    }
    #[inline]
    fn top_bits(self, [low, high]: Words) -> u32 {
        // The product lines the eight top bits up in its last byte.
        let gather = |word: u64| ((word & TOPS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32;
        gather(low) | gather(high) << 8
    }
}

impl Half for Portable {
    #[inline]
    fn load(self, bytes: &[u8; 16]) -> Words {
        let both = u128::from_le_bytes(*bytes);
        [both as u64, (both >> 64) as u64]
    }
    #[inline]
    fn store(self, [low, high]: Words) -> [u8; 16] {
        (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
    }
    #[inline]
    fn sums_before(self, [low, high]: Words) -> Words {
        let through_low = low.wrapping_mul(ONES);
        [through_low << 8, (high << 8 | through_low >> 56).wrapping_mul(ONES)]
    }
    #[inline]
    fn reversed(self, [low, high]: Words) -> Words {
        [high.swap_bytes(), low.swap_bytes()]
    }
}
