//! The vector operations that the pivot kernels and one table builder are written in.

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod pair;
mod portable;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
mod ssse3;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;

use crate::machine::output::Slot;
use pair::Pair;

/// Operations on a vector of bytes. A value of the implementing type proves that the CPU has them,
/// which is what makes them safe.
///
/// Operations that cross bytes stay within each 16.
pub(crate) trait Bytes: Copy {
    type Vector: Copy;
    /// Whether an operation is an instruction or two, so that unrolling pays.
    const IS_HARDWARE: bool = true;

    /// Runs `work` in a function of its own, which is compiled for these vectors.
    fn apart<R>(self, work: impl FnOnce() -> R) -> R;

    /// Runs a kernel in line, or apart where that would be too large: in debug builds, whose frames
    /// have room for all that is inlined, and on the portable path.
    #[inline(always)]
    fn kernel<R>(self, work: impl FnOnce() -> R) -> R {
        if const { Self::IS_HARDWARE && !cfg!(debug_assertions) } {
            work()
        } else {
            self.apart(work)
        }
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

/// The [`Row`] of the current CPU path.
pub(crate) enum Best {
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    Avx2(crate::machine::cpu::x86::Avx2),
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    Ssse3(Pair<crate::machine::cpu::x86::Ssse3>),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(Pair<neon::Neon>),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(Pair<wasm::Simd128>),
    Portable(Pair<portable::Portable>),
}

impl Best {
    #[inline(always)]
    pub(crate) fn get() -> Self {
        #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
        if let Some(avx2) = crate::machine::cpu::x86::Avx2::chosen() {
            return Self::Avx2(avx2);
        } else if let Some(ssse3) = crate::machine::cpu::x86::Ssse3::chosen() {
            return Self::Ssse3(Pair(ssse3));
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        if crate::machine::cpu::CpuPath::current() == crate::machine::cpu::CpuPath::Neon {
            return Self::Neon(Pair(neon::Neon));
        }
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        if crate::machine::cpu::CpuPath::Simd128.is_current() {
            return Self::Simd128(Pair(wasm::Simd128));
        }
        Self::Portable(Pair(portable::Portable))
    }
}

/// Evaluates `$body` with `$simd` bound to the best [`Row`] of this CPU.
macro_rules! with_simd {
    (|$simd:ident| $body:expr) => {
        match $crate::machine::simd::Best::get() {
            #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
            $crate::machine::simd::Best::Avx2($simd) => $simd.run(
                #[inline(always)]
                move || $body,
            ),
            #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
            $crate::machine::simd::Best::Ssse3($simd) => $simd.0.run(
                #[inline(always)]
                move || $body,
            ),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            $crate::machine::simd::Best::Neon($simd) => $body,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            $crate::machine::simd::Best::Simd128($simd) => $body,
            $crate::machine::simd::Best::Portable($simd) => $crate::machine::cpu::outline(
                #[inline(always)]
                move || $body,
            ),
        }
    };
}
pub(crate) use with_simd;

/// Defines methods whose bodies are only intrinsics and casts on values, which `self` proves to exist.
#[allow(unused_macros, reason = "targets with no vector path have no use for it")]
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block)*) => {$(
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(unused_unsafe, reason = "WebAssembly's are safe")]
        fn $name($this $(, $arg: $type)*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and any bytes are a vector.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "as above")]
use intrinsics;
