//! A row as two 16-byte vectors.

use super::{Bytes, Half, Row};
use crate::machine::cpu::Proof;
use crate::machine::output::{Slot, Slots};
use hufftab_core::compat::Arrays;

#[derive(Clone, Copy)]
pub(crate) struct Pair<H>(pub(crate) H);

/// Defines methods that do the same to both halves.
macro_rules! on_both_halves {
    ($(fn $name:ident($($vector:ident),* $(; $scalar:ident: $type:ty)?);)*) => {$(
        #[cfg_attr(unoptimized, inline)]
        #[cfg_attr(not(unoptimized), inline(always))]
        fn $name(self $(, $vector: Self::Vector)* $(, $scalar: $type)?) -> Self::Vector {
            [self.0.$name($($vector[0],)* $($scalar)?), self.0.$name($($vector[1],)* $($scalar)?)]
        }
    )*};
}

impl<H: Half> Proof for Pair<H> {
    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.apart(work)
    }
}

impl<H: Half> Bytes for Pair<H> {
    type Vector = [H::Vector; 2];

    on_both_halves! {
        fn splat(; byte: u8);
        fn and(a, b);
        fn or(a, b);
        fn xor(a, b);
        fn add(a, b);
        fn sub(a, b);
        fn shr(a; bits: u32);
        fn shl(a; bits: u32);
        fn at_least(a, b);
        fn shuffle(table, indices);
        fn select(choice, clear, set);
    }

    #[inline(always)]
    fn top_bits(self, [low, high]: Self::Vector) -> u32 {
        self.0.top_bits(low) | self.0.top_bits(high) << 16
    }

    #[inline(always)]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        let [even_low, odd_low] = self.0.unzip(a[0], a[1]);
        let [even_high, odd_high] = self.0.unzip(b[0], b[1]);
        [[even_low, even_high], [odd_low, odd_high]]
    }

    #[inline(always)]
    fn zip(self, even: Self::Vector, odd: Self::Vector) -> [Self::Vector; 2] {
        [self.0.zip(even[0], odd[0]), self.0.zip(even[1], odd[1])]
    }
}

impl<H: Half> Row for Pair<H> {
    type Half = H;

    #[inline(always)]
    fn half(self) -> H {
        self.0
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; 32]) -> Self::Vector {
        let halves = bytes.arrays().0;
        self.load_halves(&halves[0], &halves[1])
    }

    #[inline(always)]
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::Vector {
        [self.0.load(low), self.0.load(high)]
    }

    #[inline(always)]
    fn store(self, [low, high]: Self::Vector, bytes: &mut [Slot<u8>; 32]) {
        bytes[..16].set_from(&self.0.store(low));
        bytes[16..].set_from(&self.0.store(high));
    }

    #[inline(always)]
    fn outward(self, [low, high]: Self::Vector) -> Self::Vector {
        [self.0.reversed(low), high]
    }

    #[inline(always)]
    fn sums_from_middle(self, [low, high]: Self::Vector) -> Self::Vector {
        [self.0.reversed(self.0.sums_before(low)), self.0.sums_before(high)]
    }
}
