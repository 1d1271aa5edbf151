//! The vector operations that the pivot kernels, the splitting of numbers and one table builder are written in.

#[cfg(neon)]
pub(crate) mod neon;
#[allow(dead_code, reason = "a target with no vectors has no use for it")]
pub(crate) mod pair;
#[cfg(simd128)]
pub(crate) mod wasm;

use crate::machine::cpu::Proof;
use crate::machine::output::Slot;

/// Operations on a vector of bytes. A value of the implementing type proves that the CPU has them,
/// which is what makes them safe.
///
/// Operations that cross bytes stay within each 16, but for `zip` and `unzip`.
pub(crate) trait Bytes: Proof {
    type Vector: Copy;

    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Moves each byte's next bit to its top.
    #[inline(always)]
    fn doubled(self, a: Self::Vector) -> Self::Vector {
        self.add(a, a)
    }
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each byte right. The bits shifted in are arbitrary.
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// Shifts each byte left. The bits shifted in are zeros or a neighbour's top bits.
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// All ones where `a >= b`, unsigned.
    fn at_least(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Looks up indices below 16. Others give arbitrary bytes.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// `set` where the top bit of `choice` is, else `clear`.
    fn select(self, choice: Self::Vector, clear: Self::Vector, set: Self::Vector) -> Self::Vector;
    /// Each byte's top bit, the first byte's lowest.
    fn top_bits(self, a: Self::Vector) -> u32;
    /// The bytes at the even places of `a` and then `b`, and those at the odd ones.
    #[allow(dead_code, reason = "on x86 only frames need it")]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Undoes [`unzip`](Self::unzip).
    #[allow(dead_code, reason = "only frames need it")]
    fn zip(self, even: Self::Vector, odd: Self::Vector) -> [Self::Vector; 2];
}

/// Vectors of 16 bytes.
pub(crate) trait Half: Bytes {
    fn load(self, bytes: &[u8; 16]) -> Self::Vector;
    fn store(self, a: Self::Vector) -> [u8; 16];

    /// For each byte, the sum of those before it. No sum may overflow.
    fn sums_before(self, a: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn reversed(self, a: Self::Vector) -> Self::Vector {
        self.shuffle(a, self.load(&[15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]))
    }
}

/// Vectors of 16 bytes with wider look-ups, and counts of bits.
#[cfg(any(neon, simd128))]
pub(crate) trait Lookups: Half {
    /// Looks `indices` up in 1, 2 or 4 vectors. An index past them gives zero.
    fn look_up(self, table: &[Self::Vector], indices: Self::Vector) -> Self::Vector;
    /// The distance between signed bytes, which must be under 128.
    fn distance(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each bit from `set` where `mask` has a one, and else from `clear`.
    fn select_bits(self, mask: u8, clear: Self::Vector, set: Self::Vector) -> Self::Vector;
    /// The set bits of each byte.
    fn bit_counts(self, a: Self::Vector) -> Self::Vector;
    /// The sum of each two neighbours of `a`, and then of `b`. No sum may overflow.
    fn pair_sums(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sum(self, a: Self::Vector) -> usize;

    /// The vector in two ordinary registers. Left alone, LLVM would move each byte across as it is needed.
    #[inline(always)]
    fn words(self, a: Self::Vector) -> [u64; 2] {
        let both = u128::from_le_bytes(self.store(a));
        let mut words = [both as u64, (both >> u64::BITS) as u64];
        words.iter_mut().for_each(super::in_place::settle);
        words
    }
}

/// Vectors of 32 bytes: one row of a chunk.
pub(crate) trait Row: Bytes {
    type Half: Half;

    fn half(self) -> Self::Half;
    fn load(self, bytes: &[u8; 32]) -> Self::Vector;
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::Vector;
    fn store(self, a: Self::Vector, bytes: &mut [Slot<u8>; 32]);
    /// The first step of [`sums_from_middle`](Self::sums_from_middle), which may be shared: it only moves bytes.
    fn outward(self, a: Self::Vector) -> Self::Vector;
    /// For each byte, the sum of those between it and the middle, given them [`outward`](Self::outward). No
    /// sum may overflow.
    fn sums_from_middle(self, a: Self::Vector) -> Self::Vector;
}

/// Evaluates `$body` with `$simd` bound to the [`Row`] of the current CPU path, or `$otherwise` if that has no vectors.
macro_rules! with_simd {
    (|$simd:ident| $body:expr, $otherwise:expr) => {{
        #[allow(unused_imports, reason = "a target with no vectors has no use for them")]
        use $crate::machine::{self, simd::pair::Pair};
        machine::cpu::on_first_chosen!(
            [
                #[cfg(x86)]
                (machine::x86::Avx2::chosen()),
                #[cfg(x86)]
                (machine::x86::Ssse3::chosen().map(Pair)),
                #[cfg(neon)]
                (machine::simd::neon::Neon::chosen().map(Pair)),
                #[cfg(simd128)]
                (machine::simd::wasm::Simd128::chosen().map(Pair)),
            ],
            |$simd| $body,
            $otherwise
        )
    }};
}
pub(crate) use with_simd;

/// Defines methods whose bodies are only intrinsics and casts on values, which `self` proves to exist.
#[allow(unused_macros, reason = "targets with no vector path have no use for it")]
macro_rules! intrinsics {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[cfg_attr(unoptimized, inline)]
        #[cfg_attr(not(unoptimized), inline(always))]
        #[allow(unused_unsafe, reason = "WebAssembly's are safe")]
        $vis fn $name($this $(, $arg: $type)*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and any bytes are a vector.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "targets with no vector path have no use for it")]
pub(crate) use intrinsics;
