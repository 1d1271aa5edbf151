//! The vector operations that the pivot kernels and one table builder are written in.

#[cfg(neon)]
pub(crate) mod neon;
#[allow(dead_code, reason = "a target with no vectors has no use for it")]
pub(crate) mod pair;
#[cfg(simd128)]
pub(crate) mod wasm;

use crate::machine::output::Slot;

/// Operations on a vector of bytes. A value of the implementing type proves that the CPU has them,
/// which is what makes them safe.
///
/// Operations that cross bytes stay within each 16.
pub(crate) trait Bytes: Copy {
    type Vector: Copy;

    /// Runs `work` in a function of its own, which is compiled for these vectors.
    fn apart<R>(self, work: impl FnOnce() -> R) -> R;

    /// Runs a kernel in line, or apart where that would be too large: in unoptimised builds, whose frames
    /// have room for all that is inlined.
    #[inline(always)]
    fn kernel<R>(self, work: impl FnOnce() -> R) -> R {
        if const { !cfg!(unoptimized) } { work() } else { self.apart(work) }
    }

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
        #[allow(unused_imports, unused_labels, reason = "a target with no vectors goes straight on")]
        'chosen: {
            use $crate::machine::simd::{self, pair::Pair, with_simd};
            #[cfg(x86)]
            {
                use $crate::machine::x86::{Avx2, Ssse3};
                with_simd!(try Avx2::chosen(), 'chosen, |$simd| $body);
                with_simd!(try Ssse3::chosen().map(Pair), 'chosen, |$simd| $body);
            }
            #[cfg(neon)]
            with_simd!(try simd::neon::Neon::chosen().map(Pair), 'chosen, |$simd| $body);
            #[cfg(simd128)]
            with_simd!(try simd::wasm::Simd128::chosen().map(Pair), 'chosen, |$simd| $body);
            $crate::machine::cpu::outline(#[inline(always)] move || $otherwise)
        }
    }};
    (try $chosen:expr, $label:lifetime, |$simd:ident| $body:expr) => {
        if let Some($simd) = $chosen {
            break $label simd::Bytes::apart($simd, #[inline(always)] move || $body);
        }
    };
}
pub(crate) use with_simd;

/// Defines methods whose bodies are only intrinsics and casts on values, which `self` proves to exist.
#[allow(unused_macros, reason = "targets with no vector path have no use for it")]
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        #[cfg_attr(unoptimized, inline)]
        #[cfg_attr(not(unoptimized), inline(always))]
        #[allow(unused_unsafe, reason = "WebAssembly's are safe")]
        fn $name($this $(, $arg: $type)*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and any bytes are a vector.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "targets with no vector path have no use for it")]
pub(crate) use intrinsics;
