//! AVX2.

use super::arch::*;
use super::{Ssse3, proof};
use crate::machine::cpu::{CpuPath, Proof};
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::{Bytes, Half, Row, intrinsics};
use core::mem::transmute;

proof!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

impl Avx2 {
    intrinsics! {
        /// The low halves of `a` and `b`, and then their high ones.
        fn by_halves(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)]
        }
    }
}

impl Bytes for Avx2 {
    type Vector = __m256i;

    /// LLVM would turn a series of these into shifts, which compete with the shuffles for two pipes.
    #[cfg(not(miri))]
    #[inline(always)]
    fn doubled(self, a: __m256i) -> __m256i {
        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn doubled(a: __m256i) -> __m256i {
            let sum;
            // SAFETY: the instruction touches only its operands.
            unsafe {
                core::arch::asm!("vpaddb {}, {1}, {1}", lateout(ymm_reg) sum, in(ymm_reg) a, options(pure, nomem, nostack, preserves_flags))
            };
            sum
        }
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { doubled(a) }
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi8(a, b) }
        fn sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi8(a, b) }
        fn shr(self, a: __m256i, bits: u32) -> __m256i { _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shl(self, a: __m256i, bits: u32) -> __m256i { _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn at_least(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(_mm256_max_epu8(a, b), a) }
        fn shuffle(self, table: __m256i, indices: __m256i) -> __m256i { _mm256_shuffle_epi8(table, indices) }
        fn select(self, choice: __m256i, clear: __m256i, set: __m256i) -> __m256i { _mm256_blendv_epi8(clear, set, choice) }
        fn top_bits(self, a: __m256i) -> u32 { _mm256_movemask_epi8(a) as u32 }

        fn unzip(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let evens_first = [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15];
            let [lows, highs] = self.by_halves(a, b);
            let lows = self.shuffle(lows, places(evens_first, evens_first));
            let highs = self.shuffle(highs, places(evens_first, evens_first));
            [_mm256_unpacklo_epi64(lows, highs), _mm256_unpackhi_epi64(lows, highs)]
        }

        fn zip(self, even: __m256i, odd: __m256i) -> [__m256i; 2] {
            self.by_halves(_mm256_unpacklo_epi8(even, odd), _mm256_unpackhi_epi8(even, odd))
        }
    }
}

impl Row for Avx2 {
    type Half = Ssse3;

    #[inline(always)]
    fn half(self) -> Ssse3 {
        // AVX2 implies SSSE3.
        Ssse3(())
    }

    /// Each half from the middle on, after a zero.
    #[inline(always)]
    fn outward(self, a: __m256i) -> __m256i {
        self.shuffle(
            a,
            places(
                [-1, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
                [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14],
            ),
        )
    }

    intrinsics! {
        fn load(self, bytes: &[u8; 32]) -> __m256i { transmute::<[u8; 32], __m256i>(*bytes) }
        fn store(self, a: __m256i, bytes: &mut [Slot<u8>; 32]) -> () { bytes.set_from(&transmute::<__m256i, [u8; 32]>(a)) }

        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
            _mm256_set_m128i(self.half().load(high), self.half().load(low))
        }

        fn sums_from_middle(self, a: __m256i) -> __m256i {
            // A multiplication sums within each four bytes. Shuffles carry the fours, then the eights.
            let fours = [-1, -1, -1, -1, 3, 3, 3, 3, -1, -1, -1, -1, 11, 11, 11, 11];
            let sums = _mm256_mullo_epi32(a, _mm256_set1_epi8(1));
            let sums = _mm256_add_epi8(sums, self.shuffle(sums, places(fours, fours)));
            _mm256_add_epi8(
                self.shuffle(sums, places([15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])),
                self.shuffle(sums, places([7, 7, 7, 7, 7, 7, 7, 7, -1, -1, -1, -1, -1, -1, -1, -1], [-1, -1, -1, -1, -1, -1, -1, -1, 7, 7, 7, 7, 7, 7, 7, 7])),
            )
        }
    }
}

/// A shuffle, in which -1 gives zero.
#[inline(always)]
const fn places(low: [i8; 16], high: [i8; 16]) -> __m256i {
    // SAFETY: any bytes are a vector.
    unsafe { transmute::<[[i8; 16]; 2], __m256i>([low, high]) }
}
