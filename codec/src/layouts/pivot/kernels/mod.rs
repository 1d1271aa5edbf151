//! The loops that do a node's work. There is one set for each kind of CPU, under one walk of the tree.
//!
//! | Set | Runs on |
//! |---|---|
//! | `avx512` | AVX-512 |
//! | [`rows`] | AVX2 and SSSE3 |
//! | `steps` | NEON and SIMD128 |
//! | [`scalar`] | Anything |

#[cfg(avx512)]
mod avx512;
mod rows;
pub(crate) mod scalar;
#[cfg(any(neon, simd128))]
pub(crate) mod steps;

use super::ahead::Ahead;
use super::child::Child;
use super::chunk::COLUMNS;
use super::ones;
use super::source::Planes;
use crate::machine::output::Slot;

/// A partition takes a step of its [`Ahead`] after each run of this many ranks.
pub(super) const RANKS_PER_FETCH: usize = 128;

/// Where a fork's ranks go.
pub(crate) struct Sides<'a> {
    /// Room for the left child's, and a gap or more.
    pub(super) left: &'a mut [Slot<u8>],
    /// The rest of the buffer, which has a chunk to spare. Past the right child's gap it is in use.
    pub(super) right: &'a mut [Slot<u8>],
    /// How many ranks the right child gets.
    #[allow(dead_code, reason = "only vectors that are wider than a gap need it")]
    pub(super) ones: usize,
}

/// One set of kernels. A value of the type proves that the CPU can run them.
///
/// A decoder's kernel sets the first `len` of `out`, and may set any of the slots after those. An encoder's takes
/// `len` ranks that are followed by [`GAP`](super::scratch::GAP) of the node's lowest, and sets all of its `planes`.
pub(crate) trait KernelSet: Copy {
    /// Interleaves two children's symbols, taking the right one's where `plane` has a one.
    ///
    /// # Safety
    ///
    /// The plane's padding must be zeros. `right` must have as many symbols as it has ones, and `left` the rest.
    unsafe fn merge(
        self,
        plane: Planes<'_>,
        len: usize,
        left: impl Child,
        right: &[u8],
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
    );

    /// Looks up indices of `BITS` bits, 1 to 7, in `symbols`.
    fn unpack<const BITS: usize>(
        self,
        planes: Planes<'_>,
        len: usize,
        symbols: &[u8],
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
    );

    /// Sets the front of `out` to each byte's entry in `table`. Returns whether any is
    /// [`NO_RANK`](hufftab_core::pivot::NO_RANK).
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool;

    /// Stores a bit for each rank, which is set if it is at least `split`.
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]);

    /// Deals the ranks from `split` up to the right side, and if `BOTH` the others to the left. Returns how many went
    /// right. Each side may get up to a gap of stray bytes after its own.
    fn partition<const BOTH: bool>(
        self,
        ranks: &[u8],
        len: usize,
        split: u8,
        sides: Sides<'_>,
        ahead: &mut Ahead,
    ) -> usize;

    /// Stores the ranks, less `first`, as indices of `BITS` bits, 1 to 7.
    fn pack<const BITS: usize>(self, ranks: &[u8], len: usize, first: u8, planes: &mut [u8]);

    /// The set bits of `bytes`.
    #[inline(always)]
    fn count_ones(self, bytes: &[u8]) -> usize {
        ones::of_bytes(bytes)
    }

    /// A bit for each byte of `row` that differs from `usual` in `least` bits or more, the first byte's lowest.
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32;
}

/// The bytes whose top bit is clear.
const ASCII: usize = 128;

/// Whether the upper half of `table` is one value, as it is for text, and so needs no look-ups.
#[inline(always)]
fn is_for_text(table: &[u8; 256]) -> bool {
    table[ASCII..].iter().fold(true, |same, &entry| same & (entry == table[ASCII]))
}

#[cold]
pub(super) fn missing_kernel() -> ! {
    panic!("a tree needs a kernel that it did not declare")
}

/// Evaluates `$body` with `$kernels` bound to the [`KernelSet`] of the current CPU path.
macro_rules! with_kernels {
    (|$kernels:ident| $body:expr) => {{
        #[allow(unused_imports, reason = "not every target has a use for them")]
        use $crate::{
            layouts::pivot::kernels,
            machine::{self, simd::pair::Pair},
        };
        machine::cpu::on_first_chosen!(
            [
                #[cfg(avx512)]
                (machine::x86::Avx512::chosen()),
                #[cfg(x86)]
                (machine::x86::Avx2::chosen()),
                #[cfg(x86)]
                (machine::x86::Ssse3::chosen().map(Pair)),
                #[cfg(neon)]
                (machine::simd::neon::Neon::chosen().map(kernels::steps::Steps)),
                #[cfg(simd128)]
                (machine::simd::wasm::Simd128::chosen().map(kernels::steps::Steps)),
            ],
            |$kernels| $body,
            {
                let $kernels = kernels::scalar::Scalar;
                $body
            }
        )
    }};
}
pub(crate) use with_kernels;
