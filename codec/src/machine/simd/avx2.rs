//! AVX2.

use super::{Bytes, Half, Row, intrinsics};
use crate::machine::cpu::x86::{Avx2, Ssse3};
use crate::machine::output::{Slot, Slots};
use core::arch::x86_64::*;
use core::mem::transmute;

impl Bytes for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.run(work)
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi8(a, b) }
        fn sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi8(a, b) }
        fn shr(self, a: __m256i, bits: u32) -> __m256i { _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shl(self, a: __m256i, bits: u32) -> __m256i { _mm256_sll_epi16(a, _mm_cvtsi32_si128(bits as i32)) }
        fn at_least(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(_mm256_max_epu8(a, b), a) }
        fn shuffle(self, table: __m256i, indices: __m256i) -> __m256i { _mm256_shuffle_epi8(table, indices) }
        fn select(self, choice: __m256i, clear: __m256i, set: __m256i) -> __m256i { _mm256_blendv_epi8(clear, set, choice) }
        fn top_bits(self, a: __m256i) -> u32 { _mm256_movemask_epi8(a) as u32 }

        fn sums_before(self, a: __m256i) -> __m256i {
            // A multiplication sums within each four bytes. Shuffles carry the fours, then the eights.
            let (fours, eights) = (0x0303_0303_ffff_ffff, 0x0707_0707_0707_0707);
            let upper = 0x0808_0808_0000_0000;
            let sums = _mm256_mullo_epi32(_mm256_slli_si256::<1>(a), _mm256_set1_epi8(1));
            let sums = _mm256_add_epi8(sums, _mm256_shuffle_epi8(sums, _mm256_setr_epi64x(fours, fours + upper, fours, fours + upper)));
            _mm256_add_epi8(sums, _mm256_shuffle_epi8(sums, _mm256_setr_epi64x(-1, eights, -1, eights)))
        }
    }
}

impl Row for Avx2 {
    type Half = Ssse3;

    #[inline(always)]
    fn half(self) -> Ssse3 {
        self.ssse3()
    }

    intrinsics! {
        fn load(self, bytes: &[u8; 32]) -> __m256i { transmute::<[u8; 32], __m256i>(*bytes) }
        fn store(self, a: __m256i, bytes: &mut [Slot<u8>; 32]) -> () { bytes.set_from(&transmute::<__m256i, [u8; 32]>(a)) }

        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
            _mm256_set_m128i(self.half().load(high), self.half().load(low))
        }
    }
}
