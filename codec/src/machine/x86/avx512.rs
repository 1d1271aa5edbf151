//! AVX-512, with VBMI2. A mask has a bit for each byte of a vector, the first byte's lowest.

use super::arch::*;
use super::{Avx2, proof};
use crate::machine::cpu::{CpuPath, Proof};
use crate::machine::output::{Slot, Slots};
use crate::machine::simd::intrinsics;
use core::mem::transmute;

proof!(Avx512: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt", "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2", "avx512vpopcntdq");

pub(crate) type Vector = __m512i;

/// The bytes of a vector.
pub(crate) const LANES: usize = size_of::<Vector>();

const HALF: usize = LANES / 2;

impl Avx512 {
    #[inline(always)]
    pub(crate) fn avx2(self) -> Avx2 {
        // The features above include those of that path.
        Avx2(())
    }

    /// Loads as many of `bytes` as fit, and zeros after them.
    #[inline(always)]
    pub(crate) fn load_front(self, bytes: &[u8]) -> Vector {
        // SAFETY: `self` proves that the CPU has the instruction, which reads only the bytes of its mask.
        unsafe { _mm512_maskz_loadu_epi8(self.first(bytes.len()), bytes.as_ptr().cast()) }
    }

    /// Stores as much of `a` as there are slots for.
    #[inline(always)]
    pub(crate) fn store_front(self, a: Vector, slots: &mut [Slot<u8>]) {
        // SAFETY: `self` proves that the CPU has the instruction, which writes only the bytes of its mask.
        unsafe { _mm512_mask_storeu_epi8(slots.as_mut_ptr().cast(), self.first(slots.len()), a) }
    }

    /// Loads up to 16 of `bytes`, and ones after them. So narrow a load seldom reaches into a second cache line.
    #[inline(always)]
    pub(crate) fn load_short(self, bytes: &[u8]) -> Vector {
        // SAFETY: `self` proves that the CPU has the instruction, which reads only the bytes of its mask.
        unsafe {
            _mm512_zextsi128_si512(_mm_mask_loadu_epi8(
                _mm_set1_epi8(!0),
                self.first(bytes.len()) as u16,
                bytes.as_ptr().cast(),
            ))
        }
    }

    /// Stores at least the first 2^`LOG` bytes of `a`, or as many as there are slots for.
    #[inline(always)]
    pub(crate) fn store_short<const LOG: usize>(self, a: Vector, slots: &mut [Slot<u8>]) {
        if 1 << LOG > size_of::<__m128i>() {
            return self.store_front(a, slots);
        }
        // SAFETY: `self` proves that the CPU has the instruction, which writes only the bytes of its mask.
        unsafe {
            _mm_mask_storeu_epi8(
                slots.as_mut_ptr().cast(),
                self.first(slots.len()) as u16,
                _mm512_castsi512_si128(a),
            )
        }
    }

    /// Loads `bytes` into a register. Left alone, LLVM would have an expansion read memory, which is slower.
    #[inline(always)]
    pub(crate) fn load_settled(self, bytes: &[u8; LANES]) -> Vector {
        #[inline]
        #[target_feature(enable = "avx512f")]
        unsafe fn settled(a: &mut Vector) {
            // SAFETY: there is no instruction.
            #[cfg(not(miri))]
            unsafe {
                core::arch::asm!(
                    "/* {} */",
                    inout(zmm_reg) * a,
                    options(pure, nomem, nostack, preserves_flags)
                )
            };
            _ = a;
        }
        let mut a = self.load(bytes);
        // SAFETY: `self` proves that the CPU has AVX-512.
        unsafe { settled(&mut a) };
        a
    }

    intrinsics! {
        /// The mask of the first `count` bytes, or of all.
        pub(crate) fn first(self, count: usize) -> u64 { _bzhi_u64(u64::MAX, count.min(LANES) as u32) }

        pub(crate) fn splat(self, byte: u8) -> Vector { _mm512_set1_epi8(byte as i8) }
        /// A byte for all of each half.
        pub(crate) fn splat_halves(self, low: u8, high: u8) -> Vector { transmute::<[[u8; HALF]; 2], Vector>([[low; HALF], [high; HALF]]) }
        pub(crate) fn load(self, bytes: &[u8; LANES]) -> Vector { transmute::<[u8; LANES], Vector>(*bytes) }
        pub(crate) fn store(self, a: Vector, slots: &mut [Slot<u8>; LANES]) -> () { slots.set_from(&transmute::<Vector, [u8; LANES]>(a)) }

        pub(crate) fn join(self, low: __m256i, high: __m256i) -> Vector { _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high) }
        pub(crate) fn halves(self, a: Vector) -> [__m256i; 2] { [_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a)] }

        pub(crate) fn and(self, a: Vector, b: Vector) -> Vector { _mm512_and_si512(a, b) }
        pub(crate) fn or(self, a: Vector, b: Vector) -> Vector { _mm512_or_si512(a, b) }
        pub(crate) fn add(self, a: Vector, b: Vector) -> Vector { _mm512_add_epi8(a, b) }
        pub(crate) fn sub(self, a: Vector, b: Vector) -> Vector { _mm512_sub_epi8(a, b) }
        pub(crate) fn min(self, a: Vector, b: Vector) -> Vector { _mm512_min_epu8(a, b) }
        pub(crate) fn max(self, a: Vector, b: Vector) -> Vector { _mm512_max_epu8(a, b) }

        /// Moves the bits of each half up, or down by a negative number. Those that come in are a neighbour's.
        pub(crate) fn rotate(self, a: Vector, low: i32, high: i32) -> Vector {
            let bits = self.join(_mm256_set1_epi32(low & 31), _mm256_set1_epi32(high & 31));
            _mm512_rolv_epi32(a, bits)
        }

        /// Each bit from `set` where `choice` has a one, and else from `clear`.
        pub(crate) fn select_bits(self, choice: Vector, clear: Vector, set: Vector) -> Vector {
            /// The truth table of `a ? b : c`.
            const CHOICE: i32 = 0xca;
            _mm512_ternarylogic_epi32::<CHOICE>(choice, set, clear)
        }

        /// The bytes that have any of `bits` set.
        pub(crate) fn test(self, a: Vector, bits: Vector) -> u64 { _mm512_test_epi8_mask(a, bits) }
        /// The bytes where `a >= b`, unsigned.
        pub(crate) fn at_least(self, a: Vector, b: Vector) -> u64 { _mm512_cmpge_epu8_mask(a, b) }
        pub(crate) fn differ(self, a: Vector, b: Vector) -> u64 { _mm512_cmpneq_epi8_mask(a, b) }
        pub(crate) fn first_byte(self, a: Vector) -> u8 { _mm_cvtsi128_si32(_mm512_castsi512_si128(a)) as u8 }
        pub(crate) fn top_bits(self, a: Vector) -> u64 { _mm512_movepi8_mask(a) }
        pub(crate) fn select(self, mask: u64, clear: Vector, set: Vector) -> Vector { _mm512_mask_blend_epi8(mask, clear, set) }
        /// `a + b` in the bytes of `mask`, and `a` in the rest.
        pub(crate) fn add_where(self, mask: u64, a: Vector, b: Vector) -> Vector { _mm512_mask_add_epi8(a, mask, a, b) }

        /// Deals the first bytes of `a` to those of `mask`. The rest come from `others`.
        pub(crate) fn expand(self, mask: u64, a: Vector, others: Vector) -> Vector { _mm512_mask_expand_epi8(others, mask, a) }
        /// Gathers the bytes of `mask` at the front. To zero the rest would make Zen 4 and 5 wait for the register's old value.
        pub(crate) fn compress(self, mask: u64, a: Vector) -> Vector { _mm512_mask_compress_epi8(a, mask, a) }

        /// Looks up the low six bits of each index.
        pub(crate) fn look_up(self, table: Vector, indices: Vector) -> Vector { _mm512_permutexvar_epi8(indices, table) }
        /// Gives each byte the eight bits of its own word from that of its shift up.
        pub(crate) fn bits_at(self, words: Vector, shifts: Vector) -> Vector { _mm512_multishift_epi64_epi8(shifts, words) }
        /// Looks up the low seven bits of each index.
        pub(crate) fn look_up_in_two(self, low: Vector, high: Vector, indices: Vector) -> Vector { _mm512_permutex2var_epi8(low, indices, high) }
        /// The same in the bytes of `mask`. The other indices stay as they are.
        pub(crate) fn look_up_in_two_where(self, mask: u64, low: Vector, high: Vector, indices: Vector) -> Vector { _mm512_mask2_permutex2var_epi8(low, indices, mask, high) }

        /// Adds the set bits of each word of `a` to that word of `totals`.
        pub(crate) fn add_bit_counts(self, totals: Vector, a: Vector) -> Vector { _mm512_add_epi64(totals, _mm512_popcnt_epi64(a)) }
        pub(crate) fn sum_of_words(self, a: Vector) -> usize { _mm512_reduce_add_epi64(a) as usize }
    }
}
