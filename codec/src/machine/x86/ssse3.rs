//! SSSE3.

use super::arch::*;
use super::proof;
use crate::machine::cpu::{CpuPath, Proof};
use crate::machine::simd::{Bytes, Half, intrinsics};
use core::mem::transmute;

proof!(Ssse3: "ssse3", "popcnt");

impl Bytes for Ssse3 {
    type Vector = __m128i;

    intrinsics! {
        fn splat(self, byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn and(self, a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn or(self, a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn xor(self, a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        fn add(self, a: __m128i, b: __m128i) -> __m128i { _mm_add_epi8(a, b) }
        fn sub(self, a: __m128i, b: __m128i) -> __m128i { _mm_sub_epi8(a, b) }
        fn shr(self, a: __m128i, bits: u32) -> __m128i { _mm_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shl(self, a: __m128i, bits: u32) -> __m128i { _mm_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn at_least(self, a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(_mm_max_epu8(a, b), a) }
        fn shuffle(self, table: __m128i, indices: __m128i) -> __m128i { _mm_shuffle_epi8(table, indices) }
        fn top_bits(self, a: __m128i) -> u32 { _mm_movemask_epi8(a) as u32 }
        fn zip(self, even: __m128i, odd: __m128i) -> [__m128i; 2] { [_mm_unpacklo_epi8(even, odd), _mm_unpackhi_epi8(even, odd)] }

        fn unzip(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
            let evens_first = _mm_setr_epi8(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
            let a = self.shuffle(a, evens_first);
            let b = self.shuffle(b, evens_first);
            [_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)]
        }

        fn select(self, choice: __m128i, clear: __m128i, set: __m128i) -> __m128i {
            let mask = _mm_cmplt_epi8(choice, _mm_setzero_si128());
            _mm_or_si128(_mm_and_si128(mask, set), _mm_andnot_si128(mask, clear))
        }
    }
}

impl Half for Ssse3 {
    intrinsics! {
        fn load(self, bytes: &[u8; 16]) -> __m128i { transmute::<[u8; 16], __m128i>(*bytes) }
        fn store(self, a: __m128i) -> [u8; 16] { transmute::<__m128i, [u8; 16]>(a) }

        fn sums_before(self, a: __m128i) -> __m128i {
            let sums = _mm_mullo_epi16(_mm_slli_si128::<1>(a), _mm_set1_epi16(0x0101));
            let sums = _mm_add_epi8(sums, _mm_shuffle_epi8(sums, _mm_setr_epi8(-1, -1, 1, 1, -1, -1, 5, 5, -1, -1, 9, 9, -1, -1, 13, 13)));
            let sums = _mm_add_epi8(sums, _mm_shuffle_epi8(sums, _mm_setr_epi8(-1, -1, -1, -1, 3, 3, 3, 3, -1, -1, -1, -1, 11, 11, 11, 11)));
            _mm_add_epi8(sums, _mm_shuffle_epi8(sums, _mm_set_epi64x(0x0707_0707_0707_0707, -1)))
        }
    }
}
