//! The loops that do a node's work. There is one set for each kind of CPU, under one walk of the tree.
//!
//! | Set | Runs on |
//! |---|---|
//! | [`rows`] | AVX2, SSSE3, NEON and SIMD128 |
//! | [`scalar`] | Anything |

mod rows;
pub(crate) mod scalar;

use super::child::Child;
use super::chunk::COLUMNS;
use super::source::Planes;
use crate::machine::output::Slot;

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
    );

    /// Looks up indices of `BITS` bits, 1 to 7, in `symbols`.
    fn unpack<const BITS: usize>(
        self,
        planes: Planes<'_>,
        len: usize,
        symbols: &[u8],
        out: &mut [Slot<u8>],
    );

    /// Sets the front of `out` to each byte's entry in `table`. Returns whether any is
    /// [`NO_RANK`](hufftab_core::pivot::NO_RANK).
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool;

    /// Stores a bit for each rank, which is set if it is at least `split`. Returns how many are.
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) -> usize;

    /// Deals the ranks from `split` up to `right`, and if `BOTH` the others to `left`. Returns how many went
    /// right. Each side may get up to a gap of stray bytes after its own.
    fn partition<const BOTH: bool>(
        self,
        ranks: &[u8],
        len: usize,
        split: u8,
        left: &mut [Slot<u8>],
        right: &mut [Slot<u8>],
    ) -> usize;

    /// Stores the ranks, less `first`, as indices of `BITS` bits, 1 to 7.
    fn pack<const BITS: usize>(self, ranks: &[u8], len: usize, first: u8, planes: &mut [u8]);

    /// A bit for each byte of `row` that differs from `usual` in `least` bits or more, the first byte's lowest.
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32;
}

#[cold]
pub(super) fn missing_kernel() -> ! {
    panic!("a tree needs a kernel that it did not declare")
}

/// Evaluates `$body` with `$kernels` bound to the [`KernelSet`] of the current CPU path.
macro_rules! with_kernels {
    (|$kernels:ident| $body:expr) => {
        $crate::machine::simd::with_simd!(|$kernels| $body, {
            let $kernels = $crate::layouts::pivot::kernels::scalar::Scalar;
            $body
        })
    };
}
pub(crate) use with_kernels;
