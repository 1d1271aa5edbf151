//! WebAssembly's SIMD128, which this module is only compiled with.

use super::{Bytes, Half, Lookups, intrinsics};
use crate::machine::cpu::{CpuPath, Proof};
use core::arch::wasm32::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub(crate) struct Simd128;

impl Simd128 {
    #[inline(always)]
    pub(crate) fn chosen() -> Option<Self> {
        CpuPath::Simd128.is_allowed().then_some(Self)
    }
}

impl Proof for Simd128 {}

impl Bytes for Simd128 {
    type Vector = v128;

    // Shifts are of pairs of bytes, since x86 has no others.
    intrinsics! {
        fn splat(self, byte: u8) -> v128 { u8x16_splat(byte) }
        fn and(self, a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn or(self, a: v128, b: v128) -> v128 { v128_or(a, b) }
        fn xor(self, a: v128, b: v128) -> v128 { v128_xor(a, b) }
        fn add(self, a: v128, b: v128) -> v128 { u8x16_add(a, b) }
        fn sub(self, a: v128, b: v128) -> v128 { u8x16_sub(a, b) }
        fn shr(self, a: v128, bits: u32) -> v128 { u16x8_shr(a, bits) }
        fn shl(self, a: v128, bits: u32) -> v128 { u16x8_shl(a, bits) }
        fn at_least(self, a: v128, b: v128) -> v128 { u8x16_ge(a, b) }
        fn shuffle(self, table: v128, indices: v128) -> v128 { u8x16_swizzle(table, indices) }
        fn select(self, choice: v128, clear: v128, set: v128) -> v128 { v128_bitselect(set, clear, i8x16_lt(choice, i8x16_splat(0))) }
        fn top_bits(self, a: v128) -> u32 { u8x16_bitmask(a).into() }

        fn unzip(self, a: v128, b: v128) -> [v128; 2] {
            let even = |a| v128_and(a, u16x8_splat(u8::MAX.into()));
            let odd = |a| u16x8_shr(a, u8::BITS);
            [u8x16_narrow_i16x8(even(a), even(b)), u8x16_narrow_i16x8(odd(a), odd(b))]
        }

        fn zip(self, even: v128, odd: v128) -> [v128; 2] {
            [
                u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(even, odd),
                u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(even, odd),
            ]
        }
    }
}

impl Half for Simd128 {
    intrinsics! {
        fn load(self, bytes: &[u8; 16]) -> v128 { transmute::<[u8; 16], v128>(*bytes) }
        fn store(self, a: v128) -> [u8; 16] { transmute::<v128, [u8; 16]>(a) }

        fn sums_before(self, a: v128) -> v128 {
            // A multiplication sums within each four bytes. Swizzles carry the fours, then the eights.
            let from = |a, places: [i8; 16]| u8x16_swizzle(a, transmute::<[i8; 16], v128>(places));
            let sums = u32x4_mul(from(a, [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]), u8x16_splat(1));
            let sums = u8x16_add(sums, from(sums, [-1, -1, -1, -1, 3, 3, 3, 3, -1, -1, -1, -1, 11, 11, 11, 11]));
            u8x16_add(sums, from(sums, [-1, -1, -1, -1, -1, -1, -1, -1, 7, 7, 7, 7, 7, 7, 7, 7]))
        }
    }
}

impl Lookups for Simd128 {
    intrinsics! {
        fn look_up(self, table: &[v128], indices: v128) -> v128 {
            let mut found = u8x16_splat(0);
            for (number, &vector) in table.iter().enumerate() {
                let first = u8x16_splat((number * size_of::<v128>()) as u8);
                found = v128_or(found, u8x16_swizzle(vector, v128_xor(indices, first)));
            }
            found
        }

        fn distance(self, a: v128, b: v128) -> v128 { i8x16_abs(i8x16_sub(a, b)) }
        fn select_bits(self, mask: u8, clear: v128, set: v128) -> v128 { v128_bitselect(set, clear, u8x16_splat(mask)) }
        fn bit_counts(self, a: v128) -> v128 { u8x16_popcnt(a) }
        fn max(self, a: v128, b: v128) -> v128 { u8x16_max(a, b) }

        fn pair_sums(self, a: v128, b: v128) -> v128 {
            u8x16_narrow_i16x8(u16x8_extadd_pairwise_u8x16(a), u16x8_extadd_pairwise_u8x16(b))
        }

        fn sum(self, a: v128) -> usize {
            let quarters = u32x4_extadd_pairwise_u16x8(u16x8_extadd_pairwise_u8x16(a));
            transmute::<v128, [u32; 4]>(quarters).into_iter().sum::<u32>() as usize
        }
    }
}
