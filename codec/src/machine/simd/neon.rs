//! NEON, which this module is only compiled with.

use super::{Bytes, Half, Lookups, intrinsics};
use crate::machine::cpu::{CpuPath, Proof};
use core::arch::aarch64::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub(crate) struct Neon;

impl Neon {
    #[inline(always)]
    pub(crate) fn chosen() -> Option<Self> {
        CpuPath::Neon.is_allowed().then_some(Self)
    }
}

impl Proof for Neon {}

impl Bytes for Neon {
    type Vector = uint8x16_t;

    intrinsics! {
        fn splat(self, byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn add(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vaddq_u8(a, b) }
        fn sub(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vsubq_u8(a, b) }
        fn shr(self, a: uint8x16_t, bits: u32) -> uint8x16_t { vshlq_u8(a, vdupq_n_s8(-(bits as i8))) }
        fn shl(self, a: uint8x16_t, bits: u32) -> uint8x16_t { vshlq_u8(a, vdupq_n_s8(bits as i8)) }
        fn at_least(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vcgeq_u8(a, b) }
        fn shuffle(self, table: uint8x16_t, indices: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(table, indices) }
        fn unzip(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] { [vuzp1q_u8(a, b), vuzp2q_u8(a, b)] }
        fn zip(self, even: uint8x16_t, odd: uint8x16_t) -> [uint8x16_t; 2] { [vzip1q_u8(even, odd), vzip2q_u8(even, odd)] }

        fn select(self, choice: uint8x16_t, clear: uint8x16_t, set: uint8x16_t) -> uint8x16_t {
            vbslq_u8(vcltzq_s8(vreinterpretq_s8_u8(choice)), set, clear)
        }

        fn top_bits(self, a: uint8x16_t) -> u32 {
            // Each step gathers the bits of two neighbours into the lower one's first byte.
            let bits = vreinterpretq_u16_u8(vshrq_n_u8::<7>(a));
            let bits = vreinterpretq_u32_u16(vsraq_n_u16::<7>(bits, bits));
            let bits = vreinterpretq_u64_u32(vsraq_n_u32::<14>(bits, bits));
            let bits = vreinterpretq_u8_u64(vsraq_n_u64::<28>(bits, bits));
            u32::from(vgetq_lane_u8::<0>(bits)) | u32::from(vgetq_lane_u8::<8>(bits)) << 8
        }
    }
}

impl Half for Neon {
    intrinsics! {
        fn load(self, bytes: &[u8; 16]) -> uint8x16_t { transmute::<[u8; 16], uint8x16_t>(*bytes) }
        fn store(self, a: uint8x16_t) -> [u8; 16] { transmute::<uint8x16_t, [u8; 16]>(a) }

        fn sums_before(self, a: uint8x16_t) -> uint8x16_t {
            let zero = vdupq_n_u8(0);
            let sums = vextq_u8::<15>(zero, a);
            let sums = vaddq_u8(sums, vextq_u8::<15>(zero, sums));
            let sums = vaddq_u8(sums, vextq_u8::<14>(zero, sums));
            let sums = vaddq_u8(sums, vextq_u8::<12>(zero, sums));
            vaddq_u8(sums, vextq_u8::<8>(zero, sums))
        }
    }
}

impl Lookups for Neon {
    intrinsics! {
        fn look_up(self, table: &[uint8x16_t], indices: uint8x16_t) -> uint8x16_t {
            match *table {
                [a] => vqtbl1q_u8(a, indices),
                [a, b] => vqtbl2q_u8(uint8x16x2_t(a, b), indices),
                [a, b, c, d] => vqtbl4q_u8(uint8x16x4_t(a, b, c, d), indices),
                _ => unreachable!("no look-up has that many vectors"),
            }
        }

        fn distance(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            vreinterpretq_u8_s8(vabdq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b)))
        }

        fn select_bits(self, mask: u8, clear: uint8x16_t, set: uint8x16_t) -> uint8x16_t {
            vbslq_u8(vdupq_n_u8(mask), set, clear)
        }

        fn bit_counts(self, a: uint8x16_t) -> uint8x16_t { vcntq_u8(a) }
        fn pair_sums(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vpaddq_u8(a, b) }
        fn max(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vmaxq_u8(a, b) }
        fn sum(self, a: uint8x16_t) -> usize { vaddlvq_u8(a).into() }
    }
}
